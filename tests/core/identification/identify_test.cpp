#include "core/base/assignment.h"
#include "core/base/random.h"
#include "core/geo/sphere.h"
#include "core/identification/answers.h"
#include "core/identification/odds.h"
#include "core/identification/site_position.h"
#include "core/text/forms.h"
#include "tests/support/expect.h"
#include "tests/support/simulator.h"

using namespace ptolemy;
using testing::HasSubstr;

namespace {

std::string inventedName(Random& random) {
    std::string name;
    for (int syllable = 0; syllable < 4; ++syllable) {
        name += "bdglmnprst"[random.below(10)];
        name += "aeio"[random.below(4)];
    }
    return name;
}

/// 120 places, of which the gazetteer has the first 80 under a Latin ending. Every fourth has a namesake
/// 400 km off, and 400 sites have other names.
struct World {
    static constexpr std::size_t listed = 80;
    support::Simulation simulation = support::simulate(support::Scenario{.identified = 120}.clean(), 1);
    Catalogue places = simulation.places;
    std::vector<Wanted> wanted;
    std::vector<Entry> sites;

    World() {
        Random random(1);
        for (std::size_t i = 0; i < places.size(); ++i) {
            const std::string name = inventedName(random);
            places[i].candidates.clear();
            wanted.push_back({{name + "kon"}});
            if (i < listed)
                sites.push_back({{simulation.truth[i].position, {name + "cum"}}});
        }
        for (std::size_t i = 0; i < listed; i += 4)
            sites.push_back(
                {{displaced(sites[i].position, {i % 8 == 0 ? 400.0 : -400.0, 0}), sites[i].names}});
        for (int k = 0; k < 400; ++k)
            sites.push_back({{{random.uniform(0, 20), random.uniform(38, 52)}, {inventedName(random)}}});
    }

