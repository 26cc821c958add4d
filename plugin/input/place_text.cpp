#include "plugin/input/place_text.h"

#include "plugin/files/reading/labels.h"
#include "plugin/files/tables/delimited.h"

#include <QFile>

namespace ptolemy::plugin {
namespace {

QHash<QString, QString> shippedTitles() {
    QFile file(":/ptolemy/provinces.csv");
    QHash<QString, QString> titles;
    if (file.open(QIODevice::ReadOnly))
        for (const Record& record : readDelimited(file.readAll(), {}, {}).records)
            titles[record.cells.value(0)] = record.cells.value(1);
    return titles;
}

} // namespace

void readPlaceText(const Table& table, const std::vector<const Row*>& rows,
                   std::vector<PlaceRecord>& places) {
    const int passage = std::max(table.column("passage"), table.column("citation"));
    const std::array parts = {table.column("book"), table.column("chapter"), table.column("section")};
    const int title = table.column("province_title");
    QHash<QString, QString> titles = shippedTitles();
    for (std::size_t i = 0; i < places.size(); ++i) {
        PlaceRecord& place = places[i];
        QStringList numbers;
        for (const int column : parts)
            numbers << rows[i]->text(column);
        numbers.removeAll(QString());
        // Some editions number their places by passage, as in 2.04.03.01.
        place.passage = passageIn(passage >= 0               ? rows[i]->text(passage)
                                  : parts[0] >= 0            ? numbers.join('.')
                                  : place.id.count('.') >= 2 ? place.id
                                                             : QString());
        if (const QString own = rows[i]->text(title); !own.isEmpty())
            titles[place.province] = own;
    }
    for (PlaceRecord& place : places)
        place.provinceTitle = titles.value(place.province);
    readLabels(places);
}

void noteIslands(const std::vector<PlaceRecord>& records, Catalogue& catalogue) {
    for (std::size_t i = 0; i < catalogue.size(); ++i)
        if (const PlaceRecord& record = records[i];
            record.kind == "island" || record.kind == "cape" || record.kind == "town")
            catalogue[i].island = record.feature.toStdString();
}

} // namespace ptolemy::plugin
