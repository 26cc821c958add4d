#include "plugin/publish/atlas/linked_places.h"

#include "core/base/format.h"

namespace ptolemy::plugin {
namespace {

/// The year by which the Geography is usually dated.
constexpr int attested = 150;
/// What the probability of a machine match refers to.
constexpr int matchKm = 10;

/// GeoNames' feature class, and a type of the Getty's Art & Architecture Thesaurus that the format admits.
struct Type {
    const char* featureClass;
    const char* aat;
};

Type typeOf(PlaceKind kind) {
    using enum PlaceKind;
    static const QMap<PlaceKind, Type> types = {
        {Town, {"P", "300008347"}},     {Harbour, {"H", "300008678"}}, {River, {"H", "300008707"}},
        {Mouth, {"H", "300266571"}},    {Source, {"H", "300008697"}},  {Gulf, {"H", "300132315"}},
        {Lake, {"H", "300008680"}},     {Cape, {"T", "300008850"}},    {Island, {"T", "300008791"}},
        {Mountain, {"T", "300008795"}}, {Range, {"T", "300386831"}},   {Region, {"L", "300182722"}},
        {Boundary, {"L", "300182722"}}, {Monument, {"S", "300263489"}}};
    return types.value(isPartOfRiver(kind) && kind != Source ? River : kind, {"P", ""});
}

/// Entries of a list are parted by semicolons, and @ would begin the tag of a language.
QString variantsOf(const AtlasPlace& place) {
    QStringList names;
    for (QString name : place.names)
        // A cell may hold no more than a particle of the sentence, and a name has a capital.
        if (name != place.shownName() && name != name.toLower())
            names << name.replace(';', ',').replace('@', ' ');
    return joined(names, ";");
}

/// The World Historical Gazetteer takes a match as exact. A river is none for one of its points.
bool isExact(const AtlasPlace& place) {
    return place.site && place.grade <= Grade::Sure && !place.site->isPossible() &&
           (place.match() != nullptr || (!isPartOfRiver(place.kind) && place.kind != PlaceKind::Mouth));
}

/// The format has no quoting, so a cell must hold no tab, line break or straight quotation mark.
QString lineOf(QStringList cells) {
    for (QString& cell : cells)
        cell = guarded(cell.simplified()).replace('"', QChar(0x201D));
    return cells.join('\t') + '\n';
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
    const CandidateRecord own = place.site.value_or(CandidateRecord());
    const QString name =
        joined({own.site.shownName(),
                isExact(place) || own.site.link.isEmpty() ? QString() : '<' + own.site.link + '>'});
    const QString site = name.isEmpty() ? tr("this site") : name;
    const Ellipse ellipse = place.roundedEllipse();

    QStringList sentences{place.readingsInWords()};
    if (place.emended)
        sentences << tr("Emended.") << place.remark;
    if (!place.passage.isEmpty())
        sentences << tr("Passage: %1.").arg(place.passagesInWords());
    if (!place.province.isEmpty())
        sentences << tr("Province: %1.").arg(place.shownProvince());
    if (place.grade < Grade::Perhaps)
        sentences << (own.isPossible()                 ? tr("Possibly %1.")
                      : place.grade == Grade::Doubtful ? tr("Doubtfully matched with %1.")
                                                       : tr("Identified with %1."))
                         .arg(site);
    sentences << verdictInWords(place.verdict());
    if (!place.source().isEmpty())
        sentences << tr("After %1.").arg(place.source());
    sentences << place.note();
    if (own.miss && place.grade < Grade::Perhaps)
        sentences << missInWords(*own.miss);
    if (!atSite)
        sentences << tr("Predicted: with %1% it lies in an ellipse with semi-axes of %2 and %3 km, the "
                        "longer at %4° from north.")
                         .arg(QString::number(100 * probability, 'g', 3), qs(fixed(ellipse.major, 0)),
                              qs(fixed(ellipse.minor, 0)), qs(fixed(ellipse.azimuth, 0)));
    if (const std::optional<int> percent = place.percent())
        sentences << (place.grade < Grade::Perhaps
                          ? tr("The match has a probability of %1%.").arg(*percent)
                          : tr("Perhaps %1 (%2%).").arg(site, QString::number(*percent)));
    return joined(sentences);
}

} // namespace

QByteArray linkedPlaces(const Atlas& atlas) {
    QString text = lineOf({"id", "title", "title_source", "fclasses", "attestation_year", "parent_name",
                           "lon", "lat", "approximation", "geo_source", "description", "parent_id", "types",
                           "matches", "geo_id", "variants", "aat_types"});
    for (const AtlasPlace& place : atlas.places) {
        const bool atSite = place.match() != nullptr;
        const Pair position = place.at(MapFrame::Modern);
        // The format takes a parent only with the address of its record.
        const bool hasParent = !place.province.isEmpty() && !place.provinceUri.isEmpty();
        const QString uri = place.site ? webLink(place.site->site.uri) : QString();
        const bool byMachine = place.grade > Grade::Accepted;
        const Type type = typeOf(place.kind);
        text +=
            lineOf({place.id, place.shownName(), tr("Ptolemy, Geography"), type.featureClass,
                    QString::number(attested), hasParent ? place.province : QString(),
                    qs(fixed(position.lon, 5)), qs(fixed(position.lat, 5)),
                    !atSite     ? qs(fixed(place.ellipse.major, 1))
                    : byMachine ? QString::number(matchKm)
                                : QString(),
                    originOf(place, atSite),
                    joined({descriptionOf(place, atSite, atlas.probability),
                            place.site ? atlas.creditOf(*place.site) : QString()}),
                    hasParent ? place.provinceUri : QString(), *type.aat != 0 ? kindName(place.kind) : "",
                    isExact(place) ? uri : QString(), atSite ? uri : QString(), variantsOf(place), type.aat});
    }
    return text.toUtf8();
}

} // namespace ptolemy::plugin
