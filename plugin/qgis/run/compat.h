#pragma once

// All that differs between QGIS 3.22 and 4.0. The plugin uses the newest spelling, less "Qgis::", and each
// block gives that spelling to the releases before the one that introduced it.

#include <qgsconfig.h>
#include <qgslayoutrendercontext.h>
#include <qgslinesymbollayer.h>
#include <qgspallabeling.h>
#include <qgsprocessingcontext.h>
#include <qgsprocessingparameters.h>
#include <qgsprocessingutils.h>

namespace ptolemy::plugin {

inline void placeOnLastVertex(QgsMarkerLineSymbolLayer& markers) {
#if _QGIS_VERSION_INT >= 32400
    markers.setPlacements(Qgis::MarkerLinePlacement::LastVertex);
#else
    markers.setPlacement(QgsTemplatedLineSymbolLayerBase::LastVertex);
#endif
}

#if _QGIS_VERSION_INT >= 32600
using LabelPlacement = Qgis::LabelPlacement;
#else
using LabelPlacement = QgsPalLayerSettings::Placement;
#endif

#if _QGIS_VERSION_INT >= 33000
using WkbType = Qgis::WkbType;
using GeometryType = Qgis::GeometryType;
using DistanceUnit = Qgis::DistanceUnit;
#else
using WkbType = QgsWkbTypes::Type;
struct GeometryType {
    static constexpr auto Point = QgsWkbTypes::PointGeometry;
    static constexpr auto Line = QgsWkbTypes::LineGeometry;
    static constexpr auto Polygon = QgsWkbTypes::PolygonGeometry;
};
struct DistanceUnit {
    static constexpr auto Degrees = QgsUnitTypes::DistanceDegrees;
};
#endif

#if _QGIS_VERSION_INT >= 33200
inline QString filterOf(const QgsProcessingFeatureSourceDefinition& source) {
    return source.filterExpression;
}
/// Earlier releases cannot group the layers of a run themselves.
inline void loadIntoGroup(QgsProcessingContext::LayerDetails& details, const QString& group, int sortKey) {
    details.groupName = group;
    details.layerSortKey = sortKey;
}
#else
inline QString filterOf(const QgsProcessingFeatureSourceDefinition& /*source*/) {
    return {};
}
inline void loadIntoGroup(QgsProcessingContext::LayerDetails& /*details*/, const QString& /*group*/,
                          int /*sortKey*/) {}
#endif

#if _QGIS_VERSION_INT >= 33600
using ProcessingSourceType = Qgis::ProcessingSourceType;
using ProcessingParameterFlag = Qgis::ProcessingParameterFlag;
using ProcessingNumberParameterType = Qgis::ProcessingNumberParameterType;
using ProcessingFieldParameterDataType = Qgis::ProcessingFieldParameterDataType;
using ProcessingFileParameterBehavior = Qgis::ProcessingFileParameterBehavior;
using CrsWktVariant = Qgis::CrsWktVariant;
using SymbolLayerProperty = QgsSymbolLayer::Property;
#else
struct ProcessingSourceType {
    static constexpr auto Vector = QgsProcessing::TypeVector;
    static constexpr auto VectorAnyGeometry = QgsProcessing::TypeVectorAnyGeometry;
    static constexpr auto VectorPoint = QgsProcessing::TypeVectorPoint;
    static constexpr auto VectorLine = QgsProcessing::TypeVectorLine;
    static constexpr auto VectorPolygon = QgsProcessing::TypeVectorPolygon;
};
struct ProcessingParameterFlag {
    static constexpr auto Optional = QgsProcessingParameterDefinition::FlagOptional;
    static constexpr auto Advanced = QgsProcessingParameterDefinition::FlagAdvanced;
};
using ProcessingNumberParameterType = QgsProcessingParameterNumber::Type;
using ProcessingFieldParameterDataType = QgsProcessingParameterField::DataType;
using ProcessingFileParameterBehavior = QgsProcessingParameterFile::Behavior;
struct CrsWktVariant {
    static constexpr auto Preferred = QgsCoordinateReferenceSystem::WKT_PREFERRED;
};
struct SymbolLayerProperty {
    static constexpr auto StrokeWidth = QgsSymbolLayer::PropertyStrokeWidth;
    static constexpr auto FillColor = QgsSymbolLayer::PropertyFillColor;
    static constexpr auto Size = QgsSymbolLayer::PropertySize;
    static constexpr auto Name = QgsSymbolLayer::PropertyName;
};
#endif
using SourceType = std::remove_const_t<decltype(ProcessingSourceType::Vector)>;

#if _QGIS_VERSION_INT >= 34400
using LayoutRenderFlag = Qgis::LayoutRenderFlag;
#else
struct LayoutRenderFlag {
    static constexpr auto ForceVectorOutput = QgsLayoutRenderContext::FlagForceVectorOutput;
    static constexpr auto UseAdvancedEffects = QgsLayoutRenderContext::FlagUseAdvancedEffects;
};
#endif

/// The caller owns the symbol, which later releases return as a smart pointer.
template <class Symbol>
Symbol* simpleSymbol(const QVariantMap& properties) {
    return std::unique_ptr<Symbol>(Symbol::createSimple(properties)).release();
}

/// What QgsField takes and gives for a type.
inline auto fieldType(QMetaType::Type type) {
#if _QGIS_VERSION_INT >= 33800
    return type;
#else
    return static_cast<QVariant::Type>(type);
#endif
}

} // namespace ptolemy::plugin
