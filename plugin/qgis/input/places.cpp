#include "plugin/qgis/input/places.h"

#include "plugin/qgis/input/references.h"
#include "plugin/qgis/input/variants.h"
#include "plugin/store/place_rows.h"
#include "plugin/tables/limits.h"
#include "plugin/tables/name_columns.h"
#include "plugin/tables/place_text.h"
#include "plugin/tables/site_columns.h"

#include <QHash>

namespace ptolemy::plugin {
namespace {

class Joiner {
public:
    Joiner(Log& log, const Tables& tables, const Parameters& parameters)
        : log_(log), parameters_(parameters), ofAncient_(settingsFor(parameters, "ANCIENT")),
          ofModern_(settingsFor(parameters, "MODERN")), modern_(places_.modern) {
        places_.ancient = requiredTable(tables, "ANCIENT");
        places_.name = places_.ancient.name;
        const bool optional = parameters.definition("MODERN")->flags() & ProcessingParameterFlag::Optional;
        modern_ = optional ? tables("MODERN").value_or(Table()) : requiredTable(tables, "MODERN");
        shared_ = places_.ancient.source == modern_.source;
        for (Table* table : {&places_.ancient, &modern_}) {
            dropRecordFields(*table);
            if (table->rows.empty() && !(optional && table == &modern_))
                fail(tr("%1 has no rows.").arg(table->name));
            if (static_cast<qint64>(table->rows.size()) > mostRows)
                fail(tr("%1 has more than the limit of %2 rows.").arg(table->name).arg(mostRows));
        }
    }

    PlaceInput join(const Tables& tables) {
        const Table& ancient = places_.ancient;
        // A wide table has one geometry for two frames, so columns that name their frame go first.
        const auto source = [](bool wide, const Table& table, Frame frame) {
            const int column = findColumn(table, Role::Lon, frame);
            return wide && column >= 0 && classifyHeading(table.heading(column)).frame == frame
                       ? PointReader::Source::Columns
                       : PointReader::Source::Usual;
        };
        const PointReader readings(log_, ancient, Frame::Ancient, ofAncient_,
                                   source(shared_, ancient, Frame::Ancient));
        std::optional<PointReader> candidates;
        if (!modern_.rows.empty())
            candidates.emplace(log_, modern_, Frame::Modern, ofModern_,
                               source(shared_ || findColumn(modern_, Role::Lon, Frame::Ancient) >= 0, modern_,
                                      Frame::Modern));
        if (candidates && shared_)
            checkShared(readings, *candidates);
        else
            warnOfStrayColumns(log_, ancient, Frame::Ancient, {&readings});
        if (candidates && !shared_)
            warnOfStrayColumns(log_, modern_, Frame::Modern, {&*candidates});
        id_ = idColumn(ancient, ofAncient_.id);
        if (id_ < 0 && candidates && !shared_ && !hasReferences(modern_))
            refuseWithoutIds(ancient, ofAncient_.id);
        places_.nameColumn = nameColumnFor(ancient, ofAncient_, Frame::Ancient);
        edition_ = editionOf(ancient, parameters_.text("EDITION"));
        if (const std::optional<Table> table = tables("VARIANTS"))
            variants_ = joinVariants(log_, *table, ofAncient_,
                                     editionOf(*table, parameters_.text("VARIANTS_EDITION")),
                                     placesAsWritten(readings), ancient.name);
        readAncient(readings);

        if (candidates)
            readModern(*candidates);

        for (const Place& place : places_.catalogue)
            places_.given.push_back(place.candidates);
        places_.ordered = OrderedPlaces(places_.catalogue);
        for (const PlaceRecord& place : places_.records) {
            log_.placeNames[place.id] = {place.shownProvince(), place.shownName(), place.passage};
            log_.provinceTitles[place.province] = place.shownProvince();
        }
        return std::move(places_);
    }

private:
    void checkShared(const PointReader& readings, const PointReader& candidates) const {
        const std::vector<PointColumns>& ancient = readings.columns();
        const std::vector<PointColumns>& modern = candidates.columns();
        if (ancient == modern || std::ranges::find_first_of(ancient, modern) != ancient.end())
            fail(tr("ANCIENT and MODERN are the same table and would use the same coordinates. Call the "
                    "modern columns modern_lon and modern_lat, or name them with MODERN_LON_FIELD and "
                    "MODERN_LAT_FIELD."));
        warnOfStrayColumns(log_, places_.ancient, Frame::Any, {&readings, &candidates});
    }

