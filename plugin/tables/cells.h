#pragma once

#include "plugin/records/text.h"

#include <concepts>

namespace ptolemy::plugin {

/// A NULL of the type.
inline QVariant nullOf(QMetaType::Type type) {
#if QT_VERSION_MAJOR >= 6
    return QVariant(QMetaType(type));
#else
    return QVariant(static_cast<QVariant::Type>(type));
#endif
}

/// An output field with its value, whose type is the field's. An empty optional or std::string is NULL.
struct Cell {
    std::string name;
    QVariant value;

    Cell(std::string field, double number) : name(std::move(field)), value(number) {}
    template <std::integral Integer>
    Cell(std::string field, Integer number) : name(std::move(field)), value(static_cast<int>(number)) {}
    Cell(std::string field, const QString& text) : name(std::move(field)), value(text) {}
    Cell(std::string field, const char* text) : Cell(std::move(field), QString::fromUtf8(text)) {}
    Cell(std::string field, const std::string& text)
        : name(std::move(field)), value(text.empty() ? nullOf(QMetaType::QString) : qs(text)) {}
    template <class Number>
    Cell(std::string field, const std::optional<Number>& number)
        : Cell(std::move(field), number.value_or(Number())) {
        if (!number)
            value = nullOf(static_cast<QMetaType::Type>(value.userType()));
    }
};

/// A feature's fields and values.
using Cells = std::vector<Cell>;
inline Cells operator+(Cells first, const Cells& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

/// The value if the condition holds.
template <class Value>
std::optional<Value> onlyIf(bool condition, Value value) {
    return condition ? std::optional(value) : std::nullopt;
}

} // namespace ptolemy::plugin
