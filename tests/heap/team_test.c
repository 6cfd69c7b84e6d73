/* The heap's team of threads, and the two collectors that use it. */
#include "tests/heap/heaps.h"

#include <dirent.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdio.h>

#define KIB ((size_t)1024)

TestSuite(team, .timeout = 120);
TestSuite(concurrent, .timeout = 120);

/* A collector whose job is to count the leaves of a binary tree. An entry is a subtree's depth. */
static gc_worker *workers;
static atomic_bool was_helped;
static size_t tails; /* tagged entries over each of those */

static void push_subtree(gc_heap *heap, gc_worker *worker, gc_word depth) {
    gc_stack_push(heap, &worker->stack, gc_fixnum((int64_t)depth));
    for (size_t i = 0; i < tails; i++)
        gc_stack_push(heap, &worker->stack, depth << GC_TAG_BITS | GC_TAG_FORWARD);
}

/* Once it has something on offer, the program's thread waits until another has stolen it. */
static void count_leaves(gc_heap *heap, gc_worker *worker) {
    if (worker != workers)
        was_helped = true;
    while (!was_helped && gc_team_is_busy(heap))
        sched_yield();
    gc_word depth = gc_stack_pop(&worker->stack) >> GC_TAG_BITS;
    for (size_t i = 0; i < tails; i++)
        cr_assert(!gc_stack_is_empty(&worker->stack) &&
                  gc_stack_pop(&worker->stack) >> GC_TAG_BITS == depth);
    worker->counters[0] += depth == 0;
    for (int i = 0; depth > 0 && i < 3; i++)
        push_subtree(heap, worker, depth - 1);
}

static bool start_team(gc_heap *heap, gc_error *error) {
    return (workers = gc_create_team(heap, heap->args.values[0], count_leaves, error)) != NULL;
}

static gc_usage no_usage(gc_heap *heap) {
    return (gc_usage){.space = heap->arena_words};
}

static gc_heap *team_of(int64_t threads) {
    static const gc_collector counter = {.name = "counter", .init = start_team, .usage = no_usage};
    was_helped = threads == 1;
    return gc_heap_create(
        &(gc_config){.collector = &counter, .args = &(gc_args){{threads}}, .heap_bytes = KIB},
        NULL);
}

Test(team, every_entry_is_done_once_and_tagged_entries_stay_with_the_one_under_them) {
    for (int64_t threads = 1; threads <= 16; threads *= 2) {
        gc_heap *heap = team_of(threads);
        for (uint64_t round = 1; round <= 6; round++) {
            tails = round % 4;
            push_subtree(heap, workers, 9);
            gc_finish_work(heap);
            cr_assert_eq(heap->counters[0], round * 19683);
            cr_assert(was_helped && !gc_team_is_busy(heap));
        }
        gc_heap_destroy(heap);
    }
}

Test(team, delegated_work_waits_while_the_clock_stands_still) {
    gc_heap *heap = team_of(2);
    gc_untimed_begin(heap);
    push_subtree(heap, workers, 4);
    cr_assert(gc_delegate_work(heap) && gc_stack_is_empty(&workers->stack));
    for (int i = 0; i < 1000; i++)
        sched_yield();
    cr_assert(gc_team_is_busy(heap) && !was_helped);
    was_helped = true;
    gc_untimed_end(heap);
    while (gc_team_is_busy(heap))
        sched_yield();
    gc_finish_work(heap);
    cr_assert_eq(heap->counters[0], 81);
    gc_heap_destroy(heap);
}

static void expect_no_help_yet(void *context, gc_heap *heap, const gc_event *event) {
    (void)context, (void)heap;
    for (int i = 0; event->kind == GC_EVENT_UNTIMED_END && i < 1000; i++)
        sched_yield();
    cr_assert(!was_helped);
}

Test(team, the_clock_goes_on_before_the_threads_do) {
    gc_heap *heap = team_of(2);
    gc_listener listener = {.hear = expect_no_help_yet};
    gc_add_listener(heap, &listener);
    gc_untimed_begin(heap);
    push_subtree(heap, workers, 4);
    cr_assert(gc_delegate_work(heap));
    gc_untimed_end(heap);
    gc_heap_destroy(heap);
}

Test(team, a_heap_can_be_destroyed_with_work_left) {
    size_t depth = 40; /* more than could ever be done */
    gc_heap *heap = team_of(3);
    push_subtree(heap, workers, depth);
    cr_assert(gc_delegate_work(heap));
    while (!was_helped)
        sched_yield();
    gc_heap_destroy(heap);
}

/* Otherwise the pause that ended the work would be charged with all of it. */
Test(team, delegated_work_is_counted_as_it_goes) {
    gc_heap *heap = team_of(2);
    push_subtree(heap, workers, 40);
    cr_assert(gc_delegate_work(heap));
    while (gc_heap_stats(heap).counters[0] < 1000)
        sched_yield();
    cr_assert(gc_team_is_busy(heap));
    gc_heap_destroy(heap);
}

