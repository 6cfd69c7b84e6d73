/* The plots of one workload. `figures`, at the end, lists them in the order of the page. */
#include "harness/report/views.h"

/* Those of its rows that are plotted. */
static row_list series_of(const comparison *c) {
    return (row_list){c->rows.items, MIN(c->rows.count, MOST_SERIES), 0};
}

plot_axis measure_axis(measure what) {
    return (plot_axis){measures[what].name, measures[what].unit, measures[what].unit != UNIT_SHARE};
}

plot_axis heap_size_axis(const run_record *sample) {
    return (plot_axis){sample->memory_bytes == ABSENT ? "heap size" : "memory", UNIT_BYTES, true};
}

/* Logarithmic only if an overhead is so large that it would flatten the others. */
static plot_axis overhead_axis(double greatest, measure clock) {
    return (plot_axis){clock == MEASURE_TIME ? "lower-bound overhead"
                                             : "overhead in processor time",
                       UNIT_SHARE, greatest > 4};
}

/* Beside a limit, the longest pause is the one that the verdict went by. */
static estimate plotted_value(const row *r, measure what) {
    estimate value = what == MEASURE_TIME ? paired_time(r) : row_median(r, what);
    double judged = what == MEASURE_PAUSE_MAX && r->in->pause_limit_ns && r->typical
                        ? longest_pause(r) / r->in->slowdown
                        : NAN;
    return judged > 1.001 * fmax(value.value, 0) ? (estimate){judged, NAN, NAN} : value;
}

static void plot_outcome(plot *figure, double x, const row *r, estimate value) {
    if (row_exceeds_memory(r) && !r->failure)
        plot_failure(figure, x, "over the memory");
    else if (row_has_time(r))
        plot_interval(figure, x, value.value, value.low, value.high);
    else if (row_is_unmeasured(r))
        plot_failure(figure, x, NOT_MEASURED);
    if (r->failure)
        plot_failure(figure, x, ending_label(&r->failure->head));
}

void plot_median(plot *figure, double x, const row *r, measure what) {
    plot_outcome(figure, x, r, plotted_value(r, what));
}

void plot_estimate_bar(plot *figure, estimate value, quantity_unit unit) {
    plot_bar(figure, 0, value.value);
    plot_whisker(figure, value.low, value.high);
    plot_remark(figure, quantity(unit, value.value));
}

void plot_heap_tick(plot *figure, quantity_unit unit, double at) {
    plot_tick(figure, at,
              format_string("%s%s", round_quantity(unit, at), unit == UNIT_BYTES ? "" : "x"));
}

static void plot_pause_limit(plot *figure, const comparison *c) {
    if (c->pause_limit_ns)
        plot_limit(figure, (double)c->pause_limit_ns / c->slowdown,
                   c->slowdown == 1 ? "limit" : "limit / slowdown");
}

static bool pauses_too_long(const row *r) {
    return r->in->pause_limit_ns && r->typical && longest_pause(r) > (double)r->in->pause_limit_ns;
}

/* What every heap was given as a multiple of, and otherwise 0. */
static double heap_unit(const heap_sweep *s) {
    EACH_IN(c, s->comparisons)
        if (!(c->size.multiple > 0))
            return 0;
    return fmax(s->comparisons.items[0]->size.unit_bytes, 0);
}

/* Where its heap lies on a plot against heap size. NAN if it is the only one, and so has bars. */
static double heap_position(const comparison *c) {
    if (c->sweep->comparisons.count == 1)
        return NAN;
    double unit = heap_unit(c->sweep), bytes = (double)run_given_bytes(c->sample);
    return unit > 0 && *c->size.least_of ? c->size.multiple : bytes / fmax(unit, 1);
}

static plot *new_heaps_plot(const heap_sweep *s, const char *title, plot_axis y) {
    if (s->comparisons.count == 1)
        return plot_about(PLOT_BARS, title, s->focus->title, y, (plot_axis){0});
    const char *label =
        format_string("%s, %s", multiples_label(s->focus->size), human_size(heap_unit(s)));
    plot_axis x =
        heap_unit(s) > 0 ? (plot_axis){label, UNIT_NUMBER, true} : heap_size_axis(s->sample);
    plot *figure = plot_about(PLOT_LINES, title, s->title, x, y);
    EACH_IN(c, s->comparisons)
        plot_heap_tick(figure, x.unit, heap_position(c));
    return figure;
}

