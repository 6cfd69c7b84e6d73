# Tests that cannot be built fail, so that nobody takes them to have passed.
function(gclab_leave_out_tests name why packages)
  gclab_leave_out(test-${name} "${why}" "${packages}")
  gclab_add_left_out_program(test-${name})
  add_test(NAME ${name} COMMAND test-${name})
endfunction()

pkg_check_modules(CRITERION IMPORTED_TARGET criterion)
if(NOT CRITERION_FOUND)
  gclab_leave_out_tests(suite "Criterion is missing" libcriterion-dev)
  return()
endif()

# One Criterion program from the current folder's *_test.c, linked with the given targets.
function(gclab_test_suite name)
  file(GLOB sources CONFIGURE_DEPENDS *_test.c)
  add_executable(test-${name} ${sources})
  set_target_properties(test-${name} PROPERTIES
                        RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  target_link_libraries(test-${name} PRIVATE ${ARGN} PkgConfig::CRITERION)
  add_test(NAME ${name} COMMAND test-${name} --jobs 2)
endfunction()

# A test that measures in its own process seeks the runner beside itself, as gclab does.
file(CREATE_LINK ../gclab-runner ${PROJECT_BINARY_DIR}/tests/gclab-runner SYMBOLIC)

add_compile_definitions(SOURCE_DIR="${PROJECT_SOURCE_DIR}" BUILD_DIR="${PROJECT_BINARY_DIR}")

file(GLOB suites CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(suite ${suites})
  get_filename_component(folder ${suite} DIRECTORY)
  add_subdirectory(${folder})
endforeach()
