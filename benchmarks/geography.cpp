// The figures of docs/benchmarks.md on the real Geography. Usage: geography DATA_FOLDER WORLD_MAP

#include "benchmarks/bands.h"
#include "benchmarks/world_map.h"
#include "core/base/parallel.h"
#include "core/base/random.h"
#include "core/coast/weighting.h"
#include "plugin/files/peers/georeferencers.h"
#include "tests/support/datasets.h"

#include <algorithm>

using namespace ptolemy;
using namespace ptolemy::support;

namespace {

ModernPoint truthOf(const Place& place) {
    return place.candidates.at(0).position;
}

enum class Withholding { RandomFifth, Provinces, AllButATenth };

class Study {
public:
    Study(Catalogue places, std::shared_ptr<const Land> land)
        : places_(std::move(places)), land_(std::move(land)) {
        for (std::size_t i = 0; i < places_.size(); ++i)
            if (!places_[i].candidates.empty()) {
                identified_.push_back(i);
                ++counts_[places_[i].province];
            }
        for (const std::string& name : provincesBySize(places_))
            ranks_.emplace(name, ranks_.size());
    }

    void measure(const char* title, Withholding withholding) const {
        std::vector<Errors> parts(withholding == Withholding::Provinces ? 2 * folds : folds);
        parallelFor(parts.size(),
                    [&](std::size_t fold) { parts[fold] = runFold(withheldIn(withholding, fold)); });
        for (const bool untunedOnly : {false, true}) {
            std::map<std::string, std::vector<double>> columns;
            std::map<std::string, std::vector<double>> inside;
            for (const Errors& part : parts)
                for (const auto& [column, i, value] : part)
                    if (!untunedOnly || ranks_.at(places_[i].province) % 2 == 1) {
                        columns[column].push_back(value);
                        if (column == "inside" && counts_.at(places_[i].province) >= 40)
                            inside[places_[i].province].push_back(value);
                    }
            std::cout << title << (untunedOnly ? ", provinces not tuned on:" : ", all provinces:");
            for (const auto& [column, values] : columns)
                std::cout << "  " << column << ' '
                          << (column == "inside" ? fixed(mean(values), 3) : fixed(median(values), 1));
            std::cout << "\n   inside by province:";
            for (const auto& [province, values] : inside)
                std::cout << ' ' << province << ' ' << fixed(mean(values), 2);
            std::cout << '\n';
        }
    }

    void measureWhole() const {
        const Rectification result = rectified(places_, {.land = land_});
        std::map<std::string, int> turned;
        std::vector<Pair> controls;
        for (const std::size_t i : identified_) {
            controls.push_back(plain(truthOf(places_[i])));
            if (result.places[i].turned)
                ++turned[concat(places_[i].province, " by ",
                                fixed(result.rotationOf(result.places[i]).angle(), 0), "°")];
        }
        for (const auto& [block, count] : turned)
            std::cout << "Turned: " << count << " of " << block << '\n';
        const NeighbourIndex index(controls);
        std::vector<double> atSea;
        for (std::size_t i = 0; i < places_.size(); ++i)
            if (const PlaceResult& place = result.places[i];
                !place.match && place.setting != Setting::Island &&
                index.nearest(place.rectified, 1).front().km <= 500)
                atSea.push_back(land_->at(place.rectified).inlandKm < -10 ? 1 : 0);
        std::cout << "Lost places other than islands at sea: " << fixed(100 * mean(atSea), 2) << "% of "
                  << atSea.size() << "; " << result.regions.size() << " regions; expected error "
                  << fixed(result.expectedErrorKm.value_or(0), 0) << " km\n";
        measureSteadiness(result);
    }

private:
    static constexpr std::size_t folds = 5;
    /// A column, a place and its value there.
    using Errors = std::vector<std::tuple<std::string, std::size_t, double>>;

    std::vector<std::size_t> withheldIn(Withholding withholding, std::size_t fold) const {
        Random random(100 + fold / folds);
        std::vector<std::size_t> foldOfProvince;
        for (std::size_t rank = 0; rank < ranks_.size(); ++rank)
            foldOfProvince.push_back(rank % folds);
        random.shuffle(foldOfProvince);
        std::vector<std::size_t> withheld;
        for (const std::size_t i : identified_) {
            const std::size_t tenth = random.below(2 * folds);
            if (withholding == Withholding::RandomFifth ? tenth % folds == fold
                : withholding == Withholding::Provinces
                    ? foldOfProvince[ranks_.at(places_[i].province)] == fold % folds
                    : tenth != fold)
                withheld.push_back(i);
        }
        return withheld;
    }