/* Why a row has no bar, or NULL. */
const char *excuse_for_no_time(const row *r) {
    return row_was_starved(r)     ? "did not get its cores"
           : row_is_unmeasured(r) ? "not timed on a trace"
                                  : "traced nothing";
}

static const char *excuse_of(const row *r, bool needs_pauses) {
    return !r->typical                              ? ending_label(&r->failure->head)
           : !row_has_time(r)                       ? excuse_for_no_time(r)
           : needs_pauses && row_never_collected(r) ? "never collected"
                                                    : NULL;
}

static bool draw_measure(plot *figure, const comparison *c, measure what) {
    EACH_IN(r, series_of(c)) {
        const char *excuse = excuse_of(r, what == MEASURE_PAUSE_MAX && !r->pause_trial);
        plot_collector(figure, r->label);
        if (!isnan(heap_position(c))) {
            plot_median(figure, heap_position(c), r, what);
            if (what == MEASURE_PAUSE_MAX && pauses_too_long(r))
                plot_excess(figure, heap_position(c));
            continue;
        }
        plot_collector_row(figure, r->label);
        if (excuse)
            plot_remark(figure, excuse);
        else
            plot_estimate_bar(figure, plotted_value(r, what), measures[what].unit);
        if (!excuse && what == MEASURE_PAUSE_MAX && pauses_too_long(r))
            plot_remark(figure, format_string("%s, " OVER_THE_LIMIT,
                                              human_time(plotted_value(r, what).value)));
    }
    if (what == MEASURE_PAUSE_MAX && c == c->sweep->focus)
        plot_pause_limit(figure, c);
    return true;
}

static bool draw_overheads(plot *figure, const comparison *c, measure what) {
    double greatest = NAN;
    EACH_IN(any, c->sweep->comparisons)
        EACH_IN(r, series_of(any))
            greatest = fmax(greatest, row_clock(r, what)->lbo.value);
    plot_set_y(figure, overhead_axis(greatest, what));
    EACH_IN(r, series_of(c)) {
        plot_collector(figure, r->label);
        plot_outcome(figure, heap_position(c), r, row_clock(r, what)->lbo);
    }
    return !isnan(heap_position(c)) && !isnan(greatest);
}

static bool draw_lower_bound(plot *figure, const comparison *c) {
    return draw_overheads(figure, c, MEASURE_TIME);
}

static bool draw_cpu_lower_bound(plot *figure, const comparison *c) {
    return draw_overheads(figure, c, MEASURE_CPU_TIME) && count_rows(&c->sweep->rows, times_differ);
}

static bool draw_counters(plot *figure, const comparison *c) {
    bool any = false;
    EACH_IN(r, series_of(c)) {
        g_autofree breakdown counters = breakdown_of(&r->ok, COUNTERS);
        any |= counters.count > 0;
        EACH(counter, counters)
            if (isnan(heap_position(c))) {
                plot_collector(figure, r->label);
                plot_row(figure, format_string("%s, %s", r->label, counter->name));
                plot_estimate_bar(figure, (estimate){counter->value, NAN, NAN}, UNIT_COUNT);
            } else {
                plot_collector_part(figure, r->label, counter->name,
                                    (size_t)(counter - counters.items));
                plot_point(figure, heap_position(c), counter->value);
            }
    }
    return any;
}

static double mean_heap(const row *r) {
    return row_median(r, MEASURE_MEAN_HEAP).value;
}

static int by_mean_heap(const void *a, const void *b) {
    return ORDER_OF(mean_heap(*(row *const *)a), mean_heap(*(row *const *)b));
}

