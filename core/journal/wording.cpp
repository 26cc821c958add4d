#include "core/journal/wording.h"

#include "core/base/format.h"
#include "core/text/greek_numerals.h"

namespace ptolemy {
namespace {

using namespace finding;
using namespace remark;
using Text = std::string;

/// Ids are plentiful in a merger, and a few tell the units apart.
constexpr std::size_t idsOfAMerger = 6;

class Speaker {
public:
    explicit Speaker(const Wording& wording) : wording_(wording) {}

    Text operator()(const SuspectInput& f) const {
        switch (f.kind) {
        case SuspectInput::Kind::SameLayer:
            return tr("The two layers hold the same coordinates, so one of them is the wrong layer.") +
                   ids(f.ids);
        case SuspectInput::Kind::AxesExchanged:
            return tr("Latitude and longitude seem exchanged in one of the layers: the ancient map is a "
                      "mirror image of the modern one.") +
                   ids(f.ids);
        case SuspectInput::Kind::LayersExchanged:
            return tr("The two layers seem exchanged: Ptolemy's longitudes are larger than modern ones, but "
                      "those of ANCIENT are smaller than those of MODERN.") +
                   ids(f.ids);
        default:
            return tr("Latitude and longitude seem exchanged in single rows, which fit only the other way "
                      "round.") +
                   ids(f.ids);
        }
    }

    Text operator()(const RotationUnused& f) const {
        return f.switchedOff
                   ? tr("The rotation is switched off, so its pivot, angle and turned places are not used.")
                   : tr("No place is marked as turned, so no rotation is applied.");
    }
    Text operator()(const RotationGiven& f) const {
        return tr("Rotation as given: %1 about %2, %3.", formatAngle(f.angle), formatAngle(f.pivot.lon),
                  formatAngle(f.pivot.lat));
    }
    Text operator()(const RotationPartlyGiven& /*f*/) const {
        return tr("What is not given of the rotation is estimated from the turned places.");
    }
    Text operator()(const PriorShift& f) const {
        return tr("Prior shift in %1 from the %2 nearest unturned control points: %3 ± %4′ at scale %5.",
                  name(f.axis), f.places, formatAngle(f.shift), fixed(f.sigma.value, 0), fixed(f.scale, 3));
    }
    Text operator()(const RawSigmas& f) const {
        return tr(
            "Sigmas of the raw coordinates, estimated where not given: %1′ in longitude, %2′ in latitude.",
            fixed(f.sigma.lon.value, 1), fixed(f.sigma.lat.value, 1));
    }
    Text operator()(const RotationAdjusted& f) const {
        return tr("Rotation from %1 places: pivot %2 ± %3′, %4 ± %5′; angle %6 ± %7; s0 %8.", f.places,
                  formatAngle(f.pivot.lon), fixed(f.pivotSd.lon.value, 1), formatAngle(f.pivot.lat),
                  fixed(f.pivotSd.lat.value, 1), formatAngle(f.angle), formatAngle(f.angleSd.degrees()),
                  fixed(f.s0, 3));
    }
    Text operator()(const RotationByUnits& f) const {
        const Text angle =
            tr("Leaving out each of its %1 units in turn, the angle of %2 has a standard deviation of %3",
               f.units, formatAngle(f.angle), formatAngle(f.angleSd.degrees()));
        return f.pivotSd ? tr("%1, and the pivot has %2′ in longitude and %3′ in latitude.", angle,
                              fixed(f.pivotSd->lon.value, 1), fixed(f.pivotSd->lat.value, 1))
                         : angle + '.';
    }
    Text operator()(const ScalesByUnits& f) const {
        return (f.region.empty() ? Text() : tr("Region \"%1\": ", f.region)) +
               tr("Leaving out each of %1 units in turn, the scales are %2 ± %3 and %4 ± %5. The paper's "
                  "formula "
                  "gives ± %6 and ± %7.",
                  f.units, fixed(f.scales.lon, 3), fixed(f.sd.lon, 3), fixed(f.scales.lat, 3),
                  fixed(f.sd.lat, 3), fixed(f.sdByPlaces.lon, 3), fixed(f.sdByPlaces.lat, 3));
    }
    Text operator()(const BlockScale& f) const {
        return tr("Scale of %1 in the turned block, estimated: %2 ± %3.", name(f.axis), fixed(f.scale, 3),
                  fixed(f.sd, 3));
    }
    Text operator()(const WeakPivot& /*f*/) const {
        return tr("The pivot is weakly determined: without prior shifts or unturned control points, another "
                  "pivot with another shift fits as well, so it was held near the turned places. Do not "
                  "publish it as a finding. Rectified positions remain sound.");
    }
    Text operator()(const GrossErrorsExcluded& f) const {
        return tr("Left out of the rotation as gross errors.") + ids(f.ids);
    }
    Text operator()(const GrossErrorsKept& f) const {
        return tr("Likely gross errors took part in the rotation.") + ids(f.ids);
    }
    Text operator()(const TurnTried& f) const {
        return tr("%1 identified places look turned by %2. With this rotation, withheld places there are "
                  "missed by %3 times as much (t = %4, needed %5), so %6.",
                  f.places, formatAngle(f.angle), fixed(f.errorRatio, 2), fixed(f.test.statistic, 1),
                  fixed(f.test.critical, 1), f.kept ? tr("it is kept") : tr("it is not kept")) +
               ' ' + tr("They lie %1.", wording_.whereAre(f.ids)) +
               (f.marginal ? ' ' + tr("The verdict is marginal: a few other identifications, or a larger or "
                                      "smaller part of the "
                                      "catalogue, may reverse it. Do not cite it as a finding.")
                           : Text());
    }
    Text operator()(const NoTurn& /*f*/) const {
        return tr("No turned block was found, so no rotation is applied.");
    }

