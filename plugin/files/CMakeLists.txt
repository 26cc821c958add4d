# Tables, the model file and the peers of cross-validation need Qt and GDAL, but no QGIS.
find_package(GDAL REQUIRED)
find_package(Qt${PTOLEMY_QT} REQUIRED COMPONENTS Core)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(ptolemy_files STATIC ${sources})
target_link_libraries(ptolemy_files PUBLIC Ptolemy::core Qt${PTOLEMY_QT}::Core GDAL::GDAL)
target_compile_definitions(ptolemy_files PUBLIC PTOLEMY_GDAL="${GDAL_VERSION}") # see PTOLEMY_QGIS
compile_by_folder(ptolemy_files)
optimise_lightly(ptolemy_files 2)
if(PTOLEMY_QT EQUAL 6)
    # For QTextCodec, which alone knows the old code pages everywhere. QGIS needs this module too.
    find_package(Qt6 REQUIRED COMPONENTS Core5Compat)
    target_link_libraries(ptolemy_files PUBLIC Qt6::Core5Compat)
endif()
