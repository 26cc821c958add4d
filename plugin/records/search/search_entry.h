#pragma once

#include "plugin/records/located_place.h"

#include <map>

namespace ptolemy::plugin {

/// Something that the panel, the page and the report can find.
struct SearchEntry {
    /// A place's id, or a group's kind and name, such as "province Raetia".
    QString key;
    /// What a list of hits shows.
    QString line;
    /// How famous it is, from 0 to about 10.
    double weight = 0;
    struct Name {
        QString text;
        /// What it counts less than the entry's own name, in the same measure.
        int remoteness = 0;
    };
    std::vector<Name> names = {};
    /// Each with the siglum of its edition, which is empty for the first.
    std::vector<std::pair<QString, QString>> passages = {};

    /// Of a group: what it is, such as "river", its name, and the ids of its places.
    QString kind = {};
    QString title = {};
    QStringList members = {};
    /// Of a river: the names that the modern map has for it.
    QStringList modernRivers = {};

    /// Unless it has them already.
    void addNames(const QStringList& texts, int remoteness);
};

/// `nearby` are sites that lie where the place does, and are none of its candidates.
SearchEntry searchEntryOf(const LocatedPlace& place, const std::vector<SiteRecord>& nearby = {});
/// `where` tells it from its namesakes.
SearchEntry searchEntryOf(const QString& kind, const QString& title, const QString& where,
                          const QStringList& members);

/// One for each value that `nameOf` gives to these places.
template <class Places, class Name>
std::vector<SearchEntry> searchEntriesBy(const QString& kind, const Places& places, Name nameOf) {
    std::map<QString, QStringList> members;
    for (const LocatedPlace& place : places)
        if (const QString name = std::invoke(nameOf, place); !name.isEmpty())
            members[name] << place.id;
    std::vector<SearchEntry> entries;
    entries.reserve(members.size());
    for (const auto& [name, ids] : members)
        entries.push_back(searchEntryOf(kind, name, {}, ids));
    return entries;
}

/// Such as "Londinion = London (99%)".
QString identityInWords(const LocatedPlace& place);

} // namespace ptolemy::plugin
