#pragma once

#include "plugin/app/algorithms/recipe.h"

namespace ptolemy::plugin {

Recipe applyModelRecipe();
Recipe atlasRecipe();
Recipe compareDistancesRecipe();
Recipe compareRotationsRecipe();
Recipe crossValidateRecipe();
Recipe dayLengthRecipe();
Recipe distortionGridRecipe();
Recipe estimateRotationRecipe();
Recipe exportGcpsRecipe();
Recipe identifyRecipe();
Recipe importTableRecipe();
Recipe loadExampleRecipe();
Recipe rectifyRecipe();
Recipe residualVectorsRecipe();
Recipe resolutionRecipe();
Recipe rotateRecipe();
Recipe studyRecipe();
Recipe suggestRecipe();
Recipe warpRasterRecipe();

inline std::vector<Recipe> allRecipes() {
    return {
        applyModelRecipe(),    atlasRecipe(),           compareDistancesRecipe(), compareRotationsRecipe(),
        crossValidateRecipe(), dayLengthRecipe(),       distortionGridRecipe(),   estimateRotationRecipe(),
        exportGcpsRecipe(),    identifyRecipe(),        importTableRecipe(),      loadExampleRecipe(),
        rectifyRecipe(),       residualVectorsRecipe(), resolutionRecipe(),       rotateRecipe(),
        studyRecipe(),         suggestRecipe(),         warpRasterRecipe()};
}

} // namespace ptolemy::plugin
