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

class Validator {
public:
    Validator(const OrderedPlaces& places, RectifySettings settings, CrossValidation& result,
              const Monitor& monitor)
        : places_(places), settings_(std::move(settings)), result_(result), monitor_(monitor) {
        settings_.referenceUnit.clear(); // it may lose its places, and no prediction depends on it
        settings_.prediction = Method::Auto;
        settings_.threads = 0;
    }

    /// Returns the control points as that run chose them.
    std::vector<Link> runOwn(std::size_t fold) {
        Catalogue known(places_.rows().begin(), places_.rows().end());
        RectifySettings settings = settings_;
        settings.onlyFor.assign(known.size(), false);
        for (const std::size_t k : membersOf(fold)) {
            known[result_.places[k].place].candidates.clear();
            settings.onlyFor[result_.places[k].place] = true;
        }
        const OrderedPlaces training(known);
        QuietMonitor quiet(&monitor_);
        Rectification run = rectify(training, settings, quiet);
        for (std::size_t method = 0; method <= std::max<std::size_t>(1, result_.chosen); ++method) {
            if (ownMethods[method] == Method::Units && run.units.empty())
                continue;
            if (method > 0)
                predictAgain(training, ownMethods[method], run, quiet);
            for (const std::size_t k : membersOf(fold)) {
                const PlaceResult& place = run.places[result_.places[k].place];
                record(method, k, place.rectified, place.ellipse);
            }
        }
        std::vector<Link> links;
        for (const std::size_t i : inOrderOfRows(places_))
            if (const std::optional<Match>& match = run.places[i].match)
                links.push_back(places_.link(i, match->candidate));
        return links;
    }

    void runPeer(std::size_t fold, std::size_t index, const Peer& peer, const std::vector<Link>& links) {
        const std::vector<std::size_t> members = membersOf(fold);
        std::vector<AncientPoint> targets;
        targets.reserve(members.size());
        for (const std::size_t k : members)
            targets.push_back(places_.link(result_.places[k].place, 0).ancient);
        const std::vector<ModernPoint> positions = peer.predict(links, targets);
        for (std::size_t t = 0; t < positions.size(); ++t)
            if (std::isfinite(sum(plain(positions[t]))))
                record(index, members.at(t), normalised(positions[t]), std::nullopt);
    }

private:
    std::vector<std::size_t> membersOf(std::size_t fold) const {
        std::vector<std::size_t> members;
        for (std::size_t k = 0; k < result_.places.size(); ++k)
            if (result_.places[k].fold == fold)
                members.push_back(k);
        return members;
    }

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

CrossValidation crossValidateBy(const OrderedPlaces& places, const RectifySettings& settings,
                                const Folding& folding, const std::vector<Peer>& peers, Monitor& monitor) {
    CrossValidation result{dealFolds(places, folding), {{"auto"}, {"units"}}};
    const ThreadLimit threads(settings.threads);
    QuietMonitor quiet(&monitor);
    const Rectification whole = rectify(places, settings, quiet);
    result.expectedErrorKm = whole.expectedErrorKm;
    for (const finding::Unrelated& unrelated : allOf<finding::Unrelated>(whole.findings))
        monitor.decided(unrelated);
    result.chosen = std::find(ownMethods.begin(), ownMethods.end(), settings.prediction) - ownMethods.begin();
    if (settings.prediction == Method::Collocation)
        result.methods.push_back({"collocation"});
    const std::size_t firstPeer = result.methods.size();
    for (WithheldPlace& withheld : result.places) {
        result.folds = std::max(result.folds, withheld.fold + 1);
        withheld.candidate = whole.places[withheld.place].match.value_or(Match()).candidate;
    }
    for (const Peer& peer : peers)
        result.methods.push_back({peer.name});
    for (MethodScore& method : result.methods)
        method.trials.resize(result.places.size());

    Validator validator(places, settings, result, monitor);
    const std::thread::id caller = std::this_thread::get_id();
    std::atomic<int> done = 0;
    std::vector<std::optional<Error>> errors(result.folds);
    parallelFor(result.folds, [&](std::size_t fold) {
        try {
            const std::vector<Link> links = validator.runOwn(fold);
            for (std::size_t p = 0; p < peers.size(); ++p) {
                monitor.throwIfCancelled();
                validator.runPeer(fold, firstPeer + p, peers[p], links);
            }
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
