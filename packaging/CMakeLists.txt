include(plugin/plugin.cmake)

# The libraries that go with the other public headers, under the names that the package gives them.
add_library(gclab_recording STATIC ../traces/recording.c ../traces/key_map.c)
target_link_libraries(gclab_recording PUBLIC gclab_library)
target_include_directories(gclab_recording PUBLIC
                           $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/traces/include>)
foreach(name recording workloads)
  add_library(gclab::${name} ALIAS gclab_${name})
  set_target_properties(gclab_${name} PROPERTIES OUTPUT_NAME gclab-${name} EXPORT_NAME ${name}
                        ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endforeach()
set_target_properties(gclab_recording PROPERTIES POSITION_INDEPENDENT_CODE ON)

if(CMAKE_CROSSCOMPILING AND NOT CMAKE_CROSSCOMPILING_EMULATOR)
  message(STATUS "This machine cannot run gclab, so the manual page and completion are left out")
  return()
endif()

# It is built beside gclab, and so finds the same bundled plug-in.
add_executable(gclab-describe describe.c completion.c manual.c lists.c field_lists.c)
set_target_properties(gclab-describe PROPERTIES ENABLE_EXPORTS ON)
target_link_libraries(gclab-describe PRIVATE
                      -Wl,--whole-archive gclab_library -Wl,--no-whole-archive gclab_harness)

foreach(file gclab.1 gclab.bash)
  add_custom_command(OUTPUT ${CMAKE_CURRENT_BINARY_DIR}/${file}
                     COMMAND gclab-describe ${CMAKE_CURRENT_SOURCE_DIR}/${file}
                             ${CMAKE_CURRENT_BINARY_DIR}/${file}
                     DEPENDS gclab-describe ${CMAKE_CURRENT_SOURCE_DIR}/${file}
                             $<TARGET_NAME_IF_EXISTS:gclab-bdwgc> VERBATIM)
endforeach()
add_custom_target(gclab_manual ALL
                  DEPENDS ${CMAKE_CURRENT_BINARY_DIR}/gclab.1 ${CMAKE_CURRENT_BINARY_DIR}/gclab.bash)

# `cmake --build build --target docs` brings the manual's generated lists up to date.
add_custom_target(docs)
foreach(page commands records workloads)
  set(path ${PROJECT_SOURCE_DIR}/docs/${page}.md)
  add_custom_command(TARGET docs POST_BUILD COMMAND gclab-describe ${path} ${path} VERBATIM)
endforeach()
add_dependencies(docs gclab-describe)
