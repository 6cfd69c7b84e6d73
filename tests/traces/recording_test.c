/* Recording a heap: replay makes the same allocations and leaves the same objects alive. */
#include "gclab/recording.h"
#include "tests/traces/support.h"

#include <glob.h>

TestSuite(recording, .init = enter_temporary_folder, .fini = leave_temporary_folder);

static int keep(void *written, const char *bytes, size_t count) {
    g_string_append_len(written, bytes, (gssize)count);
    return 0;
}

typedef struct {
    gc_recording *recording;
    figures expected;
    uint64_t allocated_bytes;
} recorded_run;

static void end_recording(gc_run *run) {
    recorded_run *s = run->host;
    gc_error error;
    cr_assert(gc_recording_end(s->recording, &error), "%s", error.message);
    gc_census census = gc_heap_census(run->heap);
    s->expected = (figures){gc_heap_stats(run->heap).allocated_objects, census.live_objects,
                            (int64_t)census.live_bytes};
    s->allocated_bytes = gc_heap_stats(run->heap).allocated_bytes;
}

static figures record(const gc_workload *workload, const char *spec, gc_config config,
                      const char *path) {
    g_autoptr(GString) trace = g_string_new(NULL);
    gc_error error;
    recorded_run s = {0};
    gc_run run = {.heap = new_heap(config), .on_done = end_recording, .host = &s};
    cr_assert(gc_workload_args(workload, spec, &run.args, &error), "%s", error.message);
    s.recording = gc_recording_start(run.heap, keep, trace);
    cr_assert_eq(gc_run_workload(&run, workload), GC_RUN_DONE, "%s: %s", spec, run.message);
    gc_recording_free(s.recording);
    gc_heap_destroy(run.heap);
    put_text(path, trace);
    finished_run replay = run_file(path, (gc_config){.heap_bytes = 4 * MIB});
    cr_assert_eq(replay.allocated_bytes, s.allocated_bytes, "%s", path);
    cr_assert_eq(replay.live_bytes, (uint64_t)s.expected.result, "%s", path);
    return s.expected;
}

/* Collecting at every allocation finds any moment at which the trace loses an object. */
static void assert_recorded_under_every_collector(void (*program)(gc_run *)) {
    for (const gc_collector *const *collector = gc_collectors; *collector; collector++) {
        gc_config config = {.collector = *collector, .stress = 41, .verify = true};
        figures expected = record(&(gc_workload){.run = program}, "", config, (*collector)->name);
        assert_figures((*collector)->name, (gc_config){.stress = 1}, expected);
    }
}

/* Moves objects between roots and slots, with too many roots to compare at every allocation. */
static void shuffle(gc_run *run) {
    enum {
        ROOTS = 2000,
        BUSY = 8
    };
    gc_heap *heap = run->heap;
    gc_range roots = {.base = gc_run_alloc(run, ROOTS, sizeof(gc_value)), .count = BUSY};
    gc_add_range(heap, &roots);
    for (uint64_t step = 0, random = 0; step < 600; step++) {
        roots.count = step % 200 < 50 ? BUSY : ROOTS;
        gc_value *a = roots.base + random_below(&random, BUSY);
        gc_value *b = roots.base + random_below(&random, BUSY);
        if (gc_is_ref(*b) && random_below(&random, 3)) {
            gc_value in_hand = gc_car(*b);
            gc_set_car(heap, *b, *a);
            *a = in_hand;
        }
        gc_value fresh = gc_cons(heap, *a, GC_NIL);
        if (random_below(&random, 2))
            *b = fresh;
    }
    gc_run_done(run, 0);
}

Test(recording, follows_roots_that_change_between_comparisons) {
    assert_recorded_under_every_collector(shuffle);
}

static void forget_if_dead(void *entry, gc_weak *weak) {
    if (!gc_weak_keep(weak, entry))
        *(gc_value *)entry = GC_NIL;
}

static void revive(gc_run *run) {
    gc_heap *heap = run->heap;
    gc_value entry = GC_NIL, kept = GC_NIL;
    gc_weak_hook hook = {.sweep = forget_if_dead, .context = &entry};
    gc_add_weak_hook(heap, &hook);
    gc_push(heap, &kept);
    for (int round = 0; round < 50; round++) {
        gc_weak_store(heap, &entry, gc_cons(heap, gc_cons(heap, GC_NIL, GC_NIL), GC_NIL));
        gc_alloc(heap, 0, 1, 0);
        gc_alloc(heap, 0, 0, 0);
        if (round % 2 == 0)
            kept = gc_cons(heap, gc_weak_load(heap, &entry), kept);
    }
    gc_run_done(run, 0);
}

Test(recording, holds_a_weak_entry_that_is_revived) {
    assert_recorded_under_every_collector(revive);
    const char *trace = file_contents("cheney");
    cr_assert_eq(count_occurrences(trace, "+ T1"), 50);
    cr_assert_eq(count_occurrences(trace, "- T1"), 50);
}

