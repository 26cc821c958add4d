#include "tests/support/datasets.h"
#include "core/base/format.h"

#include <algorithm>
#include <fstream>

namespace ptolemy::support {
namespace {

std::vector<std::string> cellsOf(const std::string& line) {
    std::vector<std::string> cells(1);
    bool quoted = false;
    for (std::size_t i = 0; i < line.size(); ++i) {
        if (line[i] == '"' && quoted && line[i + 1] == '"')
            cells.back() += line[++i];
        else if (line[i] == '"')
            quoted = !quoted;
        else if (line[i] == ',' && !quoted)
            cells.emplace_back();
        else if (line[i] != '\r')
            cells.back() += line[i];
    }
    return cells;
}

std::string lowered(std::string text) {
    for (char& c : text)
        c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
    return text;
}

} // namespace

std::vector<CsvRow> readCsv(const std::string& path) {
    std::ifstream file(path);
    std::string line;
    if (!std::getline(file, line))
        throw Error("Cannot read " + path);
    const std::vector<std::string> header = cellsOf(line);
    std::vector<CsvRow> rows;
    while (std::getline(file, line)) {
        const std::vector<std::string> cells = cellsOf(line);
        CsvRow& row = rows.emplace_back();
        for (std::size_t i = 0; i < header.size(); ++i)
            row[header[i]] = cells.at(i);
    }
    return rows;
}

Catalogue readCatalogue(const std::string& folder, const std::string& modern) {
    Catalogue places;
    std::map<std::string, std::size_t> index;
    for (CsvRow& row : readCsv(folder + "/ancient.csv")) {
        if (index.emplace(row["id"], places.size()).second)
            places.push_back({row["id"],
                              {},
                              {},
                              row["rotated"] == "1",
                              {},
                              row["province"],
                              row["type"],
                              lowered(row["name"])});
        Reading reading{{std::stod(row["lon"]), std::stod(row["lat"])}};
        if (row.contains("sigma_lon"))
            reading.sigma = {ArcMinutes{std::stod(row["sigma_lon"])},
                             ArcMinutes{std::stod(row["sigma_lat"])}};
        places[index[row["id"]]].readings.push_back(reading);
    }
    std::size_t count = 0;
    for (CsvRow& row : readCsv(concat(folder, '/', modern)))
        places[index.at(row["id"])].candidates.push_back(
            {{std::stod(row["lon"]), std::stod(row["lat"])}, row["name"], row["published_unit"], count++});
    return places;
}

std::vector<std::string> provincesBySize(const Catalogue& places) {
    std::map<std::string, int> counts;
    for (const Place& place : places)
        if (!place.candidates.empty())
            ++counts[place.province];
    std::vector<std::string> provinces;
    provinces.reserve(counts.size());
    for (const auto& [name, count] : counts)
        provinces.push_back(name);
    std::stable_sort(provinces.begin(), provinces.end(),
                     [&](const std::string& a, const std::string& b) { return counts[a] > counts[b]; });
    return provinces;
}

std::set<std::string> tunedProvinces(const Catalogue& places) {
    std::set<std::string> tuned;
    const std::vector<std::string> provinces = provincesBySize(places);
    for (std::size_t rank = 0; rank < provinces.size(); rank += 2)
        tuned.insert(provinces[rank]);
    return tuned;
}

Catalogue scotland() {
    return readCatalogue(PTOLEMY_SOURCE "/examples/scotland");
}

RectifySettings paperSettings() {
    RectifySettings settings;
    settings.pivot = {18, 58.5};
    settings.angle = -80;
    settings.turnedKnown = true;
    settings.scales = {1.35, 1.35};
    settings.grouping = Grouping::Units;
    return settings;
}

Rectification rectified(const Catalogue& places, const RectifySettings& settings) {
    Monitor silent;
    return rectify(places, settings, silent);
}

std::size_t indexOf(const Catalogue& places, const std::string& id) {
    return std::find_if(places.begin(), places.end(), [&](const Place& p) { return p.id == id; }) -
           places.begin();
}

} // namespace ptolemy::support
