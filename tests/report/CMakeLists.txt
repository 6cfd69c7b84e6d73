gclab_test_suite(report gclab_test_support)
target_sources(test-report PRIVATE synthetic.c)