    Text operator()(const RegionBegun& f) const {
        return f.ownScales ? tr("Region \"%1\": %2 identified places.", f.name, f.identified)
                           : tr("Region \"%1\": %2 identified places, too few for scales of its own.", f.name,
                                f.identified);
    }
    Text operator()(const GivenUnitsScale& f) const {
        return tr("Scale of %1, estimated from the given units: %2.", name(f.axis), fixed(f.scale, 3));
    }
    Text operator()(const GivenUnitsSigma& f) const {
        return tr("Sigma of %1, estimated from the given units: %2′ and each value's rounding.", name(f.axis),
                  fixed(f.sigma.value, 1));
    }
    Text operator()(const InitialSolution& f) const {
        const auto sigma = [&](Axis axis) {
            const Text minutes = fixed(f.medianSigma[axis].value, 1);
            return f.sigmaEstimated[axis] ? tr("%1′ (estimated)", minutes) : tr("%1′ (given)", minutes);
        };
        return tr("Step 1: scales %1 and %2; median sigmas %3 and %4; %5.", scale(f.scales.lon),
                  scale(f.scales.lat), sigma(Axis::Lon), sigma(Axis::Lat),
                  f.subsetsGiven ? tr("%1 given subsets", f.subsets) : tr("%1 automatic subsets", f.subsets));
    }
    Text operator()(const CombinatorialSearch& f) const {
        return tr("Step 2: %1 consistent sets hold %2 of %3 identified places. %4", f.sets, f.members,
                  f.identified,
                  f.bounded == 0 ? tr("The search was exact.")
                                 : tr("The search was bounded for %1 of them, past %2 places or %3 "
                                      "combinations, so a larger set may exist.",
                                      f.bounded, f.mostPlaces, f.mostCombinations));
    }
    Text operator()(const ForwardStrategy& f) const {
        return tr("Step 3: %1 places joined a unit within %2 km.", f.joined.size(),
                  fixed(f.maxDistanceKm, 0)) +
               ids(f.joined);
    }
    Text operator()(const ScaleVerified& f) const {
        using Outcome = ScaleVerified::Outcome;
        if (f.outcome == Outcome::Undetermined)
            return tr("Step 4: the units do not determine the scale of %1.", name(f.axis));
        return tr("Step 4: the scale of %1 adjusts to %2 ± %3 against %4; t = %5, critical %6. %7",
                  name(f.axis), fixed(f.adjusted, 3), fixed(f.sd, 3), scale(f.assumed),
                  fixed(f.test.statistic, 2), fixed(f.test.critical, 2),
                  f.outcome == Outcome::Replaced ? tr("The analysis is repeated with the adjusted scale.")
                  : f.outcome == Outcome::Compatible
                      ? tr("The units do not contradict it, but they were chosen under it.")
                      : tr("It is rejected, but kept."));
    }
    Text operator()(const UnitsMerged& f) const {
        return tr("Step 5: merged {%1} and {%2}; F = %3, critical %4.", listOf(f.first, idsOfAMerger),
                  listOf(f.second, idsOfAMerger), fixed(f.test.statistic, 2), fixed(f.test.critical, 2));
    }
    Text operator()(const NothingMerged& /*f*/) const {
        return tr("Step 5: no neighbouring units can be merged.");
    }
    Text operator()(const Rearranged& f) const {
        return tr("Step 6: %1 places moved to the unit that surrounds them.", f.moved.size()) + ids(f.moved);
    }
    Text operator()(const SearchEnded& f) const {
        return tr("Result: %1 units hold %2 of %3 identified places, at scales %4 and %5.", f.units,
                  f.members, f.identified, scale(f.scales.lon), scale(f.scales.lat));
    }
    Text operator()(const ScaleCollapsed& f) const {
        return tr("The scale of %1 comes out as %2, so the analysis is repeated with %3. Ancient and modern "
                  "values do not grow together: check the identifications, the order of latitude and "
                  "longitude, and whether the places are turned.",
                  f.region.empty() ? name(f.axis) : tr("%1 in \"%2\"", name(f.axis), f.region),
                  fixed(f.estimated, 2), fixed(f.standIn, 2));
    }
    Text operator()(const ScaleNotAllowed& f) const {
        return tr("Within the units, the scale of %1 comes out as %2, which the places as a whole do not "
                  "allow. The "
                  "analysis is repeated with the nearest that they do, %3.",
                  f.region.empty() ? name(f.axis) : tr("%1 in \"%2\"", name(f.axis), f.region),
                  fixed(f.estimated, 2), fixed(f.standIn, 2));
    }
    Text operator()(const UnitsFail& f) const {
        return tr("These units fail the overall test at the level %1, so their places scatter more than the "
                  "sigmas allow: %2.",
                  f.level, listOf(f.names));
    }
    Text operator()(const GivenUnitsTooSmall& f) const {
        return tr("A unit needs three places, so these stay unassigned.") + ids(f.ids);
    }
    Text operator()(const NoUnits& /*f*/) const {
        return tr("No three neighbouring places agree on a shift, so there is no unit. All positions are "
                  "predictions.");
    }

