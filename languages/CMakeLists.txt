add_library(gclab_program STATIC program.c held.c sources.c)
target_link_libraries(gclab_program PUBLIC gclab_workloads PkgConfig::GCLAB_GLIB)

add_library(gclab_languages STATIC apps.c bundled.c interpret.c source.c)
target_link_libraries(gclab_languages PUBLIC gclab_program)
target_include_directories(gclab_languages PRIVATE ${CMAKE_CURRENT_BINARY_DIR})

# A language is a folder that makes the library gclab_NAME, and a line of languages.def.
function(gclab_add_language name)
  add_subdirectory(${name})
  target_link_libraries(gclab_${name} PUBLIC gclab_program)
  target_link_libraries(gclab_languages PUBLIC gclab_${name})
endfunction()

gclab_add_language(js)
gclab_add_language(lisp)

# The command seeks the apps' drivers beside itself.
file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/js/apps ${PROJECT_BINARY_DIR}/apps SYMBOLIC)

# js/programs/fasta.js is the workload js-fasta, and its twin is fasta. By language, these give the
# group, the size (0 for the twin's own), and the text before and after the size in its declaration.
set(js_settings [["thesis-js", 0, "var n = ", ";"]])
set(lisp_settings [[NULL, 8, "(define n ", ")"]])
file(STRINGS bundled.txt programs)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS bundled.txt ${programs})
set(rows "")
foreach(path ${programs})
  cmake_path(GET path FILENAME file)
  cmake_path(GET path STEM twin)
  string(REGEX MATCH "^[^/]+" language ${path})
  string(REPLACE "-" "_" symbol ${twin})
  file(READ ${path} bytes HEX)
  string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${bytes}")
  string(APPEND rows "BUNDLED(${symbol}, \"${language}-${twin}\", \"${file}\", \"${bytes}\", "
         "${${language}_settings})\n")
endforeach()
file(CONFIGURE OUTPUT bundled.inc CONTENT "${rows}")
