#pragma once

#include "core/search/memo.h"

#include <QByteArray>

namespace ptolemy::plugin {

QByteArray bytesOf(const Memo::Entries& entries);
/// Empty if the bytes are missing or damaged.
Memo::Entries memoEntriesIn(const QByteArray& bytes);

} // namespace ptolemy::plugin
