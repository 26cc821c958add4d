#pragma once

#include <functional>

namespace ptolemy::plugin {

/// What becomes of a job if the main thread does not take it up, as while a script waits there for the run.
enum class IfBusy { RunHere, RunLater };

/// Runs the job on the thread that owns the project and its layers, waits for it, and passes on what it
/// throws. A job that may run later must own all that it uses.
void onMainThread(const std::function<void()>& job, IfBusy ifBusy);

} // namespace ptolemy::plugin
