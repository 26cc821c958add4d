#pragma once

#include "core/rotation/rotation.h"

namespace ptolemy {

/// For each place of a catalogue, whether it belongs to a turned block.
using Block = std::vector<bool>;

/// Which rotation each place of a catalogue has undergone.
struct Turns {
    std::vector<Rotation> rotations;
    /// For each place: 0 if it is not turned, otherwise the number of its rotation, from 1.
    std::vector<int> numbers;

    /// Its angle is 0 for the number 0.
    Rotation numbered(int number) const { return number == 0 ? Rotation() : rotations.at(number - 1); }
    AncientPoint correct(std::size_t place, AncientPoint point) const {
        return numbers[place] == 0 ? point : rotations[numbers[place] - 1].correct(point);
    }
};

} // namespace ptolemy