    Text operator()(const PredictionChosen& f) const {
        const auto method = [&](bool units) { return units ? tr("units") : tr("collocation"); };
        if (!f.tried)
            return tr("Prediction by %1. The control points are too few to be predicted from each other, so "
                      "it is untested.",
                      method(f.byUnits));
        return tr("Prediction by %1: each control point, predicted from the others, is missed by a median of "
                  "%2 km%3.",
                  method(f.byUnits), fixed(f.medianKm, 1),
                  f.rivalKm ? tr(" (by %1: %2 km)", method(!f.byUnits), fixed(*f.rivalKm, 1)) : Text());
    }
    Text operator()(const FewControlPoints& f) const {
        return tr("Ellipses are calibrated on only %1 control points, so their sizes are rough.", f.count);
    }
    Text operator()(const MethodIncomplete& f) const {
        return tr("The method %1 could not predict %2 of %3 places; its figures cover only the rest.",
                  f.method, f.missing, f.places);
    }

    Text operator()(const ThinGeometry& f) const {
        return f.onALine ? tr("The control points lie nearly on a line, so they say little of the map across "
                              "it. %1 of %2 unidentified places lie well off that line, and their positions "
                              "rest on what is usual in the Geography.",
                              f.beyond, f.lost)
                         : tr("%1 of %2 unidentified places lie far beyond the control points. Their "
                              "positions are extrapolated, and no control point can check their ellipses.",
                              f.beyond, f.lost);
    }
    Text operator()(const ErrorExpected& f) const {
        return tr("Expect half of the %1 unidentified places to be missed by more than %2 km. They lie a "
                  "median of %3 km from the nearest control point.",
                  f.lost, fixed(f.medianKm, 0), fixed(f.medianDistanceKm, 0));
    }
    Text operator()(const CoastUsed& f) const {
        return tr("The coastline is used: %1 places count as coastal, %2 as islands and %3 as inland. With "
                  "it the control points are missed by a median of %4 km rather than %5 km.",
                  f.coastal, f.islands, f.inland, fixed(f.withKm, 1), fixed(f.withoutKm, 1)) +
               (f.islandProvinces.empty() || f.islandProvinces.front().empty()
                    ? Text()
                    : ' ' + tr("These provinces are islands: %1.", listOf(f.islandProvinces)));
    }
    Text operator()(const NotConverged& f) const {
        return tr(
            "The model of the errors was still changing after %1 iterations, so the predictions may be poor. "
            "Check for wrong identifications.",
            f.iterations);
    }
    Text operator()(const Strays& f) const {
        return tr("Some coordinates must be miscopied. These places are located by a conjecture or by their "
                  "neighbours in the text, and are no control points until you correct them.") +
               ids(f.ids);
    }
    Text operator()(const CoastDropped& f) const {
        return tr("The coastline is dropped: %1 of %2 control points contradict it, lying out at sea or, "
                  "though coastal, far inland.",
                  f.misplaced, f.controls);
    }
    Text operator()(const Unrelated& f) const {
        return tr(
            "The identifications of %1 fit their ancient coordinates no better than shuffled ones might. "
            "Sigmas estimated from them would let anything pass, so nothing can be concluded. Check the ids "
            "and the coordinate columns, add places that lie farther apart, or give the sigmas.",
            f.region.empty() ? tr("these %1 places", f.places)
                             : tr("the %1 places in \"%2\"", f.places, f.region));
    }
    Text operator()(const ScalesAllowed& f) const {
        return tr("Whatever the units, the places allow scales from %1 to %2 in longitude and from %3 to %4 "
                  "in latitude, with a confidence of %5.",
                  fixed(f.least.lon, 2), fixed(f.greatest.lon, 2), fixed(f.least.lat, 2),
                  fixed(f.greatest.lat, 2), concat(100 * f.probability, '%'));
    }
    Text operator()(const PartlyTurned& f) const {
        return tr("No place is marked as turned, and only %1 of %2 identified places look turned. The "
                  "rotation is therefore that of the best supported block, not of all places.",
                  f.turned, f.identified);
    }
    Text operator()(const ModelFolds& f) const {
        return tr("The model folds in %1 of its area: there it mirrors the map, so lines cross and a warped "
                  "map overlaps itself. Control points whose order contradicts Ptolemy's do this. Look near "
                  "these ids: %2.",
                  concat(fixed(std::max(0.1, 100 * f.share), 1), '%'), listOf(f.ids));
    }
    Text operator()(const FreeEstimateBegun& /*f*/) const {
        return tr("First the rotation is estimated freely, as the yardstick.");
    }
    Text operator()(const SigmasWidened& f) const {
        return tr("No rotation fits within the given sigmas, so they are multiplied by %1.",
                  fixed(f.factor, 2));
    }
    Text operator()(const MapsOverlaid& f) const {
        return tr("Centred on %1; scales %2 and %3.",
                  f.centreChosen ? f.centre : tr("%1, the most central place", f.centre), scale(f.scales.lon),
                  scale(f.scales.lat));
    }
    Text operator()(const BisectorVerdict& f) const {
        const Text figures = tr("the vectors stray by %1° from circles about the best point (limit %2°), and "
                                "the bisectors miss it by %3 km.",
                                fixed(f.strayDegrees, 0), f.mostStrayDegrees, fixed(f.missKm, 0));
        switch (f.outcome) {
        case BisectorVerdict::Outcome::Meet:
            return tr("The bisectors meet: %1", figures);
        case BisectorVerdict::Outcome::NoLength:
            return tr("The bisectors do not meet: the residual vectors have no length.");
        case BisectorVerdict::Outcome::Stray:
            return tr("The bisectors do not meet: %1", figures);
        case BisectorVerdict::Outcome::Parallel:
            return tr("The bisectors do not meet: they run nearly parallel, as a shift makes them.");
        default:
            return tr("The bisectors only seem to meet: neighbouring places move in parallel, as shifted "
                      "groups do.");
        }
    }

