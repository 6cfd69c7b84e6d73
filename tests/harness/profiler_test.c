/* The profiler against brute force: a heap that never collects, walked before every allocation. */
#include "gclab/gclab.h"
#include "harness/runner/profile/profiler.h"
#include "tests/support/command.h"
#include "traces/formats.h"

#include <math.h>

TestSuite(profiler, .init = enter_temporary_folder, .fini = leave_temporary_folder);

enum {
    HEAP_BYTES = 4 << 20
};

/* There, an object's address tells when it was born. All times are in bytes. */
typedef struct {
    gc_listener listener;
    gc_heap *heap;
    int64_t now, live, peak;
    int64_t *last_alive; /* by an object's offset in words */
    LIST(gc_value) objects;
    int64_t pointer_stores, overwrites, old_to_young_in_16k;
} oracle;

static int64_t bytes_of(gc_value object) {
    return (int64_t)(gc_size_words(object) * GC_WORD_BYTES);
}

static int64_t born(const oracle *o, gc_value object) {
    return (gc_address(object) - o->heap->arena) * (int64_t)GC_WORD_BYTES + bytes_of(object);
}

static int64_t *last_alive(const oracle *o, gc_value object) {
    return &o->last_alive[gc_address(object) - o->heap->arena];
}

static int64_t next_multiple(int64_t time, int64_t of) {
    return (time + of - 1) / of * of;
}

static void stamp(void *context, gc_value object) {
    oracle *o = context;
    *last_alive(o, object) = o->now;
    o->live += bytes_of(object);
}

static void hear(void *context, gc_heap *heap, const gc_event *event) {
    oracle *o = context;
    if (event->kind == GC_EVENT_ALARM) {
        o->now = (int64_t)(gc_heap_stats(heap).allocated_bytes + event->words * GC_WORD_BYTES);
        o->live = (int64_t)(event->words * GC_WORD_BYTES);
        gc_each_live_object(heap, stamp, o);
        o->peak = MAX(o->peak, o->live);
        gc_set_alarm(heap, (uint64_t)o->now);
    } else if (event->kind == GC_EVENT_ALLOCATED) {
        LIST_PUSH(o->objects, event->object);
        o->now = born(o, event->object);
    } else if (event->kind == GC_EVENT_STORE) {
        int64_t filled = next_multiple(o->now, 16384) - 16384;
        o->overwrites += gc_is_ref(*event->slot);
        o->pointer_stores += gc_is_ref(event->value);
        o->old_to_young_in_16k += gc_is_ref(event->value) && born(o, event->value) > filled &&
                                  born(o, event->object) <= filled;
    }
}

static void stamp_survivors(gc_run *run) {
    oracle *o = run->host;
    o->now = INT64_MAX;
    gc_each_live_object(run->heap, stamp, o);
    o->now = (int64_t)gc_heap_stats(run->heap).allocated_bytes;
}

static void finish_profile(gc_run *run) {
    *(json_t **)run->host = profiler_finish(run->heap);
}

static gc_heap *heap_of(gc_config config) {
    gc_error error;
    config.heap_bytes = HEAP_BYTES;
    gc_heap *heap = gc_heap_create(&config, &error);
    cr_assert(heap, "%s", error.message);
    return heap;
}

static void run_spec(const char *spec, gc_run run) {
    gc_error error;
    const gc_workload *const *named = gc_workloads;
    while (*named && !gc_spec_names(spec, (*named)->name))
        named++;
    const gc_workload *workload = *named ? *named : &garcosim_workload;
    run.path = spec;
    cr_assert(gc_workload_args(workload, spec, &run.args, &error), "%s", error.message);
    cr_assert_eq(gc_run_workload(&run, workload), GC_RUN_DONE, "%s: %s", spec, run.message);
}

