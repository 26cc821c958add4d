#include "core/collation/collate.h"

#include "core/base/parallel.h"

#include <map>
#include <unordered_map>

namespace ptolemy {
namespace {

// Evidence is the logarithm of how much more often something holds for one place in two editions than for two
// places of one province. These are round judgements: editions agree in nine coordinates of ten, and
// neighbours in one of fifty.
constexpr double sameCoordinate = 3.8;
constexpr double nearCoordinate = -1.2;
constexpr double farCoordinate = -3.4;
constexpr double sameName = 5;
constexpr double similarName = 3;
/// A translation has other words, so this is no more.
constexpr double otherName = -2;
constexpr double otherNameOfOneKind = -1;
/// Besides, if it is the name of the next place.
constexpr double neighboursName = -6;
constexpr double otherChapter = -1.5;
constexpr double otherBook = -6;
constexpr double headingAndPlace = -20;

/// A pair with this much, and so far ahead of its rivals, needs no help from the order.
constexpr double firmEvidence = 5;
constexpr double firmMargin = 2.5;
/// What the order adds: between two joined pairs with a few places and as many on either side, between any
/// two, and beside one.
constexpr double inLockstep = 5;
constexpr double inAGap = 2;
constexpr double besideAPair = 1;
/// A place that has changed its position in the list needs this much, and stays within so many rows.
constexpr double transposedEvidence = 1.5;
constexpr std::size_t farthestTransposition = 40;

class Collator {
public:
    Collator(std::span<const Mention> text, std::span<const Mention> other)
        : text_(text), other_(other), textNames_(namesOf(text)), otherNames_(namesOf(other)),
          partners_(other.size()), taken_(text.size()) {}

    Collation collate() {
        const std::vector<Pairing> firm = firmPairs();
        const std::vector<std::optional<std::size_t>> sameId = partnersById();
        const bool byIds = idsHold(firm, sameId);
        for (const Pairing& pair : firm)
            if (const auto own = sameId[pair.other]; byIds && own && refutes(pair, *own))
                join(pair);
        for (std::size_t j = 0; j < other_.size() && byIds; ++j)
            if (const auto own = sameId[j]; own && !plainlyDiffer(*own, j))
                join({*own, j});
        // The text repeats some places, so a pair that breaks the order waits until that has had its say.
        constexpr std::size_t fewRows = 3;
        for (std::size_t k = 1; k < firm.size(); ++k)
            if (firm[k].text - firm[k - 1].text <= fewRows) {
                join(firm[k - 1]);
                join(firm[k]);
            }
        fillGaps(firmEvidence);
        for (const Pairing& pair : firm)
            if (byName(pair.text, pair.other) > 0)
                join(pair);
        // Coordinates alone may agree by chance.
        fillGaps(transposedEvidence);
        for (const Pairing& pair : firm)
            join(pair);
        fillGaps(-inLockstep);
        joinTransposed();
        return {partners_, byIds};
    }

private:
    struct Pairing {
        std::size_t text = 0;
        std::size_t other = 0;
        double evidence = 0;
    };

    void join(const Pairing& pair) {
        if (!partners_[pair.other] && !taken_[pair.text]) {
            partners_[pair.other] = pair.text;
            taken_[pair.text] = true;
        }
    }

    double byName(std::size_t i, std::size_t j) const {
        const Names& a = textNames_[i];
        const Names& b = otherNames_[j];
        if (a.forms.empty() || b.forms.empty())
            return 0;
        const double alike = std::max(bearsName(a, b), bearsName(b, a));
        const double unlike = a.features.shares(b.features) ? otherNameOfOneKind : otherName;
        return alike >= 0.85 ? sameName : alike >= 0.7 ? similarName : alike >= 0.55 ? 0 : unlike;
    }

    /// The sign for south is so easily lost that it does not count.
    double byCoordinates(std::size_t i, std::size_t j) const {
        const auto of = [](double step) {
            return std::abs(step) <= sameAngle ? sameCoordinate
                   : std::abs(step) <= 1       ? nearCoordinate
                                               : farCoordinate;
        };
        std::optional<double> best;
        for (const AncientPoint a : text_[i].readings)
            for (const AncientPoint b : other_[j].readings)
                best = std::max(best.value_or(2 * farCoordinate),
                                of(a.lon - b.lon) + of(std::abs(a.lat) - std::abs(b.lat)));
        return best.value_or(0);
    }

