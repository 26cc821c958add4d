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

std::unique_ptr<Finder> StudyReview::finder() const {
    return std::make_unique<Finder>(
        *this, [path = path_] { return readSites(GeoPackage(path, GeoPackage::Mode::Read)); });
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
