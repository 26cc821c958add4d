#pragma once

#include "core/base/error.h"

#include <string>

namespace ptolemy {

/// The core's only channel to its caller. The base class is silent and never cancels.
/// cancelled() may be called from worker threads, the others only from the caller's.
class Monitor {
public:
    virtual ~Monitor() = default;
    /// Share of the work that is done, from 0 to 1.
    virtual void progress(double /*share*/) {}
    virtual void log(const std::string& /*line*/) {}
    virtual void warn(const std::string& /*line*/) {}
    virtual bool cancelled() const { return false; }

    void throwIfCancelled() const {
        if (cancelled())
            throw Cancelled();
    }
};

/// Passes on cancellation alone, for trial runs whose messages would mislead.
class QuietMonitor : public Monitor {
public:
    explicit QuietMonitor(const Monitor* outer) : outer_(outer) {}
    bool cancelled() const override { return outer_->cancelled(); }

private:
    const Monitor* outer_;
};

} // namespace ptolemy
