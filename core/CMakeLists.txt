find_package(Boost 1.70 REQUIRED)
find_package(Eigen3 3.3 REQUIRED NO_MODULE)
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
target_include_directories(ptolemy_core SYSTEM PRIVATE ${NANOFLANN_INCLUDE_DIR})
target_link_libraries(ptolemy_core
    PUBLIC $<BUILD_INTERFACE:Eigen3::Eigen> $<BUILD_INTERFACE:Boost::boost>
    PRIVATE PROJGeodesic::PROJGeodesic Threads::Threads)

# The headers that need Eigen or Boost are internal, so an outside program needs neither.
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/Ptolemy)
install(TARGETS ptolemy_core EXPORT PtolemyTargets ARCHIVE COMPONENT core)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/core DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/ptolemy COMPONENT core
    FILES_MATCHING PATTERN "*.h"
    REGEX "/(random|conditions|starting_values|collocation_system|sampler|consensus)\\.h$" EXCLUDE)
install(EXPORT PtolemyTargets NAMESPACE Ptolemy:: DESTINATION ${package_dir} COMPONENT core)
include(CMakePackageConfigHelpers)
write_basic_package_version_file(PtolemyConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_SOURCE_DIR}/cmake/PtolemyConfig.cmake ${PROJECT_SOURCE_DIR}/cmake/FindPROJGeodesic.cmake
    ${CMAKE_CURRENT_BINARY_DIR}/PtolemyConfigVersion.cmake DESTINATION ${package_dir} COMPONENT core)
