// The figures of docs/benchmarks.md on withheld places of the real Geography, each against its floor.
// Usage: geography DATA_FOLDER WORLD_MAP [--floors]. With --floors it leaves out the figures that have none.

#include "benchmarks/real_data.h"
#include "core/base/parallel.h"
#include "core/base/random.h"
#include "core/coast/placing.h"
#include "plugin/pipeline/georeferencers.h"
#include "tests/support/scores.h"

#include <algorithm>

using namespace ptolemy;
using namespace ptolemy::support;

namespace {

enum class Withholding { RandomFifth, Provinces, AllButATenth };

class Study {
public:
    Study(const RealData& data, bool floorsOnly) : data_(data), floorsOnly_(floorsOnly) {
        for (const std::string& name : provincesBySize(data.places))
            ranks_.emplace(name, ranks_.size());
    }

    void measure(const std::string& title, Withholding withholding, double greatestRatio,
                 Floors& floors) const {
        // A single split moves a ratio by a few hundredths, so there are several.
        constexpr std::size_t splits = 4;
        std::vector<Errors> parts(splits * folds);
        parallelFor(parts.size(),
                    [&](std::size_t fold) { parts[fold] = runFold(withheldIn(withholding, fold)); });
        for (const bool untunedOnly : {false, true}) {
            std::map<std::string, std::vector<double>> columns;
            std::map<std::string, Misses> byProvince;
            for (const Errors& part : parts)
                for (const auto& [column, i, value] : part)
                    if (!untunedOnly || !data_.isTuned(i)) {
                        columns[column].push_back(value);
                        Misses& own = byProvince[data_.places[i].province];
                        if (column == "auto" || column == "inside")
                            (column == "auto" ? own.km : own.inside).push_back(value);
                    }
            const std::string heading =
                title + (untunedOnly ? ", provinces not tuned on" : ", all provinces");
            print(heading, columns, byProvince,
                  parts.size() / folds * (withholding == Withholding::AllButATenth ? 4 : 1));
            double bestPeer = INFINITY;
            for (const Peer& peer : plugin::georeferencers())
                if (columns.contains(peer.name))
                    bestPeer = std::min(bestPeer, median(columns[peer.name]));
            floors.check(heading + ", error over the best peer's", median(columns["auto"]) / bestPeer, 0,
                         greatestRatio);
            floors.check(heading + ", share inside the ellipses", mean(columns["inside"]), 0.75, 0.85);
            if (!untunedOnly)
                floors.check(heading + ", the same where the catalogue is sparse",
                             mean(columns["inside_sparse"]), 0.7, 0.9);
        }
    }

private:
    static constexpr std::size_t folds = 5;
    static constexpr double sparseKm = 120;
    /// A column, a place and its value there.
    using Errors = std::vector<std::tuple<std::string, std::size_t, double>>;

    /// `repeats` is how often each place was withheld.
    static void print(const std::string& heading, const std::map<std::string, std::vector<double>>& columns,
                      const std::map<std::string, Misses>& byProvince, std::size_t repeats) {
        constexpr std::size_t fewestOfAProvince = 10;
        std::cout << heading << " (median, 90th percentile):";
        for (const auto& [column, values] : columns)
            if (!column.starts_with("inside"))
                std::cout << "  " << column << ' ' << fixed(median(values), 1) << ", "
                          << fixed(quantile(values, 0.9), 0);
        std::cout << "\n   by province (median, share inside):";
        for (const auto& [province, misses] : byProvince)
            if (misses.km.size() >= fewestOfAProvince * repeats)
                std::cout << ' ' << province << ' ' << fixed(median(misses.km), 0) << ", "
                          << fixed(mean(misses.inside), 2) << ';';
        std::cout << '\n';
    }

    std::vector<std::size_t> withheldIn(Withholding withholding, std::size_t fold) const {
        Random random(100 + fold / folds);
        std::vector<std::size_t> foldOfProvince;
        for (std::size_t rank = 0; rank < ranks_.size(); ++rank)
            foldOfProvince.push_back(rank % folds);
        random.shuffle(foldOfProvince);
        std::vector<std::size_t> withheld;
        for (const std::size_t i : data_.identified) {
            const std::size_t tenth = random.below(2 * folds);
            if (withholding == Withholding::RandomFifth ? tenth % folds == fold % folds
                : withholding == Withholding::Provinces
                    ? foldOfProvince[ranks_.at(data_.places[i].province)] == fold % folds
                    : tenth != fold % folds)
                withheld.push_back(i);
        }
        return withheld;
    }

