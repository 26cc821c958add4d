#include "plugin/layers/linked_places.h"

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
    const FeatureSet features = names.features.empty() ? names.listed : names.features;
    QStringList classes;
    if (features.has(Feature::River) || features.has(Feature::Mouth) || features.has(Feature::Gulf) ||
        features.has(Feature::Lake) || features.has(Feature::Harbour))
        classes << "H";
    if (features.has(Feature::Cape) || features.has(Feature::Island) || features.has(Feature::Mountain))
        classes << "T";
    if (features.has(Feature::Region))
        classes << "L";
    if (features.has(Feature::Town) || classes.isEmpty())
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

} // namespace

QByteArray linkedPlaces(const Places& places, const Rectification& result) {
    QString text = lineOf({"id", "title", "title_source", "fclasses", "attestation_year", "parent_name",
                           "lon", "lat", "approximation", "geo_source", "description", "parent_id", "types"});
    const QString probability = QString::number(100 * result.model.probability, 'g', 3);
    for (std::size_t i = 0; i < result.places.size(); ++i) {
        const PlaceResult& found = result.places[i];
        const Place& place = places.catalogue[i];
        const Candidate site = found.match ? place.candidates[found.match->candidate] : Candidate();
        const bool identified = found.match && found.status != Status::GrossError;
        const ModernPoint position = normalised(identified ? site.position : found.rectified);
        const QStringList parent = parentOf(places, i);
        QString description = tr("Ptolemy's coordinates: %1, %2.")
                                  .arg(qs(formatAngle(found.used.lon)), qs(formatAngle(found.used.lat))) +
                              ' ';
        if (!place.province.empty())
            description += tr("Province: %1.").arg(qs(place.province)) + ' ';
        if (identified)
            description +=
                tr("Identified with %1, %2 km from where they put it.")
                    .arg(site.name.empty() ? tr("this site") : qs(site.name), qs(fixed(found.match->km, 0)));
        else
            description += tr("Predicted: with %1% it lies in an ellipse with semi-axes of %2 and %3 km, the "
                              "longer at %4° from north.")
                               .arg(probability, qs(fixed(found.ellipse.major, 0)),
                                    qs(fixed(found.ellipse.minor, 0)), qs(fixed(found.ellipse.azimuth, 0)));
        if (found.match && !identified)
            description += ' ' + tr("They contradict its identification with %1.")
                                     .arg(site.name.empty() ? tr("a known site") : qs(site.name));
        text += lineOf({qs(place.id), places.name(i), tr("Ptolemy, Geography"), classOf(place),
                        QString::number(attested), parent.first(), qs(fixed(position.lon, 5)),
                        qs(fixed(position.lat, 5)),
                        !identified    ? qs(fixed(found.ellipse.major, 1))
                        : site.matched ? QString::number(matchKm)
                                       : QString(),
                        !identified    ? tr("Prediction by Ptolemy Rectifier")
                        : site.matched ? tr("Machine match by Ptolemy Rectifier")
                                       : tr("Identification"),
                        description, parent.last(), qs(place.type).replace(", ", ";")});
    }
    return text.toUtf8();
}

} // namespace ptolemy::plugin
