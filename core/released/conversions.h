#pragma once

// In release 0.1 kilometres and variances were Pairs. The project's own code is built without this file.

#include "core/geo/coordinates.h"

namespace ptolemy {

template <IsMeasure M>
inline constexpr bool interchangeable<M, void> = true;
template <IsMeasure M>
inline constexpr bool interchangeable<void, M> = true;

template <IsMeasure M>
constexpr bool operator==(const PerAxis<double, M>& a, const Pair& b) {
    return plain(a) == b;
}

} // namespace ptolemy
