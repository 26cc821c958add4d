#include "plugin/input/places.h"

#include "core/catalogue/input_checks.h"
#include "plugin/files/tables/limits.h"
#include "plugin/input/source.h"

#include <QHash>

namespace ptolemy::plugin {
namespace {

std::optional<ArcMinutes> readSigma(const Row& row, int column) {
    const QString text = row.text(column);
    if (text.isEmpty())
        return std::nullopt;
    const ArcMinutes sigma = parseMinutes(text.toStdString());
    if (sigma.value <= 0)
        fail(tr("its sigma is %1, but a sigma must be greater than zero").arg(text));
    return sigma;
}

class Joiner {
public:
    explicit Joiner(Run& run) : run_(run) {
        places_.ancient = readTable(run, "ANCIENT");
        modern_ = readTable(run, "MODERN");
        shared_ = places_.ancient.source == modern_.source;
        for (const Table* table : {&places_.ancient, &modern_}) {
            if (table->rows.empty())
                fail(tr("%1 has no rows.").arg(table->name));
            if (static_cast<qint64>(table->rows.size()) > mostRows)
                fail(tr("%1 has more than the limit of %2 rows.").arg(table->name).arg(mostRows));
        }
    }

    Places join() {
        const Table& ancient = places_.ancient;
        // A wide table has one geometry for two frames, so columns that name their frame go first.
        const auto named = [](const Table& table, Frame frame) {
            const int column = findColumn(table, Role::Lon, frame);
            return column >= 0 && classifyHeading(table.fields.at(column).name()).frame == frame;
        };
        const bool wide = shared_ || findColumn(modern_, Role::Lon, Frame::Ancient) >= 0;
        const PointReader readings(run_, ancient, Frame::Ancient, "ANCIENT_",
                                   shared_ && named(ancient, Frame::Ancient));
        const PointReader candidates(run_, modern_, Frame::Modern, "MODERN_",
                                     wide && named(modern_, Frame::Modern));
        if (shared_ && readings.columns() == candidates.columns())
            fail(tr(
                "ANCIENT and MODERN are the same table and would use the same coordinates. Call the modern "
                "columns modern_lon and modern_lat, or name them with MODERN_LON_FIELD and "
                "MODERN_LAT_FIELD."));
        readAncient(readings);
        readModern(candidates);
        places_.ordered = OrderedPlaces(places_.catalogue);
        if (const std::optional<finding::SuspectInput> suspect = checkInput(places_.ordered))
            run_.decided(*suspect);
        return std::move(places_);
    }

private:
    int idColumn(const Table& table, const QString& parameter) const {
        const int column = columnFor(run_, table, parameter, Role::Id, Frame::Any);
        if (column < 0 && !shared_)
            fail(tr("%1 has no id column. Name it with %2. Its columns: %3.")
                     .arg(table.name, parameter, listOf(table.fields.names())));
        return column;
    }

    static QString idOf(const Row& row, int column) {
        QString id = column < 0 ? QString::number(row.number) : idText(row.values.value(column));
        if (id.isEmpty())
            fail(tr("its id is empty"));
        return id;
    }

    void readAncient(const PointReader& reader) {
        const Table& table = places_.ancient;
        const int id = idColumn(table, "ANCIENT_ID_FIELD");
        const int turned = namedColumn(run_, table, "ROTATED_FIELD");
        const int region = namedColumn(run_, table, "REGION_FIELD");
        const int province = findColumn(table, Role::Province);
        const int type = findColumn(table, Role::Type);
        const PerAxis<int> sigma{
            columnFor(run_, table, "ANCIENT_SIGMA_LON_FIELD", Role::SigmaLon, Frame::Ancient),
            columnFor(run_, table, "ANCIENT_SIGMA_LAT_FIELD", Role::SigmaLat, Frame::Ancient)};
        places_.nameColumn = columnFor(run_, table, "ANCIENT_NAME_FIELD", Role::Name, Frame::Ancient);
        const OptionalSigmas overriding = run_.sigmas("SIGMA");
        QStringList duplicates;
        forEachRow(run_, table, [&](const Row& row) {
            const std::vector<QgsPoint> points = reader.require(row);
            const QString key = idOf(row, id);
            if (!index_.contains(key)) {
                index_[key] = places_.catalogue.size();
                places_.catalogue.push_back(
                    {key.toStdString(),
                     {},
                     {},
                     readBlock(row, turned) != 0,
                     idText(row.values.value(region)).toStdString(),
                     row.text(province).toStdString(),
                     row.text(type).toStdString(),
                     withoutMarks(row.text(places_.nameColumn)).toLower().toStdString(),
                     readBlock(row, turned)});
                places_.rows.push_back(&row - table.rows.data());
                places_.points.push_back(points.front());
            }
            Place& place = places_.catalogue[index_[key]];
            if (!row.text(turned).isEmpty() && readBlock(row, turned) != place.block)
                fail(tr("its ROTATED_FIELD contradicts an earlier row of this id"));
            OptionalSigmas sigmas;
            for (const Axis axis : axes)
                sigmas[axis] = overriding[axis] ? std::nullopt : readSigma(row, sigma[axis]);
            for (const QgsPoint& point : points)
                if (!addDistinct(place.readings, Reading{{point.x(), point.y()}, sigmas}, mostReadings) &&
                    !shared_)
                    duplicates << key;
        });
        warnOf(table, tr("exact duplicates of an earlier row count once"), duplicates);
        run_.note(tr("%1: %2 rows make %3 places.")
                      .arg(table.name, QString::number(table.rows.size()),
                           QString::number(places_.catalogue.size())));
    }

