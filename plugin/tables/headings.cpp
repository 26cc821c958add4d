#include "plugin/tables/headings.h"

#include "plugin/records/text.h"

#include <QRegularExpression>
#include <QSet>

#include <algorithm>

namespace ptolemy::plugin {
namespace {

using Words = QSet<QString>;

Words words(const char* list) {
    const QStringList split = QString::fromUtf8(list).split(' ');
    return {split.begin(), split.end()};
}

QStringList tokenise(const QString& name) {
    static const QRegularExpression humps(R"((?<=\p{Ll})(?=\p{Lu})|(?<=\p{L})(?=\d))");
    static const QRegularExpression separators(R"([^\p{L}\d]+)");
    static const QRegularExpression joined("^(lon|long|lat)(deg|min|sec|fract?|d|m)$");
    QString text = withoutMarks(name.trimmed());
    if (text == "#" || text == QStringLiteral("№") ||
        text.compare(QStringLiteral("n°"), Qt::CaseInsensitive) == 0)
        return {"no"};
    text.replace(humps, " ");
    text = text.toLower();
    text.replace(QStringLiteral("°"), " deg ")
        .replace(QStringLiteral("″"), " sec ")
        .replace(QStringLiteral("σ"), " sigma ");
    text.replace(QStringLiteral("′"), " min ").replace("(')", " min ").replace("[']", " min ");
    if (text.endsWith('\''))
        text += " min";
    QStringList tokens;
    for (const QString& token : text.split(separators, Qt::SkipEmptyParts)) {
        const QRegularExpressionMatch match = joined.match(token);
        tokens << (match.hasMatch() ? match.capturedTexts().mid(1) : QStringList{token});
    }
    return tokens;
}

/// Removes the tokens that are among the words; true if there was one.
bool take(QStringList& tokens, const Words& among) {
    const auto rest =
        std::remove_if(tokens.begin(), tokens.end(), [&](const QString& t) { return among.contains(t); });
    const bool found = rest != tokens.end();
    tokens.erase(rest, tokens.end());
    return found;
}

Frame takeFrame(QStringList& tokens) {
    static const Words ancient =
        words("ancient anc ptolemy ptolemys ptol ptolemaic ptolemaios ptolemaus ptolemaisch ptolemaische "
              "ptolemee tolomeo tolemaica antik antike antiker antique ancien ancienne antica antico");
    static const Words modern = words("modern mod moderne moderner moderna moderno actual actuel actuelle "
                                      "attuale today heute heutige heutiger true real wgs");
    if (take(tokens, ancient)) {
        tokens.removeAll("s");
        return Frame::Ancient;
    }
    return take(tokens, modern) ? Frame::Modern : Frame::Any;
}

bool takePart(QStringList& tokens, Heading& heading) {
    // Of several in one name, as in "deg min", the last here counts.
    static const std::vector<std::pair<Part, Words>> parts = {
        {Part::Hemisphere, words("hem hemi hemisphere hemisphare ns ew dir direction sign vorzeichen")},
        {Part::Fraction, words("frac fract fraction fractions bruch bruchteil frazione")},
        {Part::Seconds, words("sec second seconds sek sekunde sekunden secondes secondi")},
        {Part::Minutes, words("min minute minutes minuten minuti primi m arcmin")},
        {Part::Degrees, words("deg degree degrees grad gradi degre degres d whole integer")}};
    bool found = false;
    for (const auto& [part, names] : parts)
        if (take(tokens, names)) {
            heading.part = part;
            found = true;
        }
    return found;
}

/// A flag such as SouthLat or is_south, or the letters N/S.
bool classifyHemisphere(QStringList tokens, Heading& heading) {
    static const std::vector<std::tuple<Role, Part, Words>> kinds = {
        {Role::Lat, Part::Negative,
         words("south southern sud sued sudlich southlat southlatitude southernlatitude latsouth "
               "southofequator")},
        {Role::Lat, Part::Positive, words("north northern nord nordlich")},
        {Role::Lon, Part::Negative, words("west western westlich westlon westlong lonwest")},
        {Role::Lat, Part::Hemisphere, words("ns northsouth")},
        {Role::Lon, Part::Hemisphere, words("ew eastwest")}};
    tokens.removeAll("is");
    tokens.removeAll("flag");
    for (const auto& [role, part, names] : kinds)
        if (names.contains(tokens.join(QString()))) {
            heading.role = role;
            heading.part = part;
            return true;
        }
    return false;
}

bool classifyCoordinate(QStringList tokens, Heading& heading) {
    static const Words lon =
        words("lon long lng longitude longitudes longitudine longitud lange laenge langengrad laengengrad "
              "lengte lengtegraad długosc boylam λ lambda μηκος долгота");
    static const Words lat = words("lat latitude latitudes latitudine latitud breite breitengrad breedte "
                                   "breedtegraad szerokosc enlem φ ϕ phi πλατος широта");
    static const Words x = words("x xcoord easting eastings rechtswert");
    static const Words y = words("y ycoord northing northings hochwert");
    static const Words sigma = words("sigma sd std stdev stddev standardabweichung");
    static const Words filler =
        words("decimal dec dd dezimal decimale dms coord coordinate point geogr "
              "geographic geographische geografische geografica geograficzna γεωγραφικο coordenada "
              "coordinata koordinate utm grid site ostliche nordliche 84 e n repr");
    const bool isSigma = take(tokens, sigma);
    bool isLon = take(tokens, lon);
    bool isLat = take(tokens, lat);
    // A mere letter is an axis only by itself.
    const bool spelt = !tokens.contains("x") && !tokens.contains("y");
    if (!isLon && !isLat) {
        isLon = take(tokens, x);
        isLat = take(tokens, y);
        heading.weak = isLon || isLat;
    }
    if (isLat && !isLon)
        take(tokens, y);
    const bool hasPart = takePart(tokens, heading);
    take(tokens, filler);
    if (isLon == isLat || (heading.weak && !tokens.isEmpty() && !spelt)) {
        heading.role = !isLon && !isLat && !isSigma && hasPart && tokens.isEmpty() ? Role::Part : Role::None;
        return heading.role != Role::None;
    }
    heading.role = isSigma ? (isLon ? Role::SigmaLon : Role::SigmaLat) : (isLon ? Role::Lon : Role::Lat);
    heading.label = hasPart && tokens == QStringList{"in"} ? QString() : tokens.join(' ');
    return true;
}

} // namespace

Heading classifyHeading(const QString& name) {
    struct Entry {
        Role role;
        bool weak;
        Words names;
    };
    static const std::vector<Entry> entries = {
        {Role::Id, false,
         words("id siteid geonameid placeid ortid ortsid identifier identifiant identificativo "
               "identificatore kennung")},
        {Role::Id, true,
         words("no nr num number nummer numero n lfdnr placeno placenumber ortsnummer key code codice codigo "
               "kod κωδικος ref "
               "reference")},
        {Role::Name, false,
         words("name sitename placename toponym toponyme toponimo ortsname nom nome nomdulieu nombre "
               "denominacion naam nazwa ad adı ονομα ονομασια название")},
        {Role::Name, true,
         words("place ort lieu luogo locality localita localite title titel label site bezeichnung "
               "identification identifikation identifizierung identificazione")},
        {Role::OtherNames, false,
         words("othernames names altnames alternativenames alternatenames alias aliases aka alsoknownas "
               "synonyms greek greekname griechisch "
               "grec greco latin latinname")},
        {Role::Province, false, words("province provinz provincia")},
        {Role::Type, false, words("type typ tipo")},
        {Role::Wkt, false, words("wkt geometry geom wktgeom thegeom geowkt")},
    };
    Heading heading;
    if (name.size() > 80)
        return heading;
    QStringList tokens = tokenise(name);
    if (tokens.size() > 2 && tokens[tokens.size() - 2] == "copy")
        tokens = tokens.mid(0, tokens.size() - 2);
    heading.frame =
        name == QStringLiteral("Λ") || name == QStringLiteral("Φ") ? Frame::Ancient : takeFrame(tokens);
    for (const Entry& entry : entries)
        if (entry.names.contains(tokens.join(QString()))) {
            heading.role = entry.role;
            heading.weak = entry.weak;
            return heading;
        }
    return classifyHemisphere(tokens, heading) || classifyCoordinate(tokens, heading) ? heading : Heading();
}

bool namesRecension(const QString& label) {
    static const Words telling = words(
        "omega ω xi ξ nobbe muller mueller alt variant variante var reading lesart recension rezension ms");
    // These count only by themselves: f1_lon is no first reading.
    static const Words brief = words("o x a b c 1 2 3 4 5 6 7 8 9");
    const QStringList tokens = label.split(' ');
    return std::ranges::any_of(tokens, [](const QString& token) { return telling.contains(token); }) ||
           std::ranges::all_of(tokens, [](const QString& token) { return brief.contains(token); });
}

} // namespace ptolemy::plugin
