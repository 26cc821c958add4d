#pragma once

#include "plugin/files/study/geopackage.h"

#include <QHash>

// What a user has changed in a study's copy of an input, and how that outlives a new copy.

namespace ptolemy::plugin {

/// A digest of each row of an input as it came, by which a correction is told.
class Originals {
public:
    explicit Originals(const StoredTable& input);
    /// From bytes(); without rows if they are empty or damaged.
    explicit Originals(const QByteArray& bytes);
    QByteArray bytes() const;
    bool known() const { return !columns_.isEmpty(); }

    struct Carried {
        int count = 0;
        /// Rows of the copy that were corrected, and that the new input has otherwise or not at all.
        std::vector<const StoredTable::Row*> clashes;
    };
    /// Repeats in `fresh` what was changed, added or deleted in `copy`.
    Carried carry(const StoredTable& copy, StoredTable& fresh) const;

private:
    QStringList columns_;
    /// By feature id.
    QHash<qint64, quint64> digests_;
};

/// The rows of the copy that the new input lacks.
StoredTable rowsNotIn(const StoredTable& copy, const StoredTable& fresh);

} // namespace ptolemy::plugin
