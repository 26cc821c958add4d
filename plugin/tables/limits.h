#pragma once

#include <QtGlobal>

namespace ptolemy::plugin {

// Far above real use: the largest tables of Pleiades have under 50,000 rows and a million cells.
// docs/limits.md lists them.
inline constexpr qint64 mostTableBytes = 512LL * 1024 * 1024;
inline constexpr qint64 mostUnpackedBytes = 256LL * 1024 * 1024;
inline constexpr qint64 mostModelBytes = 64LL * 1024 * 1024;
inline constexpr qint64 mostRows = 500'000;
inline constexpr qint64 mostFeatures = 5'000'000;
inline constexpr qint64 mostCells = 10'000'000;
inline constexpr int mostColumns = 1'000;

} // namespace ptolemy::plugin
