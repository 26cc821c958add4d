#pragma once

#include "core/collation/mention.h"
#include "plugin/records/located_place.h"

#include <QHash>

namespace ptolemy::plugin {

/// As the edition has it, and not as a scholar has corrected it.
Mention mentionOf(const PlaceRecord& place);
std::vector<Mention> mentionsOf(const std::vector<PlaceRecord>& places);

/// Takes what was said of the places of another edition, or of an earlier numbering, to the same places in
/// ours.
class Renumbering {
public:
    /// It changes nothing.
    Renumbering() = default;
    Renumbering(const std::vector<LocatedPlace>& theirs, const std::vector<PlaceRecord>& ours);

    /// Their ids that are not ours for the same place. A place that we lack keeps its id, with "other
    /// edition" behind it if we have given that id to another.
    const QMap<QString, QString>& changes() const { return changes_; }
    QString idOf(const QString& theirs) const { return changes_.value(theirs, theirs); }
    /// The name by which it knows its place becomes ours too.
    void follow(Decision& decision) const;
    void follow(std::vector<LocatedPlace>& places) const;

private:
    QMap<QString, QString> changes_;
    /// By their id, their names and our main one, if we lack theirs.
    QHash<QString, std::pair<QStringList, QString>> names_;
};

} // namespace ptolemy::plugin
