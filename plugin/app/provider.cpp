#include "plugin/app/algorithms/recipes.h"
#include "plugin/app/panel/desktop.h"

#include <qgsapplication.h>
#include <qgsexception.h>
#include <qgsprocessingprovider.h>
#include <qgsprocessingregistry.h>

#include <QJsonDocument>

// A library that an upgrade has replaced stays in memory, and its files must not hide the new one's.
static void offerResources() {
    Q_INIT_RESOURCE(resources);
}

static void withdrawResources() {
    Q_CLEANUP_RESOURCE(resources);
}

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
        for (const auto define : allDefinitions)
            addAlgorithm(makeAlgorithm(define).release());
    }
};

} // namespace

// The loader calls these through ctypes. Each returns 1 on success.

extern "C" Q_DECL_EXPORT int ptolemy_register() noexcept {
    try {
        offerResources();
        QgsProcessingRegistry* registry = QgsApplication::processingRegistry();
        return registry->providerById(providerId) != nullptr || registry->addProvider(new Provider) ? 1 : 0;
    } catch (...) {
        return 0;
    }
}

extern "C" Q_DECL_EXPORT int ptolemy_unregister() noexcept {
    try {
        withdrawResources();
        const bool removed = QgsApplication::processingRegistry()->removeProvider(providerId);
        detachAlgorithms();
        return removed ? 1 : 0;
    } catch (...) {
        return 0;
    }
}

/// `request` is a JSON list with the arguments of desktopCommand(). The answer, or else the error, is left in
/// a property of the application.
extern "C" Q_DECL_EXPORT int ptolemy_command(const char* request) noexcept {
    QVariant answer;
    bool done = false;
    try {
        const QVariantList parts = QJsonDocument::fromJson(request).toVariant().toList();
        answer = desktopCommand(parts.value(0).toString(), parts.mid(1));
        done = true;
    } catch (const QgsException& error) {
        answer = error.what();
    } catch (const std::exception& error) {
        answer = QString::fromUtf8(error.what());
    } catch (...) {
        answer = tr("That failed for an unknown reason.");
    }
    QCoreApplication::instance()->setProperty("ptolemy_answer", answer);
    return done ? 1 : 0;
}

} // namespace ptolemy::plugin
