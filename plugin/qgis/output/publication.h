#pragma once

#include "plugin/qgis/run/destination.h"
#include "plugin/store/geopackage.h"

#include <gdal_priv.h>

namespace ptolemy::plugin {

/// Puts finished drafts in place of earlier results, all or none: unless commit() succeeds, the destructor
/// undoes what was done. All functions throw Error with the cause.
class Publication {
public:
    /// `release` is called when a file cannot be moved, and closes those that this program has open.
    explicit Publication(std::function<void()> release) : release_(std::move(release)) {}
    Publication(const Publication&) = delete;
    Publication& operator=(const Publication&) = delete;
    ~Publication();

    /// Moves all that lies in the draft's folder, which is on the same volume, beside `target`.
    void moveFiles(const QString& draft, const QString& target);
    /// Copies the draft's table into an existing file, in place of the one of that name. Returns it.
    OGRLayer& copyTable(const QString& draft, const Location& target);
    /// The file that copyTable() has opened.
    GDALDataset& container(const QString& path);

    void commit();

private:
    void move(const QString& from, const QString& to);

    std::function<void()> release_;
    std::vector<std::pair<QString, QString>> moves_;
    std::map<QString, GDALDatasetUniquePtr> containers_;
};

/// Whether the file is a database that holds more than these tables and the styles that we stored for them.
bool holdsOtherTables(const QString& path, const QStringList& tables);

} // namespace ptolemy::plugin
