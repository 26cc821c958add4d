#include "plugin/tables/place_text.h"

#include "plugin/records/passages.h"
#include "plugin/records/site.h"
#include "plugin/tables/files/delimited.h"

#include <QFile>

namespace ptolemy::plugin {

TextColumns::TextColumns(const Table& table)
    : passage_(table.firstOf(
          {"passage", "citation", "stelle", "ptolemy_passage", "ptolemy_reference", "ptolemy_ref"})),
      parts_{table.column("book"), table.column("chapter"), table.column("section")},
      sentence_(table.column("sentence")), heading_(table.firstOf({"heading", "people"})),
      siglum_(table.firstOf({"siglum", "manuscript", "recension"})) {}

QString TextColumns::passageOf(const Row& row, const QString& id) const {
    QStringList numbers;
    for (const int column : parts_)
        numbers << row.text(column);
    numbers.removeAll(QString());
    return passageIn(passage_ >= 0                                        ? row.text(passage_)
                     : parts_.front() >= 0                                ? numbers.join('.')
                     : id.count('.') + id.count(',') + id.count(' ') >= 2 ? id
                                                                          : QString());
}

void TextColumns::addWords(const Row& row, PlaceRecord& place) const {
    place.sentence = place.sentence.isEmpty() ? row.text(sentence_) : place.sentence;
    place.heading = place.heading.isEmpty() ? row.text(heading_) : place.heading;
}

const std::vector<KnownProvince>& knownProvinces() {
    static const std::vector<KnownProvince> provinces = [] {
        std::vector<KnownProvince> read;
        QFile file(":/ptolemy/provinces.csv");
        Log silent;
        if (file.open(QIODevice::ReadOnly))
            for (const Row& row : readDelimited(silent, file.readAll(), {}, {}).rows)
                read.push_back({row.text(0), row.text(1), row.text(2)});
        return read;
    }();
    return provinces;
}

void readPlaceText(const Table& table, const std::vector<const Row*>& rows, std::vector<PlaceRecord>& places,
                   Gaps gaps) {
    const TextColumns columns(table);
    const int title = table.column("province_title");
    const int parent = table.find("parent_id");
    QHash<QString, QString> titles;
    for (const KnownProvince& province : knownProvinces())
        titles[province.code] = province.title;
    for (std::size_t i = 0; i < places.size(); ++i) {
        PlaceRecord& place = places[i];
        place.passage = columns.passageOf(*rows[i], place.id);
        place.provinceUri = webLink(rows[i]->text(parent));
        if (const QString own = rows[i]->text(title); !own.isEmpty())
            titles[place.province] = own;
    }
    for (PlaceRecord& place : places)
        place.provinceTitle = titles.value(place.province);
    readLabels(places, gaps);
}

} // namespace ptolemy::plugin
