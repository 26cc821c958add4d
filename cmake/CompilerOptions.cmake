if(MSVC)
    add_compile_options(/W3 /utf-8 /permissive- /Zc:__cplusplus /bigobj $<$<BOOL:${PTOLEMY_WERROR}>:/WX>)
    # OSGeo4W's C++ runtime is older than MSVC's headers, and would crash on a mutex that they initialise.
    add_compile_definitions(_USE_MATH_DEFINES NOMINMAX _DISABLE_CONSTEXPR_MUTEX_CONSTRUCTOR)
else()
    # Fused multiply-adds would make results differ between processors.
    add_compile_options(-Wall -Wextra -Wpedantic -ffp-contract=off $<$<BOOL:${PTOLEMY_WERROR}>:-Werror>)
    # Assertions name their files, which must not tell where the checkout and the libraries were.
    cmake_path(CONVERT "$ENV{CMAKE_PREFIX_PATH}" TO_CMAKE_PATH_LIST prefixes)
    foreach(folder ${prefixes} ${CMAKE_PREFIX_PATH} ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR})
        add_compile_options(-fmacro-prefix-map=${folder}/=)
    endforeach()
endif()

if(PTOLEMY_SANITIZE OR PTOLEMY_FUZZERS)
    add_compile_options(-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all -fno-omit-frame-pointer)
    add_compile_definitions(_GLIBCXX_ASSERTIONS)
    add_link_options(-fsanitize=address,undefined)
endif()
if(PTOLEMY_FUZZERS)
    add_compile_options(-fsanitize=fuzzer-no-link)
endif()

find_program(CCACHE ccache)
if(CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
    # The sloppiness lets it cache files that use a precompiled header.
    set(CMAKE_CXX_COMPILER_LAUNCHER ${CMAKE_COMMAND} -E env CCACHE_SLOPPINESS=pch_defines,time_macros ${CCACHE})
endif()