    void readModern(const PointReader& reader) {
        const int id = shared_ && run_.text("MODERN_ID_FIELD").isEmpty()
                           ? idColumn(modern_, "ANCIENT_ID_FIELD")
                           : idColumn(modern_, "MODERN_ID_FIELD");
        const int name = columnFor(run_, modern_, "MODERN_NAME_FIELD", Role::Name, Frame::Modern);
        const int group =
            std::max(namedColumn(run_, modern_, "UNIT_FIELD"), namedColumn(run_, modern_, "SUBSET_FIELD"));

        QStringList empty;
        QStringList orphans;
        QStringList duplicates;
        std::size_t used = 0;
        forEachRow(run_, modern_, [&](const Row& row) {
            const bool none = shared_ && reader.usesGeometry() && row.geometry.isEmpty();
            const std::vector<QgsPoint> points = none ? std::vector<QgsPoint>() : reader.read(row);
            const QString key = idOf(row, id);
            if (points.empty() || !index_.contains(key)) {
                (points.empty() ? empty : orphans) << key;
                return;
            }
            for (const QgsPoint& point : points) {
                const Candidate candidate{{point.x(), point.y()},
                                          row.text(name).toStdString(),
                                          idText(row.values.value(group)).toStdString(),
                                          used};
                if (addDistinct(places_.catalogue[index_[key]].candidates, candidate, mostCandidates))
                    ++used;
                else if (!shared_)
                    duplicates << key;
            }
        });
        if (used == 0 && !orphans.isEmpty())
            fail(tr("%1 and %2 have no common ids. Ancient ids: %3. Modern ids: %4.")
                     .arg(places_.ancient.name, modern_.name, listOf(ancientIds()), listOf(orphans)));
        warnOf(modern_, tr("identifications whose id has no ancient place are not used"), orphans);
        warnOf(modern_, tr("exact duplicates of an earlier row count once"), duplicates);
        if (!shared_)
            warnOf(modern_, tr("rows with empty coordinates identify nothing"), empty);
        run_.note(
            tr("%1: %2 rows give %3 candidates; %4 have no coordinates, %5 no place, %6 are duplicates.")
                .arg(modern_.name, QString::number(modern_.rows.size()), QString::number(used),
                     QString::number(empty.size()), QString::number(orphans.size()),
                     QString::number(duplicates.size())));
    }

    static bool same(const Reading& a, const Reading& b) {
        return a.position == b.position && a.sigma == b.sigma;
    }
    static bool same(const Candidate& a, const Candidate& b) {
        return a.position == b.position && a.name == b.name && a.group == b.group;
    }

    /// One past the limit is kept, for the validation to refuse; comparing with more would take long.
    template <class Item>
    static bool addDistinct(std::vector<Item>& items, const Item& item, std::size_t limit) {
        if (items.size() > limit)
            return true;
        if (std::any_of(items.begin(), items.end(), [&](const Item& other) { return same(item, other); }))
            return false;
        items.push_back(item);
        return true;
    }

    QStringList ancientIds() const {
        QStringList ids;
        for (const Place& place : places_.catalogue)
            ids << qs(place.id);
        return ids;
    }

    void warnOf(const Table& table, const QString& what, QStringList ids) {
        ids.removeDuplicates();
        if (!ids.isEmpty())
            run_.caution(tr("%1: %2. Ids: %3.").arg(table.name, what, listOf(ids)));
    }

    Run& run_;
    Places places_;
    Table modern_;
    bool shared_ = false;
    QHash<QString, std::size_t> index_;
};

} // namespace

QString Places::name(std::size_t place) const {
    const QString text = row(place).text(nameColumn);
    return text.isEmpty() ? qs(catalogue[place].id) : text;
}

void noteFirstChoices(Run& run, const Places& places) {
    QStringList ids;
    for (const Place& place : places.catalogue)
        if (place.readings.size() > 1 || place.candidates.size() > 1)
            ids << qs(place.id);
    if (!ids.isEmpty())
        run.note(tr("Of several readings or candidates, only the first is used. Ids: %1.").arg(listOf(ids)));
}

bool readTruth(const Row& row, int column) {
    static const QStringList yes = {"1", "true", "t",   "yes",  "y",  "x",   "ja",
                                    "j", "wahr", "oui", "vrai", "si", "vero"};
    static const QStringList no = {"",  "0",    "false",  "f",   "no",   "n",
                                   "-", "nein", "falsch", "non", "faux", "falso"};
    const QString word = withoutMarks(idText(row.values.value(column))).toLower();
    if (!yes.contains(word) && !no.contains(word))
        fail(tr("\"%1\" is neither true nor false; use 1 and 0").arg(row.text(column)));
    return yes.contains(word);
}

int readBlock(const Row& row, int column) {
    const int number = idText(row.values.value(column)).toInt();
    return number > 1 ? number : readTruth(row, column) ? 1 : 0;
}

Places readPlaces(Run& run) {
    if (!run.text("UNIT_FIELD").isEmpty() && !run.text("SUBSET_FIELD").isEmpty())
        fail(tr("Give UNIT_FIELD or SUBSET_FIELD, not both: the first fixes the units, the second starts a "
                "search."));
    return Joiner(run).join();
}

} // namespace ptolemy::plugin
