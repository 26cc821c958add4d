#include "core/text/angle.h"
#include "core/base/error.h"
#include "core/base/format.h"

#include <cstdint>
#include <cstdlib>

using namespace ptolemy;

/// Whatever is accepted is finite, and reads back from its own print.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    for (const Notation notation : {Notation::Decimal, Notation::DegreesMinutes}) {
        double degrees = 0;
        try {
            degrees = parseAngle({reinterpret_cast<const char*>(data), size}, notation);
        } catch (const Error&) {
            continue;
        }
        if (!std::isfinite(degrees) || parseAngle(exact(degrees)) != degrees)
            std::abort();
    }
    return 0;
}
