#include "plugin/app/panel/search_box.h"

#include "plugin/records/text.h"

#include <QKeyEvent>
#include <QListWidget>
#include <QTimer>

namespace ptolemy::plugin {

SearchBox::SearchBox(QWidget* panel, std::function<Hits(const QString&)> find,
                     std::function<void(const Finder::Hit&)> take)
    : QLineEdit(panel), list_(new QListWidget(panel)) {
    setObjectName("ptolemySearch");
    setPlaceholderText(plugin::tr("Find a place by any name, or by its passage"));
    setClearButtonEnabled(true);
    list_->setObjectName("ptolemyHits");
    list_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    list_->hide();
    const auto takeHit = [this, take = std::move(take)] {
        if (const int row = list_->currentRow(); row >= 0 && row < std::ssize(hits_)) {
            take(Finder::Hit(hits_[row].second));
            QTimer::singleShot(0, this, &QLineEdit::clear);
        }
    };
    connect(this, &QLineEdit::textChanged, this, [this, find = std::move(find)] { list(find(text())); });
    connect(this, &QLineEdit::returnPressed, this, takeHit);
    connect(list_, &QListWidget::itemClicked, this, takeHit);
    connect(list_, &QListWidget::itemActivated, this, takeHit);
}

void SearchBox::keyPressEvent(QKeyEvent* event) {
    if (event->key() == Qt::Key_Escape)
        clear();
    else if ((event->key() == Qt::Key_Down || event->key() == Qt::Key_Up) && list_->count() > 0)
        list_->setCurrentRow(
            std::clamp(list_->currentRow() + (event->key() == Qt::Key_Down ? 1 : -1), 0, list_->count() - 1));
    else
        QLineEdit::keyPressEvent(event);
}

void SearchBox::list(Hits hits) {
    constexpr int mostInView = 10;
    hits_ = std::move(hits);
    list_->clear();
    for (const auto& [line, hit] : hits_)
        list_->addItem(line);
    if (hits_.empty())
        list_->addItem(plugin::tr("No place has such a name."));
    list_->setCurrentRow(hits_.empty() ? -1 : 0);
    list_->setGeometry(x(), geometry().bottom(), width(),
                       std::min(mostInView, list_->count()) * list_->sizeHintForRow(0) +
                           4 * list_->frameWidth());
    list_->setVisible(!text().trimmed().isEmpty());
    list_->raise();
}

} // namespace ptolemy::plugin
