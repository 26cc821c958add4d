#include "plugin/app/panel/panel_layout.h"

#include "plugin/records/text.h"

#include <QGridLayout>
#include <QScrollArea>
#include <QToolButton>

namespace ptolemy::plugin {
namespace {

QToolButton* buttonFor(QAction* action) {
    auto* button = new QToolButton;
    if (action != nullptr)
        button->setDefaultAction(action);
    button->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
    return button;
}

QWidget* threeLinesFor(QLabel* label) {
    label->setTextFormat(Qt::PlainText);
    label->setTextInteractionFlags(Qt::TextSelectableByMouse);
    label->setWordWrap(true);
    label->setAlignment(Qt::AlignTop);
    auto* scroll = new QScrollArea;
    scroll->setWidget(label);
    scroll->setWidgetResizable(true);
    scroll->setFrameShape(QFrame::NoFrame);
    scroll->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    scroll->setFixedHeight(3 * label->fontMetrics().lineSpacing() + 2);
    return scroll;
}

} // namespace

void PanelLayout::arrange(QWidget& panel, QWidget* search, QWidget* place, QWidget* list) const {
    const auto button = [&](const QString& name) {
        return buttonFor(panel.findChild<QAction*>("ptolemy" + name));
    };
    title->setObjectName("ptolemyTitle");
    title->setTextFormat(Qt::PlainText);
    title->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    QFont bold = title->font();
    bold.setBold(true);
    title->setFont(bold);
    QToolButton* study = buttonFor(nullptr);
    study->setText(tr("Study"));
    study->setMenu(menu);
    study->setPopupMode(QToolButton::InstantPopup);
    sites->setObjectName("ptolemySites");
    sites->setPlaceholderText(tr("Search the gazetteer; Enter alone looks nearby"));
    note->setObjectName("ptolemyNoteText");
    note->setPlaceholderText(tr("A note, alone or for the next decision"));
    status->setObjectName("ptolemyStatus");

    auto* page = new QWidget;
    auto* column = new QVBoxLayout(page);
    column->setContentsMargins(2, 2, 2, 2);
    column->setSpacing(3);
    column->addWidget(place);
    column->addWidget(sites);
    tabs->addTab(page, tr("Place"));
    tabs->addTab(list, tr("List"));

    auto* grid = new QGridLayout(&panel);
    grid->setContentsMargins(4, 2, 4, 2);
    grid->setSpacing(3);
    grid->addWidget(title, 0, 0, 1, 3);
    grid->addWidget(study, 0, 3);
    grid->addWidget(search, 1, 0, 1, 3);
    grid->addWidget(button("What"), 1, 3);
    grid->addWidget(tabs, 2, 0, 1, 4);
    grid->setRowStretch(2, 1);
    grid->addWidget(note, 3, 0, 1, 3);
    grid->addWidget(button("Note"), 3, 3);
    const QStringList onPlace{"Accept", "Reject", "Verdict", "Here", "Rival", "Correct", "Undo"};
    for (int k = 0; k < onPlace.size(); ++k) {
        grid->addWidget(button(onPlace[k]), 4 + k / 4, k % 4);
        grid->setColumnStretch(k % 4, 1);
    }
    grid->addWidget(button("Run"), 5, 3);
    grid->addWidget(button("NextDoubtful"), 6, 0, 1, 4);
    grid->addWidget(threeLinesFor(status), 7, 0, 1, 4);
    grid->addWidget(progress, 7, 0, 1, 4, Qt::AlignBottom);
}

} // namespace ptolemy::plugin
