#pragma once

#include <QColor>
#include <QStringList>

#include <functional>

class QgsVectorLayer;

namespace ptolemy::plugin {

using Style = std::function<void(QgsVectorLayer&)>;

/// With more features than these, a layer's marks and labels depend on the scale.
inline constexpr int crowd = 500;

// `label` is a column to label with, or empty.

Style plainArrowStyle(const QColor& colour, const QString& label);
Style pointStyle(const QColor& colour, const QString& label);
Style lineStyle(const QColor& colour, bool dashed, const QString& label);
/// By the column "kind": scale or rotation.
Style isolineStyle();
Style areaStyle(const QColor& fill, const QColor& outline);

/// For identifications.
Style siteStyle(const QString& label);
Style landStyle();

} // namespace ptolemy::plugin
