add_library(gclab_test_support STATIC browser.c command.c)
target_link_libraries(gclab_test_support PUBLIC gclab_harness PkgConfig::CRITERION)
add_dependencies(gclab_test_support gclab)
