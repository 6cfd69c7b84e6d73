gclab_test_suite(workloads gclab_workloads gclab_traced gclab_test_support)
add_dependencies(test-workloads lisp)
target_compile_definitions(test-workloads PRIVATE LISP_PATH="$<TARGET_FILE:lisp>")
