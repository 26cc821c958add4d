#include "plugin/publish/report/terms.h"

#include "plugin/records/text.h"

namespace ptolemy::plugin {

std::vector<Term> termsIn(const QString& text) {
    const std::vector<Term> all = {
        {tr("Identification"), tr("a modern site that is taken to be an ancient place.")},
        {tr("Control point"), tr("an identified place, from which the others are located.")},
        {tr("Median"), tr("the middle value, which half exceed.")},
        {tr("Ellipse"),
         tr("the area around a position in which the place lies with the stated probability.")},
        {tr("Machine match"), tr("an identification that the program made from names and positions, and that "
                                 "no scholar need have checked.")},
        {tr("Pivot"), tr("the point about which a part of Ptolemy's map is turned.")},
        {tr("Shift"), tr("how far his coordinates of a district are displaced as a whole.")},
        {tr("Scale"), tr("how many of his degrees go to a real one.")},
        {tr("Rectified position"),
         tr("where his coordinates put a place once turn, scale and shift are undone.")},
        {tr("Residual"), tr("the step from the computed position of a place to its identification.")},
        {tr("Gross error"),
         tr("a residual too large to be chance, as from a copyist's slip or a wrong identification.")},
        {tr("Sigma"), tr("the standard deviation, which is the usual size of a random error.")},
        {tr("Collocation"), tr("prediction from the errors of the identified places nearby.")},
        {tr("Convex hull"), tr("the smallest area without dents that holds the places.")}};
    std::vector<Term> used;
    std::copy_if(all.begin(), all.end(), std::back_inserter(used),
                 [&](const Term& term) { return text.contains(term.name, Qt::CaseInsensitive); });
    return used;
}

} // namespace ptolemy::plugin
