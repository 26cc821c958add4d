#pragma once

#include "plugin/records/search/search_entry.h"

#include <QJsonObject>

// The one ranking of all searches. page/search.js follows the rules that searchJson() hands it, and a test
// holds the two to the same answers.

namespace ptolemy::plugin {

/// In lower case, without accents and punctuation, and between two spaces.
QString searchKeyOf(const QString& name);

struct SearchHit {
    const SearchEntry* entry = nullptr;
    /// The entry's, with the name or the passage by which it was found if it lacks that.
    QString line;
    /// 0 for whole words, 1 for the beginning of a word, and 2 for any other part. Within these the score
    /// decides.
    int tier = 0;
    double score = 0;

    bool operator<(const SearchHit& other) const {
        return std::pair(tier, other.score) < std::pair(other.tier, score);
    }
};

class SearchIndex {
public:
    explicit SearchIndex(std::vector<SearchEntry> entries = {});

    const std::vector<SearchEntry>& entries() const { return entries_; }
    void replace(std::size_t index, SearchEntry entry);
    /// By an id, a passage or any name. The best first.
    std::vector<SearchHit> find(const QString& text) const;
    /// What to say if that finds nothing.
    QString excuseFor(const QString& text) const;

private:
    /// For each name of an entry.
    struct Keys {
        QStringList words;
        QStringList stems;
    };
    static Keys keysOf(const SearchEntry& entry);

    std::vector<SearchEntry> entries_;
    std::vector<Keys> keys_;
};

/// The entries and the rules, for page/search.js.
QJsonObject searchJson(const std::vector<SearchEntry>& entries);

} // namespace ptolemy::plugin
