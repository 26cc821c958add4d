#pragma once

#include "core/base/error.h"
#include "core/base/format.h"
#include "core/coast/land.h"

#include <ogrsf_frmts.h>

namespace ptolemy::support {

inline std::shared_ptr<const Land> readWorldMap(const char* path) {
    GDALAllRegister();
    const GDALDatasetUniquePtr file(GDALDataset::Open(path, GDAL_OF_VECTOR));
    if (!file)
        throw Error(concat("Cannot read ", path));
    std::vector<Polygon> polygons;
    for (const auto& country : *file->GetLayerByName("countries"))
        for (const OGRPolygon* part : *country->GetGeometryRef()->toMultiPolygon()) {
            Polygon& polygon = polygons.emplace_back();
            for (const OGRLinearRing* ring : *part) {
                polygon.emplace_back();
                for (const OGRPoint& point : *ring)
                    polygon.back().push_back({point.getX(), point.getY()});
            }
        }
    return std::make_shared<Land>(polygons);
}

} // namespace ptolemy::support
