if(NOT TARGET PkgConfig::BDWGC)
  return()
endif()
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bench)

add_executable(gcbench-malloc gcbench_native.c)
add_executable(gcbench-bdwgc gcbench_native.c)
target_compile_definitions(gcbench-bdwgc PRIVATE WITH_BDWGC)
target_link_libraries(gcbench-bdwgc PRIVATE PkgConfig::BDWGC)