    [[noreturn]] static void refuseWithoutIds(const Table& table, const NamedColumn& named) {
        fail(tr("%1 has no id column. Name it with %2, or let the identifications name their places in a "
                "column "
                "passage or ancient_name, or in ancient_lon and ancient_lat. Its columns: %3.")
                 .arg(table.name, named.parameter, listOf(table.headings())));
    }

    /// For the collation, with those that have no coordinates. readAncient() reports the rows that are wrong.
    std::vector<PlaceRecord> placesAsWritten(const PointReader& reader) const {
        const NameColumns names(places_.ancient, ofAncient_);
        const TextColumns text(places_.ancient);
        std::vector<PlaceRecord> places;
        QHash<QString, std::size_t> indices;
        tryEachRow(log_, places_.ancient, [&](const Row& row) {
            const QString id = idOf(row, id_);
            if (!indices.contains(id)) {
                indices[id] = places.size();
                places.push_back({id, text.passageOf(row, id), names.of(row)});
            }
            for (const QgsPoint& point : reader.read(row))
                places[indices[id]].readings.push_back({point.x(), point.y()});
        });
        return places;
    }

    static QString idOf(const Row& row, int column) {
        QString id = column < 0 ? QString::number(row.number) : idText(row.values.value(column));
        if (id.isEmpty())
            fail(tr("its id is empty"));
        return id;
    }

    void readAncient(const PointReader& reader) {
        const Table& table = places_.ancient;
        const int id = id_;
        const int turned = namedColumn(parameters_, "ROTATED_FIELD").in(table);
        const int region = namedColumn(parameters_, "REGION_FIELD").in(table);
        const int province = findColumn(table, Role::Province);
        const TypeColumns types(table, findColumn(table, Role::Type));
        const PerAxis<int> sigma{columnFor(table, ofAncient_.sigmas.lon, Role::SigmaLon, Frame::Ancient),
                                 columnFor(table, ofAncient_.sigmas.lat, Role::SigmaLat, Frame::Ancient)};
        const TextColumns text(table);
        noteColumns(log_, table,
                    {{tr("ids"), {id}},
                     {tr("names"), {places_.nameColumn}},
                     {tr("provinces"), {province}},
                     {tr("types"), types.columns()},
                     {tr("sigmas"), {sigma.lon, sigma.lat}},
                     {tr("turned blocks"), {turned}},
                     {tr("regions"), {region}}});
        const OptionalSigmas overriding = parameters_.sigmas("SIGMA");
        QStringList duplicates;
        std::vector<const Row*> empty;
        forEachRow(log_, table, [&](const Row& row) {
            const std::vector<QgsPoint> points = reader.read(row);
            if (points.empty() && !variants_.contains(idText(row.values.value(id)))) {
                empty.push_back(&row);
                return;
            }
            const QString key = idOf(row, id);
            if (!index_.contains(key)) {
                index_[key] = places_.catalogue.size();
                places_.catalogue.push_back(
                    {.id = key.toStdString(),
                     .turn = readTurn(row, turned),
                     .region = idText(row.values.value(region)).toStdString(),
                     .province = row.text(province).toStdString(),
                     .type = types.of(row).toStdString(),
                     .name = comparableNames(splitTransliteration(row.text(places_.nameColumn))).front()});
                places_.rows.push_back(&row - table.rows.data());
                const AncientPoint other =
                    points.empty() ? variants_[key].text.readings.front() : AncientPoint();
                places_.points.push_back(points.empty() ? QgsPoint(other.lon, other.lat) : points.front());
                witnesses_.emplace_back();
            }
            Place& place = places_.catalogue[index_[key]];
            if (!row.text(turned).isEmpty() && readTurn(row, turned) != place.turn)
                fail(tr("its ROTATED_FIELD contradicts an earlier row of this id"));
            OptionalSigmas sigmas;
            for (const Axis axis : axes)
                sigmas[axis] = overriding[axis] ? std::nullopt : readSigma(row, sigma[axis]);
            for (const QgsPoint& point : points) {
                const Reading reading{{point.x(), point.y()}, sigmas};
                const bool isNew = addDistinct(place.readings, reading, mostReadings);
                if (!isNew && !shared_)
                    duplicates << key;
                if (const QString siglum = text.siglumOf(row) + reader.recensionOf(table, row, point);
                    isNew && place.readings.size() > 1)
                    witnesses_[index_[key]].push_back(
                        {siglum.isEmpty() ? tr("variant in %1").arg(edition_) : siglum, reading.position});
            }
        });
        warnOf(table, tr("exact duplicates of an earlier row count once"), duplicates);
        if (places_.catalogue.empty())
            fail(tr("%1 has no row with coordinates.").arg(table.name));
        keepUnlocated(empty, province);
        addVariants(overriding);
        describePlaces();
        log_.note(tr("%1: %2 rows make %3 places.")
                      .arg(table.name, QString::number(table.rows.size()),
                           QString::number(places_.catalogue.size())));
    }

