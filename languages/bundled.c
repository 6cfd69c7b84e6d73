/* The programs of bundled.txt. Each does the work of a C workload, its twin, and so has the twin's
 * option `n`, and must print the twin's result.
 */
#include "languages/bundled.h"

#include "languages/interpret.h"
#include "languages/languages.h"

#include <inttypes.h>
#include <string.h>

typedef struct {
    gc_workload workload; /* first, so that its address is the entry's */
    const gc_workload *twin;
    const char *file, *name, *source;
    int64_t size; /* the default n, or 0 for the twin's */
    const char *before_size, *after_size;
    gc_option options[2];
} bundled;

__attribute__((unused)) static bool expect_of_twin(const gc_workload *twin, const gc_args *args,
                                                   int64_t *result) {
    if (!twin->expect || !twin->expect(args, result))
        return false;
    char line[32];
    int length = snprintf(line, sizeof line, "%" PRId64 "\n", *result);
    *result = program_result_of(line, (size_t)length);
    return true;
}

#define BUNDLED(symbol, its_name, file, source, its_group, ...)                                    \
    extern const gc_workload gc_workload_##symbol;                                                 \
    static bundled bundled_##symbol;                                                               \
    static void run_##symbol(gc_run *run) {                                                        \
        run_bundled(run, &bundled_##symbol.workload, NULL);                                        \
    }                                                                                              \
    static bool expect_##symbol(const gc_args *args, int64_t *result) {                            \
        return expect_of_twin(&gc_workload_##symbol, args, result);                                \
    }                                                                                              \
    static bundled bundled_##symbol = {{.name = (its_name),                                        \
                                        .summary = "The program " file ", interpreted",            \
                                        .group = (its_group),                                      \
                                        .run = run_##symbol,                                       \
                                        .expect = expect_##symbol,                                 \
                                        .load_barrier_build = &bundled_##symbol.workload},         \
                                       &gc_workload_##symbol,                                      \
                                       file,                                                       \
                                       "/" file,                                                   \
                                       source,                                                     \
                                       __VA_ARGS__,                                                \
                                       .options = {{0}}};
#include "bundled.inc"
#undef BUNDLED

#define BUNDLED(symbol, ...) &bundled_##symbol,
static bundled *const programs[] = {
#include "bundled.inc" // NOLINT(readability-duplicate-include)
    NULL};

const gc_workload *bundled_workload_at(size_t index) {
    const size_t count = sizeof programs / sizeof *programs - 1;
    if (index >= count)
        return app_at(index - count);
    bundled *self = programs[index];
    self->options[0] = self->twin->options[0]; /* not a constant in C */
    if (self->size)
        self->options[0].fallback = self->size;
    self->workload.options = self->options;
    return &self->workload;
}

const char *bundled_source(const gc_workload *workload) {
    for (bundled *const *at = programs; *at; at++)
        if (&(*at)->workload == workload)
            return (*at)->source;
    return NULL;
}

/* The size is declared on the program's first line, so that the others keep their numbers. */
void run_bundled(gc_run *run, const gc_workload *workload, FILE *output) {
    const bundled *self = (const bundled *)workload;
    gc_untimed_begin(run->heap);
    size_t room = strlen(self->source) + 64;
    char *source = gc_run_alloc(run, room, 1);
    int length = snprintf(source, room, "%s%" PRId64 "%s %s", self->before_size,
                          run->args.values[0], self->after_size, self->source);
    gc_untimed_end(run->heap);
    program_file file = {self->file, self->name, source, .length = (size_t)length};
    interpret_program(&(program){
        .run = run, .files = &file, .file_count = 1, .measured = !output, .output = output});
}
