# Only headers of Boost are used, and conda-forge ships these without a CMake package.
find_path(Boost_INCLUDE_DIR boost/math/distributions.hpp REQUIRED)
# Eigen 5 turns down a request for version 3.3, and Eigen 3.3 one for a range of versions.
find_package(Eigen3 REQUIRED NO_MODULE)
if(Eigen3_VERSION VERSION_LESS 3.3)
    message(FATAL_ERROR "Eigen 3.3 or later is needed, but ${Eigen3_DIR} has ${Eigen3_VERSION}.")
endif()
find_package(PROJGeodesic REQUIRED)
find_package(Threads REQUIRED)
find_path(NANOFLANN_INCLUDE_DIR nanoflann.hpp REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(ptolemy_core STATIC ${sources})
add_library(Ptolemy::core ALIAS ptolemy_core)
set_target_properties(ptolemy_core PROPERTIES EXPORT_NAME core)
target_compile_features(ptolemy_core PUBLIC cxx_std_20)
target_include_directories(ptolemy_core PUBLIC
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/ptolemy>)
target_include_directories(ptolemy_core SYSTEM PUBLIC $<BUILD_INTERFACE:${Boost_INCLUDE_DIR}> PRIVATE ${NANOFLANN_INCLUDE_DIR})
target_link_libraries(ptolemy_core
    PUBLIC $<BUILD_INTERFACE:Eigen3::Eigen>
    PRIVATE PROJGeodesic::PROJGeodesic Threads::Threads)
compile_by_folder(ptolemy_core)
target_precompile_headers(ptolemy_core PRIVATE <algorithm> <array> <cmath> <functional> <map> <memory> <numeric>
    <optional> <random> <set> <sstream> <string> <unordered_map> <variant> <vector> <Eigen/Core>)

# No installed header needs Eigen or Boost, so an outside program needs neither.
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/Ptolemy)
install(TARGETS ptolemy_core EXPORT PtolemyTargets ARCHIVE COMPONENT core)
# rectify/rectify.h and all that it includes.
foreach(header
        base/error base/fitted base/lists base/statistics catalogue/ordered catalogue/place catalogue/trend coast/land
        coast/setting geo/box geo/coordinates geo/course geo/ellipse geo/neighbours geo/sphere journal/findings
        journal/monitor journal/remarks journal/wording paper/equations prediction/calibration
        prediction/error_model prediction/formats/collocation prediction/formats/field
        prediction/miss prediction/model
        prediction/predictor rectify/rectify rectify/result rectify/settings rotation/adjustment
        rotation/estimate rotation/rotation rotation/turns text/kind text/passage turns/limits turns/sides
        units/adjustment units/problem)
    cmake_path(GET header PARENT_PATH folder)
    install(FILES ${header}.h DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/ptolemy/core/${folder} COMPONENT core)
endforeach()
install(EXPORT PtolemyTargets NAMESPACE Ptolemy:: DESTINATION ${package_dir} COMPONENT core)
include(CMakePackageConfigHelpers)
write_basic_package_version_file(PtolemyConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_SOURCE_DIR}/cmake/PtolemyConfig.cmake ${PROJECT_SOURCE_DIR}/cmake/FindPROJGeodesic.cmake
    ${CMAKE_CURRENT_BINARY_DIR}/PtolemyConfigVersion.cmake DESTINATION ${package_dir} COMPONENT core)
