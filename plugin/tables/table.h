#pragma once

#include "plugin/tables/cells.h"

namespace ptolemy::plugin {

struct Column {
    QString name;
    QMetaType::Type type = QMetaType::QString;
    /// As the provider of an input describes it. A column that we compute has no type name.
    QString typeName = {};
    int length = 0;
    int precision = 0;
    QString comment = {};
    QMetaType::Type subType = QMetaType::UnknownType;
};

struct Row {
    /// As QGIS holds a feature's attributes, so that both can share them.
    using Values = QVector<QVariant>;
    Values values;
    /// The geometry in well-known binary, or nothing.
    QByteArray wkb = {};
    /// The line or spreadsheet row in a file, the position in a layer, or the feature id in a GeoPackage.
    qint64 number = 0;
    /// Why the row's cells cannot be trusted, if so.
    QString problem = {};

    QString text(int column) const {
        return column >= 0 && column < values.size() ? cellText(values[column]) : QString();
    }
};

/// The one table: an input, whether it was a layer or a file, a table of a study, and an output.
struct Table {
    static constexpr int noGeometry = 100;
    static constexpr int anyGeometry = 0;
    static constexpr int points = 1;

    std::vector<Column> columns = {};
    std::vector<Row> rows = {};
    /// As in the well-known binary.
    int geometryType = noGeometry;
    /// An authority's code or a WKT.
    QString crs = {};
    /// For messages: the parameter and its file or layer, as in "ANCIENT (places.csv)".
    QString name = {};
    /// Equal for two parameters that were given the same file or layer.
    QString source = {};

    bool hasGeometry() const { return geometryType != noGeometry; }
    int width() const { return static_cast<int>(columns.size()); }
    const QString& heading(int column) const { return columns.at(column).name; }
    QStringList headings() const;

    /// The column of this name, if need be in another case; or −1. A row's value at −1 is NULL.
    int find(const QString& heading) const;
    /// The same with any separators, or the column of this number from 1.
    int column(const QString& heading) const;
    /// The first of these that it has.
    int firstOf(const QStringList& headings) const;
    /// As column(), but throws Error if there is none. `wantedBy` is the parameter or purpose that needs it.
    int require(const QString& heading, const QString& wantedBy) const;
    /// The cells of a few hundred rows from all over the table, leaving out headings and other rows that are
    /// mostly empty.
    QStringList sample(int column) const;

    /// The first row declares the columns, and all others must have the same.
    void add(const Cells& cells, const QByteArray& wkb = {});
    /// A row without geometry whose other cells are NULL. The columns must have been declared.
    void addBlank(const Cells& some = {});
    /// Declares the columns by an example, for a table that may get no row.
    void declare(const Cells& example);
    /// It is NULL in every row.
    void addColumn(const Column& column);
    void removeColumn(int column);
    /// Inserts an input's columns before the column `position`; row i takes its values from `from[i]`, which
    /// may be null. A column whose name is taken is dropped if its values are the same, and otherwise kept as
    /// "name_in". Returns the name that each of the input's columns has here.
    QStringList insertColumns(const Table& input, const std::vector<const Row*>& from, int position);
};

/// A row whose cells go by their columns' names. Both must outlive it.
struct NamedRow {
    const Table& table;
    const Row& row;

    QVariant operator()(const char* name) const;
    QString text(const char* name) const { return cellText((*this)(name)); }
    double number(const char* name) const { return (*this)(name).toDouble(); }
};

/// The index of the column that "3" or "field_3" stands for; negative for any other name.
int columnNumbered(const QString& name);

} // namespace ptolemy::plugin
