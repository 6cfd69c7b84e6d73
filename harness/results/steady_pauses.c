#include "harness/results/steady_pauses.h"

enum {
    FEWEST_RUNS = 3
};

/* All that can be checked of runs that keep only their pauses' lengths. */
static bool did_the_same_work(const run_record *a, const run_record *b) {
    return a->pause_ns.count == b->pause_ns.count && a->collections == b->collections &&
           a->full_collections == b->full_collections && a->traced_objects == b->traced_objects &&
           a->copied_bytes == b->copied_bytes && a->max_pause_words == b->max_pause_words;
}

static bool are_the_same_pauses(const pause_list *a, const pause_list *b) {
    for (size_t i = 0; i < a->count; i++)
        if (a->items[i].words != b->items[i].words ||
            !g_str_equal(a->items[i].kind, b->items[i].kind))
            return false;
    return true;
}

/* Fills a matrix that has a row for each pause, and a column for each of up to `most` runs.
 * Returns how many runs it read, or 0 if two of them made different pauses. */
static size_t read_lengths(const repeats *runs, double *lengths, size_t count, size_t most) {
    pause_list first = {0}, later = {0};
    size_t read = 0;
    bool same = true;
    for (size_t r = 0; same && r < runs->count && read < most; r++) {
        const run_record *run = runs->items[r];
        pause_list *rows = first.count == count ? &later : &first;
        problem unread;
        rows->count = 0;
        bool in_memory = run->pause_lengths.count == count;
        if (!in_memory && !(pauses_of_run(run, rows, &unread) && rows->count == count)) {
            rows->count = 0;
            continue;
        }
        same = are_the_same_pauses(rows, &first);
        for (size_t i = 0; i < count; i++)
            lengths[i * most + read] =
                (double)(in_memory ? run->pause_lengths.items[i] : rows->items[i].length_ns);
        read++;
    }
    free(first.items);
    free(later.items);
    return same ? read : 0;
}

static int by_median(const void *a, const void *b) {
    double x = ((const estimate *)a)->value, y = ((const estimate *)b)->value;
    return (x > y) - (x < y);
}

/* Each pause's median, in the order of the pauses and to be freed; or NULL if they have none. */
static estimate *median_lengths(const repeats *runs, size_t count) {
    for (size_t i = 0; i < runs->count; i++)
        if (!did_the_same_work(runs->items[i], runs->items[0]))
            return NULL;
    size_t most = MIN(runs->count, pauses_runs_compared((int64_t)count));
    if (count == 0 || most < FEWEST_RUNS)
        return NULL;
    double *lengths = must_alloc(count * most, sizeof *lengths);
    size_t read = read_lengths(runs, lengths, count, most);
    estimate *medians = read >= FEWEST_RUNS ? must_alloc(count, sizeof *medians) : NULL;
    for (size_t i = 0; medians && i < count; i++) {
        stats_sort(lengths + i * most, read);
        medians[i] = stats_median(lengths + i * most, read);
    }
    free(lengths);
    return medians;
}

bool find_steady_pauses(const repeats *runs, steady_pauses *found) {
    size_t count = runs->count ? (size_t)MAX(runs->items[0]->pause_ns.count, 0) : 0;
    estimate *medians = median_lengths(runs, count);
    if (!medians)
        return false;
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += medians[i].value;
    qsort(medians, count, sizeof *medians, by_median);
    *found = (steady_pauses){medians[0],
                             {sum / (double)count, NAN, NAN},
                             medians[stats_nearest_rank(count, 50) - 1],
                             medians[stats_nearest_rank(count, 99) - 1],
                             medians[count - 1]};
    free(medians);
    return true;
}

void take_steady_lengths(const repeats *runs, pause_list *pauses) {
    estimate *medians = median_lengths(runs, pauses->count);
    for (size_t i = 0; medians && i < pauses->count; i++)
        pauses->items[i].length_ns = llround(medians[i].value);
    free(medians);
}
