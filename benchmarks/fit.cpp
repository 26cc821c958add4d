// Fits every fitted constant on the tuning provinces, and prints core/base/fitted.h.
// Usage: fit DATA_FOLDER WORLD_MAP

#include "benchmarks/fit_odds.h"
#include "benchmarks/fit_search.h"
#include "core/coast/chain.h"
#include "core/coast/periplus.h"
#include "core/coast/placing.h"
#include "core/prediction/context.h"
#include "core/prediction/estimation.h"
#include "core/turns/resolve.h"
#include "tests/support/scores.h"

#include <iomanip>

using namespace ptolemy;
using namespace ptolemy::support;

namespace {

/// Three digits are more than the data determine, and keep the file the same from one machine to the next.
std::string number(double value) {
    std::ostringstream out;
    out << std::setprecision(3) << value;
    return exact(std::stod(out.str()));
}

template <class List>
std::string numbers(const List& values) {
    std::string text;
    for (const double value : values)
        text += (text.empty() ? "{" : ", ") + number(value);
    return text + '}';
}

/// The identifications of the tuning provinces as control points, with their turns undone.
struct Tuning {
    explicit Tuning(const RealData& data) : catalogue(data.places) {
        for (const std::size_t i : data.identified)
            catalogue[i].candidates.resize(data.isTuned(i) ? 1 : 0);
        places = OrderedPlaces(catalogue);
        Monitor silent;
        const Turns turns = resolveTurns(places, {}, silent).turns;
        const std::vector<Context> contexts = contextsOf(places);
        for (const std::size_t i : places.identified()) {
            controls.push_back({{turns.correct(i, places[i].preferred()), data.truthOf(i)},
                                places.rankOf(i),
                                -1,
                                contexts[i]});
            sites.push_back({i, data.truthOf(i)});
        }
        // Priors three times as wide leave only those variances to them that the data cannot tell from zero.
        double best = -INFINITY;
        for (const double rows : {1, 2, 3, 4, 6, 8, 12, 16}) {
            ErrorModel start = usualErrorModel();
            start.textPlaces = rows;
            std::vector<ControlPoint> weighed = controls;
            if (const Estimation found = estimateErrorModel(
                    weighed, silent, {.priorWidth = 3, .start = &start, .tolerance = 1e-3});
                found.logPosterior > best)
                std::tie(best, model) = std::tie(found.logPosterior, found.model);
        }
        weighControls(controls, model, 1e-3);
    }

    std::size_t placeOf(const ControlPoint& control) const { return places.byId()[control.place]; }

