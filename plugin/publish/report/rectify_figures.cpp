#include "plugin/publish/report/figure.h"
#include "plugin/publish/report/reports.h"
#include "plugin/qgis/styles/palette.h"

namespace ptolemy::plugin {
namespace {

using Mark = Figure::Mark;
/// Past this many places, marks shrink and names and ellipses are left to the layers.
constexpr std::size_t mostInFull = 300;

void drawHulls(Figure& figure, const Rectification& result) {
    for (std::size_t u = 0; u < result.units.size(); ++u)
        figure.area(result.units[u].hull, colourOf(result.units, u), 0.28, false);
    for (const Unit& unit : result.units)
        if (result.units.size() <= 60)
            figure.label(plain(unit.centre), qs(unit.name), result.units.size() <= 15);
}

void addUnitsFigure(Page& page, const Atlas& atlas, const Rectification& result,
                    const std::vector<Pair>& frame) {
    Figure figure(tr("Units and residual vectors"), frame, 0.5);
    figure.coastline();
    drawHulls(figure, result);
    const bool crowded = result.model.controls.size() > mostInFull;
    for (std::size_t i = 0; i < result.places.size(); ++i) {
        const PlaceResult& place = result.places[i];
        if (!place.match)
            continue;
        const QColor colour = place.unit ? colourOf(result.units, *place.unit) : outsiderColour;
        // An arrow from off the page would explain nothing, so such a place is marked at its site.
        const Pair at = plain(figure.shows(plain(place.rectified)) ? place.rectified : place.match->position);
        figure.arrow(at, plain(place.match->position), place.unit ? colour : QColor(0x88, 0x88, 0x88),
                     (place.unit ? 1.2 : 0.6) * (crowded ? 0.4 : 1));
        figure.mark(at, place.unit ? Mark::Circle : Mark::Star, colour, crowded ? 1.9 : 3.8,
                    atlas.places[i].writtenName());
        if (!crowded)
            figure.label(at, atlas.places[i].writtenName());
    }
    page.figure({&figure},
                tr("The identified places in the area of the units. Each arrow runs from the rectified "
                   "position to the identification. A colour marks a unit and its convex hull; a star, a "
                   "place outside every unit. Coastline: Natural Earth, as supplied with QGIS."));
}

void addShiftsFigure(Page& page, const Rectification& result, std::vector<Pair> frame) {
    for (const Unit& unit : result.units)
        frame.push_back(plain(unit.centre) + unit.correctedShift());
    Figure figure(tr("Relative shifts"), frame, 0.5);
    figure.coastline();
    drawHulls(figure, result);
    for (std::size_t u = 0; u < result.units.size(); ++u) {
        const Unit& unit = result.units[u];
        figure.arrow(plain(unit.centre), plain(unit.centre) + unit.correctedShift(),
                     colourOf(result.units, u), result.units.size() > 25 ? 1 : 2.5);
    }
    page.figure({&figure}, tr("How Ptolemy displaced each unit against %1. The arrows are the relative "
                              "shifts divided by the scales, so they are true to the map.")
                               .arg(qs(result.units[result.referenceUnit].name)));
}

void addUnidentifiedFigure(Page& page, const Atlas& atlas, const Rectification& result,
                           std::vector<Pair> frame) {
    std::vector<std::size_t> lost;
    for (std::size_t i = 0; i < result.places.size(); ++i)
        if (!result.places[i].match) {
            lost.push_back(i);
            frame.push_back(plain(result.places[i].rectified));
        }
    if (lost.empty())
        return;
    const bool crowded = lost.size() > mostInFull;
    Figure figure(tr("Unidentified places"), frame, 0.5);
    figure.coastline();
    for (const std::size_t i : lost) {
        const PlaceResult& place = result.places[i];
        if (crowded) {
            const double size = place.ellipse.major;
            figure.mark(plain(place.rectified), Mark::Circle,
                        unitColour(size <= 100   ? 0
                                   : size <= 300 ? 1
                                                 : 8),
                        1.3);
            continue;
        }
        figure.area(place.ellipse.outlineAround(place.rectified, 36), unitColour(0), 0.08, true);
        figure.mark(plain(place.rectified), Mark::Diamond, Qt::white, 3, atlas.places[i].writtenName());
        figure.label(plain(place.rectified), atlas.places[i].writtenName());
    }
    page.figure(
        {&figure},
        (crowded
             ? tr("The predicted positions, coloured by the major semi-axis of the ellipse that holds the "
                  "place with a probability of %1. Blue: up to 100 km. Orange: up to 300 km. Dark red: more.")
             : tr("The predicted positions. Each ellipse holds its place with a probability of %1."))
            .arg(percent(result.model.probability)));
}

} // namespace

void addRectifyFigures(Page& page, const Atlas& atlas, const Rectification& result) {
    std::vector<Pair> frame;
    for (const PlaceResult& place : result.places)
        if (place.match && (place.unit || result.units.empty()))
            frame.insert(frame.end(), {plain(place.rectified), plain(place.match->position)});
    addUnitsFigure(page, atlas, result, frame);
    if (result.units.size() > 1)
        addShiftsFigure(page, result, frame);
    addUnidentifiedFigure(page, atlas, result, frame);
}

} // namespace ptolemy::plugin
