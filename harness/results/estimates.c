/* The one time of each row, and all that follows from it: ratios, ranks and overheads.
 *
 * Two rows' own medians may come from different spells of the machine. So only one median is taken,
 * and every other time is tied to it by ratios within rounds. The baseline plays no part in that.
 */
#include "harness/results/comparison.h"

/* Noise can hide any difference, so only a collector within this factor shares the lead. */
#define CLOSE_FACTOR 1.25

static const measure clocks[] = {MEASURE_TIME, MEASURE_CPU_TIME};

const clock_estimates *row_clock(const row *r, measure what) {
    return what == MEASURE_CPU_TIME ? &r->cpu : &r->wall;
}

static clock_estimates *clock_of(row *r, measure what) {
    return (clock_estimates *)row_clock(r, what);
}

/* Where rounds stop at a precision, that is the one that ran in all of them. */
static const row *choose_pivot(const comparison *c) {
    const row *pivot = NULL;
    EACH_IN(r, c->rows)
        if (row_has_time(r) && (!pivot || r->ok.count > pivot->ok.count))
            pivot = r;
    return pivot;
}

static estimate ratio_to_itself(const row *r) {
    return estimate_has_interval(repeats_time(&r->ok)) ? (estimate){1, 1, 1}
                                                       : (estimate){1, NAN, NAN};
}

static estimate measured_ratio(const row *r, const row *to, measure what) {
    if (!row_has_time(r) || !row_has_time(to))
        return estimate_unknown();
    return r == to ? ratio_to_itself(r) : repeats_ratio(&r->ok, what, &to->ok, what);
}

estimate row_ratio(const row *r, const row *to, measure what) {
    if (!row_has_time(r) || !row_has_time(to) || r == to)
        return measured_ratio(r, to, what);
    if (to == r->in->pivot)
        return row_clock(r, what)->to_pivot;
    return estimate_moved(repeats_rivals_ratio(&r->ok, what, &to->ok, what, &r->in->pivot->ok),
                          row_clock(r, what)->to_pivot.value / row_clock(to, what)->to_pivot.value);
}

estimate paired_time(const row *r) {
    if (!row_has_time(r))
        return estimate_unknown();
    return count_rows(&r->in->rows, row_has_time) > 1
               ? scaled(r->wall.ratio, r->in->reference->wall.ns)
               : r->time;
}

const row *fastest_row(const comparison *c, row_test *passes) {
    const row *best = NULL;
    EACH_IN(r, c->rows)
        if (row_has_time(r) && passes(r) && (!best || r->wall.ns < best->wall.ns))
            best = r;
    return best;
}

standing standing_of(estimate over_best) {
    if (!(over_best.low <= 1))
        return STANDING_BEHIND;
    return over_best.value <= CLOSE_FACTOR ? STANDING_LEADS : STANDING_UNCERTAIN;
}

standing standing_against(const row *r, const row *best) {
    return r == best ? STANDING_LEADS : standing_of(row_ratio(r, best, MEASURE_TIME));
}

static void time_rows(comparison *c, measure what, double pivot_ns) {
    EACH_IN(r, c->rows) {
        clock_estimates *own = clock_of(r, what);
        own->to_pivot = measured_ratio(r, c->pivot, what);
        own->ns =
            row_has_time(r) ? pivot_ns * own->to_pivot.value : repeats_median(&r->ok, what).value;
    }
    EACH_IN(r, c->rows)
        clock_of(r, what)->ratio = row_ratio(r, c->reference, what);
}

/* One that took more than --memory is not ranked beside those that kept within it. */
static void rank_rows(comparison *c) {
    const row *within = fastest_row(c, row_finished_within_memory);
    c->fastest = within ? within : fastest_row(c, row_finished);
    EACH_IN(r, c->rows) {
        r->time = estimate_moved(repeats_time(&r->ok), r->wall.ns);
        r->over_best = row_is_ranked(r) ? r->wall.ns / c->fastest->wall.ns : NAN;
        r->place = row_is_ranked(r) && !(within && row_exceeds_memory(r))
                       ? standing_against(r, c->fastest)
                       : STANDING_BEHIND;
    }
}

static double part_ns(const row *r, measure part) {
    return row_has_time(r) ? r->wall.ns * repeats_share(&r->ok, part) : NAN;
}

/* After Cai, Blackburn, Bond and Maas (ISPASS 2022): time over the least that the program took
 * without its collector's, in any heap. */
static void find_overheads(const comparison_list *heaps, measure what) {
    measure distilled = what == MEASURE_TIME ? MEASURE_MUTATOR_TIME : MEASURE_MUTATOR_CPU;
    const row *leanest = NULL;
    double least_ns = INFINITY;
    EACH_IN(c, *heaps)
        EACH_IN(r, c->rows) {
            double ns = c->sample->tracing_only ? NAN : part_ns(r, distilled);
            leanest = ns < least_ns ? r : leanest;
            least_ns = fmin(least_ns, ns);
        }
    EACH_IN(c, *heaps)
        EACH_IN(r, c->rows) {
            estimate *lbo = &clock_of(r, what)->lbo;
            *lbo = estimate_unknown();
            clock_of(r, what)->program_ns = leanest ? least_ns : NAN;
            if (!leanest || !row_has_time(r))
                continue;
            estimate factor =
                repeats_rivals_ratio(&r->ok, what, &leanest->ok, distilled,
                                     leanest->in == c ? &c->pivot->ok : &(repeats){0});
            *lbo = overhead_of(estimate_moved(factor, row_clock(r, what)->ns / least_ns));
        }
}

estimate overhead_of(estimate factor) {
    return (estimate){factor.value < 1 ? 0 : factor.value - 1, factor.low < 1 ? 0 : factor.low - 1,
                      factor.high < 1 ? 0 : factor.high - 1};
}

void estimate_times(const comparison_list *heaps, const comparison *home) {
    EACH_IN(c, *heaps)
        c->pivot = choose_pivot(c);
    EACH_IN(c, *heaps)
        home = home->pivot ? home : c;
    double home_ns = home->pivot ? repeats_time(&home->pivot->ok).value : NAN;
    EACH_IN(c, *heaps) {
        double pivot_ns = home_ns * measured_ratio(c->pivot, home->pivot, MEASURE_TIME).value;
        time_rows(c, MEASURE_TIME, pivot_ns);
        time_rows(c, MEASURE_CPU_TIME,
                  c->pivot ? pivot_ns * repeats_share(&c->pivot->ok, MEASURE_CPU_TIME) : NAN);
        rank_rows(c);
    }
    for (size_t i = 0; i < G_N_ELEMENTS(clocks); i++)
        find_overheads(heaps, clocks[i]);
}