    Errors runFold(const std::vector<std::size_t>& withheld) const {
        Catalogue known = data_.places;
        std::vector<bool> wanted(known.size());
        for (const std::size_t i : withheld) {
            known[i].candidates.clear();
            wanted[i] = true;
        }
        Errors errors;
        Rectification run =
            rectified(known, {.land = data_.land, .onlyFor = floorsOnly_ ? wanted : std::vector<bool>()});
        const std::vector<PlaceResult> ours = run.places;
        const OrderedPlaces order(known);
        for (const std::size_t i : withheld) {
            Misses misses;
            misses.add(ours[i], data_.truthOf(i));
            errors.emplace_back("inside", i, misses.inside[0]);
            if (run.model.places[order.rankOf(i)].context.spacingKm > sparseKm)
                errors.emplace_back("inside_sparse", i, misses.inside[0]);
            errors.emplace_back("auto", i, misses.km[0]);
        }
        addPeers(known, withheld, ours, errors);
        run.land.reset();
        run.onlyFor = wanted;
        Monitor silent;
        for (const Method method : {Method::Collocation, Method::Units}) {
            if (floorsOnly_)
                break;
            predictAgain(known, method, run, silent);
            for (const std::size_t i : withheld)
                errors.emplace_back(method == Method::Units ? "units" : "no_coast", i,
                                    distanceKm(run.places[i].rectified, data_.truthOf(i)));
        }
        return errors;
    }

    /// A peer has no ellipse or coast of its own, so for a second column it borrows ours.
    void addPeers(const Catalogue& known, const std::vector<std::size_t>& withheld,
                  const std::vector<PlaceResult>& ours, Errors& errors) const {
        std::vector<Link> links;
        std::vector<KnownSite> sites;
        for (const std::size_t i : data_.identified)
            if (!known[i].candidates.empty()) {
                links.push_back({known[i].preferred(), data_.truthOf(i)});
                sites.push_back({i, data_.truthOf(i)});
            }
        std::vector<AncientPoint> targets;
        targets.reserve(withheld.size());
        for (const std::size_t i : withheld)
            targets.push_back(known[i].preferred());
        const auto estimateAt = [&](std::size_t i, ModernPoint position) {
            const double variance = square(ours[i].ellipse.major / 2);
            return Estimate{normalised(position), {variance, variance}};
        };
        const OrderedPlaces ordered(known);
        const Coast coast(ordered, *data_.land, Kinds(ordered, *data_.land, sites), sites,
                          [&](std::size_t i) { return estimateAt(i, ours[i].rectified); });
        for (const Peer& peer : plugin::georeferencers()) {
            const std::vector<ModernPoint> positions = peer.predict(links, targets);
            for (std::size_t t = 0; t < positions.size(); ++t) {
                const std::size_t i = withheld[t];
                errors.emplace_back(peer.name, i, distanceKm(normalised(positions[t]), data_.truthOf(i)));
                if (!floorsOnly_)
                    errors.emplace_back(
                        peer.name + "+coast", i,
                        distanceKm(
                            normalised(coast.placeAlone({i, {}}, estimateAt(i, positions[t])).position),
                            data_.truthOf(i)));
            }
        }
    }

    const RealData& data_;
    bool floorsOnly_;
    /// By falling number of identifications.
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
    if (count != 3 && count != 4)
        throw Error("Usage: geography DATA_FOLDER WORLD_MAP [--floors]");
    const RealData data(arguments[1], arguments[2]);
    const Study study(data, count == 4);
    Floors floors;
    study.measure("A random fifth", Withholding::RandomFifth, 0.80, floors);
    study.measure("A fifth of the provinces", Withholding::Provinces, 0.76, floors);
    study.measure("All but a tenth", Withholding::AllButATenth, 0.77, floors);
    if (count == 3) {
        crossValidated("Draft links", readCatalogue(data.folder + "/oikoumene"), data.land, false);
        crossValidated("Draft links by province", readCatalogue(data.folder + "/oikoumene"), data.land, true);
        crossValidated("Britain", readCatalogue(data.folder + "/britain"), data.land, false);
        crossValidated("Scotland", scotland(), data.land, false);
    }
    return floors.status();
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
