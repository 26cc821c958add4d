// The figures of docs/benchmarks.md on identify. Usage: identification DATA_FOLDER WORLD_MAP
#include "benchmarks/real_data.h"
#include "core/base/random.h"
#include "core/geo/neighbours.h"
#include "core/identification/identify.h"
#include "plugin/records/text.h"
#include "tests/support/datasets.h"

#include <chrono>
#include <iostream>
#include <set>

using namespace ptolemy;
using namespace ptolemy::support;

namespace {

constexpr double rightKm = 10;

struct Tally {
    int known = 0;
    int answered = 0;
    int right = 0;

    void add(bool answer, bool isRight) {
        ++known;
        answered += answer ? 1 : 0;
        right += answer && isRight ? 1 : 0;
    }
};

std::ostream& operator<<(std::ostream& out, const Tally& tally) {
    return out << tally.known << " known, " << tally.answered << " answered, recovered "
               << fixed(100.0 * tally.right / std::max(1, tally.known), 1) << "%, right "
               << fixed(100.0 * tally.right / std::max(1, tally.answered), 1) << '%';
}

class Study {
public:
    explicit Study(const RealData& data)
        : places_(data.places), land_(data.land), wanted_(data.wanted), gazetteer_(data.gazetteer),
          tuned_(data.tuned) {}

    void whole() const {
        const Identification result = run({}, gazetteer_);
        std::map<std::string, Tally> tallies;
        int answers = 0;
        for (std::size_t i = 0; i < places_.size(); ++i) {
            const PlaceIdentity& found = result.places[i];
            answers += found.matched ? 1 : 0;
            if (places_[i].candidates.empty())
                continue;
            const bool right = isRight(places_[i], found);
            tallies["all"].add(found.matched, right);
            tallies[tuned_.contains(places_[i].province) ? "all tuned on" : "all not tuned on"].add(
                found.matched, right);
            tallies["in " + places_[i].province].add(found.matched, right);
            if (!found.proposals.empty() && found.proposals.front().placed()) {
                const double probability = found.proposals.front().probability;
                tallies[probability >= 0.9   ? "probability 0.9 or more"
                        : probability >= 0.7 ? "probability 0.7 to 0.9"
                        : probability >= 0.3 ? "probability 0.3 to 0.7"
                                             : "probability under 0.3"]
                    .add(true, right);
            }
        }
        std::cout << "Whole catalogue: " << answers << " answers after " << result.rounds << " rounds\n";
        for (const auto& [name, tally] : tallies)
            if (tally.known >= 20)
                std::cout << "  " << name << ": " << tally << '\n';
    }

    void alone(const std::string& province) const {
        const Identification result = run(province, gazetteer_);
        Tally tally;
        for (std::size_t i = 0, k = 0; i < places_.size(); ++i)
            if (places_[i].province == province)
                if (const PlaceIdentity& found = result.places[k++]; !places_[i].candidates.empty())
                    tally.add(found.matched, isRight(places_[i], found));
        std::cout << province << " alone: " << tally << '\n';
    }

    void withoutTrueSites() const {
        const Identification result = run({}, beyond(rightKm, identifiedIn({})));
        Tally tally;
        for (std::size_t i = 0; i < places_.size(); ++i)
            if (!places_[i].candidates.empty())
                tally.add(result.places[i].matched, false);
        std::cout << "True sites removed: " << tally.answered << " of " << tally.known << " answered\n";
    }

    void shuffledNames() const {
        std::vector<Entry> sites = gazetteer_;
        Random(1).shuffle(sites);
        for (std::size_t s = 0; s < sites.size(); ++s)
            sites[s].position = gazetteer_[s].position;
        std::cout << "Names shuffled: " << answersOf(run({}, sites))
                  << " answers; with the identifications given, " << answersOf(run({}, sites, true)) << '\n';
        std::vector<std::string> misled;
        for (const std::string& province : provincesBySize(places_))
            if (const Identification own = run(province, sites); own.tentative || answersOf(own) > 0)
                misled.push_back(province + (own.tentative ? " (offers)" : " (answers)"));
        std::cout << "  provinces alone that are not refused: " << listOf(misled) << '\n';
    }

