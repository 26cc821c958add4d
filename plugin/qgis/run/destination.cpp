#include "plugin/qgis/run/destination.h"

namespace ptolemy::plugin {

QString Destination::describe() const {
    return location.table.isEmpty() || (kind == Kind::Table && !namedTable)
               ? location.store
               : location.store + "|layername=" + location.table;
}

void Destination::refuse(const QString& cause) const {
    fail(tr("%1: cannot write \"%2\": %3.").arg(name, describe(), cause));
}

void Destination::checkAgainst(const std::vector<Location>& inputs) const {
    if (std::ranges::any_of(inputs, [&](const Location& input) { return input.overlaps(location); }))
        refuse(tr("it is an input of this run and would be lost"));
}

} // namespace ptolemy::plugin
