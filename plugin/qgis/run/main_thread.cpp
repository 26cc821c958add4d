#include "plugin/qgis/run/main_thread.h"

#include "core/journal/monitor.h"
#include "plugin/records/text.h"

#include <atomic>
#include <future>

namespace ptolemy::plugin {
namespace {

using namespace std::chrono_literals;

/// A job in the main thread's queue. Whoever takes it first decides what becomes of it.
class QueuedJob {
public:
    explicit QueuedJob(const std::function<void()>& job) {
        shared_->task = std::packaged_task<void()>(job);
        done = shared_->task.get_future();
        QMetaObject::invokeMethod(QCoreApplication::instance(), [shared = shared_] {
            if (!shared->taken.exchange(true))
                shared->task();
        });
    }

    bool finishesWithin(std::chrono::milliseconds time) const {
        return done.wait_for(time) == std::future_status::ready;
    }
    bool begun() const { return shared_->taken; }
    /// False if the main thread has begun it.
    bool withdraw() { return !shared_->taken.exchange(true); }

    std::future<void> done;

private:
    struct Shared {
        std::packaged_task<void()> task;
        std::atomic<bool> taken = false;
    };
    std::shared_ptr<Shared> shared_ = std::make_shared<Shared>();
};

} // namespace

void onMainThread(const std::function<void()>& job, IfBusy ifBusy) {
    QueuedJob queued(job);
    // Far longer than a live desktop takes to turn its event loop.
    if (!queued.finishesWithin(5s)) {
        if (ifBusy == IfBusy::RunLater && !queued.begun())
            return;
        if (queued.withdraw())
            return job();
    }
    queued.done.get();
}

void onlyOnMainThread(const std::function<void()>& job, const Monitor& monitor) {
    const auto deadline = std::chrono::steady_clock::now() + 60s;
    QueuedJob queued(job);
    while (!queued.finishesWithin(50ms))
        if ((monitor.cancelled() || std::chrono::steady_clock::now() > deadline) && queued.withdraw()) {
            monitor.throwIfCancelled();
            fail(tr("Maps and sheets can only be drawn on QGIS's main thread, which has been busy for a "
                    "minute. A script that starts this run as a task must keep the event loop running, or "
                    "call processing.run instead."));
        }
    queued.done.get();
}

} // namespace ptolemy::plugin
