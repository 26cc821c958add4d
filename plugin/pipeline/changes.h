#pragma once

#include "plugin/records/provinces.h"
#include "plugin/records/tally.h"

namespace ptolemy::plugin {

/// What differs from an earlier result.
struct Changes {
    struct Change {
        /// One of them is null for a place that was added or removed.
        const LocatedPlace* before = nullptr;
        const LocatedPlace* after = nullptr;
        /// Of status, unit, match, position, added and removed.
        QStringList kinds = {};
        /// Between the two computed positions.
        double km = 0;

        const LocatedPlace& place() const { return after != nullptr ? *after : *before; }
        /// Its status, its unit and its match: each by its name, before and after.
        std::array<std::tuple<std::string, QString, QString>, 3> states() const;
    };

    Changes() = default;
    /// Both must outlive it. `name` is what the summary calls the earlier one.
    Changes(const std::vector<LocatedPlace>& earlier, const std::vector<LocatedPlace>& present,
            const QString& name, const Provinces& provinces = {});

    /// The farthest moved first.
    std::vector<Change> list;
    QString summary;

    /// The figures of both results for some of the places.
    struct Comparison {
        QString title;
        /// Each is a figure's name, its earlier value and its present one.
        std::vector<QStringList> rows;
    };
    /// For the provinces that were asked for. If none were, for all places, and for the few provinces in
    /// which most identifications differ.
    std::vector<Comparison> comparisons;
    QString earlierName;
    /// These in lines of plain text.
    QString sideBySide() const;
};

/// Each place's unit in the earlier result, for RectifySettings::earlierUnits; none if they share no id.
std::vector<std::string> earlierUnits(const std::vector<LocatedPlace>& earlier,
                                      const std::vector<PlaceRecord>& places);

} // namespace ptolemy::plugin
