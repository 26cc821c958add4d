#include "core/text/forms.h"
#include "core/text/names.h"
#include "core/text/phrases.h"

#include <gmock/gmock.h>

using namespace ptolemy;

namespace {

std::vector<Stem> stemsOf(const char* text) {
    std::vector<Stem> stems;
    for (const NameForm& form : readNames({text}).forms)
        stems.insert(stems.end(), form.words.begin(), form.words.end());
    return stems;
}

double bestLikeness(const char* a, const char* b) {
    double best = 0;
    for (const Stem& x : stemsOf(a))
        for (const Stem& y : stemsOf(b))
            best = std::max(best, likeness(x, y));
    return best;
}

TEST(Names, RhegionIsNoRegion) {
    EXPECT_EQ(kindNamedBy("region"), PlaceKind::Region);
    EXPECT_EQ(kindNamedBy("rhegion"), PlaceKind::Unknown);
    EXPECT_EQ(kindNamedBy("ouse"), PlaceKind::Unknown);
}

TEST(Names, ATitleWithoutItsBracketsIsNoFurtherName) {
    EXPECT_EQ(readNames({"hieron (byzantion)", "hieron byzantion"}).forms, readNames({"hieron"}).forms);
    EXPECT_GT(readNames({"hieron (settlement)", "hieron byzantion"}).forms.size(),
              readNames({"hieron"}).forms.size());
}

TEST(Names, GreekTransliteratedAndLatinAgree) {
    EXPECT_EQ(bestLikeness("κολοφων", "colophon"), 1);
    EXPECT_EQ(bestLikeness("ouenta", "venta"), 1);
    EXPECT_EQ(bestLikeness("αλικαρνασσος", "halicarnassus"), 1);
    EXPECT_EQ(bestLikeness("siggara", "singara"), 1);
    EXPECT_EQ(bestLikeness("plataiai", "plataeae"), 1);
    EXPECT_EQ(bestLikeness("nea polis", "neapolis"), 1);
    EXPECT_EQ(bestLikeness("apenninus", "ap(p)enninus m."), 1);
    EXPECT_GT(bestLikeness("katouraktonion", "cataractonium"), 0.85);
}

TEST(Names, CommonWordsProveNothing) {
    EXPECT_LT(bestLikeness("tina potamou ekbolai", "loxa potamou ekbolai"), 0.5);
    EXPECT_LT(bestLikeness("corduba", "malaca"), 0.5);
    EXPECT_TRUE(stemsOf("123 – ?").empty());
}

} // namespace
