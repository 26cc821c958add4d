#pragma once

#include "core/catalogue/trend.h"
#include "core/identification/coverage.h"

#include <cstdint>

namespace ptolemy {

/// A place with a site of the same rare name.
struct Seed : Link {
    std::size_t place = 0;
};

/// For each seed, the probability that it follows the scales and shift which most seeds share. These are
/// found by random sample consensus (Fischler and Bolles 1981, Commun. ACM 24, 381–395), and judged against
/// what the crowding of the gazetteer's sites gives by chance.
std::vector<double> agreementWithFrame(const std::vector<Seed>& seeds, const Coverage& coverage,
                                       std::uint64_t seed, const Monitor& monitor);

} // namespace ptolemy
