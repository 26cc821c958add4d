#include "plugin/qgis/input/model_file.h"

#include "plugin/qgis/input/source.h"
#include "plugin/store/model_json.h"
#include "plugin/tables/limits.h"

#include <QFileInfo>

namespace ptolemy::plugin {

void defineModel(Form& form) {
    form.file({"MODEL", tr("Model"), tr("The model file that Rectify wrote.")}, tr("JSON files (*.json)"));
}

Model readModel(Run& run) {
    const QFileInfo file(
        QgsProcessingParameters::parameterAsFile(run.definition("MODEL"), run.values(), run.context()));
    run.inputs.push_back(Location::ofFile(file.filePath()));
    try {
        return Model(modelFromJson(readBytes(file.filePath(), mostModelBytes)));
    } catch (const Error& error) {
        fail(QStringLiteral("MODEL (%1): %2.").arg(file.fileName(), error.what()));
    }
}

} // namespace ptolemy::plugin
