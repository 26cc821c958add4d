#pragma once

#include "plugin/base/algorithm.h"

namespace ptolemy::plugin {

Recipe estimateRotationRecipe();
Recipe rectifyRecipe();
Recipe resolutionRecipe();
Recipe rotateRecipe();

inline std::vector<Recipe> allRecipes() {
    return {estimateRotationRecipe(), rectifyRecipe(), resolutionRecipe(), rotateRecipe()};
}

} // namespace ptolemy::plugin
