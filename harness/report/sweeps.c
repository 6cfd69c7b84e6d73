/* Plots against a collector's option or a workload's parameter, wherever the records vary one. */
#include "harness/report/views.h"

enum {
    MOST_OPTION_SWEEPS = 2,
    MOST_SWEEPS = 8,
    MOST_SEARCHED = 400
};

static int by_value(const void *a, const void *b) {
    return ORDER_OF(((const sweep_point *)a)->value, ((const sweep_point *)b)->value);
}

bool begins_sweep(sweep_points *points, const void *results) {
    if (points->count < 2)
        return false;
    qsort(points->items, points->count, sizeof *points->items, by_value);
    return points->items[0].results == results &&
           points->items[0].value < points->items[points->count - 1].value;
}

/* A search among `all` for the specs that differ from that of `from` in one option. */
typedef struct {
    sweep_points found; /* first, so that g_autofree frees it */
    const sweep_points *all;
    const sweep_point *from;
    bool (*are_alike)(const void *from, const void *other); /* of their results; optional */
    const char *key, *value, *rest;                         /* places in the spec of `from` */
} option_search;

/* The value in `spec`, if it is a number, a size or a time and nothing else differs; otherwise NAN.
 */
static double value_in(const option_search *at, const char *spec) {
    static const char suffixes[] = "KMG";
    size_t before = (size_t)(at->value - at->from->spec);
    if (strncmp(spec, at->from->spec, before) != 0)
        return NAN;
    char *end;
    double value = strtod(spec + before, &end);
    if (end == spec + before)
        return NAN;
    int64_t ns;
    if (g_ascii_islower(*end) && g_str_equal(strchrnul(end, ':'), at->rest) &&
        gc_parse_time(text_before(spec + before, ":"), &ns, NULL))
        return (double)ns;
    if (*end && strchr(suffixes, *end))
        value *= pow(1024, (double)(strchr(suffixes, *end++) - suffixes + 1));
    return g_str_equal(end, at->rest) && isfinite(value) ? value : NAN;
}

/* Steps on to the next option along which a sweep begins at `from`. */
static bool next_sweep(option_search *at) {
    for (;;) {
        const char *colon = strchr(at->rest ? at->rest : at->from->spec, ':');
        const char *equals = colon ? strchr(colon, '=') : NULL;
        if (!equals)
            return false;
        at->key = colon + 1;
        at->value = equals + 1;
        at->rest = strchrnul(equals, ':');
        at->found.count = 0;
        EACH(other, *at->all) {
            double value = value_in(at, other->spec);
            if (!isnan(value) &&
                (!at->are_alike || at->are_alike(at->from->results, other->results)))
                LIST_PUSH(at->found, (sweep_point){value, other->spec, other->results});
        }
        if (begins_sweep(&at->found, at->from->results))
            return true;
    }
}

static const char *swept_key(const option_search *at) {
    return text_before(at->key, "=");
}

/* With no series yet, and titled "TOPIC against OPTION: SUBJECT, SETTING". */
static plot *plot_along(const option_search *at, const char *topic, plot_axis y,
                        const char *subject, const char *setting) {
    const char *spec = at->from->spec, *key = swept_key(at);
    const char *title =
        format_string("%s against %s: %s, %s", topic, key, without_option(subject, key), setting);
    double least = at->found.items[0].value, greatest = at->found.items[at->found.count - 1].value;
    plot_axis x = {key, UNIT_NUMBER, least > 0 && greatest >= 4 * least};
    plot *figure = plot_new(PLOT_LINES, title, x, y);
    EACH(point, at->found)
        plot_tick(figure, point->value, text_before(point->spec + (at->value - spec), ":"));
    return figure;
}

static const struct {
    const char *title;
    measure what;
    const char *caption;
} swept[] = {{"Time", MEASURE_TIME, PAIRED_TIME_CAPTION},
             {"Pause", MEASURE_PAUSE_MAX, "Medians, with their 95% confidence intervals."}};

