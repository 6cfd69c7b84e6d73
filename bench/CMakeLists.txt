if(NOT TARGET PkgConfig::BDWGC)
  return()
endif()
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bench)

add_executable(gcbench-malloc gcbench_native.c)
add_executable(gcbench-bdwgc gcbench_native.c)
target_compile_definitions(gcbench-bdwgc PRIVATE WITH_BDWGC)
target_link_libraries(gcbench-bdwgc PRIVATE PkgConfig::BDWGC)

add_executable(gclab-bench main.c race.c targets.c inputs.c against_bdwgc.c
               collector_costs.c marking_costs.c tool_costs.c profile_costs.c repeatability.c)
target_link_libraries(gclab-bench PRIVATE gclab_harness)

add_custom_target(benchmarks)
add_dependencies(benchmarks programs gclab-bench gcbench-bdwgc gcbench-malloc)
