#include "plugin/atlas/linked_places.h"

#include "core/base/format.h"
#include "core/geo/sphere.h"
#include "core/text/forms.h"

namespace ptolemy::plugin {
namespace {

/// The year by which the Geography is usually dated.
constexpr int attested = 150;
/// What the probability of a machine match refers to.
constexpr int matchKm = 10;

/// GeoNames' feature classes: water, land forms, regions and populated places.
QString classOf(const Place& place) {
    const Names names = readListedNames({place.name}, place.type);
    const KindSet features = names.features.empty() ? names.listed : names.features;
    QStringList classes;
    if (features.has(PlaceKind::River) || features.has(PlaceKind::Mouth) || features.has(PlaceKind::Gulf) ||
        features.has(PlaceKind::Lake) || features.has(PlaceKind::Harbour))
        classes << "H";
    if (features.has(PlaceKind::Cape) || features.has(PlaceKind::Island) || features.has(PlaceKind::Mountain))
        classes << "T";
    if (features.has(PlaceKind::Region))
        classes << "L";
    if (features.has(PlaceKind::Town) || classes.isEmpty())
        classes << "P";
    return classes.join(';');
}

/// The format has no quoting, so a cell must hold no tab, line break or straight quotation mark.
QString lineOf(QStringList cells) {
    for (QString& cell : cells)
        cell = guarded(cell.simplified()).replace('"', QChar(0x201D));
    return cells.join('\t') + '\n';
}

/// The format takes a parent only with the URI of its record, which the column parent_id may give.
QStringList parentOf(const Places& places, std::size_t place) {
    const QString uri = places.row(place).text(places.ancient.fields.lookupField("parent_id"));
    const QString province = qs(places.catalogue[place].province);
    const bool known = !province.isEmpty() && (uri.startsWith("http://") || uri.startsWith("https://"));
    return known ? QStringList{province, uri} : QStringList{{}, {}};
}

QString originOf(const AtlasPlace& place, bool atSite) {
    if (!atSite)
        return tr("Prediction by Ptolemy Rectifier");
    const QString who = place.decidedBy.isEmpty() ? QString() : " (" + place.decidedBy + ')';
    return place.grade() == Grade::Scholar    ? tr("Identification") + who
           : place.grade() == Grade::Accepted ? tr("Accepted identification") + who
                                              : tr("Machine match by Ptolemy Rectifier");
}

QString descriptionOf(const AtlasPlace& place, bool atSite, double probability) {
    const QString site = place.siteName().isEmpty() ? tr("this site") : place.siteName();
    const std::optional<double> chance = place.site().value_or(CandidateRecord()).probability;
    QStringList sentences{tr("Ptolemy's coordinates: %1, %2.")
                              .arg(qs(formatAngle(place.used.lon)), qs(formatAngle(place.used.lat)))};
    if (!place.passage.isEmpty())
        sentences << tr("Passage: %1.").arg(place.passage);
    if (!place.province.isEmpty())
        sentences << tr("Province: %1.").arg(place.province);
    if (atSite && place.match)
        sentences << tr("Identified with %1, %2 km from where they put it.")
                         .arg(site, qs(fixed(distanceKm(place.computed, place.match->site.position), 0)));
    else
        sentences << tr("Predicted: with %1% it lies in an ellipse with semi-axes of %2 and %3 km, the "
                        "longer at %4° from north.")
                         .arg(QString::number(100 * probability, 'g', 3), qs(fixed(place.ellipse.major, 0)),
                              qs(fixed(place.ellipse.minor, 0)), qs(fixed(place.ellipse.azimuth, 0)));
    if (place.match && !atSite)
        sentences << tr("They contradict its identification with %1.").arg(site);
    if (const Grade grade = place.grade(); chance && (grade == Grade::Sure || grade == Grade::Doubtful))
        sentences << tr("The match has a probability of %1%.").arg(percentOf(*chance));
    else if (chance && grade == Grade::Perhaps)
        sentences << tr("Perhaps %1 (%2%).").arg(site, QString::number(percentOf(*chance)));
    return sentences.join(' ');
}

} // namespace

QByteArray linkedPlaces(const Places& places, const Atlas& atlas) {
    QString text =
        lineOf({"id", "title", "title_source", "fclasses", "attestation_year", "parent_name", "lon", "lat",
                "approximation", "geo_source", "description", "parent_id", "types", "matches", "geo_id"});
    for (std::size_t i = 0; i < atlas.places.size(); ++i) {
        const AtlasPlace& place = atlas.places[i];
        const bool atSite =
            place.match && (place.status != "gross_error" || place.verdict == Verdict::Accepted);
        const Pair position = atSite ? place.at(MapFrame::Modern) : plain(place.computed);
        const QStringList parent = parentOf(places, i);
        // A mere candidate is no match.
        const QString uri = place.grade() < Grade::Perhaps
                                ? webLink(place.site().value_or(CandidateRecord()).site.uri)
                                : QString();
        const bool byMachine = place.grade() > Grade::Accepted;
        text +=
            lineOf({place.id, place.edition ? place.name() : places.name(i), tr("Ptolemy, Geography"),
                    classOf(places.catalogue[i]), QString::number(attested), parent.first(),
                    qs(fixed(position.lon, 5)), qs(fixed(position.lat, 5)),
                    !atSite     ? qs(fixed(place.ellipse.major, 1))
                    : byMachine ? QString::number(matchKm)
                                : QString(),
                    originOf(place, atSite), descriptionOf(place, atSite, atlas.probability), parent.last(),
                    QString(place.type).replace(", ", ";"), uri, atSite ? uri : QString()});
    }
    return text.toUtf8();
}

} // namespace ptolemy::plugin
