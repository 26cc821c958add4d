#include "plugin/publish/report/turn_figure.h"

#include "plugin/publish/atlas/sheet_plan.h"
#include "plugin/publish/report/reports.h"
#include "plugin/qgis/styles/palette.h"

#include <set>

namespace ptolemy::plugin {
namespace {

constexpr double panelWidth = 480;
/// Past this many places, marks shrink and have no names.
constexpr std::size_t mostNamed = 400;

/// Draws one block, or with the number 0 all places.
class BlockDrawer {
public:
    BlockDrawer(const Atlas& atlas, const Rectification& result, int turn)
        : atlas_(atlas), result_(result), turn_(turn), labels_(atlas.labels()) {
        for (std::size_t i = 0; i < atlas.places.size(); ++i)
            if (atlas.places[i].turn == turn)
                members_.push_back(i);
        // Identified places are named first, and short names before long ones.
        std::ranges::stable_sort(members_, {}, [&](std::size_t i) {
            return std::pair(atlas.places[i].match() == nullptr, labels_[i].size());
        });
    }

    bool empty() const { return members_.empty(); }

    Figure ancient(MapFrame frame, const QString& title) const {
        std::vector<Pair> shown = pointsIn(frame);
        const Rotation* rotation = turn_ > 0 ? &result_.turns[turn_ - 1].rotation : nullptr;
        if (rotation != nullptr)
            shown.push_back(plain(rotation->pivot()));
        Figure figure(title, shown, 0.5, width(), shape());
        figure.parchment();
        for (const Outline& coast : atlas_.coasts)
            drawCoast(figure, coast, frame);
        if (rotation != nullptr)
            drawPivot(figure, *rotation, frame);
        for (const std::size_t i : members_)
            figure.mark(atlas_.places[i].at(frame), Figure::Mark::Circle, Qt::white, crowded() ? 1 : 2.4,
                        crowded() ? QString() : atlas_.places[i].name());
        name(figure, frame);
        return figure;
    }

    Figure modern() const {
        Figure figure(tr("On the real coast"), pointsIn(MapFrame::Modern), 0.4, width(), shape());
        figure.coastline();
        std::set<std::size_t> units;
        for (const std::size_t i : members_)
            if (const std::optional<std::size_t> unit = result_.places[atlas_.places[i].index].unit;
                unit && units.insert(*unit).second)
                figure.area(result_.units[*unit].hull, colourOf(result_.units, *unit), 0.3, false);
        const double radius = crowded() ? 1 : 3;
        for (const std::size_t i : members_) {
            const AtlasPlace& place = atlas_.places[i];
            const std::optional<std::size_t> unit = result_.places[atlas_.places[i].index].unit;
            const Pair at = place.at(MapFrame::Modern);
            const QColor colour = unit                       ? colourOf(result_.units, *unit)
                                  : place.match() != nullptr ? outsiderColour
                                                             : QColor(Qt::white);
            if (place.match() != nullptr && !crowded() && figure.shows(plain(place.computed)))
                figure.arrow(plain(place.computed), at, unit ? colour.darker(130) : QColor(0x99, 0x99, 0x99),
                             unit ? 1 : 0.5);
            figure.mark(at,
                        unit                       ? Figure::Mark::Circle
                        : place.match() != nullptr ? Figure::Mark::Star
                                                   : Figure::Mark::Diamond,
                        colour, radius, crowded() ? QString() : place.name());
        }
        for (const std::size_t unit : crowded() ? std::set<std::size_t>() : units)
            figure.label(plain(result_.units[unit].centre), qs(result_.units[unit].name), true);
        name(figure, MapFrame::Modern);
        return figure;
    }

private:
    bool crowded() const { return members_.size() > mostNamed; }
    double width() const { return turn_ > 0 ? panelWidth : 1.5 * panelWidth; }
    /// The panels of a block are equally high.
    std::optional<double> shape() const { return turn_ > 0 ? std::optional(1.15) : std::nullopt; }

    /// Without the few that lie far from all others, which would shrink the rest.
    std::vector<Pair> pointsIn(MapFrame frame) const {
        const QgsRectangle extent = extentOfPlaces(atlas_, members_, frame);
        std::vector<Pair> points;
        for (const std::size_t i : members_)
            if (const Pair at = atlas_.places[i].at(frame);
                extent.contains(QgsPointXY(longitudeNear(at.lon, extent.center().x()), at.lat)))
                points.push_back(at);
        return points;
    }

