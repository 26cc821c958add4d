// The core's time and memory at the catalogue's size and at ten times that, and its time beside GDAL's.

#include "benchmarks/catalogue_sized.h"
#include "benchmarks/heap.h"
#include "core/rectify/rectify.h"
#include "plugin/files/peers/georeferencers.h"

#include <benchmark/benchmark.h>

#include <algorithm>

using namespace ptolemy;

namespace {

/// All of it: the searches for a turn and for units, support, the fit, and every place's prediction.
void rectifyEverything(benchmark::State& state) {
    const Catalogue places = support::catalogueSized(state.range(0));
    Monitor monitor;
    support::takePeakHeap();
    for ([[maybe_unused]] auto iteration : state)
        benchmark::DoNotOptimize(rectify(places, {}, monitor));
    state.counters["peak_MB"] = static_cast<double>(support::takePeakHeap()) / 1e6;
}

/// The part that does the spline's job: fitting to chosen control points and predicting.
void fitAndPredict(benchmark::State& state) {
    const Catalogue places = support::catalogueSized(state.range(0));
    Monitor monitor;
    Rectification result = rectify(places, {}, monitor);
    for ([[maybe_unused]] auto iteration : state)
        predictAgain(places, Method::Collocation, result, monitor);
}

void gdalThinPlateSpline(benchmark::State& state) {
    const Catalogue places = support::catalogueSized(1);
    Monitor monitor;
    const ModelData model = rectify(places, {}, monitor).model;
    const std::vector<Link> links(model.controls.begin(), model.controls.end());
    std::vector<AncientPoint> targets;
    for (const Place& place : places)
        targets.push_back(place.preferred());
    const std::vector<Peer> peers = plugin::georeferencers();
    const Peer& spline = *std::find_if(peers.begin(), peers.end(),
                                       [](const Peer& peer) { return peer.name == "thin_plate_spline"; });
    for ([[maybe_unused]] auto iteration : state)
        if (spline.predict(links, targets).empty())
            state.SkipWithError("GDAL could not solve the spline.");
}

BENCHMARK(rectifyEverything)->Arg(1)->Arg(10)->Unit(benchmark::kMillisecond)->UseRealTime()->MinTime(4);
BENCHMARK(fitAndPredict)->Arg(1)->Arg(10)->Unit(benchmark::kMillisecond)->UseRealTime()->MinTime(2);
BENCHMARK(gdalThinPlateSpline)->Unit(benchmark::kMillisecond)->UseRealTime()->MinTime(4);

} // namespace

BENCHMARK_MAIN();
