set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bench)

add_executable(gcbench-malloc gcbench_native.c)
set(LEFT_OUT "${GCLAB_WITHOUT_BDWGC}")
if(LEFT_OUT)
  gclab_add_left_out_program(gcbench-bdwgc)
else()
  add_executable(gcbench-bdwgc gcbench_native.c)
  target_compile_definitions(gcbench-bdwgc PRIVATE WITH_BDWGC)
  target_link_libraries(gcbench-bdwgc PRIVATE PkgConfig::BDWGC)
endif()

add_executable(gclab-bench main.c race.c targets.c inputs.c yardsticks.c against_bdwgc.c against_hotspot.c
               collector_costs.c marking_costs.c tool_costs.c profile_costs.c repeatability.c
               growth_costs.c disturbances.c production.c)
target_link_libraries(gclab-bench PRIVATE gclab_harness)
target_compile_definitions(gclab-bench PRIVATE EXAMPLES="${PROJECT_SOURCE_DIR}/examples"
                           HOTSPOT="${CMAKE_CURRENT_SOURCE_DIR}/hotspot")

add_custom_target(benchmarks)
add_dependencies(benchmarks programs gclab-bench gcbench-bdwgc gcbench-malloc)

add_executable(usage features/usage.c)
add_executable(embedder features/embedder.c)
target_link_libraries(embedder PRIVATE gclab::gclab)
target_sources(gclab-bench PRIVATE feature_costs.c)
add_dependencies(gclab-bench usage embedder)
