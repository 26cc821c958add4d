#pragma once

#include "core/base/statistics.h"
#include "plugin/qgis/run/form.h"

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
        Cell(QString plain, const QColor& colour = {}) : text(std::move(plain)), swatch(colour) {}
    };
    struct Column {
        QString heading;
        /// Listed under the table, so that each figure is defined where it is shown.
        QString definition = {};
        bool number = true;
    };
    using Rows = std::vector<std::vector<Cell>>;

    void section(const QString& heading);
    void paragraph(const QString& text);
    void list(const QStringList& items);
    /// The opening list, followed by the run's warnings.
    void findings(const QStringList& items, const Log& log);
    /// Side by side if there are several.
    void figure(const std::vector<const Figure*>& panels, const QString& caption);
    /// A long table starts folded.
    void table(const QString& caption, const std::vector<Column>& columns, const Rows& rows);

    /// Closes with the run's settings, log and version.
    QByteArray finish(const Log& log);

private:
    /// The meanings of those terms in the text that the page has not explained yet.
    QString explain(const QString& text);

    QString html_;
    QSet<QString> explained_;
    /// Where the search field goes, if a table is long enough to need it.
    int finderAt_ = 0;
    bool anyFolded_ = false;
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