/* A collector has a line for each kind of rule. */
static bool draw_growth(plot *figure, const comparison *c, measure what) {
    g_autofree row_list rows = {0};
    EACH_IN(r, series_of(c))
        if (*c->sample->grow && isfinite(mean_heap(r)))
            LIST_PUSH(rows, r);
    if (rows.count)
        qsort(rows.items, rows.count, sizeof *rows.items, by_mean_heap);
    EACH_IN(r, rows) {
        bool is_balanced = g_ascii_isalpha(*r->typical->grow);
        const char *collector = without_variant(r->label, growth_label(r->typical->grow));
        plot_collector_part(figure, collector, is_balanced ? "balanced" : "multiples", is_balanced);
        plot_median(figure, mean_heap(r), r, what);
    }
    return rows.count > 0;
}

/* A share is drawn at 1 / (1 - share) on a logarithmic axis, so each further nine is as wide as the
 * last. Returns how far the curve reaches. */
static double plot_distribution(plot *figure, const point_list *ranked) {
    double reach = 0;
    EACH(point, *ranked)
        if (point->x < 1)
            plot_point(figure, reach = 1 / (1 - point->x), point->y);
    return reach;
}

static void name_shares(plot *figure, double reach) {
    static const struct {
        double at;
        const char *name;
    } ticks[] = {{1, "0%"},      {2, "50%"},      {10, "90%"},      {1e2, "99%"},
                 {1e3, "99.9%"}, {1e4, "99.99%"}, {1e5, "99.999%"}, {1e6, "99.9999%"}};
    for (size_t i = 0; i < G_N_ELEMENTS(ticks) && ticks[i].at <= fmax(10, 1.001 * reach); i++)
        plot_tick(figure, ticks[i].at, ticks[i].name);
}

static bool draw_latency(plot *figure, const comparison *c) {
    double reach = 0;
    EACH_IN(r, series_of(c)) {
        g_autofree point_list ranked = latency_distribution(r->typical, &r->served);
        EACH(point, ranked)
            point->y *= r->latency_scale;
        if (ranked.count)
            plot_collector(figure, r->label);
        double end = plot_distribution(figure, &ranked);
        if (ranked.count && c->latency_limit_ns && longest_latency(r) > (double)c->latency_limit_ns)
            plot_excess(figure, fmax(end, 1));
        reach = fmax(reach, end);
    }
    name_shares(figure, reach);
    if (c->latency_limit_ns)
        plot_limit(figure, (double)c->latency_limit_ns, "limit");
    return c->request_rate > 0 && reach > 0;
}

static bool has_timeline(const row *r) {
    return r->curves.timeline.count > 0;
}

static bool any_timeline(const comparison *c) {
    row_list rows = series_of(c);
    return count_rows(&rows, has_timeline) > 0;
}

static pause_class class_with_longest(const point_list *classes) {
    pause_class longest = 0;
    double most = 0;
    for (pause_class each = 0; each < PAUSE_CLASSES; each++)
        EACH(point, classes[each]) {
            longest = point->y > most ? each : longest;
            most = fmax(most, point->y);
        }
    return longest;
}

static bool draw_percentiles(plot *figure, const comparison *c) {
    static const char *const names[PAUSE_CLASSES] = {"major", "minor", "steps", "other"};
    double reach = 0;
    EACH_IN(r, series_of(c)) {
        g_autofree pause_list pauses = steady_pause_list(r->typical, &r->as_run);
        point_list classes[PAUSE_CLASSES];
        for (pause_class each = 0; each < PAUSE_CLASSES; each++)
            classes[each] = pause_distribution(&pauses, each);
        bool needs_names = classes[PAUSES_MINOR].count || classes[PAUSES_STEPS].count ||
                           (classes[PAUSES_MAJOR].count && classes[PAUSES_OTHER].count);
        pause_class longest = class_with_longest(classes);
        for (pause_class each = 0; each < PAUSE_CLASSES; each++) {
            bool exceeds = each == longest && pauses_too_long(r);
            if (classes[each].count || exceeds)
                plot_collector_part(figure, r->label, needs_names ? names[each] : "",
                                    needs_names ? each : 0);
            double end = plot_distribution(figure, &classes[each]);
            if (exceeds)
                plot_excess(figure, fmax(end, 1));
            reach = fmax(reach, end);
            free(classes[each].items);
        }
    }
    name_shares(figure, reach);
    plot_pause_limit(figure, c);
    return any_timeline(c);
}

