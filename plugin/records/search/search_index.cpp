#include "plugin/records/search/search_index.h"

#include "core/base/parallel.h"
#include "plugin/records/passages.h"

#include <QJsonArray>
#include <QRegularExpression>
#include <set>

namespace ptolemy::plugin {
namespace {

/// They leave what Greek, Latin and English spellings of a word share, so that Nile finds Neilos. A group's
/// text stays, and the rest of a match is replaced.
const std::vector<std::pair<QRegularExpression, QString>>& stemRules() {
    static const std::vector<std::pair<QRegularExpression, QString>> rules = {
        {QRegularExpression("()ph"), "f"},
        {QRegularExpression("([^t])h"), ""},
        {QRegularExpression("()k"), "c"},
        {QRegularExpression("()(?:ou|[yv])"), "u"},
        {QRegularExpression("()[ao][ie]"), "e"},
        {QRegularExpression("()(?:ei|j)"), "i"},
        {QRegularExpression("()gg"), "ng"},
        {QRegularExpression(R"((\S)\1)"), ""},
        {QRegularExpression(R"((\S{3,}?)i?[aeiou][smn]?(?= ))"), ""}};
    return rules;
}

/// How a name may fit what was typed, in the order of trial.
struct Fit {
    bool byStem;
    /// "whole", "word", "beginning" or "part".
    const char* extent;
    /// Of what was typed, in letters. A short stem fits by chance.
    int shortest;
    int tier;
    double penalty;
};
constexpr std::array<Fit, 7> fits = {{{false, "whole", 1, 0, 0},
                                      {false, "word", 1, 0, 1},
                                      {true, "whole", 4, 0, 2},
                                      {true, "word", 4, 0, 3},
                                      {false, "beginning", 1, 1, 0},
                                      {true, "whole", 3, 1, 0},
                                      {false, "part", 1, 2, 0}}};
constexpr double scoreOfAnId = 100;

QString stemsOf(QString words) {
    for (const auto& [pattern, replacement] : stemRules())
        words.replace(pattern, QStringLiteral("\\1") + replacement);
    return words;
}

/// What a key must contain, or be.
struct Wanted {
    const Fit* fit;
    QString text;
    bool whole;
};

std::vector<Wanted> wantedFor(const QString& words) {
    const QString stems = stemsOf(words);
    std::vector<Wanted> wanted;
    for (const Fit& fit : fits) {
        const QString& key = fit.byStem ? stems : words;
        const std::string_view extent = fit.extent;
        if (key.trimmed().size() >= fit.shortest)
            wanted.push_back({&fit,
                              extent == "part"        ? key.trimmed()
                              : extent == "beginning" ? key.chopped(1)
                                                      : key,
                              extent == "whole"});
    }
    return wanted;
}

} // namespace

QString searchKeyOf(const QString& name) {
    QString words = withoutMarks(name).toLower().replace(QChar(0x03C2), QChar(0x03C3));
    std::replace_if(
        words.begin(), words.end(), [](QChar c) { return !c.isLetterOrNumber(); }, ' ');
    return ' ' + words.simplified() + ' ';
}

SearchIndex::Keys SearchIndex::keysOf(const SearchEntry& entry) {
    QStringList words;
    for (const SearchEntry::Name& name : entry.names)
        words << searchKeyOf(name.text);
    return {words, stemsOf(words.join('\n')).split('\n')};
}

SearchIndex::SearchIndex(std::vector<SearchEntry> entries)
    : entries_(std::move(entries)), keys_(entries_.size()) {
    parallelFor(entries_.size(), [&](std::size_t i) { keys_[i] = keysOf(entries_[i]); });
}

void SearchIndex::replace(std::size_t index, SearchEntry entry) {
    keys_.at(index) = keysOf(entry);
    entries_[index] = std::move(entry);
}

std::vector<SearchHit> SearchIndex::find(const QString& text) const {
    const QString typed = text.trimmed();
    const Passage cited = parsePassage(typed);
    const std::vector<Wanted> wanted = cited.known() ? std::vector<Wanted>() : wantedFor(searchKeyOf(typed));
    std::vector<SearchHit> hits;
    for (std::size_t i = 0; i < entries_.size(); ++i) {
        const SearchEntry& entry = entries_[i];
        std::optional<SearchHit> best;
        const auto offer = [&](const QString& found, int tier, double score) {
            if (const SearchHit hit{&entry, found, tier, score}; !best || hit < *best)
                best = hit;
        };
        if (entry.key.compare(typed, Qt::CaseInsensitive) == 0)
            offer({}, 0, scoreOfAnId);
        for (const auto& [passage, siglum] : entry.passages)
            if (cited.known() && cited.overlaps(parsePassage(passage)))
                offer(siglum.isEmpty() ? QString() : tr("%1 in %2").arg(passage, siglum), 0,
                      siglum.isEmpty() ? 1 : 0);
        for (int n = 0; n < keys_[i].words.size(); ++n)
            for (const Wanted& own : wanted)
                if (const QString& key = (own.fit->byStem ? keys_[i].stems : keys_[i].words)[n];
                    own.whole ? key == own.text : key.contains(own.text)) {
                    offer(entry.names[n].text, own.fit->tier,
                          entry.weight - entry.names[n].remoteness - own.fit->penalty);
                    break;
                }
        if (best) {
            best->line = entry.line.contains(best->line) ? entry.line
                                                         : entry.line + QStringLiteral(" — ") + best->line;
            hits.push_back(*best);
        }
    }
    std::stable_sort(hits.begin(), hits.end());
    return hits;
}

QString SearchIndex::excuseFor(const QString& text) const {
    const Passage cited = parsePassage(text.trimmed());
    if (!cited.known())
        return tr("No place has such a name.");
    std::set<int> sections;
    for (const SearchEntry& entry : entries_)
        if (const Passage own =
                parsePassage(entry.passages.empty() ? QString() : entry.passages.front().first);
            cited.sharesChapter(own))
            sections.insert(own.section);
    const QString chapter = QStringLiteral("%1.%2").arg(cited.book).arg(cited.chapter);
    return sections.empty()
               ? tr("No place here is from chapter %1.").arg(chapter)
               : tr("No place has that passage. In this edition, chapter %1 has places in sections %2 to %3.")
                     .arg(chapter)
                     .arg(*sections.begin())
                     .arg(*sections.rbegin());
}

QJsonObject searchJson(const std::vector<SearchEntry>& entries) {
    QJsonArray list;
    for (const SearchEntry& entry : entries) {
        // Names come in runs of one remoteness, which a number announces.
        QJsonArray names;
        int remoteness = 0;
        for (const SearchEntry::Name& name : entry.names) {
            if (name.remoteness != std::exchange(remoteness, name.remoteness))
                names << remoteness;
            names << name.text;
        }
        QJsonArray passages;
        for (const auto& [passage, siglum] : entry.passages)
            passages.append(QJsonArray{passage, siglum});
        list.append(QJsonArray{entry.key, entry.line, entry.weight, names, passages});
    }
    QJsonArray rules;
    for (const auto& [pattern, replacement] : stemRules())
        rules.append(QJsonArray{pattern.pattern(), replacement});
    QJsonArray ways;
    for (const Fit& fit : fits)
        ways.append(QJsonObject{{"byStem", fit.byStem},
                                {"extent", fit.extent},
                                {"shortest", fit.shortest},
                                {"tier", fit.tier},
                                {"penalty", fit.penalty}});
    return {{"entries", list},
            {"stemRules", rules},
            {"fits", ways},

            {"scoreOfAnId", scoreOfAnId},
            {"citation", citationPattern()}};
}

} // namespace ptolemy::plugin
