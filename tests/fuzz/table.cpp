#include "core/base/error.h"
#include "plugin/files/tables/delimited.h"
#include "plugin/files/tables/signs.h"

using namespace ptolemy::plugin;

/// A table that is accepted has distinct column names, and every row is as wide as they or has a problem.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    try {
        Sheet sheet =
            readDelimited(QByteArray(reinterpret_cast<const char*>(data), static_cast<int>(size)), {}, {});
        if (sheet.header.isEmpty() || sheet.header.removeDuplicates() > 0)
            std::abort();
        for (const Record& record : sheet.records)
            if (record.cells.size() != sheet.header.size() && record.problem.isEmpty())
                std::abort();
        for (const Record& record : sheet.records)
            for (const QString& cell : record.cells)
                Signs(record.cells).respelled(cell, ptolemy::Axis::Lat);
    } catch (const ptolemy::Error&) {
        return 0;
    }
    return 0;
}