/* Gives the number of this process's threads that are in that state, or in any for '*'. */
static size_t count_threads(char state) {
    size_t count = 0;
    DIR *tasks = opendir("/proc/self/task");
    cr_assert(tasks);
    for (const struct dirent *task; (task = readdir(tasks));) {
        char path[300], own = 0;
        snprintf(path, sizeof path, "/proc/self/task/%s/stat", task->d_name);
        FILE *file = task->d_name[0] == '.' ? NULL : fopen(path, "re");
        if (!file)
            continue;
        count += fscanf(file, "%*d (%*[^)]) %c", &own) == 1 && (state == '*' || own == state);
        fclose(file);
    }
    closedir(tasks);
    return count;
}

/* A thread that spun would stay runnable, and the test would time out. */
Test(team, idle_threads_sleep_and_end_with_the_heap) {
    size_t before = count_threads('*');
    gc_heap *heaps[] = {verified_heap("parallel:threads=5", 4096 * KIB),
                        verified_heap("concurrent", 4096 * KIB)};
    cr_assert_eq(count_threads('*'), before + 4 + 1);
    for (size_t i = 0; i < 2; i++) {
        gc_run run;
        cr_assert_eq(run_named(heaps[i], "splay:n=3000:nodes=500", &run), GC_RUN_DONE);
    }
    while (count_threads('R') > 1)
        sched_yield();
    close_sound_heap(heaps[0]);
    close_sound_heap(heaps[1]);
    while (count_threads('*') > before)
        sched_yield();
}

Test(team, parallel_does_just_what_immix_does) {
    const char *const programs[] = {"splay:n=6000:nodes=600", "server:requests=3000:entries=2000",
                                    "graph:steps=400000", "fragment"};
    for (size_t i = 0; i < sizeof programs / sizeof *programs; i++) {
        gc_stats stats[2];
        for (size_t which = 0; which < 2; which++) {
            gc_heap *heap = configured_heap(which ? "parallel:threads=4" : "immix",
                                            (gc_config){.heap_bytes = 3072 * KIB});
            gc_run run;
            cr_assert_eq(run_named(heap, programs[i], &run), GC_RUN_DONE, "%s", run.message);
            stats[which] = gc_heap_stats(heap);
            gc_heap_destroy(heap);
        }
        cr_assert_gt(stats[0].collections, 0, "%s", programs[i]);
        cr_assert_eq(stats[1].collections, stats[0].collections);
        cr_assert_eq(stats[1].fragmentation_bytes, stats[0].fragmentation_bytes);
        cr_assert_arr_eq(&stats[1].work, &stats[0].work, sizeof(gc_work), "%s", programs[i]);
    }
}

static gc_heap *concurrent_heap_with(gc_value *list) {
    gc_heap *heap = verified_heap("concurrent", 2048 * KIB);
    gc_push(heap, list);
    grow_list(heap, list, 30000);
    cr_assert_eq(gc_heap_stats(heap).pauses, 0);
    return heap;
}

Test(concurrent, a_marker_that_keeps_up_leaves_only_short_pauses) {
    gc_value list = GC_NIL;
    gc_heap *heap = concurrent_heap_with(&list);
    while (gc_heap_stats(heap).collections < 3) {
        make_garbage(heap, 100);
        while (gc_team_is_busy(heap))
            sched_yield();
    }
    gc_stats stats = gc_heap_stats(heap);
    cr_assert_eq(stats.work.outrun_cycles, 0);
    cr_assert_eq(stats.work.traced_objects, 3 * 30000);
    cr_assert_gt(stats.counters[0], 3 * 59000);
    cr_assert_lt(stats.max_pause_words, 6000);
    close_sound_heap(heap);
}

/* In an untimed span the marker stands still. */
Test(concurrent, a_program_that_outruns_the_marker_finishes_the_cycle_itself) {
    gc_value list = GC_NIL;
    gc_heap *heap = concurrent_heap_with(&list);
    gc_untimed_begin(heap);
    while (gc_heap_stats(heap).collections < 1)
        make_garbage(heap, 1);
    gc_untimed_end(heap);
    gc_stats stats = gc_heap_stats(heap);
    cr_assert(stats.work.outrun_cycles == 1 && stats.collections == 1 && stats.counters[0] == 0);
    cr_assert_eq(stats.work.traced_objects, 30000);
    close_sound_heap(heap);
}

Test(concurrent, a_forced_collection_does_not_first_finish_the_cycle_that_it_interrupts) {
    gc_value list = GC_NIL;
    gc_heap *heap = concurrent_heap_with(&list);
    gc_untimed_begin(heap);
    while (!gc_team_is_busy(heap))
        make_garbage(heap, 1);
    uint64_t traced = gc_heap_stats(heap).work.traced_objects;
    gc_collect(heap);
    gc_untimed_end(heap);
    cr_assert_eq(gc_heap_stats(heap).work.traced_objects - traced, 30000);
    close_sound_heap(heap);
}

Test(concurrent, out_of_memory_comes_only_when_the_live_data_fill_the_heap) {
    gc_value list = GC_NIL;
    gc_heap *heap = configured_heap("concurrent", (gc_config){.heap_bytes = 2048 * KIB});
    gc_push(heap, &list);
    for (gc_value longer; (longer = gc_cons(heap, GC_NIL, list)) != GC_NIL;)
        list = longer;
    assert_failure(heap, GC_OUT_OF_MEMORY, "does not fit");
    cr_assert_eq(gc_heap_stats(heap).failed_live_bytes, gc_heap_stats(heap).space_bytes);
    list = GC_NIL;
    grow_list(heap, &list, 100000);
    gc_heap_destroy(heap);
}
