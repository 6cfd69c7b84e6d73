/* What the report takes from a run's file of pauses: utilisation, and a thinned timeline. */
#include "harness/results/comparison.h"
#include "harness/store/pauses.h"

enum {
    TIMELINE_SLICES = 240
};

static void add_window(entry *e, const pause_span *pauses, size_t count, uint64_t total_ns,
                       uint64_t window_ns) {
    double minimum = stats_mmu(pauses, count, total_ns, window_ns);
    double bounded = minimum > 0 ? stats_bmu(pauses, count, total_ns, window_ns) : 0;
    LIST_PUSH(e->curve, (utilisation){(double)window_ns, minimum, bounded});
}

/* Windows of 1, 2, 3, 5 and 7 in each decade from a microsecond, and then the whole run. */
static void trace_curves(entry *e, const pause_span *pauses, size_t count, uint64_t total_ns) {
    static const uint64_t digits[] = {1, 2, 3, 5, 7};
    for (uint64_t decade = 1000; decade < total_ns && decade < UINT64_MAX / 10; decade *= 10)
        for (size_t i = 0; i < G_N_ELEMENTS(digits) && digits[i] * decade < total_ns; i++)
            add_window(e, pauses, count, total_ns, digits[i] * decade);
    add_window(e, pauses, count, total_ns, total_ns);

    e->timeline.capacity = count < TIMELINE_SLICES ? count : TIMELINE_SLICES;
    e->timeline.items = must_alloc(e->timeline.capacity, sizeof *e->timeline.items);
    e->timeline.count =
        stats_thin_pauses(pauses, count, total_ns, TIMELINE_SLICES, e->timeline.items);
}

static bool read_curves(entry *e, problem *why) {
    pause_list rows = {0};
    bool whole = e->typical->pause_ns.count == 0 || pauses_of_run(e->typical, &rows, why);
    pause_span *pauses = must_alloc(rows.count, sizeof *pauses);
    uint64_t total_ns = (uint64_t)e->typical->total_ns;
    for (size_t i = 0; i < rows.count; i++) {
        pauses[i] =
            (pause_span){(uint64_t)rows.items[i].start_ns, (uint64_t)rows.items[i].length_ns};
        if (total_ns < pauses[i].start_ns + pauses[i].length_ns)
            total_ns = pauses[i].start_ns + pauses[i].length_ns;
    }
    if (whole)
        trace_curves(e, pauses, rows.count, total_ns);
    free(pauses);
    free(rows.items);
    return whole;
}

static bool pauses_are_at_hand(const run_record *run) {
    const char *path = path_join(run->folder, run->pauses_file);
    bool found = run->pause_ns.count == 0 || (*run->pauses_file && path_exists(path));
    return found;
}

static void note_damage(unread_pauses *unread, const problem *why) {
    if (unread->damaged++ == 0)
        unread->first_damage = *why;
}

static void read_entry(entry *e, unread_pauses *unread) {
    problem why;
    for (size_t i = 0; i < e->ok.count; i++) {
        const run_record *run = e->ok.items[i];
        if (run != e->typical && pauses_are_cut_short(run)) {
            bad_input(&why, "%s/%s is cut short", run->folder, run->pauses_file);
            note_damage(unread, &why);
        }
    }
    if (e->typical && !pauses_are_at_hand(e->typical))
        unread->missing++;
    else if (e->typical && !read_curves(e, &why))
        note_damage(unread, &why);
}

void comparison_read_pauses(comparison *c, unread_pauses *unread) {
    for (size_t k = 0; k < c->contests.count; k++)
        for (size_t i = 0; i < c->contests.items[k]->entries.count; i++)
            read_entry(&c->contests.items[k]->entries.items[i], unread);
}
