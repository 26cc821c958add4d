#pragma once

#include "core/text/angle.h"
#include "core/text/forms.h"
#include "core/text/passage.h"

#include <span>

namespace ptolemy {

/// What an edition or a scholar's list says of a place. Any part may be missing.
struct Mention {
    std::string id = {};
    /// As readNames() takes them.
    std::vector<std::string> names = {};
    std::vector<AncientPoint> readings = {};
    /// In each edition that has the place, the main one first.
    std::vector<Passage> passages = {};
};

std::vector<Names> namesOf(std::span<const Mention> mentions);
/// From 0 to 1: how well the place has all the words of one of the wanted names. It may have further ones.
double bearsName(const Names& place, const Names& wanted);

} // namespace ptolemy
