#pragma once

#include "benchmarks/world_map.h"
#include "core/identification/identify.h"
#include "plugin/records/text.h"
#include "tests/support/datasets.h"

#include <iostream>

namespace ptolemy::support {

inline std::vector<std::string> namesIn(const std::string& first, const std::string& others) {
    return plugin::comparableNames(plugin::qs(first + '|' + others).split('|'));
}

/// The catalogue with the scholars' identifications, and what goes with it. docs/benchmarks.md describes the
/// files.
struct RealData {
    RealData(const std::string& data, const char* worldMap)
        : folder(data), places(readCatalogue(data + "/oikoumene", "identifications.csv")),
          tuned(tunedProvinces(places)), land(readWorldMap(worldMap)) {
        for (CsvRow& row : readCsv(data + "/oikoumene/ancient.csv"))
            wanted.push_back({namesIn(row["name"], row["greek"])});
        for (CsvRow& row : readCsv(data + "/oikoumene/gazetteer.csv"))
            gazetteer.push_back(
                {{{std::stod(row["lon"]), std::stod(row["lat"])}, namesIn(row["name"], row["other_names"])}});
        for (std::size_t i = 0; i < places.size(); ++i) {
            places[i].name = wanted[i].names.front();
            if (!places[i].candidates.empty())
                identified.push_back(i);
        }
    }

    ModernPoint truthOf(std::size_t place) const { return places[place].candidates.at(0).position; }
    bool isTuned(std::size_t place) const { return tuned.contains(places[place].province); }

    /// The catalogue without any identification.
    Catalogue unidentified() const {
        Catalogue bare = places;
        for (Place& place : bare)
            place.candidates.clear();
        return bare;
    }

    std::string folder;
    Catalogue places;
    std::set<std::string> tuned;
    std::shared_ptr<const Land> land;
    std::vector<std::size_t> identified;
    std::vector<Wanted> wanted;
    std::vector<Entry> gazetteer;
};

/// Prints figures beside their bounds, and remembers whether any lies outside.
class Floors {
public:
    void check(const std::string& title, double value, double least, double most) {
        const bool within = value >= least && value <= most;
        failed_ = failed_ || !within;
        std::cout << (within ? "ok     " : "FAILED ") << title << ": " << fixed(value, 3) << " (from "
                  << least << " to " << most << ")\n"
                  << std::flush;
    }
    /// For a target that docs/benchmarks.md reports as missed. The figure must get no worse than `reached`.
    void checkMissed(const std::string& title, double value, double target, double reached) {
        check(concat(title, value > target ? ", which MISSES its target of " : ", with a target of ", target),
              value, 0, reached);
    }
    int status() const { return failed_ ? 1 : 0; }

private:
    bool failed_ = false;
};

} // namespace ptolemy::support
