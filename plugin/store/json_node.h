#pragma once

#include "core/geo/coordinates.h"
#include "plugin/records/text.h"

#include <QJsonArray>
#include <QJsonObject>

namespace ptolemy::plugin {

template <class Tag>
QJsonArray pairJson(PerAxis<double, Tag> pair) {
    return {pair.lon, pair.lat};
}

/// Each item, as a member or a function gives it.
template <class Items, class Convert>
QJsonArray arrayOf(const Items& items, Convert convert) {
    QJsonArray array;
    for (const auto& item : items)
        array.append(std::invoke(convert, item));
    return array;
}

/// A part of the document, which knows its path for messages.
class Node {
public:
    Node(QJsonValue value, const Node* parent, const char* key, int index = -1)
        : value_(std::move(value)), parent_(parent), key_(key), index_(index) {}

    Node operator[](const char* key) const {
        expect(value_.isObject(), "an object");
        return {value_[QLatin1String(key)], this, key};
    }

    bool present() const { return !value_.isUndefined(); }

    double number() const {
        expect(value_.isDouble() && std::isfinite(value_.toDouble()), "a number");
        return value_.toDouble();
    }

    int integer(int lowest = -1) const {
        const double value = number();
        expect(value == std::floor(value) && value >= lowest && value <= INT_MAX, "a whole number in range");
        return static_cast<int>(value);
    }

    bool flag() const {
        expect(value_.isBool(), "true or false");
        return value_.toBool();
    }

    std::string text() const {
        expect(value_.isString(), "text");
        return value_.toString().toStdString();
    }

    template <class Tag = void>
    PerAxis<double, Tag> pair() const {
        const QJsonArray array = value_.toArray();
        expect(array.size() == 2, "a pair of numbers");
        return {Node(array[0], this, "", 0).number(), Node(array[1], this, "", 1).number()};
    }

    template <class Read>
    void each(Read read) const {
        expect(value_.isArray(), "a list");
        const QJsonArray array = value_.toArray();
        for (int i = 0; i < array.size(); ++i)
            read(Node(array[i], this, "", i));
    }

    void expect(bool condition, const char* what) const {
        if (!condition)
            fail(tr("it is damaged: \"%1\" is missing or not %2").arg(path().mid(1), tr(what)));
    }

private:
    QString path() const {
        if (parent_ == nullptr)
            return {};
        return parent_->path() + (index_ < 0 ? '.' + QString(key_) : QStringLiteral("[%1]").arg(index_));
    }

    QJsonValue value_;
    const Node* parent_;
    const char* key_;
    int index_;
};

} // namespace ptolemy::plugin
