#pragma once

#include "core/analysis/rectify.h"

#include <map>

namespace ptolemy::support {

using CsvRow = std::map<std::string, std::string>;

/// A clean UTF-8 file with commas. Tests of the core read their data without the plugin's reader.
std::vector<CsvRow> readCsv(const std::string& path);

/// The folder's ancient.csv joined with its modern.csv. Groups are the published units.
Catalogue readCatalogue(const std::string& folder);

Catalogue scotland();
/// The paper's rotation, scales and units.
RectifySettings paperSettings();

std::size_t indexOf(const Catalogue& places, const std::string& id);

/// Keeps what the core reports.
class RecordingMonitor : public Monitor {
public:
    void log(const std::string& line) override { lines += line + '\n'; }
    void warn(const std::string& line) override { warnings += line + '\n'; }

    std::string lines;
    std::string warnings;
};

} // namespace ptolemy::support
