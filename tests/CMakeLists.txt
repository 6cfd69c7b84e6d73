# With no tests at all, ctest must not succeed.
pkg_check_modules(CRITERION IMPORTED_TARGET criterion)
if(NOT CRITERION_FOUND)
  gclab_leave_out(test-suite "Criterion is missing" libcriterion-dev)
  gclab_add_left_out_program(test-suite)
  add_test(NAME suite COMMAND test-suite)
  return()
endif()

# ctest sees only whole suites. So each also writes its tests' outcomes as TAP, from which
# run_tests in scripts/setup.sh lists those that were skipped.
set(outcomes ${PROJECT_BINARY_DIR}/tests)

# Takes the place of a suite that cannot be built, and is reported as skipped.
function(gclab_leave_out_tests name why packages)
  gclab_leave_out(test-${name} "${why}" "${packages}")
  add_test(NAME ${name} COMMAND sh -c [[echo "$0" | tee "$1"; exit 77]]
           "ok - ${name}::* # SKIP ${LEFT_OUT}" ${outcomes}/${name}.tap)
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77)
endfunction()

# One Criterion program from the current folder's *_test.c, linked with the given targets.
function(gclab_test_suite name)
  file(GLOB sources CONFIGURE_DEPENDS *_test.c)
  add_executable(test-${name} ${sources})
  set_target_properties(test-${name} PROPERTIES
                        RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  target_link_libraries(test-${name} PRIVATE ${ARGN} PkgConfig::CRITERION)
  add_test(NAME ${name} COMMAND test-${name} --jobs 2 --tap=${outcomes}/${name}.tap)
  set_tests_properties(${name} PROPERTIES SKIP_REGULAR_EXPRESSION "Synthesis: Tested: 0 ")
endfunction()

# A test that measures in its own process seeks the runner beside itself, as gclab does.
file(CREATE_LINK ../gclab-runner ${PROJECT_BINARY_DIR}/tests/gclab-runner SYMBOLIC)

add_compile_definitions(SOURCE_DIR="${PROJECT_SOURCE_DIR}" BUILD_DIR="${PROJECT_BINARY_DIR}")

file(GLOB suites CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(suite ${suites})
  get_filename_component(folder ${suite} DIRECTORY)
  add_subdirectory(${folder})
endforeach()
