/* When each object died, after Merlin (Hertz and others, SIGMETRICS 2002).
 *
 * An object dies only as a reference to it is lost, or with the last object that leads to it. So
 * each loss is logged with its time. After a collection the log is read backwards, and all the dead
 * that an entry reaches, and that no later one did, were last alive at its time.
 */
#pragma once

#include "harness/measure/profile/peak.h"

typedef struct {
    gc_word *object;
    uint64_t time;
} loss;

typedef LIST(loss) loss_log; /* in order of time */

typedef struct {
    loss_log seen;     /* from a slot, or from a root whose owner told of it */
    loss_log inferred; /* from any other root, dated by the last look that found it there */
    LIST(const gc_range *) announced;
    LIST(gc_value) roots; /* those others, at that look */
    uint64_t look_time;
    bool roots_held_any;
    LIST(gc_word *) pending;
    peak_finder peak;
} death_watch;

void death_watch_free(death_watch *watch);

void make_room_in_log(loss_log *log, dated_space *space);

static inline void log_loss(loss_log *log, dated_space *space, gc_value value, uint64_t time) {
    if (GC_UNLIKELY(log->count == log->capacity))
        make_room_in_log(log, space);
    log->items[log->count++] = (loss){gc_address(value), time};
}

/* Logs what the roots have lost since the last look. They are as they will be until `time`. */
void look_at_roots(death_watch *watch, gc_heap *heap, dated_space *space, uint64_t time);

/* Once the live objects have been copied out of the space, straight after a look. It leaves marks,
 * and the roots as if they had never been seen. */
void date_deaths(death_watch *watch, dated_space *space, profile_tally *tally);
