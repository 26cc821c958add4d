#include "core/validation/cross_validation.h"

#include "core/base/format.h"
#include "core/base/parallel.h"

#include <algorithm>

namespace ptolemy {
namespace {

/// In the order of CrossValidation::methods.
constexpr std::array<Method, 3> ownMethods = {Method::Auto, Method::Units, Method::Collocation};

std::vector<WithheldPlace> dealFolds(const OrderedPlaces& places, std::size_t folds) {
    std::vector<WithheldPlace> withheld;
    for (std::size_t i = 0; i < places.size(); ++i)
        if (!places[i].candidates.empty())
            withheld.push_back({i, 0, 0});
    std::stable_sort(withheld.begin(), withheld.end(), [&](const WithheldPlace& a, const WithheldPlace& b) {
        return places[a.place].candidates.front().row < places[b.place].candidates.front().row;
    });
    for (std::size_t k = 0; k < withheld.size(); ++k)
        withheld[k].fold = k % folds;
    return withheld;
}

class Validator {
public:
    Validator(const OrderedPlaces& places, RectifySettings settings, CrossValidation& result,
              const Monitor& monitor)
        : places_(places), settings_(std::move(settings)), result_(result), monitor_(monitor) {
        settings_.referenceUnit.clear(); // it may lose its places, and no prediction depends on it
        settings_.prediction = Method::Auto;
        settings_.threads = 0;
    }

    void runOwn(std::size_t fold) {
        Catalogue known(places_.rows().begin(), places_.rows().end());
        for (const WithheldPlace& withheld : result_.places)
            if (withheld.fold == fold)
                known[withheld.place].candidates.clear();
        const OrderedPlaces training(known);
        QuietMonitor quiet(&monitor_);
        Rectification run;
        try {
            run = rectify(training, settings_, quiet);
        } catch (const Error& error) {
            throw Error(concat("With fold ", fold + 1, " withheld: ", error.what()));
        }
        for (std::size_t method = 0; method <= std::max<std::size_t>(1, result_.chosen); ++method) {
            if (ownMethods[method] == Method::Units && run.units.empty())
                continue;
            if (method > 0)
                predictAgain(training, ownMethods[method], run, quiet);
            for (std::size_t k = fold; k < result_.places.size(); k += result_.folds) {
                const PlaceResult& place = run.places[result_.places[k].place];
                record(method, k, place.rectified, place.ellipse);
            }
        }
    }

    void runPeer(std::size_t fold, std::size_t index, const Peer& peer) {
        const Meridians& meridians = places_.meridians();
        std::vector<Link> links;
        std::vector<AncientPoint> targets;
        for (const WithheldPlace& withheld : result_.places) {
            const Place& place = places_[withheld.place];
            if (withheld.fold == fold)
                targets.push_back(meridians.unwrap(place.preferred()));
            else
                links.push_back({meridians.unwrap(place.preferred()),
                                 meridians.unwrap(place.candidates.front().position)});
        }
        const std::vector<ModernPoint> positions = peer.predict(links, targets);
        for (std::size_t t = 0; t < positions.size(); ++t)
            if (std::isfinite(sum(plain(positions[t]))))
                record(index, fold + t * result_.folds, normalised(positions[t]), std::nullopt);
    }

private:
    void record(std::size_t method, std::size_t k, ModernPoint position,
                const std::optional<Ellipse>& ellipse) {
        const WithheldPlace& withheld = result_.places[k];
        const Kilometres miss =
            offsetKm(position, places_[withheld.place].candidates[withheld.candidate].position);
        result_.methods[method].trials[k] = {position, lengthOf(miss), ellipse,
                                             ellipse && ellipse->normalisedDistance(miss) <= 1};
    }

    const OrderedPlaces& places_;
    RectifySettings settings_;
    CrossValidation& result_;
    const Monitor& monitor_;
};

void summarise(MethodScore& method) {
    std::vector<double> errors;
    std::vector<double> covered;
    for (const std::optional<Trial>& trial : method.trials) {
        if (trial)
            errors.push_back(trial->km);
        if (trial && trial->ellipse)
            covered.push_back(trial->covered ? 1 : 0);
    }
    method.count = errors.size();
    method.medianKm = median(errors);
    method.meanKm = mean(errors);
    method.percentile90Km = quantile(errors, 0.9);
    if (!covered.empty())
        method.coverage = mean(covered);
}

} // namespace

CrossValidation crossValidate(const OrderedPlaces& places, const RectifySettings& settings, std::size_t folds,
                              const std::vector<Peer>& peers, Monitor& monitor) {
    if (folds < 2)
        throw Error(concat("Cross-validation needs at least 2 folds, not ", folds, "."));
    const ThreadLimit threads(settings.threads);
    QuietMonitor quiet(&monitor);
    const Rectification whole = rectify(places, settings, quiet);

    CrossValidation result{dealFolds(places, folds), {{"auto"}, {"units"}}};
    result.chosen = std::find(ownMethods.begin(), ownMethods.end(), settings.prediction) - ownMethods.begin();
    if (settings.prediction == Method::Collocation)
        result.methods.push_back({"collocation"});
    const std::size_t firstPeer = result.methods.size();
    result.folds = std::min(folds, result.places.size());
    for (WithheldPlace& withheld : result.places)
        withheld.candidate = whole.places[withheld.place].match.value_or(Match()).candidate;
    for (const Peer& peer : peers)
        result.methods.push_back({peer.name});
    for (MethodScore& method : result.methods)
        method.trials.resize(result.places.size());

    Validator validator(places, settings, result, monitor);
    for (std::size_t fold = 0; fold < result.folds; ++fold) {
        validator.runOwn(fold);
        for (std::size_t p = 0; p < peers.size(); ++p) {
            monitor.throwIfCancelled();
            validator.runPeer(fold, firstPeer + p, peers[p]);
        }
        monitor.progress(static_cast<double>(fold + 1) / static_cast<double>(result.folds));
    }
    for (MethodScore& method : result.methods) {
        summarise(method);
        if (method.count < result.places.size())
            monitor.decided(finding::MethodIncomplete{method.name, result.places.size() - method.count,
                                                      result.places.size()});
    }
    return result;
}

} // namespace ptolemy
