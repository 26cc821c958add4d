#include "plugin/files/tables/archive.h"

#include "plugin/files/text.h"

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

QByteArray readFromZip(const QString& path, const QString& table, qint64 limit) {
    const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
    const QByteArray name = insideZip(path, table);
    VSIStatBufL status{};
    const std::unique_ptr<VSILFILE, int (*)(VSILFILE*)> file(VSIFOpenL(name.constData(), "rb"), VSIFCloseL);
    if (!file || VSIStatL(name.constData(), &status) != 0)
        fail(tr("its table %1 cannot be read").arg(table));
    if (status.st_size > limit)
        fail(tr("its table %1 is larger than the limit of %2 MB").arg(table).arg(limit >> 20));
    QByteArray bytes(static_cast<int>(status.st_size), '\0');
    if (const auto size = static_cast<std::size_t>(bytes.size());
        VSIFReadL(bytes.data(), 1, size, file.get()) != size)
        fail(tr("its table %1 is damaged").arg(table));
    return bytes;
}

} // namespace ptolemy::plugin