    /// Editions differ in their sections throughout, and in a few chapters.
    double byPassage(std::size_t i, std::size_t j) const {
        if (text_[i].passages.empty() || other_[j].passages.empty())
            return 0;
        const Passage& a = text_[i].passages.front();
        const Passage& b = other_[j].passages.front();
        return a.book != b.book ? otherBook : a.chapter != b.chapter ? otherChapter : 0;
    }

    double evidenceFor(std::size_t i, std::size_t j) const {
        // A row with neither a name nor coordinates is a heading, and no place that the other list has there.
        if ((text_[i].readings.empty() && textNames_[i].forms.empty()) !=
            (other_[j].readings.empty() && otherNames_[j].forms.empty()))
            return headingAndPlace;
        const double name = byName(i, j);
        double evidence = name + byCoordinates(i, j) + byPassage(i, j);
        // An edition may have exchanged the coordinates of two neighbours, or have left one of them out.
        for (const auto& [a, b] : {std::pair(i - 1, j - 1), {i + 1, j + 1}})
            if (name < similarName && a < text_.size() && b < other_.size() && byName(a, b) < similarName)
                for (const double crosswise : {byName(a, j), byName(i, b)})
                    evidence += crosswise >= similarName ? neighboursName : 0;
        return evidence;
    }

    /// The pairs that are the best for both of their places, by the margin.
    std::vector<Pairing> undisputed(const std::vector<Pairing>& pairs, double least, double margin) const {
        std::vector<int> textRivals(text_.size());
        std::vector<int> otherRivals(other_.size());
        std::vector<double> textBest(text_.size(), least);
        std::vector<double> otherBest(other_.size(), least);
        for (const auto& [i, j, evidence] : pairs) {
            textBest[i] = std::max(textBest[i], evidence);
            otherBest[j] = std::max(otherBest[j], evidence);
        }
        for (const auto& [i, j, evidence] : pairs) {
            textRivals[i] += evidence > textBest[i] - margin ? 1 : 0;
            otherRivals[j] += evidence > otherBest[j] - margin ? 1 : 0;
        }
        std::vector<Pairing> kept;
        std::ranges::copy_if(pairs, std::back_inserter(kept), [&](const Pairing& pair) {
            return pair.evidence >= std::max(textBest[pair.text], otherBest[pair.other]) &&
                   textRivals[pair.text] == 1 && otherRivals[pair.other] == 1;
        });
        return kept;
    }

    /// Its coordinates and the words of its names, by which its likely partners are found.
    static std::vector<std::string> keysOf(const Mention& mention, const Names& names) {
        std::vector<std::string> keys;
        keys.reserve(mention.readings.size());
        for (const AncientPoint point : mention.readings)
            keys.push_back(std::to_string(std::lround(12 * point.lon)) + ' ' +
                           std::to_string(std::lround(12 * std::abs(point.lat))));
        for (const NameForm& form : names.forms)
            for (const Stem& word : form.words)
                keys.emplace_back(rootOf(word.letters));
        std::ranges::sort(keys);
        keys.erase(std::unique(keys.begin(), keys.end()), keys.end());
        return keys;
    }

    std::vector<Pairing> firmPairs() const {
        constexpr std::size_t mostBearers = 40;
        std::unordered_map<std::string, std::vector<std::size_t>> bearers;
        for (std::size_t i = 0; i < text_.size(); ++i)
            for (const std::string& key : keysOf(text_[i], textNames_[i]))
                bearers[key].push_back(i);
        std::vector<std::map<std::size_t, double>> found(other_.size());
        parallelFor(other_.size(), [&](std::size_t j) {
            for (const std::string& key : keysOf(other_[j], otherNames_[j]))
                if (const auto own = bearers.find(key);
                    own != bearers.end() && own->second.size() <= mostBearers)
                    for (const std::size_t i : own->second)
                        if (!found[j].contains(i))
                            found[j][i] = evidenceFor(i, j);
        });
        std::vector<Pairing> pairs;
        for (std::size_t j = 0; j < other_.size(); ++j)
            for (const auto& [i, evidence] : found[j])
                pairs.push_back({i, j, evidence});
        return undisputed(pairs, firmEvidence, firmMargin);
    }

    std::vector<std::optional<std::size_t>> partnersById() const {
        std::unordered_map<std::string_view, std::size_t> indices;
        for (std::size_t i = 0; i < text_.size(); ++i)
            indices[text_[i].id] = i;
        std::vector<std::optional<std::size_t>> partners(other_.size());
        for (std::size_t j = 0; j < other_.size(); ++j)
            if (const auto own = indices.find(other_[j].id); own != indices.end() && !own->first.empty())
                partners[j] = own->second;
        return partners;
    }