    /// Each province by itself, with the gazetteer and with that of all other regions.
    void otherRegions() const {
        constexpr double farKm = 700;
        const std::vector<std::string> provinces = provincesBySize(places_);
        std::vector<std::string> refused;
        std::vector<std::string> offered;
        std::vector<std::string> invented;
        for (const std::string& province : provinces) {
            const Identification own = run(province, gazetteer_);
            if (answersOf(own) == 0)
                (own.tentative ? offered : refused).push_back(province);
            std::vector<Pair> region = identifiedIn(province);
            for (const PlaceIdentity& place : own.places)
                if (place.matched || (own.tentative && !place.proposals.empty()))
                    region.push_back(plain(place.proposals.front().position));
            if (const Identification other = run(province, beyond(farKm, region));
                other.tentative || answersOf(other) > 0)
                invented.push_back(province + (other.tentative ? " (offers)" : " (answers)"));
        }
        std::cout << "Of " << provinces.size() << " provinces alone, refused: " << listOf(refused)
                  << "\n  offered matches to start from: " << listOf(offered)
                  << "\n  answered from a gazetteer of other regions: " << listOf(invented) << '\n';
    }

    void nonsense() const {
        std::vector<Entry> swapped = gazetteer_;
        std::vector<Entry> merged;
        Random random(1);
        for (Entry& site : swapped) {
            for (int copy = 0; copy < 3; ++copy)
                merged.emplace_back(site).position =
                    displaced(site.position, {random.normal(1), random.normal(1)});
            site.position = {site.position.lat, std::clamp(site.position.lon, -90.0, 90.0)};
        }
        std::cout << "Axes exchanged: " << answersOf(run({}, swapped))
                  << " answers; three entries for each site: " << answersOf(run({}, merged)) << '\n';
    }

    /// The added sites have the names of others, with one letter changed, at other sites' positions.
    void scaling() const {
        std::vector<Entry> large = gazetteer_;
        Random random(1);
        for (std::size_t k = 0; k < 9 * gazetteer_.size(); ++k) {
            Entry& site = large.emplace_back(gazetteer_[random.below(gazetteer_.size())]);
            site.position = asModern(plain(gazetteer_[random.below(gazetteer_.size())].position) +
                                     Pair{random.normal(0.3), random.normal(0.3)});
            for (std::string& name : site.names)
                if (!name.empty())
                    name[random.below(name.size())] = static_cast<char>('a' + random.below(26));
        }
        const auto seconds = [&](const std::vector<Entry>& sites) {
            const auto start = std::chrono::steady_clock::now();
            run({}, sites);
            return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
        };
        std::cout << "Ten times the gazetteer: " << fixed(seconds(large) / seconds(gazetteer_), 1)
                  << " times the time\n";
    }

private:
    static bool isRight(const Place& place, const PlaceIdentity& found) {
        return !found.proposals.empty() &&
               distanceKm(found.proposals.front().position, place.candidates.front().position) <= rightKm;
    }

    static std::ptrdiff_t answersOf(const Identification& result) {
        return std::count_if(result.places.begin(), result.places.end(),
                             [](const PlaceIdentity& p) { return p.matched; });
    }

    /// In all provinces if it is empty.
    std::vector<Pair> identifiedIn(const std::string& province) const {
        std::vector<Pair> known;
        for (const Place& place : places_)
            if (!place.candidates.empty() && (province.empty() || place.province == province))
                known.push_back(plain(place.candidates.front().position));
        return known;
    }

    std::vector<Entry> beyond(double km, const std::vector<Pair>& points) const {
        const NeighbourIndex index(points);
        std::vector<Entry> sites = gazetteer_;
        std::erase_if(sites,
                      [&](const Entry& site) { return index.nearest(site.position, 1).front().km <= km; });
        return sites;
    }

    /// A refusal gives no answers.
    Identification run(const std::string& province, const std::vector<Entry>& sites,
                       bool given = false) const {
        Catalogue places;
        std::vector<Wanted> wanted;
        for (std::size_t i = 0; i < places_.size(); ++i)
            if (province.empty() || places_[i].province == province) {
                places.push_back(places_[i]);
                places.back().candidates.resize(given ? places.back().candidates.size() : 0);
                wanted.push_back(wanted_[i]);
            }
        Monitor silent;
        try {
            return identify(places, wanted, sites, {.land = land_}, silent);
        } catch (const Error&) {
            return {std::vector<PlaceIdentity>(places.size())};
        }
    }

    Catalogue places_;
    std::shared_ptr<const Land> land_;
    std::vector<Wanted> wanted_;
    std::vector<Entry> gazetteer_;
    std::set<std::string> tuned_;
};

} // namespace

int main(int count, char** arguments) try {
    if (count != 3)
        throw Error("Usage: identification DATA_FOLDER WORLD_MAP");
    const Study study{RealData(arguments[1], arguments[2])};
    study.whole();
    study.alone("italia");
    study.alone("albion");
    study.withoutTrueSites();
    study.shuffledNames();
    study.nonsense();
    study.otherRegions();
    study.scaling();
    return 0;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
