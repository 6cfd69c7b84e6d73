#include "harness/report/evaluation.h"

static bool is_in_multiples(const heap_sweep *s) {
    EACH_IN(c, s->comparisons)
        if (!(c->size.multiple > 0) || scale_key(c->size) != scale_key(s->focus->size))
            return false;
    return true;
}

static plot_axis axis_of(const comparison *c, bool in_multiples) {
    return in_multiples ? (plot_axis){multiples_label(c->size), UNIT_NUMBER, true}
                        : heap_size_axis(c->sample);
}

plot_axis sweep_axis(const heap_sweep *s) {
    return axis_of(s->focus, is_in_multiples(s));
}

double sweep_place(const comparison *c) {
    return is_in_multiples(c->sweep) ? shown_multiple(c->size) : c->size.bytes;
}

const char *failure_of(const row *r) {
    return !r                      ? NOT_MEASURED
           : r->failure            ? ending_label(&r->failure->head)
           : row_exceeds_memory(r) ? "over the memory"
           : !row_has_time(r)      ? NOT_MEASURED
                                   : NULL;
}

const char *why_no_mean(const suite *u, const row *named, const char *if_it_failed) {
    EACH_IN(c, u->counted) {
        const char *failure = failure_of(find_row(c, named->collector));
        if (failure && !g_str_equal(failure, NOT_MEASURED))
            return if_it_failed;
    }
    return NOT_MEASURED;
}

static evaluated evaluate_mean(const evaluation *e, const suite *u, const row *named) {
    const collector_mean *own = find_mean(u, named->label), *best = suite_best(u);
    if (!own || !own->has_mean)
        return (evaluated){why_no_mean(u, named, "fails on some workload"), .time = NAN};
    bool leads = own == best || standing_of(quotient(own->ratio, best->ratio)) == STANDING_LEADS;
    double time = e->anchor ? mean_over_anchor(u, own, e->anchor->means).value : NAN;
    return (evaluated){NULL, leads, own->ratio, own->cpu_ratio, own->lbo, own->cpu_lbo, time};
}

evaluated evaluate(const evaluation *e, const evaluated_size *size, const row *named) {
    if (size->means)
        return evaluate_mean(e, size->means, named);
    const row *r = find_row(size->counted.items[0], named->collector);
    if (failure_of(r))
        return (evaluated){failure_of(r), .time = NAN};
    double time = e->base ? paired_time(r).value / e->base->wall.ns : NAN;
    return (evaluated){NULL,        row_leads(r), r->wall.ratio, r->cpu.ratio,
                       r->wall.lbo, r->cpu.lbo,   time};
}

static int by_place(const void *a, const void *b) {
    return ORDER_OF(((const evaluated_size *)a)->at, ((const evaluated_size *)b)->at);
}

static const row *reference_at(const evaluated_size *size) {
    return size->means ? size->means->reference : size->counted.items[0]->reference;
}

static bool has_baseline(const evaluated_size *size) {
    return reference_at(size) &&
           reference_at(size) ==
               (size->means ? size->means->baseline : size->counted.items[0]->baseline);
}

/* It must have figures there. */
static bool always_collected(const evaluated_size *size, const row *named) {
    EACH_IN(c, size->counted)
        if (row_never_collected(find_row(c, named->collector)))
            return false;
    return true;
}

/* Any size at which the baseline has a time is a better anchor than one at which it has none. */
static void complete(evaluation *e) {
    g_autofree comparison_list all = {0};
    if (e->sizes.count > 1)
        qsort(e->sizes.items, e->sizes.count, sizeof *e->sizes.items, by_place);
    EACH(size, e->sizes) {
        size->heading = e->axis.unit == UNIT_BYTES
                            ? quantity(UNIT_BYTES, size->at)
                            : format_string("%sx", round_quantity(UNIT_NUMBER, size->at));
        EACH_IN(c, size->counted)
            LIST_PUSH(all, c);
    }
    e->collectors = collectors_in(&all);
    e->collectors.count = MIN(e->collectors.count, MOST_SERIES);
    const evaluated_size *anchor = NULL;
    size_t most = 0;
    EACH(size, e->sizes) {
        size_t merit = has_baseline(size) ? MOST_SERIES + 1 : 0;
        EACH_IN(named, e->collectors)
            merit += !evaluate(e, size, named).failure && always_collected(size, named);
        if (!anchor || merit > most ||
            (merit == most && is_cramped(anchor->counted.items[0]->size)))
            anchor = size;
        most = MAX(most, merit);
    }
    e->anchor = anchor;
    e->base = anchor ? reference_at(anchor) : NULL;
}

static evaluation of_sweep(const heap_sweep *s) {
    const char *label = workload_label(&s->sample->head);
    evaluation e = {format_string("%s%s", label, s->title + strlen(s->sample->workload)), "",
                    .axis = sweep_axis(s)};
    for (size_t i = 0; i < s->comparisons.count; i++)
        LIST_PUSH(e.sizes, (evaluated_size){sweep_place(s->comparisons.items[i]),
                                            .counted = {&s->comparisons.items[i], 1, 0}});
    complete(&e);
    return e;
}

