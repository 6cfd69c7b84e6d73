/* Compiles the file that -DGC_PLUGIN=FILE.c names. With gclab_traced.c beside it, one command
 * gives a plug-in both of its builds.
 */
#ifdef GC_PLUGIN

/* Compilers predefine these, which would change a path that holds them. */
#undef linux
#undef unix

#define GC_QUOTE(...) #__VA_ARGS__
#define GC_QUOTE_EXPANDED(...) GC_QUOTE(__VA_ARGS__)
#include GC_QUOTE_EXPANDED(GC_PLUGIN) // NOLINT(bugprone-suspicious-include)

#elif defined GC_TRACED
#warning "name the plug-in's source as -DGC_PLUGIN=FILE.c, or it will have no traced build"
#endif
