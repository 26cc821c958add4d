#include "plugin/qgis/project/style_mark.h"

#include <qgsvectorlayer.h>

#include <QCryptographicHash>
#include <QDomDocument>

namespace ptolemy::plugin {
namespace {

constexpr const char* markProperty = "ptolemy/style";

/// Qt writes attributes in any order, QGIS makes up keys, and ticks in the legend are no styling.
void addElement(QCryptographicHash& hash, const QDomElement& element) {
    static const QStringList ignored = {"key", "id", "uuid", "render", "checkstate"};
    QStringList attributes;
    const QDomNamedNodeMap all = element.attributes();
    for (int a = 0; a < all.count(); ++a)
        if (!ignored.contains(all.item(a).nodeName()))
            attributes << all.item(a).nodeName() + '=' + all.item(a).nodeValue();
    attributes.sort();
    hash.addData((element.tagName() + attributes.join('\n')).toUtf8());
    for (QDomElement child = element.firstChildElement(); !child.isNull(); child = child.nextSiblingElement())
        addElement(hash, child);
}

/// Of a copy, since reading a style fills in what the code that made it has left out.
QString digestOfStyle(const QgsVectorLayer& layer) {
    const QgsMapLayer::StyleCategories parts = QgsMapLayer::Symbology | QgsMapLayer::Labeling;
    QDomDocument document;
    QString error;
    layer.exportNamedStyle(document, error, QgsReadWriteContext(), parts);
    QgsVectorLayer copy(QgsWkbTypes::displayString(layer.wkbType()), {}, "memory");
    copy.importNamedStyle(document, error, parts);
    copy.exportNamedStyle(document, error, QgsReadWriteContext(), parts);
    QCryptographicHash hash(QCryptographicHash::Md5);
    for (const char* part : {"renderer-v2", "labeling"})
        addElement(hash, document.documentElement().firstChildElement(part));
    return QString::fromLatin1(hash.result().toHex()) + (layer.labelsEnabled() ? "+" : "");
}

} // namespace

void markStyle(QgsVectorLayer& layer) {
    layer.setCustomProperty(markProperty, digestOfStyle(layer));
}

void markDefaultStyle(QgsVectorLayer& layer) {
    if (!layer.customProperty(markProperty).isValid())
        layer.setCustomProperty(markProperty,
                                digestOfStyle(QgsVectorLayer(layer.source(), {}, layer.providerType())));
}

bool hasMarkedStyle(const QgsVectorLayer& layer) {
    return layer.customProperty(markProperty) == digestOfStyle(layer);
}

} // namespace ptolemy::plugin
