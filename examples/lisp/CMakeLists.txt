# Part of gclab's build, and also builds alone against an installed gclab.
cmake_minimum_required(VERSION 3.22)
project(gclab_lisp LANGUAGES C)

if(NOT TARGET gclab::gclab)
  find_package(gclab 0.1 REQUIRED)
endif()

add_executable(lisp eval.c main.c primitives.c print.c read.c runtime.c syntax.c)
target_link_libraries(lisp PRIVATE gclab::gclab gclab::recording)
set_target_properties(lisp PROPERTIES C_STANDARD 11 RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
