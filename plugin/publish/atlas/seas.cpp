#include "plugin/publish/atlas/seas.h"

#include "core/geo/neighbours.h"
#include "plugin/qgis/layers/layer.h"

#include <qgsgeometryengine.h>

namespace ptolemy::plugin {
namespace {

/// In degrees: between the samples of a coast, from a sample to the points on either side of it, the widest
/// gap in a coast that is closed, and how far out the sea is drawn.
constexpr double sampleStep = 0.2;
constexpr double offshore = 0.004;
constexpr double widestGap = 4;
constexpr double seaReach = 14;

struct Sample {
    Pair at;
    /// A unit vector to the left, and once the coast's sides are known, to the sea.
    Pair outward;
};

struct SeaCoast {
    std::vector<Pair> line;
    std::vector<Sample> samples;
};

SeaCoast sampled(const Atlas& atlas, const Outline& outline, MapFrame frame) {
    SeaCoast coast{atlas.verticesOf(outline, frame), {}};
    for (std::size_t k = 1; k < coast.line.size(); ++k) {
        const Pair step = coast.line[k] - coast.line[k - 1];
        const double length = std::hypot(step.lon, step.lat);
        const auto count = static_cast<int>(std::ceil(length / sampleStep));
        for (int s = 0; s < count; ++s)
            coast.samples.push_back(
                {coast.line[k - 1] + (s + 0.5) / count * step, 1 / length * Pair{-step.lat, step.lon}});
    }
    return coast;
}

/// Each inland place votes for the side of the nearest coast that it lies on. A coast without a clear vote
/// loses its samples.
void turnToTheSea(std::vector<SeaCoast>& coasts, const std::vector<Pair>& inland) {
    std::vector<Pair> points;
    std::vector<std::pair<std::size_t, const Sample*>> owners;
    for (std::size_t c = 0; c < coasts.size(); ++c)
        for (const Sample& sample : coasts[c].samples) {
            points.push_back(sample.at);
            owners.emplace_back(c, &sample);
        }
    const NeighbourIndex index(points);
    std::vector<std::array<int, 2>> votes(coasts.size());
    for (const Pair at : inland)
        for (const Neighbour& near : index.nearest(at, 1)) {
            const auto [coast, sample] = owners[near.index];
            ++votes[coast][sum((at - sample->at) * sample->outward) > 0 ? 1 : 0];
        }
    for (std::size_t c = 0; c < coasts.size(); ++c) {
        const auto [right, left] = votes[c];
        if (std::max(right, left) < 2 + 2 * std::min(right, left))
            coasts[c].samples.clear();
        for (Sample& sample : coasts[c].samples)
            sample.outward = (right > left ? 1 : -1) * sample.outward;
    }
}

/// The nearest vertex of any other coast, if one is within the distance.
std::optional<Pair> shoreOpposite(Pair at, const SeaCoast& own, const std::vector<SeaCoast>& coasts,
                                  double within) {
    std::optional<Pair> nearest;
    for (const SeaCoast& coast : coasts)
        for (const Pair vertex : coast.line)
            if (const double distance = std::sqrt(sum(squared(vertex - at)));
                &coast != &own && distance < within) {
                within = distance;
                nearest = vertex;
            }
    return nearest;
}

/// Lines that keep the sea from running into the land. They cross the gaps between coasts, and join a
/// peninsula to its mainland. From any other open end, one goes straight on and one out to sea.
QVector<QgsGeometry> damsOf(const std::vector<SeaCoast>& coasts) {
    struct End {
        Pair at;
        Pair onward;
        /// Zero if the sides are not known.
        Pair seaward;
        const SeaCoast* coast = nullptr;
        /// Positive if the sea is on the left of one who arrives there.
        double hand() const { return onward.lon * seaward.lat - onward.lat * seaward.lon; }
    };
    std::vector<End> ends;
    for (const SeaCoast& coast : coasts)
        if (const std::vector<Pair>& line = coast.line; line.front() != line.back()) {
            const auto endAt = [&](Pair at, Pair before, const Sample& sample) {
                return End{at, 1 / std::max(offshore, std::sqrt(sum(squared(at - before)))) * (at - before),
                           sample.outward, &coast};
            };
            ends.push_back(
                endAt(line.front(), line[1], coast.samples.empty() ? Sample() : coast.samples.front()));
            ends.push_back(
                endAt(line.back(), line.end()[-2], coast.samples.empty() ? Sample() : coast.samples.back()));
        }
    std::vector<std::tuple<double, std::size_t, std::size_t>> gaps;
    for (std::size_t a = 0; a < ends.size(); ++a)
        for (std::size_t b = a + 1; b < ends.size(); ++b)
            if (const double gap = std::sqrt(sum(squared(ends[a].at - ends[b].at)));
                gap < widestGap && ends[a].hand() * ends[b].hand() <= 0 &&
                (a / 2 != b / 2 || gap < sampleStep * static_cast<double>(ends[a].coast->samples.size()) / 5))
                gaps.emplace_back(gap, a, b);
    std::sort(gaps.begin(), gaps.end());
    QVector<QgsGeometry> dams;
    std::vector<bool> closed(ends.size());
    for (const auto& [gap, a, b] : gaps)
        if (!closed[a] && !closed[b]) {
            closed[a] = closed[b] = true;
            // An island's coast is a ring. One that stays open towards a mainland is a peninsula's.
            const auto opposite = [&, gap = gap](const End& end) {
                return shoreOpposite(end.at, *end.coast, coasts, 1.5 * gap);
            };
            if (const auto first = opposite(ends[a]), second = opposite(ends[b]);
                a / 2 == b / 2 && first && second)
                dams << lineThrough({ends[a].at, *first}) << lineThrough({ends[b].at, *second});
            else
                dams << lineThrough({ends[a].at, ends[b].at});
        }
    for (std::size_t e = 0; e < ends.size(); ++e)
        if (const End& end = ends[e]; !closed[e] && end.seaward != Pair())
            dams << lineThrough(
                {end.at + 3 * seaReach * end.onward, end.at, end.at + 3 * seaReach * end.seaward});
    return dams;
}

} // namespace

QgsGeometry seaOf(const Atlas& atlas, MapFrame frame) {
    std::vector<SeaCoast> coasts;
    std::vector<bool> coastal(atlas.places.size());
    for (const Outline& outline : atlas.coasts) {
        coasts.push_back(sampled(atlas, outline, frame));
        for (const std::size_t i : outline)
            coastal[i] = true;
    }
    std::vector<Pair> dry;
    for (std::size_t i = 0; i < atlas.places.size(); ++i)
        if (const AtlasPlace& place = atlas.places[i];
            !coastal[i] && !place.stray && place.setting != Setting::Coast &&
            place.setting != Setting::Island && place.kind != PlaceKind::Island)
            dry.push_back(place.at(frame));
    turnToTheSea(coasts, dry);

    std::vector<Pair> wet;
    QVector<QgsGeometry> borders = damsOf(coasts);
    QVector<QgsGeometry> reach;
    for (const SeaCoast& coast : coasts) {
        borders << lineThrough(coast.line);
        if (!coast.samples.empty())
            reach << borders.last().simplify(sampleStep).buffer(seaReach, 8);
        for (const Sample& sample : coast.samples) {
            wet.push_back(sample.at + offshore * sample.outward);
            dry.push_back(sample.at - offshore * sample.outward);
        }
    }
    if (wet.empty())
        return {};
    // Between the reaches of two coasts, a wedge of open sea would look like a cape. So these are rounded
    // off.
    const QgsGeometry within =
        QgsGeometry::unaryUnion(reach).buffer(3 * seaReach, 16).buffer(-3 * seaReach, 16);
    for (const QgsGeometry& part : within.asGeometryCollection())
        borders << QgsGeometry::fromPolylineXY(part.asPolygon().value(0));

    // The borders divide the map into faces. A face is sea if it mostly borders on seaward sides.
    QVector<QgsGeometry> seas;
    for (const QgsGeometry& face :
         QgsGeometry::polygonize({QgsGeometry::unaryUnion(borders)}).asGeometryCollection()) {
        const std::unique_ptr<QgsGeometryEngine> engine(QgsGeometry::createGeometryEngine(face.constGet()));
        engine->prepareGeometry();
        const auto countOf = [&, box = face.boundingBox()](const std::vector<Pair>& points) {
            return std::count_if(points.begin(), points.end(), [&](Pair at) {
                const QgsPoint point(at.lon, at.lat);
                return box.contains(QgsPointXY(point)) && engine->contains(&point);
            });
        };
        if (countOf(wet) > 3 * countOf(dry))
            seas << face;
    }
    QgsGeometry sea = QgsGeometry::unaryUnion(seas).densifyByDistance(1);
    sea.convertToMultiType();
    return sea;
}

} // namespace ptolemy::plugin
