file(GLOB sources CONFIGURE_DEPENDS *.c)
add_library(gclab_lisp STATIC ${sources})
target_link_libraries(gclab_lisp PUBLIC gclab_program)
gclab_add_load_barrier_build(gclab_lisp ${sources})
