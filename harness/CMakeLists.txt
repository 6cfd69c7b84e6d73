file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
list(FILTER sources EXCLUDE REGEX "/harness/(microbench/[^/]*|(runner/(timing_)?)?main\\.c)$")
add_library(gclab_harness STATIC ${sources})
target_link_libraries(gclab_harness PUBLIC PkgConfig::GCLAB_GLIB PkgConfig::GCLAB_ZLIB m ${CMAKE_DL_LIBS})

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

# libbacktrace comes with GCC, among headers that clang must not see.
execute_process(COMMAND ${CMAKE_C_COMPILER} -print-file-name=libbacktrace.a
                OUTPUT_VARIABLE backtrace OUTPUT_STRIP_TRAILING_WHITESPACE)
get_filename_component(gcc_folder "${backtrace}" DIRECTORY)
if(EXISTS ${gcc_folder}/include/backtrace.h)
  set_source_files_properties(runner/crash.c PROPERTIES COMPILE_DEFINITIONS
                              BACKTRACE_HEADER="${gcc_folder}/include/backtrace.h")
  target_link_libraries(gclab_harness PUBLIC ${backtrace})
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
function(gclab_link_program program)
  target_link_libraries(${program} PRIVATE
                        -Wl,--whole-archive ${ARGN} -Wl,--no-whole-archive gclab_harness)
  target_link_options(${program} PRIVATE "-Wl,--dynamic-list=${exports}")
  target_link_options(${program} PRIVATE -Wl,--build-id) # see store/machine.c
  set_target_properties(${program} PROPERTIES LINK_DEPENDS ${exports})
endfunction()
foreach(program gclab gclab-runner)
  gclab_link_program(${program} ${parts})
  target_link_options(${program} PRIVATE -Wl,--wrap=getrandom) # see runner/repeatable.c
endforeach()
include(${PROJECT_SOURCE_DIR}/cmake/layouts.cmake)

# Builds the templates in plots/templates/ into the command, for embedded_file to find by name.
file(GLOB templates CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/plots/templates/*)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${templates})

set(rows "")
foreach(template ${templates})
  get_filename_component(name ${template} NAME)
  file(READ ${template} bytes HEX)
  string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${bytes}")
  string(APPEND rows "{\"${name}\", \"${bytes}\"},\n")
endforeach()
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/generated/templates.inc CONTENT "${rows}")

# Records each collector's code size in the command, which then needs no build tree to report it.
find_program(GCLAB_SIZE_PROGRAM NAMES size llvm-size)
mark_as_advanced(GCLAB_SIZE_PROGRAM)
set(code_sizes ${PROJECT_BINARY_DIR}/generated/code_sizes.inc)
add_library(gclab_fixed_mark_sweep OBJECT ${PROJECT_SOURCE_DIR}/collectors/mark_sweep.c)
target_compile_definitions(gclab_fixed_mark_sweep PRIVATE CAN_GROW=false)
target_link_libraries(gclab_fixed_mark_sweep PRIVATE gclab_heap)
set_target_properties(gclab_fixed_mark_sweep PROPERTIES POSITION_INDEPENDENT_CODE ON)
add_custom_command(OUTPUT ${code_sizes}
                   COMMAND ${CMAKE_COMMAND} -DSIZE=${GCLAB_SIZE_PROGRAM} -DOUTPUT=${code_sizes}
                           "-DHEAP=$<TARGET_OBJECTS:gclab_heap>"
                           "-DCOLLECTORS=$<TARGET_OBJECTS:gclab_collectors>"
                           "-DMARK_SWEEP=$<TARGET_OBJECTS:gclab_fixed_mark_sweep>"
                           -P ${PROJECT_SOURCE_DIR}/cmake/code_size.cmake
                   DEPENDS gclab_library gclab_fixed_mark_sweep
                           ${PROJECT_SOURCE_DIR}/cmake/code_size.cmake
                   COMMENT "Recording the collectors' code sizes" VERBATIM)
target_sources(gclab_harness PRIVATE ${code_sizes})

add_subdirectory(microbench)