    Text operator()(const FailsInGivenUnit& r) const {
        return tr("Kept in the given unit, but fails the individual test (%1).", residual(r.test));
    }
    Text operator()(const LiesAmong& r) const { return tr("Lies among the places of %1.", r.unit); }
    Text operator()(const NoGivenUnit& r) const {
        return r.unit.empty() ? tr("No unit given.") : tr("Its unit %1 has fewer than three places.", r.unit);
    }
    Text operator()(const KeptOut& r) const {
        switch (r.obstacle) {
        case Obstacle::Distance:
            return tr("No unit has a member among its neighbours within %1 km.", fixed(r.reachKm, 0));
        case Obstacle::Individual:
            return tr("Fits no nearby unit; best is %1 (%2).", r.unit, residual(r.test));
        case Obstacle::Hull:
            return tr("Would fit %1, but lies inside the hull of another unit.", r.unit);
        case Obstacle::Overall:
            return tr("Would make %1 fail the overall or the individual test.", r.unit);
        default:
            return tr("Would fit %1.", r.unit);
        }
    }
    Text operator()(const Miscopied& r) const { return tr("Would fit %1 if %2.", r.unit, clause(r)); }
    Text operator()(const PastThePole& /*r*/) const {
        return tr("The prediction runs past the pole and stops there.");
    }
    Text operator()(const InRoughSite& r) const {
        return r.onRiver
                   ? tr("It is predicted on the line of its river.")
                   : tr("It is predicted within a site that is too rough or too large for a control point.");
    }
    Text operator()(const WouldAgree& r) const {
        return tr("Its site would agree with its neighbours if %1.", clause(r.slip));
    }
    Text operator()(const Emended& r) const {
        if (r.slip)
            return tr("Its coordinates are miscopied, and it is located as if %1.", clause(*r.slip));
        return tr(
            "Its coordinates are miscopied, and lie %1° from its neighbours in the text. It is located by "
            "these neighbours alone.",
            fixed(r.degrees, 0));
    }

private:
    /// To follow "if".
    Text clause(const Miscopied& r) const {
        const long change = std::lround(std::abs(r.emended - r.transmitted));
        const Text cause = r.error != ScribalError::WholeDegrees ? tr(phraseFor(r.error))
                           : change == 1                         ? tr("1 whole degree off")
                                                                 : tr("%1 whole degrees off", change);
        if (r.beforeTurn)
            return tr("the text read %1, %2, not %3, %4: its %5 was %6 before the turn",
                      formatAngle(r.emendedText.lon), formatAngle(r.emendedText.lat),
                      formatAngle(r.inText.lon), formatAngle(r.inText.lat), name(r.axis), cause);
        const auto spelled = [&](double degrees) {
            return concat(formatAngle(degrees), " (", formatGreekNumeral(std::abs(degrees)), ")");
        };
        return tr("its %1 was %2, not %3: %4", name(r.axis), spelled(r.emended), spelled(r.transmitted),
                  cause);
    }

