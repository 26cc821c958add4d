#include "plugin/qgis/run/form.h"

#include <qgsprocessingoutputs.h>

namespace ptolemy::plugin {

Form::Form(std::function<void(QgsProcessingParameterDefinition*)> addParameter,
           std::function<void(QgsProcessingOutputDefinition*)> addOutput)
    : addParameter_(std::move(addParameter)), addOutput_(std::move(addOutput)) {}

void Form::add(QgsProcessingParameterDefinition* parameter, const QString& help) {
    parameter->setHelp(help);
    if (!topic_.isEmpty())
        parameter->setDescription(topic_ + QStringLiteral(" › ") + parameter->description());
    // A model is invalid unless it sets every parameter that is not optional, default or no default.
    if (parameter->defaultValue().isValid())
        parameter->setFlags(parameter->flags() | ProcessingParameterFlag::Optional);
    if (const QVariant preset = parameter->defaultValue(); unchanged_ && preset.isValid()) {
        parameter->metadata()[presetKey] = preset;
        parameter->setDefaultValue({});
        if (auto* choice = dynamic_cast<QgsProcessingParameterEnum*>(parameter)) {
            choice->setOptions(QStringList{unchangedWord} + choice->options());
            choice->setDefaultValue(unchangedWord);
        }
    }
    if (shown_ == Shown::Advanced)
        parameter->setFlags(parameter->flags() | ProcessingParameterFlag::Advanced);
    addParameter_(parameter);
}

void Form::table(const Label& label, bool optional) {
    add(new QgsProcessingParameterFeatureSource(
            label.name, label.title, {static_cast<int>(ProcessingSourceType::Vector)}, {}, optional),
        label.help);
}

void Form::field(const Label& label, const QString& parent) {
    // A dialog lists only the columns of a layer that is chosen in it, which a study's stored input is not.
    if (unchanged_)
        text(label);
    else
        add(new QgsProcessingParameterField(label.name, label.title, {}, parent,
                                            ProcessingFieldParameterDataType::Any, false, true),
            label.help);
}

void Form::file(const Label& label, const QString& filter, bool optional) {
    add(new QgsProcessingParameterFile(label.name, label.title, ProcessingFileParameterBehavior::File, {}, {},
                                       optional, filter),
        label.help);
}

void Form::text(const Label& label, const QVariant& preset, bool optional) {
    add(new QgsProcessingParameterString(label.name, label.title, preset, false, optional), label.help);
}

void Form::number(const Label& label, const QVariant& preset, double lowest, double highest) {
    add(new QgsProcessingParameterNumber(label.name, label.title, ProcessingNumberParameterType::Double,
                                         preset, !preset.isValid(), lowest, highest),
        label.help);
}

void Form::integer(const Label& label, int preset, int lowest, int highest) {
    add(new QgsProcessingParameterNumber(label.name, label.title, ProcessingNumberParameterType::Integer,
                                         preset, false, lowest, highest),
        label.help);
}

void Form::choice(const Label& label, const QStringList& words) {
    add(new QgsProcessingParameterEnum(label.name, label.title, words, false, words.first(), false, true),
        label.help);
}

void Form::flag(const Label& label, bool preset) {
    if (unchanged_)
        choice(label, preset ? QStringList{"true", "false"} : QStringList{"false", "true"});
    else
        add(new QgsProcessingParameterBoolean(label.name, label.title, preset), label.help);
}

void Form::layerOutput(const Label& label, SourceType type, Need need) {
    add(new QgsProcessingParameterFeatureSink(label.name, label.title, type, {}, need != Need::Required,
                                              need != Need::OnRequest),
        label.help);
}

void Form::fileOutput(const Label& label, const QString& filter, Need need) {
    add(new QgsProcessingParameterFileDestination(label.name, label.title, filter, {}, need != Need::Required,
                                                  need != Need::OnRequest),
        label.help);
}

void Form::numberOutput(const QString& name, const QString& title) {
    addOutput_(new QgsProcessingOutputNumber(name, title));
}

} // namespace ptolemy::plugin
