pkg_check_modules(PCRE2 REQUIRED IMPORTED_TARGET GLOBAL libpcre2-16)
find_library(UNISTRING unistring REQUIRED)

# The compiler and text/ never touch the heap, so one build of them serves both of the rest.
file(GLOB off_heap CONFIGURE_DEPENDS compiler/*.c text/*.c)
file(GLOB on_heap CONFIGURE_DEPENDS runtime/*.c library/*.c workload.c)
add_library(gclab_js STATIC ${off_heap} ${on_heap})
target_link_libraries(gclab_js PUBLIC gclab_program PRIVATE PkgConfig::PCRE2 ${UNISTRING} m)
gclab_add_load_barrier_build(gclab_js ${on_heap})
