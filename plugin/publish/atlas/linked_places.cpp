#include "plugin/publish/atlas/linked_places.h"

#include "core/base/format.h"

namespace ptolemy::plugin {
namespace {

/// The year by which the Geography is usually dated.
constexpr int attested = 150;
/// What the probability of a machine match refers to.
constexpr int matchKm = 10;

/// GeoNames' feature classes: water, land forms, regions and populated places.
QString classOf(PlaceKind kind) {
    using enum PlaceKind;
    static const QMap<PlaceKind, const char*> classes = {
        {River, "H"},  {Mouth, "H"},    {Source, "H"}, {Bend, "H"},    {Confluence, "H"},
        {Branch, "H"}, {Gulf, "H"},     {Lake, "H"},   {Harbour, "H"}, {Cape, "T"},
        {Island, "T"}, {Mountain, "T"}, {Range, "T"},  {Region, "L"},  {Boundary, "L"}};
    return classes.value(kind, "P");
}

/// The format has no quoting, so a cell must hold no tab, line break or straight quotation mark.
QString lineOf(QStringList cells) {
    for (QString& cell : cells)
        cell = guarded(cell.simplified()).replace('"', QChar(0x201D));
    return cells.join('\t') + '\n';
}

/// The format takes a parent only with the address of its record.
QStringList parentOf(const LocatedPlace& place) {
    return place.province.isEmpty() || place.provinceUri.isEmpty()
               ? QStringList{{}, {}}
               : QStringList{place.province, place.provinceUri};
}

QString originOf(const AtlasPlace& place, bool atSite) {
    if (!atSite)
        return tr("Prediction by Ptolemy Rectifier");
    const QString who = place.decidedBy.isEmpty() ? QString() : " (" + place.decidedBy + ')';
    return place.grade == Grade::Scholar    ? tr("Identification") + who
           : place.grade == Grade::Accepted ? tr("Accepted identification") + who
                                            : tr("Machine match by Ptolemy Rectifier");
}

QString descriptionOf(const AtlasPlace& place, bool atSite, double probability) {
    const QString name = place.site.value_or(CandidateRecord()).site.shownName();
    const QString site = name.isEmpty() ? tr("this site") : name;
    const Ellipse ellipse = place.roundedEllipse();

    QStringList sentences{place.readingsInWords()};
    if (place.emended)
        sentences << tr("Emended.") << place.remark;
    if (!place.passage.isEmpty())
        sentences << tr("Passage: %1.").arg(place.passagesInWords());
    if (!place.province.isEmpty())
        sentences << tr("Province: %1.").arg(place.province);
    if (place.grade < Grade::Perhaps)
        sentences << tr("Identified with %1.").arg(site);
    if (const std::optional<Miss> miss = place.site.value_or(CandidateRecord()).miss;
        miss && place.grade < Grade::Perhaps)
        sentences << missInWords(*miss);
    if (!atSite)
        sentences << tr("Predicted: with %1% it lies in an ellipse with semi-axes of %2 and %3 km, the "
                        "longer at %4° from north.")
                         .arg(QString::number(100 * probability, 'g', 3), qs(fixed(ellipse.major, 0)),
                              qs(fixed(ellipse.minor, 0)), qs(fixed(ellipse.azimuth, 0)));
    if (const std::optional<int> percent = place.percent())
        sentences << (place.grade < Grade::Perhaps
                          ? tr("The match has a probability of %1%.").arg(*percent)
                          : tr("Perhaps %1 (%2%).").arg(site, QString::number(*percent)));
    return sentences.join(' ');
}

} // namespace

QByteArray linkedPlaces(const Atlas& atlas) {
    QString text =
        lineOf({"id", "title", "title_source", "fclasses", "attestation_year", "parent_name", "lon", "lat",
                "approximation", "geo_source", "description", "parent_id", "types", "matches", "geo_id"});
    for (const AtlasPlace& place : atlas.places) {
        const bool atSite = place.match() != nullptr;
        const Pair position = place.at(MapFrame::Modern);
        const QStringList parent = parentOf(place);
        // A mere candidate is no match, and neither is a river for one of its points.
        const QString uri = place.grade < Grade::Perhaps &&
                                    (atSite || (!isPartOfRiver(place.kind) && place.kind != PlaceKind::Mouth))
                                ? webLink(place.site.value_or(CandidateRecord()).site.uri)
                                : QString();
        const bool byMachine = place.grade > Grade::Accepted;
        text +=
            lineOf({place.id, place.edition ? place.name() : place.writtenName(), tr("Ptolemy, Geography"),
                    classOf(place.kind), QString::number(attested), parent.first(),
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
