#include "plugin/publish/report/figure.h"
#include "plugin/records/text.h"

#include <QBuffer>
#include <QImage>
#include <QPainter>
#include <QPdfWriter>

namespace ptolemy::plugin {
namespace {

constexpr double gap = 10;
constexpr int captionSize = 13;
constexpr double captionSpacing = 18;

struct Arrangement {
    std::vector<std::pair<const Figure*, QPointF>> figures;
    std::vector<std::pair<QString, QPointF>> lines;
    QSizeF size{0, gap};
};

Arrangement arranged(const std::vector<std::vector<Figure>>& rows, const QStringList& caption) {
    Arrangement page;
    for (const std::vector<Figure>& row : rows) {
        QPointF corner(0, page.size.height());
        for (const Figure& figure : row) {
            page.figures.emplace_back(&figure, corner);
            corner.rx() += figure.size().width() + gap;
            page.size = page.size.expandedTo({corner.x() + gap, corner.y() + figure.size().height() + gap});
        }
    }
    for (const QString& line : caption)
        page.lines.emplace_back(line, QPointF(5 * gap, page.size.rheight() += captionSpacing));
    page.size.rheight() += 1.5 * gap;
    return page;
}

QByteArray asSvg(const Arrangement& page) {
    QString svg =
        QStringLiteral(
            R"(<?xml version="1.0" encoding="UTF-8"?><svg xmlns="http://www.w3.org/2000/svg" font-family="sans-serif" )"
            R"(viewBox="0 0 %1 %2"><rect width="%1" height="%2" fill="#fff"/>)")
            .arg(page.size.width())
            .arg(page.size.height());
    for (const auto& [figure, corner] : page.figures)
        svg += figure->svg(QStringLiteral(R"(x="%1" y="%2" width="%3" height="%4")")
                               .arg(corner.x())
                               .arg(corner.y())
                               .arg(figure->size().width())
                               .arg(figure->size().height()));
    for (const auto& [line, at] : page.lines)
        svg += QStringLiteral(R"(<text x="%1" y="%2" font-size="%3">)")
                   .arg(at.x())
                   .arg(at.y())
                   .arg(captionSize) +
               line.toHtmlEscaped() + "</text>";
    return (svg + "</svg>\n").toUtf8();
}

void paintOn(QPaintDevice& device, const Arrangement& page) {
    QPainter painter(&device);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.scale(device.width() / page.size.width(), device.width() / page.size.width());
    for (const auto& [figure, corner] : page.figures) {
        painter.translate(corner);
        figure->paint(painter);
        painter.translate(-corner);
    }
    QFont font("sans-serif");
    font.setPixelSize(captionSize);
    painter.setFont(font);
    for (const auto& [line, at] : page.lines)
        painter.drawText(at, line);
}

} // namespace

QByteArray figureFile(const std::vector<std::vector<Figure>>& rows, const QStringList& caption,
                      const QString& ending) {
    const Arrangement page = arranged(rows, caption);
    if (ending == "svg")
        return asSvg(page);
    QBuffer bytes;
    bytes.open(QIODevice::WriteOnly);
    if (ending == "pdf") {
        constexpr double widthMm = 280;
        QPdfWriter pdf(&bytes);
        pdf.setPageLayout({QPageSize(page.size * widthMm / page.size.width(), QPageSize::Millimeter, {},
                                     QPageSize::ExactMatch),
                           QPageLayout::Portrait, QMarginsF()});
        paintOn(pdf, page);
    } else {
        QImage image((2 * page.size).toSize(), QImage::Format_RGB32);
        image.fill(Qt::white);
        paintOn(image, page);
        if (!image.save(&bytes, "PNG"))
            fail(tr("FIGURE: the picture cannot be drawn."));
    }
    return bytes.data();
}

} // namespace ptolemy::plugin