static bool draw_utilisation(plot *figure, const comparison *c) {
    EACH_IN(r, series_of(c)) {
        size_t count = has_timeline(r) ? r->curves.windows.count : 0;
        const utilisation *curve = r->curves.windows.items;
        if (count)
            plot_collector(figure, r->label);
        for (size_t n = 0; n < count; n++)
            if (n + 1 == count || curve[n].minimum > 0 || curve[n + 1].minimum > 0)
                plot_point(figure, curve[n].window_ns, curve[n].minimum);
    }
    plot_limit(figure, 1, "");
    return any_timeline(c);
}

static bool draw_timeline(plot *figure, const comparison *c) {
    EACH_IN(r, series_of(c)) {
        if (!has_timeline(r))
            continue;
        plot_collector(figure, r->label);
        EACH(pause, r->curves.timeline)
            plot_point(figure, (double)pause->start_ns / (double)r->typical->total_ns,
                       (double)pause->length_ns);
        plot_point(figure, 1, NAN);
    }
    return any_timeline(c);
}

/* Returns where the bar ends. A phase too short to see stays out of the key. */
static double stack_phases(plot *figure, GHashTable *others, const row *r) {
    g_autofree time_parts phases = phases_of(r, others);
    double sum = 0, end = 0;
    EACH(phase, phases)
        sum += phase->ns;
    EACH(phase, phases) {
        double start = end;
        end += phase->ns;
        if (phase->ns <= sum / 1000)
            continue;
        plot_series(figure, phase->name, phase->colour);
        plot_bar(figure, start, end);
    }
    return end;
}

static bool draw_phases(plot *figure, const comparison *c) {
    g_autoptr(GHashTable) others = g_hash_table_new(NULL, NULL);
    bool any = false;
    EACH_IN(r, series_of(c)) {
        plot_row(figure, r->label);
        double end = stack_phases(figure, others, r);
        any |= end > 0;
        const char *excuse = excuse_of(r, true);
        plot_remark(figure, end > 0 ? human_time(end) : excuse ? excuse : "not recorded");
    }
    return any;
}

static bool draw_heap_use(plot *figure, const comparison *c) {
    bool any = false;
    EACH_IN(r, series_of(c)) {
        g_autofree point_list use = heap_use_of(r->typical);
        if (use.count == 0)
            continue;
        any = true;
        plot_collector(figure, r->label);
        EACH(point, use)
            plot_point(figure, point->x, point->y);
        plot_point(figure, 1, NAN);
    }
    plot_limit(figure, (double)run_given_bytes(c->sample), "");
    return any;
}

static bool draw_overhead(plot *figure, const comparison *c) {
    static const struct {
        measure what;
        const char *name, *colour;
    } parts[] = {{MEASURE_RESERVE, "copy reserve", "#c3d5e6"},
                 {MEASURE_TABLES, "side tables", "#1b2a4b"},
                 {MEASURE_OUTSIDE, "outside the heap", "#a3281f"},
                 {MEASURE_OVERHEAD, "padding and fragmentation", "#e9a23b"}};
    EACH_IN(r, series_of(c)) {
        double peak = row_median(r, MEASURE_OVERHEAD).value, start = 0;
        plot_row(figure, r->label);
        for (size_t n = 0; n < G_N_ELEMENTS(parts); n++) {
            double end = fmin(start + row_median(r, parts[n].what).value, peak);
            plot_series(figure, parts[n].name, parts[n].colour);
            if (isfinite(peak))
                plot_bar(figure, start, end);
            start = end;
        }
        const char *excuse = r->typical ? "not recorded" : ending_label(&r->failure->head);
        plot_remark(figure, isfinite(peak) ? human_size(peak) : excuse);
    }
    plot_limit(figure, (double)run_given_bytes(c->sample),
               c->sample->memory_bytes > 0 ? "the memory" : "the heap");
    return true;
}

