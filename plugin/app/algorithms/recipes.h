#pragma once

#include "plugin/app/algorithms/recipe.h"

#include <array>

namespace ptolemy::plugin {

void defineApplyModel(Recipe& form);
void defineAtlas(Recipe& form);
void defineCompareDistances(Recipe& form);
void defineCompareRotations(Recipe& form);
void defineCrossValidate(Recipe& form);
void defineDayLength(Recipe& form);
void defineDistortionGrid(Recipe& form);
void defineEstimateRotation(Recipe& form);
void defineExportGcps(Recipe& form);
void defineIdentify(Recipe& form);
void defineImportTable(Recipe& form);
void defineLoadExample(Recipe& form);
void defineRectify(Recipe& form);
void defineResidualVectors(Recipe& form);
void defineResolution(Recipe& form);
void defineRotate(Recipe& form);
void defineStudy(Recipe& form);
void defineSuggest(Recipe& form);
void defineWarpRaster(Recipe& form);

inline constexpr std::array allDefinitions = {
    defineApplyModel,    defineAtlas,           defineCompareDistances, defineCompareRotations,
    defineCrossValidate, defineDayLength,       defineDistortionGrid,   defineEstimateRotation,
    defineExportGcps,    defineIdentify,        defineImportTable,      defineLoadExample,
    defineRectify,       defineResidualVectors, defineResolution,       defineRotate,
    defineStudy,         defineSuggest,         defineWarpRaster};

} // namespace ptolemy::plugin
