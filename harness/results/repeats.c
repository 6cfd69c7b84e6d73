#include "harness/results/repeats.h"

typedef LIST(double) value_list;

static value_list sorted_values(const repeats *of, measure what) {
    value_list values = {0};
    for (size_t i = 0; i < of->count; i++) {
        double value = measure_of(&of->items[i]->head, what);
        if (isfinite(value))
            LIST_PUSH(values, value);
    }
    stats_sort(values.items, values.count);
    return values;
}

estimate repeats_median(const repeats *of, measure what) {
    value_list values = sorted_values(of, what);
    estimate median = stats_median(values.items, values.count);
    free(values.items);
    return median;
}

double repeats_greatest(const repeats *of, measure what) {
    double greatest = NAN;
    for (size_t i = 0; i < of->count; i++)
        greatest = fmax(greatest, measure_of(&of->items[i]->head, what));
    return greatest;
}

static int compare_rounds(const run_record *a, const run_record *b) {
    if (a->repetition != b->repetition)
        return a->repetition < b->repetition ? -1 : 1;
    if (a->machine.usable_cores != b->machine.usable_cores) /* one command, given twice */
        return a->machine.usable_cores < b->machine.usable_cores ? -1 : 1;
    int order = strcmp(a->command, b->command);
    return order ? order : strcmp(a->folder, b->folder);
}

static int by_round_and_heat(const void *left, const void *right) {
    const run_record *a = *(const run_record *const *)left, *b = *(const run_record *const *)right;
    int order = compare_rounds(a, b);
    return order ? order : (a->heat > b->heat) - (a->heat < b->heat);
}

/* A run with no command or no round was not interleaved with any. */
static repeats in_rounds(const repeats *runs) {
    repeats sorted = {0};
    for (size_t i = 0; i < runs->count; i++)
        if (*runs->items[i]->command && runs->items[i]->repetition > 0)
            LIST_PUSH(sorted, runs->items[i]);
    if (sorted.count > 1)
        qsort(sorted.items, sorted.count, sizeof *sorted.items, by_round_and_heat);
    return sorted;
}

/* Steps over one round's runs, and returns the one in that heat, or else the first. */
static const run_record *take_round(const repeats *sorted, size_t *at, int64_t heat) {
    const run_record *first = sorted->items[*at], *nearest = first;
    for (; *at < sorted->count && compare_rounds(sorted->items[*at], first) == 0; ++*at)
        nearest = sorted->items[*at]->heat == heat ? sorted->items[*at] : nearest;
    return nearest;
}

/* How much longer `via` took in a's heat than in b's: 1 unless it ran in both. */
static double drift(const repeats *via, size_t *at, const run_record *a, const run_record *b) {
    double in_a = NAN, in_b = NAN;
    for (; *at < via->count && compare_rounds(via->items[*at], a) <= 0; ++*at) {
        const run_record *run = via->items[*at];
        if (compare_rounds(run, a) == 0) {
            in_a = run->heat == a->heat ? known(run->total_ns) : in_a;
            in_b = run->heat == b->heat ? known(run->total_ns) : in_b;
        }
    }
    return in_a > 0 && in_b > 0 ? in_a / in_b : 1;
}

static estimate ratio_in_rounds(const repeats *of, measure what, const repeats *to, measure to_what,
                                const repeats *via, size_t *pairs) {
    repeats above = in_rounds(of), below = in_rounds(to), between = in_rounds(via);
    value_list ratios = {0};
    *pairs = 0;
    for (size_t i = 0, j = 0, v = 0; i < above.count && j < below.count;) {
        int order = compare_rounds(above.items[i], below.items[j]);
        i += order < 0;
        j += order > 0;
        if (order != 0)
            continue;
        const run_record *a = take_round(&above, &i, below.items[j]->heat),
                         *b = take_round(&below, &j, a->heat);
        double ratio =
            measure_of(&a->head, what) / measure_of(&b->head, to_what) / drift(&between, &v, a, b);
        if (ratio > 0 && isfinite(ratio))
            LIST_PUSH(ratios, ratio);
        ++*pairs;
    }
    stats_sort(ratios.items, ratios.count);
    estimate median = stats_median(ratios.items, ratios.count);
    free(ratios.items);
    free(above.items);
    free(below.items);
    free(between.items);
    return median;
}

estimate repeats_paired_ratio(const repeats *of, measure what, const repeats *to, measure to_what,
                              size_t *pairs) {
    return ratio_in_rounds(of, what, to, to_what, &(repeats){0}, pairs);
}

static bool are_enough(size_t pairs, const repeats *of, const repeats *to) {
    return pairs > 0 && pairs >= MIN(STATS_MIN_RUNS, MIN(of->count, to->count));
}

bool repeats_are_paired(const repeats *of, const repeats *to) {
    size_t pairs;
    repeats_paired_ratio(of, MEASURE_TIME, to, MEASURE_TIME, &pairs);
    return are_enough(pairs, of, to);
}

/* The rounds stopped by the rule of the command that made the last of them. */
static double stopping_precision(const repeats *runs) {
    const run_record *last = runs->items[0];
    for (size_t i = 1; i < runs->count; i++)
        last = runs->items[i]->repetition > last->repetition ? runs->items[i] : last;
    return last->precision;
}

static estimate best_ratio(const repeats *of, measure what, const repeats *to, measure to_what,
                           const repeats *via) {
    size_t pairs;
    estimate paired = ratio_in_rounds(of, what, to, to_what, via, &pairs);
    if (are_enough(pairs, of, to))
        return estimate_widened(paired, fmin(stopping_precision(of), stopping_precision(to)));
    value_list above = sorted_values(of, what), below = sorted_values(to, to_what);
    estimate ratio = stats_ratio(above.items, above.count, below.items, below.count);
    free(above.items);
    free(below.items);
    return ratio;
}

estimate repeats_ratio(const repeats *of, measure what, const repeats *to, measure to_what) {
    return best_ratio(of, what, to, to_what, &(repeats){0});
}

estimate repeats_rivals_ratio(const repeats *of, const repeats *to, const repeats *via) {
    return best_ratio(of, MEASURE_TIME, to, MEASURE_TIME, via);
}
