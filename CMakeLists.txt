cmake_minimum_required(VERSION 3.22)
project(gclab VERSION 0.2.0 DESCRIPTION "A laboratory for garbage collectors" LANGUAGES C)

if(NOT CMAKE_SIZEOF_VOID_P EQUAL 8)
  message(FATAL_ERROR "gclab needs a 64-bit target, since a heap word and a pointer must be the "
                      "same size. Only gclab/recorder.h, which stands alone, builds for others.")
endif()

# Inside another project, the defaults give the library alone.
option(GCLAB_TOOL "Build the gclab command as well as the library" ${PROJECT_IS_TOP_LEVEL})
option(GCLAB_TESTS "Build the tests, where Criterion is installed" ${PROJECT_IS_TOP_LEVEL})
option(GCLAB_INSTALL "Add the rules for cmake --install" ${PROJECT_IS_TOP_LEVEL})
option(GCLAB_WERROR "Treat warnings as errors" OFF)
option(GCLAB_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(GCLAB_SANITIZE_THREADS "Build with ThreadSanitizer" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

include(cmake/flags.cmake)
include(cmake/lists.cmake)
include(cmake/load_barrier.cmake)
if(NOT PROJECT_IS_TOP_LEVEL)
  unset(CMAKE_EXPORT_COMPILE_COMMANDS) # the parent's choice
endif()

if(GCLAB_TOOL)
  include(cmake/optional.cmake)
  find_package(PkgConfig QUIET)
  if(PKG_CONFIG_FOUND)
    pkg_check_modules(YAJL IMPORTED_TARGET GLOBAL yajl)
    pkg_check_modules(GCLAB_GLIB IMPORTED_TARGET GLOBAL glib-2.0 jansson)
    pkg_check_modules(GCLAB_ZLIB IMPORTED_TARGET GLOBAL zlib) # ZLIB_* belong to find_package(ZLIB)
  endif()
  if(NOT YAJL_FOUND OR NOT GCLAB_GLIB_FOUND OR NOT GCLAB_ZLIB_FOUND)
    message(FATAL_ERROR "The gclab command needs pkg-config, GLib, Jansson, yajl and zlib. On "
                        "Debian or Ubuntu, install pkgconf, libglib2.0-dev, libjansson-dev, "
                        "libyajl-dev and zlib1g-dev. Or build only the library, with "
                        "-DGCLAB_TOOL=OFF.")
  endif()
endif()

add_subdirectory(heap)
add_subdirectory(collectors)

if(GCLAB_TOOL)
  add_subdirectory(workloads)
  add_subdirectory(languages)
  add_subdirectory(traces)
  add_subdirectory(harness)
  add_subdirectory(bench)
  add_subdirectory(packaging)
  add_subdirectory(examples)

  # All that is installed, without the tests and the examples.
  add_custom_target(programs)
  foreach(program gclab gclab-bdwgc gclab-microbench gclab_recording gclab_manual)
    if(TARGET ${program})
      add_dependencies(programs ${program})
    endif()
  endforeach()

  if(GCLAB_TESTS)
    enable_testing()
    add_subdirectory(tests)
  endif()
endif()

if(GCLAB_INSTALL)
  include(cmake/install.cmake)
endif()
