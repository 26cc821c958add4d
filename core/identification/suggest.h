#pragma once

#include "core/geo/ellipse.h"
#include "core/journal/monitor.h"

namespace ptolemy {

/// A gazetteer's entry, or a place to be found. Names are as readNames() takes them; with none, only
/// positions count.
struct Site {
    ModernPoint position;
    std::vector<std::string> names = {};
};

struct Sought : Site {
    /// In kilometres, and the probability that it holds the place.
    Ellipse ellipse = {};
    double probability = 0.8;
    /// Sites that must not be proposed again.
    std::vector<ModernPoint> rejected = {};
};

/// Whether the position is one of these, whatever rounding a file has done. A neighbouring site is not.
bool isAmong(ModernPoint position, const std::vector<ModernPoint>& sites);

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

/// For each place at most `count` sites, the likeliest first. Position counts by a heavy-tailed density
/// fitted to the ellipse, so a matching name well outside it can still win.
/// Throws Error for an ellipse without size.
std::vector<std::vector<Suggestion>> suggest(const std::vector<Sought>& places,
                                             const std::vector<Site>& gazetteer, std::size_t count,
                                             const Monitor& monitor);

} // namespace ptolemy
