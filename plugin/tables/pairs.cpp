#include "plugin/tables/pairs.h"

#include "core/base/lists.h"
#include "plugin/tables/columns.h"

#include <QRegularExpression>

namespace ptolemy::plugin {
namespace {

struct Halves {
    QString first;
    QString second;
    /// That of the first half, if its letter or its size tells.
    std::optional<Axis> leading = {};
};

std::optional<Halves> halvesOf(const QString& cell) {
    static const QString angle = QStringLiteral(R"(\d[\d.,°º′'’″"” ]*?)");
    static const QRegularExpression lettered(
        QStringLiteral(R"(^\W*(?|(%1[NSEW])[\s,;/]*(%1[NSEW])\b|([NSEW] ?%1)[\s,;/]*([NSEW] ?%1)\s*$))")
            .arg(angle));
    // A comma or a space divides numbers only if they have decimal points: "41,9" and "41 54" are one angle.
    static const QRegularExpression bare(
        QStringLiteral(R"(^[\[(]?\s*(?|(%1\.\d+)°?\s*[,;/| ]\s*(%1(?:\.\d+)?)|(%1)°?\s*[,;|]\s*(%1\.\d+)|)"
                       R"((%1(?:,\d+)?)°?(?:\s*[;|]|, )\s*(%1(?:,\d+)?))°?\s*[\])]?$)")
            .arg(QStringLiteral(R"([-+−]?\d{1,3})")));
    static const QRegularExpression northOrSouth("[NS]");
    if (cell.size() > 200)
        return std::nullopt;
    if (const QRegularExpressionMatch match = lettered.match(cell); match.hasMatch()) {
        const bool latitudeLeads = match.captured(1).contains(northOrSouth);
        if (latitudeLeads == match.captured(2).contains(northOrSouth))
            return std::nullopt;
        return Halves{match.captured(1), match.captured(2), latitudeLeads ? Axis::Lat : Axis::Lon};
    }
    const QRegularExpressionMatch match = bare.match(cell);
    if (!match.hasMatch())
        return std::nullopt;
    const auto beyondThePoles = [&](int half) {
        return std::abs(match.captured(half).replace(',', '.').replace(QChar(0x2212), '-').toDouble()) > 90;
    };
    Halves halves{match.captured(1), match.captured(2)};
    if (beyondThePoles(1) != beyondThePoles(2))
        halves.leading = beyondThePoles(1) ? Axis::Lon : Axis::Lat;
    return halves;
}

bool hasLetter(const Halves& halves) {
    return std::any_of(halves.first.begin(), halves.first.end(), [](QChar c) { return c.isUpper(); });
}

/// A list of JSON, whose items were joined by bars, has GeoJSON's order if it has GeoJSON's name.
std::optional<Axis> leadingInHeading(const QString& heading, bool list) {
    static const QRegularExpression latitudeFirst(R"(lat.*(lon|lng)|\by\W?x\b)",
                                                  QRegularExpression::CaseInsensitiveOption);
    static const QRegularExpression longitudeFirst(R"((lon|lng).*lat|\bx\W?y\b|reprpoint)",
                                                   QRegularExpression::CaseInsensitiveOption);
    if (heading.contains(latitudeFirst))
        return Axis::Lat;
    return heading.contains(longitudeFirst) || (list && heading.endsWith("coordinates"))
               ? std::optional(Axis::Lon)
               : std::nullopt;
}

/// That of the cells without letters, if the values beyond 90° all stand on one side.
std::optional<Axis> leadingBySize(const std::vector<std::optional<Halves>>& cells) {
    std::optional<Axis> leading;
    for (const std::optional<Halves>& halves : cells)
        if (halves && halves->leading && !hasLetter(*halves)) {
            if (leading && leading != halves->leading)
                return std::nullopt;
            leading = halves->leading;
        }
    return leading;
}

} // namespace

bool holdsPairs(const Table& table, int column) {
    QStringList cells = table.sample(column);
    cells.removeAll(QString());
    const auto isPair = [](const QString& cell) { return halvesOf(cell).has_value(); };
    return 2 * std::ranges::count_if(cells, isPair) > cells.size();
}

void splitPairs(Log& log, Table& table, const ColumnSettings& settings) {
    if (table.hasGeometry())
        return;
    const PerAxis<int> named{table.column(settings.angles.lon.heading),
                             table.column(settings.angles.lat.heading)};
    int column = std::max(named.lon, named.lat);
    // With a column for each, "29;30" is one angle.
    const bool both = named.lon >= 0 && named.lat >= 0 && named.lon != named.lat;
    if (both || ((column < 0 || classifyHeading(table.heading(column)).role != Role::None) &&
                 findColumn(table, Role::Lon) >= 0 && findColumn(table, Role::Lat) >= 0))
        return;
    for (int other = 0; column < 0 && other < table.width(); ++other)
        column = holdsPairs(table, other) ? other : -1;
    if (column < 0 || !holdsPairs(table, column) || table.column("lon") >= 0 || table.column("lat") >= 0)
        return;
    const QString heading = table.heading(column);
    const std::vector<std::optional<Halves>> cells =
        eachOf(table.rows, [&](const Row& row) { return halvesOf(row.text(column)); });

    std::optional<Axis> leading =
        named.lon == named.lat ? leadingInHeading(heading, table.sample(column).join(QString()).contains('|'))
                               : std::optional(named.lon == column ? Axis::Lon : Axis::Lat);
    leading = leading ? leading : leadingBySize(cells);
    const QString advice = tr("Name that column in %1LAT_FIELD alone if the latitude comes first, or in "
                              "%1LON_FIELD alone if the longitude does.")
                               .arg(settings.prefix);
    if (std::ranges::all_of(cells, [](const auto& halves) { return !halves || hasLetter(*halves); }))
        log.note(tr("%1: \"%2\" holds both coordinates, and their letters give the order.")
                     .arg(table.name, heading));
    else if (leading)
        log.note((leading == Axis::Lat
                      ? tr("%1: \"%2\" holds both coordinates, in the order latitude, longitude.")
                      : tr("%1: \"%2\" holds both coordinates, in the order longitude, latitude."))
                     .arg(table.name, heading));
    else if (settings.ofGazetteer())
        log.caution(tr("%1: nothing shows the order of the two coordinates in \"%2\", so the usual one is "
                       "taken: latitude, longitude. With the wrong one the gazetteer will not fit. %3")
                        .arg(table.name, heading, advice));
    else
        fail(tr("%1: \"%2\" holds both coordinates, but nothing shows their order. %3")
                 .arg(table.name, heading, advice));

    for (const char* name : {"lon", "lat"})
        table.columns.push_back({name});
    for (std::size_t r = 0; r < cells.size(); ++r) {
        Row& row = table.rows[r];
        Halves halves = cells[r].value_or(Halves());
        if ((hasLetter(halves) ? halves.leading : leading) != Axis::Lon)
            std::swap(halves.first, halves.second);
        if (!cells[r] && !row.text(column).isEmpty() && row.problem.isEmpty())
            row.problem = tr("\"%1\" is no pair of coordinates").arg(row.text(column));
        row.values.resize(table.width() - 2);
        row.values << halves.first << halves.second;
    }
}

} // namespace ptolemy::plugin
