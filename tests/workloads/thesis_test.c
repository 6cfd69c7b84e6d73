/* The thesis's ten programs, against figures measured on eJS itself. */
#include "tests/workloads/trial.h"

#include <math.h>
#include <stdio.h>

typedef struct program {
    const char *name;
    int64_t result;
    int small_n;
    int64_t small_result;
    double megabytes, peak_kilobytes;
    uint64_t no_body, collections; /* under mark-sweep, in 10 MiB, with the trigger at half */
    int tiny_n;
} program;

/* fasta's megabytes count every string, as the model allocates one before looking it up. */
static const program programs[] = {
    {"3d-cube", 1815445524, 5, 93336734, 22.4, 675, 20848, 4, 1},
    {"3d-morph", 2961020480, 3, 2320192598, 1276, 1642, 5, 429, 0},
    {"base64", 3954070878, 1000, 3268206778, 549, 266, 5, 107, 7},
    {"binary-tree", -1482, 4, -162, 19.2, 738, 4, 3, 4},
    {"bitops", 20480000, 50, 51200, 1557, 46, 4, 299, 1},
    {"cordic", 831948800, 1000, 3281766400, 18.2, 48, 25005, 3, 3},
    {"fasta", 732517751, 1, 1303059136, 28.9, 61, 7, 4, 0},
    {"spectral-norm", 1274224139, 30, 1274097380, 941, 98, 7, 183, 2},
    {"string-intensive", 5443426, 1000, 968076770, 151, 109, 5, 29, 9},
    {"validate-input", 4003763974, 100, 3456357915, 221, 299, 8, 43, 2},
    {0}};

static bool is_among(const program *p, const char *names) {
    return strstr(names, p->name) != NULL;
}

/* The three that allocate over 900 MB take too long under the sanitizers. */
static bool is_too_slow(const program *p) {
#ifdef GCLAB_SANITIZED
    return p->megabytes > 900;
#else
    (void)p;
    return false;
#endif
}

static const char *sized(const program *p, int n) {
    static char spec[64];
    snprintf(spec, sizeof spec, "%s:n=%d", p->name, n);
    return spec;
}

static void assert_within(double share, double measured, double published, const program *p) {
    cr_assert_leq(fabs(measured - published), share * published, "%s: %g, where eJS has %g",
                  p->name, measured, published);
}

Test(thesis, the_group_is_these_ten) {
    const program *p = programs;
    for (const gc_workload *const *known = gc_workloads; *known; known++)
        if ((*known)->group && strcmp((*known)->group, "thesis") == 0)
            cr_assert_str_eq((*known)->name, p++->name);
    cr_assert_null(p->name);
}

Test(thesis, allocates_and_collects_as_ejs_does) {
    for (const program *p = programs; p->name; p++) {
        if (is_too_slow(p))
            continue;
        trial t = finish((trial){.spec = p->name,
                                 .collector = "mark-sweep",
                                 .config = {.heap_bytes = 10 * MIB, .trigger = 0.5}});
        cr_assert_eq(t.run.result, p->result, "%s", p->name);
        cr_assert_eq(t.stats.header_only_objects, p->no_body, "%s", p->name);
        assert_within(0.03, (double)t.stats.allocated_bytes / 1e6, p->megabytes, p);
        assert_within(fmax(0.1, 1.01 / (double)p->collections), (double)t.stats.collections,
                      (double)p->collections, p);
    }
}

typedef struct sampler {
    uint64_t interval; /* 0 to sample just after each allocation that is the largest yet */
    uint64_t allocated, largest, peak;
} sampler;

static void sample(void *context, gc_heap *heap, const gc_event *event) {
    sampler *s = context;
    if (event->kind != GC_EVENT_ALARM)
        return;
    uint64_t allocated = gc_heap_stats(heap).allocated_bytes, last = allocated - s->allocated;
    if (s->interval || last > s->largest) {
        uint64_t live = gc_heap_census(heap).live_bytes;
        s->peak = live > s->peak ? live : s->peak;
        s->largest = last;
    }
    s->allocated = allocated;
    gc_set_alarm(heap, allocated + s->interval);
}

static void start_sampling(gc_heap *heap) {
    gc_set_alarm(heap, 0);
}

