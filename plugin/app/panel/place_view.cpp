#include "plugin/app/panel/place_view.h"

#include "plugin/records/review/review_text.h"
#include "plugin/records/text.h"

#include <QButtonGroup>
#include <QDesktopServices>
#include <QGridLayout>
#include <QLabel>
#include <QRadioButton>
#include <QTimer>
#include <QUrl>

namespace ptolemy::plugin {

PlaceView::PlaceView(std::function<void(const QString&)> follow, std::function<void()> chosen)
    : follow_(std::move(follow)), chosen_(std::move(chosen)) {
    setObjectName("ptolemyPlace");
    setWidgetResizable(true);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setBackgroundRole(QPalette::Base);
}

QWidget* PlaceView::labelOf(const QString& html) {
    auto* label = new QLabel;
    label->setTextFormat(Qt::RichText);
    label->setText(html);
    label->setWordWrap(true);
    label->setMinimumWidth(1);
    label->setAlignment(Qt::AlignTop);
    label->setTextInteractionFlags(Qt::TextSelectableByMouse | Qt::LinksAccessibleByMouse |
                                   Qt::LinksAccessibleByKeyboard);
    connect(label, &QLabel::linkActivated, this, [this](const QString& link) {
        // Showing another place deletes this label, so that waits until its signal has returned.
        if (link.startsWith(placeScheme) || link == conjectureLink || link == refusalLink || link == unitLink)
            QTimer::singleShot(0, this, [this, link] { follow_(link); });
        else if (!webLink(link).isEmpty())
            QDesktopServices::openUrl(QUrl(webLink(link)));
    });
    return label;
}

void PlaceView::showText(const QString& plain) {
    sites_ = nullptr;
    QWidget* label = labelOf(plain.toHtmlEscaped());
    label->setContentsMargins(8, 8, 8, 8);
    setWidget(label);
}

void PlaceView::showPlace(const Review& review, std::size_t place, std::optional<std::size_t> site) {
    const std::vector<ReviewedSite> sites = review.sitesOf(place);
    auto* page = new QWidget;
    auto* grid = new QGridLayout(page);
    grid->setColumnStretch(1, 1);
    grid->setContentsMargins(4, 4, 4, 4);
    grid->addWidget(labelOf(headingOf(review, place)), 0, 0, 1, 2);
    if (sites.empty())
        grid->addWidget(labelOf(ptolemy::plugin::tr("<b>It has no candidate.</b>")), 1, 0, 1, 2);
    sites_ = new QButtonGroup(page);
    const auto meritOf = [](const ReviewedSite& own) {
        return std::tuple(own.verdict == Verdict::Accepted, own.verdict != Verdict::Rejected, own.inUse);
    };
    const auto best = std::max_element(sites.begin(), sites.end(),
                                       [&](const auto& a, const auto& b) { return meritOf(a) < meritOf(b); });
    const std::size_t checked = site && *site < sites.size() ? *site : best - sites.begin();
    for (std::size_t s = 0; s < sites.size(); ++s) {
        auto* button = new QRadioButton;
        button->setAccessibleName(sites[s].site.name);
        button->setChecked(s == checked);
        connect(button, &QRadioButton::clicked, this, [this] { chosen_(); });
        sites_->addButton(button, static_cast<int>(s));
        grid->addWidget(button, static_cast<int>(s) + 2, 0, Qt::AlignTop);
        grid->addWidget(labelOf(siteInWords(sites[s])), static_cast<int>(s) + 2, 1);
    }
    grid->addWidget(labelOf(placeInWords(review, place)), static_cast<int>(sites.size()) + 2, 0, 1, 2);
    grid->setRowStretch(grid->rowCount(), 1);
    setWidget(page);
    page->setAutoFillBackground(false);
    if (sites_->checkedButton() != nullptr && site)
        QTimer::singleShot(0, sites_, [this] { ensureWidgetVisible(sites_->checkedButton()); });
}

std::size_t PlaceView::chosenSite() const {
    return sites_ == nullptr || sites_->checkedId() < 0 ? SIZE_MAX
                                                        : static_cast<std::size_t>(sites_->checkedId());
}

QVariantMap PlaceView::marksOf(const Review& review, std::size_t place, bool onAncientMap) const {
    const auto listOf = [](auto point) { return QVariant(QVariantList{point.lon, point.lat}); };
    const ReviewedPlace& own = review[place];
    if (onAncientMap)
        return {{"points", QVariantList() << listOf(own.used)}};
    const std::vector<ReviewedSite> sites = review.sitesOf(place);
    QVariantList points;
    if (own.status)
        points << listOf(own.computed);
    for (const ReviewedSite& site : sites)
        if (site.site.located && !site.onOffer)
            points << listOf(site.site.position);
    QVariantMap marks{{"points", points}};
    if (chosenSite() < sites.size() && sites[chosenSite()].site.located)
        marks["site"] = listOf(sites[chosenSite()].site.position);
    return marks;
}

void PlaceView::chooseNextSite() {
    if (sites_ == nullptr || sites_->buttons().isEmpty())
        return;
    QAbstractButton* next =
        sites_->button((sites_->checkedId() + 1) % static_cast<int>(sites_->buttons().size()));
    next->click();
    ensureWidgetVisible(next);
}

} // namespace ptolemy::plugin
