#include "plugin/pipeline/isolines.h"

#include "plugin/records/text.h"

#include <gdal_alg.h>

#include <algorithm>

namespace ptolemy::plugin {
namespace {

struct Collector {
    const Distortion& distortion;
    std::vector<Isoline> lines;
};

// NOLINTNEXTLINE(readability-non-const-parameter): GDAL sets the signature
CPLErr collect(double level, int count, double* x, double* y, void* data) {
    auto& collector = *static_cast<Collector*>(data);
    Isoline& line = collector.lines.emplace_back(Isoline{level, {}});
    for (int i = 0; i < count; ++i)
        line.points.push_back(collector.distortion.at(x[i] - 0.5, y[i] - 0.5));
    return CE_None;
}

} // namespace

std::vector<Isoline> isolinesOf(const Distortion& distortion, double Distortion::Local::*quantity,
                                double interval) {
    constexpr double noData = -1e9;
    /// Beside a fold the scale grows without bound, and so would the number of lines.
    constexpr double mostLevels = 40.5;
    Collector collector{distortion, {}};
    {
        const std::unique_ptr<void, void (*)(void*)> generator(
            GDAL_CG_Create(distortion.columns, distortion.rows, TRUE, noData, interval, 0, collect,
                           &collector),
            GDAL_CG_Destroy);
        std::vector<double> values(distortion.columns);
        for (auto local = distortion.locals.begin(); local != distortion.locals.end();
             local += distortion.columns) {
            std::transform(local, local + distortion.columns, values.begin(),
                           [&](const std::optional<Distortion::Local>& here) {
                               return here ? std::min((*here).*quantity, mostLevels * interval) : noData;
                           });
            if (GDAL_CG_FeedLine(generator.get(), values.data()) != CE_None)
                fail(tr("GDAL could not trace the isolines."));
        }
    }
    return std::move(collector.lines);
}

} // namespace ptolemy::plugin