    Errors runFold(const std::vector<std::size_t>& withheld) const {
        Catalogue known = places_;
        for (const std::size_t i : withheld)
            known[i].candidates.clear();
        Errors errors;
        const auto score = [&](const std::string& column, std::size_t i, ModernPoint position) {
            errors.emplace_back(column, i, distanceKm(normalised(position), truthOf(places_[i])));
        };
        Rectification run = rectified(known, {.land = land_});
        const Rectification ours = run;
        for (const std::size_t i : withheld) {
            Misses misses;
            misses.add(ours.places[i], truthOf(places_[i]));
            errors.emplace_back("inside", i, misses.inside[0]);
            score("auto", i, ours.places[i].rectified);
        }
        run.land.reset();
        Monitor silent;
        for (const Method method : {Method::Collocation, Method::Units}) {
            predictAgain(known, method, run, silent);
            for (const std::size_t i : withheld)
                score(method == Method::Units ? "units" : "no_coast", i, run.places[i].rectified);
        }

        std::vector<Link> links;
        for (const Place& place : known)
            if (!place.candidates.empty())
                links.push_back({place.preferred(), truthOf(place)});
        std::vector<AncientPoint> targets;
        targets.reserve(withheld.size());
        for (const std::size_t i : withheld)
            targets.push_back(places_[i].preferred());
        for (const Peer& peer : plugin::georeferencers()) {
            const std::vector<ModernPoint> positions = peer.predict(links, targets);
            for (std::size_t t = 0; t < positions.size(); ++t) {
                score(peer.name, withheld[t], positions[t]);
                score(peer.name + "+coast", withheld[t], weighted(positions[t], ours.places[withheld[t]]));
            }
        }
        return errors;
    }

    /// A peer has no ellipse or setting of its own, so it borrows ours.
    ModernPoint weighted(ModernPoint position, const PlaceResult& ours) const {
        constexpr std::array landmarks = {Landmark::None, Landmark::Shore, Landmark::Island,
                                          Landmark::Upland};
        const double variance = square(ours.ellipse.major / 2);
        return weightedPosition(*land_,
                                Habitat::usualFor(landmarks.at(static_cast<std::size_t>(ours.setting))),
                                {normalised(position), {variance, variance}})
            .position;
    }

    void measureSteadiness(const Rectification& whole) const {
        const std::vector<int> before = unitsOf(whole);
        const auto randOf = [&](const std::vector<int>& after, std::optional<ModernPoint> farFrom) {
            std::array<std::vector<int>, 2> labels;
            for (const std::size_t i : identified_)
                if (!farFrom || distanceKm(truthOf(places_[i]), *farFrom) > 500) {
                    labels[0].push_back(before[i]);
                    labels[1].push_back(after[i]);
                }
            return adjustedRand(labels[0], labels[1]);
        };
        std::vector<double> removals(20);
        parallelFor(removals.size(), [&](std::size_t k) {
            Catalogue rest = places_;
            const std::size_t removed = identified_[k * identified_.size() / removals.size()];
            rest[removed].candidates.clear();
            removals[k] = randOf(unitsOf(rectified(rest)), truthOf(places_[removed]));
        });
        SupportBands bands;
        std::vector<double> seeds;
        for (std::uint64_t seed = 2; seed <= 5; ++seed) {
            const std::vector<int> other = unitsOf(rectified(places_, {.seed = seed}));
            bands.add(whole, other);
            seeds.push_back(randOf(other, std::nullopt));
        }
        std::cout << "Rand index beyond 500 km of a removal: mean " << fixed(mean(removals), 3) << ", least "
                  << fixed(quantile(removals, 0), 3) << "; between seeds " << fixed(mean(seeds), 2) << '\n';
        printBands("other seeds", bands);
    }

    Catalogue places_;
    std::shared_ptr<const Land> land_;
    std::vector<std::size_t> identified_;
    std::map<std::string, int> counts_;
    /// By falling number of identifications. The constants were tuned on the even ranks.
    std::map<std::string, std::size_t> ranks_;
};

void crossValidated(const char* title, const Catalogue& places, const std::shared_ptr<const Land>& land,
                    bool byProvince) {
    Folding folding;
    for (std::size_t i = 0; byProvince && i < places.size(); ++i)
        folding.groups.push_back(places[i].province);
    Monitor silent;
    const CrossValidation result =
        crossValidateBy(places, {.land = land}, folding, plugin::georeferencers(), silent);
    std::cout << title << ", " << result.places.size() << " places, expected "
              << fixed(result.expectedErrorKm.value_or(0), 0) << ':';
    for (const MethodScore& method : result.methods)
        std::cout << "  " << method.name << ' ' << fixed(method.medianKm, 1)
                  << (method.coverage ? concat(" (", fixed(100 * *method.coverage, 0), "%)") : "");
    std::cout << '\n';
}

} // namespace

int main(int count, char** arguments) try {
    if (count != 3)
        throw Error("Usage: geography DATA_FOLDER WORLD_MAP");
    const std::string folder = arguments[1];
    const std::shared_ptr<const Land> land = readWorldMap(arguments[2]);
    const Study study(readCatalogue(folder + "/oikoumene", "identifications.csv"), land);
    study.measure("A random fifth", Withholding::RandomFifth);
    study.measure("A fifth of the provinces", Withholding::Provinces);
    study.measure("All but a tenth", Withholding::AllButATenth);
    study.measureWhole();
    crossValidated("Draft links", readCatalogue(folder + "/oikoumene"), land, false);
    crossValidated("Draft links by province", readCatalogue(folder + "/oikoumene"), land, true);
    crossValidated("Britain", readCatalogue(folder + "/britain"), land, false);
    crossValidated("Scotland", scotland(), land, false);
    return 0;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
