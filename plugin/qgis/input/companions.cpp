#include "plugin/qgis/input/companions.h"

#include "plugin/qgis/input/collections.h"
#include "plugin/qgis/input/courses.h"
#include "plugin/qgis/input/features.h"
#include "plugin/qgis/input/site_traits.h"
#include "plugin/tables/name_columns.h"

#include <QRegularExpression>
#include <QVarLengthArray>

namespace ptolemy::plugin {
namespace {

/// "/places/423025" and a URI that ends so are the id 423025.
QString keyOf(const Row& row, int column) {
    QString text = idText(row.values.value(column));
    while (text.endsWith('/'))
        text.chop(1);
    return text.mid(text.lastIndexOf('/') + 1);
}

std::vector<int> keyColumnsOf(const Table& table) {
    static const QRegularExpression key("id$|^pleiades$|^uri$|^key$",
                                        QRegularExpression::CaseInsensitiveOption);
    std::vector<int> columns;
    for (int column = 0; column < table.width(); ++column)
        if (const QString& name = table.heading(column); key.match(name).hasMatch() && name != "fid")
            columns.push_back(column);
    return columns;
}

/// The sites under each key of one of the gazetteer's columns. A row without a position has none.
using SitesByKey = QHash<QString, QVarLengthArray<std::size_t, 1>>;

std::vector<SitesByKey> keysOfSites(const GazetteerInput& gazetteer) {
    std::vector<SitesByKey> found;
    for (const int column : keyColumnsOf(gazetteer.table)) {
        SitesByKey& keys = found.emplace_back();
        keys.reserve(static_cast<int>(gazetteer.table.rows.size()));
        std::size_t site = 0;
        for (const Row& row : gazetteer.table.rows)
            for (auto& own = keys[keyOf(row, column)];
                 site < gazetteer.rows.size() && gazetteer.rowOf(site) == &row; ++site)
                own.append(site);
        keys.remove({});
    }
    return found;
}

/// A further table with the sites that each of its rows belongs to.
struct Companion {
    Table table;
    /// The column that refers to a site, and the gazetteer's keys that it refers to.
    int column = -1;
    const SitesByKey* keys = nullptr;

