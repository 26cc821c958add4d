#include "plugin/input/gazetteer.h"

#include "plugin/files/study/review.h"
#include "plugin/files/tables/contents.h"
#include "plugin/input/companions.h"
#include "plugin/input/features.h"
#include "plugin/input/nested.h"
#include "plugin/input/points.h"
#include "plugin/input/site_traits.h"
#include "plugin/input/source.h"

#include "core/base/parallel.h"
#include <QRegularExpression>

namespace ptolemy::plugin {
namespace {

bool holdsNames(const QString& heading) {
    static const QRegularExpression names(
        "name|title|attested|romani[sz]ed|transliterat|variant|toponym|^(modern|ancient)$");
    static const QRegularExpression other(
        "type|id$|ur[il]|file|admin|country|parent|source|province|creator|author|lang|user|layer");
    const QString lower = heading.toLower();
    const Role role = classifyHeading(heading).role;
    return role == Role::OtherNames ||
           (role == Role::None && names.match(lower).hasMatch() && !other.match(lower).hasMatch()) ||
           (role == Role::Name && names.match(lower).hasMatch());
}

void addSites(Run& run, Gazetteer& gazetteer, const SiteTraits& traits) {
    const Table& table = gazetteer.table;
    const PointReader reader(run, table, Frame::Modern, "GAZETTEER_", PointReader::Source::AnyGeometry);
    const std::optional<QgsCoordinateTransform> transform =
        reader.usesGeometry() ? transformToWgs84(run, table, {}) : std::nullopt;
    const NameColumns columns(run, table, "GAZETTEER_NAME_FIELD");
    noteColumns(run, table,
                {{tr("names"), {columns.main()}},
                 {tr("other names"), columns.others()},
                 {tr("types"), traits.typeColumns()},
                 {tr("precision, extent and dates"), traits.extentColumns()}});
    QStringList unlocated;
    const Complaints complaints = tryEachRow(run, table, [&](const Row& row) {
        std::vector<Entry> entries;
        if (reader.takesGeometryOf(row) && !row.geometry.isEmpty() &&
            row.geometry.type() != GeometryType::Point)
            entries.push_back(extendedSite(inWgs84(row.geometry, transform)));
        else
            for (const QgsPoint& point : reader.read(row))
                entries.push_back({{{point.x(), point.y()}}, 0, traits.shapeOf(row)});
        if (entries.empty())
            unlocated << QString::number(row.number);
        for (Entry& entry : entries) {
            entry.roughKm = std::max(entry.roughKm, traits.roughKm(row));
            entry.firstYear = traits.firstYearOf(row);
            gazetteer.sites.push_back(std::move(entry));
            gazetteer.rows.push_back(&row);
            gazetteer.titles << columns.mainOf(row);
            gazetteer.names.push_back(columns.of(row));
        }
    });
    if (gazetteer.sites.empty())
        fail(tr("%1 has no site with a position. %2").arg(table.name, complaints.text()).trimmed());
    if (!complaints.text().isEmpty())
        run.caution(tr("%1: not used are %2").arg(table.name, complaints.text()));
    if (!unlocated.isEmpty())
        run.caution(tr("%1: sites without a position cannot be proposed. Rows: %2.")
                        .arg(table.name, listOf(unlocated)));
}

} // namespace

NameColumns::NameColumns(const Run& run, const Table& table, const QString& parameter)
    : main_(nameColumnFor(run, table, parameter, Frame::Ancient)) {
    const bool unheaded = findColumn(table, Role::Name) < 0;
    for (int column = 0; column < table.fields.count(); ++column) {
        const QString heading = table.fields.at(column).name();
        // Where no heading marks the main name, the others have none either: labels in further languages,
        // say.
        if (column == main_ ||
            !(holdsNames(heading) || (unheaded && heading.contains("label", Qt::CaseInsensitive) &&
                                      fitnessAsTypes(heading, table.sample(column)) == 0 &&
                                      (heading.contains("alt", Qt::CaseInsensitive) ||
                                       fitnessAsNames(heading, table.sample(column)) > 0))) ||
            (parameter != "GAZETTEER_NAME_FIELD" && classifyHeading(heading).frame == Frame::Modern))
            continue;
        const bool commas = heading.endsWith("s", Qt::CaseInsensitive) &&
                            std::none_of(table.rows.begin(), table.rows.end(),
                                         [&](const Row& row) { return row.text(column).contains('|'); });
        others_.emplace_back(column, commas);
    }
}

QStringList NameColumns::of(const Row& row) const {
    QStringList names;
    const auto add = [&](QString cell, bool commas) {
        for (const QString& name :
             cell.replace(';', '|').replace(',', commas ? '|' : ',').split('|', Qt::SkipEmptyParts))
            names << splitTransliteration(name.trimmed());
    };
    add(row.text(main_), false);
    for (const auto& [column, commas] : others_)
        add(row.text(column), commas);
    return names;
}

std::vector<int> NameColumns::others() const {
    std::vector<int> columns;
    for (const auto& [column, commas] : others_)
        columns.push_back(column);
    return columns;
}

bool Gazetteer::named() const {
    return std::any_of(names.begin(), names.end(), [](const QStringList& own) { return !own.isEmpty(); });
}

QString Gazetteer::nameOf(std::size_t site, std::size_t matched) const {
    const QString& title = titles[static_cast<int>(site)];
    return title.isEmpty() ? names[site].value(static_cast<int>(matched)) : title;
}

QString linkOf(const Table& table, const Row& row) {
    static const QRegularExpression number("^[0-9]+$");
    static const QMap<QString, QString> known = {{"pleiades", "https://pleiades.stoa.org/places/"},
                                                 {"pleiades_id", "https://pleiades.stoa.org/places/"},
                                                 {"geonameid", "https://www.geonames.org/"}};
    QString link;
    for (int column = 0; column < table.fields.count(); ++column) {
        const QString heading = table.fields.at(column).name().toLower();
        const bool address = heading == "uri" || heading == "url" || heading == "link" || heading == "id" ||
                             known.contains(heading);
        const QString cell = address ? idText(row.values.value(column)) : QString();
        if (cell.startsWith("http") && !webLink(cell).isEmpty())
            return webLink(cell);
        if (known.contains(heading) && number.match(cell).hasMatch())
            link = known[heading] + cell;
    }
    return link;
}

void defineGazetteer(Form& form) {
    form.table({"GAZETTEER", tr("Gazetteer"),
                tr("Known sites with their names, as a layer in any CRS or as a table: Pleiades' places.csv, "
                   "a file of "
                   "GeoNames or DARE, or your own with name and other_names.")});
    defineGazetteerNames(form);
}

void defineGazetteerNames(Form& form) {
    form.table({"GAZETTEER_NAMES", tr("Further names of its sites"),
                tr("A second table, with a column that holds the sites' ids. Pleiades' names.csv is found by "
                   "itself if it lies beside places.csv.")},
               true);
}

void defineGazetteerColumns(Form& form) {
    form.table({"GAZETTEER_LINES", tr("Gazetteer: courses of rivers"),
                tr("Lines with a column that holds the sites' ids. A river's mouth goes to the end of its "
                   "line. Pleiades' "
                   "location_linestrings.csv is found by itself if it lies beside places.csv.")},
               true);
    for (const auto& [part, title] :
         {std::pair("NAME", tr("name")), {"LON", tr("longitude")}, {"LAT", tr("latitude")}})
        form.field({QStringLiteral("GAZETTEER_%1_FIELD").arg(part), tr("Gazetteer: %1 column").arg(title),
                    tr("Needed only if the column has none of the usual names.")},
                   "GAZETTEER");
}

Gazetteer readGazetteer(Run& run) {
    Gazetteer gazetteer;
    gazetteer.table = readTable(run, "GAZETTEER");
    flattenNestedColumns(gazetteer.table);
    const SiteTraits traits(gazetteer.table);
    addSites(run, gazetteer, traits);
    run.progress(0.03);
    addFurtherNames(run, gazetteer);
    addCourses(run, gazetteer);
    const QStringList types = listedTypes(run, gazetteer);
    parallelFor(gazetteer.sites.size(), [&](std::size_t s) {
        QStringList names = gazetteer.names[s];
        if (const QString listed = types.value(static_cast<int>(s)),
            kind = listed.isEmpty() ? traits.kindOf(*gazetteer.rows[s]) : listed;
            !kind.isEmpty() && !names.isEmpty() && !names.first().endsWith(')'))
            names.first() += " (" + kind + ')';
        gazetteer.sites[s].names = comparableNames(names);
    });
    return gazetteer;
}

} // namespace ptolemy::plugin
