file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
add_library(gclab_traces STATIC ${sources})
target_include_directories(gclab_traces PUBLIC include)
target_link_libraries(gclab_traces PUBLIC gclab_workloads PkgConfig::YAJL PkgConfig::GCLAB_ZLIB)
