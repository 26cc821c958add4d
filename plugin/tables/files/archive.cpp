#include "plugin/tables/files/archive.h"

#include "plugin/records/text.h"

#include <QFileInfo>
#include <QRegularExpression>
#include <cpl_string.h>
#include <cpl_vsi.h>

#include <memory>

namespace ptolemy::plugin {
namespace {

QByteArray insideZip(const QString& path, const QString& member) {
    return ("/vsizip/" + QFileInfo(path).absoluteFilePath() + (member.isEmpty() ? "" : "/") + member)
        .toUtf8();
}

} // namespace

QStringList tablesInZip(const QString& path) {
    static const QRegularExpression table(R"(^(?!__MACOSX/).*\.(csv|tsv|tab|txt)$)",
                                          QRegularExpression::CaseInsensitiveOption);
    static const QRegularExpression aside(R"((^|/)(readme|licen[cs]e)[^/]*$)",
                                          QRegularExpression::CaseInsensitiveOption);
    static const QRegularExpression layer(R"(\.(shp|gpkg|geojson|kml|gml)$)",
                                          QRegularExpression::CaseInsensitiveOption);
    if (!path.endsWith(".zip", Qt::CaseInsensitive))
        return {};
    const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
    const CPLStringList members(VSIReadDirRecursive(insideZip(path, {}).constData()));
    QStringList tables;
    for (int i = 0; i < members.size(); ++i) {
        const QString member = QString::fromUtf8(members[i]);
        if (layer.match(member).hasMatch())
            return {};
        if (table.match(member).hasMatch() && !aside.match(member).hasMatch())
            tables << member;
    }
    return tables;
}

QString tableNamed(const QStringList& tables, const QString& name) {
    for (const QString& table : tables)
        if (table == name || table.section('/', -1) == name)
            return table;
    return {};
}

QByteArray readMember(const QByteArray& path, qint64 limit) {
    const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
    GByte* bytes = nullptr;
    vsi_l_offset size = 0;
    VSIStatBufL status;
    const bool whole = VSIStatL(path.constData(), &status) == 0 &&
                       VSIIngestFile(nullptr, path.constData(), &bytes, &size, limit) != 0 &&
                       size == static_cast<vsi_l_offset>(status.st_size);
    const std::unique_ptr<GByte, decltype(&VSIFree)> owner(bytes, VSIFree);
    return whole ? QByteArray(reinterpret_cast<const char*>(bytes), static_cast<int>(size)) : QByteArray();
}

QByteArray readFromZip(const QString& path, const QString& table, qint64 limit) {
    QByteArray bytes = readMember(insideZip(path, table), limit);
    if (bytes.isEmpty())
        fail(tr("its table %1 is empty, damaged, or larger than the limit of %2 MB")
                 .arg(table)
                 .arg(limit >> 20));
    return bytes;
}

} // namespace ptolemy::plugin
