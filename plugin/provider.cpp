#include "plugin/algorithms/recipes.h"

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
        return QgsApplication::processingRegistry()->removeProvider(ptolemy::plugin::providerId) ? 1 : 0;
    } catch (...) {
        return 0;
    }
}
