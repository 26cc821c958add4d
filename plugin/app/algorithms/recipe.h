#pragma once

#include "plugin/qgis/output/outputs.h"
#include "plugin/qgis/run/form.h"

namespace ptolemy::plugin {

enum class Section { Begin, Rectify, Prepare, Analyse, Map };

/// All that an algorithm's file provides: the form of its parameters, its names, and what it does.
struct Recipe : Form {
    /// Reads the parameters, calls the core and hands the results to the outputs. It may throw anything.
    using Execute = void (*)(Run&, Outputs&);

    using Form::Form;
    void describe(const QString& name, const QString& displayName, Section group, Execute job) {
        id = name;
        title = displayName;
        section = group;
        execute = job;
    }

    QString id;
    QString title;
    Section section = Section::Rectify;
    Execute execute = nullptr;
    /// Plain paragraphs, the first of which is also the tooltip.
    QList<QString> help;
    /// What the groups of its results are called, for an algorithm that is run again and again.
    QString series;
};

std::unique_ptr<QgsProcessingAlgorithm> makeAlgorithm(void (*define)(Recipe&));

/// Call it when the provider is gone. A dialog may still hold an algorithm, which would point to it.
void detachAlgorithms();

} // namespace ptolemy::plugin
