#include "plugin/qgis/output/destinations.h"

#include "plugin/qgis/output/vector_file.h"
#include "plugin/qgis/project/shown_layers.h"
#include "plugin/tables/files/table_file.h"

#include <qgsdatasourceuri.h>

#include <gdal_priv.h>
#include <ogrsf_frmts.h>

#include <QDir>
#include <QRegularExpression>

namespace ptolemy::plugin {
namespace {

using Kind = Destination::Kind;

/// GDAL can only write a spreadsheet anew, which would lose the other sheets' formulas and formats.
void refuseOtherSheets(const Destination& destination) {
    const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
    const GDALDatasetUniquePtr file(
        GDALDataset::Open(destination.location.store.toUtf8().constData(), GDAL_OF_VECTOR));
    if (file && file->GetLayerCount() > 1)
        destination.refuse(tr("it has several sheets, which would be lost. Choose a new file"));
}

void locateFile(Destination& destination, QString path, const QString& table,
                const QgsProcessingDestinationParameter& parameter) {
    destination.location = {path, table};
    if (QFileInfo(path).isDir())
        destination.refuse(tr("it is a folder"));
    if (QFileInfo(path).suffix().isEmpty())
        path += '.' + parameter.defaultFileExtension();
    const QFileInfo file(path);
    const bool sink = parameter.type() == QgsProcessingParameterFeatureSink::typeName();
    const QString driver = sink ? driverFor(path) : QString();
    if (sink && driver.isEmpty())
        destination.refuse(tr("QGIS writes no vector format with this ending"));
    if (file.exists() && (!file.isFile() || !file.isWritable()))
        destination.refuse(tr("it is read-only or not an ordinary file"));
    if (!file.dir().exists())
        destination.refuse(tr("its folder does not exist"));
    destination.location = Location::ofFile(path);
    if (driver == "GPKG" || driver == "SQLite") {
        destination.kind = Kind::Table;
        destination.namedTable = !table.isEmpty();
        destination.location.table = table.isEmpty() ? file.completeBaseName() : table;
        const QString name = destination.location.table.toLower();
        if (name == "layer_styles" || name == "qgis_projects" || name.startsWith("sqlite_") ||
            name.startsWith("gpkg_"))
            destination.refuse(tr("the file keeps this table's name for its own use"));
    } else if (isSpreadsheet(path) && file.exists()) {
        refuseOtherSheets(destination);
    }
}

std::optional<Destination> destinationOf(const Parameters& parameters,
                                         const QgsProcessingDestinationParameter& parameter) {
    static const QRegularExpression provider(R"(^(\w{3,}):(?://)?(.*))");
    Destination destination{parameter.name()};
    const QVariant value = parameters.value(parameter.name());
    QString target = value.toString();
    if (value.userType() == qMetaTypeId<QgsProcessingOutputLayerDefinition>()) {
        destination.definition = value.value<QgsProcessingOutputLayerDefinition>();
        target = destination.definition.sink.valueAsString(parameters.context().expressionContext());
    }
    if (target.isEmpty()) {
        if (!(parameter.flags() & ProcessingParameterFlag::Optional))
            fail(tr("%1 needs a destination.").arg(destination.name));
        return std::nullopt;
    }
    const bool temporary = target == QgsProcessing::TEMPORARY_OUTPUT;
    const QRegularExpressionMatch prefixed = provider.match(target);
    if (parameter.type() != QgsProcessingParameterFeatureSink::typeName()) {
        locateFile(destination, temporary ? parameter.generateTemporaryDestination() : target, {}, parameter);
    } else if (temporary || prefixed.captured(1) == "memory" || destination.definition.useRemapping()) {
        destination.kind = Kind::Temporary;
    } else if (prefixed.hasMatch() && prefixed.captured(1) != "ogr") {
        destination.kind = Kind::Database;
        destination.location = Location::ofConnection(prefixed.captured(2));
    } else if (const QgsDataSourceUri uri(prefixed.captured(2)); !uri.database().isEmpty()) {
        locateFile(destination, uri.database(), uri.table(), parameter);
    } else {
        const QString path = prefixed.hasMatch() ? prefixed.captured(2) : target;
        locateFile(destination, path.section('|', 0, 0), tableIn(path), parameter);
    }
    return destination;
}

} // namespace

std::vector<Destination> destinationsOf(const Parameters& parameters) {
    std::vector<Destination> destinations;
    for (const QgsProcessingParameterDefinition* parameter :
         parameters.algorithm().destinationParameterDefinitions()) {
        const std::optional<Destination> destination =
            destinationOf(parameters, dynamic_cast<const QgsProcessingDestinationParameter&>(*parameter));
        if (!destination)
            continue;
        for (const Destination& other : destinations)
            if (other.location.overlaps(destination->location))
                destination->refuse(
                    (other.kind == Kind::Table && destination->kind == Kind::Table
                         ? tr("%1 goes to the same file and table; name another with |layername=")
                         : tr("%1 goes to the same file"))
                        .arg(other.name));
        layersShowing(*destination, parameters); // for its refusal of unsaved edits
        destinations.push_back(*destination);
    }
    return destinations;
}

} // namespace ptolemy::plugin
