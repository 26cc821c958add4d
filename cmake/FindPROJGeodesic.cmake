# PROJ's geodesic routines, as the target PROJGeodesic::PROJGeodesic. Not every distribution of PROJ
# has a CMake package, and some that do require all of PROJ's own dependencies.
find_path(PROJGeodesic_INCLUDE_DIR geodesic.h)
find_library(PROJGeodesic_LIBRARY NAMES proj)
include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(PROJGeodesic REQUIRED_VARS PROJGeodesic_LIBRARY PROJGeodesic_INCLUDE_DIR)
if(PROJGeodesic_FOUND AND NOT TARGET PROJGeodesic::PROJGeodesic)
    add_library(PROJGeodesic::PROJGeodesic UNKNOWN IMPORTED)
    set_target_properties(PROJGeodesic::PROJGeodesic PROPERTIES
        IMPORTED_LOCATION ${PROJGeodesic_LIBRARY} INTERFACE_INCLUDE_DIRECTORIES ${PROJGeodesic_INCLUDE_DIR})
endif()