    void drawCoast(Figure& figure, const Outline& coast, MapFrame frame) const {
        for (std::size_t k = 1; k < coast.size(); ++k) {
            const std::vector step{atlas_.vertexOf(coast[k - 1], frame), atlas_.vertexOf(coast[k], frame)};
            const bool own =
                atlas_.places[coast[k - 1]].turn == turn_ && atlas_.places[coast[k]].turn == turn_;
            if (figure.shows(step[0]) || figure.shows(step[1]))
                figure.line(step, own ? coastColour : ancientColour, own && !crowded() ? 2 : 1);
        }
    }

    /// The block's direction from the pivot before and after, and between them the angle.
    void drawPivot(Figure& figure, const Rotation& rotation, MapFrame frame) const {
        constexpr int steps = 24;
        const QColor colour = unitColour(5);
        const Pair pivot = plain(rotation.pivot());
        std::vector<std::pair<double, Pair>> reaches;
        reaches.reserve(members_.size());
        for (const std::size_t i : members_)
            reaches.emplace_back(arcDegrees(pivot, plain(atlas_.places[i].used)),
                                 plain(atlas_.places[i].used));
        std::sort(reaches.begin(), reaches.end());
        std::vector<Pair> farther;
        for (std::size_t k = reaches.size() / 2; k < reaches.size(); ++k)
            farther.push_back(reaches[k].second);
        const AncientPoint tip = asAncient(pivot + 0.45 * shortest(centreOf(farther) - pivot));
        if (frame == MapFrame::Ancient) {
            std::vector<Pair> arc;
            for (int k = 0; k <= steps; ++k)
                arc.push_back(plain(Rotation(rotation.pivot(), rotation.angle() * k / steps).correct(tip)));
            figure.line({arc.front(), pivot, arc.back()}, colour, 1, true);
            figure.line(arc, colour, 1.8);
            figure.arrow(arc[steps - 3], arc.back(), colour, 1.8);
            figure.label(arc.back(), decimal(std::abs(rotation.angle())) + QChar(0xB0), true);
        }
        figure.mark(pivot, Figure::Mark::Triangle, colour, 5, tr("Pivot"));
        figure.label(pivot, tr("Pivot"));
    }

    void name(Figure& figure, MapFrame frame) const {
        for (const std::size_t i : members_)
            if (!crowded() && !labels_[i].isEmpty())
                figure.label(atlas_.places[i].at(frame), labels_[i]);
    }

    const Atlas& atlas_;
    const Rectification& result_;
    int turn_;
    std::vector<QString> labels_;
    std::vector<std::size_t> members_;
};

} // namespace

QString whereIsTurn(const Wording& wording, const Rectification& result, int turn) {
    std::vector<std::string> ids;
    for (const ControlPoint& control : result.model.controls)
        if (const ModelPlace& place = result.model.places[control.place]; place.turn == turn)
            ids.push_back(place.id);
    return qs(wording.whereAre(ids));
}

TurnFigure::TurnFigure(const Wording& wording, const Atlas& atlas, const Rectification& result) {
    for (int turn = 1; turn <= static_cast<int>(result.turns.size()); ++turn)
        if (const BlockDrawer block(atlas, result, turn); !block.empty()) {
            rows.push_back({block.ancient(MapFrame::Ancient, tr("As Ptolemy has it")),
                            block.ancient(MapFrame::Corrected, tr("Turned back")), block.modern()});
            stories << tr("The places %1 were %2.")
                           .arg(whereIsTurn(wording, result, turn),
                                describeRotation(result.turns[turn - 1].rotation));
        }
    if (const BlockDrawer all(atlas, result, 0); rows.empty()) {
        rows.push_back({all.ancient(MapFrame::Ancient, tr("As Ptolemy has it")), all.modern()});
        stories << tr("Ptolemy's map and the modern one. Nothing was turned.");
    }
    key << tr("On the real coast, a colour is a unit of places that share one shift, and an arrow runs from "
              "the computed position to the identified site.")
        << tr("A star is an identified place that fits no unit, and a diamond an unidentified one where it "
              "is predicted. Coastline: Natural Earth.");
    for (const Credit& credit : atlas.gazetteers())
        key << credit.sentence;
}

} // namespace ptolemy::plugin