static bool belongs_with(const suite *u, const suite *first) {
    return u->counted.count && u->family == first->family &&
           g_str_equal(u->baseline->collector, first->baseline->collector) &&
           scale_key(u->counted.items[0]->size) == scale_key(first->counted.items[0]->size);
}

static evaluation of_family(const suite_list *suites, const suite *first) {
    const comparison *c = first->counted.items[0];
    evaluation e = {.left_out = "", .axis = axis_of(c, c->size.multiple > 0)};
    const suite *fullest = first;
    EACH(u, *suites) {
        if (!belongs_with(u, first))
            continue;
        asked_size size = u->counted.items[0]->size;
        LIST_PUSH(e.sizes, (evaluated_size){size.multiple > 0 ? size.multiple : size.bytes,
                                            .counted = u->counted, u});
        fullest = u->lacking <= fullest->lacking ? u : fullest;
    }
    const char *machine = strstr(first->title, ", machine ");
    e.subject = format_string("%zu workload%s%s%s", first->counted.count,
                              first->counted.count == 1 ? "" : "s", conditions_of(&c->sample->head),
                              machine ? machine : "");
    if (fullest->left_out && fullest->counted.count < fullest->comparisons.count)
        e.left_out = format_string(" Left out of the means: %s.", fullest->left_out);
    complete(&e);
    return e;
}

static size_t extent_of(const evaluation *e) {
    return e->sizes.count * e->sizes.items->counted.count;
}

evaluation_list find_evaluations(const comparison_set *set) {
    evaluation_list list = {0};
    EACH(u, set->suites) {
        bool is_first = u->counted.count > 0;
        for (const suite *earlier = set->suites.items; is_first && earlier < u; earlier++)
            is_first = !belongs_with(earlier, u);
        if (is_first)
            LIST_PUSH(list, of_family(&set->suites, u));
    }
    bool has_means = list.count > 0;
    for (size_t i = 0; !has_means && i < set->sweeps.count; i++)
        LIST_PUSH(list, of_sweep(set->sweeps.items[i]));
    EACH(e, list)
        if (extent_of(e) > extent_of(list.items)) {
            evaluation fuller = *e;
            *e = list.items[0];
            list.items[0] = fuller;
        }
    return list;
}

void evaluations_free(evaluation_list *list) {
    EACH(e, *list) {
        free(e->sizes.items);
        free(e->collectors.items);
    }
    free(list->items);
}

/* What a paper must say of runs that were not alike, or that left their collector idle. */
static const char *describe_differences(const comparison_list *comparisons) {
    g_autofree string_list threaded = {0}, small_pages = {0};
    size_t timed = 0, idle = 0;
    EACH_IN(c, *comparisons)
        EACH_IN(r, c->rows) {
            if (!row_is_ranked(r))
                continue;
            timed++;
            idle += row_never_collected(r) && !g_str_equal(r->collector, "none");
            if (r->typical->cores > 1)
                add_once(&threaded, r->label);
            if (had_small_pages(r) && count_rows(&c->rows, had_huge_pages))
                add_once(&small_pages, r->label);
        }
    g_autoptr(GString) words = g_string_new(NULL);
    if (threaded.count)
        g_string_append_printf(words, " Only %s used more than one core.", join_names(&threaded));
    if (small_pages.count)
        g_string_append_printf(words, " %s lacked the others' huge pages.",
                               join_names(&small_pages));
    if (idle)
        g_string_append_printf(words, " In %zu of the %zu cases, the heap was never collected.",
                               idle, timed);
    return intern(words->str);
}

const char *describe_runs(const comparison_list *comparisons) {
    size_t fewest = SIZE_MAX, most = 0;
    const machine_record *machine = &comparisons->items[0]->sample->machine;
    bool is_one_host = true;
    EACH_IN(c, *comparisons) {
        is_one_host &= c->sweep->machine == comparisons->items[0]->sweep->machine;
        EACH_IN(r, c->rows) {
            fewest = row_is_ranked(r) ? MIN(fewest, r->ok.count) : fewest;
            most = row_is_ranked(r) ? MAX(most, r->ok.count) : most;
        }
    }
    if (most == 0)
        return "No collector finished.";
    const char *where = !is_one_host ? " on several machines"
                        : !*machine->cpu
                            ? ""
                            : format_string(" on %s with %" PRId64 " core%s", machine->cpu,
                                            machine->cores, machine->cores == 1 ? "" : "s");
    return format_string(
        "Each time comes from %s%zu run%s%s%s.%s",
        fewest < most ? format_string("%zu to ", fewest) : "", most, most == 1 ? "" : "s", where,
        fewest < STATS_MIN_RUNS
            ? format_string(", and has no interval if they are fewer than %d", STATS_MIN_RUNS)
            : "",
        describe_differences(comparisons));
}

const char *describe_evaluated_runs(const evaluation *e) {
    g_autofree comparison_list all = {0};
    EACH(size, e->sizes)
        EACH_IN(c, size->counted)
            LIST_PUSH(all, c);
    return all.count ? describe_runs(&all) : "";
}
