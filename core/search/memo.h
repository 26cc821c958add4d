#pragma once

#include "core/search/neighbourhood.h"

#include <cstdint>
#include <functional>
#include <map>
#include <mutex>

namespace ptolemy {

/// Keeps what the Sampler has found, each result under a digest of all that it depends on. A later run then
/// samples only the regions that have changed, and still has the result of a fresh run.
class Memo {
public:
    using Values = std::vector<double>;
    using Entries = std::map<std::uint64_t, Values>;

    /// Takes the used() of an earlier run of the same release.
    explicit Memo(Entries earlier = {}) : earlier_(std::move(earlier)) {}

    /// The `count` values under the key; if there are none, those of `compute`. Safe to call from several
    /// threads.
    Values recall(std::uint64_t key, std::size_t count, const std::function<Values()>& compute);
    /// What was recalled or computed.
    const Entries& used() const { return used_; }

private:
    Entries earlier_;
    Entries used_;
    std::mutex mutex_;
};

/// Calls `compute` unless the problem's memo has its `count` values. These must follow from the problem, the
/// neighbourhood and the arguments alone.
Memo::Values remembered(const Problem& problem, const Neighbourhood& neighbourhood,
                        const std::vector<std::uint64_t>& arguments, std::size_t count,
                        const std::function<Memo::Values()>& compute);

} // namespace ptolemy
