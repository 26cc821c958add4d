#include "plugin/publish/page_parts.h"

#include "plugin/qgis/run/location.h"
#include "plugin/records/text.h"

#include <QFile>
#include <QJsonDocument>

namespace ptolemy::plugin {

QByteArray pagePart(const QString& name) {
    QFile file(pluginFolder() + "/page/" + name);
    if (!file.open(QIODevice::ReadOnly))
        fail(tr("The plugin's file %1 is missing. Install the plugin again.").arg(file.fileName()));
    return file.readAll();
}

QByteArray embedded(const QJsonObject& data) {
    return QJsonDocument(data).toJson(QJsonDocument::Compact).replace('<', "\\u003c");
}

} // namespace ptolemy::plugin
