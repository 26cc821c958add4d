#include "core/base/error.h"
#include "plugin/tables/files/delimited.h"
#include "plugin/tables/signs.h"

using namespace ptolemy::plugin;

/// A table that is accepted has distinct column names, and every row is as wide as they or has a problem.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    try {
        Log silent;
        const Table table = readDelimited(
            silent, QByteArray(reinterpret_cast<const char*>(data), static_cast<int>(size)), {}, {});
        if (table.columns.empty() || table.headings().removeDuplicates() > 0)
            std::abort();
        for (const Row& row : table.rows) {
            if (row.values.size() != table.width() && row.problem.isEmpty())
                std::abort();
            const QStringList cells = QVariant(row.values.toList()).toStringList();
            for (const QString& cell : cells)
                Signs(cells).respelled(cell, ptolemy::Axis::Lat);
        }
    } catch (const ptolemy::Error&) {
        return 0;
    }
    return 0;
}
