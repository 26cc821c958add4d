# Most of a build is spent on reading the headers of QGIS, Eigen, Boost and GoogleTest again for each file. So the
# files of one folder are compiled together, and an edit rebuilds only its own folder. Names in anonymous namespaces
# must therefore differ within a folder. -DPTOLEMY_UNITY=OFF compiles each file by itself, which suits an editor's
# language server.
option(PTOLEMY_UNITY "Compile the files of each folder together" ON)

function(compile_by_folder target)
    set_target_properties(${target} PROPERTIES UNITY_BUILD ${PTOLEMY_UNITY} UNITY_BUILD_MODE GROUP)
    get_target_property(sources ${target} SOURCES)
    foreach(source ${sources})
        cmake_path(GET source PARENT_PATH folder)
        cmake_path(GET folder FILENAME folder)
        set_source_files_properties(${source} PROPERTIES UNITY_GROUP "${folder}")
    endforeach()
endfunction()

# For code whose time is spent in libraries. The level follows that of the build type, and so overrides it.
function(optimise_lightly target level)
    if(NOT MSVC)
        target_compile_options(${target} PRIVATE $<$<CONFIG:Release,RelWithDebInfo>:-O${level}>)
    endif()
endfunction()
