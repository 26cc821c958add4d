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

namespace ptolemy::plugin {
namespace {

/// "/places/423025" and a URI that ends so are the id 423025.
QString keyOf(const Row& row, int column) {
    return idText(row.values.value(column)).section('/', -1, -1, QString::SectionSkipEmpty);
}

/// The column of a further table that refers to a site, and the gazetteer's own that it refers to.
std::pair<int, int> joinColumns(const Table& further, const Table& sites) {
    std::pair best(-1, -1);
    qsizetype most = 0;
    static const QRegularExpression key("id$|^pleiades$|^uri$|^key$",
                                        QRegularExpression::CaseInsensitiveOption);
    const auto keysIn = [](const Table& table) {
        std::map<int, QSet<QString>> keys;
        for (int column = 0; column < table.fields.count(); ++column)
            if (key.match(table.fields.at(column).name()).hasMatch() &&
                table.fields.at(column).name() != "fid")
                for (const Row& row : table.rows)
                    if (const QString text = keyOf(row, column); !text.isEmpty())
                        keys[column] << text;
        return keys;
    };
    const auto siteKeys = keysIn(sites);
    for (const auto& [from, referred] : keysIn(further))
        for (const auto& [to, known] : siteKeys) {
            // The further table has ids of its own too, which may be the same small numbers.
            const bool own = further.fields.at(from).name().compare("id", Qt::CaseInsensitive) == 0;
            const qsizetype shared = (referred & known).size();
            if (const qsizetype score = shared == 0 ? 0 : own ? 1 : 1 + shared; score > most) {
                most = score;
                best = {from, to};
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
    Companion(Table further, const Gazetteer& gazetteer) : table(std::move(further)) {
        const auto [from, to] = joinColumns(table, gazetteer.table);
        column = from;
        for (std::size_t s = 0; s < gazetteer.sites.size(); ++s)
            sites_[keyOf(*gazetteer.rows[s], to)].push_back(s);
    }

    /// Calls `use` for each site of each row, and warns of the rows that it cannot use.
    void visit(Run& run, const std::function<void(const Row&, std::size_t)>& use) const {
        const Complaints complaints = tryEachRow(run, table, [&](const Row& row) {
            if (const auto sites = sites_.find(keyOf(row, column)); sites != sites_.end())
                for (const std::size_t site : *sites)
                    use(row, site);
        });
        if (!complaints.text().isEmpty())
            run.caution(tr("%1: not used are %2").arg(table.name, complaints.text()));
    }

    Table table;
    int column = -1;

private:
    QHash<QString, std::vector<std::size_t>> sites_;
};

std::optional<Companion> companionOf(Run& run, const Gazetteer& gazetteer, const QString& parameter) {
    std::optional<Table> table = readCompanion(run, gazetteer.table, parameter);
    return table ? std::optional(Companion(std::move(*table), gazetteer)) : std::nullopt;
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

void addFurtherNames(Run& run, Gazetteer& gazetteer) {
    const std::optional<Companion> names = companionOf(run, gazetteer, "GAZETTEER_NAMES");
    if (!names)
        return;
    const Table& table = names->table;
    const NameColumns columns(run, table, {});
    if (columns.empty())
        fail(tr("%1 has no column of names. Its columns: %2.").arg(table.name, listOf(table.fields.names())));
    const int year = firstYearColumn(table);
    noteColumns(
        run, table,
        {{tr("names"), {columns.main()}}, {tr("other names"), columns.others()}, {tr("dates"), {year}}});
    // A site is as old as its oldest name. One name without a date leaves that open.
    std::map<std::size_t, double> firstYears;
    names->visit(run, [&](const Row& row, std::size_t site) {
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
                 .arg(table.name, table.fields.at(names->column).name(), QString::number(firstYears.size())));
}

void addCourses(Run& run, Gazetteer& gazetteer) {
    const std::optional<Companion> lines = companionOf(run, gazetteer, "GAZETTEER_LINES");
    if (!lines)
        return;
    const Table& table = lines->table;
    if (!table.hasGeometry())
        fail(tr("%1 has no lines. It needs a geometry or a column of WKT. Its columns: %2.")
                 .arg(table.name, listOf(table.fields.names())));
    const std::optional<QgsCoordinateTransform> transform = transformToWgs84(run, table, {});
    std::map<std::size_t, QVector<QgsGeometry>> courses;
    lines->visit(run, [&](const Row& row, std::size_t site) {
        if (const QgsGeometry course = linesIn(row.geometry); !course.isNull())
            courses[site] << inWgs84(course, transform);
    });
    for (const auto& [site, pieces] : courses)
        gazetteer.entries[site].ends = looseEnds(pieces);
    run.note(tr("%1: its column \"%2\" gives lines to %3 sites. The ends of rivers place their mouths.")
                 .arg(table.name, table.fields.at(lines->column).name(), QString::number(courses.size())));
}

void addListedTypes(Run& run, Gazetteer& gazetteer) {
    const std::optional<Companion> listed = companionOf(run, gazetteer, "GAZETTEER_TYPES");
    if (!listed)
        return;
    const int type = listed->table.require("place_type", tr("the types of the sites"));
    noteColumns(run, listed->table, {{tr("types"), {type}}});
    std::map<std::size_t, QStringList> types;
    listed->visit(run, [&](const Row& row, std::size_t site) { types[site] << row.text(type); });
    for (const auto& [site, own] : types)
        gazetteer.sites[site].kinds = own.join(' ');
}

} // namespace ptolemy::plugin
