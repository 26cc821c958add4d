#pragma once

#include "plugin/records/review/review.h"

#include <QScrollArea>

#include <functional>

class QButtonGroup;

namespace ptolemy::plugin {

/// One place in words, with its candidates, of which one is chosen.
class PlaceView : public QScrollArea {
public:
    /// `follow` gets a link within the study. `chosen` is called when the user chooses a candidate.
    PlaceView(std::function<void(const QString&)> follow, std::function<void()> chosen);

    void showText(const QString& plain);
    /// It chooses this candidate, or without one the first that is in use or not rejected.
    void showPlace(const Review& review, std::size_t place, std::optional<std::size_t> site);
    /// An index into Review::sitesOf(); past its end if there is none.
    std::size_t chosenSite() const;
    void chooseNextSite();
    /// The "points" and the "site" of the panel's action ptolemyMarks.
    QVariantMap marksOf(const Review& review, std::size_t place, bool onAncientMap) const;

private:
    QWidget* labelOf(const QString& html);

    std::function<void(const QString&)> follow_;
    std::function<void()> chosen_;
    QButtonGroup* sites_ = nullptr;
};

} // namespace ptolemy::plugin
