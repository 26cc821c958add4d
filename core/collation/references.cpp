#include "core/collation/references.h"

#include "core/base/parallel.h"

#include <unordered_map>

namespace ptolemy {
namespace {

/// A name is another below the first likeness, and the same above the second.
constexpr double leastLikeness = 0.8;
constexpr double sameSpelling = 0.99;
/// Names that are less alike than the best by this much are no rivals.
constexpr double likenessMargin = 0.04;

using Indices = std::vector<std::size_t>;

/// Keeps those that meet the condition, unless none does. Returns whether one did.
template <class Condition>
bool narrow(Indices& places, Condition condition) {
    const bool some = std::ranges::any_of(places, condition);
    std::erase_if(places, [&](std::size_t i) { return some && !condition(i); });
    return some;
}

class Resolver {
public:
    Resolver(std::span<const Mention> text, std::span<const Reference> list)
        : text_(text), list_(list), names_(namesOf(text)) {
        for (const Reference& reference : list)
            wanted_.push_back(readNames(reference.names));
    }

    std::vector<Meaning> resolve() {
        std::unordered_map<std::string_view, std::size_t> indices;
        for (std::size_t i = 0; i < text_.size(); ++i)
            indices[text_[i].id] = i;
        std::vector<Meaning> byId(list_.size());
        std::vector<Meaning> byText(list_.size());
        std::vector<bool> doubted(list_.size(), true);
        for (std::size_t r = 0; r < list_.size(); ++r)
            if (const auto own = indices.find(list_[r].id); own != indices.end()) {
                byId[r] = {{own->second}, true};
                doubted[r] = contradicts(r, own->second);
            }
        const auto read = [&] {
            parallelFor(list_.size(),
                        [&](std::size_t r) { byText[r] = doubted[r] ? meaningOf(r) : byId[r]; });
        };
        read();

        // A few ids that lead to a neighbour have slipped. If half lead elsewhere, all are of another kind.
        constexpr std::size_t fewest = 3;
        constexpr std::ptrdiff_t neighbourRows = 10;
        std::size_t known = 0;
        std::size_t wrong = 0;
        std::size_t slipped = 0;
        for (std::size_t r = 0; r < list_.size(); ++r) {
            known += byId[r].places.size();
            if (!byId[r].byId || !doubted[r] || byText[r].places.empty())
                continue;
            ++wrong;
            slipped += std::ranges::any_of(byText[r].places, [&](std::size_t i) {
                return std::abs(static_cast<std::ptrdiff_t>(i - byId[r].places.front())) <= neighbourRows;
            });
        }
        if (wrong >= fewest && 2 * wrong >= known) {
            doubted.assign(list_.size(), true);
            read();
        } else if (slipped < fewest) {
            for (std::size_t r = 0; r < list_.size(); ++r)
                byText[r] = byId[r].byId ? byId[r] : byText[r];
        }
        narrowBySections(byText);
        return byText;
    }

private:
    bool liesWithin(std::size_t r, std::size_t i, double degrees) const {
        return std::ranges::any_of(list_[r].readings, [&](AncientPoint a) {
            return std::ranges::any_of(text_[i].readings,
                                       [&](AncientPoint b) { return largest(a - b) <= degrees; });
        });
    }

    /// Some editions count one chapter more than others.
    bool nearChapter(std::size_t r, std::size_t i, int chapters) const {
        return std::ranges::any_of(text_[i].passages, [&](const Passage& own) {
            const Passage& cited = list_[r].passages.front();
            return own.book == cited.book && std::abs(own.chapter - cited.chapter) <= chapters;
        });
    }

    bool contradicts(std::size_t r, std::size_t i) const {
        constexpr double unlike = 0.6;
        const Reference& own = list_[r];
        if (!wanted_[r].forms.empty() && !names_[i].forms.empty())
            return bearsName(names_[i], wanted_[r]) < unlike && !liesWithin(r, i, sameAngle);
        if (!own.readings.empty())
            return !liesWithin(r, i, sameAngle);
        return !own.passages.empty() && !text_[i].passages.empty() && !nearChapter(r, i, 1);
    }

