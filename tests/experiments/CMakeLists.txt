gclab_test_suite(experiments gclab_test_support)
target_compile_definitions(test-experiments PRIVATE CMAKE_PROGRAM="${CMAKE_COMMAND}"
                           C_COMPILER="${CMAKE_C_COMPILER}" GENERATOR="${CMAKE_GENERATOR}")
