set(GCLAB_COLLECTORS "" CACHE STRING "Build only these collectors, as cheney,link (default: all)")
string(REPLACE "," ";" chosen "${GCLAB_COLLECTORS}")
gclab_read_list(collectors.txt collectors.inc . "${chosen}")
set(GCLAB_COLLECTOR_NAMES ${NAMES} PARENT_SCOPE)

# The shared parts are headers, so a collector's object file holds all of its code.
add_library(gclab_collectors OBJECT registry.c ${SOURCES})
target_include_directories(gclab_collectors PRIVATE include ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(gclab_collectors PRIVATE gclab_heap)
set_target_properties(gclab_collectors PROPERTIES POSITION_INDEPENDENT_CODE ON)

add_library(gclab_library STATIC $<TARGET_OBJECTS:gclab_heap> $<TARGET_OBJECTS:gclab_collectors>)
add_library(gclab::gclab ALIAS gclab_library)
target_link_options(gclab_library INTERFACE -pthread) # a glibc before 2.34 keeps threads apart
set_target_properties(gclab_library PROPERTIES OUTPUT_NAME gclab EXPORT_NAME gclab
                      ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_include_directories(gclab_library PUBLIC
                           $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/heap/include>
                           $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)

if(GCLAB_TOOL)
  add_library(gclab_traced STATIC registry.c ${SOURCES})
  target_compile_definitions(gclab_traced PRIVATE GC_TRACED)
  target_include_directories(gclab_traced PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
  target_link_libraries(gclab_traced PUBLIC gclab_library)

  # Earlier versions do not say how much memory they hold outside the heap.
  set(package "libgc-dev 8.2 or later")
  pkg_check_modules(BDWGC QUIET IMPORTED_TARGET GLOBAL bdw-gc>=8.2)
  if(NOT BDWGC_FOUND)
    gclab_leave_out(bdwgc "the Boehm collector's library is missing or too old" "${package}")
  elseif(NOT chosen)
    gclab_try_part(bdwgc "${package}" SOURCES bdwgc.c LIBRARIES PkgConfig::BDWGC)
  endif()
  set(not_chosen "is left out of this build by GCLAB_COLLECTORS. Run cmake with -DGCLAB_COLLECTORS=")
  string(APPEND not_chosen " to have every collector, and build again")
  if(chosen AND NOT LEFT_OUT)
    set(LEFT_OUT "bdwgc ${not_chosen}")
  endif()
  set(GCLAB_WITHOUT_BDWGC "${LEFT_OUT}" PARENT_SCOPE)

  if(NOT LEFT_OUT)
    add_library(gclab-bdwgc MODULE bdwgc.c)
    target_include_directories(gclab-bdwgc PRIVATE ${PROJECT_SOURCE_DIR}/heap/include)
    target_link_libraries(gclab-bdwgc PRIVATE PkgConfig::BDWGC)
    set_target_properties(gclab-bdwgc PROPERTIES PREFIX ""
                          LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
    string(CONCAT LEFT_OUT "bdwgc is the plug-in gclab-bdwgc.so, which is missing or did not load. "
           "Install ${package}, and build and install the target `programs`")
  endif()

  # What the command says if it is asked for one of these collectors and does not have it.
  set(rows "{\"bdwgc\", \"${LEFT_OUT}\"},\n")
  file(STRINGS collectors.txt others)
  list(REMOVE_ITEM others ${NAMES})
  foreach(name IN LISTS others)
    string(APPEND rows "{\"${name}\", \"${name} ${not_chosen}\"},\n")
  endforeach()
  file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/generated/absent_collectors.inc CONTENT "${rows}")
endif()
