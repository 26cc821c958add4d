#pragma once

#include "plugin/qgis/output/outputs.h"
#include "plugin/qgis/run/form.h"

namespace ptolemy::plugin {

enum class Section { Begin, Rectify, Prepare, Analyse, Map };

/// All that an algorithm's file provides.
struct Recipe {
    QString id;
    QString title;
    Section section = Section::Rectify;
    /// Plain paragraphs, the first of which is also the tooltip.
    QStringList help;
    void (*define)(Form&) = nullptr;
    /// Reads the parameters, calls the core and hands the results to the outputs. It may throw anything.
    void (*execute)(Run&, Outputs&) = nullptr;
    /// What the groups of its results are called, for an algorithm that is run again and again.
    QString series = {};
};

std::unique_ptr<QgsProcessingAlgorithm> makeAlgorithm(const Recipe& recipe);

/// Call it when the provider is gone. A dialog may still hold an algorithm, which would point to it.
void detachAlgorithms();

} // namespace ptolemy::plugin
