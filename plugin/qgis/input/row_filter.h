#pragma once

#include "plugin/qgis/run/snapshot.h"
#include "plugin/records/log.h"

#include <qgsexpression.h>

namespace ptolemy::plugin {

/// The selection, filter expression and feature limit that the user set on an input, for any reader.
class RowFilter {
public:
    /// `name` is the table's, for messages. Throws Error for an expression that does not suit the fields.
    RowFilter(const Snapshot& input, QString name, const QgsFields& fields);

    bool active() const { return input_.selection || !input_.filter.isEmpty() || input_.limit >= 0; }
    /// To be asked once for each row, in their order. Throws Error if the expression fails.
    bool admits(const QgsFeature& feature);
    /// Logs which rows the run is confined to, if it is.
    void report(Log& log) const;

private:
    const Snapshot& input_;
    QString name_;
    QgsExpression expression_;
    QgsExpressionContext context_;
    qint64 asked_ = 0;
    qint64 admitted_ = 0;
};

} // namespace ptolemy::plugin
