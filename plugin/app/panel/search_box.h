#pragma once

#include "plugin/records/search/finder.h"

#include <QLineEdit>

class QListWidget;

namespace ptolemy::plugin {

/// Finds places while the user types. The hits lie over what is below it, so that nothing moves.
class SearchBox : public QLineEdit {
public:
    struct Found {
        std::vector<Finder::Hit> hits;
        /// Why there are none.
        QString excuse;
    };
    /// `take` gets the chosen hit. Neither function may throw.
    SearchBox(QWidget* panel, std::function<Found(const QString&)> find,
              std::function<void(const Finder::Hit&)> take);

protected:
    void keyPressEvent(QKeyEvent* event) override;

private:
    void list(Found found);

    std::vector<Finder::Hit> hits_;
    QListWidget* list_;
};

} // namespace ptolemy::plugin
