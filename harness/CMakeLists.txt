file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
list(FILTER sources EXCLUDE REGEX "/harness/(microbench/[^/]*|(runner/)?main\\.c)$")
add_library(gclab_harness STATIC ${sources})
target_link_libraries(gclab_harness PUBLIC PkgConfig::GCLAB_GLIB m ${CMAKE_DL_LIBS})

file(GLOB check_sources CONFIGURE_DEPENDS check/*.c)
set_source_files_properties(${check_sources} PROPERTIES COMPILE_DEFINITIONS GC_LOAD_BARRIER)

set(parts gclab_traces gclab_workloads gclab_traced gclab_library)
target_link_libraries(gclab_harness PUBLIC gclab_languages ${parts})

# A definition, so that installing valgrind later recompiles the file.
find_path(VALGRIND_HEADERS valgrind/callgrind.h)
if(VALGRIND_HEADERS)
  set_source_files_properties(runner/cache.c PROPERTIES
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

# Whole archives, since a plug-in may call what the program itself never does. Of the harness, the
# runner takes only what runner/main.c reaches. It binds early, so that no run times the linker.
add_executable(gclab main.c)
add_executable(gclab-runner runner/main.c)
add_dependencies(gclab gclab-runner)
target_link_options(gclab-runner PRIVATE -Wl,-z,now)
set(exports ${CMAKE_CURRENT_SOURCE_DIR}/exports.list)
foreach(program gclab gclab-runner)
  target_link_libraries(${program} PRIVATE
                        -Wl,--whole-archive ${parts} -Wl,--no-whole-archive gclab_harness)
  target_link_options(${program} PRIVATE "-Wl,--dynamic-list=${exports}")
  target_link_options(${program} PRIVATE -Wl,--wrap=getrandom) # see runner/repeatable.c
  target_link_options(${program} PRIVATE -Wl,--build-id) # see store/machine.c
  set_target_properties(${program} PROPERTIES LINK_DEPENDS ${exports})
endforeach()

# A folder's build.cmake adds its generated sources and dependencies to gclab_harness.
file(GLOB additions CONFIGURE_DEPENDS */build.cmake)
foreach(addition ${additions})
  include(${addition})
endforeach()

add_subdirectory(microbench)
