#include "plugin/publish/atlas/atlas_files.h"

#include "plugin/publish/atlas/sheets.h"
#include "plugin/publish/atlas/web_page.h"

namespace ptolemy::plugin {

void defineAtlasOptions(Form& form) {
    form.text({"TITLE", tr("Title"), tr("Of the sheets and the page. By default “Ptolemy's Geography”.")});
    form.text({"CREDITS", tr("Credits"),
               tr("Whose edition, identifications and gazetteer you used, and under which licences. Pleiades "
                  "and GeoNames are credited unasked where the sites link to them.")});
    form.file({"TEMPLATE", tr("Template of the sheets"),
               tr("Your altered copy of layouts/atlas.qpt from the plugin's folder.")},
              tr("Layout templates (*.qpt)"), true);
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
    for (const auto& [name, endings] : {std::pair("SHEETS", QStringList{"pdf"}), {"PAGE", {"html", "htm"}}})
        if (outputs.wanted(name) && !endings.contains(outputs.endingOf(name)))
            fail(tr("%1 must end in .%2, not in .%3.").arg(name, endings.first(), outputs.endingOf(name)));
}

QByteArray atlasFile(Log& log, const Parameters& parameters, const Atlas& atlas, const QString& output) {
    const QString title =
        parameters.text("TITLE").isEmpty() ? tr("Ptolemy's Geography") : parameters.text("TITLE");
    if (parameters.text("CREDITS").isEmpty())
        log.caution(tr("%1 does not credit your edition of the Geography. Before you publish it, name your "
                       "sources in CREDITS.")
                        .arg(output));
    return output == "PAGE"
               ? webPage(atlas, title, parameters.text("CREDITS"))
               : atlasSheets(log, atlas, {title, parameters.text("CREDITS"), parameters.text("TEMPLATE")});
}

} // namespace ptolemy::plugin