    /// Keeps the places that bear the name best, and returns how well. It keeps all if none bears it.
    double narrowByName(Indices& places, const Names& wanted) const {
        std::unordered_map<std::size_t, double> alike;
        double best = 0;
        for (const std::size_t i : places)
            best = std::max(best, alike[i] = bearsName(names_[i], wanted));
        if (best < leastLikeness)
            return best;
        narrow(places, [&](std::size_t i) { return alike[i] >= best - likenessMargin; });
        // A town and a river may have one name.
        const auto kindsOf = [](const Names& names) {
            return names.features.empty() ? KindSet{PlaceKind::Town} : names.features;
        };
        narrow(places, [&](std::size_t i) { return kindsOf(names_[i]).shares(kindsOf(wanted)); });
        return best;
    }

    /// By all but its section.
    Meaning meaningOf(std::size_t r) const {
        const Reference& own = list_[r];
        const bool named = !wanted_[r].forms.empty();
        const bool placed = !own.readings.empty();
        Meaning meaning{indexRun(text_.size())};
        Indices& places = meaning.places;
        const bool cited = !own.passages.empty() && narrow(places, [&](std::size_t i) {
            return nearChapter(r, i, named || placed ? 1 : 0);
        });
        const bool exact =
            placed && narrow(places, [&](std::size_t i) { return liesWithin(r, i, sameAngle); });
        if (!exact && !named && (placed || !cited))
            return {};
        if (const double alike = named ? narrowByName(places, wanted_[r]) : 1; !exact) {
            if (alike < leastLikeness)
                return {};
            meaning.loose = alike < sameSpelling;
        }
        // Another edition may have other coordinates.
        narrow(places, [&](std::size_t i) { return liesWithin(r, i, 1); });
        if (cited)
            narrow(places, [&](std::size_t i) { return nearChapter(r, i, 0); });
        return meaning;
    }

    bool isCited(std::size_t r, std::size_t i, std::size_t edition) const {
        return edition < text_[i].passages.size() && !list_[r].passages.empty() &&
               text_[i].passages[edition].overlaps(list_[r].passages.front());
    }

    /// The edition whose sections the list has, as far as its other entries show; empty for none.
    std::optional<std::size_t> editionCited(const std::vector<Meaning>& meanings) const {
        std::array<int, 2> agreeing{};
        int known = 0;
        for (std::size_t r = 0; r < list_.size(); ++r)
            if (meanings[r].places.size() == 1 && !list_[r].passages.empty()) {
                ++known;
                for (std::size_t edition = 0; edition < agreeing.size(); ++edition)
                    agreeing[edition] += isCited(r, meanings[r].places.front(), edition) ? 1 : 0;
            }
        const std::size_t best = agreeing[1] > agreeing[0] ? 1 : 0;
        return 5 * agreeing[best] >= 4 * known ? std::optional(best) : std::nullopt;
    }

    void narrowBySections(std::vector<Meaning>& meanings) const {
        const std::optional<std::size_t> edition = editionCited(meanings);
        for (std::size_t r = 0; r < list_.size(); ++r) {
            Indices& places = meanings[r].places;
            if (meanings[r].byId)
                continue;
            if (edition && !narrow(places, [&](std::size_t i) { return isCited(r, i, *edition); }) &&
                wanted_[r].forms.empty() && list_[r].readings.empty())
                places.clear();
            if (places.size() > 1)
                narrowByName(places, readNames(list_[r].hints));
            // The text names a cape again where the next side of a province begins.
            if (std::ranges::all_of(places, [&](std::size_t i) { return repeats(i, places.front()); }))
                places.resize(std::min<std::size_t>(1, places.size()));
        }
    }

    bool repeats(std::size_t a, std::size_t b) const {
        return text_[a].readings == text_[b].readings && bearsName(names_[a], names_[b]) >= sameSpelling;
    }

    std::span<const Mention> text_;
    std::span<const Reference> list_;
    std::vector<Names> names_;
    std::vector<Names> wanted_;
};

} // namespace

std::vector<Meaning> resolveReferences(std::span<const Mention> text, std::span<const Reference> list) {
    return Resolver(text, list).resolve();
}

} // namespace ptolemy
