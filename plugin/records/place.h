#pragma once

#include "core/geo/coordinates.h"
#include "core/text/kind.h"

#include <QStringList>

#include <optional>
#include <vector>

namespace ptolemy::plugin {

/// A place of the catalogue, as a scholar knows it.
struct PlaceRecord {
    QString id;
    /// Book, chapter and section, such as 2.3.12; empty if the catalogue does not say.
    QString passage = {};
    /// The main one first.
    QStringList names = {};
    QString province = {};
    /// The catalogue's own words for what it is, such as "paralios".
    QString type = {};
    /// The preferred one first; none if the catalogue gives it no coordinates.
    std::vector<AncientPoint> readings = {};

    /// What the text says that it is, and a short name for a map.
    PlaceKind kind = PlaceKind::Unknown;
    QString label = {};
    QString provinceTitle = {};
    /// The name of the river, range or island that it is a point of, if the text shows one.
    QString feature = {};
    /// The cell of its name, as the catalogue has it.
    QString written = {};
    /// The web address of its province, if the catalogue has one.
    QString provinceUri = {};
    /// At a confluence, the name of the other river.
    QString joins = {};
    /// Whether it is only an end or the middle of an island.
    bool partOfIsland = false;
    /// Whether its words only describe it, as "the limit" does, so that no site can have its name.
    bool nameless = false;

    /// The name of the edition, whose numbering the passage has.
    QString siglum = {};
    /// Its own words in the text, if these say more than its name, and what they stand under, such as a
    /// people.
    QString sentence = {};
    QString heading = {};
    /// What another edition or manuscript has for it, whether or not that differs.
    struct Witness {
        QString siglum;
        AncientPoint position;
        QString passage = {};
    };
    std::vector<Witness> witnesses = {};

    /// What the edition has, if a scholar has corrected it.
    struct Edition {
        QString name;
        AncientPoint position;
    };
    std::optional<Edition> edition = {};
    /// The coordinates with which it would fit, if one slip of a copyist explains them.
    std::optional<AncientPoint> conjecture = {};
    /// Whether it is drawn far from the rest of its province, as when a scholar has refused the conjecture.
    bool stray = false;

    Edition inEdition() const { return edition.value_or(Edition{names.value(0), readings.front()}); }
    /// A point of an island or a range has no name but that one's, by which a gazetteer may know it.
    bool goesByItsFeature() const { return (partOfIsland || kind == PlaceKind::Range) && !feature.isEmpty(); }
    QStringList soughtNames() const {
        return goesByItsFeature() ? QStringList(feature) : nameless ? QStringList() : names;
    }
    QString name() const { return names.value(0, id); }
    QString writtenName() const { return written.isEmpty() ? id : written; }
    QString shownName() const { return label.isEmpty() ? name() : label; }
    QString shownProvince() const { return provinceTitle.isEmpty() ? province : provinceTitle; }
};

} // namespace ptolemy::plugin
