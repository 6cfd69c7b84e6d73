/* The built-in collectors, by name. CMake writes collectors.inc from collectors.txt. */
#include "collectors/traced.h"
#include "gclab/gclab.h"

#include <stdio.h>

#define ENTRY(name) extern GC_COLLECTOR(name);
#include "collectors.inc"
#undef ENTRY
#define ENTRY(name) &GC_COLLECTOR_SYMBOL(name),

#ifdef GC_TRACED
const gc_collector *const gc_traced_collectors[] = {
#else
const gc_collector *const gc_collectors[] = {
#endif
#include "collectors.inc" // NOLINT(readability-duplicate-include)
    NULL};

#ifndef GC_TRACED
const gc_collector *gc_find_collector(const char *spec, gc_args *args, gc_error *error) {
    const char *names[sizeof gc_collectors / sizeof *gc_collectors];
    size_t count = 0;
    for (const gc_collector *collector; (collector = gc_collectors[count]); count++) {
        if (gc_spec_names(spec, collector->name))
            return gc_parse_args(collector->options, spec, args, error) ? collector : NULL;
        names[count] = collector->name;
    }
    char name[128];
    snprintf(name, sizeof name, "%s", spec);
    name[strcspn(name, ":")] = '\0';
    gc_refuse_name(error, "collector", name, names, count);
    return NULL;
}

gc_heap *gc_heap_open(const char *spec, size_t heap_bytes, gc_error *error) {
    gc_args args;
    gc_config config = {.args = &args, .heap_bytes = heap_bytes};
    config.collector = gc_find_collector(spec, &args, error);
    return config.collector ? gc_heap_create(&config, error) : NULL;
}
#endif