Test(thesis, holds_what_ejs_holds) {
    for (const program *p = programs; p->name; p++) {
        if (is_too_slow(p))
            continue;
        bool peaks_in_a_join = is_among(p, "base64 string-intensive validate-input");
        sampler s = {.interval = peaks_in_a_join ? 0 : (uint64_t)(p->megabytes * 1e6 / 100)};
        trial t = finish((trial){.spec = is_among(p, "3d-morph") ? sized(p, p->small_n) : p->name,
                                 .collector = "recursive-copy",
                                 .config = {.heap_bytes = 10 * MIB},
                                 .listener = {.hear = sample, .context = &s},
                                 .prepare = start_sampling});
        s.peak = t.census.live_bytes > s.peak ? t.census.live_bytes : s.peak;
        assert_within(0.1, (double)s.peak / 1e3, p->peak_kilobytes, p);
        cr_assert_eq(t.stats.padding_bytes, 8 * p->no_body, "%s", p->name);
    }
}

static gc_ending in_one_mebibyte(const program *p, const char *collector) {
    /* Smaller, to save two seconds: even at full size, these two hold under 100 KB. */
    const char *spec = is_among(p, "bitops spectral-norm") ? sized(p, 200) : p->name;
    return attempt((trial){.spec = spec,
                           .collector = collector,
                           .config = {.heap_bytes = MIB, .trigger = 0.5}})
        .ending;
}

Test(thesis, fits_one_mebibyte_where_the_thesis_does) {
    for (const program *p = programs; p->name; p++) {
        cr_assert_eq(in_one_mebibyte(p, "mark-sweep"),
                     is_among(p, "3d-morph") ? GC_RUN_OUT_OF_MEMORY : GC_RUN_DONE, "%s", p->name);
        cr_assert_eq(in_one_mebibyte(p, "recursive-copy"),
                     is_among(p, "3d-morph 3d-cube binary-tree") ? GC_RUN_OUT_OF_MEMORY
                                                                 : GC_RUN_DONE,
                     "%s", p->name);
    }
}

Test(thesis, every_collector_gives_the_result_under_verification) {
    for (const program *p = programs; p->name; p++) {
        bool large = is_among(p, "3d-morph");
        gc_config config = {.heap_bytes = large ? 12 * MIB : 2 * MIB,
                            .stress = large ? 300007 : 9973,
                            .verify = true};
        cr_assert_eq(agreed_result(sized(p, p->small_n), config), p->small_result, "%s", p->name);
    }
}

/* A value left unrooted across one allocation shows only when that allocation collects. */
Test(thesis, no_value_goes_unrooted) {
    for (const program *p = programs; p->name; p++) {
        bool large = is_among(p, "3d-morph");
        uint64_t stress = large ? 1009 : is_among(p, "3d-cube binary-tree fasta") ? 11 : 1;
        finish((trial){.spec = sized(p, p->tiny_n ? p->tiny_n : 1),
                       .collector = "cheney",
                       .config = {.heap_bytes = 4 * MIB, .stress = stress, .verify = stress == 1}});
    }
}

Test(thesis, other_sizes_work) {
    gc_config config = {.heap_bytes = 4 * MIB};
    cr_assert_eq(
        finish((trial){.spec = "fasta:n=11", .collector = "cheney", .config = config}).run.result,
        223076655);
    for (const program *p = programs; p->name; p++)
        for (int n = 4; n <= 6; n++)
            finish((trial){.spec = sized(p, n), .collector = "cheney", .config = config});
}

static void note_phase(void *context, gc_heap *heap, const gc_event *event) {
    (void)heap;
    if (event->kind == GC_EVENT_PHASE && event->phase && strcmp(event->phase, "string-table") == 0)
        ++*(uint64_t *)context;
}

Test(thesis, the_string_table_is_weak_and_has_its_own_phase) {
    uint64_t phases = 0;
    trial t = finish((trial){.spec = "string-intensive:n=1000",
                             .collector = "cheney",
                             .config = {.heap_bytes = 128 * KIB},
                             .listener = {.hear = note_phase, .context = &phases}});
    cr_assert_gt(t.stats.allocated_bytes, MIB);
    cr_assert_eq(phases, t.stats.collections);
}