static json_t *profile_of(const char *spec, gc_config config) {
    json_t *profile = NULL;
    config.collector = &profiler_collector;
    gc_heap *heap = heap_of(config);
    profiler_start(heap);
    run_spec(spec, (gc_run){.heap = heap, .on_done = finish_profile, .host = &profile});
    gc_heap_destroy(heap);
    return profile;
}

static int64_t cell(const json_t *rows, size_t row, size_t column) {
    return json_integer_value(json_array_get(json_array_get(rows, row), column));
}

static void assert_survival(const oracle *o, const json_t *survival, const char *spec) {
    EACH_MEMBER(key, share, survival) {
        int64_t size = strtoll(key, NULL, 10), all = 0, survived = 0;
        for (size_t i = 0; i < o->objects.count; i++) {
            gc_value object = o->objects.items[i];
            int64_t fills = next_multiple(born(o, object), size);
            all += fills < o->now ? bytes_of(object) : 0;
            survived += fills<o->now && * last_alive(o, object)> fills ? bytes_of(object) : 0;
        }
        double found = json_get_real(survival, key);
        cr_expect(all ? found == (double)survived / (double)all : isnan(found),
                  "%s, %lld: %g is not %lld / %lld", spec, (long long)size, found,
                  (long long)survived, (long long)all);
    }
}

static void assert_curve(const oracle *o, const json_t *curve, const char *spec) {
    cr_assert(json_array_size(curve) > 100);
    for (size_t point = 0; point < json_array_size(curve); point++) {
        int64_t at = cell(curve, point, 0), live = 0;
        for (size_t i = 0; i < o->objects.count; i++) {
            gc_value object = o->objects.items[i];
            live += born(o, object) <= at && *last_alive(o, object) > at ? bytes_of(object) : 0;
        }
        cr_assert_eq(cell(curve, point, 1), live, "%s at %lld", spec, (long long)at);
    }
}

/* Up to each bucket's bound are all the lives that short, and none longer by more than `error`. */
static void assert_lifetimes(const oracle *o, const json_t *buckets, int64_t error,
                             const char *spec) {
    for (size_t row = 0, counted = 0; row < json_array_size(buckets); row++) {
        size_t least = 0, most = 0;
        for (size_t i = 0; i < o->objects.count; i++) {
            int64_t life = *last_alive(o, o->objects.items[i]) - born(o, o->objects.items[i]);
            least += life <= cell(buckets, row, 0);
            most += life <= cell(buckets, row, 0) + error;
        }
        counted += (size_t)cell(buckets, row, 1);
        cr_assert(least <= counted && counted <= most, "%s up to %lld: %zu is not from %zu to %zu",
                  spec, (long long)cell(buckets, row, 0), counted, least, most);
    }
}

static void assert_agrees_with_brute_force(const char *spec, bool is_exact) {
    const gc_collector *none = gc_find_collector("none", &(gc_args){{0}}, NULL);
    oracle o = {.heap = heap_of((gc_config){.collector = none}),
                .last_alive = must_alloc(HEAP_BYTES / GC_WORD_BYTES, sizeof(int64_t))};
    o.listener = (gc_listener){.hear = hear, .context = &o};
    gc_add_listener(o.heap, &o.listener);
    gc_watch_mutator(o.heap);
    gc_set_alarm(o.heap, 0);
    run_spec(spec, (gc_run){.heap = o.heap, .on_done = stamp_survivors, .host = &o});
    cr_assert_gt(o.now, 100000, "%s is too short to be collected", spec);

    for (uint64_t stress = 0; stress <= 701; stress += 701) {
        json_t *p = profile_of(spec, (gc_config){.stress = stress, .verify = true});
        cr_expect_eq(json_get_integer(p, "allocated_bytes"), o.now, "%s", spec);
        cr_expect_eq(json_get_integer(p, "pointer_stores"), o.pointer_stores, "%s", spec);
        cr_expect_eq(json_get_integer(p, "overwrites"), o.overwrites, "%s", spec);
        cr_expect_eq(json_get_integer(json_object_get(p, "old_to_young_stores"), "16384"),
                     o.old_to_young_in_16k, "%s", spec);
        cr_expect_eq(json_get_integer(p, "lifetime_error_bytes") == 0, is_exact, "%s", spec);
        int64_t missed = o.peak - json_get_integer(p, "peak_live_bytes");
        cr_expect(missed >= 0 && missed <= (is_exact ? 0 : o.peak / 50), "%s misses %lld of %lld",
                  spec, (long long)missed, (long long)o.peak);
        assert_survival(&o, json_object_get(p, "survival"), spec);
        assert_curve(&o, json_object_get(p, "live_curve"), spec);
        assert_lifetimes(&o, json_object_get(p, "lifetimes"),
                         json_get_integer(p, "lifetime_error_bytes"), spec);
        json_decref(p);
    }
    gc_heap_destroy(o.heap);
    free(o.last_alive);
    free(o.objects.items);
}

