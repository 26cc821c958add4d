#include "plugin/store/study_review.h"

#include "plugin/store/migration.h"
#include "plugin/store/stored_places.h"

namespace ptolemy::plugin {

StudyReview::StudyReview(QString path) : path_(std::move(path)) {
    reload();
}

void StudyReview::reload() {
    const GeoPackage study(path_, GeoPackage::Mode::Read);
    facts_ = readFacts(study);
    load(readPlaces(study), readLog(study));
}

std::unique_ptr<Finder> StudyReview::finder(
    const std::function<void(Finder::Surroundings&, const std::vector<LocatedPlace>&)>& addMap) const {
    return std::make_unique<Finder>(
        *this, [addMap, path = path_, records = std::vector<LocatedPlace>(places().begin(), places().end())] {
            Finder::Surroundings around{readSites(GeoPackage(path, GeoPackage::Mode::Read))};
            if (addMap)
                addMap(around, records);
            return around;
        });
}

DecisionLog StudyReview::store(const std::function<void(DecisionLog&)>& change) {
    GeoPackage study(path_, GeoPackage::Mode::Update);
    study.change([&] {
        migrate(study);
        DecisionLog log = readLog(study);
        change(log);
        saveDecisions(study, log);
    });
    return readLog(study);
}

} // namespace ptolemy::plugin
