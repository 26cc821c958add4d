#include "plugin/app/panel/place_list.h"

#include "plugin/records/review/review_text.h"
#include "plugin/records/text.h"

#include <QAbstractListModel>
#include <QGridLayout>
#include <QScrollBar>
#include <QToolButton>

namespace ptolemy::plugin {
namespace {

/// The first entry admits all.
void fill(QComboBox& box, const QString& any, const QStringList& values) {
    const QString chosen = box.currentIndex() > 0 ? box.currentText() : QString();
    box.clear();
    box.addItems(QStringList(any) + values);
    box.setCurrentIndex(static_cast<int>(values.indexOf(chosen)) + 1);
}

} // namespace

/// It words only the rows that are in view.
class PlaceList::Rows : public QAbstractListModel {
public:
    using QAbstractListModel::QAbstractListModel;

    void show(const Review* own, std::vector<std::size_t> listed) {
        beginResetModel();
        review = own;
        places = std::move(listed);
        endResetModel();
    }
    int rowCount(const QModelIndex& parent) const override {
        return parent.isValid() ? 0 : static_cast<int>(places.size());
    }
    QVariant data(const QModelIndex& index, int role) const override {
        const bool known =
            index.isValid() && index.row() < std::ssize(places) && places[index.row()] < review->size();
        return role == Qt::DisplayRole && known ? lineOf(*review, places[index.row()]) : QVariant();
    }

    const Review* review = nullptr;
    std::vector<std::size_t> places;
};

PlaceList::PlaceList(std::function<void(std::size_t, bool)> goTo, const std::function<void()>& filtered,
                     const QList<QAction*>& buttons)
    : rows_(new Rows(this)) {
    auto* grid = new QGridLayout(this);
    grid->setContentsMargins(2, 2, 2, 2);
    grid->setSpacing(3);
    int position = 0;
    for (const auto& [box, name] : {std::pair(province_, "ptolemyProvince"),
                                    {kind_, "ptolemyKind"},
                                    {grade_, "ptolemyGrade"},
                                    {state_, "ptolemyState"}}) {
        box->setObjectName(name);
        box->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
        box->setMinimumContentsLength(6);
        box->setMaxVisibleItems(25);
        grid->addWidget(box, position / 2, position % 2);
        ++position;
        connect(box, QOverload<int>::of(&QComboBox::currentIndexChanged), this, [this, filtered] {
            refill();
            if (review_ != nullptr)
                filtered();
        });
    }
    QStringList titles;
    for (const Grade grade : grades)
        titles << gradeTitle(grade);
    fill(*grade_, plugin::tr("All grades"), titles);
    fill(*state_, plugin::tr("Decided or not"),
         {plugin::tr("Not yet decided"), plugin::tr("Decided"), plugin::tr("In conflict")});
    view_->setObjectName("ptolemyRows");
    view_->setModel(rows_);
    view_->setUniformItemSizes(true);
    view_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    progress_->setObjectName("ptolemyProgress");
    progress_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    grid->addWidget(progress_, 2, 0, 1, 2);
    grid->addWidget(view_, 3, 0, 1, 2);
    for (int k = 0; k < buttons.size(); ++k) {
        auto* button = new QToolButton;
        button->setDefaultAction(buttons[k]);
        button->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
        grid->addWidget(button, 4, k);
    }
    const auto turn = [this, goTo = std::move(goTo)](const QModelIndex& row, bool inFull) {
        if (row.isValid())
            goTo(rows_->places.at(row.row()), inFull);
    };
    connect(view_->selectionModel(), &QItemSelectionModel::selectionChanged, this,
            [this, turn] { turn(view_->selectionModel()->selectedIndexes().value(0), false); });
    connect(view_, &QListView::activated, this, [turn](const QModelIndex& row) { turn(row, true); });
}

void PlaceList::showReview(const Review* review) {
    review_ = nullptr;
    QStringList provinces;
    QStringList kinds;
    for (std::size_t i = 0; review != nullptr && i < review->size(); ++i) {
        provinces << (*review)[i].shownProvince();
        kinds << kindName((*review)[i].kind);
    }
    for (QStringList* values : {&provinces, &kinds}) {
        values->removeDuplicates();
        values->removeAll(QString());
        values->sort(Qt::CaseInsensitive);
    }
    if (review == nullptr)
        group_.clear();
    if (!group_.isEmpty())
        provinces << group_;
    const int row = view_->currentIndex().row();
    const int scrolled = view_->verticalScrollBar()->value();
    fill(*province_, plugin::tr("All provinces"), provinces);
    fill(*kind_, plugin::tr("All kinds"), kinds);
    review_ = review;
    refill();
    // The arrow keys go on from where they were.
    view_->selectionModel()->setCurrentIndex(rows_->index(std::min(row, rows_->rowCount({}) - 1)),
                                             QItemSelectionModel::NoUpdate);
    view_->doItemsLayout();
    view_->verticalScrollBar()->setValue(scrolled);
}

Review::Filter PlaceList::filter() const {
    Review::Filter filter{.state = static_cast<Review::Filter::State>(std::max(0, state_->currentIndex()))};
    if (review_ != nullptr && province_->currentText() == group_) {
        for (const QString& id : members_)
            filter.members.push_back(review_->withId(id).value_or(SIZE_MAX));
    } else if (province_->currentIndex() > 0) {
        filter.province = province_->currentText();
    }
    if (kind_->currentIndex() > 0)
        filter.kind = kindOfName(kind_->currentText().toStdString());
    if (grade_->currentIndex() > 0)
        filter.grade = grades.at(grade_->currentIndex() - 1);
    return filter;
}

void PlaceList::showOnly(const QString& title, const std::vector<std::size_t>& members) {
    group_ = members.empty() ? QString() : title;
    members_.clear();
    for (const std::size_t i : members)
        members_ << (*review_)[i].id;
    showReview(review_);
    for (QComboBox* box : {kind_, grade_, state_})
        box->setCurrentIndex(0);
    province_->setCurrentText(title);
}

void PlaceList::focusFilters() {
    province_->setFocus();
}

void PlaceList::showEvent(QShowEvent* event) {
    QWidget::showEvent(event);
    if (rows_->review != review_)
        refill();
}

void PlaceList::refill() {
    if (review_ == nullptr || !isVisible()) {
        rows_->show(nullptr, {});
        progress_->clear();
        return;
    }
    rows_->show(review_, review_->list(filter()));
    const Review::Progress progress = review_->progressOf(filter());
    progress_->setText(plugin::tr("%1 listed. %2 of %3 are decided.")
                           .arg(rows_->places.size())
                           .arg(progress.decided)
                           .arg(progress.places));
}

} // namespace ptolemy::plugin
