#pragma once

#include <QLabel>
#include <QLineEdit>
#include <QMenu>
#include <QProgressBar>
#include <QTabWidget>

namespace ptolemy::plugin {

/// The panel's plain widgets, and where everything stands. Nothing in it moves or changes its size with what
/// it shows.
struct PanelLayout {
    /// Takes the three widgets that the panel makes itself, and gives buttons to its commands, which it finds
    /// by their names. The panel then owns all widgets.
    void arrange(QWidget& panel, QWidget* search, QWidget* place, QWidget* list) const;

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
