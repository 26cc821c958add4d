#pragma once

#include "benchmarks/real_data.h"
#include "core/base/linear.h"
#include "core/identification/rounds.h"

namespace ptolemy::support {

/// An identified place's namesakes, and which of them lie at the scholars' site.
struct Question {
    std::vector<Clues> options;
    std::vector<bool> right;
    double weight = 1;
};

/// Runs identify with these weights, and asks about each identified place of the tuning provinces twice: as
/// it is, and with its true site taken out.
inline std::vector<Question> questionsWith(const RealData& data, const Clues& weights) {
    constexpr double rightKm = 10;
    // Of the places that have a namesake near their prediction, about three in four are in a large gazetteer.
    constexpr double absentWeight = 1.0 / 3;
    const Catalogue bare = data.unidentified();
    const OrderedPlaces places(bare);
    Monitor silent;
    Matcher matcher(places, data.wanted, data.gazetteer, data.land.get(), weights, silent);
    Rounds(places, matcher, data.land.get(), silent).matchAll(matcher.seeds(false), false, 1);
    std::vector<Question> questions;
    for (const std::size_t i : data.identified) {
        Question whole;
        Question without{.options = {}, .right = {}, .weight = absentWeight};
        bool unknowable = !data.isTuned(i);
        for (const WeighedSite& option : matcher.optionsOf(i)) {
            const Proposal::Basis basis = option.onSite.basis;
            const bool right = distanceKm(option.onSite.position, data.truthOf(i)) <= rightKm;
            // Whether a river or a rough site is the right one, its point cannot show.
            unknowable = unknowable || (!right && option.odds > 1 && (basis != Proposal::Basis::Site));
            whole.options.push_back(option.namesake.clues);
            whole.right.push_back(right);
            if (!right) {
                without.options.push_back(option.namesake.clues);
                without.right.push_back(false);
            }
        }
        if (!unknowable)
            questions.insert(questions.end(), {whole, without});
    }
    return questions;
}

/// Maximises the likelihood of the scholars' answers by Newton's method, with normal priors.
inline Clues regress(const std::vector<Question>& questions, const Clues& expected, const Clues& sigmas) {
    // Where a site is ever so plain and the scholars' point lies elsewhere, that point is a slip about this
    // often.
    constexpr double slipShare = 0.02;
    using Vector = Eigen::Matrix<double, Clue::Count, 1>;
    Clues weights = expected;
    for (double change = 1; change > 1e-5;) {
        const Vector precision = Vector(sigmas.data()).array().square().inverse();
        Vector gradient = precision.cwiseProduct(Vector(expected.data()) - Vector(weights.data()));
        MatrixXd information = precision.asDiagonal();
        for (const Question& question : questions) {
            double all = 1;
            double right = std::count(question.right.begin(), question.right.end(), true) == 0 ? 1 : 0;
            Vector overAll = Vector::Zero();
            Vector overRight = Vector::Zero();
            MatrixXd squares = MatrixXd::Zero(Clue::Count, Clue::Count);
            for (std::size_t o = 0; o < question.options.size(); ++o) {
                const Vector clues(question.options[o].data());
                const double odds = std::exp(weighed(question.options[o], weights));
                all += odds;
                overAll += odds * clues;
                squares += product(odds * clues, clues.transpose());
                right += question.right[o] ? odds : 0;
                overRight += (question.right[o] ? odds : 0) * clues;
            }
            const double sound =
                (1 - slipShare) * right / all / ((1 - slipShare) * right / all + square(slipShare));
            gradient += question.weight * sound * (overRight / right - overAll / all);
            information +=
                question.weight * (squares / all - product(overAll / all, overAll.transpose() / all));
        }
        const Vector step = Cholesky(information).solveOne(gradient);
        change = step.cwiseAbs().maxCoeff();
        Vector::Map(weights.data()) += step / std::max(1.0, change);
    }
    return weights;
}

/// The predictions and the choice of namesakes depend on the weights, so matching and regression alternate,
/// starting from the centre of the priors, until the weights settle.
inline Clues fitOdds(const RealData& data) {
    // Round numbers with the obvious signs. Scholars found many of their sites by name, so the data overstate
    // what a site's names are worth, and the priors of those three clues are narrow. No data have dates.
    constexpr Clues expected = {-0.5, -8,  -0.7, -1,   -2,   0.25, -2, -2,   -0.5, 2,     -2, -0.5,
                                -1,   0.5, -2,   -1.5, -3.5, -3.5, 0,  -1.5, -0.5, -0.25, -1};
    constexpr Clues sigmas = {0.5, 3,   0.3, 1, 1, 0.3, 1, 1, 1,   1,   1, 0.3,
                              0.3, 0.3, 1,   1, 1, 1,   5, 1, 0.5, 0.5, 1};
    constexpr double tolerance = 0.05;
    // Matches come and go with the weights, which would never rest. So later rounds are averaged.
    constexpr int wholeSteps = 3;
    Clues weights = expected;
    double change = 1;
    for (int round = 1; change >= tolerance; ++round) {
        const Clues next = regress(questionsWith(data, weights), expected, sigmas);
        change = 0;
        for (std::size_t clue = 0; clue < Clue::Count; ++clue) {
            const double step = (next[clue] - weights[clue]) / std::max(1, round - wholeSteps + 1);
            weights[clue] += step;
            change = std::max(change, std::abs(step) / sigmas[clue]);
        }
        std::cerr << "Odds, round " << round << ": the greatest change is " << fixed(change, 2)
                  << " of a prior's sigma.\n";
    }
    return weights;
}

} // namespace ptolemy::support
