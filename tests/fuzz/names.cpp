#include "core/text/names.h"

#include <cstdlib>

using namespace ptolemy;

/// Likeness is symmetric, and 1 for a stem with itself.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const std::vector<Stem> stems = parseName({reinterpret_cast<const char*>(data), size}).stems;
    for (const Stem& stem : stems)
        if (likeness(stem, stem) != 1 || likeness(stem, stems[0]) != likeness(stems[0], stem) ||
            stem.key().size() > 3)
            std::abort();
    return 0;
}
