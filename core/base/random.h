#pragma once

#include <boost/random/normal_distribution.hpp>

#include <cmath>
#include <cstdint>
#include <random>
#include <vector>

namespace ptolemy {

/// Random numbers that are the same on every platform, which the standard distributions are not.
class Random {
public:
    /// Each stream of a seed is independent, so parallel tasks can each have their own.
    explicit Random(std::uint64_t seed, std::uint64_t stream = 0)
        : engine_(seed * 0x9E3779B97F4A7C15ULL + stream * 0xD1B54A32D192ED03ULL) {}

    double uniform() { return static_cast<double>(engine_() >> 11U) * 0x1.0p-53; }
    double uniform(double low, double high) { return low + (high - low) * uniform(); }
    double normal(double sigma) { return sigma * boost::random::normal_distribution<double>()(engine_); }
    bool chance(double probability) { return uniform() < probability; }
    std::size_t below(std::size_t count) { return engine_() % count; }

    template <class T>
    void shuffle(std::vector<T>& items) {
        for (std::size_t i = items.size(); i > 1; --i)
            std::swap(items[i - 1], items[below(i)]);
    }

private:
    std::mt19937_64 engine_;
};

/// Scrambles a key with a value, by the finaliser of SplitMix64 (Steele, Lea and Flood 2014).
constexpr std::uint64_t mixed(std::uint64_t key, std::uint64_t value) {
    std::uint64_t bits = (key ^ value) + 0x9E3779B97F4A7C15ULL;
    bits = (bits ^ (bits >> 30U)) * 0xBF58476D1CE4E5B9ULL;
    bits = (bits ^ (bits >> 27U)) * 0x94D049BB133111EBULL;
    return bits ^ (bits >> 31U);
}

/// A uniform number that depends on its keys alone, and not on how many were drawn before.
constexpr double keyedUniform(std::uint64_t key, std::uint64_t value) {
    return static_cast<double>(mixed(key, value) >> 11U) * 0x1.0p-53;
}

/// A uniform number that belongs to a position in degrees. It is the same within about a kilometre, so the
/// digits that a file format keeps do not matter.
inline double randomKeyOf(double lon, double lat, std::uint64_t stream) {
    // The offset keeps round coordinates off the borders of the cells.
    const auto cell = [](double degrees) {
        return static_cast<std::uint64_t>(std::llround(100 * degrees + 0.4142));
    };
    return keyedUniform(mixed(mixed(stream, cell(std::remainder(lon, 360.0))), cell(lat)), 0);
}

} // namespace ptolemy
