/* The peak live size: the most that was live at any allocation, with the object being allocated.
 *
 * An object is dated at the first collection after its death. So each collection knows every birth
 * and death since the one before, and follows the live size through them.
 */
#pragma once

#include "harness/measure/profile/space.h"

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