    /// Whether the pair has the name that the place of the same id lacks.
    bool refutes(const Pairing& pair, std::size_t sameId) const {
        return byName(pair.text, pair.other) > 0 && byName(sameId, pair.other) < 0;
    }

    bool plainlyDiffer(std::size_t i, std::size_t j) const {
        return byName(i, j) < 0 && byCoordinates(i, j) < 2 * nearCoordinate;
    }

    /// Two places may have changed their ids. A reading may by chance have another place's coordinates, so
    /// without names it takes most of the list to overrule them.
    bool idsHold(const std::vector<Pairing>& firm,
                 const std::vector<std::optional<std::size_t>>& sameId) const {
        std::size_t refuted = 0;
        std::size_t elsewhere = 0;
        for (const Pairing& pair : firm)
            if (const auto own = sameId[pair.other]; own && *own != pair.text) {
                ++elsewhere;
                refuted += refutes(pair, *own) ? 1 : 0;
            }
        const std::size_t shared = sameId.size() - std::ranges::count(sameId, std::optional<std::size_t>());
        return shared > 0 && refuted <= 2 && (elsewhere <= 2 || 2 * elsewhere <= shared);
    }

    /// Joins those places of the two ranges that give the most evidence and keep their order, as far as each
    /// pair has the `least` by itself.
    void align(std::size_t firstOfText, std::size_t endOfText, std::size_t first, std::size_t end,
               double bonus, double least) {
        std::vector<std::size_t> ours;
        std::vector<std::size_t> theirs;
        for (std::size_t i = firstOfText; i < std::min(endOfText, text_.size()); ++i)
            if (!taken_[i])
                ours.push_back(i);
        for (std::size_t j = first; j < end; ++j)
            if (!partners_[j])
                theirs.push_back(j);
        if (bonus == inAGap && ours.size() == theirs.size() && ours.size() <= 3)
            bonus = inLockstep;
        std::vector best(ours.size() + 1, std::vector<double>(theirs.size() + 1));
        for (std::size_t a = ours.size(); a-- > 0;)
            for (std::size_t b = theirs.size(); b-- > 0;)
                best[a][b] = std::max({best[a + 1][b], best[a][b + 1],
                                       best[a + 1][b + 1] + evidenceFor(ours[a], theirs[b]) + bonus});
        for (std::size_t a = 0, b = 0; a < ours.size() && b < theirs.size() && best[a][b] > 0;)
            if (best[a][b] == best[a + 1][b])
                ++a;
            else if (best[a][b] == best[a][b + 1])
                ++b;
            else if (const Pairing pair{ours[a++], theirs[b++]}; evidenceFor(pair.text, pair.other) >= least)
                join(pair);
    }

    /// Each run of unjoined places is sought where the places around it are.
    void fillGaps(double least) {
        constexpr std::size_t longestRun = 200;
        for (std::size_t first = 0, end = 0; first < other_.size(); first = end + 1) {
            for (end = first; end < other_.size() && !partners_[end];)
                ++end;
            const std::size_t none = text_.size();
            const std::size_t before = first > 0 ? partners_[first - 1].value_or(none) : none;
            const std::size_t after = end < other_.size() ? partners_[end].value_or(none) : none;
            const std::size_t count = std::min(end - first, longestRun);
            if (count == 0)
                continue;
            if (before < after && after < none && count == end - first &&
                after - before <= count + farthestTransposition)
                align(before + 1, after, first, end, inAGap, least);
            if (before < none)
                align(before + 1, before + 2 + count, first, first + count, besideAPair, least);
            if (after < none)
                align(after - std::min(after, count + 1), after, end - count, end, besideAPair, least);
        }
    }

    void joinTransposed() {
        std::vector<Pairing> pairs;
        std::optional<std::size_t> last;
        for (std::size_t j = 0; j < other_.size(); ++j) {
            last = partners_[j] ? partners_[j] : last;
            if (partners_[j] || !last)
                continue;
            for (std::size_t i = *last - std::min(*last, farthestTransposition);
                 i < std::min(text_.size(), *last + farthestTransposition); ++i)
                if (!taken_[i])
                    pairs.push_back({i, j, evidenceFor(i, j)});
        }
        for (const Pairing& pair : undisputed(pairs, transposedEvidence, 1))
            join(pair);
    }

    std::span<const Mention> text_;
    std::span<const Mention> other_;
    std::vector<Names> textNames_;
    std::vector<Names> otherNames_;
    std::vector<std::optional<std::size_t>> partners_;
    std::vector<bool> taken_;
};

} // namespace

Collation collate(std::span<const Mention> text, std::span<const Mention> other) {
    return Collator(text, other).collate();
}

} // namespace ptolemy
