#include "plugin/files/study/decision_log.h"

#include "core/base/format.h"
#include "plugin/files/text.h"

#include <QCryptographicHash>

namespace ptolemy::plugin {

DecisionLog::DecisionLog(const GeoPackage& study) {
    const StoredTable table = study.read(study_table::decisions);
    QStringList unreadable;
    for (const StoredTable::Row& row : table.rows) {
        const auto text = [&](const char* name) { return cellText(row.values.value(table.column(name))); };
        const QString id = idText(row.values.value(table.column("id")));
        const std::optional<Decision> decision = decisionIn(text("decision"));
        const std::optional<ModernPoint> site = pointIn(row.wkb);
        const bool located = site && std::abs(site->lon) <= 360 && std::abs(site->lat) <= 90;
        if (text("undone").isEmpty() &&
            (id.isEmpty() || !decision || (decision != Decision::Open && !located)))
            unreadable << tr("row %1 (id %2)").arg(QString::number(row.number), id);
        entries_.push_back(
            {id,
             {site.value_or(ModernPoint()), text("name"), decision.value_or(Decision::Open),
              text("origin") == "matched", text("anc_name"), false, text("note"), text("time")},
             text("undone"),
             row.number});
    }
    if (!unreadable.isEmpty())
        fail(tr("\"%1\", table \"decisions\": each row needs an id, and a decision must be accepted or "
                "rejected and "
                "have its site as a point in WGS 84. Correct or delete %2.")
                 .arg(study.path(), listOf(unreadable)));
}

QMap<QString, std::vector<Ruling>> DecisionLog::inForce() const {
    QMap<QString, std::vector<Ruling>> rulings;
    for (const Entry& entry : entries_) {
        const Ruling& later = entry.ruling;
        if (!entry.undone.isEmpty() || later.decision == Decision::Open)
            continue;
        std::vector<Ruling>& own = rulings[entry.id];
        std::erase_if(own, [&](const Ruling& earlier) {
            return sameSite(earlier.position, later.position) ||
                   (earlier.decision == Decision::Accepted && later.decision == Decision::Accepted &&
                    earlier.time != later.time);
        });
        own.push_back(later);
    }
    return rulings;
}

QString DecisionLog::fingerprint() const {
    QCryptographicHash hash(QCryptographicHash::Sha256);
    const QMap<QString, std::vector<Ruling>> rulings = inForce();
    for (auto place = rulings.begin(); place != rulings.end(); ++place)
        for (const Ruling& ruling : *place)
            hash.addData(
                place.key().toUtf8() +
                QByteArray::fromStdString(concat('\n', wordFor(ruling.decision), exact(ruling.position.lon),
                                                 ' ', exact(ruling.position.lat), '\n')));
    return QString::fromLatin1(hash.result().toHex());
}

bool DecisionLog::knows(const QString& id, const Ruling& ruling) const {
    return std::any_of(entries_.begin(), entries_.end(), [&](const Entry& entry) {
        return entry.id == id && entry.ruling.decision == ruling.decision &&
               sameSite(entry.ruling.position, ruling.position);
    });
}

void DecisionLog::save(GeoPackage& study) const {
    StoredTable added{
        {{"id"}, {"anc_name"}, {"name"}, {"decision"}, {"origin"}, {"note"}, {"time"}, {"undone"}},
        {},
        StoredTable::points,
        "EPSG:4326"};
    const auto orNull = [](const QString& text) { return text.isEmpty() ? QVariant() : QVariant(text); };
    for (const auto& [id, ruling, undone, number] : entries_)
        if (const bool decided = ruling.decision != Decision::Open; number == 0)
            added.rows.push_back(
                {{id, orNull(ruling.place), orNull(ruling.name), orNull(qs(wordFor(ruling.decision))),
                  orNull(!decided         ? ""
                         : ruling.matched ? "matched"
                                          : "given"),
                  orNull(ruling.note), orNull(ruling.time), QVariant()},
                 decided ? wkbOf(ruling.position) : QByteArray()});
    if (study.has(study_table::decisions))
        study.append(study_table::decisions, added);
    else
        study.write(study_table::decisions, added);
    study.execute("UPDATE decisions SET time = " + sqlText(timeNow()) + " WHERE coalesce(time, '') = ''");
}

void DecisionLog::undo(GeoPackage& study, qint64 number) {
    study.execute("UPDATE decisions SET undone = " + sqlText(timeNow()) +
                  " WHERE rowid = " + QString::number(number));
}

} // namespace ptolemy::plugin
