#include "plugin/tables/files/spreadsheet.h"

#include "plugin/records/text.h"
#include "plugin/tables/files/archive.h"
#include "plugin/tables/files/durations.h"
#include "plugin/tables/limits.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <cpl_vsi.h>
#include <gdal_priv.h>
#include <ogrsf_frmts.h>

#include <QRegularExpression>
#include <QScopeGuard>

namespace ptolemy::plugin {
namespace {

/// GDAL holds a whole sheet in memory, so a small archive of a huge sheet is refused before it opens.
void checkUnpackedSize(const QByteArray& archive) {
    const CPLStringList members(VSIReadDirRecursive(archive.constData()));
    qint64 total = 0;
    for (int i = 0; i < members.size(); ++i) {
        VSIStatBufL status;
        if (VSIStatL((archive + '/' + members[i]).constData(), &status) == 0)
            total += status.st_size;
    }
    if (total > mostUnpackedBytes)
        fail(tr("it unpacks to more than the limit of %1 MB").arg(mostUnpackedBytes >> 20));
}

/// LibreOffice stores a typed 58:30 as the duration PT58H30M00S.
QString durationAsTyped(QString cell) {
    static const QRegularExpression duration(R"(^(-?)PT(\d+)H(\d+)M([\d.]+)S$)");
    return cell.endsWith('S') ? cell.replace(duration, R"(\1\2:\3:\4)") : cell;
}

/// The content of an ODS file without the empty cells that Excel repeats up to the edges of a sheet and that
/// GDAL refuses. It is empty if there are none.
QByteArray trimmedContent(const QByteArray& archive) {
    static const QRegularExpression columns(
        R"( table:number-columns-repeated="\d{4,}"(?=[^<>]*/></table:table-row>))");
    static const QRegularExpression rows(
        R"( table:number-rows-repeated="\d{5,}"(?=[^<>]*>(?:<table:table-cell[^<>]*/>)*</table:table-row>))");
    QString xml = QString::fromUtf8(readMember(archive + "/content.xml"));
    const auto length = xml.size();
    return xml.remove(columns).remove(rows).size() == length ? QByteArray() : xml.toUtf8();
}

std::vector<Line> recordsOf(OGRLayer& layer) {
    std::vector<Line> records;
    qint64 cells = 0;
    for (const OGRFeatureUniquePtr& feature : layer) {
        Line record{feature->GetFID(), {}};
        for (int i = 0; i < feature->GetFieldCount(); ++i)
            record.cells << durationAsTyped(QString::fromUtf8(feature->GetFieldAsString(i)).trimmed());
        addLine(records, std::move(record), cells);
    }
    return records;
}

} // namespace

Table readSpreadsheet(Log& log, const QString& path, const QString& name, const QStringList& expected) {
    const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
    const QByteArray archive = "/vsizip/{" + path.toUtf8() + "}";
    checkUnpackedSize(archive);
    const CPLConfigOptionSetter xlsxHeaders("OGR_XLSX_HEADERS", "DISABLE", false);
    const CPLConfigOptionSetter xlsxTypes("OGR_XLSX_FIELD_TYPES", "STRING", false);
    const CPLConfigOptionSetter odsHeaders("OGR_ODS_HEADERS", "DISABLE", false);
    const CPLConfigOptionSetter odsTypes("OGR_ODS_FIELD_TYPES", "STRING", false);
    const std::array<const char*, 3> drivers = {"XLSX", "ODS", nullptr};
    QByteArray trimmed = trimmedContent(archive);
    const QByteArray inMemory =
        "/vsimem/" + QByteArray::number(reinterpret_cast<quintptr>(&trimmed)) + "/content.xml";
    const auto release = qScopeGuard([&] { VSIUnlink(inMemory.constData()); });
    if (!trimmed.isEmpty())
        VSIFCloseL(VSIFileFromMemBuffer(inMemory.constData(), reinterpret_cast<GByte*>(trimmed.data()),
                                        trimmed.size(), FALSE));
    const QByteArray source = trimmed.isEmpty() ? path.toUtf8() : "ODS:" + inMemory;
    const GDALDatasetUniquePtr file(GDALDataset::Open(source.constData(), GDAL_OF_VECTOR, drivers.data()));
    if (!file)
        fail(tr("it is damaged, protected by a password, or not a spreadsheet"));

    CPLErrorReset();
    QStringList all;
    QStringList tables;
    std::vector<Line> chosen;
    QString chosenName;
    for (OGRLayer* layer : file->GetLayers()) {
        all << QString::fromUtf8(layer->GetName());
        if (!name.isEmpty() && all.last() != name)
            continue;
        std::vector<Line> records = recordsOf(*layer);
        const bool table = !records.empty() && findHeader(records, expected).familiar >= 2;
        if (table)
            tables << all.last();
        if (table || chosen.empty()) {
            chosen = std::move(records);
            chosenName = all.last();
        }
    }
    if (CPLGetLastErrorType() >= CE_Failure)
        fail(tr("it cannot be read to its end (%1)").arg(CPLGetLastErrorMsg()));
    if (!name.isEmpty() && !all.contains(name))
        fail(tr("it has no sheet \"%1\"; its sheets are %2").arg(name, listOf(all)));
    if (tables.size() > 1)
        fail(tr("it has several sheets with tables: %1. Name one by adding |layername=%2 to the path")
                 .arg(listOf(tables), tables.first()));
    restoreDurations(archive, chosenName, chosen);
    Table table = tableOf(log, std::move(chosen), expected);
    if (all.size() > 1)
        log.note(tr("the sheet \"%1\" was read").arg(chosenName));
    return table;
}

} // namespace ptolemy::plugin
