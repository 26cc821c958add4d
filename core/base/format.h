#pragma once

#include <locale>
#include <sstream>
#include <string>
#include <string_view>
#include <vector>

namespace ptolemy {

/// The parts in a row, with numbers written the same in every locale.
template <class... Parts>
std::string concat(const Parts&... parts) {
    std::ostringstream out;
    out.imbue(std::locale::classic());
    (out << ... << parts);
    return out.str();
}

std::string fixed(double value, int decimals);
/// The shortest text that reads back as the same number.
std::string exact(double value);
/// Degrees and whole minutes, as in −14°28′.
std::string formatAngle(double degrees);
/// "1, 6, 12"; a long list ends in "and 30 more".
std::string listOf(const std::vector<std::string>& items, std::size_t most = 20);
/// Orders runs of digits by their value, so that "9" comes before "10".
bool naturalLess(std::string_view a, std::string_view b);

} // namespace ptolemy
