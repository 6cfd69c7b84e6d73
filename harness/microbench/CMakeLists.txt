include(CheckLanguage)
check_language(CXX)
if(NOT CMAKE_CXX_COMPILER)
  message(STATUS "There is no C++ compiler, so gclab-microbench is left out")
  return()
endif()
enable_language(CXX)

find_package(benchmark QUIET)
if(NOT benchmark_FOUND)
  message(STATUS "Google Benchmark (libbenchmark-dev) is missing, so gclab-microbench is left out")
  return()
endif()

# It exports what gclab does, for plug-ins.
file(GLOB sources CONFIGURE_DEPENDS *.c)
add_executable(gclab-microbench ${sources} shim.cc)
set_target_properties(gclab-microbench PROPERTIES LINK_DEPENDS ${exports})
target_link_libraries(gclab-microbench PRIVATE
                      -Wl,--whole-archive ${parts} -Wl,--no-whole-archive
                      gclab_harness benchmark::benchmark)
target_link_options(gclab-microbench PRIVATE $<TARGET_PROPERTY:gclab,LINK_OPTIONS>)
