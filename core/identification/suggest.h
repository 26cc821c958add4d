#pragma once

#include "core/geo/ellipse.h"
#include "core/identification/identify.h"

namespace ptolemy {

/// A place to be found. Without names, only its position counts.
struct Sought : Wanted {
    ModernPoint position = {};
    /// In kilometres, and the probability that it holds the place.
    Ellipse ellipse = {};
    double probability = 0.8;
    /// See Place::type.
    std::string type = {};
};

struct Suggestion {
    /// Index into the gazetteer.
    std::size_t site = 0;
    /// The probability that this is the place, if it is as likely as not to be in the gazetteer at all.
    double score = 0;
    double km = 0;
    /// Of the most telling words of the two names, from 0 to 1; 0 if none are alike.
    double likeness = 0;
    /// Index of the site's name that matched.
    std::size_t name = 0;
};

/// For each place at most `count` sites, the likeliest first. They have the odds that identify() gives, with
/// the ellipse as the prediction, and with no coastline and no rival places. Sites of unlike names count too.
/// Throws Error for an ellipse without size.
std::vector<std::vector<Suggestion>> suggest(const std::vector<Sought>& places,
                                             const std::vector<Entry>& gazetteer, std::size_t count,
                                             const Monitor& monitor);

} // namespace ptolemy
