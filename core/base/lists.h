#pragma once

#include <functional>
#include <numeric>
#include <vector>

namespace ptolemy {

/// What a member or a function gives for each item, in their order.
template <class Items, class Value>
auto eachOf(const Items& items, Value value) {
    std::vector<std::decay_t<std::invoke_result_t<Value&, const typename Items::value_type&>>> values;
    values.reserve(items.size());
    for (const auto& item : items)
        values.push_back(std::invoke(value, item));
    return values;
}

/// So many indices in a row.
inline std::vector<std::size_t> indexRun(std::size_t count, std::size_t first = 0) {
    std::vector<std::size_t> indices(count);
    std::iota(indices.begin(), indices.end(), first);
    return indices;
}

} // namespace ptolemy
