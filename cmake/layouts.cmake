# The runner for timed runs, linked several times with its functions in different orders. Where code
# lies can move a ratio by a fifth, so each round takes another of these.
set(GCLAB_LAYOUT_SEED 1 CACHE STRING "Chooses the orders of the functions in the timed runners")
mark_as_advanced(GCLAB_LAYOUT_SEED)
set(layout_count 16) # as LAYOUTS in harness/store/machine.h

include(CheckLinkerFlag)
if(NOT GCLAB_CAN_SHUFFLE)
  unset(GCLAB_CAN_SHUFFLE CACHE)
  set(CMAKE_REQUIRED_QUIET ON)
  check_linker_flag(C "-fuse-ld=lld;-Wl,--shuffle-sections=.text*=1" GCLAB_CAN_SHUFFLE)
endif()
if(NOT GCLAB_CAN_SHUFFLE)
  gclab_leave_out("Timing in several layouts" "the compiler cannot link with lld 13 or later" lld)
  return()
endif()

set(folder ${PROJECT_BINARY_DIR}/layouts)
set(packed ${PROJECT_BINARY_DIR}/installed/layouts)
file(MAKE_DIRECTORY ${packed})
add_library(gclab_timing_main OBJECT runner/timing_main.c)
target_link_libraries(gclab_timing_main PRIVATE gclab_harness)
set(layouts "")
foreach(number RANGE 1 ${layout_count})
  set(program gclab-runner-${number})
  math(EXPR seed "${GCLAB_LAYOUT_SEED} * ${layout_count} + ${number}")
  add_executable(${program} $<TARGET_OBJECTS:gclab_timing_main>)
  gclab_link_program(${program} gclab_traces gclab_workloads gclab_library)
  target_link_options(${program} PRIVATE -fuse-ld=lld -Wl,--shuffle-sections=.text*=${seed}
                      -Wl,-z,now -Wl,--strip-debug -Wl,--gc-sections)
  set_target_properties(${program} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${folder})
  list(APPEND layouts ${program})
  # They would be most of an installation, so that has them compressed.
  if(GCLAB_INSTALL)
    add_custom_command(TARGET ${program} POST_BUILD
                       COMMAND gzip -n -c $<TARGET_FILE:${program}> > ${packed}/${program}.gz VERBATIM)
  endif()
endforeach()

# The head of the runner holds its build id, by which gclab knows these from another build's.
add_custom_command(OUTPUT ${folder}/runner-id
                   COMMAND head -c 4096 $<TARGET_FILE:gclab-runner> > ${folder}/runner-id
                   DEPENDS gclab-runner ${layouts} VERBATIM)
add_custom_target(gclab_layouts DEPENDS ${folder}/runner-id)
add_dependencies(gclab gclab_layouts)
