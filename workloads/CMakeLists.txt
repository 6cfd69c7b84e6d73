gclab_read_list(workloads.txt workloads.inc ".;thesis" "")
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
add_library(gclab_workloads STATIC ${sources})
target_include_directories(gclab_workloads PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
                           PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(gclab_workloads PUBLIC gclab_library m)

list(FILTER sources EXCLUDE REGEX
     "/workloads/(registry|run|threads|prolog/parse|thesis/cube_expect)\\.c$")
gclab_add_load_barrier_build(gclab_workloads ${sources})
