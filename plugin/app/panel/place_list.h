#pragma once

#include "plugin/records/review/review.h"

#include <QComboBox>
#include <QLabel>
#include <QListView>

namespace ptolemy::plugin {

/// The study's places under four filters, and how far their review has come.
class PlaceList : public QWidget {
public:
    /// `goTo` gets the place that the user has chosen, and whether they want to see it in full. `filtered` is
    /// called when a filter changes. The buttons stand below the list.
    PlaceList(std::function<void(std::size_t, bool)> goTo, const std::function<void()>& filtered,
              const QList<QAction*>& buttons);

    /// The review may be null, and must last until the next call. The filters stay as far as it has their
    /// values.
    void showReview(const Review* review);
    Review::Filter filter() const;
    /// Lists these members under this title, or without any the province of that title.
    void showOnly(const QString& title, const std::vector<std::size_t>& members);
    void focusFilters();

protected:
    void showEvent(QShowEvent* event) override;

private:
    class Rows;
    void refill();

    const Review* review_ = nullptr;
    /// A unit, a river or a range, which stands last among the provinces. Its members go by their ids.
    QString group_;
    QStringList members_;
    QComboBox* province_ = new QComboBox;
    QComboBox* kind_ = new QComboBox;
    QComboBox* grade_ = new QComboBox;
    QComboBox* state_ = new QComboBox;
    Rows* rows_;
    QListView* view_ = new QListView;
    QLabel* progress_ = new QLabel;
};

} // namespace ptolemy::plugin
