#include "plugin/algorithms/recipes.h"
#include "plugin/output/map_layout.h"
#include "plugin/panel/panel.h"

#include <qgsapplication.h>
#include <qgsprocessingprovider.h>
#include <qgsprocessingregistry.h>

namespace ptolemy::plugin {
namespace {

constexpr const char* providerId = "ptolemy";

class Provider : public QgsProcessingProvider {
public:
    QString id() const override { return providerId; }
    QString name() const override { return QStringLiteral("Ptolemy Rectifier"); }
    QString versionInfo() const override { return QStringLiteral(PTOLEMY_VERSION); }
    QString svgIconPath() const override { return QStringLiteral(":/ptolemy/icons/ptolemy.svg"); }
    QIcon icon() const override { return QIcon(svgIconPath()); }

protected:
    void loadAlgorithms() override {
        for (const Recipe& recipe : allRecipes())
            addAlgorithm(makeAlgorithm(recipe).release());
    }
};

} // namespace
} // namespace ptolemy::plugin

// A library that an upgrade has replaced stays in memory, and its files must not hide the new one's.
static void offerResources() {
    Q_INIT_RESOURCE(resources);
}

static void withdrawResources() {
    Q_CLEANUP_RESOURCE(resources);
}

// The loader calls these two through ctypes. Each returns 1 on success.

extern "C" Q_DECL_EXPORT int ptolemy_register() noexcept {
    try {
        offerResources();
        QgsProcessingRegistry* registry = QgsApplication::processingRegistry();
        return registry->providerById(ptolemy::plugin::providerId) != nullptr ||
                       registry->addProvider(new ptolemy::plugin::Provider)
                   ? 1
                   : 0;
    } catch (...) {
        return 0;
    }
}

extern "C" Q_DECL_EXPORT int ptolemy_unregister() noexcept {
    try {
        withdrawResources();
        const bool removed =
            QgsApplication::processingRegistry()->removeProvider(ptolemy::plugin::providerId);
        ptolemy::plugin::detachAlgorithms();
        return removed ? 1 : 0;
    } catch (...) {
        return 0;
    }
}

/// For the loader's desk.py. The name of the new layout, or the error, is left in a property of the
/// application.
extern "C" Q_DECL_EXPORT int ptolemy_add_layout(const char* crs, double west, double south, double east,
                                                double north) noexcept {
    QString answer;
    bool added = false;
    try {
        answer =
            ptolemy::plugin::addLayoutOfView(QgsRectangle(west, south, east, north),
                                             QgsCoordinateReferenceSystem::fromWkt(QString::fromUtf8(crs)));
        added = !answer.isEmpty();
    } catch (const std::exception& error) {
        answer = QString::fromUtf8(error.what());
    } catch (...) {
        answer.clear();
    }
    QCoreApplication::instance()->setProperty("ptolemy_answer", answer);
    return added ? 1 : 0;
}

/// For the loader's panel.py, which owns the widget. Null on failure.
extern "C" Q_DECL_EXPORT void* ptolemy_make_panel() noexcept {
    try {
        return ptolemy::plugin::makePanel();
    } catch (...) {
        return nullptr;
    }
}