typedef enum {
    HEAP_SIZE, /* lines through every heap, or bars if there is only one */
    MEAN_HEAP, /* of heaps that grow */
    OWN_AXES,  /* in the one heap that is in focus */
    REQUESTS   /* the same, with their rate in its title */
} figure_frame;

/* With no function, it draws its measure. A function is called for each comparison that is shown,
 * and the plot is left out unless it returns true for one. */
typedef struct {
    view_id beside;
    const char *title;
    figure_frame against;
    measure what;
    bool (*draw)(plot *figure, const comparison *c);
    plot_kind kind;
    plot_axis x, y;
    const char *caption;
} figure_view;

#define GROWTH_CAPTION                                                                             \
    "Each point is one rule of --grow, which the table of growth names. Lower and further left "   \
    "is "                                                                                          \
    "better. A whisker is a 95% confidence interval."
#define PROGRESS "progress through each collector's run, by time"

static const figure_view figures[] = {
    {VIEW_LATENCY, "Request latency", REQUESTS, .draw = draw_latency, PLOT_CURVES,
     .x = {"share of the requests", UNIT_NUMBER, true}, .y = {"latency", UNIT_NS, true},
     "The time from arrival to completion that this share of the requests stays within, as a "
     "median over the runs. Lower is better."},
    {VIEW_GROWTH, "Time against mean heap", MEAN_HEAP, MEASURE_TIME, .caption = GROWTH_CAPTION},
    {VIEW_GROWTH, "GC time against mean heap", MEAN_HEAP, MEASURE_GC_TIME,
     .caption = GROWTH_CAPTION},
    {VIEW_SUMMARY, "Time", HEAP_SIZE, MEASURE_TIME, .caption = PAIRED_TIME_CAPTION},
    {VIEW_SUMMARY, "Lower-bound overhead", HEAP_SIZE, .draw = draw_lower_bound,
     .caption =
         "The run is at least this much slower than it would be if collecting cost nothing: its "
         "time over the least that the program took without its collector's, in any heap. A "
         "whisker is a 95% confidence interval."},
    {VIEW_OVERHEAD, "Lower-bound overhead in processor time", HEAP_SIZE,
     .draw = draw_cpu_lower_bound,
     .caption = "The run takes at least this much more processor time than it would if collecting "
                "cost nothing, counting the work of a collector's own threads. A whisker is a 95% "
                "confidence interval."},

    {VIEW_TIME, "GC ratio", HEAP_SIZE, MEASURE_GC_SHARE,
     .caption = "The share of the time spent collecting, in pauses and between them. It hides what "
                "allocation and inline barriers cost "
                "the mutator."},

    {VIEW_PAUSES, "Longest pause", HEAP_SIZE, MEASURE_PAUSE_MAX,
     .caption = "The longest pause, each being taken at its median over the runs, with its 95% "
                "confidence interval. Beside a limit, it is the pause that the verdict went by. A "
                "run that never paused has none."},
    {VIEW_PAUSES, "Pause percentiles", OWN_AXES, .draw = draw_percentiles, PLOT_CURVES,
     .x = {"share of the pauses that are shorter", UNIT_NUMBER, true},
     .y = {"pause", UNIT_NS, true},
     "A curve runs from the shortest pause to the longest, and reaches only as far as there are "
     "pauses: the longest of 100 is at 99%. Minor collections, and the steps of incremental ones, "
     "have curves of their own. A collector whose verdict went by a pause over the limit is marked "
     "above the plot, even if that pause was forced in another run."},
    {VIEW_PAUSES, "GC time by phase", OWN_AXES, .draw = draw_phases, PLOT_BARS,
     .x = {"time", UNIT_NS, false},
     .caption = "Each phase's median share of the run, times the collector's time. "
                "\"collect\" is time in pauses that the collector gave no other name."},
    {VIEW_PAUSES, "Minimum mutator utilisation", OWN_AXES, .draw = draw_utilisation, PLOT_CURVES,
     .x = {"window", UNIT_NS, true}, .y = {"the mutator's least share", UNIT_SHARE, false},
     "The least share of any window of that length that is left to the program, in the run with "
     "the median time. Higher and further left is better."},
    {VIEW_PAUSES, "Pause timeline", OWN_AXES, .draw = draw_timeline, PLOT_EVENTS,
     .x = {PROGRESS, UNIT_SHARE, false}, .y = {"pause", UNIT_NS, true},
     "Every pause of the run with the median time. Where pauses are too close to draw, the longest "
     "is drawn. A collector that did not finish, or never paused, has no panel."},

    {VIEW_WORK, "Collections", HEAP_SIZE, MEASURE_COLLECTIONS,
     .caption = "Collections in a run, minor ones included."},
    {VIEW_WORK, "Counters", HEAP_SIZE, .draw = draw_counters,
     .y = {"count in a run", UNIT_COUNT, true},
     "What each collector counts for itself, as medians over the runs that finished. \"gclab list "
     "--json\" says what each counter means."},

    {VIEW_MEMORY, "Memory in use", OWN_AXES, .draw = draw_heap_use, PLOT_TRACES,
     .x = {PROGRESS, UNIT_SHARE, false}, .y = {"heap in use", UNIT_BYTES, false},
     "The heap that cannot be allocated, with any copy reserve and side tables, just before and "
     "after each pause of the run with the median time. Where pauses are too close to draw, the "
     "extremes are drawn. The dashed line is all there is."},
    {VIEW_MEMORY, "Memory overhead", OWN_AXES, .draw = draw_overhead, PLOT_BARS,
     .x = {"memory", UNIT_BYTES, false},
     .caption =
         "The most memory, at any one instant, that neither held the program's data nor was free. "
         "The first three parts are drawn at their own peaks, and the last is the rest."},
};

