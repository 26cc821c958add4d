#pragma once

#include <functional>

namespace ptolemy {
class Monitor;
}

// Both functions run the job on the thread that owns the project and its layers, wait for it, and pass on
// what it throws.

namespace ptolemy::plugin {

/// What becomes of a job if the main thread does not take it up, as while a script waits there for the run.
enum class IfBusy { RunHere, RunLater };

/// A job that may run later must own all that it uses.
void onMainThread(const std::function<void()>& job, IfBusy ifBusy);

/// For layouts, which no other thread may touch. If the run is cancelled or the main thread stays busy for a
/// minute, it throws, and the job never runs.
void onlyOnMainThread(const std::function<void()>& job, const Monitor& monitor);

} // namespace ptolemy::plugin