    void addVariants(const OptionalSigmas& overriding) {
        int differing = 0;
        for (std::size_t i = 0; i < places_.catalogue.size() && !variants_.isEmpty(); ++i) {
            const Variant variant = variants_.value(qs(places_.catalogue[i].id));
            std::vector<Reading>& readings = places_.catalogue[i].readings;
            const std::size_t before = readings.size();
            for (std::size_t k = 0; k < variant.sigmas.size(); ++k) {
                Reading reading{variant.text.readings[k],
                                readings.empty() ? OptionalSigmas() : readings.front().sigma};
                for (const Axis axis : axes)
                    if (variant.sigmas[k][axis] && !overriding[axis])
                        reading.sigma[axis] = variant.sigmas[k][axis];
                // The two tables may round one value differently.
                for (const Reading& known : readings)
                    for (const Axis axis : axes)
                        if (std::abs(known.position[axis] - reading.position[axis]) <= sameAngle)
                            reading.position[axis] = known.position[axis];
                if (std::ranges::find(readings, reading.position, &Reading::position) == readings.end())
                    addDistinct(readings, reading, mostReadings);
                witnesses_[i].push_back(variant.text.witnesses[k]);
            }
            differing += readings.size() > before ? 1 : 0;
            if (before == 0)
                borrowed_.push_back(i);
        }
        if (!variants_.isEmpty())
            log_.note(tr("Places to which VARIANTS gives a further reading: %1.").arg(differing));
    }

    void describePlaces() {
        const NameColumns columns(places_.ancient, ofAncient_);
        places_.otherNameColumns = columns.others();
        const int greek = places_.ancient.column("greek");
        const TextColumns text(places_.ancient);
        std::vector<const Row*> rows;
        for (std::size_t i = 0; i < places_.catalogue.size(); ++i) {
            const Place& place = places_.catalogue[i];
            const Row& row = *rows.emplace_back(&places_.row(i));
            const PlaceRecord other = variants_.value(qs(place.id)).text;
            PlaceRecord& record = places_.records.emplace_back(PlaceRecord{
                .id = qs(place.id),
                .names = withGreekName(withGreekName(columns.of(row), row.text(greek)) + other.names, {}),
                .province = qs(place.province),
                .type = qs(place.type),
                .siglum = edition_,
                .witnesses = witnesses_[i]});
            text.addWords(row, record);
            record.sentence = record.sentence.isEmpty() ? other.sentence : record.sentence;
            record.heading = record.heading.isEmpty() ? other.heading : record.heading;
            for (const Reading& reading : place.readings)
                record.readings.push_back(reading.position);
            record.written = row.text(places_.nameColumn);
            for (int column = 0; column < row.values.size() && !record.written.isEmpty(); ++column)
                places_.cells[record.id] << row.text(column);
        }
        readPlaceText(places_.ancient, rows, places_.records);
        // Coordinates that the edition lacks are cited from where they are.
        for (const std::size_t i : borrowed_) {
            PlaceRecord& record = places_.records[i];
            const PlaceRecord::Witness& own = record.witnesses.front();
            record.siglum = own.siglum;
            record.passage = own.passage.isEmpty() ? record.passage : own.passage;
        }
        places_.noteFeatures();
    }

