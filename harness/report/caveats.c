/* What a reader must know before trusting a row of a comparison. */
#include "harness/report/views.h"
#include "harness/results/rates.h"

enum {
    MOST_NOTES = 12
};

void add_builds_note(table *t) {
    table_note(t, "NAME@BUILD: the records come from several builds or environments, each named "
                  "after its folder or by a hash. The report's last section describes them.");
}

static void note_troubles(table *t, const row_list *rows) {
    size_t notes = 0;
    EACH_IN(r, *rows)
        if (r == r->in->baseline && baseline_dropped_out(r->in) && notes++ < MOST_NOTES)
            table_note(t, "%s: the baseline, %s, failed partway, so %s stands in as the base.",
                       r->in->title, r->label, r->in->reference->label);
    EACH_IN(r, *rows) {
        const run_record *failure = r->failure;
        if (failure && (r->typical || outcome_is_fault(failure->outcome)) && notes++ < MOST_NOTES)
            table_note(t, "%s, %s: %s in %zu of %zu runs, which are not in the figures%s%s",
                       r->in->title, r->label, outcome_name(failure->outcome), r->failures,
                       r->failures + r->ok.count, *failure->message ? ": " : ".", failure->message);
        else if (failure && failure->outcome == OUTCOME_UNSUPPORTED && notes++ < MOST_NOTES)
            table_note(t, "%s: %s.", r->in->title, failure->message);
        double leaked = leaked_by(row_run(r));
        if (leaked > 0 && notes++ < MOST_NOTES)
            table_note(t, "%s, %s: it leaks cycles, and held %s of garbage when it %s.",
                       r->in->title, r->label, human_size(leaked),
                       r->typical ? "finished" : "ran out of memory");
    }
    if (notes > MOST_NOTES)
        table_note(t, "And %zu more like these.", notes - MOST_NOTES);
}

void note_observers(table *t, const char *workload, const string_list *collectors) {
    if (collectors->count)
        table_note(t,
                   "%s: not checked for the same output under %s, where it " OBSERVED_MEANING
                   ". It may have done different work there, too.",
                   workload, join_names(collectors));
}

static void note_observing_rows(table *t, const comparison *c) {
    g_autofree string_list labels = {0};
    EACH_IN(r, c->rows)
        EACH_IN(run, r->ok)
            if (run->observed_collection)
                add_once(&labels, r->label);
    note_observers(t, c->title, &labels);
}

static void note_runs(table *t, const row_list *timed) {
    size_t fewest = SIZE_MAX, most = 0;
    EACH_IN(r, *timed) {
        fewest = MIN(fewest, r->ok.count);
        most = MAX(most, r->ok.count);
    }
    if (fewest < most)
        table_note(t, "Medians of %zu to %zu runs.", fewest, most);
    else
        table_note(t, "Medians of %zu run%s.", most, most == 1 ? "" : "s");
    if (fewest < STATS_MIN_RUNS)
        table_note(
            t,
            "Too few runs%s for a confidence interval, or to tell collectors apart: that takes %d.",
            most < STATS_MIN_RUNS ? "" : " of some", STATS_MIN_RUNS);
}

bool had_huge_pages(const row *r) {
    return r->typical && r->typical->huge_pages;
}

bool had_small_pages(const row *r) {
    return r->typical && !r->typical->huge_pages && r->typical->huge_page_bytes != ABSENT;
}

/* Once, for the first comparison in which it matters. */
static void note_small_pages(table *t, const comparison_list *comparisons) {
    EACH_IN(c, *comparisons)
        if (count_rows(&c->rows, had_huge_pages) && count_rows(&c->rows, had_small_pages)) {
            table_note(t,
                       "Without the huge pages that the others had: %s. Memory from malloc, or "
                       "that is mapped in several colours, usually lacks them.",
                       row_names(&c->rows, had_small_pages));
            return;
        }
}

/* A collector's name does not say how many cores its threads were allowed. */
static void note_cores(table *t, const row_list *rows) {
    g_autofree string_list listed = {0};
    EACH_IN(r, *rows) {
        int64_t cores = r->typical ? r->typical->cores : ABSENT;
        if (cores > 1 || (cores == 1 && is_built_in_with_threads(r->collector)))
            add_once(&listed, format_string("%" PRId64 " for %s", cores, r->label));
    }
    if (listed.count)
        table_note(t, "Cores: %s. Any other run had one.", join_names(&listed));
}

