#pragma once

#include "core/text/passage.h"
#include "plugin/records/located_place.h"

#include <QSet>

namespace ptolemy::plugin {

/// The part of the catalogue that a document is about. By default that is all of it.
class Provinces {
public:
    Provinces() = default;
    /// From codes, titles and chapters, separated by commas. Throws Error for one that none of the places
    /// has.
    Provinces(const QString& text, const std::vector<LocatedPlace>& places);

    bool all() const { return title_.isEmpty(); }
    bool holds(const PlaceRecord& place) const;
    /// Such as "Germania and Raetia"; empty for all.
    const QString& title() const { return title_; }

private:
    /// Returns the titles of what it has added.
    QStringList add(const QString& name, const std::vector<LocatedPlace>& places);

    QSet<QString> codes_;
    std::vector<Passage> passages_;
    QString title_;
};

} // namespace ptolemy::plugin
