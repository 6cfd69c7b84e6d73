gclab_test_suite(traces gclab_test_support)
target_sources(test-traces PRIVATE support.c)
target_compile_definitions(test-traces PRIVATE C_COMPILER="${CMAKE_C_COMPILER}")
