#pragma once

#include <algorithm>
#include <compare>

namespace ptolemy {

/// Book, chapter and section of the Geography; 0 for a part that is not given.
struct Passage {
    int book = 0;
    int chapter = 0;
    int section = 0;
    /// Of a range of sections.
    int lastSection = 0;

    bool known() const { return book > 0; }
    bool sharesChapter(const Passage& other) const {
        return known() && book == other.book && chapter == other.chapter;
    }
    /// A whole chapter overlaps each of its sections.
    bool overlaps(const Passage& other) const {
        return sharesChapter(other) && (section == 0 || other.section == 0 ||
                                        (section <= std::max(other.section, other.lastSection) &&
                                         other.section <= std::max(section, lastSection)));
    }
    // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 misreads the comparison with 0
    auto operator<=>(const Passage&) const = default;
};

} // namespace ptolemy