    Identification run() const {
        Monitor silent;
        return identify(places, wanted, sites, {}, silent);
    }
};

std::optional<std::size_t> answerOf(const PlaceIdentity& place) {
    return place.matched ? std::optional(place.proposals.front().site) : std::nullopt;
}

TEST(Identify, FindsTheSitesFromNothingUnderAnyMeridianAndScale) {
    World world;
    for (const double factor : {1.0, 0.6}) {
        for (Place& place : world.places)
            place.readings.front().position.lon = factor * place.preferred().lon + (factor < 1 ? 100 : 0);
        const Identification result = world.run();
        int right = 0;
        for (std::size_t i = 0; i < world.places.size(); ++i) {
            right += answerOf(result.places[i]) == i ? 1 : 0;
            EXPECT_THAT(answerOf(result.places[i]), testing::AnyOf(std::nullopt, i)) << i;
        }
        EXPECT_GE(right, 76);
        EXPECT_GT(result.places.back().absent, 0.9);
    }
}

TEST(Identify, RefusesShuffledNamesAndNoNames) {
    World world;
    std::vector<Entry> shuffled = world.sites;
    Random(2).shuffle(shuffled);
    for (std::size_t s = 0; s < shuffled.size(); ++s)
        world.sites[s].names = shuffled[s].names;
    EXPECT_THAT(support::refusal([&] { world.run(); }), HasSubstr("does not fit"));
    for (std::size_t i = 0; i < 20; ++i)
        world.places[i].candidates = {{world.simulation.truth[i].position}};
    EXPECT_THAT(support::refusal([&] { world.run(); }), HasSubstr("does not fit"));
    for (Entry& site : world.sites)
        site.names.clear();
    EXPECT_THAT(support::refusal([&] { world.run(); }), HasSubstr("no names"));
}

TEST(Identify, AGazetteerMayHaveOneRegionOfTheCatalogue) {
    World world;
    Random random(3);
    for (int k = 0; k < 600; ++k) {
        world.places.push_back(
            {std::to_string(1000 + k), {{{random.uniform(60, 150), random.uniform(0, 50)}}}});
        world.wanted.push_back({k < 300 ? world.sites[100 + k].names : std::vector{inventedName(random)}});
    }
    const Identification result = world.run();
    const auto matched = [](const PlaceIdentity& place) { return place.matched; };
    EXPECT_GE(std::count_if(result.places.begin(), result.places.begin() + World::listed, matched), 76);
    EXPECT_EQ(std::count_if(result.places.begin() + World::listed, result.places.end(), matched), 0);
}

TEST(Identify, NoMatchSupportsItself) {
    World world;
    const ModernPoint before = world.run().places[1].predicted.value_or(ModernPoint());
    world.sites[1].position = displaced(world.sites[1].position, {30, 0});
    EXPECT_LT(distanceKm(world.run().places[1].predicted.value_or(ModernPoint{90, 0}), before), 3);
}

TEST(Identify, ASiteGoesToOnePlaceUnlessTheTextRepeatsIt) {
    World world;
    const auto add = [&](const char* id, std::size_t like, double degreesOff) {
        world.places.push_back(
            {id, {{asAncient(plain(world.places[like].preferred()) + Pair{degreesOff, 0})}}});
        world.wanted.push_back(world.wanted[like]);
    };
    add("repeat", 1, 0);
    add("namesake", 2, 1.5);
    const Identification result = world.run();
    EXPECT_EQ(answerOf(result.places[1]), 1U);
    EXPECT_EQ(answerOf(result.places[120]), 1U);
    EXPECT_NE(result.places[2].matched, result.places[121].matched);
}

TEST(Identify, ARepeatTakesNoSiteThatOnlyItsFurtherWordsName) {
    World world;
    world.places.push_back({"repeat", world.places[100].readings});
    world.wanted.push_back({{world.wanted[100].names.front(), "dolianikon"}});
    world.sites.push_back({{world.simulation.truth[100].position, {"dolianicum"}}});
    EXPECT_FALSE(world.run().places.back().matched);
    world.wanted[100] = world.wanted.back();
    EXPECT_TRUE(world.run().places.back().matched);
}

TEST(Identify, KeepsWhatIsGivenAndObeysRejections) {
    World world;
    world.wanted[1].rejected = {world.sites[1].position};
    world.places[2].candidates = {{displaced(world.sites[2].position, {0, 120})}};
    world.places[3].candidates = {{world.sites[3].position}};
    world.sites[5].roughKm = 50;
    const Identification result = world.run();
    EXPECT_THAT(result.places[1].proposals, testing::IsEmpty());
    EXPECT_TRUE(result.places[2].contradicted);
    EXPECT_FALSE(result.places[2].matched || result.places[3].matched || result.places[3].contradicted);
    EXPECT_FALSE(result.places[5].matched);
    EXPECT_EQ(result.places[5].proposals.at(0).basis, Proposal::Basis::Rough);
}

TEST(Identify, NamesTheCauseOfNonsense) {
    World world;
    for (Entry& site : world.sites)
        std::swap(site.position.lon, site.position.lat);
    EXPECT_THAT(support::refusal([&] { world.run(); }), HasSubstr("are exchanged"));
    for (std::size_t i = 0; i < World::listed; ++i)
        world.sites[i].position = asModern(plain(world.places[i].preferred()));
    EXPECT_THAT(support::refusal([&] { world.run(); }), HasSubstr("Ptolemy's own coordinates"));
}

TEST(Identify, SeveralEntriesForOneSiteAreNoRivals) {
    World world;
    const std::vector<Entry> once = world.sites;
    for (const double east : {-1.5, 1.5})
        for (const Entry& site : once)
            world.sites.push_back({{displaced(site.position, {east, 0}), site.names}});
    const Identification result = world.run();
    int right = 0;
    for (std::size_t i = 0; i < World::listed; ++i)
        right += answerOf(result.places[i]).value_or(i + 1) % once.size() == i ? 1 : 0;
    EXPECT_GE(right, 76);
}

TEST(Identify, ADecisionChangesNothingFarAway) {
    World world;
    const Identification before = world.run();
    std::size_t westmost = 0;
    for (std::size_t i = 0; i < World::listed; ++i)
        if (world.sites[i].position.lon < world.sites[westmost].position.lon)
            westmost = i;
    ASSERT_TRUE(before.places[westmost].matched);
    const ModernPoint site = world.sites[westmost].position;
    world.wanted[westmost].rejected = {site};
    const Identification after = world.run();
    int distant = 0;
    for (std::size_t i = 0; i < World::listed; ++i)
        if (before.places[i].matched && distanceKm(world.sites[i].position, site) > 620) {
            ++distant;
            EXPECT_EQ(after.places[i].proposals.at(0).probability,
                      before.places[i].proposals.at(0).probability);
        }
    EXPECT_GT(distant, 0);
    EXPECT_FALSE(after.places[westmost].matched);
}

TEST(Identify, ARivalClaimsTheSameSite) {
    // A repeated place shares its site, and so has a claim that no other place can have.
    World world;
    for (std::size_t i = 0; i < World::listed; ++i) {
        world.places.push_back({"repeat" + std::to_string(i), world.places[i].readings});
        world.wanted.push_back(world.wanted[i]);
    }
    const auto westmost =
        std::min_element(world.places.begin() + 120, world.places.end(),
                         [](const auto& a, const auto& b) { return a.preferred() < b.preferred(); }) -
        world.places.begin();
    world.wanted[westmost].rejected = {world.sites[westmost - 120].position};
    const Identification result = world.run();
    for (std::size_t i = 120; i < world.places.size(); ++i)
        for (const Proposal& proposal : result.places[i].proposals)
            EXPECT_EQ(proposal.claimant, std::nullopt) << i;
}

TEST(Identify, RejectingEveryMatchLeavesNone) {
    World world;
    for (std::size_t i = 0; i < World::listed; ++i)
        world.wanted[i].rejected = {world.sites[i].position};
    for (const PlaceIdentity& place : world.run().places)
        EXPECT_FALSE(place.matched);
}

TEST(Answers, ARejectionBringsUpTheRunnerUpAndChangesNothingElse) {
    World world;
    world.sites.push_back({{displaced(world.sites[1].position, {60, 0}), world.sites[1].names}});
    const Identification before = world.run();
    ASSERT_EQ(answerOf(before.places[1]), 1U);
    const Identification after = obeyDecisions(
        before, world.places, world.places,
        [](std::size_t i, const Proposal& p) { return i == 1 && p.site == 1; }, 0.5);
    EXPECT_EQ(answerOf(after.places[1]), world.sites.size() - 1);
    EXPECT_EQ(after.places[1].rejected.at(0).site, 1U);
    for (std::size_t i = 2; i < World::listed; ++i)
        if (before.places[i].matched) {
            EXPECT_EQ(after.places[i].proposals.at(0).probability,
                      before.places[i].proposals.at(0).probability);
        }
}

TEST(Answers, ASiteGoesToTheRivalOfAPlaceThatLosesIt) {
    const auto claiming = [](double odds, double probability) {
        return PlaceIdentity{
            .proposals = {{.site = 7, .position = {10, 40}, .probability = probability, .odds = odds}}};
    };
    const Identification matches{.places = {claiming(30, 0.87), claiming(3, 0.12)}};
    const Catalogue open(2);
    const auto none = [](std::size_t, const Proposal&) { return false; };
    EXPECT_EQ(obeyDecisions(matches, open, open, none, 0.5).places[1].proposals.at(0).claimant, 0U);
    const Identification freed = obeyDecisions(
        matches, open, open, [](std::size_t i, const Proposal&) { return i == 0; }, 0.5);
    EXPECT_TRUE(freed.places[1].matched);
    EXPECT_LE(freed.places[1].proposals.at(0).probability, 0.75) << "which is three to one";
    Catalogue accepted = open;
    accepted[1].candidates = {{{10, 40}}};
    EXPECT_LT(obeyDecisions(matches, open, accepted, none, 0.5).places[0].proposals.at(0).probability, 0.87);
}

TEST(Identify, ATownThatTheTextHasTwiceAndItsHarbourKeepItsSite) {
    World world;
    for (const char* kind : {"", " limen"}) {
        Place twin = world.places[1];
        twin.id = std::string("twin") + kind;
        twin.readings[0].position.lat += 0.3;
        world.places.push_back(twin);
        world.wanted.push_back({{world.wanted[1].names[0] + kind}});
    }
    const Identification result = world.run();
    for (const std::size_t i : {1U, 120U, 121U})
        EXPECT_EQ(answerOf(result.places[i]), 1U) << i;
}

TEST(Identify, ARoughEntryIsNoRivalOfThePreciseOne) {
    World world;
    for (std::size_t i = 1; i < 4; ++i)
        world.sites.push_back({{displaced(world.sites[i].position, {15, 15}), world.sites[i].names}, 50});
    const Identification result = world.run();
    for (std::size_t i = 1; i < 4; ++i) {
        EXPECT_EQ(answerOf(result.places[i]), i);
        EXPECT_GT(result.places[i].proposals.at(0).probability, 0.95);
    }
}

TEST(Identify, AReferenceInGreekLettersIsNeverTheMatch) {
    const Names names = readNames({"αντιοχεια η επι του οροντου ποταμου"});
    ASSERT_EQ(names.forms.size(), 1U);
    EXPECT_EQ(names.forms[0].words.size(), 1U);
    EXPECT_EQ(names.forms[0].reference.size(), 1U);
    EXPECT_EQ(readNames({"μαζα η μαζακα"}).forms.size(), 2U);
}

TEST(Identify, OffersStartsToASmallProvinceAndGoesOnFromThem) {
    World world;
    world.places.resize(5);
    world.wanted.resize(5);
    for (std::size_t i = 0; i < world.places.size(); ++i)
        world.places[i].readings = {
            {asAncient(Pair{1.39, 1} * plain(world.sites[i].position) + Pair{23, -3})}};
    Random random(1);
    for (int k = 0; k < 3000; ++k)
        world.sites.push_back({{{random.uniform(-10, 70), random.uniform(10, 55)}, {"zzyzx"}}});
    const Identification offer = world.run();
    EXPECT_TRUE(offer.tentative);
    for (std::size_t i = 1; i < 4; ++i) {
        EXPECT_FALSE(offer.places[i].matched);
        world.places[i].candidates = {{offer.places[i].proposals.at(0).position}};
    }
    EXPECT_EQ(answerOf(world.run().places[4]), 4U);
}

TEST(Identify, ARiverThatEndsInlandHasItsMouthAtTheLowerEndOfItsLine) {
    World world;
    // It flows west, and is lost far from the sea.
    const auto ancient = [](double lon) { return AncientPoint{1.35 * lon + 21, 1.2 * 45 - 9}; };
    for (const auto& [lon, part] : {std::pair(13.0, PlaceKind::Source), {7.0, PlaceKind::Mouth}}) {
        world.places.push_back(
            {.id = kindName(part), .readings = {{ancient(lon)}}, .kind = part, .river = {"polutimetos"}});
        world.wanted.push_back({{part == PlaceKind::Mouth ? "polutimetou potamou ekbolai" : "pegai"}});
    }
    const Course line = densified({{13, 45}, {8, 45}}, 3);
    world.sites.push_back({{{12, 45}, {"polytimetos (river)"}}, 0, line, {line.front(), line.back()}});
    const std::vector<Polygon> continent = {{{{-10, 30}, {30, 30}, {30, 60}, {-10, 60}}}};
    Monitor silent;
    const Identification result = identify(world.places, world.wanted, world.sites,
                                           {.land = std::make_shared<Land>(continent)}, silent);
    EXPECT_NEAR(result.places.back().proposals.at(0).course.at(0).lon, 8, 0.01);

    // A confluence lies above the mouth, however near to the head Ptolemy has both.
    world.places.end()[-2].kind = PlaceKind::Confluence;
    world.places.back().readings = {{ancient(10)}};
    const Identification joined = identify(world.places, world.wanted, world.sites,
                                           {.land = std::make_shared<Land>(continent)}, silent);
    EXPECT_NEAR(joined.places.back().proposals.at(0).course.at(0).lon, 8, 0.01);
}

TEST(Identify, ARiverThatFlowsOutElsewhereIsOnlyANamesake) {
    World world;
    const auto add = [&](const char* province, PlaceKind part, double lon, double lat) {
        world.places.push_back({.id = std::string(province) + kindName(part),
                                .readings = {{{1.35 * lon + 21, 1.2 * lat - 9}}},
                                .province = province,
                                .kind = part,
                                .river = {"polutimetos"}});
        world.wanted.push_back({{part == PlaceKind::Mouth ? "polutimetou potamou ekbolai" : "pegai"}});
    };
    add("home", PlaceKind::Source, 13, 45);
    add("home", PlaceKind::Mouth, 8, 45);
    add("far", PlaceKind::Mouth, 3, 55);
    const Course line = densified({{13, 45}, {8, 45}}, 3);
    world.sites.push_back({{{12, 45}, {"polytimetos (river)"}}, 0, line, {line.front(), line.back()}});
    const Identification result = world.run();
    EXPECT_LT(result.places.end()[-2].absent, 0.1);
    EXPECT_GT(result.places.back().absent, 0.5);
}

TEST(Identify, NoRiverRisesWhereItsLineEndsOnAnother) {
    World world;
    for (const auto& [lon, part] : {std::pair(7.0, PlaceKind::Bend), {13.0, PlaceKind::Source}}) {
        world.places.push_back({.id = kindName(part),
                                .readings = {{{1.35 * lon + 21, 1.2 * 45 - 9}}},
                                .kind = part,
                                .river = {"polutimetos"}});
        world.wanted.push_back({{"pegai"}});
    }
    const Course line = densified({{6, 45}, {11, 45}}, 3);
    world.sites.push_back({{{9, 45}, {"polytimetos (river)"}}, 0, line, {line.front(), line.back()}});
    EXPECT_FALSE(world.run().places.back().proposals.at(0).course.empty());
    world.sites.back().junctions = {line.back()};
    const Proposal source = world.run().places.back().proposals.at(0);
    EXPECT_TRUE(source.course.empty());
    // It lies upstream of there, wherever it is predicted.
    EXPECT_NEAR(source.box.value_or(Box()).southWest.lon, 11, 0.1);
    EXPECT_GT(source.box.value_or(Box()).northEast.lon, 13);
    world.places.back().readings.front().position.lat -= 1;
    EXPECT_EQ(world.run().places.back().proposals.at(0).box, source.box);
    world.places.back().readings.front().position.lat += 1;

    // A line whose last stretch follows a tributary to the north does not rule out a source in the south.
    const Entry straight = world.sites.back();
    const Course forked = densified({{6, 45}, {11, 45}, {11, 45.7}}, 3);
    world.sites.back() = {{{9, 45}, {"polytimetos (river)"}}, 0, forked, {forked.front(), forked.back()}};
    world.sites.back().junctions = {forked.back()};
    EXPECT_LT(world.run().places.back().proposals.at(0).box.value_or(Box()).southWest.lat, 44);
    EXPECT_GT(world.run().places.back().proposals.at(0).box.value_or(Box()).southWest.lon, 9);
    world.sites.back() = straight;

    // Nor does it rise twice.
    world.sites.back().junctions.clear();
    world.places.push_back(world.places.back());
    world.places.back().id = "second source";
    world.places.back().readings.front().position.lat += 2;
    world.wanted.push_back({{"pegai"}});
    const Identification result = world.run();
    EXPECT_FALSE(result.places.end()[-2].proposals.at(0).course.empty());
    EXPECT_TRUE(result.places.back().proposals.at(0).course.empty());
}

TEST(SitePosition, AnEstuaryOpensAlongItsOwnShoreAndNotAcrossTheLand) {
    // It runs north for 100 km, behind a strip of land 25 km wide.
    const Land land(
        {{{{10, 40}, {16, 40}, {16, 44}, {10.42, 44}, {10.42, 43.1}, {10.3, 43.1}, {10.3, 44}, {10, 44}}}});
    Entry river{{{12, 42}}, 0, {}, {{14, 42}, {10.36, 43.08}}};
    river.modernCourse = true;
    const Box box =
        positionOnRiver(PlaceKind::Mouth, river, {{10.3, 43.5}, {900, 900}}, &land).box.value_or(Box());
    EXPECT_GT(box.northEast.lat, 43.7);
    EXPECT_GT(box.southWest.lon, 10.1);
}

TEST(SitePosition, AMouthIsAtTheSeawardEndOfItsCourseOrBesideItsTown) {
    const Land land({{{{10, 40}, {14, 40}, {14, 44}, {10, 44}}}});
    const KindSet mouth = readNames({"arnou potamou ekbolai"}).features;
    const Estimate predicted{{10, 42.3}, {900, 900}};
    const Entry river{{{12, 42}}, 0, {}, {{13, 42}, {10.05, 42.5}}};
    EXPECT_EQ(positionOnRiver(PlaceKind::Mouth, river, predicted, &land).position,
              (ModernPoint{10.05, 42.5}));
    ASSERT_EQ(kindMatchOf(mouth, {}), KindMatch::Akin);
    EXPECT_LT(
        distanceKm(positionOnSite({mouth, predicted, &land}, {.kindMatch = KindMatch::Akin}, {{{10.15, 42}}})
                       .position,
                   {10, 42}),
        6);
    EXPECT_EQ(positionOnSite({mouth, predicted, &land}, {.kindMatch = KindMatch::Akin}, {{{12, 42}}}).basis,
              Proposal::Basis::Unplaced);
}

TEST(SitePosition, AMouthIsWhereItsRiversBoxJustReachesTheSea) {
    // The coast runs from south-west to north-east, so only one corner of the box touches it.
    const Land land({{{{8, 40}, {14, 40}, {14, 46}}}});
    Entry river{{{11.5, 41.5}}};
    river.box = {{10, 41}, {13, 42}};
    const SitePosition found = positionOnRiver(PlaceKind::Mouth, river, {{10.3, 42.3}, {900, 900}}, &land);
    EXPECT_EQ(found.basis, Proposal::Basis::Shore);
    EXPECT_LT(distanceKm(found.position, {10, 42}), 8);
}

TEST(Lexicon, AReferenceTellsNamesakesApartAndIsNeverTheMatch) {
    std::vector<Entry> sites;
    for (const char* name :
         {"balos (river)", "magnesia ad sipylum", "magnesia ad maeandrum", "deva", "nicephorium", "pirara"})
        sites.push_back({{{}, {name}}});
    const Lexicon lexicon(sites, fitted::matchWeights, Monitor());
    const auto found = [&](const char* name) {
        std::vector<Namesake> namesakes = lexicon.namesakesOf(readNames({name}));
        std::sort(namesakes.begin(), namesakes.end(),
                  [](const auto& a, const auto& b) { return a.evidence > b.evidence; });
        std::vector<std::size_t> order;
        order.reserve(namesakes.size());
        for (const Namesake& namesake : namesakes)
            order.push_back(namesake.site);
        return order;
    };
    EXPECT_THAT(found("pirara he epi tou balou potamou"), testing::ElementsAre(5));
    EXPECT_EQ(found("magnesia he pros maiandro").at(0), 2U);
    EXPECT_THAT(found("deoua, legion k nikephoros"), testing::ElementsAre(3));
    EXPECT_THAT(found("to pros to balo potamo peras"), testing::IsEmpty());
}

TEST(Assignment, GivesTheExactProbabilitiesOfAChain) {
    // The assignments weigh 1, 4, 2, 3 and 2·3.
    std::vector<std::vector<Claim>> claims = {{{0, 4}, {1, 2}}, {{0, 3}}};
    weighJointly(claims, 2);
    EXPECT_NEAR(claims[0][0].probability, 4.0 / 16, 1e-9);
    EXPECT_NEAR(claims[0][1].probability, 8.0 / 16, 1e-9);
    EXPECT_NEAR(claims[1][0].probability, 9.0 / 16, 1e-9);
}

TEST(SitePosition, AMouthIsOnTheCoastOrNowhere) {
    const Land land({{{{10, 40}, {14, 40}, {14, 44}, {10, 44}}}});
    const KindSet mouth = readNames({"arnou potamou ekbolai"}).features;
    ASSERT_EQ(kindMatchOf(mouth, readNames({"arnus (river)"}).features), KindMatch::Part);
    const auto footOn = [&](const Entry& river) {
        return positionOnRiver(PlaceKind::Mouth, river, {{10, 42.3}, {900, 900}}, &land);
    };
    EXPECT_EQ(footOn({{{11.5, 42}}}).basis, Proposal::Basis::Unplaced);
    EXPECT_EQ(footOn({{{9.5, 42}}}).basis, Proposal::Basis::Unplaced) << "the point lies in the open sea";
    EXPECT_LT(distanceKm(footOn({{{10.15, 42}}}).position, {10, 42}), 6);
    const SitePosition upstream = footOn({{{10.5, 42.2}}});
    EXPECT_EQ(upstream.basis, Proposal::Basis::Unplaced) << "40 km of river may run any way";
    EXPECT_LT(distanceKm(upstream.position, {10, 42.25}), 7);
    EXPECT_LT(upstream.box.value_or(Box{{0, 0}, {9, 9}}).reach().lon, 15) << "its box lies along the coast";
    // From the middle of a peninsula it may run to either side.
    const Land narrow({{{{10, 40}, {10.8, 40}, {10.8, 44}, {10, 44}}}});
    EXPECT_EQ(positionOnRiver(PlaceKind::Mouth, {{{10.4, 42}}}, {{10.4, 42}, {900, 900}}, &narrow).basis,
              Proposal::Basis::Unplaced);
    const SitePosition drawn = footOn({{{11.5, 42}}, 60, {{12, 42}, {11, 42.2}, {10.01, 42.5}}});
    EXPECT_EQ(drawn.basis, Proposal::Basis::Shore);
    EXPECT_EQ(drawn.position, (ModernPoint{10.01, 42.5}));
    EXPECT_EQ(kindMatchOf(readNames({"rhodou akron"}).features, readNames({"rhodos (island)"}).features),
              KindMatch::Part);
}

TEST(SitePosition, ARiverThatEndsInlandHoldsItsMouthAlongAllOfItsLine) {
    const Land land({{{{0, 30}, {30, 30}, {30, 54}, {0, 54}}}});
    Entry river{{{16, 42}}, 0, {{16, 42}, {14, 42}, {12, 42.2}}, {{16, 42}, {12, 42.2}}};
    river.modernCourse = true;
    const SitePosition found = positionOnRiver(PlaceKind::Mouth, river, {{10, 42}, {900, 900}}, &land);
    EXPECT_EQ(found.position, (ModernPoint{12, 42.2}));
    EXPECT_EQ(found.box.value_or(Box()).nearestTo(found.position), found.position);
}

TEST(SitePosition, ACapeIsNotInTheMiddleOfItsPeninsula) {
    const Land land({{{{10, 40}, {11, 40}, {11, 44}, {10, 44}}}});
    const auto footOn = [&](ModernPoint point) {
        const std::vector<Entry> sites = {{{point, {"kimbrike (cape)"}}}};
        const Names place = readNames({"kimbrike akra"});
        const Namesake namesake = Lexicon(sites, fitted::matchWeights, Monitor()).namesakesOf(place).at(0);
        const Estimate predicted{point, {900, 900}};
        return weighSite(namesake, sites[0], 1, {place.features, predicted, &land}, fitted::matchWeights)
            .onSite.basis;
    };
    EXPECT_EQ(footOn({10.05, 43.95}), Proposal::Basis::Site);
    EXPECT_EQ(footOn({10.5, 42}), Proposal::Basis::Unplaced);
}

TEST(SitePosition, AMountainIsNotOnTheTownOfItsName) {
    const std::vector<Entry> sites = {{{{10, 42}, {"kallidromon"}}}};
    const auto footOf = [&](const char* name) {
        const Names place = readNames({name});
        const Namesake namesake = Lexicon(sites, fitted::matchWeights, Monitor()).namesakesOf(place).at(0);
        return weighSite(namesake, sites[0], 1, {place.features, {{10, 42}, {900, 900}}},
                         fitted::matchWeights)
            .onSite.basis;
    };
    EXPECT_EQ(footOf("kallidromon polis"), Proposal::Basis::Site);
    EXPECT_EQ(footOf("kallidromon oros"), Proposal::Basis::Unplaced);
}

TEST(SitePosition, TheHeadOfAGulfIsNotInItsMiddle) {
    const Land land({{{{10, 40}, {11, 40}, {11, 44}, {10, 44}}}});
    const std::vector<Entry> sites = {{{{11.4, 42}, {"skylakios (gulf)"}}}};
    const Names place = readNames({"skulakiou kolpou"});
    const Namesake namesake = Lexicon(sites, fitted::matchWeights, Monitor()).namesakesOf(place).at(0);
    const Expectation expected{place.features, {{11, 42}, {900, 900}}, &land};
    EXPECT_EQ(weighSite(namesake, sites[0], 1, expected, fitted::matchWeights).onSite.basis,
              Proposal::Basis::Unplaced);
}

TEST(Identify, TheEndsOfARangeShareItsSiteAndDoNotStandOnIt) {
    World world;
    for (const double lon : {7.0, 13.0}) {
        world.places.push_back({std::to_string(lon), {{{1.35 * lon + 21, 1.2 * 45 - 9}}}});
        world.wanted.push_back({{"pindaroudeta"}, {}, {PlaceKind::Mountain, PlaceKind::Range}});
    }
    world.sites.push_back({{{10, 45}, {"pindarudeta (mountain)"}}});
    const Identification result = world.run();
    for (const PlaceIdentity& end : std::span(result.places).last(2)) {
        EXPECT_GT(end.proposals.at(0).probability, 0.5);
        EXPECT_FALSE(end.matched);
    }
    // Its box is as wide as Ptolemy has the range, wherever he puts it.
    const std::optional<Box> box = result.places.back().proposals.at(0).box;
    EXPECT_GT(box.value_or(Box()).northEast.lon, 13);
    for (Place& end : std::span(world.places).last(2))
        end.readings.front().position.lon += 0.5;
    EXPECT_NEAR(world.run().places.back().proposals.at(0).box.value_or(Box()).northEast.lon,
                box.value_or(Box()).northEast.lon, 1e-6);
}

TEST(SitePosition, OnlyASmallIslandStandsForItsTown) {
    const Land land(
        {{{{10, 40}, {14, 40}, {14, 44}, {10, 44}}}, {{{16, 42}, {16.15, 42}, {16.15, 42.08}, {16, 42.08}}}});
    const auto footOn = [&](ModernPoint island) {
        return positionOnSite({readNames({"issa polis"}).features, {island, {900, 900}}, &land},
                              {.kindMatch = KindMatch::Part}, {{island}})
            .basis;
    };
    EXPECT_EQ(footOn({16.07, 42.04}), Proposal::Basis::Site);
    EXPECT_EQ(footOn({12, 42}), Proposal::Basis::Unplaced);
    EXPECT_EQ(footOn({10.03, 42}), Proposal::Basis::Unplaced);
}

TEST(Lexicon, KnowsInflectedTranslatedAndSecondNames) {
    std::vector<Entry> sites;
    for (const char* name : {"natiso (river)", "forum iulii", "aquae calidae", "byzantium",
                             "temple of isis, byzantium", "palla"})
        sites.push_back({{{}, {name}}});
    const Lexicon lexicon(sites, fitted::matchWeights, Monitor());
    const auto best = [&](const char* name) {
        Namesake found{.site = sites.size()};
        for (const Namesake& namesake : lexicon.namesakesOf(readNames({name})))
            found = namesake.evidence > found.evidence ? namesake : found;
        return found.site;
    };
    EXPECT_EQ(best("νατισωνος ποταμου εκβολαι"), 0U);
    EXPECT_EQ(best("phoros iouliou"), 1U);
    EXPECT_EQ(best("hudata therma"), 2U);
    EXPECT_EQ(best("lygos, also called buzantion"), 3U);
    EXPECT_EQ(best("lugos he kai buzantion"), 3U);
    EXPECT_EQ(best("palla polis"), 5U);
    EXPECT_EQ(best("korduba"), sites.size());
}

} // namespace
