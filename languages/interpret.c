#include "languages/interpret.h"

#include "gclab/collector.h"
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
} language;

#define LANGUAGE(name, ...) program_runner name##_run, gc_load_barrier_##name##_run;
#include "languages/languages.def"
#undef LANGUAGE

static const language languages[] = {
#define LANGUAGE(name, suffix, stack) {suffix, stack, name##_run, gc_load_barrier_##name##_run},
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
#define LANGUAGE(name, suffix, stack) " or " suffix
#include "languages/languages.def" // NOLINT(readability-duplicate-include)
#undef LANGUAGE
        ;
    return each_after_or + strlen(" or ");
}

/* Linux grows the first thread's stack up to whatever the limit is at that moment. */
static void secure_stack(const program *p, rlim_t bytes) {
    struct rlimit limit;
    if (getrlimit(RLIMIT_STACK, &limit) != 0 || limit.rlim_cur >= bytes)
        return;
    limit.rlim_cur = bytes;
    if (setrlimit(RLIMIT_STACK, &limit) != 0)
        gc_run_fail(p->run, GC_RUN_BAD_INPUT,
                    "%s needs a stack of %zu KiB, and `ulimit -s` allows %zu", p->files->path,
                    (size_t)bytes >> 10, (size_t)limit.rlim_max >> 10);
}

void interpret_program(program *p) {
    const language *its = language_of(p->files->path);
    if (its->stack_bytes) {
        gc_untimed_begin(p->run->heap);
        secure_stack(p, its->stack_bytes + HOST_STACK_BYTES);
        gc_untimed_end(p->run->heap);
    }
    p->stack_bytes = its->stack_bytes;
    bool loads = gc_heap_collector(p->run->heap)->needs & GC_NEEDS_LOAD_BARRIER;
    program_run(p, loads ? its->with_load_barrier : its->plain);
}
