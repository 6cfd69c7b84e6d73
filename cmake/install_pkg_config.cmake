# Each pkg-config file is written twice: for the installation, with paths relative to the file
# itself, and at the top of the build folder, for use with nothing installed.
set(modules gclab)
if(GCLAB_TOOL)
  list(APPEND modules gclab-plugin gclab-recording gclab-workloads)
  list(JOIN GCLAB_PLUGIN_FLAGS " " plugin_flags)
endif()

# Takes the folder to write in, and then the name and the value of each variable.
function(gclab_write_pkg_config folder)
  while(ARGN)
    list(POP_FRONT ARGN name value)
    string(REPLACE " " "\\ " value "${value}")
    string(APPEND variables "${name}=${value}\n")
  endwhile()
  foreach(module ${modules})
    configure_file(${packaging}/${module}.pc.in ${folder}/${module}.pc @ONLY)
  endforeach()
endfunction()

foreach(kind LIBDIR INCLUDEDIR DATADIR)
  cmake_path(RELATIVE_PATH CMAKE_INSTALL_FULL_${kind} OUTPUT_VARIABLE path
             BASE_DIRECTORY ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig)
  set(${kind} "\${pcfiledir}/${path}")
endforeach()

set(includes "-I\${includedir}")
gclab_write_pkg_config(${staged}
                       libdir ${LIBDIR} includedir ${INCLUDEDIR} examples ${DATADIR}/gclab/examples
                       shims ${DATADIR}/gclab/plugin sources ${DATADIR}/gclab/source)
foreach(module ${modules})
  install(FILES ${staged}/${module}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endforeach()

set(includes heap collectors workloads traces)
list(TRANSFORM includes REPLACE ".+" "-I\${sources}/\\0/include")
list(JOIN includes " " includes)
gclab_write_pkg_config(${PROJECT_BINARY_DIR}
                       libdir ${PROJECT_BINARY_DIR} examples ${PROJECT_SOURCE_DIR}/examples
                       shims ${packaging}/plugin sources ${PROJECT_SOURCE_DIR})
