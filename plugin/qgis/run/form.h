#pragma once

#include "plugin/qgis/run/run.h"

#include <functional>

namespace ptolemy::plugin {

/// Whether a parameter is in plain view or under "Advanced".
enum class Shown { Plain, Advanced };

/// Builds an algorithm's parameters. Each takes its name, its label and its help.
class Form {
public:
    explicit Form(std::function<void(QgsProcessingParameterDefinition*)> addParameter,
                  std::function<void(QgsProcessingOutputDefinition*)> addOutput);

    struct Label {
        QString name;
        QString title;
        QString help;
    };

    /// Applies to the parameters that follow.
    void show(Shown shown) {
        shown_ = shown;
        topic_.clear();
    }
    /// Heads the titles of the parameters that follow, since the dialog has no headings of its own.
    void topic(const QString& topic) { topic_ = topic; }
    /// The parameters that follow have no default, so that an empty one can stand for a stored value.
    void leaveUnchanged(bool leave) { unchanged_ = leave; }
    void add(QgsProcessingParameterDefinition* parameter, const QString& help);

    void table(const Label& label, bool optional = false);
    void field(const Label& label, const QString& parent);
    void file(const Label& label, const QString& filter, bool optional = false);
    /// A text parameter, for angles in any notation.
    void text(const Label& label, const QVariant& preset = {}, bool optional = true);
    /// Optional if there is no preset.
    void number(const Label& label, const QVariant& preset = {}, double lowest = 0, double highest = 1e6);
    void integer(const Label& label, int preset, int lowest, int highest);
    /// The first word is the default.
    void choice(const Label& label, const QStringList& words);
    void flag(const Label& label, bool preset);

    enum class Need { Required, ByDefault, OnRequest };
    void layerOutput(const Label& label, SourceType type, Need need = Need::Required);
    void fileOutput(const Label& label, const QString& filter, Need need = Need::Required);
    void numberOutput(const QString& name, const QString& title);
    void output(QgsProcessingOutputDefinition* output) { addOutput_(output); }

private:
    std::function<void(QgsProcessingParameterDefinition*)> addParameter_;
    std::function<void(QgsProcessingOutputDefinition*)> addOutput_;
    Shown shown_ = Shown::Plain;
    QString topic_;
    bool unchanged_ = false;
};

} // namespace ptolemy::plugin
