#pragma once

#include "core/catalogue/place.h"

#include <map>
#include <span>

namespace ptolemy {

/// Ptolemy's values are multiples of 1/1, 1/2 … 1/12 of a degree.
inline constexpr std::array<int, 6> resolutionDenominators = {1, 2, 3, 4, 6, 12};
/// The standard deviation of a value of the finest resolution, after Marx.
inline constexpr ArcMinutes finestSigma{5};

/// The part of finestSigma's variance that is not rounding, in square degrees.
inline constexpr double finestVariance = square(finestSigma.degrees()) - square(1.0 / 12) / 12;

/// The mixture of resolutions behind a set of values. A fraction only hints at its resolution, since a
/// whole degree can also come from a fine one; the fractions' frequencies tell how often it does.
class Resolution {
public:
    explicit Resolution(const std::vector<double>& degrees = {});

    /// In the order of resolutionDenominators; they add up to 1.
    const std::array<double, 6>& shares() const { return shares_; }
    std::size_t count() const { return count_; }
    /// The expected variance from rounding for this value, in square degrees.
    double roundingVariance(double degrees) const;
    ArcMinutes sigma(double degrees) const;

private:
    std::array<double, 6> shares_{};
    std::size_t count_ = 0;
};

/// For each region, from its places' preferred readings.
std::map<std::string, PerAxis<Resolution>> resolutionByRegion(std::span<const Place> places);

} // namespace ptolemy
