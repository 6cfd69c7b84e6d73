# Optimised whatever the build type, so that a plug-in meets the built-in collectors on equal terms.
set(GCLAB_PLUGIN_FLAGS -O2 -ffp-contract=off -gdwarf-4 -fvisibility=hidden
    CACHE INTERNAL "How a gclab plug-in is compiled")

# Makes NAME.so for `gclab --load`, with the plain and the traced build of one C file.
function(gclab_add_plugin name source)
  set(shims ${CMAKE_CURRENT_FUNCTION_LIST_DIR})
  get_filename_component(source ${source} ABSOLUTE)
  get_filename_component(folder ${source} DIRECTORY)
  get_filename_component(file ${source} NAME)

  add_library(${name} MODULE ${source} ${shims}/gclab_traced.c)
  set_target_properties(${name} PROPERTIES PREFIX "")
  target_compile_definitions(${name} PRIVATE GC_PLUGIN=${file})
  target_compile_options(${name} PRIVATE ${GCLAB_PLUGIN_FLAGS})
  # Only the headers: the functions are those of the gclab that loads it.
  target_include_directories(${name} PRIVATE ${folder} ${shims}/../source
                             $<TARGET_PROPERTY:gclab::workloads,INTERFACE_INCLUDE_DIRECTORIES>)
  target_link_libraries(${name} PRIVATE m)
endfunction()