    Catalogue catalogue;
    OrderedPlaces places;
    std::vector<ControlPoint> controls;
    std::vector<KnownSite> sites;
    ErrorModel model;
};

/// Predicts districts of sixty identified places from six of them, with a model estimated from these six
/// alone. Returns how much wider than Student's distribution the ellipses must be to hold 80%.
double radiusFactor(const Tuning& tuning) {
    constexpr std::size_t district = 60;
    constexpr std::size_t step = 10;
    std::vector<Pair> points;
    for (const ControlPoint& control : tuning.controls)
        points.push_back(plain(control.modern));
    const NeighbourIndex index(points);
    std::vector<double> distances;
    for (std::size_t centre = 0; centre < points.size(); centre += 2) {
        const std::vector<Neighbour> near = index.nearest(points[centre], district);
        std::vector<ControlPoint> known;
        for (std::size_t k = centre / 2 % step; k < near.size(); k += step)
            known.push_back(tuning.controls[near[k].index]);
        const ErrorModel model = estimateErrorModel(known, Monitor()).model;
        const Kriging kriging(known, model);
        for (std::size_t k = 0; k < near.size(); ++k)
            if (const ControlPoint& other = tuning.controls[near[k].index]; k % step != centre / 2 % step) {
                const Estimate predicted = kriging.predict({other.ancient, other.context});
                distances.push_back(std::sqrt(squaredMiss(predicted, other.modern)));
            }
    }
    return quantile(distances, 0.8) / studentRadius(0.8);
}

using ByGround = std::array<double, Ground::Count>;

/// The ground that an identified place lies on, and how much of each kind its prediction offers.
struct Choice {
    std::size_t found = 0;
    ByGround offered{};
};

std::optional<Choice> choiceOf(const Shore& shore, bool onShore, const Estimate& predicted,
                               ModernPoint site) {
    const Pair rates = kmPerDegreeAt(site.lat);
    const auto density = [&](ModernPoint at) {
        return studentDensity(sum(squared(stepKm(predicted.position, at, rates)) / predicted.variance));
    };
    const double reachKm = 4 * std::sqrt(sum(predicted.variance));
    Choice choice;
    if (onShore) {
        const ShorePoint* nearest = shore.nearest(site, 12);
        if (nearest == nullptr)
            return std::nullopt;
        choice.found =
            std::max_element(nearest->cells.begin(), nearest->cells.end()) - nearest->cells.begin();
        for (const ShorePoint* point : shore.within(predicted.position, reachKm, 0))
            for (std::size_t ground = 0; ground < Ground::shoreCount; ++ground)
                choice.offered[ground] += density(point->position) * point->cells[ground];
    } else {
        // A site just off the grid's shore is on land.
        const Land::Terrain terrain = shore.land().at(site);
        choice.found = terrain.inlandKm < 0 && terrain.inlandKm >= -5 ? Ground::Seaboard : areaOf(terrain);
        constexpr int steps = 20;
        for (int x = -steps; x <= steps; ++x)
            for (int y = -steps; y <= steps; ++y) {
                const ModernPoint at =
                    asModern(plain(predicted.position) + reachKm / steps * Pair{1.0 * x, 1.0 * y} / rates);
                choice.offered[areaOf(shore.land().at(at))] += density(at);
            }
    }
    return choice.offered[choice.found] > 0 ? std::optional(choice) : std::nullopt;
}

/// A conditional logit by iterative scaling. Each weight leans on its expected value as much as on `lean`
/// places.
ByGround weightsOf(const std::vector<Choice>& choices, const ByGround& expected, double lean) {
    ByGround weights = expected;
    for (double change = 1; change > 1e-6;) {
        ByGround found{};
        ByGround due{};
        for (const Choice& choice : choices) {
            ++found[choice.found];
            const double total =
                std::inner_product(weights.begin(), weights.end(), choice.offered.begin(), 0.0);
            for (std::size_t ground = 0; ground < Ground::Count; ++ground)
                due[ground] += choice.offered[ground] / total;
        }
        change = 0;
        for (std::size_t ground = 0; ground < Ground::Count; ++ground) {
            const double next = (found[ground] + lean) / (due[ground] + lean / expected[ground]);
            change = std::max(change, std::abs(next / std::exchange(weights[ground], next) - 1));
        }
    }
    return weights;
}

/// Each kind of coastal place leans on all coastal places together, and places of no known kind on the inland
/// ones.
std::string terrainWeights(const Tuning& tuning, const Kinds& kinds, const Shore& shore) {
    const Kriging kriging(tuning.controls, tuning.model);
    std::map<PlaceKind, std::vector<Choice>> byKind;
    std::vector<Choice> coastal;
    for (std::size_t c = 0; c < tuning.controls.size(); ++c) {
        const ControlPoint& control = tuning.controls[c];
        const Estimate predicted = kriging.predict({control.ancient, control.context, c});
        const PlaceKind kind = terrainKinds[terrainRowOf(kinds.of(tuning.placeOf(control)))];
        for (const PlaceKind as : std::set{kind, PlaceKind::Unknown})
            if (const auto choice = choiceOf(shore, Terrain{as}.onShore(), predicted, control.modern);
                choice && !contradicted(control)) {
                byKind[as].push_back(*choice);
                if (settingOf(as) == Setting::Coast)
                    coastal.push_back(*choice);
            }
    }
    ByGround even;
    even.fill(1);
    const ByGround anyCoast = weightsOf(coastal, even, 1);
    std::string text;
    const std::array names = {"no known kind", "cape",          "mouth",  "harbour",
                              "gulf",          "other coastal", "island", "inland"};
    for (std::size_t k = 0; k < names.size(); ++k) {
        const PlaceKind kind = terrainKinds[k];
        const bool coast = settingOf(kind) == Setting::Coast;
        ByGround weights = weightsOf(byKind[kind], coast ? anyCoast : even, coast ? 5 : 0.5);
        const bool onShore = Terrain{kind}.onShore();
        const double unit = weights[onShore ? Ground::Straight : Ground::Interior];
        for (std::size_t ground = 0; ground < Ground::Count; ++ground)
            weights[ground] = (ground < Ground::shoreCount) == onShore ? weights[ground] / unit : 0;
        text += concat("    ", numbers(weights), ", // ", names[k], '\n');
    }
    return text;
}

/// Each identified coastal place is predicted between the identified ones beside it in the text, and the
/// model is chosen under which their sites are likeliest.
StepModel stepModel(const Tuning& tuning, const Kinds& kinds, const Shore& shore) {
    constexpr int neighbours = 2;
    constexpr double nearKm = 12;
    const Kriging kriging(tuning.controls, tuning.model);
    const std::vector<bool> claimed(shore.land().masses().size());
    std::vector<std::size_t> text;
    for (std::size_t c = 0; c < tuning.controls.size(); ++c)
        if (settingOf(kinds.of(tuning.placeOf(tuning.controls[c]))) == Setting::Coast &&
            !contradicted(tuning.controls[c]))
            text.push_back(c);
    std::sort(text.begin(), text.end(), [&](std::size_t a, std::size_t b) {
        return tuning.controls[a].context.order < tuning.controls[b].context.order;
    });
    const auto logLikelihood = [&](const StepModel& model) {
        double total = 0;
        for (int k = 0; k < std::ssize(text); ++k) {
            const ControlPoint& own = tuning.controls[text[k]];
            const Estimate predicted = kriging.predict({own.ancient, own.context, text[k]});
            std::vector<ChainLink> chain;
            std::size_t at = 0;
            for (int j = std::max(0, k - neighbours); j <= k + neighbours && j < std::ssize(text); ++j)
                if (const ControlPoint& other = tuning.controls[text[j]];
                    other.context.province == own.context.province) {
                    at = j == k ? chain.size() : at;
                    chain.push_back(
                        {j == k ? Posterior(shore, {kinds.of(tuning.placeOf(own)), -1, &claimed}, predicted)
                                : Posterior(shore, other.modern),
                         0, 0, true});
                }
            const Posterior& posterior = chain[at].posterior;
            const Kilometres site = offsetKm(normalised(predicted.position), own.modern);
            const Eigen::ArrayXf near = ((posterior.offsets.lon - static_cast<float>(site.lon)).square() +
                                             (posterior.offsets.lat - static_cast<float>(site.lat)).square() <
                                         static_cast<float>(square(nearKm + posterior.cellKm() / 2)))
                                            .cast<float>();
            if (!((near * posterior.weights).sum() > 0))
                continue;
            weighAlongCoast(chain, model);
            total += std::log((near * posterior.weights).sum());
        }
        return total;
    };
    // A pattern search on the logarithms.
    StepModel best{0.1, 1};
    double most = logLikelihood(best);
    for (double factor = 4; factor > 1.05;) {
        const StepModel from = best;
        for (const StepModel trial : {StepModel{from.slip * factor, from.detour},
                                      {from.slip / factor, from.detour},
                                      {from.slip, from.detour * factor},
                                      {from.slip, from.detour / factor}})
            if (const double value = logLikelihood(trial); value > most + 1e-3)
                std::tie(best, most) = std::tie(trial, value);
        factor = best.slip == from.slip && best.detour == from.detour ? std::sqrt(factor) : factor;
    }
    return best;
}

/// How much more often than not Waypoint::seaSide is right, over the steps between two identified places of
/// one shore.
double sideOdds(const Tuning& tuning, const Kinds& kinds, const Shore& shore) {
    // Laplace's rule of succession.
    std::array<double, 2> counts{1, 1};
    for (const Periplus& coast : periploiOf(tuning.places, kinds)) {
        std::vector<int> votes;
        Chainage last;
        std::string_view province;
        for (const Waypoint& waypoint : coast) {
            const Place& place = tuning.places[waypoint.place];
            votes.push_back(waypoint.seaSide);
            if (place.candidates.empty())
                continue;
            const Chainage own = shore.chainageNear(place.candidates.front().position);
            if (own.ring != nullptr && own.ring == last.ring && place.province == province)
                for (const int vote : votes)
                    counts[vote * std::remainder(own.km() - last.km(), own.ring->km.back()) > 0 ? 1 : 0] +=
                        std::abs(vote);
            votes.clear();
            last = own;
            province = place.province;
        }
    }
    return counts[1] / counts[0];
}

/// The power of the draws' share with which `support` best foretells, in the standard simulation, the share
/// of a place's companions that are truly its own.
double supportPower() {
    SupportBands bands;
    for (std::uint64_t seed = 0; seed < 20; ++seed) {
        const Simulation simulation = simulate({}, seed);
        bands.add(rectified(simulation.places), simulation);
    }
    std::pair<double, double> best{INFINITY, 1};
    for (int twentieths = 4; twentieths <= 40; ++twentieths) {
        double squares = 0;
        for (std::size_t band = 0; band < bands.kept.size(); ++band)
            for (std::size_t k = 0; k < bands.kept[band].size(); ++k)
                squares += square(std::pow(bands.support[band][k], twentieths / 20.0 / fitted::supportPower) -
                                  bands.kept[band][k]);
        best = std::min(best, {squares, twentieths / 20.0});
    }
    return best.second;
}

/// Ptolemy took some towns from two sources, which put them up to about a degree apart.
double doubletShare(const RealData& data) {
    std::multimap<std::string, std::size_t> towns;
    for (std::size_t i = 0; i < data.places.size(); ++i)
        if (const Names names = readNames(data.wanted[i].names);
            !names.forms.empty() && (names.features.empty() || names.features.has(PlaceKind::Town)))
            towns.emplace(names.forms.front().words.front().letters, i);
    std::vector<double> doublets;
    for (const auto& [name, i] : towns) {
        const auto [first, last] = towns.equal_range(name);
        const auto isDoublet = [&, at = data.places[i].preferred()](const auto& other) {
            const double degrees = arcDegrees(at, data.places[other.second].preferred());
            return degrees > 0 && degrees <= 1;
        };
        if (data.isTuned(i))
            doublets.push_back(std::any_of(first, last, isDoublet) ? 1 : 0);
    }
    return mean(doublets);
}

} // namespace

