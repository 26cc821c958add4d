#include "core/base/parallel.h"

#include <algorithm>
#include <atomic>
#include <thread>
#include <vector>

namespace ptolemy {
namespace {
thread_local unsigned limit = 0;
}

ThreadLimit::ThreadLimit(unsigned threads) : previous_(limit) {
    if (threads > 0)
        limit = threads;
}

ThreadLimit::~ThreadLimit() {
    limit = previous_;
}

void parallelFor(std::size_t count, const std::function<void(std::size_t)>& body) {
    static const unsigned cores = std::max(1U, std::thread::hardware_concurrency());
    const std::size_t threads = std::min<std::size_t>(limit > 0 ? limit : cores, count);
    if (threads <= 1) {
        for (std::size_t i = 0; i < count; ++i)
            body(i);
        return;
    }
    const std::size_t chunk = std::max<std::size_t>(1, count / (threads * 16));
    std::atomic<std::size_t> next = 0;
    const auto work = [&] {
        const ThreadLimit serial(1);
        try {
            for (std::size_t first = next.fetch_add(chunk); first < count; first = next.fetch_add(chunk))
                for (std::size_t i = first; i < std::min(count, first + chunk); ++i)
                    body(i);
        } catch (...) {
            next = count;
            throw;
        }
    };
    std::vector<std::future<void>> workers;
    for (std::size_t t = 1; t < threads; ++t)
        workers.push_back(std::async(std::launch::async, work));
    work();
    for (auto& worker : workers)
        worker.get();
}

} // namespace ptolemy
