#pragma once

#include <stdexcept>

namespace ptolemy {

/// Input that the core refuses. The message is for users: it names the cause and the ids.
class Error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Thrown out of a computation whose Monitor reports cancellation.
class Cancelled : public std::runtime_error {
public:
    Cancelled() : std::runtime_error("Cancelled.") {}
};

} // namespace ptolemy
