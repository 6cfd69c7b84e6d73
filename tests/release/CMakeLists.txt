# Each numbered folder stands for what users wrote and stored with that release.
# Never edit or regenerate one: a change that breaks it breaks those users.
gclab_test_suite(release gclab_test_support)
target_compile_definitions(test-release PRIVATE BUILT_DIR="${CMAKE_CURRENT_BINARY_DIR}")
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})

foreach(name two_space josephus)
  gclab_add_plugin(release-${name} 0.2/programs/${name}.c)
  add_dependencies(test-release release-${name})
endforeach()

foreach(name first embed tour)
  add_executable(release-${name} 0.2/programs/${name}.c)
  target_link_libraries(release-${name} PRIVATE gclab::gclab)
  add_dependencies(test-release release-${name})
endforeach()

file(GLOB lisp 0.2/programs/lisp/*.c)
add_executable(release-lisp ${lisp})
add_executable(release-queue 0.2/programs/queue.c)
target_link_libraries(release-lisp PRIVATE gclab::gclab gclab::recording)
target_include_directories(release-queue PRIVATE ${PROJECT_SOURCE_DIR}/traces/include/gclab)
add_dependencies(test-release release-lisp release-queue)
