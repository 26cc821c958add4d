#pragma once

#include "core/identification/identify.h"

namespace ptolemy {

/// Roughly the part of the world that a gazetteer is about. That it lacks the places outside says nothing.
class Coverage {
public:
    explicit Coverage(const std::vector<Entry>& gazetteer);

    bool contains(ModernPoint point) const;
    /// Its sites in a fixed order.
    const std::vector<ModernPoint>& sites() const { return sites_; }

private:
    std::vector<ModernPoint> sites_;
    double meridian_ = 0;
    Pair low_;
    Pair high_;
};

} // namespace ptolemy
