#include "plugin/records/log.h"

#include <QRegularExpression>

namespace ptolemy::plugin {
namespace {

template <class... Kinds>
bool isOneOf(const Finding& finding) {
    return (std::holds_alternative<Kinds>(finding) || ...);
}

} // namespace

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
        caution(withList(sentence, tr("Ids"), ids));
}

QString Log::withList(const QString& sentence, const QString& name, const QStringList& items) {
    constexpr int mostWhole = 10;
    constexpr int first = 3;
    if (items.size() <= mostWhole)
        return QStringLiteral("%1 %2: %3.").arg(sentence, name, items.join(", "));
    lists.emplace_back(sentence + ' ' + name, items);
    return tr("%1 %2: %3 and %4 more.")
        .arg(sentence, name, items.mid(0, first).join(", "), QString::number(items.size() - first));
}

void Log::decided(const Finding& finding) {
    using namespace finding;
    divided_ = divided_ || isOneOf<RegionBegun>(finding);
    imposed_ = isOneOf<ScaleNotAllowed>(finding) || (imposed_ && !isOneOf<RegionBegun>(finding));
    const auto* turn = std::get_if<TurnTried>(&finding);
    const bool step =
        isOneOf<PriorShift, RawSigmas, BlockScale, GrossErrorsExcluded, RegionBegun, CombinatorialSearch,
                ForwardStrategy, ScaleVerified, UnitsMerged, NothingMerged, Rearranged>(finding) ||
        (divided_ && isOneOf<InitialSolution, SearchEnded, ScalesAllowed, ScaleNotAllowed, ScalesByUnits,
                             RotationByUnits, CoastUsed>(finding)) ||
        (turn != nullptr && !turn->kept);
    if (brief && step && (!isWarning(finding) || imposed_))
        detail(qs(sentence(finding)));
    else
        Monitor::decided(finding);
}

QString Log::forReaders(const QString& line) const {
    static const QRegularExpression names(
        R"((?:Ids: |\{)\K.+?(?= and \d+ more|\}|\.$|\. )|"\K[^" ]+(?= …"))");
    QString text;
    qsizetype done = 0;
    for (auto matches = names.globalMatch(line); matches.hasNext();) {
        const QRegularExpressionMatch match = matches.next();
        QStringList items = match.captured().split(", ");
        for (QString& item : items)
            if (const auto place = placeNames.find(item); place == placeNames.end())
                item = provinceTitles.value(item, item);
            else
                item = place->label + " (" + (place->passage.isEmpty() ? item : place->passage) + ')';
        text += line.mid(done, match.capturedStart() - done) + items.join(", ");
        done = match.capturedEnd();
    }
    return text.append(line.mid(done)).replace("Ids: ", tr("Places: "));
}

std::string Log::whereAre(const std::vector<std::string>& ids) const {
    constexpr int mostNamed = 3;
    if (placeNames.isEmpty())
        return Monitor::whereAre(ids);
    QStringList provinces;
    QStringList names;
    for (const std::string& id : ids) {
        const auto [province, name, passage] = placeNames.value(qs(id));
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