    void keepUnlocated(const std::vector<const Row*>& rows, int province) {
        QStringList names;
        QSet<QString> seen;
        for (const Row* row : rows) {
            const QString id = idText(row->values.value(id_));
            if (id.isEmpty() || (!index_.contains(id) && !seen.contains(id))) {
                const QString name = row->text(places_.nameColumn);
                places_.unlocated.push_back({.id = id,
                                             .names = name.isEmpty() ? QStringList() : QStringList(name),
                                             .province = row->text(province),
                                             .written = name});
                places_.rows.push_back(row - places_.ancient.rows.data());
            }
            seen << id;
            names << rowName(*row, id_);
        }
        if (!names.isEmpty())
            log_.caution(tr("%1: rows whose coordinates or geometry are empty get no position: %2.")
                             .arg(places_.ancient.name, listOf(names)));
    }

    Places::Origin originOf(const Row& row, const SiteRecord& site, bool matched) const {
        const NamedRow cell{modern_, row};
        Places::Origin origin{{.place = {},
                               .site = site,
                               .matched = matched,
                               .inModern = true,
                               .listedAfter = row.text(modern_.column("source"))},
                              &row - modern_.rows.data(),
                              cell.text("anc_name")};
        // An output of identify or suggest says more of its sites.
        if (!origin.placeName.isEmpty()) {
            const CandidateRecord said = candidateIn(cell);
            CandidateRecord& own = origin.candidate;
            std::tie(own.probability, own.evidence, own.site.names, own.site.doubted, own.site.course) =
                std::tie(said.probability, said.evidence, said.site.names, said.site.doubted,
                         said.site.course);
        }
        return origin;
    }

