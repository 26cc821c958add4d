#pragma once

#include "plugin/base/algorithm.h"

namespace ptolemy::plugin {

Recipe applyModelRecipe();
Recipe crossValidateRecipe();
Recipe estimateRotationRecipe();
Recipe importTableRecipe();
Recipe rectifyRecipe();
Recipe resolutionRecipe();
Recipe rotateRecipe();
Recipe suggestRecipe();

inline std::vector<Recipe> allRecipes() {
    return {applyModelRecipe(), crossValidateRecipe(), estimateRotationRecipe(), importTableRecipe(), rectifyRecipe(), resolutionRecipe(), rotateRecipe(), suggestRecipe()};
}

} // namespace ptolemy::plugin
