#include "plugin/records/review/name_search.h"

#include "core/text/names.h"
#include "plugin/records/text.h"

namespace ptolemy::plugin {
namespace {

QString plainWords(const QString& name) {
    QString words = withoutMarks(name).toLower().replace(QChar(0x03C2), QChar(0x03C3));
    std::replace_if(
        words.begin(), words.end(), [](QChar c) { return !c.isLetterOrNumber(); }, ' ');
    return words.simplified();
}

std::vector<Stem> stemsIn(const QStringList& names) {
    std::vector<Stem> stems;
    for (const std::string& name : comparableNames(names))
        for (const std::string& word : wordsIn(name))
            stems.push_back(stemOf(word));
    return stems;
}

QString stemKey(const QStringList& names) {
    QString key = " ";
    for (const Stem& stem : stemsIn(names))
        key += qs(stem.letters) + ' ';
    return key;
}

} // namespace

// The keys are "| first name | second name |", so that each kind of fit is one search for a piece of text.
NameKeys::NameKeys(const QStringList& names, bool stems)
    : words_("|"), stems_(stems ? stemKey(names) : QString()) {
    for (const QString& name : names)
        words_ += ' ' + plainWords(name) + " |";
}

NameQuery::NameQuery(const QString& text)
    : part_(plainWords(text)), word_(' ' + part_ + ' '), beginning_(' ' + part_), whole_('|' + word_ + '|'),
      stem_(stemKey({text})) {}

NameFit NameQuery::fitOf(const NameKeys& keys) const {
    constexpr int shortestStem = 3;
    const bool part = !empty() && keys.words_.contains(part_);
    if (part && keys.words_.contains(word_))
        return keys.words_.contains(whole_) ? NameFit::Whole : NameFit::Word;
    if (stem_.size() >= shortestStem + 2 && keys.stems_.contains(stem_))
        return NameFit::Stem;
    return !part ? NameFit::None : keys.words_.contains(beginning_) ? NameFit::Beginning : NameFit::Part;
}

double likenessOf(const QStringList& first, const QStringList& second) {
    double best = 0;
    const std::vector<Stem> others = stemsIn(second);
    for (const Stem& own : stemsIn(first))
        for (const Stem& other : others)
            best = std::max(best, 1 - editDistance(own.letters, other.letters) /
                                          static_cast<double>(std::max<std::size_t>(
                                              {1, own.letters.size(), other.letters.size()})));
    return best;
}

} // namespace ptolemy::plugin
