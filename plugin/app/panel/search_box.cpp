#include "plugin/app/panel/search_box.h"

#include "plugin/records/text.h"

#include <QKeyEvent>
#include <QListWidget>
#include <QTimer>

namespace ptolemy::plugin {

SearchBox::SearchBox(QWidget* panel, std::function<Found(const QString&)> find,
                     std::function<void(const Finder::Hit&)> take)
    : QLineEdit(panel), list_(new QListWidget(panel)) {
    setObjectName("ptolemySearch");
    setPlaceholderText(plugin::tr("Find a name, a passage, a modern town or coordinates"));
    setClearButtonEnabled(true);
    list_->setObjectName("ptolemyHits");
    list_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    list_->setWordWrap(true);
    list_->setAlternatingRowColors(true);
    list_->hide();
    const auto takeHit = [this, take = std::move(take)] {
        if (const int row = list_->currentRow(); row >= 0 && row < std::ssize(hits_)) {
            take(Finder::Hit(hits_[row]));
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

void SearchBox::list(Found found) {
    constexpr std::size_t most = 50;
    constexpr int mostInView = 8;
    const std::size_t count = found.hits.size();
    hits_ = std::move(found.hits);
    hits_.resize(std::min(most, count));
    list_->clear();
    for (const Finder::Hit& hit : hits_)
        list_->addItem(hit.line);
    if (count == 0 || count > most)
        list_->addItem(
            count == 0
                ? found.excuse
                : plugin::tr("These are the first %1 of %2. Type more to narrow them.").arg(most).arg(count));
    list_->setCurrentRow(hits_.empty() ? -1 : 0);
    // A line mostly needs two rows.
    list_->setGeometry(x(), geometry().bottom(), parentWidget()->width() - 2 * x(),
                       (2 * std::min(mostInView, list_->count()) + 1) * fontMetrics().lineSpacing());
    list_->setVisible(!text().trimmed().isEmpty());
    list_->raise();
}

} // namespace ptolemy::plugin
