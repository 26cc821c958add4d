#include "plugin/store/stored_memo.h"

#include <gtest/gtest.h>

using namespace ptolemy;
using namespace ptolemy::plugin;

namespace {

TEST(StoredMemo, ComesBackExactlyOrNotAtAll) {
    const Memo::Entries entries{{3, {0.1, 1e-300, 2}}, {UINT64_MAX, {-1.0 / 3}}};
    const QByteArray bytes = bytesOf(entries);
    EXPECT_EQ(memoEntriesIn(bytes), entries);
    for (int at = 0; at < bytes.size(); ++at) {
        QByteArray damaged = bytes;
        damaged[at] = static_cast<char>(~bytes[at]);
        EXPECT_TRUE(memoEntriesIn(damaged).empty()) << at;
        EXPECT_TRUE(memoEntriesIn(bytes.left(at)).empty()) << at;
    }
}

} // namespace
