#include "harness/measure/profile/peak.h"

void expect_deaths(peak_finder *finder, const dated_space *space, const gc_word *end) {
    size_t times = (size_t)(end - space->first_new) + 1;
    if (times <= finder->capacity)
        return;
    free(finder->deaths);
    finder->capacity = times + times / 2;
    finder->deaths = must_alloc(finder->capacity, sizeof *finder->deaths);
}

/* Reading first spares the pages in which nothing died. */
static uint64_t take_deaths(peak_finder *finder, size_t time) {
    uint64_t words = finder->deaths[time];
    if (words)
        finder->deaths[time] = 0;
    return words;
}

/* An object that was neither copied nor dated was never seen alive. */
void raise_peak(peak_finder *finder, const dated_space *space, const gc_word *end,
                uint64_t surviving_words, profile_tally *tally) {
    uint64_t live = finder->live_words - take_deaths(finder, 0);
    for (const gc_word *object = space->first_new; object < end;) {
        bool survived = gc_is_forward(*object);
        size_t words = gc_layout_of(survived ? *gc_address(*object) : *object).words;
        if (live + words > tally->peak.words)
            tally->peak = (live_size){time_at(space, object + words), live + words};
        live += survived || is_marked(space, object) ? words : 0;
        object += words;
        live -= take_deaths(finder, (size_t)(object - space->first_new));
    }
    finder->live_words = surviving_words;
}