    /// Calls `use` for each site of each row, and warns of the rows that it cannot use.
    void visit(Log& log, const std::function<void(const Row&, std::size_t)>& use) const {
        const Complaints complaints = tryEachRow(log, table, [&](const Row& row) {
            if (const auto sites = keys->find(keyOf(row, column)); sites != keys->end())
                for (const std::size_t site : *sites)
                    use(row, site);
        });
        if (!complaints.text().isEmpty())
            log.caution(tr("%1: not used are %2").arg(table.name, complaints.text()));
    }
};

/// The keys must outlive it.
Companion companionOf(Table table, const Table& sites, const std::vector<SitesByKey>& siteKeys) {
    Companion best{std::move(table)};
    const Table& further = best.table;
    std::size_t most = 0;
    for (const int from : keyColumnsOf(further)) {
        QSet<QString> referred;
        for (const Row& row : further.rows)
            referred << keyOf(row, from);
        // The further table has ids of its own too, which may be the same small numbers.
        const bool own = further.heading(from).compare("id", Qt::CaseInsensitive) == 0;
        for (const SitesByKey& known : siteKeys) {
            const std::size_t shared = std::count_if(referred.cbegin(), referred.cend(),
                                                     [&](const QString& key) { return known.contains(key); });
            if (const std::size_t score = shared == 0 ? 0 : own ? 1 : 1 + shared; score > most) {
                most = score;
                best.column = from;
                best.keys = &known;
            }
        }
    }
    if (most == 0)
        fail(tr("%1 refers to no site of %2. It needs a column such as place_id with their ids. Its columns: "
                "%3.")
                 .arg(further.name, sites.name, listOf(further.headings())));
    return best;
}

void addFurtherNames(Log& log, const Companion& names, Gazetteer& gazetteer) {
    const Table& table = names.table;
    const NameColumns columns(table, {});
    if (columns.empty())
        fail(tr("%1 has no column of names. Its columns: %2.").arg(table.name, listOf(table.headings())));
    const int year = firstYearColumn(table);
    log.detail(columnsInWords(
        table,
        {{tr("names"), {columns.main()}}, {tr("other names"), columns.others()}, {tr("dates"), {year}}}));
    // A site is as old as its oldest name. One name without a date leaves that open.
    std::map<std::size_t, double> firstYears;
    // GeoNames lists addresses and codes as names in languages of their own.
    static const QStringList codes = {"link", "wkdt", "post", "iata", "icao", "faac", "unlc", "tcid"};
    const int language = table.firstOf({"language", "isolanguage"});
    names.visit(log, [&](const Row& row, std::size_t site) {
        if (codes.contains(row.text(language)))
            return;
        for (const QString& name : columns.of(row))
            if (!gazetteer.sites[site].names.mid(1).contains(name))
                gazetteer.sites[site].names << name;
        const double own = yearIn(row, year).value_or(-INFINITY);
        double& first = firstYears.emplace(site, own).first->second;
        first = std::min(first, own);
    });
    for (const auto& [site, first] : firstYears)
        if (std::optional<double>& known = gazetteer.entries[site].firstYear; std::isfinite(first))
            known = std::min(first, known.value_or(first));
    log.note(tr("%1: its column \"%2\" gives further names to %3 sites.")
                 .arg(table.name, table.heading(names.column), QString::number(firstYears.size())));
}

void addCourses(Log& log, const Companion& lines, Gazetteer& gazetteer,
                const std::optional<QgsCoordinateTransform>& transform) {
    const Table& table = lines.table;
    if (!table.hasGeometry())
        fail(tr("%1 has no lines. It needs a geometry or a column of WKT. Its columns: %2.")
                 .arg(table.name, listOf(table.headings())));

    std::map<std::size_t, QVector<QgsGeometry>> courses;
    lines.visit(log, [&](const Row& row, std::size_t site) {
        if (const QgsGeometry course = linesIn(geometryOf(row)); !course.isNull())
            courses[site] << inWgs84(course, transform);
    });
    for (const auto& [site, pieces] : courses)
        setCourse(gazetteer.entries[site], pieces);
    log.note(tr("%1: its column \"%2\" gives lines to %3 sites.")
                 .arg(table.name, table.heading(lines.column), QString::number(courses.size())));
}

void addListedTypes(Log& log, const Companion& listed, Gazetteer& gazetteer) {
    const int type = listed.table.require("place_type", tr("the types of the sites"));
    log.detail(columnsInWords(listed.table, {{tr("types"), {type}}}));
    std::map<std::size_t, QStringList> types;
    listed.visit(log, [&](const Row& row, std::size_t site) { types[site] << row.text(type); });
    for (const auto& [site, own] : types)
        gazetteer.sites[site].kinds = own.join(' ');
}

} // namespace

void addCompanions(Log& log, GazetteerInput& gazetteer, const Tables& tables, const InputSettings& settings) {
    // GAZETTEER_CRS does not overrule the system of a layer of lines.
    InputSettings own = settings;
    own.crs.clear();
    std::vector<SitesByKey> keys;
    const auto companion = [&](const char* parameter) -> std::optional<Companion> {
        std::optional<Table> table = tables(parameter);
        if (table && keys.empty())
            keys = keysOfSites(gazetteer);
        return table ? std::optional(companionOf(std::move(*table), gazetteer.table, keys)) : std::nullopt;
    };
    if (const std::optional<Companion> names = companion("GAZETTEER_NAMES"))
        addFurtherNames(log, *names, gazetteer);
    if (const std::optional<Companion> lines = companion("GAZETTEER_LINES"))
        addCourses(log, *lines, gazetteer,
                   transformToWgs84(lines->table, lines->table.crs.isEmpty() ? settings : own));
    if (const std::optional<Companion> types = companion("GAZETTEER_TYPES"))
        addListedTypes(log, *types, gazetteer);
}

} // namespace ptolemy::plugin
