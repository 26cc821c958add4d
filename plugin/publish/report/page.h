#pragma once

#include "core/base/statistics.h"
#include "plugin/qgis/run/form.h"
#include "plugin/records/search/search_entry.h"

namespace ptolemy::plugin {

class Figure;

/// A self-contained HTML page. Every string that it takes is plain text, so users' text cannot become markup.
class Page {
public:
    explicit Page(const QString& title);

    struct Cell {
        QString text;
        /// Drawn as a dot before the text.
        QColor swatch = {};
        /// The id of the place that its row is about, or that it links to.
        QString key = {};
        bool link = false;
        Cell(QString plain, const QColor& colour = {}) : text(std::move(plain)), swatch(colour) {}
    };
    /// The place's label, by which the search finds the row.
    static Cell labelOf(const PlaceRecord& place, const QString& marks = {});
    /// Its passage, or else its id.
    static QString passageOf(const PlaceRecord& place);
    struct Column {
        QString heading;
        /// Listed under the table, so that each figure is defined where it is shown.
        QString definition = {};
        bool number = true;
    };
    using Rows = std::vector<std::vector<Cell>>;

    void section(const QString& heading);
    /// The contents list it too, and the search finds it by its key.
    void subsection(const QString& heading, const QString& key);
    /// Where the links to all later sections stand.
    void contents();
    /// What the job adds starts folded.
    void fold(const QString& summary, const std::function<void()>& job);
    void paragraph(const QString& text);
    void list(const QStringList& items);
    /// The opening list.
    void findings(const QStringList& items, const Log& log);
    void warnings(const Log& log);
    /// Side by side if there are several.
    void figure(const std::vector<Figure>& panels, const QString& caption);
    /// With a numbered caption. A long table starts folded.
    void table(const QString& caption, const std::vector<Column>& columns, const Rows& rows);
    /// The same with the columns Passage and Place before these.
    void placeTable(const QString& caption, std::vector<Column> columns, const Rows& rows);
    /// Without caption and definitions, which a heading shows when the pointer rests on it.
    void bareTable(const std::vector<Column>& columns, const Rows& rows);
    void define(const std::vector<Column>& columns);

    /// Closes with the run's settings, log and version. At the top it puts a search for those of the entries
    /// or places that have a row or a subsection.
    QByteArray finish(const Log& log, std::vector<SearchEntry> entries);
    QByteArray finish(const Log& log, const std::vector<PlaceRecord>& places);

private:
    /// The meanings of those terms in the text that the page has not explained yet.
    QString explain(const QString& text);

    QString html_;
    QSet<QString> explained_;
    QSet<QString> keys_;
    /// The links to the sections, and to the subsections.
    std::array<QString, 2> links_;
    qsizetype searchAt_ = 0;
    qsizetype contentsAt_ = 0;
    int sections_ = 0;
    int folds_ = 0;
    int figures_ = 0;
    int tables_ = 0;
};

/// The parameter REPORT.
void defineReport(Form& form);

/// With a true minus sign.
QString decimal(double value, int decimals = 0);
QString degreesAndMinutes(double degrees);
QString percent(double share);
QString verdictOf(const TestResult& test);

} // namespace ptolemy::plugin
