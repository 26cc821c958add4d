#include "core/journal/monitor.h"

#include <gmock/gmock.h>

using namespace ptolemy;

namespace {

TEST(Wording, KeepsUsersTextAsItIs) {
    EXPECT_EQ(Wording().sentence(finding::RegionBegun{"%2 100%", 9, true}),
              "Region \"%2 100%\": 9 identified places.");
}

TEST(Wording, GoesThroughTheTranslationWhichMayReorder) {
    struct German : Wording {
        std::string translate(const char* phrase) const override {
            return phrase == std::string("Would fit %1 if %2.") ? "Wenn %2: %1." : phrase;
        }
    };
    const remark::Miscopied miscopied{"U2", ScribalError::LostFraction, Axis::Lat, false, false, 51, 51.5};
    EXPECT_EQ(German().sentences({miscopied}),
              "Wenn its latitude was 51°30′ (να 𐅵), not 51°00′ (να): a lost fraction: U2.");
}

TEST(Monitor, PassesFindingsOnAsLinesAndWarnings) {
    struct Lines : Monitor {
        void log(const std::string& line) override { text += "log " + line; }
        void warn(const std::string& /*line*/) override { text += " warning"; }
        std::string text;
    } lines;
    Journal journal(lines);
    journal.decided(finding::NothingMerged{});
    journal.decided(finding::WeakPivot{});
    EXPECT_EQ(lines.text, "log Step 5: no neighbouring units can be merged. warning");
    EXPECT_EQ(journal.findings.size(), 2U);
}

} // namespace
