#include "plugin/app/study/side_files.h"

#include <QCryptographicHash>
#include <QDir>

namespace ptolemy::plugin {
namespace {

QString digestOf(const QByteArray& content) {
    return QString::fromLatin1(QCryptographicHash::hash(content, QCryptographicHash::Sha256).toHex());
}

bool liesWithin(const QDir& folder, const QString& path) {
    return path.startsWith(folder.canonicalPath() + '/') &&
           !path.mid(folder.canonicalPath().size()).contains("/.");
}

/// The other study in its folder that has written this file, if any.
QString rivalFor(const QFileInfo& study, const QString& name, const QString& relative) {
    for (const QFileInfo& other : study.dir().entryInfoList({"*.gpkg"}, QDir::Files))
        if (other != study && isStudy(other.filePath()) &&
            readEntries(GeoPackage(other.filePath(), GeoPackage::Mode::Read), study_table::facts)
                    .value("file/" + name)
                    .section(' ', 1) == relative)
            return other.fileName();
    return {};
}

} // namespace

SideFiles::SideFiles(Run& run, Study& study, Outputs& outputs, const QStringList& names)
    : study_(study), outputs_(outputs) {
    const QFileInfo own(study.path());
    const QDir folder = own.dir();
    // A study under another name was renamed, or is a copy.
    const bool moved = std::exchange(study.facts["file_name"], own.fileName()) != own.fileName();
    for (const QString& name : names) {
        // The fact is the digest of the content, and after a space the path.
        const QString fact = study.facts.value("file/" + name);
        if (outputs.wanted(name) && !run.text("PROVINCES").isEmpty())
            restricted_ << name;
        if (fact.isEmpty() || outputs.wanted(name))
            continue;
        const QString relative = fact.section(' ', 1);
        if (const QString rival = moved ? rivalFor(own, name, relative) : QString(); !rival.isEmpty()) {
            run.caution(tr("%1 is not written, since \"%2\" belongs to the study \"%3\". Name another file "
                           "for this one.")
                            .arg(name, relative, rival));
            study.facts.remove("file/" + name);
            continue;
        }
        const Location location = Location::ofFile(folder.filePath(relative));
        const auto& parameter =
            dynamic_cast<const QgsProcessingParameterFileDestination&>(*run.definition(name));
        QFile file(location.store);
        if (!QFileInfo(folder.filePath(relative)).dir().exists() || !liesWithin(folder, location.store) ||
            !parameter.fileFilter().contains("*." + QFileInfo(location.store).suffix().toLower() + ')'))
            run.caution(tr("%1 is not written, since \"%2\" is no such file in a folder beside the study. "
                           "Name it again.")
                            .arg(name, relative));
        else if (file.exists() &&
                 (!file.open(QIODevice::ReadOnly) || digestOf(file.readAll()) != fact.section(' ', 0, 0)))
            run.caution(tr("%1 is out of date, since \"%2\" is not the file that this study wrote. To "
                           "replace it, name it again.")
                            .arg(name, relative));
        else
            outputs.want({name, Destination::Kind::File, location});
    }
}

void SideFiles::write(const QString& name, const QByteArray& content) {
    outputs_.addFile(name, content);
    const QDir folder = QFileInfo(study_.path()).dir();
    const QString path = outputs_.destination(name).location.store;
    const QString relative = folder.relativeFilePath(path);
    if (!isRestricted(name) && liesWithin(folder, path))
        study_.facts["file/" + name] = digestOf(content) + ' ' + relative;
    else if (study_.facts.value("file/" + name).section(' ', 1) == relative)
        study_.facts.remove("file/" + name);
}

} // namespace ptolemy::plugin
