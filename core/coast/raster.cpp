#include "core/coast/raster.h"

#include "core/base/error.h"
#include "core/geo/sphere.h"

#include <boost/pending/disjoint_sets.hpp>

#include <map>

namespace ptolemy {
namespace {

using Runs = std::vector<LandRaster::Run>;

/// Adds the cells whose centres lie inside, and for an islet that holds no centre the cell of a vertex. The
/// runs get the polygon's number as their mass.
void addPolygon(const Polygon& polygon, int number, std::vector<Runs>& rows) {
    std::vector<std::pair<int, double>> crossings;
    for (const std::vector<ModernPoint>& ring : polygon) {
        for (const ModernPoint vertex : ring)
            if (!(std::abs(vertex.lon) <= 540 && std::abs(vertex.lat) <= 91))
                throw Error("A vertex of the land lies off the globe.");
        for (std::size_t i = 0; i < ring.size(); ++i) {
            Pair a = inCells(ring[i]);
            Pair b = inCells(ring[(i + 1) % ring.size()]);
            if (b.lat < a.lat)
                std::swap(a, b);
            for (int row = std::max(0, static_cast<int>(std::ceil(a.lat - 0.5)));
                 row + 0.5 < b.lat && row < rasterRows; ++row)
                crossings.emplace_back(row, std::lerp(a.lon, b.lon, (row + 0.5 - a.lat) / (b.lat - a.lat)));
        }
    }
    std::sort(crossings.begin(), crossings.end());
    bool any = false;
    const auto add = [&](int row, int first, int length) {
        any = any || length > 0;
        first = wrappedColumn(first);
        rows[row].push_back({first, std::min(first + length, rasterColumns), number});
        if (first + length > rasterColumns)
            rows[row].push_back({0, std::min(first + length - rasterColumns, rasterColumns), number});
    };
    const auto nextCentre = [&](std::size_t k) {
        return static_cast<int>(std::ceil(crossings[k].second - 0.5));
    };
    for (std::size_t k = 0; k + 1 < crossings.size(); k += 2)
        add(crossings[k].first, nextCentre(k), nextCentre(k + 1) - nextCentre(k));
    if (!any && !polygon.empty() && !polygon.front().empty()) {
        const Pair cell = inCells(polygon.front().front());
        add(std::clamp(static_cast<int>(cell.lat), 0, rasterRows - 1), static_cast<int>(cell.lon), 1);
    }
}

/// In order and without overlaps; for water, the gaps between the runs.
Runs tidied(Runs runs, Land::Covers covers) {
    std::sort(runs.begin(), runs.end(), [](const auto& a, const auto& b) {
        return std::tuple(a.first, -a.end, a.mass) < std::tuple(b.first, -b.end, b.mass);
    });
    Runs tidy;
    int reached = 0;
    runs.push_back({rasterColumns, rasterColumns, 0});
    for (const LandRaster::Run& run : runs) {
        const LandRaster::Run next = covers == Land::Covers::Water
                                         ? LandRaster::Run{reached, run.first, 0}
                                         : LandRaster::Run{std::max(reached, run.first), run.end, run.mass};
        if (next.first < next.end)
            tidy.push_back(next);
        reached = std::max(reached, run.end);
    }
    return tidy;
}

using DisjointSets = boost::disjoint_sets_with_storage<>;

/// Two runs by their numbers, and along how many cells they touch: 0 for a corner.
struct Contact {
    int a = 0;
    int b = 0;
    int cells = 0;
    bool onePolygon = false;
};

std::vector<Contact> contactsIn(const std::vector<Runs>& rows) {
    std::vector<Contact> contacts;
    for (int row = 0, base = 0; row < rasterRows; base += static_cast<int>(rows[row++].size())) {
        const Runs& own = rows[row];
        const int count = static_cast<int>(own.size());
        for (int i = 0, j = 0; i < count; ++i) {
            if (const int next = (i + 1) % count; wrappedColumn(own[i].end) == own[next].first)
                contacts.push_back({base + i, base + next, 1, own[i].mass == own[next].mass});
            if (row + 1 == rasterRows)
                continue;
            const Runs& above = rows[row + 1];
            while (j < std::ssize(above) && above[j].end < own[i].first)
                ++j;
            for (int k = j; k < std::ssize(above) && above[k].first <= own[i].end; ++k)
                contacts.push_back(
                    {base + i, base + count + k,
                     std::min(own[i].end, above[k].end) - std::max(own[i].first, above[k].first),
                     own[i].mass == above[k].mass});
        }
    }
    return contacts;
}

/// A polygon's runs hang together wherever they touch. Two polygons are one mass if they share a border, but
/// not if they only meet across a strait that is narrower than a cell.
DisjointSets connected(const std::vector<Runs>& rows, int runCount) {
    constexpr int shortestBorder = 5;
    const std::vector<Contact> contacts = contactsIn(rows);
    DisjointSets sets(runCount);
    for (const Contact& contact : contacts)
        if (contact.onePolygon)
            sets.union_set(contact.a, contact.b);
    std::map<std::pair<int, int>, int> borders;
    for (const Contact& contact : contacts)
        if (const int a = sets.find_set(contact.a), b = sets.find_set(contact.b); a != b)
            borders[std::minmax(a, b)] += contact.cells;
    for (const auto& [pair, cells] : borders)
        if (cells >= shortestBorder)
            sets.union_set(pair.first, pair.second);
    return sets;
}

} // namespace

LandRaster::LandRaster(const std::vector<Polygon>& polygons, Land::Covers covers) : rows(rasterRows) {
    for (std::size_t p = 0; p < polygons.size(); ++p)
        addPolygon(polygons[p], static_cast<int>(p), rows);
    int runCount = 0;
    for (Runs& runs : rows) {
        runs = tidied(std::move(runs), covers);
        runCount += static_cast<int>(runs.size());
    }
    DisjointSets sets = connected(rows, runCount);
    std::vector<int> massOfSet(runCount, -1);
    for (int row = 0, number = 0; row < rasterRows; ++row) {
        const Pair rates = kmPerDegreeAt(centreOfCell(0, row).lat);
        for (Run& run : rows[row]) {
            const ModernPoint west = centreOfCell(run.first, row);
            const ModernPoint east = centreOfCell(run.end - 1, row);
            int& mass = massOfSet[sets.find_set(number++)];
            if (mass < 0) {
                mass = static_cast<int>(masses.size());
                masses.push_back({west, east, 0});
            }
            Land::Mass& whole = masses[run.mass = mass];
            const double wrap = longitudeNear(west.lon, whole.southWest.lon) - west.lon;
            whole.southWest.lon = std::min(whole.southWest.lon, west.lon + wrap);
            whole.northEast = {std::max(whole.northEast.lon, east.lon + wrap), east.lat};
            whole.squareKm += (run.end - run.first) * rates.lon * rates.lat / square(cellsPerDegree);
        }
    }
}

int LandRaster::massAt(int column, int row) const {
    const Runs& runs = rows[std::clamp(row, 0, rasterRows - 1)];
    column = wrappedColumn(column);
    const auto run =
        std::partition_point(runs.begin(), runs.end(), [&](const Run& r) { return r.end <= column; });
    return run != runs.end() && run->first <= column ? run->mass : -1;
}

std::vector<std::uint8_t> LandRaster::cellsFrom(int firstColumn, int firstRow, int side) const {
    std::vector<std::uint8_t> cells(static_cast<std::size_t>(side) * side);
    for (int y = 0; y < side; ++y)
        for (const Run& run : rows[std::clamp(firstRow + y, 0, rasterRows - 1)])
            for (const int wrap : {-rasterColumns, 0, rasterColumns})
                for (int x = std::max(0, run.first + wrap - firstColumn);
                     x < std::min(side, run.end + wrap - firstColumn); ++x)
                    cells[y * side + x] = 1;
    return cells;
}

} // namespace ptolemy
