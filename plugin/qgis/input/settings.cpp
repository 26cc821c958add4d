#include "plugin/qgis/input/settings.h"
#include "core/identification/identify.h"
#include "plugin/qgis/input/input_settings.h"
#include "plugin/qgis/input/land.h"

namespace ptolemy::plugin {
namespace {

constexpr ArcMinutes defaultPriorSigma{30};

void defineSigmas(Form& form, const QString& coordinates) {
    for (const Axis axis : axes)
        form.number({"SIGMA" + axisSuffix(axis), tr("Sigma of %1 (arc minutes)").arg(tr(axisName(axis))),
                     tr("The a priori standard deviation of the %1 ancient coordinates. It overrides a "
                        "column sigma%2. With neither, it is estimated from the data.")
                         .arg(coordinates, axisSuffix(axis).toLower())});
}

void defineSearch(Form& form) {
    form.field({"UNIT_FIELD", tr("Column with given units"),
                tr("A column of the identifications. These units are adjusted as given, with no search.")},
               "MODERN");
    form.field(
        {"SUBSET_FIELD", tr("Column with initial subsets"),
         tr("A column of the identifications. The search starts from these subsets instead of its own.")},
        "MODERN");
    form.text({"REFERENCE_UNIT", tr("Reference unit"),
               tr("The unit that relative shifts refer to. By default the one nearest to the centre.")});
    defineAlpha(form);
    form.number({"ALPHA_INDIVIDUAL", tr("Level of the individual test"),
                 tr("The share of sound coordinates that the test for gross errors wrongly refuses.")},
                TestLevels().individual, 0, 1);
    form.number({"MAX_DISTANCE", tr("Greatest distance between neighbours (km)"),
                 tr("A place joins a unit only within this distance of a member. By default it follows from "
                    "the spacing of the places, and is at least 150 km.")});
}

} // namespace

void defineRotation(Form& form, bool optional) {
    const QString notation =
        tr(" In any notation, such as 58.5 or 58°30′.") + (optional ? tr(" Estimated if empty.") : QString());
    for (const Axis axis : axes)
        form.text({"PIVOT" + axisSuffix(axis), tr("Pivot: ancient %1").arg(tr(axisName(axis))),
                   tr("Of the point about which the places were turned.") + notation},
                  {}, optional);
    form.text({"ANGLE", tr("Angle of the distortion"), tr("Anticlockwise is positive.") + notation}, {},
              optional);
}

void defineRotatedField(Form& form, const QString& parent) {
    form.field({"ROTATED_FIELD", tr("Column that marks turned places"),
                tr("A column of the ancient layer: 1, true or yes for a turned place; 2, 3 and so on for "
                   "further blocks, which only rectify and crossvalidate turn. Without it, a rotation "
                   "applies to all places.")},
               parent);
}

void defineRegionField(Form& form, const QString& parent) {
    form.field(
        {"REGION_FIELD", tr("Column with regions"),
         tr("A column of the ancient layer. Each of its values is a region that is analysed by itself.")},
        parent);
}

void defineScales(Form& form) {
    for (const Axis axis : axes)
        form.number(
            {"SCALE" + axisSuffix(axis), tr("Scale of %1").arg(tr(axisName(axis))),
             tr("The postulated number of ancient degrees to one modern degree. Estimated if empty.")});
}

void defineAlpha(Form& form) {
    form.number({"ALPHA", tr("Level of the overall test"),
                 tr("The share of sound adjustments that the overall test wrongly rejects.")},
                TestLevels().overall, 0, 1);
}

void defineProbability(Form& form) {
    form.number({"PROBABILITY", tr("Probability of ellipses"),
                 tr("How often an ellipse should hold the true position.")},
                RectifySettings().probability, 0, 1);
}

std::uint64_t readSeed(const Parameters& parameters) {
    return static_cast<std::uint64_t>(parameters.number("SEED").value_or(1));
}

void defineLeastProbability(Form& form) {
    form.number({"MIN_PROBABILITY", tr("Least probability of a match"),
                 tr("A less likely site is listed among the candidates instead.")},
                IdentifySettings().minProbability, 0, 1);
}

double readLeastProbability(const Parameters& parameters) {
    return parameters.number("MIN_PROBABILITY").value_or(IdentifySettings().minProbability);
}

void defineRectifySettings(Form& form) {
    form.show(Shown::Advanced);
    form.topic(tr("Turns"));
    form.choice({"ROTATION", tr("Rotation"),
                 tr("auto uses the pivot and angle as far as they are given and estimates the rest; with "
                    "nothing given it looks for turned blocks. none takes the coordinates as they are.")},
                {"auto", "none"});
    defineRotation(form, true);
    defineRotatedField(form, "ANCIENT");
    form.topic(tr("Scales and noise"));
    defineScales(form);
    form.flag({"HOLD_SCALES", tr("Keep postulated scales whatever the data say"),
               tr("Otherwise the search replaces a postulated scale that the units refute at the level of "
                  "the individual test, and warns.")},
              false);
    defineSigmas(form, tr("rotation-corrected"));
    defineRegionField(form, "ANCIENT");
    form.topic(tr("Units"));
    defineSearch(form);
    form.topic(tr("Prediction"));
    form.choice({"PREDICTION", tr("Prediction outside units"),
                 tr("auto takes the method that predicts the control points best. units is the paper's "
                    "transformation of the unit around the place. collocation is a smooth field, which suits "
                    "warping maps.")},
                {"auto", "units", "collocation"});
    defineLand(form);
    defineProbability(form);
    form.topic(tr("Computing"));
    form.integer({"SEED", tr("Random seed"),
                  tr("The same seed gives the same result. Try others to see how firm the units are.")},
                 1, 0, INT_MAX);
    form.integer({"THREADS", tr("Threads"), tr("0 uses all cores. The result does not depend on it.")}, 0, 0,
                 256);
    defineColumns(form);
    form.show(Shown::Plain);
}

RectifySettings readRectifySettings(const Parameters& parameters) {
    RectifySettings settings;
    settings.rotate = parameters.choice("ROTATION") == "auto";
    settings.pivot = parameters.angles("PIVOT");
    settings.angle = parameters.angle("ANGLE");
    settings.turnedKnown = !parameters.text("ROTATED_FIELD").isEmpty();
    settings.scales = parameters.numbers("SCALE");
    settings.holdScales = parameters.flag("HOLD_SCALES");
    settings.sigma = parameters.sigmas("SIGMA");
    settings.grouping = !parameters.text("UNIT_FIELD").isEmpty()     ? Grouping::Units
                        : !parameters.text("SUBSET_FIELD").isEmpty() ? Grouping::Subsets
                                                                     : Grouping::Search;
    settings.levels = {parameters.number("ALPHA").value_or(0),
                       parameters.number("ALPHA_INDIVIDUAL").value_or(0)};
    settings.reachKm = parameters.number("MAX_DISTANCE");
    settings.referenceUnit = idText(parameters.value("REFERENCE_UNIT")).toStdString();
    const QString method = parameters.choice("PREDICTION");
    settings.prediction = method == "units"         ? Method::Units
                          : method == "collocation" ? Method::Collocation
                                                    : Method::Auto;
    settings.probability = parameters.number("PROBABILITY").value_or(0);
    settings.seed = readSeed(parameters);
    settings.threads = static_cast<unsigned>(parameters.number("THREADS").value_or(0));
    settings.validate();
    return settings;
}

void defineRotationSettings(Form& form) {
    defineScales(form);
    defineSigmas(form, tr("raw"));
    for (const Axis axis : axes)
        form.text({"PRIOR_SHIFT" + axisSuffix(axis), tr("Prior shift in %1").arg(tr(axisName(axis))),
                   tr("The average shift expected of the turned places, as an angle in any notation. If "
                      "empty, it is taken from unturned control points nearby.")});
    for (const Axis axis : axes)
        form.text({"PRIOR_SIGMA" + axisSuffix(axis),
                   tr("Sigma of the prior shift in %1").arg(tr(axisName(axis))),
                   tr("A bare number is arc minutes, so 5 and 0°05′ are the same. 30′ if empty.")});
    form.choice({"GROSS_ERRORS", tr("Gross errors"),
                 tr("Whether places more than four sigmas off take part. auto keeps them if all sigmas are "
                    "given, as the paper does, and otherwise excludes them.")},
                {"auto", "keep", "exclude"});
    defineAlpha(form);
}

RotationSettings readRotationSettings(Run& run) {
    RotationSettings settings;
    settings.options.scales = run.numbers("SCALE");
    settings.options.angle = run.angle("ANGLE");
    settings.options.alpha = run.number("ALPHA").value_or(0);
    settings.options.probability = run.number("PROBABILITY").value_or(settings.options.probability);
    settings.sigma = run.sigmas("SIGMA");
    const QString gross = run.choice("GROSS_ERRORS");
    settings.grossErrors = gross == "keep"      ? GrossErrors::Keep
                           : gross == "exclude" ? GrossErrors::Exclude
                                                : GrossErrors::Auto;
    const OptionalPair shift = run.angles("PRIOR_SHIFT");
    const OptionalSigmas sigma = run.sigmas("PRIOR_SIGMA");
    for (const Axis axis : axes) {
        if (const std::optional<double> degrees = shift[axis])
            settings.options.shiftPrior[axis] = {*degrees, sigma[axis].value_or(defaultPriorSigma)};
        if (shift[axis] && !sigma[axis])
            run.note(tr("PRIOR_SIGMA%1 is empty, so %2′ is assumed.")
                         .arg(axisSuffix(axis))
                         .arg(defaultPriorSigma.value));
        if (!shift[axis] && sigma[axis])
            run.caution(tr("PRIOR_SIGMA%1 is not used without PRIOR_SHIFT%1.").arg(axisSuffix(axis)));
    }
    settings.options.validate();
    validateSigmas(settings.sigma);
    return settings;
}

} // namespace ptolemy::plugin
