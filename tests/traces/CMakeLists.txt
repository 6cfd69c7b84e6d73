gclab_test_suite(traces gclab_test_support)
target_sources(test-traces PRIVATE support.c)
target_compile_definitions(test-traces PRIVATE C_COMPILER="${CMAKE_C_COMPILER}")

add_executable(example-queue ${PROJECT_SOURCE_DIR}/examples/traces/queue.c)
set_target_properties(example-queue PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
target_include_directories(example-queue PRIVATE ${PROJECT_SOURCE_DIR}/traces/include/gclab)
