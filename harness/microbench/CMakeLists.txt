include(CheckLanguage)
check_language(CXX)
set(packages "g++ and libbenchmark-dev 1.6.1 or later")
if(NOT CMAKE_CXX_COMPILER)
  unset(CMAKE_CXX_COMPILER CACHE) # or CMake would never look again
  gclab_leave_out(gclab-microbench "there is no C++ compiler" "${packages}")
else()
  enable_language(CXX)
  find_package(benchmark QUIET)
  if(benchmark_FOUND)
    gclab_try_part(gclab-microbench "${packages}" LINK SOURCES shim.cc LIBRARIES benchmark::benchmark)
  else()
    gclab_leave_out(gclab-microbench "Google Benchmark is missing" "${packages}")
  endif()
endif()
if(LEFT_OUT)
  gclab_add_left_out_program(gclab-microbench)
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
