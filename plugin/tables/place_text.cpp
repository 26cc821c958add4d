#include "plugin/tables/place_text.h"

#include "plugin/records/site.h"
#include "plugin/tables/files/delimited.h"

#include <QFile>

namespace ptolemy::plugin {
namespace {

QHash<QString, QString> shippedTitles() {
    QFile file(":/ptolemy/provinces.csv");
    QHash<QString, QString> titles;
    Log silent;
    if (file.open(QIODevice::ReadOnly))
        for (const Row& row : readDelimited(silent, file.readAll(), {}, {}).rows)
            titles[row.text(0)] = row.text(1);
    return titles;
}

} // namespace

void readPlaceText(const Table& table, const std::vector<const Row*>& rows, std::vector<PlaceRecord>& places,
                   Gaps gaps) {
    const int passage = std::max(table.column("passage"), table.column("citation"));
    const std::array parts = {table.column("book"), table.column("chapter"), table.column("section")};
    const int title = table.column("province_title");
    const int parent = table.find("parent_id");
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
        place.provinceUri = webLink(rows[i]->text(parent));
        if (const QString own = rows[i]->text(title); !own.isEmpty())
            titles[place.province] = own;
    }
    for (PlaceRecord& place : places)
        place.provinceTitle = titles.value(place.province);
    readLabels(places, gaps);
}

} // namespace ptolemy::plugin
