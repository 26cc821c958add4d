#include "core/identification/lexicon.h"

#include "core/base/parallel.h"
#include "core/geo/neighbours.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <map>
#include <optional>
#include <utility>

namespace ptolemy {
namespace {

/// A word that every site had would tell nothing, and the fitted weights put its evidence at about this.
constexpr double wordBase = 1.5;
/// In a gazetteer that lists further names for this share of its sites, their number tells how well attested
/// a site is.
constexpr double richlyNamed = 0.3;
/// Ptolemy wrote about 150. A site that is first attested after this year is late.
constexpr double lateYear = 400;

constexpr int mostSpareWords = 3;
constexpr std::size_t shortWord = 7;
/// Words are unlike beyond this share of edited letters.
constexpr double mostRelativeEdits = 0.38;
/// What it costs, in letters, that only the roots agree.
constexpr double otherEnding = 0.4;
/// A weaker namesake could not be told from chance even on the very spot.
constexpr double leastNameEvidence = 1;
/// A few sites must not make every name look rare.
constexpr double fewestSites = 5000;

template <class Item>
void sortUnique(std::vector<Item>& items) {
    std::sort(items.begin(), items.end());
    items.erase(std::unique(items.begin(), items.end()), items.end());
}

/// The edit distance, or infinity if the lengths alone put it above the limit.
double editsUpTo(double limit, std::string_view a, std::string_view b) {
    constexpr double cheapestGap = 0.7;
    return cheapestGap * static_cast<double>(std::abs(std::ssize(a) - std::ssize(b))) > limit
               ? INFINITY
               : editDistance(a, b, limit);
}

std::vector<std::size_t> keysOf(const Stem& stem) {
    const std::hash<std::string> hash;
    const std::string consonants = consonantsOf(stem.letters);
    std::vector<std::size_t> keys = {hash(consonants), hash(consonantsOf(rootOf(stem.letters)))};
    for (std::size_t i = 0; consonants.size() > 2 && i < consonants.size(); ++i)
        keys.push_back(hash(std::string(consonants).erase(i, 1)));
    // The consonants of a short word say too little.
    for (std::size_t i = 0; stem.letters.size() <= shortWord && i < stem.letters.size(); ++i)
        keys.push_back(hash(std::string(stem.letters).erase(i, 1)));
    if (stem.letters.size() < shortWord)
        keys.push_back(hash(stem.letters));
    sortUnique(keys);
    return keys;
}

/// Whether a name of the site mentions what the place lies on or near. Nothing if the place has no reference,
/// or if the site has none and does not mention it.
std::optional<bool> sameReference(const Names& place, const Names& site) {
    // Latin inflects a river's name otherwise than Greek, so a few letters may differ.
    constexpr double leastLikeness = 0.7;
    std::optional<bool> same;
    for (const NameForm& own : place.forms)
        for (const Stem& reference : own.reference)
            for (const NameForm& form : site.forms) {
                const auto like = [&](const Stem& stem) {
                    return likeness(reference, stem) >= leastLikeness;
                };
                if (std::any_of(form.reference.begin(), form.reference.end(), like) ||
                    std::any_of(form.words.begin() + 1, form.words.end(), like))
                    return true;
                same = form.reference.empty() ? same : false;
            }
    return same;
}

} // namespace

Names namesOf(const Wanted& place, const std::string& type) {
    Names names = readListedNames(place.names, type);
    names.features = names.features.empty() ? place.kinds : names.features;
    return names;
}

KindMatch kindMatchOf(KindSet place, KindSet site) {
    const auto settled = [](KindSet features) { return features.empty() || features.has(PlaceKind::Town); };
    const auto has = [&](PlaceKind ofPlace, PlaceKind ofSite) {
        return place.has(ofPlace) && site.has(ofSite);
    };
    if ((site.has(PlaceKind::Monument) || site.has(PlaceKind::Region)) && !site.has(PlaceKind::Town) &&
        !place.shares(site))
        return site.has(PlaceKind::Region) ? KindMatch::Beside : KindMatch::Other;
    if (has(PlaceKind::Mouth, PlaceKind::Mouth) || (settled(place) && settled(site)))
        return KindMatch::Same;
    if (has(PlaceKind::Mouth, PlaceKind::River) || has(PlaceKind::River, PlaceKind::River) ||
        (!place.shares(site) &&
         (has(PlaceKind::Cape, PlaceKind::Island) || has(PlaceKind::Town, PlaceKind::Island)) &&
         !settled(site)))
        return KindMatch::Part;
    if (place.has(PlaceKind::Mouth) && settled(site))
        return KindMatch::Akin;
    if (place.shares(site))
        return place.has(PlaceKind::Town) && !settled(site) ? KindMatch::Akin : KindMatch::Same;
    const auto seaside = [&](KindSet features) {
        return settled(features) || features.has(PlaceKind::Harbour) || features.has(PlaceKind::Cape) ||
               features.has(PlaceKind::Island);
    };
    return (seaside(place) && seaside(site)) || has(PlaceKind::Cape, PlaceKind::Mountain) ||
                   has(PlaceKind::Mountain, PlaceKind::Cape) || has(PlaceKind::Mouth, PlaceKind::Gulf) ||
                   has(PlaceKind::Gulf, PlaceKind::Mouth) || has(PlaceKind::Gulf, PlaceKind::Harbour) ||
                   has(PlaceKind::Harbour, PlaceKind::Gulf)
               ? KindMatch::Akin
           : settled(site) ? KindMatch::Other
                           : KindMatch::Beside;
}

Lexicon::Lexicon(const std::vector<Entry>& gazetteer, const Clues& weights, const Monitor& monitor)
    : gazetteer_(gazetteer), sites_(gazetteer.size()), weights_(weights) {
    parallelFor(gazetteer.size(), [&](std::size_t s) {
        monitor.throwIfCancelled();
        sites_[s] = readNames(gazetteer[s].names);
    });
    std::unordered_map<std::string_view, std::size_t> numbers;
    numbers.reserve(2 * sites_.size());
    for (std::size_t s = 0; s < sites_.size(); ++s) {
        for (const NameForm& form : sites_[s].forms) {
            for (const Stem& stem : form.words) {
                const auto [entry, fresh] = numbers.try_emplace(stem.letters, words_.size());
                if (fresh)
                    words_.push_back({stem, rootOf(stem.letters).size(), {}});
                formWords_.push_back(static_cast<std::uint32_t>(entry->second));
                std::vector<std::size_t>& bearers = words_[entry->second].sites;
                if (bearers.empty() || bearers.back() != s)
                    bearers.push_back(s);
            }
            formStarts_.push_back(static_cast<std::uint32_t>(formWords_.size()));
        }
        firstForms_.push_back(static_cast<std::uint32_t>(formStarts_.size() - 1));
    }
    const auto several =
        std::count_if(sites_.begin(), sites_.end(), [](const Names& names) { return names.texts > 1; });
    richlyNamed_ = static_cast<double>(several) > richlyNamed * static_cast<double>(sites_.size());
    for (std::uint32_t w = 0; w < words_.size(); ++w)
        for (const std::size_t key : keysOf(words_[w].stem))
            byConsonants_.push_back({key, w, words_[w].stem.alphabet});
    std::sort(byConsonants_.begin(), byConsonants_.end(),
              [](const Posting& a, const Posting& b) { return a.key < b.key; });
}

Lexicon::Alikes Lexicon::alikesOf(const Stem& stem, std::vector<std::size_t>& sites) const {
    std::vector<std::uint32_t> near;
    const auto length = static_cast<double>(stem.letters.size());
    for (const std::size_t key : keysOf(stem))
        for (auto own = std::partition_point(byConsonants_.begin(), byConsonants_.end(),
                                             [key](const Posting& other) { return other.key < key; });
             own != byConsonants_.end() && own->key == key; ++own)
            // An edit brings in one letter and takes out another, and the cheapest costs a half.
            if (std::popcount(stem.alphabet ^ own->alphabet) <= 2 + mostRelativeEdits * length)
                near.push_back(own->word);
    sortUnique(near);

    std::vector<std::pair<double, std::uint32_t>> byEdits;
    const std::string_view root = rootOf(stem.letters);
    // A loop of its own lets the processor fetch many words at once.
    std::vector<std::tuple<std::uint32_t, std::string_view, std::size_t>> fetched;
    fetched.reserve(near.size());
    for (const std::uint32_t w : near)
        fetched.emplace_back(w, words_[w].stem.letters, words_[w].rootSize);
    for (const auto& [w, letters, rootSize] : fetched) {
        const std::string_view otherRoot = letters.substr(0, rootSize);
        const double most = mostRelativeEdits * length;
        double edits = editsUpTo(most, stem.letters, letters);
        if (root.size() < stem.letters.size() || otherRoot.size() < letters.size())
            edits = std::min(edits,
                             otherEnding + editsUpTo(std::min(most, edits) - otherEnding, root, otherRoot));
        if (edits <= most)
            byEdits.emplace_back(edits, w);
    }
    std::sort(byEdits.begin(), byEdits.end());

    Alikes alikes;
    const double all = std::max(fewestSites, static_cast<double>(sites_.size()));
    double bearers = 0;
    for (std::size_t k = 0, counted = 0; k < byEdits.size(); ++k) {
        const auto [edits, w] = byEdits[k];
        for (; counted < byEdits.size() && byEdits[counted].first <= edits; ++counted)
            bearers += static_cast<double>(words_[byEdits[counted].second].sites.size());
        const double commonness = std::log(bearers / all);
        const double evidence = wordBase +
                                (weights_[Clue::Edits] + weights_[Clue::RelativeEdits] / length) * edits +
                                weights_[Clue::Commonness] * commonness;
        if (evidence < leastNameEvidence)
            break;
        const auto longer = static_cast<double>(std::max(stem.letters.size(), words_[w].stem.letters.size()));
        alikes[w] = {evidence, 1 - edits / longer, edits, commonness};
        sites.insert(sites.end(), words_[w].sites.begin(), words_[w].sites.end());
    }
    return alikes;
}

/// Words left over count against it: "Theatre of Teos" is not Teos.
Namesake Lexicon::compare(const NameForm& place, const std::vector<const Alikes*>& alikes,
                          const NameForm& site, const std::uint32_t* siteWords) const {
    Namesake namesake{.placeName = place.source, .siteName = site.source};
    Clues& clues = namesake.clues;
    Alike best;
    bool bestIsEpithet = true;
    std::uint32_t taken = 0;
    const auto addSpare = [&](const Stem& word, Clue::Index kind) {
        double& count = clues[word.epithet ? Clue::SpareEpithets : kind];
        count = std::min<double>(mostSpareWords, count + 1);
    };
    for (std::size_t p = 0; p < alikes.size(); ++p) {
        Alike own;
        std::size_t partner = 0;
        for (std::size_t w = 0; w < site.words.size(); ++w)
            if (const auto found = alikes[p]->find(siteWords[w]); found != alikes[p]->end() &&
                                                                  (taken >> w & 1U) == 0 &&
                                                                  found->second.evidence > own.evidence) {
                own = found->second;
                partner = w;
            }
        const Stem& word = place.words[p];
        if (own.evidence == 0) {
            addSpare(word, Clue::SpareWordsOfPlace);
            continue;
        }
        taken |= 1U << partner;
        clues[Clue::FurtherWords] += own.evidence;
        if (std::pair(!word.epithet, own.evidence) > std::pair(!bestIsEpithet, best.evidence)) {
            best = own;
            bestIsEpithet = word.epithet;
            const char other = site.words[partner].ending;
            clues[Clue::RelativeEdits] = own.edits / static_cast<double>(word.letters.size());
            clues[Clue::OtherDeclension] = word.ending != other && word.ending != 0 && other != 0 ? 1 : 0;
        }
    }
    if (taken == 0)
        return namesake;
    for (std::size_t w = 0; w < site.words.size(); ++w)
        if ((taken >> w & 1U) == 0)
            addSpare(site.words[w], Clue::SpareWordsOfSite);
    clues[Clue::SpareWordsOfPlace] += place.aside ? 1 : 0;
    clues[Clue::SpareWordsOfSite] += site.aside ? 1 : 0;
    clues[Clue::Edits] = best.edits;
    clues[Clue::Commonness] = best.commonness;
    clues[Clue::FurtherWords] -= best.evidence;
    clues[Clue::OnlyAnEpithet] = bestIsEpithet && clues[Clue::SpareWordsOfPlace] > 0 ? 1 : 0;
    clues[Clue::FurtherName] = site.source > 0 ? 1 : 0;
    namesake.evidence = wordBase + weighed(clues, weights_);
    namesake.likeness = best.likeness;
    return namesake;
}

void Lexicon::describeSite(const Names& place, Namesake& namesake) const {
    const Names& site = sites_[namesake.site];
    // A bare name in a list of islands may be the island's, or that of a town on it.
    namesake.kindMatch = kindMatchOf(place.features, site.features);
    if (place.features.empty() && place.listed.shares(site.features))
        namesake.kindMatch = KindMatch::Same;
    namesake.isCape = site.features.has(PlaceKind::Cape) && !site.features.has(PlaceKind::Town);
    Clues& clues = namesake.clues;
    clues[Clue::AkinKind] = namesake.kindMatch == KindMatch::Akin ? 1 : 0;
    clues[Clue::BesideKind] = namesake.kindMatch == KindMatch::Beside ? 1 : 0;
    clues[Clue::OtherKind] = namesake.kindMatch == KindMatch::Other ? 1 : 0;
    clues[Clue::SingleName] = richlyNamed_ && site.texts == 1 ? 1 : 0;
    clues[Clue::Attestation] = richlyNamed_ ? std::log(std::max(1, site.distinct)) : 0;
}

void Lexicon::noteLateness(Namesake& namesake) const {
    if (gazetteer_[namesake.site].firstYear.value_or(0) > lateYear) {
        namesake.clues[Clue::Late] = 1;
        namesake.evidence += weights_[Clue::Late];
    }
}

Namesake Lexicon::strangerTo(const Names& place, std::size_t site) const {
    Namesake stranger{.site = site};
    if (!place.forms.empty()) {
        stranger.clues[Clue::SpareWordsOfPlace] = stranger.clues[Clue::SpareWordsOfSite] = 1;
        describeSite(place, stranger);
        noteLateness(stranger);
    }
    return stranger;
}

/// A monument stands for the town whose name it has, unless the gazetteer has another site of that name
/// around it.
void Lexicon::letMonumentsStandIn(const Names& place, std::vector<Namesake>& namesakes) const {
    constexpr double aroundKm = 100;
    const auto isMonument = [&](const Namesake& own) {
        return own.kindMatch == KindMatch::Other && sites_[own.site].features.has(PlaceKind::Monument);
    };
    std::vector<Namesake*> alone;
    for (Namesake& own : namesakes)
        if (isMonument(own) && std::ranges::none_of(namesakes, [&](const Namesake& other) {
                return !isMonument(other) && other.evidence >= leastNameEvidence &&
                       arcKm(gazetteer_[other.site].position, gazetteer_[own.site].position) <= aroundKm;
            }))
            alone.push_back(&own);
    const KindMatch asTown = kindMatchOf(place.features, {PlaceKind::Town});
    for (Namesake* own : alone)
        if (asTown != KindMatch::Other) {
            own->kindMatch = asTown;
            own->clues[Clue::OtherKind] = 0;
            own->clues[Clue::AkinKind] = asTown == KindMatch::Akin ? 1 : 0;
            own->evidence = wordBase + weighed(own->clues, weights_);
        }
}

std::vector<Namesake> Lexicon::namesakesOf(const Names& place) const {
    std::map<std::string_view, Alikes> byWord;
    std::vector<std::vector<const Alikes*>> byForm;
    std::vector<std::size_t> sites;
    for (const NameForm& form : place.forms) {
        byForm.emplace_back();
        for (const Stem& stem : form.words) {
            const auto [entry, fresh] = byWord.try_emplace(stem.letters);
            if (fresh)
                entry->second = alikesOf(stem, sites);
            byForm.back().push_back(&entry->second);
        }
    }
    sortUnique(sites);
    std::vector<std::vector<bool>> isAlike(byForm.size(), std::vector<bool>(words_.size()));
    for (std::size_t f = 0; f < byForm.size(); ++f)
        for (const Alikes* alikes : byForm[f])
            for (const auto& [word, alike] : *alikes)
                isAlike[f][word] = true;

    std::vector<Namesake> namesakes;
    for (const std::size_t s : sites) {
        Namesake best{.evidence = -INFINITY};
        for (std::size_t f = 0; f < place.forms.size(); ++f)
            for (std::size_t form = firstForms_[s]; form < firstForms_[s + 1]; ++form) {
                const std::uint32_t* first = formWords_.data() + formStarts_[form];
                // Most forms of a site have no like word at all.
                if (std::none_of(first, formWords_.data() + formStarts_[form + 1],
                                 [&](std::uint32_t word) { return isAlike[f][word]; }))
                    continue;
                if (const Namesake found =
                        compare(place.forms[f], byForm[f], sites_[s].forms[form - firstForms_[s]], first);
                    found.likeness > 0 && found.evidence > best.evidence)
                    best = found;
            }
        if (best.likeness == 0)
            continue;
        best.site = s;
        describeSite(place, best);
        if (const std::optional<bool> same = sameReference(place, sites_[s]))
            best.clues[*same ? Clue::SameReference : Clue::OtherReference] = 1;
        best.evidence = wordBase + weighed(best.clues, weights_);
        namesakes.push_back(best);
    }
    letMonumentsStandIn(place, namesakes);
    std::erase_if(namesakes, [](const Namesake& own) { return own.evidence < leastNameEvidence; });
    // A late date lowers the odds, but makes no site less of a namesake.
    for (Namesake& own : namesakes)
        noteLateness(own);
    return namesakes;
}

} // namespace ptolemy
