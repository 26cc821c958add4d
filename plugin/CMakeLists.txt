# The records, the tables, the store and the pipeline need Qt and GDAL, but no QGIS.
find_package(GDAL REQUIRED)
find_package(Qt${PTOLEMY_QT} REQUIRED COMPONENTS Core)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS records/*.cpp tables/*.cpp store/*.cpp pipeline/*.cpp)
add_library(ptolemy_records STATIC ${sources})
target_link_libraries(ptolemy_records PUBLIC Ptolemy::core Qt${PTOLEMY_QT}::Core GDAL::GDAL)
target_compile_definitions(ptolemy_records PUBLIC PTOLEMY_GDAL="${GDAL_VERSION}") # see PTOLEMY_QGIS
compile_by_folder(ptolemy_records)
optimise_lightly(ptolemy_records 2)
if(PTOLEMY_QT EQUAL 6)
    # For QTextCodec, which alone knows the old code pages everywhere. QGIS needs this module too.
    find_package(Qt6 REQUIRED COMPONENTS Core5Compat)
    target_link_libraries(ptolemy_records PUBLIC Qt6::Core5Compat)
endif()
if(NOT PTOLEMY_PLUGIN)
    return()
endif()

set(modules Core Gui Network PrintSupport Sql Svg Widgets Xml)
find_package(Qt${PTOLEMY_QT} REQUIRED COMPONENTS ${modules})
list(TRANSFORM modules PREPEND Qt${PTOLEMY_QT}::)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS qgis/*.cpp publish/*.cpp app/*.cpp)
qt_add_resources(resources resources.qrc)
set_source_files_properties(${resources} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON SKIP_PRECOMPILE_HEADERS ON)
add_library(ptolemy_rectify MODULE ${sources} ${resources})
# Release 0.1.0 has libptolemy_rectify loaded while an upgrade is unpacked over it, so that name must not return.
set_target_properties(ptolemy_rectify PROPERTIES OUTPUT_NAME ptolemy_provider)
target_link_libraries(ptolemy_rectify PRIVATE ptolemy_records QGIS::core ${modules})
target_compile_definitions(ptolemy_rectify PRIVATE PTOLEMY_VERSION="${PROJECT_VERSION}")
compile_by_folder(ptolemy_rectify)
optimise_lightly(ptolemy_rectify 1)
target_precompile_headers(ptolemy_rectify PRIVATE
    <qgsprocessingalgorithm.h> <qgsprocessingcontext.h> <qgsprocessingfeedback.h> <qgsvectorlayer.h>
    <qgslinesymbollayer.h> <qgspallabeling.h> <qgsprocessingutils.h>)
if(CMAKE_SYSTEM_NAME STREQUAL "Linux" AND NOT PTOLEMY_SANITIZE)
    target_link_options(ptolemy_rectify PRIVATE LINKER:--no-undefined)
endif()

set(PTOLEMY_PLUGINS_DIR ${CMAKE_INSTALL_DATADIR}/qgis/python/plugins CACHE STRING "QGIS's folder of plugins in the prefix")
set(folder ${PTOLEMY_PLUGINS_DIR}/ptolemy_rectify)
include(TargetProcessor)

# Packages keep the dates of their headers, so only a change in the command line makes an update rebuild all.
target_compile_definitions(ptolemy_rectify PRIVATE PTOLEMY_QGIS=${QGIS_VERSION_INT})
file(GENERATE OUTPUT build.json CONTENT "{\"library\": \"$<TARGET_FILE_NAME:ptolemy_rectify>\", \"qgis\": ${QGIS_VERSION_INT}, \
\"gdal\": \"${GDAL_VERSION}\", \"system\": \"${CMAKE_SYSTEM_NAME}\", \"processor\": \"${TARGET_PROCESSOR}\"}\n")

# A zip suits only the release that it was built for. Its metadata still admit all others, because the desktop disables
# an excluded plugin without a word, while the loader says what is wrong and what to do.
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
    cmake_host_system_information(RESULT distribution QUERY DISTRIB_PRETTY_NAME)
endif()
string(STRIP "${CMAKE_SYSTEM_NAME} ${TARGET_PROCESSOR} ${distribution}" platform)
file(READ ../metadata.txt metadata)
string(REPLACE "must be built for your QGIS" "runs only in QGIS ${QGIS_VERSION} on ${platform}" metadata "${metadata}")
file(GENERATE OUTPUT metadata.txt CONTENT "${metadata}")

install(TARGETS ptolemy_rectify LIBRARY DESTINATION ${folder} COMPONENT plugin)
# The compilers of conda-forge write their environment's path into all that they link. QGIS has loaded every library
# that ours needs, so it needs no path.
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
    install(CODE "file(RPATH_REMOVE FILE \"\$ENV{DESTDIR}\${CMAKE_INSTALL_PREFIX}/${folder}/$<TARGET_FILE_NAME:ptolemy_rectify>\")"
        COMPONENT plugin)
endif()
find_program(PYTHON NAMES python3 python HINTS /usr/bin)
execute_process(COMMAND ${PYTHON} -c "import markdown" RESULT_VARIABLE lacks_markdown ERROR_QUIET)
file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/manual)
if(lacks_markdown)
    message(WARNING "Without Python-Markdown, the Help button opens the manual as plain text.")
else()
    file(GLOB pages CONFIGURE_DEPENDS ../docs/*.md)
    add_custom_command(OUTPUT manual/README.html DEPENDS ../README.md ../CHANGELOG.md ../docs/write_html.py ${pages}
        COMMAND ${PYTHON} ${PROJECT_SOURCE_DIR}/docs/write_html.py ${PROJECT_SOURCE_DIR} manual)
    add_custom_target(manual DEPENDS manual/README.html)
    add_dependencies(ptolemy_rectify manual)
endif()

install(DIRECTORY app/loader/ ${CMAKE_CURRENT_BINARY_DIR}/manual/ DESTINATION ${folder} COMPONENT plugin
    PATTERN "__pycache__" EXCLUDE)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/build.json ${CMAKE_CURRENT_BINARY_DIR}/metadata.txt
    ../LICENSE ../README.md ../CHANGELOG.md ../CITATION.cff
    DESTINATION ${folder} COMPONENT plugin)
include(Leaflet)
include(BaseMap)
install(DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/page ../page ../icons ../layouts ../models ../docs DESTINATION ${folder} COMPONENT plugin
    PATTERN "*.py" EXCLUDE PATTERN "__pycache__" EXCLUDE)
install(DIRECTORY ../examples/scotland DESTINATION ${folder}/examples COMPONENT plugin)
