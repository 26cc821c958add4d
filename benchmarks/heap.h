#pragma once

#include <cstddef>

namespace ptolemy::support {

/// The most bytes that operator new has held at once since the last call, beyond those held then.
std::size_t takePeakHeap();

} // namespace ptolemy::support
