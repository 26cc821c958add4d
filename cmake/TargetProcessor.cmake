# The processor that the compiler builds for, as TARGET_PROCESSOR. CMAKE_SYSTEM_PROCESSOR is the host's whenever the
# system is the same, as when Windows on Arm builds for OSGeo4W's x86_64.
include(CheckCXXSourceCompiles)

function(find_target_processor)
    set(CMAKE_REQUIRED_QUIET ON)
    set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
    foreach(entry "x86_64;__x86_64__;_M_X64" "arm64;__aarch64__;_M_ARM64" "i686;__i386__;_M_IX86")
        list(POP_FRONT entry name gnu microsoft)
        check_cxx_source_compiles("#if !defined(${gnu}) && !defined(${microsoft})\n#error\n#endif\nint main() {}" TARGET_IS_${name})
        if(TARGET_IS_${name})
            set(TARGET_PROCESSOR ${name} PARENT_SCOPE)
            return()
        endif()
    endforeach()
    set(TARGET_PROCESSOR ${CMAKE_SYSTEM_PROCESSOR} PARENT_SCOPE)
endfunction()
find_target_processor()