Test(profiler, agrees_with_brute_force_on_programs) {
    const char *const specs[] = {"tree:arity=3:depth=4:rounds=100", "list:length=300:rounds=40",
                                 "queens:n=7:mutate=on", "splay:n=300:nodes=20"};
    for (size_t i = 0; i < G_N_ELEMENTS(specs); i++)
        assert_agrees_with_brute_force(specs[i], false);
}

/* A random graph has cycles, sharing, and objects of all sizes. */
Test(profiler, agrees_exactly_on_a_trace) {
    GCLAB(0, "record", "graph:steps=20000:objects=100", "-o", "random.trace");
    assert_agrees_with_brute_force("random.trace", true);
}

/* Each checks its own result, and the verifier checks the heap. */
Test(profiler, serves_weak_hooks) {
    const char *const specs[] = {"graph:steps=20000:objects=100", "prolog:n=20",
                                 "validate-input:n=200"};
    for (size_t i = 0; i < G_N_ELEMENTS(specs); i++) {
        json_t *p = profile_of(specs[i], (gc_config){.verify = true});
        cr_expect_gt(json_get_integer(p, "allocated_bytes"), 100000, "%s", specs[i]);
        json_decref(p);
    }
}

/* A dead cell leads to newer ones. Once the queue is short, many live and die between two looks. */
Test(profiler, finds_the_peak_of_a_queue) {
    enum {
        LONGEST = 3000
    };
    gc_heap *heap = heap_of((gc_config){.collector = &profiler_collector});
    profiler_start(heap);
    gc_value front = gc_cons(heap, GC_NIL, GC_NIL), back = front;
    gc_push(heap, &front);
    gc_push(heap, &back);
    for (int i = 1; i < 10 * LONGEST; i++) {
        gc_value cell = gc_cons(heap, GC_NIL, GC_NIL);
        gc_set_cdr(heap, back, cell);
        back = cell;
        if (i >= LONGEST - 1)
            front = back;
    }
    json_t *p = profiler_finish(heap);
    cr_expect_float_eq(json_get_real(p, "peak_live_bytes"), 16 * LONGEST, 16 * LONGEST / 50.0);
    json_decref(p);
    gc_heap_destroy(heap);
}

static void count_alarm(void *alarms, gc_heap *heap, const gc_event *event) {
    (void)heap;
    *(int *)alarms += event->kind == GC_EVENT_ALARM;
}

/* The probe that walks the heap for its peak runs under it, and does so at each alarm. */
Test(profiler, sets_no_alarm_until_it_is_started) {
    gc_config config = {.collector = &profiler_collector, .heap_bytes = HEAP_BYTES};
    gc_heap *heap = gc_heap_create(&config, NULL);
    int alarms = 0;
    gc_listener listener = {.hear = count_alarm, .context = &alarms};
    gc_add_listener(heap, &listener);
    gc_set_alarm(heap, 100);
    for (int i = 0; i < 1000; i++)
        gc_cons(heap, GC_NIL, GC_NIL);
    cr_assert_eq(alarms, 1);
    gc_heap_destroy(heap);
}