int main(int count, char** arguments) try {
    if (count != 3)
        throw Error("Usage: fit DATA_FOLDER WORLD_MAP");
    const RealData data(arguments[1], arguments[2]);
    const Tuning tuning(data);
    const Kinds kinds(tuning.places, *data.land, tuning.sites);
    const Shore& shore = data.land->shore();
    std::vector<Link> links;
    for (const KnownSite& site : tuning.sites)
        links.push_back({data.places[site.place].preferred(), site.position});
    const Trend frame = trendOf(links, approximateScales(links));
    std::vector<double> km;
    km.reserve(links.size());
    for (const Link& link : links)
        km.push_back(distanceKm(normalised(equations::rectified(link.ancient, frame.scales, frame.shift)),
                                link.modern));
    const StepModel steps = stepModel(tuning, kinds, shore);
    const Clues odds = fitOdds(data);

    std::cout
        << "#pragma once\n\n// Written by scripts/fit from the tuning provinces and from simulations. Do not "
           "edit it.\n\n"
        << "#include <array>\n\nnamespace ptolemy::fitted {\n\n"
        << "/// The centre of the error model's priors: the variances by ErrorPart, and its three other "
           "parameters.\n"
        << "inline constexpr std::array<double, " << ErrorPart::Count
        << "> variances = " << numbers(tuning.model.variances) << ";\n"
        << "inline constexpr double anisotropy = " << number(tuning.model.anisotropy) << ";\n"
        << "inline constexpr double spacingPower = " << number(tuning.model.spacingPower) << ";\n"
        << "inline constexpr double textPlaces = " << number(tuning.model.textPlaces) << ";\n\n"
        << "/// How much wider than the model says an ellipse must be, before any holdout has shown it.\n"
        << "inline constexpr double radiusFactor = " << number(radiusFactor(tuning)) << ";\n\n"
        << "/// The paper's equation (1) for the whole Geography, and the standard deviation of a "
           "place about it.\n"
        << "inline constexpr std::array<double, 2> frameScales = "
        << numbers(std::array{frame.scales.lon, frame.scales.lat}) << ";\n"
        << "inline constexpr std::array<double, 2> frameShift = "
        << numbers(std::array{frame.shift.lon, frame.shift.lat}) << ";\n"
        << "inline constexpr double frameSigmaKm = " << number(quantile(km, 0.8) / studentRadius(0.8))
        << ";\n"
        << "/// The scale that few control points lean on.\n"
        << "inline constexpr double scale = " << number(sum(frame.scales) / 2) << ";\n\n"
        << "/// How strongly each of terrainKinds favours each Ground, beyond what its prediction offers.\n"
        << "inline constexpr std::array<std::array<double, " << Ground::Count << ">, 8> terrainWeights = {{\n"
        << terrainWeights(tuning, kinds, shore) << "}};\n"
        << "/// See StepModel.\n"
        << "inline constexpr double slipWeight = " << number(steps.slip) << ";\n"
        << "inline constexpr double detourShare = " << number(steps.detour) << ";\n"
        << "inline constexpr double sideOdds = " << number(sideOdds(tuning, kinds, shore)) << ";\n\n"
        << "/// See TerritoryPrior and TurnLimits, and the angle up to which bisectors meet.\n"
        << "inline constexpr std::array<double, 6> territoryPrior = " << numbers(fitTerritoryPrior()) << ";\n"
        << "inline constexpr std::array<double, 5> turnLimits = " << numbers(fitTurnLimits()) << ";\n"
        << "inline constexpr double mostStrayDegrees = " << number(fitMostStray()) << ";\n\n"
        << "/// See supportOf().\n"
        << "inline constexpr double supportPower = " << number(supportPower()) << ";\n\n"
        << "/// The share of the places that the text has again nearby, under the same name and with other "
           "coordinates.\n"
        << "inline constexpr double doubletShare = " << number(doubletShare(data)) << ";\n"
        << "/// The weight of each Clue in the odds of a match.\n"
        << "inline constexpr std::array<double, " << Clue::Count << "> matchWeights = " << numbers(odds)
        << ";\n\n"
        << "} // namespace ptolemy::fitted\n";
    return 0;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
