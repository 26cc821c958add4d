#include "plugin/records/credits.h"

#include "plugin/records/text.h"

#include <QRegularExpression>
#include <QSet>

namespace ptolemy::plugin {
namespace {

struct KnownGazetteer {
    /// Of the hosts of its addresses, and of the name of its file.
    QRegularExpression pattern;
    const char* name;
    const char* licence;
    const char* licencePath;
    const char* reference;
};

QString hostOf(const QString& address) {
    return address.startsWith("http") ? address.section('/', 2, 2).toLower() : QString();
}

} // namespace

Credit creditFor(const QString& address, const QString& file) {
    static const std::vector<KnownGazetteer> known = {
        {QRegularExpression("pleiades"),
         "Pleiades, © Ancient World Mapping Center and Institute for the Study of the Ancient World",
         "CC BY 3.0", "licenses/by/3.0",
         "R. Bagnall, R. Talbert and others (eds.), Pleiades: A Gazetteer of Past Places, "
         "https://pleiades.stoa.org."},
        {QRegularExpression(R"((^|[^a-z])dare([^a-z]|$)|imperium\.ahlfeldt)"),
         "the Digital Atlas of the Roman Empire, © Johan Åhlfeldt", "CC BY-SA 3.0", "licenses/by-sa/3.0",
         "J. Åhlfeldt, Digital Atlas of the Roman Empire, https://imperium.ahlfeldt.se."},
        {QRegularExpression("geonames"), "GeoNames", "CC BY 4.0", "licenses/by/4.0",
         "GeoNames, https://www.geonames.org."},
        {QRegularExpression("wikidata"), "Wikidata", "CC0 1.0", "publicdomain/zero/1.0",
         "Wikidata, https://www.wikidata.org."}};
    const QString host = hostOf(address);
    for (const KnownGazetteer& own : known)
        if (own.pattern.match(host.isEmpty() ? file.toLower() : host).hasMatch())
            return {tr("Sites from %1 (%2, https://creativecommons.org/%3/).")
                        .arg(tr(own.name), own.licence, own.licencePath),
                    tr(own.reference)};
    return {ifAny(tr("Sites from %1."), host)};
}

std::vector<Credit> creditsFor(const QStringList& addresses, const QString& file) {
    QSet<QString> hosts;
    std::vector<Credit> credits;
    for (const QString& address : addresses)
        if (const QString host = hostOf(address); !hosts.contains(host)) {
            hosts << host;
            if (const Credit own = creditFor(address, file);
                !own.sentence.isEmpty() && std::ranges::count(credits, own.sentence, &Credit::sentence) == 0)
                credits.push_back(own);
        }
    return credits;
}

QString inWords(const std::vector<Credit>& credits) {
    QStringList sentences;
    for (const Credit& own : credits)
        sentences << own.sentence;
    return sentences.join(' ');
}

} // namespace ptolemy::plugin