    /// In one pass, so that a user's own "%2" stays as it is.
    template <class... Values>
    Text tr(const char* phrase, const Values&... values) const {
        return filled(wording_.translate(phrase), {concat(values)...});
    }

    static Text filled(const Text& pattern, const std::vector<Text>& values) {
        Text text;
        for (std::size_t i = 0; i < pattern.size(); ++i)
            if (const auto index = static_cast<std::size_t>(pattern[i + 1] - '1');
                pattern[i] == '%' && index < values.size()) {
                text += values[index];
                ++i;
            } else {
                text += pattern[i];
            }
        return text;
    }

    Text name(Axis axis) const { return axis == Axis::Lon ? tr("longitude") : tr("latitude"); }
    Text ids(const Ids& list) const {
        return list.empty() ? Text() : concat(' ', tr("Ids: %1.", listOf(list)));
    }
    Text scale(AssumedScale assumed) const {
        return assumed.postulated ? tr("%1 (fixed)", fixed(assumed.value, 3))
                                  : tr("%1 (estimated)", fixed(assumed.value, 3));
    }
    Text residual(const IndividualTest& test) const {
        const Axis axis =
            std::abs(test.normalised.lon) > std::abs(test.normalised.lat) ? Axis::Lon : Axis::Lat;
        return tr("normalised residual %1 in %2, critical %3", fixed(largest(test.normalised), 1), name(axis),
                  fixed(test.critical, 1));
    }

