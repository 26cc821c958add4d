#include "plugin/records/log.h"

namespace ptolemy::plugin {

void Log::note(const QString& line) {
    notes_ << line;
    show(line, false);
}

void Log::caution(const QString& line) {
    cautions_ << line;
    show(line, true);
}

void Log::cautionOf(const QString& sentence, QStringList ids) {
    ids.removeDuplicates();
    if (!ids.isEmpty())
        caution(sentence + ' ' + tr("Ids: %1.").arg(listOf(ids)));
}

std::string Log::whereAre(const std::vector<std::string>& ids) const {
    constexpr int mostNamed = 3;
    if (placeNames.isEmpty())
        return Monitor::whereAre(ids);
    QStringList provinces;
    QStringList names;
    for (const std::string& id : ids) {
        const auto [province, name] = placeNames.value(qs(id));
        if (!province.isEmpty() && !provinces.contains(province))
            provinces << province;
        names << name;
    }
    // The shortest are names, and not descriptions.
    std::stable_sort(names.begin(), names.end(),
                     [](const QString& a, const QString& b) { return a.size() < b.size(); });
    names.removeDuplicates();
    const QString around = tr("around %1").arg(names.mid(0, mostNamed).join(", "));
    return (provinces.isEmpty() ? around : tr("in %1, %2").arg(provinces.join(tr(" and ")), around))
        .toStdString();
}

} // namespace ptolemy::plugin
