#include "plugin/publish/report/page.h"

#include "core/base/format.h"
#include "plugin/publish/report/figure.h"
#include "plugin/publish/report/terms.h"

namespace ptolemy::plugin {
namespace {

constexpr std::size_t longestOpenTable = 80;

constexpr const char* styleSheet = R"(
body{font:16px/1.5 Georgia,'DejaVu Serif',serif;color:#222;background:#fff;max-width:62rem;margin:2rem auto;padding:0 1rem;overflow-wrap:anywhere}
h1,h2,table,svg,dl,summary{font-family:system-ui,'DejaVu Sans',sans-serif}
h1{font-size:1.7rem}h2{font-size:1.2rem;margin-top:2.4rem;border-bottom:1px solid #bbb}
li{margin:.3rem 0}figure{margin:1.5rem 0;break-inside:avoid}figcaption,.caption{font-size:.92rem}
.panels{display:flex;gap:1rem;justify-content:center;align-items:flex-start}
svg{flex:1 1 0;min-width:0;max-height:56rem}
.scroll{overflow-x:auto}table{border-collapse:collapse;font-size:.8rem;margin:.4rem 0;overflow-wrap:normal}
th,td{padding:.15rem .5rem;text-align:left;vertical-align:top}th{border-bottom:1px solid #222}
tr:nth-child(even){background:#f4f4f4}.n{text-align:right;white-space:nowrap;font-variant-numeric:tabular-nums}
i.dot{display:inline-block;width:.7em;height:.7em;border-radius:50%;margin-right:.35em;print-color-adjust:exact}
dl{font-size:.78rem;color:#444;margin:.3rem 0 1.5rem}dt{display:inline;font-weight:bold}dd{display:inline;margin:0 .8em 0 .3em}
.terms{font-size:.85rem;color:#555;margin:.1rem 0 .5rem}caption{text-align:left;font-weight:bold}#find{font-size:1rem;margin-left:.5em}
#found{overflow-x:auto}@media print{.find,#found{display:none}}
.warning{border-left:4px solid #e69f00;background:#fdf6e7;padding:.1rem 1rem}summary{cursor:pointer;font-size:.9rem}
)";

QString element(const char* tag, const QString& text) {
    return QStringLiteral("<%1>%2</%1>\n").arg(tag, text.toHtmlEscaped());
}

/// It copies the matching rows of all tables, with their headings, below the field.
constexpr const char* finder = R"(<div id="found"></div><script>
const plain = text => text.normalize('NFD').replace(/[\u0300-\u036f]/g, '').toLowerCase();
const found = document.getElementById('found');
document.getElementById('find').addEventListener('input', event => {
  const wanted = plain(event.target.value.trim());
  found.replaceChildren();
  for (const table of wanted ? document.querySelectorAll('table[title]') : []) {
    const rows = [...table.tBodies[0].rows].filter(row => [...row.cells].some(cell => !cell.className && plain(cell.textContent).includes(wanted)));
    if (!rows.length) continue;
    const copy = document.createElement('table');
    copy.createCaption().textContent = `${table.title} (${Math.min(rows.length, 30)}/${rows.length})`;
    copy.append(table.tHead.cloneNode(true), ...rows.slice(0, 30).map(row => row.cloneNode(true)));
    found.append(copy);
  }
});
</script>
)";

} // namespace

Page::Page(const QString& title) {
    html_ = QStringLiteral("<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
                           "<meta name=\"viewport\" content=\"width=device-width,initial-scale=1\">\n") +
            element("title", title) + "<style>" + styleSheet + "</style></head><body>\n" +
            element("h1", title);
}

void Page::section(const QString& heading) {
    html_ += element("h2", heading);
}

QString Page::explain(const QString& text) {
    QString definitions;
    for (const Term& term : termsIn(text))
        if (!explained_.contains(term.name)) {
            explained_ << term.name;
            definitions +=
                "<dfn>" + term.name.toHtmlEscaped() + "</dfn>: " + term.meaning.toHtmlEscaped() + ' ';
        }
    return definitions.isEmpty() ? QString() : "<p class=\"terms\">" + definitions.trimmed() + "</p>\n";
}

void Page::paragraph(const QString& text) {
    html_ += element("p", text) + explain(text);
}

void Page::list(const QStringList& items) {
    html_ += "<ul>\n";
    for (const QString& item : items)
        html_ += "<li>" + item.toHtmlEscaped() + explain(item) + "</li>\n";
    html_ += "</ul>\n";
}

void Page::findings(const QStringList& items, const Log& log) {
    section(tr("Findings"));
    for (const QString& confinement : log.confinements)
        paragraph(tr("This run saw only part of an input. %1").arg(confinement));
    list(items);
    finderAt_ = html_.size();
    if (log.cautions().isEmpty())
        return;
    html_ += "<div class=\"warning\">";
    paragraph(tr("Read these warnings before relying on the results."));
    list(log.cautions());
    html_ += "</div>\n";
}

void Page::figure(const std::vector<const Figure*>& panels, const QString& caption) {
    html_ += "<figure><div class=\"panels\">";
    for (const Figure* panel : panels)
        html_ += panel->svg();
    html_ += "</div><figcaption><b>" + tr("Figure %1.").arg(++figures_) + "</b> " + caption.toHtmlEscaped() +
             "</figcaption></figure>\n" + explain(caption);
}

void Page::table(const QString& caption, const std::vector<Column>& columns, const Rows& rows) {
    html_ += "<p class=\"caption\"><b>" + tr("Table %1.").arg(++tables_) + "</b> " + caption.toHtmlEscaped() +
             "</p>\n" + explain(caption);
    const bool folded = rows.size() > longestOpenTable;
    anyFolded_ = anyFolded_ || folded;
    if (folded)
        html_ += "<details>" + element("summary", tr("Show all %1 rows").arg(rows.size()));
    const auto open = [&](const char* tag, std::size_t column) {
        return QString('<') + tag + (columns.at(column).number ? " class=\"n\">" : ">");
    };
    html_ += "<div class=\"scroll\"><table title=\"" + caption.section(". ", 0, 0).toHtmlEscaped() +
             "\"><thead><tr>";
    for (std::size_t c = 0; c < columns.size(); ++c)
        html_ += open("th", c) + columns[c].heading.toHtmlEscaped() + "</th>";
    html_ += "</tr></thead><tbody>\n";
    for (const std::vector<Cell>& row : rows) {
        html_ += "<tr>";
        for (std::size_t c = 0; c < row.size(); ++c) {
            html_ += open("td", c);
            if (row[c].swatch.isValid())
                html_ += "<i class=\"dot\" style=\"background:" + row[c].swatch.name() + "\"></i>";
            html_ += row[c].text.toHtmlEscaped() + "</td>";
        }
        html_ += "</tr>\n";
    }
    html_ += folded ? "</tbody></table></div></details>\n<dl>" : "</tbody></table></div>\n<dl>";
    for (const Column& column : columns)
        if (!column.definition.isEmpty())
            html_ += element("dt", column.heading + ':') + element("dd", column.definition);
    html_ += "</dl>\n";
}

QByteArray Page::finish(const Log& log) {
    if (anyFolded_)
        html_.insert(finderAt_, "<p class=\"find\"><label>" + tr("Find a place by its name or id:") +
                                    R"(<input id="find" type="search"></label></p>)" + finder);
    section(tr("Settings and version"));
    paragraph(tr("Computed by %1 of Ptolemy Rectifier %2 in QGIS %3. The method is that of C. Marx (2014), "
                 "Rectification of position data of Scotland in Ptolemy's Geographike Hyphegesis, Survey "
                 "Review 46, 231–244, doi:10.1179/1752270613Y.0000000085, with the extensions that the "
                 "plugin's manual describes.")
                  .arg(log.job, QStringLiteral(PTOLEMY_VERSION), Qgis::version()));
    Rows settings;
    for (const auto& [name, meaning, value] : log.settings)
        settings.push_back({name, meaning, value});
    table(tr("Parameters with a value. All others were left to be estimated or found."),
          {{tr("Parameter"), {}, false}, {tr("Meaning"), {}, false}, {tr("Value"), {}, false}}, settings);
    for (const auto& [title, items] : log.lists) {
        html_ += "<details>" +
                 element("summary", QStringLiteral("%1: %2").arg(title, QString::number(items.size())));
        list(items);
        html_ += "</details>\n";
    }
    html_ += "<details>" + element("summary", tr("The log: inputs, and what each step decided"));
    html_ += "<ul>\n";
    for (const QString& note : log.notes())
        html_ += element("li", note);
    return (html_ + "</ul></details>\n</body></html>\n").toUtf8();
}

void defineReport(Form& form) {
    form.fileOutput({"REPORT", tr("Report"),
                     tr("One HTML file with the findings, figures and tables. It needs no network.")},
                    tr("HTML files (*.html)"), Form::Need::ByDefault);
}

QString decimal(double value, int decimals) {
    return qs(fixed(value, decimals)).replace('-', QChar(0x2212));
}

QString degreesAndMinutes(double degrees) {
    return qs(formatAngle(degrees));
}

QString percent(double share) {
    return QString::number(100 * share, 'g', 3) + '%';
}

QString verdictOf(const TestResult& test) {
    return !test.made ? tr("not made") : test.passed() ? tr("passed") : tr("failed");
}

} // namespace ptolemy::plugin
