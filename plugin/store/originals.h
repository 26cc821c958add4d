#pragma once

#include "plugin/store/geopackage.h"

#include <QHash>

namespace ptolemy::plugin {

/// A digest of each row of an input as it came, by which an edit of the study's copy is told.
class Originals {
public:
    explicit Originals(const Table& input);
    /// From bytes(). If they are empty or damaged, every table differs.
    explicit Originals(const QByteArray& bytes);
    QByteArray bytes() const;

    /// Whether the copy has these rows in this order, and no values in further columns.
    bool areIn(const Table& copy) const;

private:
    QStringList columns_;
    /// By feature id.
    QHash<qint64, quint64> digests_;
};

} // namespace ptolemy::plugin
