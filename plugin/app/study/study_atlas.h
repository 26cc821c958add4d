#pragma once

#include "plugin/app/study/study.h"
#include "plugin/publish/atlas/methods.h"

namespace ptolemy::plugin {

/// A study that is opened for its last result.
class FinishedStudy : public Study {
public:
    /// Throws Error if it has none.
    FinishedStudy(const QString& path, QgsProcessingContext& context);

    /// With the notes and sources as they are now. It warns if the result lacks a decision.
    std::vector<LocatedPlace> lastResult(Log& log) const;
    /// On the study's own land.
    Atlas atlasOf(Log& log, const std::vector<LocatedPlace>& records) const;
    Computation computation() const;
};

/// The positions of the places that stand on a site.
std::vector<ModernPoint> sitesInUse(const std::vector<LocatedPlace>& records);

} // namespace ptolemy::plugin
