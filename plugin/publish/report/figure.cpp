#include "plugin/publish/report/figure.h"

#include "core/geo/sphere.h"
#include "plugin/publish/report/page.h"
#include "plugin/qgis/layers/modern_layers.h"
#include "plugin/qgis/styles/palette.h"

#include <QPainter>
#include <QRegularExpression>
#include <QSvgRenderer>

namespace ptolemy::plugin {
namespace {

constexpr double leftMargin = 52;
constexpr double bottomMargin = 20;
constexpr double topMargin = 22;
constexpr std::size_t mostLabels = 250;

QString xy(QPointF point) {
    return QString::number(point.x(), 'f', 1) + ' ' + QString::number(point.y(), 'f', 1);
}

/// XML allows no control characters, even escaped.
QString escapedForXml(QString text) {
    static const QRegularExpression controls(R"([\x00-\x1F])");
    return text.replace(controls, " ").toHtmlEscaped();
}

QString textAt(QPointF at, const QString& attributes, const QString& text) {
    return "<text transform=\"translate(" + xy(at) + ")\" " + attributes + '>' + escapedForXml(text) +
           "</text>";
}

QString rectangle(const QRectF& frame, const QString& attributes) {
    return QStringLiteral(R"(<rect width="%1" height="%2" )").arg(frame.width()).arg(frame.height()) +
           attributes + "/>";
}

} // namespace

Figure::Figure(const QString& title, const std::vector<Pair>& points, double marginDegrees, double width,
               std::optional<double> shape)
    : title_(title) {
    const double meridian = centralMeridian(points);
    for (const Pair point : points)
        bounds_.cover({longitudeNear(point.lon, meridian), point.lat});
    const Pair metric = 1 / kmPerDegree * kmPerDegreeAt(std::clamp(bounds_.middle().lat, -80.0, 80.0));
    const Pair extent = bounds_.size() * metric;
    Pair size = extent + 2 * (marginDegrees + 0.03 * std::max(extent.lon, extent.lat)) * Pair{1, 1};
    size = {std::max(size.lon, size.lat / shape.value_or(1.05)),
            std::max(size.lat, shape.value_or(0.4) * size.lon)};
    const Pair growth = 0.5 * (size - extent) / metric;
    bounds_ = {bounds_.low - growth, bounds_.high + growth};
    scale_ = (width - leftMargin) / size.lon * metric;
    frame_ = QRectF(0, 0, width - leftMargin, scale_.lat * bounds_.size().lat);
}

QPointF Figure::project(Pair point) const {
    return {(longitudeNear(point.lon, bounds_.middle().lon) - bounds_.low.lon) * scale_.lon,
            (bounds_.high.lat - point.lat) * scale_.lat};
}

QString Figure::path(const std::vector<Pair>& points) const {
    QString data;
    for (const Pair point : points)
        data += (data.isEmpty() ? 'M' : 'L') + xy(project(point));
    return data + 'Z';
}

void Figure::coastline() {
    const auto& [low, high] = bounds_;
    QString data;
    for (const double turn : {-360.0, 0.0, 360.0})
        for (const QgsGeometry& land :
             landWithin(QgsRectangle(low.lon + turn, low.lat, high.lon + turn, high.lat), 0.5 / scale_.lat))
            for (const QgsPolygonXY& polygon : land.asMultiPolygon())
                for (const QgsPolylineXY& ring : polygon)
                    data += path(pointsOf(ring, [](const QgsPointXY& at) { return Pair{at.x(), at.y()}; }));
    ground_ = rectangle(frame_, R"(fill="#d3e3ee")") +
              R"(<path fill="#f7f4ea" stroke="#f7f4ea" stroke-linejoin="round" fill-rule="evenodd" d=")" +
              data + "\"/>";
}

void Figure::parchment() {
    ground_ = rectangle(frame_, "fill=\"" + parchmentColour.name() + '"');
}

void Figure::keepClear(QPointF from, QPointF to) {
    constexpr int mostSteps = 200;
    const int steps = 1 + static_cast<int>(std::min<double>(mostSteps, QLineF(from, to).length() / 4));
    for (int k = 0; k <= steps; ++k)
        obstacles_.push_back(from + (to - from) * k / steps);
}

void Figure::line(const std::vector<Pair>& points, const QColor& colour, double width, bool dashed) {
    for (std::size_t k = 1; k < points.size() && width > 1; ++k)
        keepClear(project(points[k - 1]), project(points[k]));
    marks_ += R"(<path fill="none" stroke-linejoin="round" stroke=")" + colour.name() + "\" stroke-width=\"" +
              QString::number(width) + (dashed ? "\" stroke-dasharray=\"5 3" : "") + "\" d=\"" +
              path(points).chopped(1) + "\"/>";
}
void Figure::mark(Pair at, Mark shape, const QColor& colour, double radius, const QString& tooltip) {
    const QPointF centre = project(at);
    if (radius >= 2)
        keepClear(centre - QPointF(0, radius - 1), centre + QPointF(0, radius - 1));
    const QString paint = "fill=\"" + colour.name() + (radius < 2 ? "\" stroke=\"none\">" : "\">") +
                          (tooltip.isEmpty() ? QString() : "<title>" + escapedForXml(tooltip) + "</title>");
    if (shape == Mark::Circle) {
        marks_ += QStringLiteral("<circle cx=\"%1\" cy=\"%2\" r=\"%3\" ")
                      .arg(centre.x(), 0, 'f', 1)
                      .arg(centre.y(), 0, 'f', 1)
                      .arg(radius) +
                  paint + "</circle>";
        return;
    }
    const int corners = shape == Mark::Star ? 10 : shape == Mark::Triangle ? 3 : 4;
    QString data;
    for (int k = 0; k < corners; ++k) {
        const double turn = 2 * std::numbers::pi * (k + (shape == Mark::Square ? 0.5 : 0)) / corners;
        const double reach = radius * (shape != Mark::Star ? 1.25 : k % 2 == 0 ? 1.6 : 0.65);
        data += (k == 0 ? 'M' : 'L') + xy(centre + reach * QPointF(std::sin(turn), -std::cos(turn)));
    }
    marks_ += "<path d=\"" + data + "Z\" " + paint + "</path>";
}

void Figure::arrow(Pair from, Pair to, const QColor& colour, double width) {
    const QPointF tip = project(to);
    const QPointF shaft = tip - project(from);
    const double length = std::hypot(shaft.x(), shaft.y());
    if (length < 1)
        return;
    const QPointF back = shaft / length * std::min(length, 4 + 2.2 * width);
    const QPointF side(-0.4 * back.y(), 0.4 * back.x());
    marks_ += "<path stroke=\"" + colour.name() + "\" fill=\"" + colour.name() + "\" stroke-width=\"" +
              QString::number(width) + "\" d=\"M" + xy(tip - shaft) + 'L' + xy(tip - back) + 'M' + xy(tip) +
              'L' + xy(tip - back + side) + 'L' + xy(tip - back - side) + "Z\"/>";
}

void Figure::area(const std::vector<Pair>& corners, const QColor& colour, double opacity, bool outlined) {
    marks_ += "<path fill=\"" + colour.name() + "\" fill-opacity=\"" + QString::number(opacity) +
              "\" stroke=\"" + (outlined ? colour.name() : "none") + "\" d=\"" + path(corners) + "\"/>";
}

void Figure::label(Pair at, const QString& text, bool heading) {
    const QString shown = text.size() > 28 ? text.left(27) + QChar(0x2026) : text;
    const double height = heading ? 16 : 12;
    const double width = 0.56 * height * shown.size();
    const QPointF anchor = project(at);
    const std::array<QPointF, 9> offsets = {QPointF(-width / 2, -height / 2),
                                            {5, -height},
                                            {-width - 5, -height},
                                            {5, 1},
                                            {-width - 5, 1},
                                            {6, -height / 2},
                                            {-width - 6, -height / 2},
                                            {-width / 2, -height - 5},
                                            {-width / 2, 5}};
    // A heading that has no clear spot still comes, at its own point.
    for (std::size_t k = heading ? 0 : 1;
         k < offsets.size() + (heading ? 1 : 0) && taken_.size() < mostLabels; ++k) {
        const QRectF box(anchor + offsets[k % offsets.size()], QSizeF(width, height));
        const QRectF clear = box.adjusted(-2, -0.5, 2, 1);
        if (!frame_.contains(box) ||
            std::ranges::any_of(taken_, [&](const QRectF& other) { return other.intersects(box); }) ||
            (k < offsets.size() &&
             std::ranges::any_of(obstacles_, [&](QPointF point) { return clear.contains(point); })))
            continue;
        taken_.push_back(box);
        const bool leftward = box.left() < anchor.x() - width;
        labels_ += textAt((leftward ? box.bottomRight() : box.bottomLeft()) - QPointF(0, 2),
                          QString(leftward ? "text-anchor=\"end\" " : "") +
                              (heading ? "font-size=\"15\" font-weight=\"bold\"" : ""),
                          shown);
        return;
    }
}

QString Figure::graticule() const {
    QString lines;
    QString ticks;
    for (const Axis axis : axes) {
        double step = 60;
        for (const double round : {30.0, 10.0, 5.0, 2.0, 1.0, 0.5, 0.25, 1.0 / 12, 1.0 / 60})
            step = round * scale_[axis] >= 60 ? round : step;
        for (auto k = std::lround(std::ceil(bounds_.low[axis] / step));
             static_cast<double>(k) * step <= bounds_.high[axis]; ++k) {
            const double value = static_cast<double>(k) * step;
            const QString text = degreesAndMinutes(value).remove(QStringLiteral("00′"));
            const QPointF at = project({value, value});
            const QPointF foot = axis == Axis::Lon ? QPointF(at.x(), frame_.height()) : QPointF(0, at.y());
            lines += 'M' + xy(foot) + (axis == Axis::Lon ? "V0" : 'H' + QString::number(frame_.width()));
            ticks += axis == Axis::Lon ? textAt(foot + QPointF(0, 14), "text-anchor=\"middle\"", text)
                                       : textAt(foot + QPointF(-4, 4), "text-anchor=\"end\"", text);
        }
    }
    return "<path stroke=\"#000\" stroke-opacity=\".1\" d=\"" + lines + "\"/>" + ticks;
}

QSizeF Figure::size() const {
    return frame_.size() + QSizeF(leftMargin + 1, topMargin + bottomMargin);
}

// The halos are texts of their own, since Qt and some editors know no paint-order.
QString Figure::content() const {
    return R"(<g stroke="#333" stroke-width=".6">)" + marks_ +
           R"(</g><g aria-hidden="true" fill="#fff" stroke="#fff" stroke-width="2.5" stroke-opacity=".8" stroke-linejoin="round">)" +
           labels_ + "</g>" + labels_;
}

QString Figure::surround() const {
    return textAt({0, -7}, "font-size=\"14\"", title_) + graticule() +
           rectangle(frame_, R"(fill="none" stroke="#888")");
}

QString Figure::svg(const QString& attributes) const {
    const QString clipped =
        QStringLiteral(R"(<svg width="%1" height="%2">)").arg(frame_.width()).arg(frame_.height());
    return QStringLiteral(R"(<svg role="img" font-size="11" viewBox="%1 %2 %3 %4" )")
               .arg(-leftMargin)
               .arg(-topMargin)
               .arg(size().width())
               .arg(size().height()) +
           attributes + '>' + clipped + ground_ + "</svg>" + surround() + clipped + content() +
           "</svg></svg>\n";
}

void Figure::paint(QPainter& painter) const {
    const QRectF box(QPointF(-leftMargin, -topMargin), size());
    const QString head =
        QStringLiteral(
            R"(<svg xmlns="http://www.w3.org/2000/svg" font-family="sans-serif" font-size="11" viewBox="%1 %2 %3 %4">)")
            .arg(box.x())
            .arg(box.y())
            .arg(box.width())
            .arg(box.height());
    for (const auto& [part, clipped] : {std::pair(ground_, true), {surround(), false}, {content(), true}}) {
        painter.save();
        painter.translate(leftMargin, topMargin);
        painter.setClipRect(clipped ? frame_ : box);
        QSvgRenderer((head + part + "</svg>").toUtf8()).render(&painter, box);
        painter.restore();
    }
}

} // namespace ptolemy::plugin
