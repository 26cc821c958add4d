add_library(ptolemy_support STATIC datasets.cpp scores.cpp simulator.cpp)
target_link_libraries(ptolemy_support PUBLIC Ptolemy::core)
target_compile_definitions(ptolemy_support PUBLIC PTOLEMY_SOURCE="${PROJECT_SOURCE_DIR}")
