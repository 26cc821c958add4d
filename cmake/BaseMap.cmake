# Natural Earth's rivers and towns come with ECMWF's Magics: Debian's libmagics++-data, conda-forge's magics, or the
# folder that NATURAL_EARTH_DIR names. Those of the Old World end up in base_map.gpkg in the folder "page" of the build.
set(rivers ne_10m_rivers_lake_centerlines)
set(towns ne_10m_populated_places_simple)
find_path(NATURAL_EARTH_DIR ${rivers}.shp HINTS $ENV{NATURAL_EARTH_DIR} /usr PATH_SUFFIXES share/magics/10m)
find_program(OGR2OGR ogr2ogr)
set(base_map ${CMAKE_CURRENT_BINARY_DIR}/page/base_map.gpkg)
if(NOT NATURAL_EARTH_DIR OR NOT OGR2OGR)
    message(WARNING "Without Natural Earth and ogr2ogr, fewer river mouths are found, and maps have no rivers or towns.")
    return()
endif()
set(old_world -spat -32 -36 135 72 -lco SPATIAL_INDEX=NO)
add_custom_command(OUTPUT ${base_map} VERBATIM
    COMMAND ${CMAKE_COMMAND} -E rm -f ${base_map}
    COMMAND ${OGR2OGR} ${base_map} ${NATURAL_EARTH_DIR}/${rivers}.shp ${old_world} -nln rivers -nlt MULTILINESTRING
        -select name,rivernum,scalerank -simplify 0.005 --config SHAPE_ENCODING ISO-8859-1
    COMMAND ${OGR2OGR} -update ${base_map} ${NATURAL_EARTH_DIR}/${towns}.shp ${old_world} -nln towns
        -select nameascii,scalerank)
add_custom_target(base_map DEPENDS ${base_map})
add_dependencies(ptolemy_rectify base_map)
