#include "languages/interpret.h"

#include "gclab/collector.h"
#include "languages/js/imports/graph.h"
#include "languages/languages.h"

#include <string.h>
#include <strings.h>
#include <sys/resource.h>

enum {
    HOST_STACK_BYTES = 1 << 20 /* for the command's own frames, and a collector's */
};

typedef struct {
    const char *suffix;
    rlim_t stack_bytes;
    program_runner *plain, *with_load_barrier;
    import_finder *find_imports;
} language;

#define LANGUAGE(name, ...) program_runner name##_run, gc_load_barrier_##name##_run;
#include "languages/languages.def"
#undef LANGUAGE

static const language languages[] = {
#define LANGUAGE(name, suffix, stack, finder)                                                      \
    {suffix, stack, name##_run, gc_load_barrier_##name##_run, finder},
#include "languages/languages.def" // NOLINT(readability-duplicate-include)
#undef LANGUAGE
};

static const language *language_of(const char *path) {
    const char *suffix = strrchr(path, '.');
    for (size_t i = 0; suffix && i < sizeof languages / sizeof *languages; i++)
        if (strcasecmp(suffix, languages[i].suffix) == 0)
            return &languages[i];
    return NULL;
}

bool is_source_file(const char *path) {
    return language_of(path) != NULL;
}

const char *source_suffixes(void) {
    static const char each_after_or[] =
#define LANGUAGE(name, suffix, ...) " or " suffix
#include "languages/languages.def" // NOLINT(readability-duplicate-include)
#undef LANGUAGE
        ;
    return each_after_or + strlen(" or ");
}

/* Linux grows the first thread's stack up to whatever the limit is at that moment. */
static bool secure_stack(const char *path, gc_error *error) {
    rlim_t own = language_of(path)->stack_bytes, bytes = own + HOST_STACK_BYTES;
    struct rlimit limit;
    if (!own || getrlimit(RLIMIT_STACK, &limit) != 0 || limit.rlim_cur >= bytes)
        return true;
    limit.rlim_cur = bytes;
    return setrlimit(RLIMIT_STACK, &limit) == 0 ||
           gc_refuse(error, "%s needs a stack of %zu KiB, and `ulimit -s` allows %zu", path,
                     (size_t)bytes >> 10, (size_t)limit.rlim_max >> 10);
}

program_sources *read_program(const char *path, gc_error *error) {
    const language *its = language_of(path);
    return secure_stack(path, error)
               ? sources_read(path, its->find_imports, its->stack_bytes, error)
               : NULL;
}

void interpret_program(program *p) {
    gc_error error;
    gc_untimed_begin(p->run->heap); /* so that no count depends on the length of the path */
    const language *its = language_of(p->files->path);
    if (!secure_stack(p->files->path, &error))
        gc_run_fail(p->run, GC_RUN_BAD_INPUT, "%s", error.message);
    gc_untimed_end(p->run->heap);
    p->stack_bytes = its->stack_bytes;
    bool loads = gc_heap_collector(p->run->heap)->needs & GC_NEEDS_LOAD_BARRIER;
    program_run(p, loads ? its->with_load_barrier : its->plain);
}
