#include "plugin/pipeline/georeferencers.h"

#include "core/geo/hull.h"
#include "core/geo/neighbours.h"

#include <cpl_error.h>
#include <gdal_alg.h>

#include <map>
#include <memory>

namespace ptolemy::plugin {
namespace {

using Links = std::vector<Link>;
using Targets = std::vector<AncientPoint>;
using Positions = std::vector<ModernPoint>;

/// Ptolemy often gives two places the same coordinates, which a spline or a triangulation cannot pass
/// through. They become one control point at the mean of their identifications.
Links merged(const Links& links) {
    std::map<AncientPoint, std::pair<Pair, double>> sums;
    for (const Link& link : links) {
        auto& [total, count] = sums[link.ancient];
        total = total + plain(link.modern);
        ++count;
    }
    Links distinct;
    for (const auto& [ancient, entry] : sums)
        distinct.push_back({ancient, asModern(1 / entry.second * entry.first)});
    return distinct;
}

/// GDAL solves the spline in both directions, so places that share an identification are set metres apart.
Links separated(Links links) {
    std::map<ModernPoint, int> seen;
    for (Link& link : links) {
        const int earlier = seen[link.modern]++;
        link.modern.lon += 1e-4 * earlier;
    }
    return links;
}

/// Order 0 stands for the thin plate spline.
Positions throughGdal(const Links& links, const Targets& targets, int order) {
    const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
    std::array<char, 1> nameless{};
    std::vector<GDAL_GCP> points;
    for (const Link& link : links)
        points.push_back({nameless.data(), nameless.data(), link.ancient.lon, link.ancient.lat,
                          link.modern.lon, link.modern.lat, 0});
    const int count = static_cast<int>(points.size());
    const std::unique_ptr<void, void (*)(void*)> transformer(
        order > 0 ? GDALCreateGCPTransformer(count, points.data(), order, FALSE)
                  : GDALCreateTPSTransformer(count, points.data(), FALSE),
        GDALDestroyTransformer);
    Positions positions;
    for (AncientPoint target : targets) {
        double z = 0;
        int success = FALSE;
        if (!transformer ||
            GDALUseTransformer(transformer.get(), FALSE, 1, &target.lon, &target.lat, &z, &success) ==
                FALSE ||
            success == FALSE)
            return {};
        positions.push_back({target.lon, target.lat});
    }
    return positions;
}

Positions bySpline(const Links& all, const Targets& targets) {
    // Its time grows with the cube of its points.
    constexpr std::size_t mostPoints = 5000;
    const Links links = merged(all);
    return links.size() > mostPoints ? Positions() : throughGdal(separated(links), targets, 0);
}

Positions byNeighbours(const Links& links, const Targets& targets) {
    std::vector<Pair> points;
    for (const Link& link : links)
        points.push_back(plain(link.ancient));
    const NeighbourIndex index(points);
    Positions positions;
    for (const AncientPoint target : targets) {
        Pair shift;
        double total = 0;
        for (const Neighbour& n : index.nearest(target, 3)) {
            const double weight = 1 / (n.km + 1e-6);
            shift = shift + weight * (plain(links[n.index].modern) - points[n.index]);
            total += weight;
        }
        positions.push_back(asModern(plain(target) + 1 / total * shift));
    }
    return positions;
}

/// Outside the triangulation, the three nearest control points stand in.
Positions byTriangles(const Links& all, const Targets& targets) {
    const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
    const Links links = merged(all);
    std::vector<double> x;
    std::vector<double> y;
    std::vector<Pair> points;
    for (const Link& link : links) {
        x.push_back(link.ancient.lon);
        y.push_back(link.ancient.lat);
        points.push_back(plain(link.ancient));
    }
    if (Hull(points).corners().size() < 3 || links.size() < 4)
        return {};
    const std::unique_ptr<GDALTriangulation, void (*)(GDALTriangulation*)> mesh(
        GDALTriangulationCreateDelaunay(static_cast<int>(x.size()), x.data(), y.data()),
        GDALTriangulationFree);
    if (!mesh || GDALTriangulationComputeBarycentricCoefficients(mesh.get(), x.data(), y.data()) == FALSE)
        return {};
    Positions positions = byNeighbours(all, targets);
    for (std::size_t i = 0; i < targets.size(); ++i) {
        int facet = 0;
        std::array<double, 3> weights{};
        if (GDALTriangulationFindFacetBruteForce(mesh.get(), targets[i].lon, targets[i].lat, &facet) == FALSE)
            continue;
        GDALTriangulationComputeBarycentricCoordinates(mesh.get(), facet, targets[i].lon, targets[i].lat,
                                                       weights.data(), &weights[1], &weights[2]);
        Pair position;
        for (std::size_t corner = 0; corner < weights.size(); ++corner)
            position =
                position + weights[corner] * plain(links[mesh->pasFacets[facet].anVertexIdx[corner]].modern);
        positions[i] = asModern(position);
    }
    return positions;
}

} // namespace

std::vector<Peer> georeferencers() {
    std::vector<Peer> peers;
    for (int order = 1; order <= 3; ++order)
        peers.push_back(
            {"polynomial" + std::to_string(order), [order](const Links& links, const Targets& targets) {
                 return throughGdal(links, targets, order);
             }});
    peers.push_back({"thin_plate_spline", bySpline});
    peers.push_back({"triangulation", byTriangles});
    peers.push_back({"three_neighbours", byNeighbours});
    return peers;
}

} // namespace ptolemy::plugin
