/* The one table that a paper needs: each collector's time at each size of heap, and what else it
 * costs at one of them. */
#include "harness/report/evaluation.h"
#include "harness/results/rates.h"

enum {
    MOST_SIZES = 8,
    MOST_LINES = 40 /* but that the first evaluation is always whole */
};

typedef LIST(const evaluated_size *) size_list;

/* Evenly spaced, with both ends and the anchor. */
static size_list sizes_shown(const evaluation *e) {
    size_list shown = {0};
    size_t count = MIN(e->sizes.count, MOST_SIZES), nearest = 0;
    for (size_t i = 0; i < count; i++) {
        LIST_PUSH(shown, e->sizes.items + i * (e->sizes.count - 1) / MAX(count - 1, 1));
        if (labs(shown.items[i] - e->anchor) < labs(shown.items[nearest] - e->anchor))
            nearest = i;
    }
    if (count)
        shown.items[nearest] = e->anchor;
    return shown;
}

/* Heaps that were left to gclab differ from workload to workload. */
static bool has_one_size(const evaluated_size *size) {
    EACH_IN(c, size->counted)
        if (asked_size_key(c->size) != asked_size_key(size->counted.items[0]->size))
            return false;
    return true;
}

static bool has_same_sizes(const evaluation *a, const evaluation *b) {
    bool same = a->sizes.count == b->sizes.count && g_str_equal(a->axis.label, b->axis.label);
    for (size_t i = 0; same && i < a->sizes.count; i++)
        same = a->sizes.count == 1 ||
               g_str_equal(a->sizes.items[i].heading, b->sizes.items[i].heading);
    return same;
}

static bool has_requests(const evaluation *e) {
    EACH_IN(c, e->anchor->counted)
        if (c->request_rate > 0)
            return true;
    return false;
}

/* The longest, if any workload has too few requests for a 99th percentile. */
static measure latency_shown(const evaluation *e) {
    EACH_IN(c, e->anchor->counted)
        if (c->request_rate > 0 && tail_latency(c) == MEASURE_LATENCY_MAX)
            return MEASURE_LATENCY_MAX;
    return MEASURE_LATENCY_P99;
}

static const char *latency_meaning(measure what) {
    return what == MEASURE_LATENCY_MAX ? "longest" : "99th percentile of";
}

static double worst_of(const evaluated_size *size, const row *named, measure what) {
    double worst = NAN;
    EACH_IN(c, size->counted)
        worst = fmax(worst, row_median(find_row(c, named->collector), what).value);
    return worst;
}

static bool is_overloaded(const evaluated_size *size, const row *named) {
    EACH_IN(c, size->counted)
        if (row_is_overloaded(find_row(c, named->collector)))
            return true;
    return false;
}

/* The sentence on the column of latency. */
static const char *describe_latency(const evaluation *e, size_t groups, measure latency) {
    g_autofree string_list rates = {0};
    EACH_IN(c, e->anchor->counted)
        if (c->request_rate > 0)
            add_once(&rates, format_string("%s requests a second%s", arrival_rate(c->request_rate),
                                           at_slowdown(c)));
    return format_string(" Latency is the %s request latency there%s, at %s, and overload is a "
                         "queue that grows without end.",
                         latency_meaning(latency), e->anchor->means ? " in the worst workload" : "",
                         rates.count == 1 && groups == 1 ? rates.items[0]
                                                         : "each workload's own rate");
}

/* How far the interval reaches from its value, as a share of it. */
static double margin_of(estimate ratio) {
    return ratio.low < ratio.high ? fmax(ratio.high / ratio.value - 1, 1 - ratio.low / ratio.value)
                                  : NAN;
}

static void add_row(table *t, const evaluation *e, const size_list *sizes, const row *named,
                    bool has_latency, measure latency) {
    double margin = NAN;
    table_text(t, "%s", named->label);
    EACH_IN(size, *sizes) {
        evaluated own = evaluate(e, size, named);
        if (own.failure) {
            table_number_as(t, NAN, g_str_equal(own.failure, NOT_MEASURED) ? "-" : "fails");
            continue;
        }
        table_number(t, own.time);
        if (own.leads)
            table_stress(t);
        margin = fmax(margin, margin_of(own.ratio));
    }
    table_number(t, margin);
    evaluated own = evaluate(e, e->anchor, named);
    table_number(t, own.failure ? NAN : own.cpu_ratio.value);
    double pause = own.failure ? NAN : worst_of(e->anchor, named, MEASURE_PAUSE_MAX);
    table_number_as(t, pause, !own.failure && isnan(pause) ? "none" : quantity(UNIT_NS, pause));
    if (has_latency && !own.failure && is_overloaded(e->anchor, named))
        table_number_as(t, NAN, "overload");
    else if (has_latency)
        table_number(t, own.failure ? NAN : worst_of(e->anchor, named, latency));
    table_text(t, "%s", e->subject);
}

