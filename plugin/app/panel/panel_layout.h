#pragma once

#include <QLabel>
#include <QLineEdit>
#include <QList>
#include <QMenu>
#include <QProgressBar>
#include <QTabWidget>

namespace ptolemy::plugin {

/// The panel's plain widgets, and where everything stands. Nothing in it moves or changes its size with what
/// it shows.
struct PanelLayout {
    /// What the panel makes itself.
    struct Parts {
        QWidget* search;
        QAction* atAPoint;
        QWidget* place;
        QWidget* list;
        QAction* note;
        /// Seven, in two rows.
        QList<QAction*> onPlace;
        QAction* next;
        QAction* run;
    };
    /// The panel then owns all widgets.
    void arrange(QWidget& panel, const Parts& parts) const;

    QLabel* title = new QLabel;
    QMenu* menu = new QMenu(title);
    /// The place, and the list.
    QTabWidget* tabs = new QTabWidget;
    /// For a search of the gazetteer.
    QLineEdit* sites = new QLineEdit;
    QLineEdit* note = new QLineEdit;
    QProgressBar* progress = new QProgressBar;
    QLabel* status = new QLabel;
};

} // namespace ptolemy::plugin
