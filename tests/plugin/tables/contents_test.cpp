#include "plugin/tables/contents.h"

#include "plugin/records/text.h"

#include <gtest/gtest.h>

using namespace ptolemy::plugin;

namespace {

TEST(Contents, NamesAreDistinctWordsWithACapital) {
    EXPECT_GT(fitnessAsNames("a", {"Roma", "al-Kūfa", "τὸ Βόρειον ἄκρον", "بغداد"}), 0);
    for (const QStringList& cells : {QStringList{"AS01", "AS02"},
                                     {"Italia", "Italia", "Italia", "Gallia"},
                                     {"urn:x:Q", "http://a.example/B"},
                                     {"", "", "Roma"},
                                     {}})
        EXPECT_EQ(fitnessAsNames("a", cells), 0) << cells.join(',').toStdString();
    EXPECT_EQ(fitnessAsNames("source", {"Strabo", "Pliny"}), 0);
    EXPECT_GT(fitnessAsNames("itemLabel", {"Roma", "Ostia"}), fitnessAsNames("b", {"Roma", "Ostia"}));
}

TEST(Contents, TypesAreFewAndNameKindsOfPlace) {
    EXPECT_GT(fitnessAsTypes("a", {"paralios", "paralios", "interior-poleis", "interior-poleis"}), 0);
    EXPECT_EQ(fitnessAsTypes("a", {"locality", "locality"}), 0);
    EXPECT_EQ(fitnessAsTypes("a", {"Cape Wrath", "Port Isaac"}), 0);
}

TEST(Contents, ATransliterationInBracketsIsAName) {
    EXPECT_EQ(splitTransliteration("Κίννα  (Kinna )"), (QStringList{"Kinna", "Κίννα"}));
    for (const char* name : {"Ῥόδος (island)", "Rhodos (Ialysos)", "Ῥόδος)"})
        EXPECT_EQ(splitTransliteration(name), QStringList{name});
}

} // namespace
