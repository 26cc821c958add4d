// The core's time and memory at the catalogue's size and at ten times that.

#include "benchmarks/catalogue_sized.h"
#include "benchmarks/heap.h"
#include "core/rectify/rectify.h"

#include <benchmark/benchmark.h>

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

/// Only fitting to chosen control points and predicting.
void fitAndPredict(benchmark::State& state) {
    const Catalogue places = support::catalogueSized(state.range(0));
    Monitor monitor;
    Rectification result = rectify(places, {}, monitor);
    for ([[maybe_unused]] auto iteration : state)
        predictAgain(places, Method::Collocation, result, monitor);
}

BENCHMARK(rectifyEverything)->Arg(1)->Arg(10)->Unit(benchmark::kMillisecond)->UseRealTime()->MinTime(4);
BENCHMARK(fitAndPredict)->Arg(1)->Arg(10)->Unit(benchmark::kMillisecond)->UseRealTime()->MinTime(2);

} // namespace

BENCHMARK_MAIN();
