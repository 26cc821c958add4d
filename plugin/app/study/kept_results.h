#pragma once

#include "plugin/app/study/study.h"

// Results that a study keeps under a name, so that hypotheses can be compared.

namespace ptolemy::plugin {

/// Throws Error if the name is taken, since that result would be lost.
void checkNameIsFree(const Study& study, const QString& name);
/// Keeps the places, with the settings and the decisions' state that they came from.
void keepResult(Study& study, const QString& name, const Layer& places);

/// The places of a kept result. Throws Error, listing the names, if there is none of this name.
std::vector<LocatedPlace> keptPlaces(const Study& study, const QString& name);
/// How the present settings and decisions differ from those of a kept result.
QString differencesFrom(const Study& study, const QString& name);

} // namespace ptolemy::plugin
