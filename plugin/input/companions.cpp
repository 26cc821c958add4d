#include "plugin/input/companions.h"

#include "plugin/files/tables/archive.h"
#include "plugin/input/collections.h"
#include "plugin/input/courses.h"
#include "plugin/input/features.h"
#include "plugin/input/name_columns.h"
#include "plugin/input/nested.h"
#include "plugin/input/site_traits.h"
#include "plugin/input/source.h"

#include <QDir>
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
    for (int column = 0; column < table.fields.count(); ++column)
        if (const QString name = table.fields.at(column).name(); key.match(name).hasMatch() && name != "fid")
            columns.push_back(column);
    return columns;
}

/// The sites under each key of one of the gazetteer's columns. A row without a position has none.
using SitesByKey = QHash<QString, QVarLengthArray<std::size_t, 1>>;

std::vector<SitesByKey> keysOfSites(const Gazetteer& gazetteer) {
    std::vector<SitesByKey> found;
    for (const int column : keyColumnsOf(gazetteer.table)) {
        SitesByKey& keys = found.emplace_back();
        keys.reserve(static_cast<int>(gazetteer.table.rows.size()));
        std::size_t site = 0;
        for (const Row& row : gazetteer.table.rows)
            for (auto& own = keys[keyOf(row, column)];
                 site < gazetteer.rows.size() && gazetteer.rows[site] == &row; ++site)
                own.append(site);
        keys.remove({});
    }
    return found;
}

/// The column of a further table that refers to a site, and the gazetteer's keys that it refers to.
std::pair<int, const SitesByKey*> joinColumns(const Table& further, const Table& sites,
                                              const std::vector<SitesByKey>& siteKeys) {
    std::pair<int, const SitesByKey*> best(-1, nullptr);
    std::size_t most = 0;
    for (const int from : keyColumnsOf(further)) {
        QSet<QString> referred;
        for (const Row& row : further.rows)
            referred << keyOf(row, from);
        // The further table has ids of its own too, which may be the same small numbers.
        const bool own = further.fields.at(from).name().compare("id", Qt::CaseInsensitive) == 0;
        for (const SitesByKey& known : siteKeys) {
            const std::size_t shared = std::count_if(referred.cbegin(), referred.cend(),
                                                     [&](const QString& key) { return known.contains(key); });
            if (const std::size_t score = shared == 0 ? 0 : own ? 1 : 1 + shared; score > most) {
                most = score;
                best = {from, &known};
            }
        }
    }
    if (most == 0)
        fail(tr("%1 refers to no site of %2. It needs a column such as place_id with their ids. Its columns: "
                "%3.")
                 .arg(further.name, sites.name, listOf(further.fields.names())));
    return best;
}

/// A further table with the sites that each of its rows belongs to.
class Companion {
public:
    /// The keys must outlive it.
    Companion(Table further, const Table& sites, const std::vector<SitesByKey>& keys)
        : table(std::move(further)) {
        std::tie(column, sites_) = joinColumns(table, sites, keys);
    }

    /// Calls `use` for each site of each row, and warns of the rows that it cannot use.
    void visit(Run& run, const std::function<void(const Row&, std::size_t)>& use) const {
        const Complaints complaints = tryEachRow(run, table, [&](const Row& row) {
            if (const auto sites = sites_->find(keyOf(row, column)); sites != sites_->end())
                for (const std::size_t site : *sites)
                    use(row, site);
        });
        if (!complaints.text().isEmpty())
            run.caution(tr("%1: not used are %2").arg(table.name, complaints.text()));
    }

    Table table;
    int column = -1;

private:
    const SitesByKey* sites_ = nullptr;
};

