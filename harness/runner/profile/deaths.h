/* The peak live size: the most that was live at any allocation, with the object being allocated.
 *
 * An object is dated at the first collection after its death. So each collection knows every birth
 * and death since the one before, and follows the live size through them.
 */
#pragma once

#include "harness/runner/profile/space.h"

typedef struct {
    uint64_t live_words; /* at the last collection */
    uint64_t *deaths;    /* the words last alive at each time since then. All 0 between uses */
    size_t capacity;
} peak_finder;

/* Before deaths are dated, for all that was allocated up to `end`. */
void expect_deaths(peak_finder *finder, const dated_space *space, const gc_word *end);

static inline void note_death(peak_finder *finder, const dated_space *space, size_t words,
                              uint64_t last_alive) {
    finder->deaths[last_alive - space->first_new_time] += words;
}

/* After that. Raises the tally's peak, and takes what survived as the start of the next time. */
void raise_peak(peak_finder *finder, const dated_space *space, const gc_word *end,
                uint64_t surviving_words, profile_tally *tally);

/* When each object died, after Merlin (Hertz and others, SIGMETRICS 2002).
 *
 * An object dies only as a reference to it is lost, or with the last object that leads to it. So
 * each loss is logged with its time. After a collection the log is read backwards, and all the dead
 * that an entry reaches, and that no later one did, were last alive at its time.
 */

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
