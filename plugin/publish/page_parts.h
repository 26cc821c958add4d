#pragma once

#include <QJsonObject>

namespace ptolemy::plugin {

/// A file of the plugin's folder "page". Throws Error if it is missing.
QByteArray pagePart(const QString& name);
/// Without its "<", users' text in it cannot end the element that holds it.
QByteArray embedded(const QJsonObject& data);

} // namespace ptolemy::plugin
