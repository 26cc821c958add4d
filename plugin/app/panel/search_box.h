#pragma once

#include "plugin/records/review/finder.h"

#include <QLineEdit>

class QListWidget;

namespace ptolemy::plugin {

/// Finds places while the user types. The hits lie over what is below it, so that nothing moves.
class SearchBox : public QLineEdit {
public:
    using Hits = std::vector<std::pair<QString, Finder::Hit>>;
    /// `find` gives each hit with its line, and `take` gets the chosen one. Neither may throw.
    SearchBox(QWidget* panel, std::function<Hits(const QString&)> find,
              std::function<void(const Finder::Hit&)> take);

protected:
    void keyPressEvent(QKeyEvent* event) override;

private:
    void list(Hits hits);

    Hits hits_;
    QListWidget* list_;
};

} // namespace ptolemy::plugin
