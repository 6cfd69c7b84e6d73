/* Events. The heap times nothing for others, and prints nothing: whoever measures it listens. */
#ifndef GCLAB_EVENTS_H
#define GCLAB_EVENTS_H

#include "gclab/heap.h"

GC_BEGIN_C

/* What one pause did. */
typedef enum gc_pause_kind {
    GC_PAUSE_STEP,    /* part of an incremental cycle: not yet a collection */
    GC_PAUSE_PARTIAL, /* collected part of the heap */
    GC_PAUSE_CYCLE,   /* ended an incremental cycle of the whole heap; newer garbage may remain */
    GC_PAUSE_FULL     /* freed all that this collector can */
} gc_pause_kind;

typedef enum gc_event_kind {
    GC_EVENT_PAUSE_BEGIN, /* the heap may be walked at these two */
    GC_EVENT_PAUSE_END,
    GC_EVENT_PHASE, /* lasts until the next phase or the end of the pause */
    /* Time that is neither the mutator's nor the collector's, in a pause or not. Never nested. */
    GC_EVENT_UNTIMED_BEGIN,
    GC_EVENT_UNTIMED_END,
    GC_EVENT_ALARM,     /* see gc_set_alarm; untimed, and the heap may be walked */
    GC_EVENT_ALLOCATED, /* these three only after gc_watch_mutator */
    GC_EVENT_STORE,     /* before the store; also for gc_cons's and gc_make's values */
    GC_EVENT_WEAK_STORE,
    GC_EVENT_WORK_BEGIN, /* a phase outside any pause, as of a lazy sweep. Never nested */
    GC_EVENT_WORK_END,
    GC_EVENT_DROPS_OFFERED, /* these two only after gc_watch_drops */
    GC_EVENT_DROP,
    GC_EVENT_REQUEST, /* see gc_mark_request */
    /* A thread asks the others to stop, and lets them go on. A pause between these two begins, for
     * the program, at the first. There may be none, as when the heap is only walked. */
    GC_EVENT_STOP_BEGIN,
    GC_EVENT_STOP_END,
    GC_EVENT_NOTE /* only after gc_take_notes */
} gc_event_kind;

typedef struct gc_event {
    gc_event_kind kind;
    gc_pause_kind pause; /* PAUSE_END */
    uint64_t words;      /* PAUSE_END: traced, copied and swept. ALARM: the request that waits */
    const char *phase;   /* PHASE, WORK_BEGIN, WORK_END */
    gc_value object;     /* ALLOCATED, STORE */
    gc_value *slot;      /* STORE, WEAK_STORE */
    gc_value value;      /* STORE, WEAK_STORE, DROP */
    union {
        const gc_range *range;      /* DROPS_OFFERED */
        const struct gc_note *note; /* NOTE */
    };
} gc_event;

/* The listener added last hears a beginning last and anything else first: add a clock last. Events
 * come one at a time, on any of the program's threads, each with the handle to use. */
typedef struct gc_listener {
    void (*hear)(void *context, gc_heap *heap, const gc_event *event);
    void *context;
    struct gc_listener *next, *previous; /* the heap's */
} gc_listener;

void gc_add_listener(gc_heap *heap, gc_listener *listener);
void gc_remove_listener(gc_heap *heap, gc_listener *listener);

/* One alarm, just before the allocation that would take allocated_bytes past `bytes`. */
void gc_set_alarm(gc_heap *heap, uint64_t bytes);

/* The same, and then a collection of the whole heap as the collector would make one by itself: at
 * once, or in a cycle during which the program goes on. */
void gc_collect_at(gc_heap *heap, uint64_t bytes);

/* Sends every allocation and store down the slow path, to be announced. Only for one thread. */
void gc_watch_mutator(gc_heap *heap);

/* Roots have no barrier, so a listener that follows them must scan them. The owner of a large range
 * can spare it that. If gc_offer_drops gives true, the owner calls gc_announce_drop with each
 * reference that leaves the range from then on, and keeps the range to the end of the program. */
void gc_watch_drops(gc_heap *heap);
bool gc_offer_drops(gc_heap *heap, const gc_range *range);
void gc_announce_drop(gc_heap *heap, gc_value value);

/* For a program that serves requests: once before the first, and again after each. All the time
 * between two marks is that request's, so that no pause goes uncounted. */
void gc_mark_request(gc_heap *heap);

/* Brackets parsing or bookkeeping. These nest; listeners hear the outermost pair. They hear none
 * that begins while other threads are running, since those would run untimed too. */
void gc_untimed_begin(gc_heap *heap);
void gc_untimed_end(gc_heap *heap);

/* With the traced build of a collector, shows `tracer` each of its loads and stores in the arena,
 * before a store takes effect. NULL stops that. */
void gc_set_tracer(gc_heap *heap, gc_tracer *tracer, void *context);

GC_END_C
#endif
