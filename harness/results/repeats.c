#include "harness/results/repeats.h"

/* A record is anyone's text, and each name in a breakdown is searched for in every run. */
enum {
    MOST_NAMES = 32
};

static value_list sorted_values(const repeats *of, measure what) {
    value_list values = {0};
    EACH_IN(run, *of) {
        double value = measure_of(&run->head, what);
        if (isfinite(value))
            LIST_PUSH(values, value);
    }
    stats_sort(values.items, values.count);
    return values;
}

typedef struct {
    int64_t layout;
    double value;
} sample;

typedef LIST(sample) sample_list;

/* Runs in one layout share its luck, so together they count as one: their median. A record from
 * before there were layouts counts by itself. */
static value_list one_for_each_layout(const sample_list *samples) {
    value_list values = {0}, by_layout[LAYOUTS] = {0};
    EACH(own, *samples) {
        value_list *list = own->layout > 0 ? &by_layout[(own->layout - 1) % LAYOUTS] : &values;
        LIST_PUSH(*list, own->value);
    }
    for (size_t i = 0; i < LAYOUTS; i++) {
        if (by_layout[i].count)
            LIST_PUSH(values, stats_median_of(by_layout[i]).value);
        free(by_layout[i].items);
    }
    stats_sort(values.items, values.count);
    return values;
}

static value_list values_by_layout(const repeats *of, measure what) {
    g_autofree sample_list samples = {0};
    EACH_IN(run, *of)
        if (isfinite(measure_of(&run->head, what)))
            LIST_PUSH(samples, (sample){run->layout, measure_of(&run->head, what)});
    return one_for_each_layout(&samples);
}

estimate repeats_time(const repeats *of) {
    g_autofree value_list values = values_by_layout(of, MEASURE_TIME);
    return stats_median(values.items, values.count);
}

double repeats_share(const repeats *of, measure what) {
    g_autofree value_list shares = {0};
    EACH_IN(run, *of)
        if (isfinite(measure_of(&run->head, what)))
            LIST_PUSH(shares, measure_of(&run->head, what) / fmax(known(run->total_ns), 1));
    return stats_median_of(shares).value;
}

estimate repeats_median(const repeats *of, measure what) {
    g_autofree value_list values = sorted_values(of, what);
    return stats_median(values.items, values.count);
}

double repeats_greatest(const repeats *of, measure what) {
    double greatest = NAN;
    EACH_IN(run, *of)
        greatest = fmax(greatest, measure_of(&run->head, what));
    return greatest;
}

static int compare_rounds(const run_record *a, const run_record *b) {
    if (a->repetition != b->repetition)
        return ORDER_OF(a->repetition, b->repetition);
    if (a->machine.usable_cores != b->machine.usable_cores) /* one command, given twice */
        return ORDER_OF(a->machine.usable_cores, b->machine.usable_cores);
    int order = strcmp(a->command, b->command);
    return order ? order : strcmp(a->folder, b->folder);
}

static int by_round_and_part(const void *left, const void *right) {
    const run_record *a = *(const run_record *const *)left, *b = *(const run_record *const *)right;
    int order = compare_rounds(a, b);
    return order ? order : ORDER_OF(a->heat, b->heat);
}

/* A run with no command or no round was not interleaved with any. */
static repeats in_rounds(const repeats *runs) {
    repeats sorted = {0};
    EACH_IN(run, *runs)
        if (*run->command && run->repetition > 0 && !is_unmeasured(run))
            LIST_PUSH(sorted, run);
    if (sorted.count > 1)
        qsort(sorted.items, sorted.count, sizeof *sorted.items, by_round_and_part);
    return sorted;
}

/* Steps over one round's runs, and returns the one in that part of it, or else the first. */
static const run_record *take_round(const repeats *sorted, size_t *at, int64_t part) {
    const run_record *first = sorted->items[*at], *nearest = first;
    for (; *at < sorted->count && compare_rounds(sorted->items[*at], first) == 0; ++*at)
        nearest = sorted->items[*at]->heat == part ? sorted->items[*at] : nearest;
    return nearest;
}

/* How much longer `via` took in a's part of the round than in b's: 1 unless it ran in both. */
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

