/* What the stopwatch does with a collector's threads. */
#include "harness/measure/stopwatch.h"

#include <fcntl.h>
#include <unistd.h>

#include "gclab/gclab.h"
#include "tests/support/command.h"

static void count_stops(void *stops, gc_heap *heap, const gc_event *event) {
    (void)heap;
    *(int *)stops += event->kind == GC_EVENT_UNTIMED_BEGIN;
}

/* The heap holds its threads only if it knows that the clock has stopped. */
Test(stopwatch, writing_out_the_pauses_is_an_untimed_span_of_the_heap) {
    gc_heap *heap = gc_heap_create(
        &(gc_config){.collector = gc_find_collector("cheney"), .heap_bytes = 4096}, NULL);
    int stops = 0, nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);
    gc_listener listener = {.hear = count_stops, .context = &stops};
    gc_add_listener(heap, &listener);
    static stopwatch watch;
    stopwatch_start(&watch, heap, nowhere, nowhere);
    for (int i = 0; i < BUFFERED_PAUSES; i++)
        gc_collect(heap);
    cr_assert(stops == 1 && watch.buffered == 0 && !watch.untimed);
    gc_heap_destroy(heap);
    close(nowhere);
}
