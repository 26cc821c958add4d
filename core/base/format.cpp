#include "core/base/format.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

namespace ptolemy {
namespace {

bool isDigit(char c) {
    return c >= '0' && c <= '9';
}

/// Takes the leading digits off `text` and returns them without leading zeros.
std::string_view takeNumber(std::string_view& text) {
    const std::size_t length = std::min(text.find_first_not_of("0123456789"), text.size());
    std::string_view digits = text.substr(0, length);
    text.remove_prefix(length);
    digits.remove_prefix(std::min(digits.find_first_not_of('0'), digits.size()));
    return digits;
}

} // namespace

std::string fixed(double value, int decimals) {
    std::array<char, 400> buffer{};
    if (std::abs(value) < 0.5 * std::pow(10.0, -decimals))
        value = 0;
    char* const first = buffer.data();
    return {first,
            std::to_chars(first, first + buffer.size(), value, std::chars_format::fixed, decimals).ptr};
}

std::string exact(double value) {
    std::array<char, 32> buffer{};
    char* const first = buffer.data();
    return {first, std::to_chars(first, first + buffer.size(), value == 0 ? 0.0 : value).ptr};
}

std::string formatAngle(double degrees) {
    const long long minutes = std::llround(std::abs(degrees) * 60);
    return std::string(degrees < 0 && minutes > 0 ? "−" : "") + std::to_string(minutes / 60) +
           (minutes % 60 < 10 ? "°0" : "°") + std::to_string(minutes % 60) + "′";
}

std::string listOf(const std::vector<std::string>& items, std::size_t most) {
    std::string text;
    for (std::size_t i = 0; i < std::min(most, items.size()); ++i)
        text += (i > 0 ? ", " : "") + items[i];
    if (items.size() > most)
        text += concat(" and ", items.size() - most, " more");
    return items.empty() ? "none" : text;
}

bool naturalLess(std::string_view a, std::string_view b) {
    const bool plainlyLess = a < b;
    while (!a.empty() && !b.empty()) {
        if (isDigit(a.front()) && isDigit(b.front())) {
            const std::string_view x = takeNumber(a);
            const std::string_view y = takeNumber(b);
            if (x != y)
                return x.size() != y.size() ? x.size() < y.size() : x < y;
        } else if (a.front() != b.front()) {
            return static_cast<unsigned char>(a.front()) < static_cast<unsigned char>(b.front());
        } else {
            a.remove_prefix(1);
            b.remove_prefix(1);
        }
    }
    return a.empty() == b.empty() ? plainlyLess : a.empty();
}

} // namespace ptolemy