static sample_list ratios_in_rounds(const repeats *of, measure what, const repeats *to,
                                    measure to_what, const repeats *via, size_t *pairs) {
    g_autofree repeats above = in_rounds(of), below = in_rounds(to), between = in_rounds(via);
    sample_list ratios = {0};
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
            LIST_PUSH(ratios, (sample){a->layout, ratio});
        ++*pairs;
    }
    return ratios;
}

static estimate ratio_in_rounds(const repeats *of, measure what, const repeats *to, measure to_what,
                                const repeats *via, size_t *pairs) {
    g_autofree sample_list ratios = ratios_in_rounds(of, what, to, to_what, via, pairs);
    g_autofree value_list values = one_for_each_layout(&ratios);
    bool has_layouts = values.count <= LAYOUTS && ratios.count && ratios.items->layout > 0;
    return has_layouts ? stats_centre(&values) : stats_median(values.items, values.count);
}

double repeats_noise(const repeats *of, const repeats *to) {
    size_t pairs;
    g_autofree sample_list ratios =
        ratios_in_rounds(of, MEASURE_TIME, to, MEASURE_TIME, &(repeats){0}, &pairs);
    g_autofree value_list changes = {0};
    double last[LAYOUTS] = {0};
    EACH(own, ratios) {
        double *before = &last[(MAX(own->layout, 1) - 1) % LAYOUTS];
        if (own->layout > 0 && *before > 0)
            LIST_PUSH(changes, own->value / *before);
        *before = own->value;
    }
    return changes.count < LAYOUTS ? NAN : estimate_width(stats_median_of(changes));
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
    EACH_IN(run, *runs)
        last = run->repetition > last->repetition ? run : last;
    return last->precision;
}

bool repeats_have_fixed_layout(const repeats *runs) {
    EACH_IN(run, *runs)
        if (run->fixed_layout)
            return true;
    return false;
}

static estimate best_ratio(const repeats *of, measure what, const repeats *to, measure to_what,
                           const repeats *via) {
    size_t pairs;
    estimate ratio = ratio_in_rounds(of, what, to, to_what, via, &pairs);
    if (are_enough(pairs, of, to)) {
        ratio = estimate_widened(ratio, fmin(stopping_precision(of), stopping_precision(to)));
    } else {
        g_autofree value_list above = values_by_layout(of, what),
                              below = values_by_layout(to, to_what);
        ratio = stats_ratio(above.items, above.count, below.items, below.count);
    }
    bool is_fixed =
        of->items != to->items && (repeats_have_fixed_layout(of) || repeats_have_fixed_layout(to));
    return is_fixed ? estimate_widened(ratio, PLACEMENT_EFFECT) : ratio;
}

estimate repeats_ratio(const repeats *of, measure what, const repeats *to, measure to_what) {
    return best_ratio(of, what, to, to_what, &(repeats){0});
}

estimate repeats_rivals_ratio(const repeats *of, measure what, const repeats *to, measure to_what,
                              const repeats *via) {
    return best_ratio(of, what, to, to_what, via);
}

static const json_t *members_of(const run_record *run, breakdown_kind kind) {
    return kind == COUNTERS           ? run->counters
           : kind == PHASES_IN_PAUSES ? run->phase_ns
                                      : run->between_pauses_ns;
}

static double median_named(const repeats *runs, breakdown_kind kind, const char *name) {
    g_autofree value_list values = {0};
    EACH_IN(run, *runs) {
        double threads = kind == PHASES_BETWEEN_PAUSES ? (double)MAX(run->threads, 1) : 1;
        double whole = kind == COUNTERS ? 1 : threads * (double)MAX(run->total_ns, 1);
        LIST_PUSH(values, fmax(0, json_get_real(members_of(run, kind), name)) / whole);
    }
    return stats_median_of(values).value;
}

breakdown breakdown_of(const repeats *runs, breakdown_kind kind) {
    breakdown parts = {0};
    g_autofree string_list names = {0};
    EACH_IN(run, *runs)
        EACH_MEMBER(name, value, members_of(run, kind))
            if (names.count < MOST_NAMES && add_once(&names, name))
                LIST_PUSH(parts, (named_value){name, median_named(runs, kind, name)});
    return parts;
}
