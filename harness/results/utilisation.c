/* Mutator utilisation (Cheng and Blelloch 2001), exactly, in time linear in the pauses. */
#include "harness/results/utilisation.h"

static uint64_t end_of(pause_span pause) {
    return pause.start_ns + pause.length_ns;
}

/* Reads the time spent paused before each of a rising sequence of instants. */
typedef struct {
    const pause_span *next, *end;
    uint64_t passed_ns;
} pause_clock;

static uint64_t paused_before(pause_clock *clock, uint64_t instant) {
    while (clock->next != clock->end && end_of(*clock->next) <= instant)
        clock->passed_ns += clock->next++->length_ns;
    if (clock->next != clock->end && clock->next->start_ns < instant)
        return clock->passed_ns + (instant - clock->next->start_ns);
    return clock->passed_ns;
}

/* Any window can slide, losing no pause time, until it opens with a pause or closes the run. */
double stats_mmu(const pause_span *pauses, size_t count, uint64_t total_ns, uint64_t window_ns) {
    if (count == 0)
        return 1;
    if (window_ns > total_ns)
        window_ns = total_ns;
    if (window_ns == 0)
        return 0;
    pause_clock opening = {pauses, pauses + count, 0}, closing = opening;
    uint64_t last_start = total_ns - window_ns, worst = 0;
    for (size_t i = 0; i < count; i++) {
        uint64_t start = pauses[i].start_ns < last_start ? pauses[i].start_ns : last_start;
        uint64_t paused =
            paused_before(&closing, start + window_ns) - paused_before(&opening, start);
        if (paused > worst)
            worst = paused;
    }
    return (double)(window_ns - worst) / (double)window_ns;
}

/* Of the windows at least `window_ns` long that open and close with a pause, takes the one in
 * which the mutator falls furthest short of `share`, and returns its share of that one. */
static double share_of_worst_stretch(const pause_span *pauses, size_t count, uint64_t window_ns,
                                     double share) {
    uint64_t paused_at_close = 0, paused_at_open = 0, best_open = 0, best_open_running = 0;
    double best_surplus = -INFINITY, worst_balance = 0, found = share;
    size_t open = 0;
    for (size_t close = 0; close < count; close++) {
        uint64_t end = end_of(pauses[close]);
        paused_at_close += pauses[close].length_ns;
        for (; open <= close && end - pauses[open].start_ns >= window_ns; open++) {
            uint64_t start = pauses[open].start_ns, running = start - paused_at_open;
            double surplus = (double)running - share * (double)start;
            if (surplus > best_surplus) {
                best_surplus = surplus;
                best_open = start;
                best_open_running = running;
            }
            paused_at_open += pauses[open].length_ns;
        }
        uint64_t running = end - paused_at_close;
        double balance = (double)running - share * (double)end - best_surplus;
        if (balance < worst_balance) {
            worst_balance = balance;
            found = (double)(running - best_open_running) / (double)(end - best_open);
        }
    }
    return found;
}

/* The worst window is exactly `window_ns` long, or else opens and closes with a pause.
 * Dinkelbach's iteration finds the least ratio among the latter in a few passes. */
double stats_bmu(const pause_span *pauses, size_t count, uint64_t total_ns, uint64_t window_ns) {
    double share = stats_mmu(pauses, count, total_ns, window_ns);
    while (share > 0) {
        double lower = share_of_worst_stretch(pauses, count, window_ns, share);
        if (!(lower < share))
            break;
        share = lower;
    }
    return share;
}

size_t stats_thin_pauses(const pause_span *pauses, size_t count, uint64_t total_ns, size_t slices,
                         pause_span *kept) {
    uint64_t slice_ns = total_ns / slices + 1;
    size_t length = 0;
    for (size_t i = 0; i < count; i++) {
        if (length == 0 || count <= slices ||
            pauses[i].start_ns / slice_ns != kept[length - 1].start_ns / slice_ns)
            kept[length++] = pauses[i];
        else if (pauses[i].length_ns > kept[length - 1].length_ns)
            kept[length - 1] = pauses[i];
    }
    return length;
}