/* Each point's results are a row, and its spec names the series. */
static void add_swept_plots(page *p, const option_search *at, const sweep_points *rows,
                            const char *subject, const char *setting) {
    for (size_t m = 0; m < G_N_ELEMENTS(swept); m++) {
        plot *figure =
            plot_along(at, swept[m].title, measure_axis(swept[m].what), subject, setting);
        EACH(point, *rows) {
            const row *r = point->results;
            plot_collector(figure, point->spec);
            plot_median(figure, point->value, r, swept[m].what);
        }
        page_plot(p, NULL, figure, swept[m].caption);
    }
}

/* The baseline is a level line, unless it is one of the points. */
static void add_option_sweep(page *p, const option_search *at, const comparison *c) {
    const row *first = at->from->results, *base = c->baseline ? c->baseline : c->reference;
    const char *label = without_option(first->label, swept_key(at));
    g_autofree sweep_points rows = {0};
    EACH(point, at->found) {
        LIST_PUSH(rows, (sweep_point){point->value, label, point->results});
        base = point->results == base ? NULL : base;
    }
    if (base) {
        const char *name =
            g_str_equal(base->label, label) ? format_string("%s (base)", base->label) : base->label;
        EACH(point, at->found)
            LIST_PUSH(rows, (sweep_point){point->value, name, base});
    }
    add_swept_plots(p, at, &rows, label, c->title);
}

void add_option_sweeps(page *p, const comparison *c) {
    g_autofree sweep_points all = {0};
    EACH_IN(r, c->rows)
        LIST_PUSH(all, (sweep_point){.spec = r->collector, r});
    for (size_t i = 0, drawn = 0; i < all.count && i < MOST_SEARCHED; i++) {
        g_autofree option_search at = {.all = &all, &all.items[i]};
        for (; drawn < MOST_OPTION_SWEEPS && next_sweep(&at); drawn++)
            add_option_sweep(p, &at, c);
    }
}

/* With one heap each, the heaps may have been chosen to suit each workload. */
static const comparison *matching_heap(const heap_sweep *s, const comparison *like) {
    EACH_IN(c, s->comparisons)
        if (s->comparisons.count == 1 || heap_request_key(c) == heap_request_key(like))
            return c;
    return NULL;
}

static void add_parameter_sweep(page *p, const option_search *at) {
    const heap_sweep *last = at->found.items[at->found.count - 1].results;
    const char *setting = heap_request_name(last->focus);
    g_autofree sweep_points rows = {0};
    EACH(point, at->found) {
        const comparison *c = matching_heap(point->results, last->focus);
        if (!c)
            continue;
        if (heap_request_key(c) != heap_request_key(last->focus))
            setting = "each in its own heap";
        EACH_IN(r, c->rows)
            LIST_PUSH(rows, (sweep_point){point->value, r->label, r});
    }
    add_swept_plots(p, at, &rows, at->from->spec, setting);
}

static bool have_like_conditions(const void *from, const void *other) {
    const heap_sweep *a = from, *b = other;
    return a->machine == b->machine && conditions_key(a->sample) == conditions_key(b->sample);
}

void add_parameter_sweeps(page *p, const comparison_set *set) {
    g_autofree sweep_points all = {0};
    EACH_IN(s, set->sweeps)
        LIST_PUSH(all, (sweep_point){.spec = s->sample->workload, s});
    for (size_t i = 0, drawn = 0; i < all.count && i < MOST_SEARCHED; i++) {
        g_autofree option_search at = {.all = &all, &all.items[i], have_like_conditions};
        for (; drawn < MOST_SWEEPS && next_sweep(&at); drawn++) {
            if (drawn == 0)
                page_section(p, "Parameter sweeps");
            add_parameter_sweep(p, &at);
        }
    }
}

static const plot_axis cycles_axis = {"simulated cycles", UNIT_COUNT, false};

/* A group of `cache` records. */
typedef struct {
    const record_list *records;
    const cache_record *sample;
    const char *setting; /* the machine and the conditions */
    sweep_points heaps;  /* the groups that differ from it at most in the heap */
} simulation;

