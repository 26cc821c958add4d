#include "plugin/qgis/styles/palette.h"
#include "core/rectify/unit_names.h"

#include <array>

namespace ptolemy::plugin {

// Okabe and Ito's colours for colour-blind readers, less their pale yellow, then Paul Tol's muted ones.
// Further units repeat the hues darker and lighter, so that no two share a colour; their labels tell them
// apart.
QColor unitColour(std::size_t index) {
    constexpr std::array<QRgb, 12> hues = {0x0072B2, 0xE69F00, 0x009E73, 0xCC79A7, 0x56B4E9, 0xD55E00,
                                           0x332288, 0x999933, 0x882255, 0x44AA99, 0x117733, 0xAA4499};
    QColor hue(hues[index % hues.size()]);
    const std::size_t round = index / hues.size();
    if (round == 0)
        return hue;
    const double towards = round % 2 == 1 ? 0 : 1;
    const double share = 0.08 + 0.37 / (1 + 0.15 * static_cast<double>(round - 1));
    const auto mix = [&](double channel) { return channel + share * (towards - channel); };
    return QColor::fromRgbF(mix(hue.redF()), mix(hue.greenF()), mix(hue.blueF()));
}

QColor colourOf(const std::vector<Unit>& units, std::size_t unit) {
    const bool numbered =
        std::all_of(units.begin(), units.end(), [](const Unit& u) { return numberOfUnit(u.name) > 0; });
    return unitColour(numbered ? numberOfUnit(units[unit].name) - 1 : unit);
}

} // namespace ptolemy::plugin
