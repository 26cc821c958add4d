#include "core/identification/frame.h"

#include "core/base/parallel.h"
#include "core/base/random.h"
#include "core/prediction/error_model.h"

namespace ptolemy {
namespace {

/// The scatter about one frame, from that of a small province to that of the whole world.
constexpr std::array<double, 5> scattersKm = {25, 50, 100, 200, 400};
using ByScatter = std::array<double, scattersKm.size()>;
constexpr std::size_t trials = 1500;
constexpr std::size_t seedsToADraw = 30;
constexpr std::size_t mostScored = 400;
constexpr std::size_t sitesSampled = 1500;
/// The share of the seeds that are taken to be right.
constexpr double rightShare = 0.4;
/// Namesakes crowd where names are well attested, so this share of chance follows the seeds themselves.
constexpr double seedShare = 0.15;
/// Beyond this factor a scale only squeezes the map onto a crowd of sites.
constexpr double greatestScale = 5;

/// Student's density with four degrees of freedom, for a square kilometre.
double density(double squareKm, double scatterKm) {
    return studentDensity(squareKm / square(scatterKm)) / (2 * std::numbers::pi * square(scatterKm));
}

class FrameScorer {
public:
    FrameScorer(const std::vector<Seed>& seeds, const Coverage& coverage, Random& random)
        : seeds_(seeds), coverage_(coverage), chance_(seeds.size()), rates_(seeds.size()),
          sample_(indexRun(seeds.size())) {
        random.shuffle(sample_);
        sample_.resize(std::min(mostScored, sample_.size()));
        const std::vector<ModernPoint>& sites = coverage.sites();
        std::vector<std::pair<Vector3, double>> crowd;
        for (std::size_t k = 0; k < sitesSampled; ++k)
            crowd.emplace_back(unitVector(sites[random.below(sites.size())]), (1 - seedShare) / sitesSampled);
        for (const std::size_t s : sample_)
            crowd.emplace_back(unitVector(seeds[s].modern), seedShare / static_cast<double>(sample_.size()));
        parallelFor(seeds.size(), [&](std::size_t s) {
            const Vector3 at = unitVector(seeds[s].modern);
            rates_[s] = kmPerDegreeAt(seeds[s].modern.lat);
            ByScatter chance{};
            for (const auto& [other, weight] : crowd) {
                const double squareKm = square(chordKm(at, other));
                for (std::size_t k = 0; k < chance.size(); ++k)
                    chance[k] += weight * density(squareKm, scattersKm[k]);
            }
            chance_[s] = chance;
        });
    }

    /// A frame with the scatter that suits it best.
    struct Scored {
        Trend frame;
        std::size_t scatter = 0;
        double support = -INFINITY;
    };

    Scored score(const Trend& frame) const {
        Scored scored{frame};
        for (const Axis axis : axes)
            if (!(frame.scales[axis] > 1 / greatestScale && frame.scales[axis] < greatestScale))
                return scored;
        ByScatter support{};
        for (const std::size_t s : sample_)
            if (coverage_.contains(equations::rectified(seeds_[s].ancient, frame.scales, frame.shift)))
                for (std::size_t k = 0; k < scattersKm.size(); ++k)
                    support[k] += std::log((1 - rightShare) * (1 + oddsOf(s, frame, k)));
        scored.scatter = std::max_element(support.begin(), support.end()) - support.begin();
        scored.support = support[scored.scatter];
        return scored;
    }

    double agreement(std::size_t seed, const Scored& scored) const {
        const double odds = oddsOf(seed, scored.frame, scored.scatter);
        return odds / (1 + odds);
    }

private:
    double oddsOf(std::size_t s, const Trend& frame, std::size_t scatter) const {
        const Pair miss =
            shortest(equations::rectified(seeds_[s].ancient, frame.scales, frame.shift) - seeds_[s].modern);
        return rightShare / (1 - rightShare) *
               density(sum(squared(inKm(miss, rates_[s]))), scattersKm[scatter]) / chance_[s][scatter];
    }

    const std::vector<Seed>& seeds_;
    const Coverage& coverage_;
    std::vector<ByScatter> chance_;
    std::vector<Pair> rates_;
    std::vector<std::size_t> sample_;
};

} // namespace

std::vector<double> agreementWithFrame(const std::vector<Seed>& seeds, const Coverage& coverage,
                                       std::uint64_t seed, const Monitor& monitor) {
    std::vector<double> agreement(seeds.size());
    if (seeds.empty())
        return agreement;
    Random random(seed);
    const FrameScorer scorer(seeds, coverage, random);
    std::vector<FrameScorer::Scored> scores(trials);
    parallelFor(trials, [&](std::size_t t) {
        monitor.throwIfCancelled();
        Random own(seed, t + 1);
        const Seed& a = seeds[own.below(seeds.size())];
        // Every second partner is near, since a gazetteer may have only one region of the catalogue.
        const Seed* partner = &seeds[own.below(seeds.size())];
        for (std::size_t draw = 0; t % 2 == 1 && draw < seeds.size() / seedsToADraw; ++draw)
            if (const Seed& other = seeds[own.below(seeds.size())];
                &other != &a && largest(other.ancient - a.ancient) < largest(partner->ancient - a.ancient))
                partner = &other;
        const Seed& b = *partner;
        const Scales scales = (a.ancient - b.ancient) / (a.modern - b.modern);
        scores[t] = scorer.score({scales, a.offset(scales), {}});
    });
    FrameScorer::Scored best = *std::max_element(
        scores.begin(), scores.end(), [](const auto& a, const auto& b) { return a.support < b.support; });
    for (double before = -INFINITY; best.support > before;) {
        before = best.support;
        std::vector<Link> agreeing;
        for (std::size_t s = 0; s < seeds.size(); ++s)
            if ((agreement[s] = scorer.agreement(s, best)) > 0.5)
                agreeing.push_back(seeds[s]);
        if (agreeing.size() > 2)
            if (const FrameScorer::Scored refined =
                    scorer.score(trendOf(agreeing, approximateScales(agreeing)));
                refined.support > best.support)
                best = refined;
    }
    return agreement;
}

} // namespace ptolemy
