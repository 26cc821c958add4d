#include "plugin/layers/layer.h"

#include "core/geo/sphere.h"
#include "plugin/files/tables/headings.h"

#include <qgslinestring.h>
#include <qgsmemoryproviderutils.h>
#include <qgspolygon.h>
#include <qgsvectorlayer.h>

#include <QSet>

namespace ptolemy::plugin {
namespace {

bool sameValue(const QVariant& given, const QVariant& ours) {
    if (idText(given) == idText(ours))
        return true;
    bool number = false;
    const double value = given.toDouble(&number);
    return number && ours.userType() != QMetaType::QString && !given.isNull() && !ours.isNull() &&
           std::abs(value - ours.toDouble()) <= 1e-12 * std::max(1.0, std::abs(value));
}

std::unique_ptr<QgsLineString> lineString(const std::vector<Pair>& points) {
    QVector<double> x;
    QVector<double> y;
    for (const Pair point : points) {
        x << longitudeNear(point.lon, x.isEmpty() ? point.lon : x.last());
        y << point.lat;
    }
    return std::make_unique<QgsLineString>(x, y);
}

} // namespace

Cells operator+(Cells first, const Cells& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

void Layer::declare(const Cells& example) {
    fields.clear();
    for (const Cell& cell : example)
        fields.append(
            QgsField(qs(cell.name), fieldType(static_cast<QMetaType::Type>(cell.value.userType()))));
}

void Layer::add(const Cells& cells, const QgsGeometry& geometry) {
    if (features.isEmpty())
        declare(cells);
    QgsAttributes values;
    values.reserve(static_cast<int>(cells.size()));
    for (const Cell& cell : cells)
        values << cell.value;
    QgsFeature feature;
    feature.setAttributes(values);
    feature.setGeometry(geometry);
    features << feature;
}

void Layer::addBlank(const Cells& some) {
    QgsAttributes values(fields.count());
    for (const Cell& cell : some)
        values[fields.indexFromName(qs(cell.name))] = cell.value;
    QgsFeature feature;
    feature.setAttributes(values);
    features << feature;
}

void Layer::mergeColumns(const Table& table, const std::vector<const Row*>& rows, int firstOpen) {
    for (int column = 0; column < table.fields.count(); ++column) {
        const QgsField original = table.fields.at(column);
        const Role role = classifyHeading(original.name()).role;
        int own = fields.lookupField(original.name());
        if (own < 0 && role != Role::Lon && role != Role::Lat && original.name() != "fid") {
            own = fields.count();
            fields.append(QgsField(original.name(), original.type()));
        }
        for (int i = 0; own >= firstOpen && i < features.size(); ++i) {
            QgsAttributes values = features[i].attributes();
            values.resize(fields.count());
            if (QVariant value = rows[i] != nullptr ? rows[i]->values.value(column) : QVariant();
                !value.isNull() && fields.at(own).convertCompatible(value))
                values[own] = value;
            features[i].setAttributes(values);
        }
    }
}

QStringList Layer::insertColumns(const Table& table, const std::vector<const Row*>& rows, int position) {
    QSet<QString> taken;
    for (const QString& name : fields.names())
        taken << name.toLower();
    QSet<QString> reserved = taken;
    for (const QString& name : table.fields.names())
        reserved << name.toLower();

    QStringList names;
    std::vector<int> kept;
    QList<QgsField> list = fields.toList();
    for (int column = 0; column < table.fields.count(); ++column) {
        const QgsField original = table.fields.at(column);
        QString name = original.name();
        const int own = fields.names().indexOf(name.toLower());
        bool redundant = own >= 0;
        for (int i = 0; redundant && i < features.size(); ++i)
            redundant =
                rows[i] == nullptr || sameValue(rows[i]->values.value(column), features.at(i).attribute(own));
        if (taken.contains(name.toLower()) && !redundant)
            for (int copy = 1; reserved.contains(name.toLower()); ++copy)
                name = original.name() + "_in" + (copy > 1 ? QString::number(copy) : QString());
        names << (redundant ? name.toLower() : name);
        if (redundant)
            continue;
        taken << name.toLower();
        reserved << name.toLower();
        // A new field, since the original's constraints would forbid repeating a key.
        list.insert(position + static_cast<int>(kept.size()),
                    QgsField(name, original.type(), original.typeName(), original.length(),
                             original.precision(), original.comment(), original.subType()));
        kept.push_back(column);
    }
    fields.clear();
    for (const QgsField& field : std::as_const(list))
        fields.append(field);
    for (int i = 0; i < features.size(); ++i) {
        QgsAttributes values = features[i].attributes();
        values.insert(position, static_cast<int>(kept.size()), QVariant());
        for (std::size_t k = 0; k < kept.size() && rows[i] != nullptr; ++k)
            values[position + static_cast<int>(k)] = rows[i]->values.value(kept[k]);
        features[i].setAttributes(values);
    }
    return names;
}

std::unique_ptr<QgsVectorLayer> memoryLayer(const Layer& layer, bool withFeatures) {
    std::unique_ptr<QgsVectorLayer> memory(
        QgsMemoryProviderUtils::createMemoryLayer("layer", layer.fields, layer.wkbType, layer.crs));
    if (withFeatures) {
        QgsFeatureList features = layer.features;
        memory->dataProvider()->addFeatures(features, QgsFeatureSink::FastInsert);
        memory->updateExtents();
    }
    if (layer.style)
        layer.style(*memory);
    return memory;
}

QVariant resultOf(const std::optional<double>& value) {
    return Cell({}, value).value;
}

QgsGeometry pointAt(Pair position) {
    return pointAt(position, QgsPoint(0, 0));
}

QgsGeometry pointAt(Pair position, QgsPoint like) {
    like.setX(position.lon);
    like.setY(position.lat);
    return QgsGeometry(like.clone());
}

QgsGeometry lineThrough(const std::vector<Pair>& points) {
    return QgsGeometry(lineString(points));
}

QgsGeometry polygonOf(const std::vector<Pair>& corners) {
    std::unique_ptr<QgsLineString> ring = lineString(corners);
    ring->close();
    return QgsGeometry(new QgsPolygon(ring.release()));
}

QgsGeometry ellipseAround(ModernPoint centre, const Ellipse& ellipse) {
    constexpr int corners = 48;
    return polygonOf(ellipse.outlineAround(centre, corners));
}

} // namespace ptolemy::plugin
