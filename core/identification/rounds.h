#pragma once

#include "core/identification/matcher.h"

namespace ptolemy {

/// Predicts each place from the matches of the others and matches again, until nothing changes.
class Rounds {
public:
    /// The arguments must outlive it.
    Rounds(const OrderedPlaces& places, Matcher& matcher, const Land* land, Monitor& monitor);

    /// From the frame that the seeds agree on. With `given`, the user's identifications and rejections count.
    /// False if too few places match for a prediction.
    bool matchAll(const std::vector<Seed>& seeds, bool given, std::uint64_t seed);
    /// After matchAll() without them, brings in the user's identifications and rejections. Only the places
    /// of their provinces around these are matched again, and nothing is estimated anew that holds for the
    /// whole map. So a decision cannot change a distant match. False if too few matches are left for a
    /// prediction.
    [[nodiscard]] bool obeyUser();

    const MatchKriging& predictor() const { return *predictor_; }
    int count() const { return count_; }
    std::size_t turnCount() const { return predictor_->turnCount(); }

private:
    [[nodiscard]] bool iterate(const std::vector<bool>& active, bool wholeMap);
    void update(const std::vector<bool>& active, std::vector<int>& losses);

    const OrderedPlaces& places_;
    Matcher& matcher_;
    const Land* land_;
    Monitor& monitor_;
    std::unique_ptr<MatchKriging> predictor_;
    Positions positions_;
    bool given_ = false;
    int count_ = 0;
};

/// With fewer matches, an agreement may be chance.
inline constexpr std::size_t fewestMatches = 6;

} // namespace ptolemy