static bool is_comparable(const simulation *a, const simulation *b) {
    return *a->sample->simulated_machine && g_str_equal(a->setting, b->setting) &&
           g_str_equal(a->sample->input_hash, b->sample->input_hash) &&
           g_str_equal(a->sample->ballast_hash, b->sample->ballast_hash);
}

static bool has_like_heap(const cache_record *a, const cache_record *b) {
    return asked_size_key(asked_size_of(&a->head)) == asked_size_key(asked_size_of(&b->head));
}

static bool are_like_simulations(const void *from, const void *other) {
    const simulation *a = from, *b = other;
    return is_comparable(a, b) &&
           (has_like_heap(a->sample, b->sample) || (a->heaps.count == 1 && b->heaps.count == 1));
}

static void add_cycles_plot(page *p, plot *figure, const sweep_points *points) {
    EACH(at, *points)
        EACH_IN(record, *((const simulation *)at->results)->records) {
            plot_collector(figure, label_of(record));
            if (record->outcome == OUTCOME_OK)
                plot_point(figure, at->value, measure_of(record, MEASURE_CYCLES));
            else
                plot_failure(figure, at->value, outcome_name(record->outcome));
        }
    page_plot(p, NULL, figure,
              "Simulated by valgrind, so every run gives the same figures, unless the collector "
              "has threads.");
}

static void add_cycles_by_heap(page *p, const simulation *from) {
    const char *subject = format_string("%s, %s", from->sample->workload, from->setting);
    plot *figure = plot_about(PLOT_LINES, "Cycles against heap size", subject,
                              (plot_axis){"heap size", UNIT_BYTES, true}, cycles_axis);
    EACH(at, from->heaps)
        plot_heap_tick(figure, UNIT_BYTES, at->value);
    add_cycles_plot(p, figure, &from->heaps);
}

static void add_cycles_by_parameter(page *p, const option_search *at, const simulation *from) {
    const cache_record *sample = from->sample;
    const char *heap = format_string("heap %s", asked_size_name(asked_size_of(&sample->head)));
    EACH(point, at->found)
        if (!has_like_heap(sample, ((const simulation *)point->results)->sample))
            heap = "each in its own heap";
    const char *setting = format_string("%s, %s", heap, from->setting);
    add_cycles_plot(p, plot_along(at, "Cycles", cycles_axis, at->from->spec, setting), &at->found);
}

void add_cycles_sweeps(page *p, const record_groups *groups) {
    g_autofree LIST(simulation) simulations = {0};
    g_autofree sweep_points all = {0};
    EACH(group, *groups) {
        const cache_record *own = cache_sample(group);
        const char *setting = format_string("D1 %s, LL %s, %s%s", own->d1, own->ll,
                                            own->simulated_machine, conditions_of(&own->head));
        LIST_PUSH(simulations, (simulation){&group->records, own, .setting = setting});
    }
    EACH(own, simulations) {
        LIST_PUSH(all, (sweep_point){.spec = own->sample->workload, own});
        EACH(other, simulations)
            if (g_str_equal(other->sample->workload, own->sample->workload) &&
                is_comparable(own, other))
                LIST_PUSH(own->heaps,
                          (sweep_point){known(other->sample->heap_bytes), .results = other});
    }
    for (size_t i = 0, of_heaps = 0, of_parameters = 0; i < all.count && i < MOST_SEARCHED; i++) {
        simulation *from = &simulations.items[i];
        if (begins_sweep(&from->heaps, from) && of_heaps++ < MOST_SWEEPS)
            add_cycles_by_heap(p, from);
        g_autofree option_search at = {.all = &all, &all.items[i], are_like_simulations};
        for (; of_parameters < MOST_SWEEPS && next_sweep(&at); of_parameters++)
            add_cycles_by_parameter(p, &at, from);
    }
    EACH(own, simulations)
        free(own->heaps.items);
}
