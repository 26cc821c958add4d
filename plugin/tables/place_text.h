#pragma once

#include "plugin/records/labels/labels.h"
#include "plugin/tables/table.h"

namespace ptolemy::plugin {

/// The columns that say where a row stands in the text.
class TextColumns {
public:
    explicit TextColumns(const Table& table);

    /// Some editions number their places by passage, as in 2.04.03.01, so the row's id may serve.
    QString passageOf(const Row& row, const QString& id) const;
    bool hasPassages() const { return passage_ >= 0 || parts_.front() >= 0; }
    /// Fills in the place's sentence and heading, unless it has them.
    void addWords(const Row& row, PlaceRecord& place) const;
    /// The manuscript that the row's coordinates are from, if it says.
    QString siglumOf(const Row& row) const { return row.text(siglum_); }

private:
    int passage_;
    std::array<int, 3> parts_;
    int sentence_;
    int heading_;
    int siglum_;
};

/// A province of Smith's edition.
struct KnownProvince {
    QString code;
    QString title;
    QString chapter;
};
const std::vector<KnownProvince>& knownProvinces();

/// Gives the places their passages, kinds, labels and the titles of their provinces. `rows` has each
/// one's row of the table.
void readPlaceText(const Table& table, const std::vector<const Row*>& rows, std::vector<PlaceRecord>& places,
                   Gaps gaps = Gaps::None);

} // namespace ptolemy::plugin