    void readModern(const PointReader& reader) {
        int id = idColumn(modern_, shared_ && ofModern_.id.heading.isEmpty() ? ofAncient_.id : ofModern_.id);
        const int name = shared_ ? columnFor(modern_, ofModern_.name, Role::Name, Frame::Modern)
                                 : nameColumnFor(modern_, ofModern_, Frame::Modern);
        if (id < 0 && !shared_ && !hasReferences(modern_))
            refuseWithoutIds(modern_, ofModern_.id);
        if (!shared_)
            id = followReferences(log_, modern_, id, name, places_, ofAncient_.numbers);
        const int group = std::max(namedColumn(parameters_, "UNIT_FIELD").in(modern_),
                                   namedColumn(parameters_, "SUBSET_FIELD").in(modern_));

        QStringList empty;
        QStringList orphans;
        QStringList duplicates;
        const int origin = modern_.column("origin");
        const int decision = modern_.column("decision");
        noteColumns(log_, modern_,
                    {{tr("ids"), {id}},
                     {tr("names"), {name}},
                     {tr("groups"), {group}},
                     {tr("origins"), {origin}},
                     {tr("decisions"), {decision}}});
        const SiteColumns identities(modern_, SiteColumns::Ids::OfPlaces);
        std::vector<Places::Origin>& used = places_.origins;
        forEachRow(log_, modern_, [&](const Row& row) {
            const std::vector<QgsPoint> points = reader.read(row);
            // Such a row is only a decision.
            if (const QString word = row.text(decision).toLower();
                word == "rival" || (points.empty() && deniesAnySite(verdictIn(word).value_or(Verdict::Open))))
                return;
            const QString key = points.empty() && row.text(id).isEmpty() ? rowName(row, id) : idOf(row, id);
            if (points.empty() || !index_.contains(key)) {
                (points.empty() ? empty : orphans) << key;
                return;
            }
            for (const QgsPoint& point : points) {
                const Candidate candidate{{point.x(), point.y()},
                                          row.text(name).toStdString(),
                                          idText(row.values.value(group)).toStdString(),
                                          used.size(),
                                          row.text(origin).compare("matched", Qt::CaseInsensitive) == 0};
                if (addDistinct(places_.catalogue[index_[key]].candidates, candidate, mostCandidates))
                    used.push_back(originOf(row, identities.of(row, candidate.position, row.text(name)),
                                            candidate.matched));
                else if (!shared_)
                    duplicates << key;
            }
        });
        std::vector<SiteRecord*> sites;
        sites.reserve(used.size());
        for (Places::Origin& own : used)
            sites.push_back(&own.candidate.site);
        dropSharedIdentities(sites);
        places_.decided = decisionsIn(log_, modern_, reader, id, name);
        if (used.empty() && !orphans.isEmpty())
            fail(tr("%1 and %2 have no common ids. If they are in other columns, set ANCIENT_ID_FIELD and "
                    "MODERN_ID_FIELD. Ancient ids: %3. Modern ids: %4.")
                     .arg(places_.ancient.name, modern_.name, listOf(ancientIds()), listOf(orphans)));
        warnOf(modern_, tr("identifications that lead to no ancient place with coordinates are not used"),
               orphans);
        warnOf(modern_, tr("exact duplicates of an earlier row count once"), duplicates);
        if (!shared_)
            warnOf(modern_, tr("rows with empty coordinates identify nothing"), empty);
        log_.note(
            tr("%1: %2 rows give %3 candidates; %4 have no coordinates, %5 no place, %6 are duplicates.")
                .arg(modern_.name, QString::number(modern_.rows.size()), QString::number(used.size()),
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
        if (std::ranges::any_of(items, [&](const Item& other) { return same(item, other); }))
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

    void warnOf(const Table& table, const QString& what, const QStringList& ids) {
        log_.cautionOf(QStringLiteral("%1: %2.").arg(table.name, what), ids);
    }

    Log& log_;
    const Parameters& parameters_;
    InputSettings ofAncient_;
    InputSettings ofModern_;
    PlaceInput places_;
    Table& modern_;
    QString edition_;
    QHash<QString, Variant> variants_;
    std::vector<std::size_t> borrowed_;
    /// For each place of the catalogue.
    std::vector<std::vector<PlaceRecord::Witness>> witnesses_;
    int id_ = -1;
    bool shared_ = false;
    QHash<QString, std::size_t> index_;
};

} // namespace

void noteFirstChoices(Log& log, const Places& places) {
    QStringList ids;
    for (const Place& place : places.catalogue)
        if (place.readings.size() > 1 || place.candidates.size() > 1)
            ids << qs(place.id);
    if (!ids.isEmpty())
        log.note(tr("Of several readings or candidates, only the first is used. Ids: %1.").arg(listOf(ids)));
}

bool readTruth(const Row& row, int column) {
    const std::optional<bool> truth = truthOf(row.text(column));
    if (!truth)
        fail(tr("\"%1\" is neither true nor false; use 1 and 0").arg(row.text(column)));
    return *truth;
}

int readTurn(const Row& row, int column) {
    const int number = idText(row.values.value(column)).toInt();
    return number > 1 ? number : readTruth(row, column) ? 1 : 0;
}

PlaceInput joinPlaces(Log& log, const Tables& tables, const Parameters& parameters) {
    if (!parameters.text("UNIT_FIELD").isEmpty() && !parameters.text("SUBSET_FIELD").isEmpty())
        fail(tr("Give UNIT_FIELD or SUBSET_FIELD, not both: the first fixes the units, the second starts a "
                "search."));
    return Joiner(log, tables, parameters).join(tables);
}

} // namespace ptolemy::plugin
