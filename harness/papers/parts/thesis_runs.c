#include "harness/papers/parts/thesis_runs.h"

#define BOTH_IN_BOTH "-c mark-sweep,recursive-copy --heap 10M,1M --trigger 50%%"

const char *const thesis_collectors[] = {"mark-sweep", "recursive-copy"};

typedef enum {
    FULL_SIZE,
    WHEN_TIMED, /* the three longest are cut, so that a full run takes minutes */
    WHEN_QUICK  /* enough to collect in 10 MiB, and to fail in 1 MiB as at full size */
} size;

static const struct {
    const char *name, *sizes[3];
} programs[PROGRAM_COUNT] = {{"3d-cube", {"", "", ""}},
                             {"3d-morph", {"", ":n=25", ":n=12"}},
                             {"base64", {"", "", ":n=2000"}},
                             {"binary-tree", {"", "", ""}},
                             {"bitops", {"", ":n=1000", ":n=150"}},
                             {"cordic", {"", "", ":n=15000"}},
                             {"fasta", {"", "", ":n=4"}},
                             {"spectral-norm", {"", ":n=350", ":n=70"}},
                             {"string-intensive", {"", "", ":n=2200"}},
                             {"validate-input", {"", "", ":n=350"}}};

const char *thesis_program(size_t index) {
    return programs[index].name;
}

/* Those that a whole study or a selected claim needs, with spaces first. The caller frees them. */
static const char *wanted_programs(const lab *self, const char *language, size chosen) {
    g_autoptr(GString) words = g_string_new(NULL);
    for (size_t i = 0; i < PROGRAM_COUNT; i++)
        if (lab_is_whole(self) || lab_wants(self, "*/%s*", programs[i].name))
            g_string_append_printf(words, " %s%s%s", language, programs[i].name,
                                   programs[i].sizes[chosen]);
    return intern(words->str);
}

static series measured(lab *self, thesis_run run, const char *language, bool timed) {
    size chosen = lab_is_quick(self) ? WHEN_QUICK : timed ? WHEN_TIMED : FULL_SIZE;
    const char *wanted = wanted_programs(self, language, chosen);
    const char *workload = format_string("%s%s", language, run.program);
    const experiment *runs =
        (timed ? lab_time : lab_count)(self, "compare%s " BOTH_IN_BOTH, wanted);
    return find_series(self, runs, workload, thesis_collectors[run.collector], run.heap);
}

series timed_on_vm(lab *self, thesis_run run) {
    return measured(self, run, "js-", true);
}

series timed_on_model(lab *self, thesis_run run) {
    return measured(self, run, "", true);
}

series counted_on_model(lab *self, thesis_run run) {
    return measured(self, run, "", false);
}

series padded_on_model(lab *self, const char *program) {
    const char *wanted = wanted_programs(self, "", FULL_SIZE);
    const experiment *runs = lab_count(self, "compare%s -c recursive-copy --heap 10M", wanted);
    return find_series(self, runs, program, thesis_collectors[COPIER], 0);
}

bool collects_on_vm(lab *self, const char *program) {
    bool collects = true;
    for (int c = MARK_SWEEP; c <= COPIER; c++)
        collects &=
            value_of(timed_on_vm(self, (thesis_run){program, c, LARGE}), MEASURE_COLLECTIONS) > 0;
    return collects;
}

/* The VM may not fit the smaller heap, so its time is taken from the larger. */
static double estimated_time(lab *self, thesis_run run) {
    series interpreted = timed_on_vm(self, (thesis_run){run.program, run.collector, LARGE});
    return value_of(interpreted, MEASURE_MUTATOR_TIME) +
           value_of(timed_on_model(self, run), MEASURE_GC_TIME);
}

estimate gc_ratio(lab *self, thesis_run run) {
    if (collects_on_vm(self, run.program))
        return median_of(timed_on_vm(self, run), MEASURE_GC_SHARE);
    return scaled(median_of(timed_on_model(self, run), MEASURE_GC_TIME),
                  1 / estimated_time(self, run));
}

estimate gc_ratio_over(lab *self, thesis_run run, thesis_run base) {
    if (collects_on_vm(self, run.program))
        return ratio_of(timed_on_vm(self, run), timed_on_vm(self, base), MEASURE_GC_SHARE);
    return scaled(ratio_of(timed_on_model(self, run), timed_on_model(self, base), MEASURE_GC_TIME),
                  estimated_time(self, base) / estimated_time(self, run));
}

static const struct {
    const char *part;
    double bytes;
} sizes[] = {
#include "code_sizes.inc"
    {NULL, NAN}};

double code_size(const char *part) {
    size_t i = 0;
    while (sizes[i].part && !g_str_equal(sizes[i].part, part))
        i++;
    return sizes[i].bytes;
}
