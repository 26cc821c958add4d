#include "plugin/tables/point_columns.h"

#include "core/base/parallel.h"
#include "plugin/tables/signs.h"

#include <QRegularExpression>

#include <algorithm>

namespace ptolemy::plugin {
namespace {

struct Pairing {
    Heading heading;
    PointColumns columns;

    bool complete() const { return columns.lon[Part::Degrees] >= 0 && columns.lat[Part::Degrees] >= 0; }
};

/// The axis that a column of hemispheres belongs to, if its letters tell.
std::optional<Role> axisOfLetters(const Table& table, int column) {
    for (const Row& row : table.rows)
        if (const QString letter = hemisphereLetter(row.text(column)).toUpper();
            letter.size() == 1 && letter.front().isLetter())
            return letter == "N" || letter == "S" ? Role::Lat : Role::Lon;
    return std::nullopt;
}

/// A column called "south" is a flag unless it holds degrees.
bool holdsFlags(const Table& table, int column) {
    return std::ranges::all_of(table.rows, [&](const Row& row) {
        const QString text = row.text(column);
        return truthOf(text) || hemisphereLetter(text).size() == 1;
    });
}

bool suits(const Heading& heading, Frame frame) {
    static const QStringList derived = {"used", "corr", "rect", "pred",  "in",    "shift",
                                        "rel",  "s",    "s km", "pivot", "scale", "hours"};
    return !derived.contains(heading.label) &&
           (frame == Frame::Any || heading.frame == Frame::Any || heading.frame == frame);
}

/// Whether most of a column's numbers have decimals, so that minutes or a fraction cannot belong to it.
bool holdsDecimals(const Table& table, int column) {
    int whole = 0;
    int broken = 0;
    for (QString cell : table.sample(column)) {
        bool number = false;
        if (const double value = cell.replace(',', '.').toDouble(&number); number)
            ++(value == std::floor(value) ? whole : broken);
    }
    return broken > whole;
}

bool sameHeading(const Heading& a, const Heading& b) {
    return a.frame == b.frame && a.label == b.label && a.weak == b.weak;
}

/// A table may give an angle both whole and in parts, as lon, lonDeg and lonFract. The parts then belong to
/// the column of whole degrees. Beside decimals alone they are something else, such as the lon_min of a
/// bounding box.
void reassignSubdivisions(const Table& table, std::vector<Pairing>& found) {
    for (Pairing& pairing : found)
        for (const Axis axis : axes) {
            AngleColumns& own = pairing.columns[axis];
            if (own[Part::Degrees] < 0 || !own.split())
                continue;
            const auto twin = std::ranges::find_if(found, [&](const Pairing& p) {
                return &p != &pairing && sameHeading(p.heading, pairing.heading) &&
                       p.columns[axis][Part::Degrees] >= 0 && !p.columns[axis].split();
            });
            const auto isWhole = [&](int column) {
                return table.sample(column).filter(QRegularExpression("[.,]0*[1-9]")).isEmpty();
            };
            const bool misplaced = twin != found.end() && !isWhole(own[Part::Degrees]) &&
                                   isWhole(twin->columns[axis][Part::Degrees]);
            own.twelfths = twin != found.end() && !misplaced;
            if (misplaced)
                twin->columns[axis].twelfths = true;
            for (const Part part : {Part::Minutes, Part::Seconds, Part::Fraction})
                if (misplaced)
                    std::swap(own[part], twin->columns[axis][part]);
                else if (holdsDecimals(table, own[Part::Degrees]))
                    own[part] = -1;
        }
}

/// Groups the coordinate columns by what else their names say.
std::vector<Pairing> pairings(const Table& table) {
    std::vector<Pairing> found;
    std::optional<Heading> previous;
    // In "Longitude (X)" the letter is the axis. It is the manuscript X only if a latitude has it too.
    const std::vector<int> latitudes = findColumns(table, Role::Lat);
    const bool manuscriptX = std::ranges::any_of(
        latitudes, [&](int column) { return classifyHeading(table.heading(column)).label == "x"; });
    const std::vector<int> longitudes = findColumns(table, Role::Lon);
    for (int i = 0; i < table.width(); ++i) {
        Heading heading = classifyHeading(table.heading(i));
        if (heading.label == "x" && !manuscriptX && longitudes.size() == latitudes.size())
            heading.label.clear();
        if (heading.part == Part::Negative || heading.part == Part::Positive)
            heading = holdsFlags(table, i) ? heading : Heading();
        const std::optional<Role> told = heading.role == Role::Part && heading.part == Part::Hemisphere
                                             ? axisOfLetters(table, i)
                                             : std::nullopt;
        if (heading.role == Role::Part && previous && heading.part != Part::Degrees) {
            previous->part = heading.part;
            heading = *previous;
        }
        heading.role = told.value_or(heading.role);
        previous.reset();
        if (heading.role != Role::Lon && heading.role != Role::Lat)
            continue;
        previous = heading;
        const Axis axis = heading.role == Role::Lon ? Axis::Lon : Axis::Lat;
        auto same = std::ranges::find_if(found, [&](const Pairing& p) {
            return sameHeading(p.heading, heading) && p.columns[axis][heading.part] < 0;
        });
        if (same == found.end())
            same = found.insert(found.end(), {heading, {}});
        same->columns[axis][heading.part] = i;
    }
    reassignSubdivisions(table, found);
    // A sign that names no recension or frame holds for every reading.
    for (const Pairing& loose : found)
        for (Pairing& other : found)
            for (const Axis axis : axes)
                for (const Part part : {Part::Hemisphere, Part::Negative, Part::Positive})
                    if (loose.columns[axis][Part::Degrees] < 0 && loose.heading.label.isEmpty() &&
                        other.complete() && other.columns[axis][part] < 0 &&
                        other.heading.frame != Frame::Modern && loose.heading.frame != Frame::Modern)
                        other.columns[axis][part] = loose.columns[axis][part];
    return found;
}

template <class Predicate>
void preferThose(std::vector<Pairing>& list, Predicate wanted) {
    if (std::ranges::any_of(list, wanted))
        std::erase_if(list, [&](const Pairing& p) { return !wanted(p); });
}

/// How two ways to read one axis compare, row by row.
struct Comparison {
    int agreeing = 0;
    /// The rows that only the first or only the second gives.
    int firstAlone = 0;
    int secondAlone = 0;
    /// The rows after it are not counted.
    const Row* firstDifference = nullptr;
};

/// Signs are ignored if `unsignedToo`, since a column of numerals often leaves them to another.
PerAxis<Comparison> compare(const Table& table, const PointColumns& a, const PointColumns& b,
                            bool unsignedToo = false) {
    const Spelling first = spellingOf(table, a);
    const Spelling second = spellingOf(table, b);
    PerAxis<Comparison> both;
    parallelFor(axes.size(), [&](std::size_t k) {
        const Axis axis = axes[k];
        Comparison comparison;
        for (const Row& row : table.rows) {
            const std::optional<double> x = angleOrNothing(row, a[axis], first, axis);
            const std::optional<double> y = angleOrNothing(row, b[axis], second, axis);
            if (!x || !y) {
                // A computed column may have 0 where its source is empty.
                comparison.firstAlone += x.value_or(0) != 0 ? 1 : 0;
                comparison.secondAlone += y.value_or(0) != 0 ? 1 : 0;
            } else if (std::abs(unsignedToo ? std::abs(*x) - std::abs(*y) : *x - *y) <= sameAngle) {
                ++comparison.agreeing;
            } else {
                comparison.firstDifference = &row;
                break;
            }
        }
        both[axis] = comparison;
    });
    return both;
}

[[noreturn]] void refuseAmbiguous(const Table& table, const std::vector<Pairing>& list,
                                  const Row* differing = nullptr) {
    QStringList names;
    for (const Pairing& pairing : list)
        for (const Axis axis : axes)
            if (pairing.columns[axis][Part::Degrees] >= 0)
                names << table.heading(pairing.columns[axis][Part::Degrees]);
    fail(tr("%1 has several columns that could hold the coordinates: %2.%3 Name the right ones in the "
            "parameters ending in LON_FIELD and LAT_FIELD.")
             .arg(table.name, listOf(names),
                  differing != nullptr ? tr(" They differ in row %1.").arg(differing->number) : QString()));
}

/// Columns that agree are one value, which is read from the fuller ones, and else from those in parts, as a
/// source has them. False if they disagree; that is an error for columns of the same name.
bool absorb(const Table& table, Pairing& kept, const Pairing& other) {
    const bool namesakes = sameHeading(kept.heading, other.heading);
    PointColumns merged = kept.columns;
    const PerAxis<Comparison> both = compare(table, kept.columns, other.columns);
    for (const Axis axis : axes) {
        if (other.columns[axis][Part::Degrees] < 0)
            continue;
        const Comparison& comparison = both[axis];
        if (comparison.firstDifference != nullptr && namesakes)
            refuseAmbiguous(table, {kept, other}, comparison.firstDifference);
        if (comparison.firstDifference != nullptr ||
            (!namesakes && (comparison.agreeing == 0 || comparison.firstAlone * comparison.secondAlone > 0)))
            return false;
        if (std::pair(comparison.secondAlone, other.columns[axis].split()) >
            std::pair(comparison.firstAlone, kept.columns[axis].split()))
            merged[axis] = other.columns[axis];
    }
    kept.columns = merged;
    return true;
}

std::vector<Pairing> choose(const Table& table, Frame frame) {
    std::vector<Pairing> list = pairings(table);
    std::erase_if(list, [&](const Pairing& p) { return !suits(p.heading, frame); });
    const std::vector<Pairing> partial = list;
    std::erase_if(list, [](const Pairing& p) { return !p.complete(); });
    const Frame wanted = frame == Frame::Any ? Frame::Ancient : frame;
    const auto recension = [&](const Pairing& p) {
        return wanted == Frame::Ancient && namesRecension(p.heading.label);
    };
    preferThose(list,
                [&](const Pairing& p) { return frame != Frame::Any || p.heading.frame != Frame::Modern; });
    preferThose(list, [](const Pairing& p) { return !p.heading.weak; });
    if (std::ranges::any_of(list, [&](const Pairing& p) { return p.heading.frame == wanted; }))
        std::erase_if(list, [&](const Pairing& p) { return p.heading.frame != wanted && !recension(p); });
    preferThose(list, [&](const Pairing& p) { return p.heading.label.isEmpty() || recension(p); });
    if (list.empty())
        return list;

    const Pairing first = list.front();
    std::erase_if(list, [&](const Pairing& p) {
        return p.columns != first.columns && p.heading.label == first.heading.label;
    });
    for (const Pairing& other : partial)
        if (other.columns != first.columns && sameHeading(other.heading, first.heading))
            absorb(table, list.front(), other);
    // Under another name, the same angles in another notation are no further reading.
    for (auto other = list.begin() + 1; other != list.end();)
        other = other->columns.lon.split() != list.front().columns.lon.split() &&
                        absorb(table, list.front(), *other)
                    ? list.erase(other)
                    : other + 1;
    if (list.size() > 1 && !std::ranges::all_of(list, [&](const Pairing& p) {
            return p.heading.label.isEmpty() || recension(p) || p.heading.frame == Frame::Ancient;
        }))
        refuseAmbiguous(table, list);
    // A row that is an area has its centre in place of a point.
    std::ranges::copy_if(partial, std::back_inserter(list), [&](const Pairing& p) {
        return frame != Frame::Ancient && p.complete() && p.columns != first.columns &&
               p.heading.label.contains(QRegularExpression("^cent(er|re|roid)$")) &&
               std::ranges::none_of(table.rows, [&](const Row& row) {
                   return !row.text(first.columns.lon[Part::Degrees]).isEmpty() &&
                          !row.text(p.columns.lon[Part::Degrees]).isEmpty();
               });
    });
    return list;
}

} // namespace

std::vector<PointColumns> findPointColumns(const Table& table, Frame frame, PerAxis<int> named) {
    std::vector<PointColumns> columns;
    if (named.lon < 0 || named.lat < 0)
        for (const Pairing& pairing : choose(table, frame))
            columns.push_back(pairing.columns);
    if (named.lon < 0 && named.lat < 0)
        return columns;
    columns.resize(1);
    for (const Axis axis : axes) {
        int degrees = named[axis] >= 0 ? named[axis] : columns[0][axis][Part::Degrees];
        if (degrees < 0)
            degrees = findColumn(table, axis == Axis::Lon ? Role::Lon : Role::Lat, frame);
        if (degrees < 0)
            return {};
        columns[0][axis] = {};
        columns[0][axis][Part::Degrees] = degrees;
        for (const Pairing& pairing : pairings(table))
            for (const Axis any : axes)
                if (pairing.columns[any][Part::Degrees] == degrees)
                    columns[0][axis] = pairing.columns[any];
    }
    return columns;
}

std::vector<int> strayCoordinates(const Table& table, Frame frame, const std::vector<PointColumns>& used) {
    std::vector<int> stray;
    // Columns that only repeat what is used are not missed.
    std::vector<PointColumns> covered = used;
    for (const Pairing& pairing : pairings(table)) {
        const auto repeats = [&](const PointColumns& pair) {
            if (pair == pairing.columns)
                return false;
            const PerAxis<Comparison> both = compare(table, pair, pairing.columns, true);
            return std::ranges::all_of(axes, [&](Axis axis) {
                return both[axis].agreeing > 0 && both[axis].firstDifference == nullptr;
            });
        };
        if (pairing.complete() && suits(pairing.heading, frame) && std::ranges::any_of(used, repeats))
            covered.push_back(pairing.columns);
    }
    for (int i = 0; i < table.width(); ++i) {
        const Heading heading = classifyHeading(table.heading(i));
        const bool coordinate = heading.role == Role::Lon || heading.role == Role::Lat ||
                                heading.role == Role::Part || heading.role == Role::Wkt;
        const auto takes = [&](const PointColumns& pair) { return pair.lon.has(i) || pair.lat.has(i); };
        if (coordinate && std::ranges::none_of(covered, takes) && suits(heading, frame) &&
            std::ranges::any_of(table.rows, [&](const Row& row) { return !row.text(i).isEmpty(); }))
            stray.push_back(i);
    }
    return stray;
}

std::optional<PointColumns> columnsBesideGeometry(const Table& table) {
    // In these outputs the geometry has been moved away from the input's columns.
    for (const char* moved : {"lon_corr", "lon_rect", "lon_anc"})
        if (table.column(moved) >= 0)
            return std::nullopt;
    for (const Pairing& pairing : pairings(table))
        if (pairing.complete() && pairing.heading.label.isEmpty() && pairing.heading.frame == Frame::Any &&
            !pairing.heading.weak)
            return pairing.columns;
    return std::nullopt;
}

} // namespace ptolemy::plugin
