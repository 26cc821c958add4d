#pragma once

#include "core/base/format.h"
#include "tests/support/scores.h"

#include <iostream>

namespace ptolemy::support {

inline void printBands(const char* against, const SupportBands& bands) {
    std::cout << "Support against " << against << ':';
    for (std::size_t band = 0; band < bands.support.size(); ++band)
        std::cout << "  " << fixed(mean(bands.support[band]), 2) << " keeps "
                  << fixed(mean(bands.kept[band]), 2) << " (" << bands.kept[band].size() << ')';
    std::cout << '\n';
}

} // namespace ptolemy::support
