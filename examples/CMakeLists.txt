# The examples are part of gclab's build, and also build alone against an installed gclab:
#
#     cmake -S examples -B examples-build && cmake --build examples-build
cmake_minimum_required(VERSION 3.22)
project(gclab_examples LANGUAGES C)

if(PROJECT_IS_TOP_LEVEL)
  find_package(gclab 0.2 REQUIRED)
endif()
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

add_executable(embed embed.c)
target_link_libraries(embed PRIVATE gclab::gclab)
add_executable(tour tour.c)
target_link_libraries(tour PRIVATE gclab::gclab)

gclab_add_plugin(two_space two_space.c)
gclab_add_plugin(josephus josephus.c)

# It needs only recorder.h, which stands alone and may be copied into a program's own sources.
add_executable(queue traces/queue.c)
get_target_property(folders gclab::recording INTERFACE_INCLUDE_DIRECTORIES)
list(TRANSFORM folders APPEND /gclab)
target_include_directories(queue PRIVATE ${folders})

if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/lisp/CMakeLists.txt)
  add_subdirectory(lisp)
endif()
