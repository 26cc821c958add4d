#pragma once

#include "core/base/error.h"
#include "core/journal/wording.h"

#include <string>

namespace ptolemy {

/// The core's only channel to its caller. The base class is silent and never cancels.
/// cancelled() may be called from worker threads, the others only from the caller's.
class Monitor : public Wording {
public:
    /// Share of the work that is done, from 0 to 1.
    virtual void progress(double /*share*/) {}
    /// A step has decided something. By default it is worded and passed to log() or warn().
    virtual void decided(const Finding& finding) {
        if (isWarning(finding))
            warn(sentence(finding));
        else
            log(sentence(finding));
    }
    virtual void log(const std::string& /*line*/) {}
    virtual void warn(const std::string& /*line*/) {}
    virtual bool cancelled() const { return false; }

    void replay(const std::vector<Finding>& findings) {
        for (const Finding& finding : findings)
            decided(finding);
    }
    void throwIfCancelled() const {
        if (cancelled())
            throw Cancelled();
    }
};

/// Passes on cancellation alone, for trial runs whose messages would mislead. It keeps the findings.
class QuietMonitor : public Monitor {
public:
    explicit QuietMonitor(const Monitor* outer) : outer_(outer) {}
    void decided(const Finding& finding) override { findings.push_back(finding); }
    bool cancelled() const override { return outer_->cancelled(); }

    std::vector<Finding> findings;

private:
    const Monitor* outer_;
};

/// Passes everything on, and keeps the findings.
class Journal : public QuietMonitor {
public:
    explicit Journal(Monitor& outer) : QuietMonitor(&outer), reader_(outer) {}
    void progress(double share) override { reader_.progress(share); }
    void decided(const Finding& finding) override { reader_.decided(findings.emplace_back(finding)); }
    std::string translate(const char* phrase) const override { return reader_.translate(phrase); }

private:
    Monitor& reader_;
};

} // namespace ptolemy
