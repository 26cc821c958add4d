#include "core/validation/cross_validation.h"

#include "core/base/format.h"
#include "core/base/parallel.h"
#include "core/validation/folds.h"

#include <algorithm>
#include <atomic>
#include <thread>

namespace ptolemy {
namespace {

/// In the order of CrossValidation::methods.
constexpr std::array<Method, 3> ownMethods = {Method::Auto, Method::Units, Method::Collocation};

/// Fills in the trials of one fold's places, by our own methods and then by the peers.
void runFold(const OrderedPlaces& places, RectifySettings settings, std::size_t fold,
             const std::vector<Peer>& peers, CrossValidation& result, const Monitor& monitor) {
    settings.referenceUnit.clear(); // it may lose its places, and no prediction depends on it
    settings.prediction = Method::Auto;
    settings.threads = 0;
    settings.onlyFor.assign(places.size(), false);
    Catalogue known(places.rows().begin(), places.rows().end());
    std::vector<std::size_t> members;
    std::vector<AncientPoint> targets;
    for (std::size_t k = 0; k < result.places.size(); ++k)
        if (const std::size_t i = result.places[k].place; result.places[k].fold == fold) {
            members.push_back(k);
            targets.push_back(places.link(i, 0).ancient);
            known[i].candidates.clear();
            settings.onlyFor[i] = true;
        }
    const auto record = [&](std::size_t method, std::size_t k, ModernPoint position,
                            const std::optional<Ellipse>& ellipse) {
        const WithheldPlace& withheld = result.places[k];
        const Kilometres miss =
            offsetKm(position, places[withheld.place].candidates[withheld.candidate].position);
        result.methods[method].trials[k] = {position, lengthOf(miss), ellipse,
                                            ellipse && ellipse->normalisedDistance(miss) <= 1};
    };

    const OrderedPlaces training(known);
    QuietMonitor quiet(&monitor);
    Rectification run = rectify(training, settings, quiet);
    for (std::size_t method = 0; method <= std::max<std::size_t>(1, result.chosen); ++method) {
        if (ownMethods[method] == Method::Units && run.units.empty())
            continue;
        if (method > 0)
            predictAgain(training, ownMethods[method], run, quiet);
        for (const std::size_t k : members) {
            const PlaceResult& place = run.places[result.places[k].place];
            record(method, k, place.rectified, place.ellipse);
        }
    }

    // The peers get the control points as that run chose them.
    std::vector<Link> links;
    for (const std::size_t i : inOrderOfRows(places))
        if (const std::optional<Match>& match = run.places[i].match)
            links.push_back(places.link(i, match->candidate));
    const std::size_t firstPeer = result.methods.size() - peers.size();
    for (std::size_t p = 0; p < peers.size(); ++p) {
        monitor.throwIfCancelled();
        const std::vector<ModernPoint> positions = peers[p].predict(links, targets);
        for (std::size_t t = 0; t < positions.size(); ++t)
            if (std::isfinite(sum(plain(positions[t]))))
                record(firstPeer + p, members.at(t), normalised(positions[t]), std::nullopt);
    }
}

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

CrossValidation crossValidateBy(const OrderedPlaces& places, const RectifySettings& settings,
                                const Folding& folding, const std::vector<Peer>& peers, Monitor& monitor) {
    CrossValidation result{dealFolds(places, folding), {{"auto"}, {"units"}}};
    const ThreadLimit threads(settings.threads);
    QuietMonitor quiet(&monitor);
    const Rectification whole = rectify(places, settings, quiet);
    result.expectedErrorKm = whole.expectedErrorKm;
    for (const finding::Unrelated& unrelated : allOf<finding::Unrelated>(whole.findings))
        monitor.decided(unrelated);
    result.chosen = std::ranges::find(ownMethods, settings.prediction) - ownMethods.begin();
    if (settings.prediction == Method::Collocation)
        result.methods.push_back({"collocation"});
    for (WithheldPlace& withheld : result.places) {
        result.folds = std::max(result.folds, withheld.fold + 1);
        withheld.candidate = whole.places[withheld.place].match.value_or(Match()).candidate;
    }
    for (const Peer& peer : peers)
        result.methods.push_back({peer.name});
    for (MethodScore& method : result.methods)
        method.trials.resize(result.places.size());

    const std::thread::id caller = std::this_thread::get_id();
    std::atomic<int> done = 0;
    std::vector<std::optional<Error>> errors(result.folds);
    parallelFor(result.folds, [&](std::size_t fold) {
        try {
            runFold(places, settings, fold, peers, result, monitor);
        } catch (const Error& error) {
            errors[fold] = Error(concat("With fold ", fold + 1, " withheld: ", error.what()));
        }
        ++done;
        if (std::this_thread::get_id() == caller)
            monitor.progress(done / static_cast<double>(result.folds));
    });
    for (const std::optional<Error>& error : errors)
        if (error)
            throw Error(*error);
    for (MethodScore& method : result.methods) {
        summarise(method);
        if (method.count < result.places.size())
            monitor.decided(finding::MethodIncomplete{method.name, result.places.size() - method.count,
                                                      result.places.size()});
    }
    return result;
}

} // namespace ptolemy