void addFurtherNames(Run& run, const Companion& names, Gazetteer& gazetteer) {
    const Table& table = names.table;
    const NameColumns columns(run, table, {});
    if (columns.empty())
        fail(tr("%1 has no column of names. Its columns: %2.").arg(table.name, listOf(table.fields.names())));
    const int year = firstYearColumn(table);
    noteColumns(
        run, table,
        {{tr("names"), {columns.main()}}, {tr("other names"), columns.others()}, {tr("dates"), {year}}});
    // A site is as old as its oldest name. One name without a date leaves that open.
    std::map<std::size_t, double> firstYears;
    names.visit(run, [&](const Row& row, std::size_t site) {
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
    run.note(tr("%1: its column \"%2\" gives further names to %3 sites.")
                 .arg(table.name, table.fields.at(names.column).name(), QString::number(firstYears.size())));
}

void addCourses(Run& run, const Companion& lines, Gazetteer& gazetteer) {
    const Table& table = lines.table;
    if (!table.hasGeometry())
        fail(tr("%1 has no lines. It needs a geometry or a column of WKT. Its columns: %2.")
                 .arg(table.name, listOf(table.fields.names())));
    const std::optional<QgsCoordinateTransform> transform = transformToWgs84(run, table, {});
    std::map<std::size_t, QVector<QgsGeometry>> courses;
    lines.visit(run, [&](const Row& row, std::size_t site) {
        if (const QgsGeometry course = linesIn(row.geometry); !course.isNull())
            courses[site] << inWgs84(course, transform);
    });
    for (const auto& [site, pieces] : courses)
        gazetteer.entries[site].ends = looseEnds(pieces);
    run.note(tr("%1: its column \"%2\" gives lines to %3 sites. The ends of rivers place their mouths.")
                 .arg(table.name, table.fields.at(lines.column).name(), QString::number(courses.size())));
}

void addListedTypes(Run& run, const Companion& listed, Gazetteer& gazetteer) {
    const int type = listed.table.require("place_type", tr("the types of the sites"));
    noteColumns(run, listed.table, {{tr("types"), {type}}});
    std::map<std::size_t, QStringList> types;
    listed.visit(run, [&](const Row& row, std::size_t site) { types[site] << row.text(type); });
    for (const auto& [site, own] : types)
        gazetteer.sites[site].kinds = own.join(' ');
}

} // namespace

std::optional<Table> readCompanion(Run& run, const Table& sites, const QString& parameter) {
    static const QMap<QString, QString> filesOfPleiades = {{"GAZETTEER_NAMES", "names.csv"},
                                                           {"GAZETTEER_LINES", "location_linestrings.csv"},
                                                           {"GAZETTEER_TYPES", "places_place_types.csv"}};
    Table table;
    const Snapshot& main = run.snapshot("GAZETTEER");
    const QFileInfo places(main.location.store.isEmpty() ? main.uri.section('|', 0, 0) : main.location.store);
    const QString zipped = tableNamed(tablesInZip(places.filePath()), filesOfPleiades[parameter]);
    const QString beside = zipped.isEmpty() ? places.dir().filePath(filesOfPleiades[parameter])
                                            : places.filePath() + "|layername=" + zipped;
    if (!run.snapshot(parameter).uri.isEmpty()) {
        table = readTable(run, parameter);
    } else if (!main.table && places.isFile() && sites.column("representative_latitude") >= 0 &&
               (!zipped.isEmpty() || QFileInfo(beside).isFile())) {
        run.note(tr("%1 is the export of Pleiades, so %2 is taken from beside it.")
                     .arg(sites.name, filesOfPleiades[parameter]));
        table = readTableFile(run, parameter, beside);
    } else {
        return std::nullopt;
    }
    flattenNestedColumns(table);
    return table;
}

void addCompanions(Run& run, Gazetteer& gazetteer) {
    std::vector<SitesByKey> keys;
    for (const auto& [parameter, add] : {std::pair("GAZETTEER_NAMES", &addFurtherNames),
                                         {"GAZETTEER_LINES", &addCourses},
                                         {"GAZETTEER_TYPES", &addListedTypes}})
        if (std::optional<Table> table = readCompanion(run, gazetteer.table, parameter)) {
            if (keys.empty())
                keys = keysOfSites(gazetteer);
            add(run, Companion(std::move(*table), gazetteer.table, keys), gazetteer);
        }
}

} // namespace ptolemy::plugin
