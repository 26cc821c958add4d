#pragma once

#include "core/coast/land.h"
#include "core/prediction/model.h"

#include <cstdint>

namespace ptolemy {

class Memo;

/// What the candidates' groups mean.
enum class Grouping { Search, Subsets, Units };

/// Whatever is left empty is estimated from the data.
struct RectifySettings {
    /// False to take the coordinates as they are.
    bool rotate = true;
    OptionalPair pivot = {};
    std::optional<double> angle = {};
    /// Whether Place::turn is filled in. If not, a rotation that is given in any part turns all places,
    /// and otherwise a turned block is looked for.
    bool turnedKnown = false;

    OptionalPair scales = {};
    /// Keep postulated scales even where the search refutes them.
    bool holdScales = false;
    /// Of the corrected coordinates; they override those of the readings.
    OptionalSigmas sigma = {};
    Grouping grouping = Grouping::Search;
    TestLevels levels = {};
    /// The distance test's limit.
    std::optional<double> reachKm = {};
    /// The unit nearest to the centre if empty.
    std::string referenceUnit = {};

    Method prediction = Method::Auto;
    double probability = 0.8;
    std::uint64_t seed = 1;
    /// 0 for all cores. Results do not depend on it.
    unsigned threads = 0;
    /// The coastline that predictions obey, if any. Method::Units never does.
    std::shared_ptr<const Land> land = {};

    /// For trial runs. If not empty, only the places marked here get a position outside units, and none a
    /// support.
    std::vector<bool> onlyFor = {};
    /// If not empty, each place's unit in an earlier run. Found units keep those names.
    std::vector<std::string> earlierUnits = {};
    /// If not null, the search for units takes from it and adds to it. Results do not depend on it.
    Memo* memo = nullptr;

    /// Throws Error for values out of range.
    void validate() const;
};

} // namespace ptolemy
