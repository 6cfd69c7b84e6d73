add_library(gclab_pause STATIC ${CMAKE_CURRENT_LIST_DIR}/exported/pause.c)
target_link_libraries(gclab_pause PRIVATE gclab_library)
target_link_libraries(gclab_harness PUBLIC gclab_pause)
