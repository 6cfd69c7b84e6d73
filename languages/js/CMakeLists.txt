set(packages "libgmp-dev and libunistring-dev")
pkg_check_modules(GCLAB_GMP QUIET IMPORTED_TARGET GLOBAL gmp)
find_library(UNISTRING unistring)
if(GCLAB_GMP_FOUND AND UNISTRING)
  gclab_try_part(JavaScript "${packages}" SOURCES runtime/bigints.c text/unicode.c
                 LIBRARIES PkgConfig::GCLAB_GMP)
else()
  gclab_leave_out(JavaScript "GMP or libunistring is missing" "${packages}")
endif()
if(LEFT_OUT)
  configure_file(left_out.c.in left_out.c @ONLY)
  add_library(gclab_js STATIC ${CMAKE_CURRENT_BINARY_DIR}/left_out.c)
  return()
endif()

file(GLOB scripts CONFIGURE_DEPENDS host/*.js)
set(embedder ${CMAKE_CURRENT_SOURCE_DIR}/host/embed.cmake)
set(embedded ${CMAKE_CURRENT_BINARY_DIR}/host_scripts.c)
add_custom_command(OUTPUT ${embedded} COMMAND ${CMAKE_COMMAND} -DOUTPUT=${embedded} -P ${embedder}
                   DEPENDS ${embedder} ${scripts} VERBATIM)

# What never touches the heap is built once, and serves both builds of the rest.
file(GLOB off_heap CONFIGURE_DEPENDS compiler/*.c imports/*.c text/*.c)
file(GLOB on_heap CONFIGURE_DEPENDS runtime/*.c library/*.c host/*.c workload.c)
add_library(gclab_js STATIC ${off_heap} ${on_heap} ${embedded})
target_link_libraries(gclab_js PUBLIC gclab_program PRIVATE PkgConfig::GCLAB_GMP ${UNISTRING} m)
gclab_add_load_barrier_build(gclab_js ${on_heap})
