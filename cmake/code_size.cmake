# A script: writes to OUTPUT a C initialiser for each of the object files COLLECTORS, with its bytes
# of code and data, and one for "heap", which is the files HEAP and the registry together.
# The row "fixed-mark-sweep" is MARK_SWEEP, which is built without growth, as the thesis has it.
# Where the program SIZE cannot tell, as after link-time optimisation, there is no row.

function(measure bytes)
  execute_process(COMMAND ${SIZE} -B -t ${ARGN} OUTPUT_VARIABLE listing RESULT_VARIABLE status
                  ERROR_QUIET)
  set(sum 0)
  if(status EQUAL 0 AND listing MATCHES "\n[ \t]*([0-9]+)[ \t]+([0-9]+)[^\n]*\n$")
    math(EXPR sum "${CMAKE_MATCH_1} + ${CMAKE_MATCH_2}")
  endif()
  set(${bytes} ${sum} PARENT_SCOPE)
endfunction()

function(add_row part)
  measure(bytes ${ARGN})
  if(bytes GREATER 0)
    set(rows "${rows}{\"${part}\", ${bytes}},\n" PARENT_SCOPE)
  endif()
endfunction()

foreach(object IN LISTS COLLECTORS)
  get_filename_component(symbol ${object} NAME_WE)
  string(REPLACE "_" "-" name ${symbol})
  if(name STREQUAL "registry")
    list(APPEND HEAP ${object})
  else()
    add_row(${name} ${object})
  endif()
endforeach()
add_row(heap ${HEAP})
add_row(fixed-mark-sweep ${MARK_SWEEP})
file(WRITE ${OUTPUT} "${rows}")
