#pragma once

#include <cstddef>
#include <functional>
#include <future>

namespace ptolemy {

/// Calls body(0) … body(count − 1) on several threads and rethrows an exception of any of them.
/// A body writes only to its own slot, so results do not depend on the number of threads.
/// Nested calls run on the calling thread.
void parallelFor(std::size_t count, const std::function<void(std::size_t)>& body);

/// Limits parallelFor on this thread for the object's lifetime; 0 keeps the present limit.
class ThreadLimit {
public:
    explicit ThreadLimit(unsigned threads);
    ~ThreadLimit();
    ThreadLimit(const ThreadLimit&) = delete;
    ThreadLimit& operator=(const ThreadLimit&) = delete;

private:
    unsigned previous_;
};

/// Starts the job on one other thread. The future rethrows its exception, and waits for it when destroyed.
template <class Job>
[[nodiscard]] auto inBackground(Job job) {
    return std::async(std::launch::async, [job = std::move(job)]() mutable {
        const ThreadLimit serial(1);
        // The future would keep what the job has captured.
        return Job(std::move(job))();
    });
}

} // namespace ptolemy
