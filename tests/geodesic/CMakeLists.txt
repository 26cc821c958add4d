# PROJ's geodesic routines alone, for toolchains that Debian has no PROJ for. They are all that the core needs.
cmake_minimum_required(VERSION 3.22)
project(Geodesic LANGUAGES C)
add_library(proj STATIC ${PROJ_SOURCE}/src/geodesic.c)
install(TARGETS proj)
install(FILES ${PROJ_SOURCE}/src/geodesic.h TYPE INCLUDE)
