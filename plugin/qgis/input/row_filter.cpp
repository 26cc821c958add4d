#include "plugin/qgis/input/row_filter.h"

namespace ptolemy::plugin {

RowFilter::RowFilter(const Snapshot& input, QString name, const QgsFields& fields)
    : input_(input), name_(std::move(name)), expression_(input.filter), context_(input.filterContext) {
    if (input.filter.isEmpty())
        return;
    context_.setFields(fields);
    if (expression_.hasParserError())
        fail(tr("%1: the filter %2 is no valid expression: %3.")
                 .arg(name_, input.filter, expression_.parserErrorString().simplified()));
    for (const QString& column : expression_.referencedColumns())
        if (column != QgsFeatureRequest::ALL_ATTRIBUTES && fields.lookupField(column) < 0)
            fail(tr("%1 has no column \"%2\" for its filter. Its columns: %3.")
                     .arg(name_, column, listOf(fields.names())));
    expression_.prepare(&context_);
}

bool RowFilter::admits(const QgsFeature& feature) {
    ++asked_;
    if (admitted_ == input_.limit || (input_.selection && !input_.selection->contains(feature.id())))
        return false;
    if (!input_.filter.isEmpty()) {
        context_.setFeature(feature);
        const bool matches = expression_.evaluate(&context_).toBool();
        if (expression_.hasEvalError())
            fail(tr("%1: the filter %2 fails at feature %3: %4.")
                     .arg(name_, input_.filter, QString::number(asked_), expression_.evalErrorString()));
        if (!matches)
            return false;
    }
    ++admitted_;
    return true;
}

void RowFilter::report(Log& log) const {
    QStringList limits;
    if (!input_.subset.isEmpty())
        limits << tr("the layer's filter %1").arg(input_.subset);
    if (input_.selection)
        limits << tr("the selection");
    if (!input_.filter.isEmpty())
        limits << tr("the filter %1").arg(input_.filter);
    if (input_.limit >= 0)
        limits << tr("the limit of %1 features").arg(input_.limit);
    if (limits.isEmpty())
        return;
    log.confinements << tr("%1: %2 rows are used, by %3.")
                            .arg(name_, QString::number(admitted_), limits.join(tr(" and ")));
    log.note(log.confinements.last());
}

} // namespace ptolemy::plugin
