#pragma once

#include "core/rectify/rectify.h"

#include <map>
#include <set>

namespace ptolemy::support {

using CsvRow = std::map<std::string, std::string>;

/// A clean UTF-8 file with commas. Tests of the core read their data without the plugin's reader.
std::vector<CsvRow> readCsv(const std::string& path);

/// The folder's ancient.csv joined with its modern.csv. Groups are the published units.
Catalogue readCatalogue(const std::string& folder, const std::string& modern = "modern.csv");

/// The provinces by falling number of identifications.
std::vector<std::string> provincesBySize(const Catalogue& places);
/// Every second of these, from the first. Constants are tuned on them, and judged on the others.
std::set<std::string> tunedProvinces(const Catalogue& places);

Catalogue scotland();
/// The paper's rotation, scales and units.
RectifySettings paperSettings();

/// rectify() without a log.
Rectification rectified(const Catalogue& places, const RectifySettings& settings = {});

std::size_t indexOf(const Catalogue& places, const std::string& id);

/// Keeps what the core reports.
class RecordingMonitor : public Monitor {
public:
    void decided(const Finding& finding) override { findings.push_back(finding); }

    template <class Kind>
    std::vector<Kind> all() const {
        return allOf<Kind>(findings);
    }

    std::vector<Finding> findings;
};

} // namespace ptolemy::support
