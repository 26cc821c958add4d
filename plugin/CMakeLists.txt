find_package(GDAL REQUIRED)
find_package(QGIS 3.22 REQUIRED)
find_package(Qt5 5.15 REQUIRED COMPONENTS Core Gui Network Sql Svg Widgets Xml)

# Reading tables, and the peers of cross-validation, need no QGIS. Tests, fuzzers and benchmarks link them alone.
file(GLOB table_sources CONFIGURE_DEPENDS base/text.cpp tables/*.cpp model/*.cpp peers/*.cpp)
add_library(ptolemy_files STATIC ${table_sources})
target_link_libraries(ptolemy_files PUBLIC Ptolemy::core Qt5::Core GDAL::GDAL)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(REMOVE_ITEM sources ${table_sources})
qt5_add_resources(sources resources.qrc)
add_library(ptolemy_rectify MODULE ${sources})
target_link_libraries(ptolemy_rectify PRIVATE
    ptolemy_files QGIS::core Qt5::Gui Qt5::Network Qt5::Sql Qt5::Svg Qt5::Widgets Qt5::Xml)
set_source_files_properties(provider.cpp report/page.cpp PROPERTIES COMPILE_DEFINITIONS PTOLEMY_VERSION="${PROJECT_VERSION}")
target_precompile_headers(ptolemy_rectify PRIVATE
    <qgsprocessingalgorithm.h> <qgsprocessingcontext.h> <qgsprocessingfeedback.h> <qgsvectorlayer.h>)
if(CMAKE_SYSTEM_NAME STREQUAL "Linux" AND NOT PTOLEMY_SANITIZE)
    target_link_options(ptolemy_rectify PRIVATE LINKER:--no-undefined)
endif()

set(folder ${CMAKE_INSTALL_DATADIR}/qgis/python/plugins/ptolemy_rectify)
file(GENERATE OUTPUT build.json
    CONTENT "{\"library\": \"$<TARGET_FILE_NAME:ptolemy_rectify>\", \"qgis\": ${QGIS_VERSION_INT}}\n")
install(TARGETS ptolemy_rectify LIBRARY DESTINATION ${folder} COMPONENT plugin)
install(FILES loader/__init__.py ${CMAKE_CURRENT_BINARY_DIR}/build.json ../metadata.txt ../LICENSE ../README.md ../CITATION.cff
    DESTINATION ${folder} COMPONENT plugin)
install(DIRECTORY ../icons ../models ../docs DESTINATION ${folder} COMPONENT plugin
    PATTERN "*.py" EXCLUDE PATTERN "__pycache__" EXCLUDE)
install(DIRECTORY ../examples/scotland DESTINATION ${folder}/examples COMPONENT plugin)
