#include "core/paper/equations.h"
#include "core/rectify/rectify.h"
#include "plugin/pipeline/pipeline.h"

namespace ptolemy::plugin {

namespace {

/// Marks the candidate that the rectification has chosen among the place's sites.
void markInUse(LocatedPlace& place, const Places::Origin& origin, const Match& match) {
    const CandidateRecord& used = origin.candidate;
    const auto likenessOf = [&](const CandidateRecord& own) {
        return std::tuple(own.verdict != Verdict::Rejected && sameSite(own.site, used.site),
                          own.inModern == used.inModern, own.chosen, own.site.name == used.site.name,
                          own.site.position == used.site.position);
    };
    auto own = std::max_element(
        place.candidates.begin(), place.candidates.end(),
        [&](const CandidateRecord& a, const CandidateRecord& b) { return likenessOf(a) < likenessOf(b); });
    if (own == place.candidates.end() || !std::get<0>(likenessOf(*own)))
        own = place.candidates.insert(place.candidates.end(), used);
    own->place = place.id;
    own->inUse = true;
    own->matched = used.matched;
    own->site.position = normalised(match.position);
    own->site.located = true;
    own->site.box.reset();
    own->site.course.clear();
}

/// A site that is only possible took no part in the rectification, but the place stands on it all the same.
void standOnPossibleSite(LocatedPlace& place) {
    const auto own = std::ranges::find_if(place.candidates, &CandidateRecord::isPossible);
    if (own == place.candidates.end() || !own->site.located || own->site.box)
        return;
    own->inUse = true;
    place.residual = equations::residual(place.computed, own->site.position);
    place.residualKm = distanceKm(place.computed, own->site.position);
}

QString deciderOf(const Places& places, const LocatedPlace& place) {
    if (place.denial() != nullptr)
        return place.denial()->author;
    if (!place.site || place.grade > Grade::Accepted)
        return {};
    const QString author = places.decisions.on(place.id, place.site->site).author;
    return author.isEmpty() ? place.site->sources() : author;
}

void addRemarks(LocatedPlace& place, const Places& places, const PlaceResult& result) {
    const std::optional<Decision> entry =
        place.edition ? places.decisions.correctionOf(place.id) : std::nullopt;
    std::vector<Remark> onUnits;
    std::vector<Remark> others;
    for (const Remark& own : result.remarks)
        (isOnUnits(own) ? onUnits : others).push_back(own);
    place.unitRemark = qs(Log().sentences(onUnits));
    place.remark = (qs(Log().sentences(others)) +
                    (entry ? ' ' + correctionInWords(*entry) + ' ' + entry->note : QString()))
                       .trimmed();
}

/// An emended place has one, and so may a place with a site that contradicts its neighbours.
std::optional<AncientPoint> conjectureOf(const LocatedPlace& place, const PlaceResult& result) {
    for (const remark::Emended& own : allOf<remark::Emended>(result.remarks))
        return own.slip ? std::optional(own.slip->emendedText) : std::nullopt;
    for (const remark::WouldAgree& own : allOf<remark::WouldAgree>(result.remarks))
        return own.slip.emendedText;
    for (const CandidateRecord& own : place.candidates)
        if (own.slip && own.verdict != Verdict::Rejected && place.match() == nullptr) {
            AncientPoint point = place.readings.front();
            point[own.slip->axis] = own.slip->emended;
            return point;
        }
    return std::nullopt;
}

} // namespace

std::vector<LocatedPlace> withoutResult(const Places& places) {
    std::vector<LocatedPlace> located;
    for (std::size_t i = 0; i < places.records.size(); ++i) {
        const PlaceRecord& record = places.records[i];
        LocatedPlace& place = located.emplace_back(LocatedPlace{record, places.listed[i]});
        place.used = record.readings.front();
        addDecisions(place, places.decisions);
        place.decidedBy = deciderOf(places, place);
    }
    for (const PlaceRecord& record : places.unlocated)
        addDecisions(located.emplace_back(LocatedPlace{record}), places.decisions);
    return located;
}

std::vector<Expected> expectedOf(Log& log, Places& places, const Matches& matches, double minProbability,
                                 RectifySettings settings) {
    const Catalogue unsettled = places.catalogue;
    Log silent(&log);
    settleSites(silent, places, matches, minProbability);
    for (const std::vector<CandidateRecord>& own : std::exchange(places.listed, {}))
        settings.onlyFor.push_back(!own.empty());
    std::vector<Expected> expected;
    try {
        for (const PlaceResult& place : rectify(places.ordered, settings, silent).places)
            expected.push_back(place.expected);
    } catch (const Error& error) {
        log.note(tr("The sites get no miss_km and no fit. %1").arg(error.what()));
    }
    places.catalogue = unsettled;
    places.ordered = OrderedPlaces(places.catalogue);
    return expected;
}

std::vector<LocatedPlace> locate(const Places& places, const Rectification& result) {
    std::vector<LocatedPlace> located = withoutResult(places);
    for (std::size_t i = 0; i < result.places.size(); ++i) {
        const PlaceResult& found = result.places[i];
        LocatedPlace& place = located[i];
        // It has stayed in the catalogue, so that the regions do not depend on this decision.
        if (place.verdict() == Verdict::NoPlace)
            continue;
        place.status = found.status;
        place.unit = found.unit ? qs(result.units[*found.unit].name) : QString();
        place.turn = found.turn;
        place.setting = found.setting;
        place.used = found.used;
        place.corrected = found.corrected;
        place.emended = found.emended;
        place.expected = found.expected;
        place.computed = found.rectified;
        place.ellipse = found.ellipse;
        place.ellipseProbability = result.model.probability;
        if (const std::optional<Match>& match = found.match) {
            markInUse(place, places.origins[places.catalogue[i].candidates[match->candidate].row], *match);
            place.residual = match->residual;
            place.residualKm = match->km;
            place.support = match->support;
        } else {
            standOnPossibleSite(place);
            place.medianErrorKm = found.medianErrorKm;
        }
        conclude(place);
        place.decidedBy = deciderOf(places, place);
        addRemarks(place, places, found);
        place.conjecture = conjectureOf(place, found);
    }
    markStrays(located);
    return located;
}

} // namespace ptolemy::plugin
