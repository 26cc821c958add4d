#include "plugin/publish/report/page.h"

#include "core/base/format.h"
#include "core/base/lists.h"
#include "plugin/publish/page_parts.h"
#include "plugin/publish/report/figure.h"
#include "plugin/records/search/search_index.h"

#include <QUrl>

namespace ptolemy::plugin {
namespace {

constexpr std::size_t longestOpenTable = 80;

QString element(const char* tag, const QString& text) {
    return QStringLiteral("<%1>%2</%1>\n").arg(tag, text.toHtmlEscaped());
}

/// The technical terms, with their meanings.
std::vector<std::pair<QString, QString>> glossary() {
    return {
        {tr("Identification"), tr("a modern site that is taken to be an ancient place.")},
        {tr("Control point"), tr("an identified place, from which the others are located.")},
        {tr("Median"), tr("the middle value, which half exceed.")},
        {tr("Ellipse"),
         tr("the area around a position in which the place lies with the stated probability.")},
        {tr("Machine match"), tr("an identification that the program made from names and positions, and that "
                                 "no scholar need have checked.")},
        {tr("Pivot"), tr("the point about which a part of Ptolemy's map is turned.")},
        {tr("Shift"), tr("how far his coordinates of a district are displaced as a whole.")},
        {tr("Scale"), tr("how many of his degrees go to a real one.")},
        {tr("Rectified position"),
         tr("where his coordinates put a place once turn, scale and shift are undone.")},
        {tr("Residual"), tr("the step from the computed position of a place to its identification.")},
        {tr("Gross error"),
         tr("a residual too large to be chance, as from a copyist's slip or a wrong identification.")},
        {tr("Sigma"), tr("the standard deviation, which is the usual size of a random error.")},
        {tr("Collocation"), tr("prediction from the errors of the identified places nearby.")},
        {tr("Convex hull"), tr("the smallest area without dents that holds the places.")}};
}

} // namespace

Page::Page(const QString& title) {
    html_ = QStringLiteral("<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
                           "<meta name=\"viewport\" content=\"width=device-width,initial-scale=1\">\n") +
            element("title", title) + "<style>" + QString::fromUtf8(pagePart("report.css")) +
            "</style></head><body><main>\n" + element("h1", title);
    searchAt_ = html_.size();
}

Page::Cell Page::labelOf(const PlaceRecord& place, const QString& marks) {
    Cell cell(place.shownName() + marks);
    cell.key = place.id;
    return cell;
}

QString Page::passageOf(const PlaceRecord& place) {
    return place.passage.isEmpty() ? tr("id %1").arg(place.id) : place.passage;
}

void Page::section(const QString& heading) {
    const QString id = 's' + QString::number(++sections_);
    html_ += "<h2 id=\"" + id + "\">" + heading.toHtmlEscaped() + "</h2>\n";
    if (contentsAt_ > 0)
        links_[0] += "<a href=\"#" + id + "\">" + heading.toHtmlEscaped() + "</a>\n";
}

void Page::subsection(const QString& heading, const QString& key) {
    const QString id = 's' + QString::number(++sections_);
    html_ += "<h3 id=\"" + id + "\" data-key=\"" + key.toHtmlEscaped() + "\">" + heading.toHtmlEscaped() +
             "</h3>\n";
    links_[1] += "<a href=\"#" + id + "\">" + heading.toHtmlEscaped() + "</a>\n";
    keys_ << key;
}

void Page::contents() {
    section(tr("Contents"));
    contentsAt_ = html_.size();
}

void Page::fold(const QString& summary, const std::function<void()>& job) {
    html_ += "<details>" + element("summary", summary);
    ++folds_;
    job();
    --folds_;
    html_ += "</details>\n";
}

QString Page::explain(const QString& text) {
    QString definitions;
    for (const auto& [term, meaning] : glossary())
        if (text.contains(term, Qt::CaseInsensitive) && !explained_.contains(term)) {
            explained_ << term;
            definitions += "<dfn>" + term.toHtmlEscaped() + "</dfn>: " + meaning.toHtmlEscaped() + ' ';
        }
    return definitions.isEmpty() ? QString() : "<p class=\"terms\">" + definitions.trimmed() + "</p>\n";
}

void Page::paragraph(const QString& text) {
    html_ += element("p", text) + explain(text);
}

void Page::list(const QStringList& items) {
    html_ += "<ul>\n";
    for (const QString& item : items)
        html_ += element("li", item);
    html_ += "</ul>\n" + explain(items.join(' '));
}

void Page::findings(const QStringList& items, const Log& log) {
    section(tr("Findings"));
    for (const QString& confinement : log.confinements)
        paragraph(tr("This run saw only part of an input. %1").arg(confinement));
    list(items);
}

void Page::warnings(const Log& log) {
    if (log.cautions().isEmpty())
        return;
    QStringList lines;
    for (const QString& line : log.cautions())
        lines << log.forReaders(line);
    html_ += "<div class=\"warning\">";
    paragraph(tr("Read these warnings before relying on the results."));
    list(lines);
    html_ += "</div>\n";
}

void Page::figure(const std::vector<Figure>& panels, const QString& caption) {
    html_ += "<figure><div class=\"panels\">";
    for (const Figure& panel : panels)
        html_ += panel.svg();
    html_ += "</div><figcaption><b>" + tr("Figure %1.").arg(++figures_) + "</b> " + caption.toHtmlEscaped() +
             "</figcaption></figure>\n" + explain(caption);
}

void Page::table(const QString& caption, const std::vector<Column>& columns, const Rows& rows) {
    html_ += "<p class=\"caption\"><b>" + tr("Table %1.").arg(++tables_) + "</b> " + caption.toHtmlEscaped() +
             "</p>\n" + explain(caption);
    if (rows.size() > longestOpenTable && folds_ == 0)
        fold(tr("Show all %1 rows").arg(rows.size()), [&] { bareTable(columns, rows); });
    else
        bareTable(columns, rows);
    define(columns);
}

void Page::placeTable(const QString& caption, std::vector<Column> columns, const Rows& rows) {
    columns.insert(columns.begin(), {{tr("Passage"), {}, false}, {tr("Place"), {}, false}});
    table(caption, columns, rows);
}

void Page::bareTable(const std::vector<Column>& columns, const Rows& rows) {
    const auto open = [&](const char* tag, std::size_t column) {
        return QString('<') + tag + (columns.at(column).number ? " class=\"n\"" : "");
    };
    html_ += "<div class=\"scroll\"><table><thead><tr>";
    for (std::size_t c = 0; c < columns.size(); ++c)
        html_ += open("th", c) + " title=\"" + columns[c].definition.toHtmlEscaped() + "\">" +
                 columns[c].heading.toHtmlEscaped() + "</th>";
    html_ += "</tr></thead><tbody>\n";
    for (const std::vector<Cell>& row : rows) {
        const auto subject =
            std::ranges::find_if(row, [](const Cell& cell) { return !cell.key.isEmpty() && !cell.link; });
        if (subject != row.end())
            keys_ << subject->key;
        html_ += subject == row.end() ? QStringLiteral("<tr>")
                                      : "<tr data-key=\"" + subject->key.toHtmlEscaped() + "\">";
        for (std::size_t c = 0; c < row.size(); ++c) {
            html_ += open("td", c) + '>';
            if (row[c].swatch.isValid())
                html_ += "<i class=\"dot\" style=\"background:" + row[c].swatch.name() + "\"></i>";
            const QString text = row[c].text.toHtmlEscaped();
            html_ += (row[c].link
                          ? "<a href=\"#place=" + QString::fromLatin1(QUrl::toPercentEncoding(row[c].key)) +
                                "\">" + text + "</a>"
                          : text) +
                     "</td>";
        }
        html_ += "</tr>\n";
    }
    html_ += "</tbody></table></div>\n";
}

void Page::define(const std::vector<Column>& columns) {
    html_ += "<dl>";
    for (const Column& column : columns)
        if (!column.definition.isEmpty())
            html_ += element("dt", column.heading + ':') + element("dd", column.definition);
    html_ += "</dl>\n";
}

QByteArray Page::finish(const Log& log, const std::vector<PlaceRecord>& places) {
    std::vector<SearchEntry> entries =
        eachOf(places, [](const PlaceRecord& place) { return searchEntryOf(LocatedPlace{place}); });
    return finish(log, std::move(entries));
}

QByteArray Page::finish(const Log& log, std::vector<SearchEntry> entries) {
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
    const auto addLines = [&](const QString& summary, const QStringList& lines) {
        fold(summary, [&] {
            html_ += "<ul>\n";
            for (const QString& line : lines)
                html_ += element("li", log.forReaders(line));
            html_ += "</ul>\n";
        });
    };
    for (const auto& [title, items] : log.lists) {
        const bool ids = title.endsWith(tr("Ids"));
        const bool numbers = items.first().toInt() > 0;
        addLines(tr("%1 (%2)").arg(ids ? title.chopped(tr("Ids").size()).trimmed() : title,
                                   QString::number(items.size())),
                 ids       ? QStringList("Ids: " + items.join(", ") + '.')
                 : numbers ? QStringList(items.join(", "))
                           : items);
    }
    addLines(tr("The log: inputs, and what each step decided"), log.notes());
    if (contentsAt_ > 0)
        html_.insert(contentsAt_, "<nav>" + links_[0] + "</nav><nav>" + links_[1] + "</nav>\n");
    html_ += "</main>\n";
    std::erase_if(entries, [&](const SearchEntry& entry) { return !keys_.contains(entry.key); });
    if (entries.empty())
        return (html_ + "</body></html>\n").toUtf8();
    html_.insert(
        searchAt_,
        QStringLiteral(
            R"(<input id="search" type="search" placeholder="%1" aria-label="%1" autocomplete="off"><div id="hits"></div>)")
            .arg(tr("Find a name or a passage")));
    return html_.toUtf8() + R"(<script id="data" type="application/json">)" + embedded(searchJson(entries)) +
           "</script>\n<script>" + pagePart("search.js") + pagePart("report.js") +
           "</script>\n</body></html>\n";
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
