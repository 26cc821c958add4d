#pragma once

#include "core/rectify/rectify.h"

#include <functional>

namespace ptolemy {

/// Another way to predict, for comparison. It gets each control point's preferred reading with the
/// candidate that our own run on the same control points chose, and returns a position for each target, or
/// none at all if it cannot solve.
struct Peer {
    std::string name;
    std::function<std::vector<ModernPoint>(const std::vector<Link>&, const std::vector<AncientPoint>&)>
        predict;
};

struct Trial {
    ModernPoint position;
    double km = 0;
    /// For methods that give ellipses.
    std::optional<Ellipse> ellipse = {};
    bool covered = false;
};

struct MethodScore {
    std::string name;
    /// For each withheld place; empty where the method could not solve.
    std::vector<std::optional<Trial>> trials = {};
    std::size_t count = 0;
    double medianKm = 0;
    double meanKm = 0;
    double percentile90Km = 0;
    /// The share of withheld places inside their ellipse.
    std::optional<double> coverage = {};
};

struct WithheldPlace {
    /// Index into the catalogue.
    std::size_t place = 0;
    std::size_t fold = 0;
    /// The candidate that counts as true: among several, the one that a run on all data chooses.
    std::size_t candidate = 0;
};

struct CrossValidation {
    /// In the order of their first candidates' rows. Machine matches are among them only if nothing else is.
    std::vector<WithheldPlace> places;
    /// "auto", "units", "collocation" if the settings ask for it, then the peers.
    std::vector<MethodScore> methods;
    /// Index of the method that the settings name.
    std::size_t chosen = 0;
    std::size_t folds = 0;
    /// What a run on all data expects for the unidentified places.
    std::optional<double> expectedErrorKm = {};
};

/// Which places are withheld together.
struct Folding {
    /// More folds than places or groups mean one for each.
    std::size_t folds = 10;
    /// Compact districts of the ancient map. Otherwise places are dealt out in turn, in the order of their
    /// rows.
    bool spatial = false;
    /// For each place of the catalogue, if not empty: places of one group share a fold. Each place without a
    /// group stands alone.
    std::vector<std::string> groups = {};
};

/// Withholds each fold's identifications from the whole of rectify(), the searches for turns and units
/// included. Peers are called from several threads.
CrossValidation crossValidateBy(const OrderedPlaces& places, const RectifySettings& settings,
                                const Folding& folding, const std::vector<Peer>& peers, Monitor& monitor);

} // namespace ptolemy