static const char *base_of(const evaluation *e) {
    if (!has_one_size(e->anchor))
        return format_string("%s, each in a heap that was chosen for it", e->base->label);
    return format_string("%s with %s", e->base->label,
                         heap_request_name(e->anchor->counted.items[0]));
}

static const char *caption_of(const evaluation *e, size_t groups, size_t omitted, bool has_latency,
                              measure latency) {
    bool is_mean = e->anchor->means;
    g_autoptr(GString) words = g_string_new(NULL);
    if (groups > 1)
        g_string_append_printf(words, "Wall time%s, relative to the base that each group names.",
                               is_mean ? " as a geometric mean" : "");
    else
        g_string_append_printf(words, "Wall time %s %s, relative to %s.",
                               is_mean ? "as a geometric mean over" : "of", e->subject, base_of(e));
    if (e->sizes.count > 1)
        g_string_append_printf(words, " A time's heading is its %s.", e->axis.label);
    g_string_append_printf(
        words,
        " Bold marks the fastest in a column, and any that the runs cannot tell from it. A "
        "collector fails where it does not finish within that memory%s, and a dash is not "
        "measured. \u00b1 is the furthest that a 95%% "
        "confidence interval reaches from one of the row's ratios to the base in the same heap. At "
        "the base's size, "
        "CPU is the ratio in processor time, and pause is a typical run's longest%s.%s %s%s",
        is_mean ? " on some workload" : "", is_mean ? " in any workload" : "",
        has_latency ? describe_latency(e, groups, latency) : "", describe_evaluated_runs(e),
        e->left_out);
    if (omitted)
        g_string_append_printf(
            words, " For %zu more workloads or settings, see the report's other tables.", omitted);
    return intern(words->str);
}

void add_main_table(page *p, const evaluation_list *evaluations) {
    g_autofree LIST(const evaluation *) shown = {0};
    size_t lines = 0;
    bool has_latency = false;
    measure latency = MEASURE_LATENCY_P99;
    EACH(e, *evaluations) {
        bool fits = !shown.count ||
                    (lines + e->collectors.count < MOST_LINES && has_same_sizes(e, shown.items[0]));
        if (!e->base || !fits)
            continue;
        LIST_PUSH(shown, e);
        lines += e->collectors.count + 1;
        has_latency |= has_requests(e);
        latency = latency == MEASURE_LATENCY_MAX ? latency : latency_shown(e);
    }
    if (shown.count == 0)
        return;
    const evaluation *first = shown.items[0];
    g_autofree size_list columns = sizes_shown(first);
    table *t = table_new();
    table_keep_whole(t);
    table_text_column(t, "collector");
    EACH_IN(size, columns)
        table_number_column(t, columns.count > 1 ? size->heading : "time", UNIT_NUMBER);
    table_number_column(t, "\u00b1", UNIT_SHARE);
    table_number_column(t, "CPU", UNIT_NUMBER);
    table_number_column(t, "pause", UNIT_NS);
    if (has_latency)
        table_number_column(t, "latency", UNIT_NS);
    table_csv_column(t, "workload");
    table_term(t, "\u00b1",
               "The furthest that a 95% confidence interval reaches from one of the row's ratios");
    table_term(t, "CPU", CPU_RATIO_MEANING);
    table_term(t, "pause", "The longest pause");
    if (has_latency)
        table_term(t, "latency", format_string("The %s request latency", latency_meaning(latency)));
    EACH_IN(e, shown) {
        g_autofree size_list sizes = {0};
        EACH_IN(size, columns)
            LIST_PUSH(sizes, e->sizes.items + (size - first->sizes.items));
        if (shown.count > 1)
            table_group(t, "%s, relative to %s", e->subject, base_of(e));
        EACH_IN(named, e->collectors)
            add_row(t, e, &sizes, named, has_latency, latency);
    }
    page_main_table(
        p, "main", t,
        caption_of(first, shown.count, evaluations->count - shown.count, has_latency, latency));
}
