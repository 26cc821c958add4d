#pragma once

#include <optional>
#include <vector>

namespace ptolemy {

// Book VIII gives a place by its time difference from Alexandria and the length of its longest day.

/// Ptolemy's obliquity of the ecliptic, 23°51′20″.
inline constexpr double obliquity = 23 + 51.0 / 60 + 20.0 / 3600;

/// Positive east of Alexandria.
constexpr double hoursFromLongitude(double lon, double alexandriaLon) {
    return (lon - alexandriaLon) / 15;
}
constexpr double longitudeFromHours(double hours, double alexandriaLon) {
    return alexandriaLon + 15 * hours;
}

/// By cos(7.5° · M) = −tan Φ · tan ε, the same north and south; 24 beyond the polar circle.
double longestDay(double lat);
/// The northern latitude. Throws Error unless the hours lie from 12 to 24.
double latitudeOfLongestDay(double hours);

/// Linear interpolation between parallels of known longest day, as Ptolemy seems to have done.
class Parallels {
public:
    struct Parallel {
        double lat = 0;
        double hours = 0;
    };

    /// Throws Error unless there are at least two, and hours rise with latitude.
    explicit Parallels(std::vector<Parallel> parallels);

    /// Empty outside the table.
    std::optional<double> longestDay(double lat) const;
    std::optional<double> latitude(double hours) const;

private:
    std::optional<double> interpolate(double value, double Parallel::*from, double Parallel::*to) const;

    std::vector<Parallel> parallels_;
};

} // namespace ptolemy
