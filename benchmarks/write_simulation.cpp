// Writes ancient.csv and modern.csv of a catalogue-sized simulation into the working folder.

#include "benchmarks/catalogue_sized.h"
#include "core/base/format.h"

#include <fstream>

int main() {
    using ptolemy::fixed;
    std::ofstream ancient("ancient.csv");
    std::ofstream modern("modern.csv");
    ancient << "id,name,lon,lat\n";
    modern << "id,name,lon,lat\n";
    for (const ptolemy::Place& place : ptolemy::support::catalogueSized(1)) {
        for (const ptolemy::Reading& reading : place.readings)
            ancient << place.id << ",Place " << place.id << ',' << fixed(reading.position.lon, 6) << ','
                    << fixed(reading.position.lat, 6) << '\n';
        for (const ptolemy::Candidate& candidate : place.candidates)
            modern << place.id << ',' << candidate.name << ',' << fixed(candidate.position.lon, 6) << ','
                   << fixed(candidate.position.lat, 6) << '\n';
    }
    return ancient && modern ? 0 : 1;
}
