#pragma once

#include "core/geo/coordinates.h"

#include <QColor>
#include <QRectF>
#include <QString>

namespace ptolemy::plugin {

/// A small map in SVG, true to scale at its middle latitude. Later marks lie above earlier ones.
class Figure {
public:
    /// It shows the points with a margin of at least `marginDegrees`, and is `width` units wide.
    Figure(const QString& title, const std::vector<Pair>& points, double marginDegrees, double width = 900);

    enum class Mark { Circle, Square, Star, Diamond, Triangle };

    void coastline();
    void mark(Pair at, Mark shape, const QColor& colour, double radius, const QString& tooltip = {});
    void arrow(Pair from, Pair to, const QColor& colour, double width);
    void area(const std::vector<Pair>& corners, const QColor& colour, double opacity, bool outlined);
    /// Placed beside the point if there is room, so call it for the most important first.
    void label(Pair at, const QString& text, bool heading = false);

    QString svg() const;

private:
    QPointF project(Pair point) const;
    QString path(const std::vector<Pair>& points) const;
    QString graticule() const;

    QString title_;
    Pair low_;
    Pair high_;
    /// Drawing units to a degree.
    Pair scale_;
    QRectF frame_;
    QString ground_;
    QString marks_;
    QString labels_;
    std::vector<QRectF> taken_;
};

} // namespace ptolemy::plugin
