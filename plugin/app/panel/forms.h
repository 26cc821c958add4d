#pragma once

#include "plugin/records/review/review.h"

class QWidget;

// The panel's small dialogs. Each stays open, with the reason, for as long as `save` throws Error, so that
// nothing typed is lost.

namespace ptolemy::plugin {

/// `save` gets the name, the longitude, the latitude and the reason.
void askForCorrection(QWidget* parent, const Review& review, std::size_t place, const QString& reason,
                      const std::function<void(const QStringList&)>& save);

/// It begins with this site, if there is one. `save` gets the site and its source.
void askForRival(QWidget* parent, const std::optional<SiteRecord>& site,
                 const std::function<void(const SiteRecord&, const QString&)>& save);

void askForStudy(QWidget* parent, const QString& title, const std::function<void(const QString&)>& take);

} // namespace ptolemy::plugin
