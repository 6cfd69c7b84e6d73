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

  find_package(PkgConfig REQUIRED)
  pkg_check_modules(BDWGC IMPORTED_TARGET GLOBAL bdw-gc>=8.2)
  if(NOT BDWGC_FOUND)
    message(STATUS "bdwgc 8.2 (libgc-dev) is missing, so that collector is left out")
  elseif(NOT chosen)
    add_library(gclab-bdwgc MODULE bdwgc.c)
    target_include_directories(gclab-bdwgc PRIVATE ${PROJECT_SOURCE_DIR}/heap/include)
    target_link_libraries(gclab-bdwgc PRIVATE PkgConfig::BDWGC)
    set_target_properties(gclab-bdwgc PROPERTIES PREFIX ""
                          LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  endif()
endif()
