# What `cmake --install` puts where. No installed file names the prefix, so the tree can be moved.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(packaging ${PROJECT_SOURCE_DIR}/packaging)
set(staged ${PROJECT_BINARY_DIR}/installed)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/gclab)
set(plugin_folder ${CMAKE_INSTALL_DATADIR}/gclab/plugin)

include(${CMAKE_CURRENT_LIST_DIR}/install_pkg_config.cmake)

function(gclab_install_library target)
  install(TARGETS ${target} EXPORT gclab INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
  foreach(folder ${ARGN})
    install(DIRECTORY ${folder}/include/gclab TYPE INCLUDE)
  endforeach()
endfunction()

gclab_install_library(gclab_library heap collectors)
install(FILES LICENSE TYPE DOC)

if(GCLAB_TOOL)
  gclab_install_library(gclab_workloads workloads)
  gclab_install_library(gclab_recording traces)

  install(TARGETS gclab gclab-runner gclab-microbench)
  install(DIRECTORY languages/js/apps DESTINATION ${CMAKE_INSTALL_LIBDIR}/gclab
          PATTERN node_modules EXCLUDE)
  if(TARGET gclab_layouts)
    install(DIRECTORY ${staged}/layouts DESTINATION ${CMAKE_INSTALL_LIBDIR}/gclab)
    install(FILES ${PROJECT_BINARY_DIR}/layouts/runner-id
            DESTINATION ${CMAKE_INSTALL_LIBDIR}/gclab/layouts)
  endif()
  if(TARGET gclab-bdwgc)
    install(TARGETS gclab-bdwgc DESTINATION ${CMAKE_INSTALL_LIBDIR}/gclab)
  endif()
  if(TARGET gclab_manual)
    install(FILES ${PROJECT_BINARY_DIR}/packaging/gclab.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
    install(FILES ${PROJECT_BINARY_DIR}/packaging/gclab.bash RENAME gclab
            DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
  endif()

  install(DIRECTORY ${packaging}/plugin/ DESTINATION ${plugin_folder})
  # To start a plug-in from. Beside the shims, these would hide a user's own collectors/link.c.
  install(DIRECTORY collectors DESTINATION ${CMAKE_INSTALL_DATADIR}/gclab/source
          FILES_MATCHING PATTERN *.[ch] PATTERN include EXCLUDE PATTERN registry.c EXCLUDE
          PATTERN traced.h EXCLUDE)
  install(FILES heap/extremes.h heap/spin.h
          DESTINATION ${CMAKE_INSTALL_DATADIR}/gclab/source/heap)

  # Containers' package managers often drop share/doc, so pkg-config points to this copy.
  install(DIRECTORY examples DESTINATION ${CMAKE_INSTALL_DATADIR}/gclab)

  # In their places relative to each other, so that the links between pages hold.
  file(GLOB pages CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/*.md)
  install(FILES ${pages} TYPE DOC)
  install(DIRECTORY docs examples TYPE DOC)
  # With its interpreter beside it, the Lisp's command builds wherever it is copied.
  foreach(folder ${CMAKE_INSTALL_DATADIR}/gclab ${CMAKE_INSTALL_DOCDIR})
    install(DIRECTORY languages/lisp DESTINATION ${folder}/examples
            FILES_MATCHING PATTERN *.[ch] PATTERN workload.c EXCLUDE)
  endforeach()
  install(DIRECTORY plots TYPE DOC FILES_MATCHING PATTERN *.svg PATTERN *.png)
endif()

# Line tables would double the size. The symbols stay, for profiles.
if(GCLAB_TOOL AND CMAKE_BUILD_TYPE STREQUAL Release)
  install(CODE "set(strip [[${CMAKE_STRIP}]])" CODE [[
    foreach(file IN LISTS CMAKE_INSTALL_MANIFEST_FILES)
      if(file MATCHES "/(gclab(-runner|-microbench)?|libgclab[^/]*[.]a)$" AND NOT file MATCHES "/completions/")
        execute_process(COMMAND "${strip}" --strip-debug "$ENV{DESTDIR}${file}")
      endif()
    endforeach()]])
endif()

install(EXPORT gclab NAMESPACE gclab:: FILE gclab-targets.cmake DESTINATION ${package_folder})
configure_package_config_file(${packaging}/gclab-config.cmake.in ${staged}/gclab-config.cmake
                              INSTALL_DESTINATION ${package_folder} PATH_VARS plugin_folder
                              NO_SET_AND_CHECK_MACRO)
write_basic_package_version_file(${staged}/gclab-config-version.cmake
                                 COMPATIBILITY AnyNewerVersion)
install(FILES ${staged}/gclab-config.cmake ${staged}/gclab-config-version.cmake
        DESTINATION ${package_folder})

if(PROJECT_IS_TOP_LEVEL AND GCLAB_TOOL)
  include(${CMAKE_CURRENT_LIST_DIR}/install_deb.cmake)
endif()
