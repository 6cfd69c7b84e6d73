# Records each collector's code size in the command, which then needs no build tree to report it.
find_program(GCLAB_SIZE_PROGRAM NAMES size llvm-size)
mark_as_advanced(GCLAB_SIZE_PROGRAM)
set(code_sizes ${PROJECT_BINARY_DIR}/generated/code_sizes.inc)
add_library(gclab_fixed_mark_sweep OBJECT ${PROJECT_SOURCE_DIR}/collectors/mark_sweep.c)
target_compile_definitions(gclab_fixed_mark_sweep PRIVATE CAN_GROW=false)
target_link_libraries(gclab_fixed_mark_sweep PRIVATE gclab_heap)
set_target_properties(gclab_fixed_mark_sweep PROPERTIES POSITION_INDEPENDENT_CODE ON)
add_custom_command(OUTPUT ${code_sizes}
                   COMMAND ${CMAKE_COMMAND} -DSIZE=${GCLAB_SIZE_PROGRAM} -DOUTPUT=${code_sizes}
                           "-DHEAP=$<TARGET_OBJECTS:gclab_heap>"
                           "-DCOLLECTORS=$<TARGET_OBJECTS:gclab_collectors>"
                           "-DMARK_SWEEP=$<TARGET_OBJECTS:gclab_fixed_mark_sweep>"
                           -P ${PROJECT_SOURCE_DIR}/cmake/code_size.cmake
                   DEPENDS gclab_library gclab_fixed_mark_sweep
                           ${PROJECT_SOURCE_DIR}/cmake/code_size.cmake
                   COMMENT "Recording the collectors' code sizes" VERBATIM)
target_sources(gclab_harness PRIVATE ${code_sizes})
