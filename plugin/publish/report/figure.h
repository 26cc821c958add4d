#pragma once

#include "core/geo/box.h"

#include <QColor>
#include <QRectF>
#include <QStringList>

#include <optional>

class QPainter;

namespace ptolemy::plugin {

/// A small map in SVG, true to scale at its middle latitude. Later marks lie above earlier ones.
class Figure {
public:
    /// It shows the points with a margin of at least `marginDegrees`, and is `width` units wide. Without a
    /// `shape`, which is its height over its width, it takes that of the points.
    Figure(const QString& title, const std::vector<Pair>& points, double marginDegrees, double width = 900,
           std::optional<double> shape = {});

    bool shows(Pair point) const { return frame_.contains(project(point)); }

    enum class Mark { Circle, Square, Star, Diamond, Triangle };

    void coastline();
    /// The ground of Ptolemy's own map.
    void parchment();
    void line(const std::vector<Pair>& points, const QColor& colour, double width, bool dashed = false);
    void mark(Pair at, Mark shape, const QColor& colour, double radius, const QString& tooltip = {});
    void arrow(Pair from, Pair to, const QColor& colour, double width);
    void area(const std::vector<Pair>& corners, const QColor& colour, double opacity, bool outlined);
    /// Placed beside the point if there is room, so call it after the marks and for the most important first.
    void label(Pair at, const QString& text, bool heading = false);

    QSizeF size() const;
    /// For a browser. It may stand in HTML, or in another SVG with these attributes.
    QString svg(const QString& attributes = {}) const;
    /// With its corner at the painter's origin.
    void paint(QPainter& painter) const;

private:
    QPointF project(Pair point) const;
    QString path(const std::vector<Pair>& points) const;
    void keepClear(QPointF from, QPointF to);
    QString graticule() const;
    QString content() const;
    QString surround() const;

    QString title_;
    Bounds bounds_;
    /// Drawing units to a degree.
    Pair scale_;
    QRectF frame_;
    QString ground_;
    QString marks_;
    QString labels_;
    std::vector<QRectF> taken_;
    /// The marks and lines, which no label may cover.
    std::vector<QPointF> obstacles_;
};

/// Rows of figures as one file, with a caption beneath: "svg", "png" or "pdf".
QByteArray figureFile(const std::vector<std::vector<Figure>>& rows, const QStringList& caption,
                      const QString& ending);

} // namespace ptolemy::plugin