static void note_layouts(table *t, const row_list *timed) {
    g_autofree string_list fixed = {0};
    const char *advice = "";
    bool is_old = false;
    EACH_IN(r, *timed) {
        const run_record *run = r->typical;
        is_old |= run->layout == ABSENT && *run->machine.build;
        if (!repeats_have_fixed_layout(&r->ok))
            continue;
        add_once(&fixed, r->label);
        if (!*run->collector_plugin)
            advice =
                " For other layouts, build gclab with lld, and keep its layouts folder with it.";
        else if (!*advice && !g_str_equal(run->collector_name, "bdwgc"))
            advice = " For other layouts, give --load the source, with lld installed.";
    }
    if (fixed.count && timed->count > 1)
        table_note(
            t, "Timed in one layout of the code, so a ratio is known to \u00b1%g%% at best: %s.%s",
            100 * PLACEMENT_EFFECT, join_names(&fixed), advice);
    if (is_old && timed->count > 1)
        table_note(t, "Some runs are from a gclab that timed one layout of the code, and their "
                      "intervals do not cover others.");
}

static bool lacks_latency(const row *r) {
    return row_has_time(r) && r->typical->requests > 0 && r->typical->service_ns == ABSENT;
}

void note_latency(table *t, const comparison *c) {
    if (has_lowered_rate(c))
        table_term(t, "The rate",
                   "Without --rate, it is a round one at which the fastest collector, in its best "
                   "heap, is busy at most a third of the time");
    EACH_IN(r, c->rows)
        if (!has_exact_latency(r)) {
            table_note(t,
                       "%s: the queue was worked out for another slowdown, so the latencies are at "
                       "%s these. Give this one to compare.",
                       c->title, r->latency_scale > 1 ? "least" : "most");
            return;
        }
}

/* A heap that grows starts small, so a lower ceiling would not make it collect. */
static void note_never_collected(table *t, const row_list *rows) {
    bool fixed = false, growing = false;
    EACH_IN(r, *rows) {
        bool is_idle = row_never_collected(r) && !g_str_equal(r->collector, "none");
        fixed |= is_idle && !*r->typical->grow;
        growing |= is_idle && *r->typical->grow;
    }
    const char *advice = !growing ? "smaller --heap"
                         : !fixed ? "larger workload"
                                  : "smaller --heap, or a larger workload where the heap grows";
    if (fixed || growing)
        table_note(t,
                   "A run with 0 GCs never collected, so its time says nothing about its "
                   "collector: try a %s.",
                   advice);
}

void add_caveats(table *t, const comparison_list *comparisons, bool has_ratios) {
    g_autofree row_list rows = {0}, timed = {0};
    bool tracing_only = false, stand_in = false;
    EACH_IN(c, *comparisons) {
        tracing_only |= c->sample->tracing_only;
        stand_in |= has_stand_in(c) && !baseline_dropped_out(c);
        EACH_IN(r, c->rows) {
            LIST_PUSH(rows, r);
            if (row_has_time(r))
                LIST_PUSH(timed, r);
        }
    }
    note_troubles(t, &rows);
    EACH_IN(c, *comparisons)
        note_observing_rows(t, c);
    if (timed.count == 0)
        return;
    bool builds = false, unpaired = false;
    EACH_IN(r, timed) {
        builds |= *r->typical->variant && !row_has_minority_pages(r);
        unpaired |= r != r->in->reference && !repeats_are_paired(&r->ok, &r->in->reference->ok);
    }
    EACH_IN(c, *comparisons)
        if (c == c->sweep->focus && count_rows(&c->rows, lacks_latency))
            table_note(t,
                       "Latency and load are not measured for %s, which has more threads than "
                       "there were cores.",
                       c->sweep->title);
    note_runs(t, &timed);
    if (builds)
        add_builds_note(t);
    if (count_rows(&timed, row_has_minority_pages))
        table_note(t, "The kernel gave huge pages to only some of a collector's runs. The fewer "
                      "have a row of their own.");
    note_small_pages(t, comparisons);
    note_cores(t, &rows);
    note_layouts(t, &timed);
    if (unpaired)
        table_note(t, "Some runs were not interleaved with the baseline's, so their ratio is that "
                      "of two medians, which a machine's changes of speed can move.");
    if (stand_in && has_ratios)
        table_note(t, "Where the baseline has no time, the first collector that finished stands in "
                      "as the base.");
    if (has_ratios)
        note_never_collected(t, &timed);
    if (tracing_only)
        table_note(t, "A heap snapshot or dump makes no garbage: its time is tracing alone, not "
                      "throughput. " BALLAST_ADVICE);
}
