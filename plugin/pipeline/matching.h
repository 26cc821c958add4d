#pragma once

#include "plugin/input/gazetteer.h"
#include "plugin/input/places.h"

namespace ptolemy::plugin {

/// The places' names as they were compared, and what identify() made of them.
struct Matching {
    std::vector<QStringList> names;
    Identification result;

    int matchedCount() const;
};

/// MIN_PROBABILITY.
void defineLeastProbability(Form& form);
/// All names of each place, the main one first.
std::vector<QStringList> namesOf(const Run& run, const Places& places);
/// These names and that of the column "greek", each once.
QStringList namesToShow(QStringList names, const QString& greek);
/// Calls identify() with the run's settings. Throws Error if a table has no names.
Matching matchPlaces(Run& run, const Places& places, const Gazetteer& gazetteer);
void logMatching(Run& run, const Places& places, const Gazetteer& gazetteer, const Matching& matching);

} // namespace ptolemy::plugin