    const Wording& wording_;
};

template <class... Kinds>
bool isAnyOf(const Finding& finding) {
    return (std::holds_alternative<Kinds>(finding) || ...);
}

} // namespace

std::string Wording::sentence(const Finding& finding) const {
    return std::visit(Speaker(*this), finding);
}

std::string Wording::sentences(const std::vector<Remark>& remarks) const {
    Text text;
    for (const Remark& one : remarks)
        text.append(text.empty() ? "" : " ").append(std::visit(Speaker(*this), one));
    return text;
}

std::string Wording::whereAre(const std::vector<std::string>& ids) const {
    return translate("around the ids") + ' ' + listOf(ids);
}

bool isWarning(const Finding& finding) {
    if (const auto* scale = std::get_if<ScaleVerified>(&finding))
        return scale->assumed.postulated && !scale->test.passed();
    if (const auto* turn = std::get_if<TurnTried>(&finding))
        return turn->kept && turn->marginal;
    if (const auto* thin = std::get_if<ThinGeometry>(&finding))
        return thin->onALine || 2 * thin->beyond > thin->lost;
    return isAnyOf<SuspectInput, Strays, CoastDropped, NotConverged, ModelFolds, Unrelated, RotationUnused,
                   WeakPivot, GrossErrorsKept, ScaleCollapsed, UnitsFail, GivenUnitsTooSmall, NoUnits,
                   FewControlPoints, MethodIncomplete, SigmasWidened>(finding);
}

const char* phraseFor(ScribalError error) {
    constexpr std::array phrases = {"",
                                    "a confused numeral",
                                    "an added numeral",
                                    "a lost numeral",
                                    "a fraction read as a numeral",
                                    "a numeral read as a fraction",
                                    "a confused fraction",
                                    "an added fraction",
                                    "a lost fraction",
                                    "the sign for zero read as 70",
                                    "a lost sign for south"};
    return phrases.at(static_cast<std::size_t>(error));
}

} // namespace ptolemy
