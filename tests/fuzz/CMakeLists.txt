add_library(gclab_fuzz_targets STATIC targets.c)
target_link_libraries(gclab_fuzz_targets PUBLIC gclab_harness)
gclab_test_suite(fuzz gclab_fuzz_targets gclab_test_support)

option(GCLAB_FUZZ "Build the libFuzzer programs, as scripts/fuzz does; needs clang" OFF)
foreach(target trace snapshot dump records options)
  # Always compiled, so that the entry point keeps up with the targets.
  add_library(gclab_fuzz_${target} OBJECT entry.c)
  target_compile_definitions(gclab_fuzz_${target} PRIVATE FUZZ_TARGET=fuzz_${target})
  if(GCLAB_FUZZ)
    add_executable(fuzz-${target} $<TARGET_OBJECTS:gclab_fuzz_${target}>)
    target_link_libraries(fuzz-${target} PRIVATE gclab_fuzz_targets -fsanitize=fuzzer)
  endif()
endforeach()
