# Part of gclab's build, and also builds alone against an installed gclab.
cmake_minimum_required(VERSION 3.22)
project(gclab_lisp LANGUAGES C)

if(NOT TARGET gclab::gclab)
  find_package(gclab 0.2 REQUIRED)
endif()

# An installed copy of this folder has the interpreter in it.
set(interpreter ${CMAKE_CURRENT_SOURCE_DIR})
if(NOT EXISTS ${interpreter}/lisp.h)
  set(interpreter ${CMAKE_CURRENT_SOURCE_DIR}/../../languages/lisp)
endif()
set(sources eval.c primitives.c print.c read.c runtime.c syntax.c)
list(TRANSFORM sources PREPEND ${interpreter}/)

add_executable(lisp main.c ${sources})
target_include_directories(lisp PRIVATE ${interpreter})
target_link_libraries(lisp PRIVATE gclab::gclab gclab::recording)
set_target_properties(lisp PROPERTIES C_STANDARD 11 RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
