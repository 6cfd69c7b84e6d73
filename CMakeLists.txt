cmake_minimum_required(VERSION 3.22)
project(gclab VERSION 0.1.0 DESCRIPTION "A laboratory for garbage collectors" LANGUAGES C)

option(GCLAB_TOOL "Build the gclab command as well as the library" ${PROJECT_IS_TOP_LEVEL})
option(GCLAB_TESTS "Build the tests, where Criterion is installed" ${PROJECT_IS_TOP_LEVEL})
option(GCLAB_WERROR "Treat warnings as errors" OFF)
option(GCLAB_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

include(GNUInstallDirs)
include(cmake/flags.cmake)
include(cmake/lists.cmake)

add_subdirectory(heap)
add_subdirectory(collectors)

if(GCLAB_TOOL)
  find_package(PkgConfig REQUIRED)
  foreach(folder workloads traces harness bench examples)
    if(EXISTS ${PROJECT_SOURCE_DIR}/${folder}/CMakeLists.txt)
      add_subdirectory(${folder})
    endif()
  endforeach()

  # What a user runs, without the tests and the examples.
  add_custom_target(programs)
  foreach(program gclab gclab-bdwgc gclab-microbench)
    if(TARGET ${program})
      add_dependencies(programs ${program})
    endif()
  endforeach()

  if(GCLAB_TESTS)
    enable_testing()
    add_subdirectory(tests)
  endif()
endif()
