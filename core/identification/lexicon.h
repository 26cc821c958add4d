#pragma once

#include "core/base/fitted.h"
#include "core/identification/clues.h"
#include "core/identification/identify.h"
#include "core/text/forms.h"

#include <unordered_map>

namespace ptolemy {

/// How the kind of a place suits the kind of a site.
enum class KindMatch {
    Same,
    /// Such as a harbour and a town, or a mouth and the town that it is named after.
    Akin,
    /// A point of something extended: a mouth of its river, a cape of its island.
    Part,
    /// Such as a town and the river of its name, whose point says little of where the town is.
    Beside,
    /// Such as a town and its theatre.
    Other,
};
KindMatch kindMatchOf(KindSet place, KindSet site);

/// With the kinds that it is known to have, unless its words tell another. See Place::type.
Names namesOf(const Wanted& place, const std::string& type);

/// A site whose name resembles a place's.
struct Namesake {
    std::size_t site = 0;
    /// The logarithm of how much likelier such a name and kind are for the true site than for any other.
    double evidence = 0;
    /// Of the most telling pair of words, from 0 to 1.
    double likeness = 0;
    /// Indices of the texts that matched.
    std::size_t placeName = 0;
    std::size_t siteName = 0;
    KindMatch kindMatch = KindMatch::Same;
    /// Whether the site is a cape or a peninsula, and no town.
    bool isCape = false;
    /// Those of the names and the site, which make up the evidence.
    Clues clues = {};
};

/// The names of a gazetteer, indexed by their consonants with any one left out (Mor and Fraenkel 1982,
/// Commun. ACM 25, 935–938). A word tells the more the fewer sites have one like it.
class Lexicon {
public:
    /// The gazetteer must outlive it.
    Lexicon(const std::vector<Entry>& gazetteer, const Clues& weights, const Monitor& monitor);

    /// In the order of the sites. Safe to call from several threads.
    std::vector<Namesake> namesakesOf(const Names& place) const;
    /// A site that is no namesake: the names are left over on both sides. If the place has no name, there is
    /// no clue.
    Namesake strangerTo(const Names& place, std::size_t site) const;
    bool empty() const { return words_.empty(); }

private:
    struct Word {
        Stem stem;
        std::size_t rootSize = 0;
        std::vector<std::size_t> sites;
    };
    /// A word of the gazetteer as a witness for one of the place's.
    struct Alike {
        double evidence = 0;
        double likeness = 0;
        double edits = 0;
        double commonness = 0;
    };
    /// By the index of the word.
    using Alikes = std::unordered_map<std::uint32_t, Alike>;
    Alikes alikesOf(const Stem& stem, std::vector<std::size_t>& sites) const;
    Namesake compare(const NameForm& place, const std::vector<const Alikes*>& alikes, const NameForm& site,
                     const std::uint32_t* siteWords) const;
    /// Adds the clues of its kind and its attestation.
    void describeSite(const Names& place, Namesake& namesake) const;
    void letMonumentsStandIn(const Names& place, std::vector<Namesake>& namesakes) const;
    void noteLateness(Namesake& namesake) const;

    const std::vector<Entry>& gazetteer_;
    std::vector<Names> sites_;
    Clues weights_;
    bool richlyNamed_ = false;
    std::vector<Word> words_;
    /// The indices of the words of all forms in a row, where each form begins in it, and each site's first
    /// form. Waiting for memory takes most of the time, so they lie close together.
    std::vector<std::uint32_t> formWords_;
    std::vector<std::uint32_t> formStarts_{0};
    std::vector<std::uint32_t> firstForms_{0};
    /// Each word under the hash of each of its keys, sorted by these.
    struct Posting {
        std::size_t key = 0;
        std::uint32_t word = 0;
        std::uint32_t alphabet = 0;
    };
    std::vector<Posting> byConsonants_;
};

} // namespace ptolemy
