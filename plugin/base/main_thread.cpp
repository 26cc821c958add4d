#include "plugin/base/main_thread.h"

#include <QCoreApplication>
#include <QThread>

#include <atomic>
#include <future>

namespace ptolemy::plugin {

void onMainThread(const std::function<void()>& job, IfBusy ifBusy) {
    // Far longer than a live desktop takes to turn its event loop.
    constexpr std::chrono::seconds patience(5);
    QCoreApplication* application = QCoreApplication::instance();
    if (QThread::currentThread() == application->thread()) {
        job();
        return;
    }
    struct Shared {
        std::packaged_task<void()> task;
        std::atomic<bool> taken = false;

        void runOnce() {
            if (!taken.exchange(true))
                task();
        }
    };
    const auto shared = std::make_shared<Shared>();
    shared->task = std::packaged_task<void()>(job);
    std::future<void> done = shared->task.get_future();
    QMetaObject::invokeMethod(
        application, [shared] { shared->runOnce(); }, Qt::QueuedConnection);
    if (done.wait_for(patience) != std::future_status::ready) {
        if (ifBusy == IfBusy::RunLater && !shared->taken)
            return;
        shared->runOnce();
    }
    done.get();
}

} // namespace ptolemy::plugin