static plot *new_figure(const heap_sweep *s, const figure_view *view) {
    plot_axis y = view->draw ? view->y : measure_axis(view->what);
    const char *subject = s->focus->title;
    if (view->against == HEAP_SIZE) {
        y.logarithmic &= view->draw || s->comparisons.count > 1; /* so that a bar has a length */
        return new_heaps_plot(s, view->title, y);
    }
    if (view->against == MEAN_HEAP)
        return plot_about(PLOT_LINES, view->title, subject, measure_axis(MEASURE_MEAN_HEAP), y);
    if (view->against == REQUESTS)
        subject = format_string("%s a second%s, %s", arrival_rate(s->focus->request_rate),
                                at_slowdown(s->focus), subject);
    return plot_about(view->kind, view->title, subject, view->x, y);
}

static const char *stand_in_remark(const heap_sweep *s) {
    const char *trouble = NULL;
    EACH_IN(c, s->comparisons)
        if (baseline_dropped_out(c))
            trouble = "failed";
        else if (has_stand_in(c) && !trouble)
            trouble = "has no time";
    if (!trouble)
        return "";
    return format_string(" Where the baseline %s, the first collector that finished is the base.",
                         trouble);
}

static void add_figure(page *p, const heap_sweep *s, const figure_view *view) {
    g_autoptr(plot) figure = new_figure(s, view);
    bool is_swept = view->against == HEAP_SIZE && s->comparisons.count > 1, drawn = false;
    EACH_IN(c, s->comparisons)
        if (is_swept || c == s->focus)
            drawn |= view->draw                   ? view->draw(figure, c)
                     : view->against == MEAN_HEAP ? draw_growth(figure, c, view->what)
                                                  : draw_measure(figure, c, view->what);
    bool is_time = !view->draw && view->against == HEAP_SIZE && view->what == MEASURE_TIME;
    if (is_time && is_swept)
        plot_cut_outliers(figure);
    if (drawn)
        page_plot(p, format_string("%s %s", view->title, is_swept ? s->title : s->focus->title),
                  g_steal_pointer(&figure),
                  format_string("%s%s", view->caption, is_time ? stand_in_remark(s) : ""));
}

void add_figures(page *p, const heap_sweep *s, view_id beside) {
    for (size_t i = 0; i < G_N_ELEMENTS(figures); i++)
        if (figures[i].beside == beside)
            add_figure(p, s, &figures[i]);
}