static void reset_then_trace(void *cell, gc_weak *weak) {
    if (!gc_weak_is_alive(weak, *(gc_value *)cell))
        gc_pair_slots(*(gc_value *)cell)[0] = GC_NIL;
    gc_weak_trace(weak, cell);
}

static void reset_early(gc_run *run) {
    gc_value cell = gc_cons(run->heap, gc_cons(run->heap, GC_NIL, GC_NIL), GC_NIL);
    gc_range traced = {.base = &cell, .count = 1};
    gc_weak_hook hook = {.sweep = reset_then_trace, .context = &cell, .traces = &traced};
    gc_add_weak_hook(run->heap, &hook);
    gc_collect(run->heap);
    gc_run_done(run, 0);
}

Test(recording, sees_a_slot_that_a_hook_clears) {
    assert_recorded_under_every_collector(reset_early);
    assert_figures("cheney", (gc_config){0}, (figures){2, 1, 16});
}

Test(recording, refuses_to_start_late) {
    gc_heap *heap = new_heap((gc_config){0});
    gc_cons(heap, GC_NIL, GC_NIL);
    gc_error error;
    gc_recording *recording = gc_recording_start(heap, keep, NULL);
    cr_assert_not(gc_recording_end(recording, &error));
    assert_contains(error.message, "after the heap's first allocation");
    gc_recording_free(recording);
    gc_heap_destroy(heap);
}

static const char *const small_specs[] = {
    "tree:arity=3:depth=4:rounds=9", "list:length=100:rounds=9", "graph:steps=3000:objects=100",
    "queens:n=6:mutate=on", "splay:n=100:nodes=20"};

/* The others take a size `n`, and get a five-hundredth of their default. */
static const char *small_spec(const gc_workload *workload) {
    for (size_t i = 0; i < sizeof small_specs / sizeof *small_specs; i++)
        if (gc_spec_names(small_specs[i], workload->name))
            return intern(small_specs[i]);
    for (size_t i = 0; i < gc_option_count(workload->options); i++)
        if (g_str_equal(workload->options[i].name, "n"))
            return format_string(
                "%s:n=%lld", workload->name,
                (long long)MAX(workload->options[i].min, workload->options[i].fallback / 500));
    return NULL;
}

/* gcbench is left out: its one size makes a trace of more than a gigabyte. */
Test(recording, replays_each_workload_under_every_collector) {
    for (const gc_workload *const *workload = gc_workloads; *workload; workload++) {
        const char *spec = small_spec(*workload);
        if (!spec)
            continue;
        figures expected =
            record(*workload, spec, (gc_config){.heap_bytes = 4 * MIB, .stress = 1000}, spec);
        gc_config config = {.heap_bytes = SMALL_HEAP + 64 * expected.allocations,
                            .stress = 1 + expected.allocations / 10};
        assert_figures_everywhere(spec, config, expected);
        config.stress = 1 + expected.allocations * expected.live_objects / 2000000;
        assert_figures(spec, config, expected);
    }
}

/* Never record this file again: it stands for those that users have kept. */
Test(recording, a_trace_from_the_first_release_still_replays) {
    assert_figures_everywhere(SOURCE_DIR "/tests/traces/graph-0.1.trace", (gc_config){.stress = 5},
                              (figures){211, 27, 928});
    assert_figures(SOURCE_DIR "/examples/traces/cycle.trace", (gc_config){0}, (figures){3, 1, 40});
}

Test(recording, the_command_writes_plain_or_gzipped) {
    const char *const paths[] = {"list.trace", "list.trace.gz"};
    for (size_t i = 0; i < 2; i++) {
        const json_t *made = only_record(GCLAB(0, "record", "list:length=100:rounds=50",
                                               "--ballast", "160", "-o", paths[i], "--json"));
        cr_assert_eq(json_get_integer(made, "allocated_objects"), 5110);
        assert_figures(paths[i], (gc_config){0}, (figures){5110, 110, 110 * 16});
    }
    cr_assert(g_str_has_prefix(file_contents("list.trace"), "% list:length=100:rounds=50"));
    cr_assert(g_str_has_prefix(file_contents("list.trace.gz"), "\x1F\x8B"));
}

Test(recording, a_failed_command_leaves_the_old_file_alone) {
    put_file("kept", "old");
    put_file("bad", "a O1 S8 N0\n+ O2\n");
    assert_contains(GCLAB(3, "record", "list", "--heap", "64K", "-o", "kept")->errors,
                    "out-of-memory");
    assert_contains(GCLAB(2, "record", "bad", "--heap", "64K", "-o", "kept")->errors, "bad:2:");
    cr_assert_str_eq(file_contents("kept"), "old");
    glob_t left;
    cr_assert_eq(glob(".gclab*", 0, NULL, &left), GLOB_NOMATCH);
}

Test(recording, the_command_reports_a_full_disk) {
    assert_contains(GCLAB(1, "record", "list:length=1:rounds=1", "-o", "/dev/full")->errors,
                    "No space left");
    assert_contains(GCLAB(1, "record", "list:rounds=1", "-o", "/dev/full")->errors,
                    "No space left");
}
