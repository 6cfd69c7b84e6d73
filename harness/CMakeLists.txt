file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
list(FILTER sources EXCLUDE REGEX "/harness/(microbench/[^/]*|main\\.c)$")
add_library(gclab_harness STATIC ${sources})
target_link_libraries(gclab_harness PUBLIC PkgConfig::GCLAB_GLIB m ${CMAKE_DL_LIBS})

file(GLOB check_sources CONFIGURE_DEPENDS check/*.c)
set_source_files_properties(${check_sources} PROPERTIES COMPILE_DEFINITIONS GC_LOAD_BARRIER)

set(parts gclab_traces gclab_workloads gclab_traced gclab_library)
target_link_libraries(gclab_harness PUBLIC gclab_languages ${parts})

# A definition, so that installing valgrind later recompiles the file.
find_path(VALGRIND_HEADERS valgrind/callgrind.h)
if(VALGRIND_HEADERS)
  set_source_files_properties(measure/cache/simulated_run.c PROPERTIES
                              COMPILE_DEFINITIONS HAS_VALGRIND_HEADERS)
  target_include_directories(gclab_harness SYSTEM PRIVATE ${VALGRIND_HEADERS})
endif()

# What every record says of the build that measured it.
string(TOUPPER "${CMAKE_BUILD_TYPE}" build_type)
get_directory_property(options COMPILE_OPTIONS)
list(FILTER options EXCLUDE REGEX "^-W")
string(JOIN " " flags ${CMAKE_C_FLAGS} ${CMAKE_C_FLAGS_${build_type}} ${options})
set(build_facts ${PROJECT_BINARY_DIR}/generated/build_facts.h)
file(CONFIGURE OUTPUT ${build_facts} ESCAPE_QUOTES CONTENT [[
#define BUILD_VERSION "${PROJECT_VERSION}"
#define BUILD_COMPILER "${CMAKE_C_COMPILER_ID} ${CMAKE_C_COMPILER_VERSION}"
#define BUILD_FLAGS "${flags}"
]])
target_include_directories(gclab_harness PRIVATE ${PROJECT_BINARY_DIR}/generated)

# Whole archives, since a plug-in may call what the command itself never does.
add_executable(gclab main.c)
target_link_libraries(gclab PRIVATE
                      -Wl,--whole-archive gclab_harness ${parts} -Wl,--no-whole-archive)
set(exports ${CMAKE_CURRENT_SOURCE_DIR}/exports.list)
target_link_options(gclab PRIVATE "-Wl,--dynamic-list=${exports}")
target_link_options(gclab PRIVATE -Wl,--wrap=getrandom) # see measure/cache/fixed_seeds.h
target_link_options(gclab PRIVATE -Wl,--build-id) # see records/machine.c
set_target_properties(gclab PROPERTIES LINK_DEPENDS ${exports})

# A folder's build.cmake adds its generated sources and dependencies to gclab_harness.
file(GLOB additions CONFIGURE_DEPENDS */build.cmake)
foreach(addition ${additions})
  include(${addition})
endforeach()

add_subdirectory(microbench)
