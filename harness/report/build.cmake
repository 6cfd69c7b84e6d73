# Builds the templates in plots/templates/ into the command, for embedded_file to find by name.
file(GLOB templates CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/plots/templates/*)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${templates})

set(rows "")
foreach(template ${templates})
  get_filename_component(name ${template} NAME)
  file(READ ${template} bytes HEX)
  string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${bytes}")
  string(APPEND rows "{\"${name}\", \"${bytes}\"},\n")
endforeach()
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/generated/templates.inc CONTENT "${rows}")
