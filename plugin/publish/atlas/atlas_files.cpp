#include "plugin/publish/atlas/atlas_files.h"

#include "plugin/publish/atlas/sheets.h"
#include "plugin/publish/atlas/web_page.h"

namespace ptolemy::plugin {

void defineAtlasOptions(Form& form) {
    form.text({"TITLE", tr("Title"), tr("Of the sheets and the page. By default “Ptolemy's Geography”.")});
    form.text(
        {"CREDITS", tr("Credits"),
         tr("Whose edition, identifications and gazetteer you used, and under which licences. Pleiades, "
            "DARE, GeoNames and Wikidata are credited unasked where the plugin can tell them.")});
    form.file({"TEMPLATE", tr("Template of the sheets"),
               tr("Your altered copy of layouts/atlas.qpt from the plugin's folder.")},
              tr("Layout templates (*.qpt)"), true);
}

void defineProvinces(Form& form, const QString& restricted) {
    form.text({"PROVINCES", tr("Only these provinces"),
               tr("Codes, titles or chapters such as 2.11, separated by commas. They restrict %1, and never "
                  "what is computed.")
                   .arg(restricted)});
}

void defineMap(Form& form) {
    form.fileOutput(
        {"MAP", tr("Map"),
         tr("A figure of 170 mm for an article, with legend and credits: PNG, SVG or PDF, by its ending.")},
        tr("PNG files (*.png);;SVG files (*.svg);;PDF files (*.pdf)"), Form::Need::OnRequest);
}

void defineAtlasFiles(Form& form) {
    form.fileOutput({"SHEETS", tr("Sheets"),
                     tr("A vector PDF with the whole map, each province as Ptolemy has it beside the modern "
                        "map, and an index.")},
                    tr("PDF files (*.pdf)"), Form::Need::OnRequest);
    form.fileOutput(
        {"PAGE", tr("Web page"),
         tr("One HTML file with a map, a search and a link for each place. It needs no network.")},
        tr("HTML files (*.html)"), Form::Need::OnRequest);
}

void checkAtlasEndings(const Outputs& outputs) {
    for (const char* name : {"MAP", "FIGURE"})
        if (outputs.wanted(name) && !QStringList{"png", "svg", "pdf"}.contains(outputs.endingOf(name)))
            fail(tr("%1 must end in .png, .svg or .pdf, not in .%2.").arg(name, outputs.endingOf(name)));
    for (const auto& [name, endings] : {std::pair("SHEETS", QStringList{"pdf"}), {"PAGE", {"html", "htm"}}})
        if (outputs.wanted(name) && !endings.contains(outputs.endingOf(name)))
            fail(tr("%1 must end in .%2, not in .%3.").arg(name, endings.first(), outputs.endingOf(name)));
}

AtlasOptions atlasOptionsOf(const Parameters& parameters, const QMap<QString, QString>& settings) {
    const auto text = [&](const char* name) {
        return parameters.text(name).isEmpty() ? settings.value(name) : parameters.text(name);
    };
    return {text("TITLE"), text("CREDITS"), parameters.text("TEMPLATE")};
}

QByteArray atlasFile(Log& log, AtlasOptions options, const Atlas& atlas, const QString& output) {
    if (options.title.isEmpty())
        options.title = joined({tr("Ptolemy's Geography"), atlas.partTitle}, ": ");
    if (options.credit.isEmpty())
        log.caution(tr("%1 does not credit your edition of the Geography. Before you publish it, name your "
                       "sources in CREDITS.")
                        .arg(output));
    return output == "PAGE" ? webPage(atlas, options.title, options.credit)
                            : atlasSheets(log, atlas, options);
}

} // namespace ptolemy::plugin
