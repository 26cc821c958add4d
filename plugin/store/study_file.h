#pragma once

#include "plugin/store/geopackage.h"

#include <QMap>

// The parts of a study's GeoPackage that are no layers. docs/study-format.md describes the whole.

namespace ptolemy::plugin {

/// The version of the format that this release writes. It reads this one and all earlier ones.
inline constexpr int studyFormat = 3;

namespace study_table {
inline constexpr const char* facts = "ptolemy_study";
inline constexpr const char* settings = "ptolemy_settings";
inline constexpr const char* files = "ptolemy_files";
inline constexpr const char* records = "ptolemy_places";
inline constexpr const char* matches = "ptolemy_matches";
inline constexpr const char* sites = "ptolemy_sites";
inline constexpr const char* memo = "ptolemy_memo";
inline constexpr const char* originals = "ptolemy_originals";
inline constexpr const char* setAside = "set_aside";
inline constexpr const char* decisions = "decisions";
inline constexpr const char* candidates = "candidates";
inline constexpr const char* places = "places";
} // namespace study_table

/// A table of names and values.
using Entries = QMap<QString, QString>;

/// Whether the file claims to be a study, of whatever format.
bool isStudy(const QString& path);
/// Throws Error if the file is no study, or one of a later format.
Entries readFacts(const GeoPackage& study);
Entries readEntries(const GeoPackage& study, const QString& table);
void writeEntries(GeoPackage& study, const QString& table, const Entries& entries);
/// A list as the value of an entry, and back.
QString entryOf(const QStringList& list);
QStringList listIn(const QString& entry);
/// The entries whose names begin with the prefix, without it.
Entries entriesUnder(const Entries& entries, const QString& prefix);

/// A table of names and contents, such as the report and the model. A missing table is empty.
using Contents = QMap<QString, QByteArray>;
Contents readContents(const GeoPackage& study, const QString& table);
void writeContents(GeoPackage& study, const QString& table, const Contents& contents);

} // namespace ptolemy::plugin
