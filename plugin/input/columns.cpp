#include "plugin/input/columns.h"
#include "plugin/files/tables/signs.h"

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
    return std::all_of(table.rows.begin(), table.rows.end(), [&](const Row& row) {
        const QString text = row.text(column);
        return truthOf(text) || hemisphereLetter(text).size() == 1;
    });
}

bool isDerived(const Heading& heading) {
    return QStringList{"used", "corr", "rect", "pred",  "in",    "shift",
                       "rel",  "s",    "s km", "pivot", "scale", "hours"}
        .contains(heading.label);
}

bool suits(const Heading& heading, Frame frame) {
    return !isDerived(heading) &&
           (frame == Frame::Any || heading.frame == Frame::Any || heading.frame == frame);
}

/// Groups the coordinate columns by what else their names say.
std::vector<Pairing> pairings(const Table& table) {
    std::vector<Pairing> found;
    std::optional<Heading> previous;
    for (int i = 0; i < table.fields.count(); ++i) {
        Heading heading = classifyHeading(table.fields.at(i).name());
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
        auto same = std::find_if(found.begin(), found.end(), [&](const Pairing& p) {
            return p.heading.frame == heading.frame && p.heading.label == heading.label &&
                   p.heading.weak == heading.weak && p.columns[axis][heading.part] < 0;
        });
        if (same == found.end())
            same = found.insert(found.end(), {heading, {}});
        same->columns[axis][heading.part] = i;
    }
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
    if (std::any_of(list.begin(), list.end(), wanted))
        std::erase_if(list, [&](const Pairing& p) { return !wanted(p); });
}

bool sameValues(const Table& table, const AngleColumns& a, const AngleColumns& b) {
    return std::all_of(table.rows.begin(), table.rows.end(), [&](const Row& row) {
        return row.text(a[Part::Degrees]) == row.text(b[Part::Degrees]);
    });
}

[[noreturn]] void refuseAmbiguous(const Table& table, const std::vector<Pairing>& list) {
    QStringList names;
    for (const Pairing& pairing : list)
        for (const Axis axis : axes)
            if (pairing.columns[axis][Part::Degrees] >= 0)
                names << table.fields.at(pairing.columns[axis][Part::Degrees]).name();
    fail(tr("%1 has several columns that could hold the coordinates: %2. Name the right ones in the "
            "parameters "
            "ending in LON_FIELD and LAT_FIELD.")
             .arg(table.name, listOf(names)));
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
    if (std::any_of(list.begin(), list.end(), [&](const Pairing& p) { return p.heading.frame == wanted; }))
        std::erase_if(list, [&](const Pairing& p) { return p.heading.frame != wanted && !recension(p); });
    preferThose(list, [&](const Pairing& p) { return p.heading.label.isEmpty() || recension(p); });
    if (list.empty())
        return list;

    // A second column of the same name is harmless only if it holds the same values.
    const Pairing first = list.front();
    for (const Pairing& other : partial)
        for (const Axis axis : axes)
            if (other.heading.label == first.heading.label && other.heading.frame == first.heading.frame &&
                other.heading.weak == first.heading.weak && other.columns[axis][Part::Degrees] >= 0 &&
                !sameValues(table, other.columns[axis], first.columns[axis]))
                refuseAmbiguous(table, {first, other});
    std::erase_if(list, [&](const Pairing& p) {
        return p.columns != first.columns && p.heading.label == first.heading.label;
    });
    if (list.size() > 1 && !std::all_of(list.begin(), list.end(), [&](const Pairing& p) {
            return p.heading.label.isEmpty() || recension(p) || p.heading.frame == Frame::Ancient;
        }))
        refuseAmbiguous(table, list);
    return list;
}

} // namespace

std::vector<int> findColumns(const Table& table, Role role) {
    std::vector<int> columns;
    for (int i = 0; i < table.fields.count(); ++i)
        if (classifyHeading(table.fields.at(i).name()).role == role)
            columns.push_back(i);
    return columns;
}

int findColumn(const Table& table, Role role, Frame frame) {
    int best = -1;
    int highest = -1;
    for (const int column : findColumns(table, role)) {
        const Heading heading = classifyHeading(table.fields.at(column).name());
        if (role != Role::Id && frame != Frame::Any && heading.frame != Frame::Any && heading.frame != frame)
            continue;
        const int score =
            (heading.frame == frame ? 4 : 0) + (heading.weak ? 0 : 2) + (heading.label.isEmpty() ? 1 : 0);
        if (score > highest) {
            highest = score;
            best = column;
        }
    }
    return best;
}

int columnFor(const Run& run, const Table& table, const QString& parameter, Role role, Frame frame) {
    const int named = namedColumn(run, table, parameter);
    return named >= 0 ? named : findColumn(table, role, frame);
}

std::vector<PointColumns> findPointColumns(const Table& table, Frame frame, PerAxis<int> named) {
    std::vector<PointColumns> columns;
    if (named.lon < 0 || named.lat < 0)
        for (const Pairing& pairing : choose(table, frame))
            columns.push_back(pairing.columns);
    if (named.lon < 0 && named.lat < 0)
        return columns;
    columns.resize(1);
    for (const Axis axis : axes) {
        const int degrees = named[axis] >= 0 ? named[axis]
                            : columns[0][axis][Part::Degrees] >= 0
                                ? columns[0][axis][Part::Degrees]
                                : findColumn(table, axis == Axis::Lon ? Role::Lon : Role::Lat, frame);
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
    for (int i = 0; i < table.fields.count(); ++i) {
        const Heading heading = classifyHeading(table.fields.at(i).name());
        const bool coordinate = heading.role == Role::Lon || heading.role == Role::Lat ||
                                heading.role == Role::Part || heading.role == Role::Wkt;
        const bool taken = std::any_of(used.begin(), used.end(), [&](const PointColumns& pair) {
            return pair.lon.has(i) || pair.lat.has(i);
        });
        if (coordinate && !taken && suits(heading, frame) &&
            std::any_of(table.rows.begin(), table.rows.end(),
                        [&](const Row& row) { return !row.text(i).isEmpty(); }))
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
