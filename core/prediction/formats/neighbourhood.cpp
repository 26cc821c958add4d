#include "core/prediction/formats/neighbourhood.h"

namespace ptolemy {
namespace {

/// Each range is three times the last.
constexpr double squaredRangeRatio = 9;
constexpr double placesInText = 8;
constexpr double leastPresence = 1e-6;

/// Places of which the text says nothing are like no other.
double same(int a, int b) {
    return a == b && a >= 0 ? 1 : 0;
}

double nearInText(const Context& a, const Context& b) {
    return a.order < 0 || b.order < 0
               ? 0
               : 1 / (1 + square((static_cast<double>(a.order) - b.order) / placesInText));
}

} // namespace

std::vector<Participant> participantsAt(Pair at, const std::vector<PointSelection>& selections,
                                        std::optional<std::size_t> without) {
    std::vector<Participant> participants;
    for (const PointSelection& selection : selections) {
        const auto [near, outerKm] = selection.nearest(at, without);
        const double innerKm = std::isinf(outerKm) ? INFINITY : near[selection.taken * 3 / 4].km;
        for (const Neighbour& n : near) {
            const double presence =
                n.km <= innerKm ? 1 : std::max(leastPresence, (outerKm - n.km) / (outerKm - innerKm));
            Participant{n, presence}.join(participants);
        }
    }
    return participants;
}

Eigen::Matrix<double, Eigen::Dynamic, Term::Count> correlationsAmong(const std::vector<FieldNode>& nodes,
                                                                     double shortestRangeKm) {
    const auto count = static_cast<Eigen::Index>(nodes.size());
    Eigen::Matrix<double, Eigen::Dynamic, Term::Count> c;
    c.resize(count * (count + 1) / 2, Term::Count);
    const double perRange = square(earthRadiusKm / shortestRangeKm);
    for (Eigen::Index j = 0, row = 0; j < count; ++j)
        for (Eigen::Index i = j; i < count; ++i, ++row) {
            const FieldNode& a = nodes[i];
            const FieldNode& b = nodes[j];
            c(row, Term::Noise) = i == j ? 1 : 0;
            c(row, Term::Range1) = perRange * (square(a.direction[0] - b.direction[0]) +
                                               square(a.direction[1] - b.direction[1]) +
                                               square(a.direction[2] - b.direction[2]));
            c(row, Term::Province) = i == j ? 1 : same(a.context.province, b.context.province);
            c(row, Term::NearInType) = i == j ? 1 : same(a.context.type, b.context.type);
            c(row, Term::NearInText) = i == j ? 1 : nearInText(a.context, b.context);
        }
    // Rational quadratic correlations; the column of the shortest range holds the distances until last.
    for (int range = Term::Range5; range >= static_cast<int>(Term::Range1); --range)
        c.col(range) = (1 + c.col(Term::Range1).array() *
                                std::pow(squaredRangeRatio, static_cast<int>(Term::Range1) - range))
                           .inverse();
    const auto district = c.col(Term::Range1 + 2).array();
    c.col(Term::NearInProvince) = c.col(Term::Province).array() * district;
    c.col(Term::NearInType).array() *= district;
    c.col(Term::NearInText).array() *= district;
    return c;
}

} // namespace ptolemy
