/* Plots against a workload's parameter or a collector's option, wherever the records vary one. */

#include "harness/report/figure_parts.h"
#include "harness/report/figures.h"
#include "harness/report/swept_option.h"
#include "harness/results/label.h"

static plot *sweep_plot(const option_place *at, const point_list *points, measure what,
                        const char *setting) {
    return plot_along(at, points, what == MEASURE_TIME ? "Time" : "Pause", measure_axis(what),
                      setting);
}

static const measure swept[] = {MEASURE_TIME, MEASURE_PAUSE_MAX};
static const char *const captions[] = {PAIRED_TIME_CAPTION,
                                       "Medians, with their 95% confidence intervals."};

static void draw_option_sweep(page *p, const contest *k, const option_place *at,
                              const point_list *points) {
    const char *name = text_before(at->spec, ":");
    for (size_t m = 0; m < G_N_ELEMENTS(swept); m++) {
        plot *figure = sweep_plot(at, points, swept[m], k->title);
        plot_collector(figure, name);
        for (size_t i = 0; i < points->count; i++) {
            const entry *e = points->items[i].results;
            plot_entry(figure, points->items[i].value, e, plotted_value(k, e, swept[m], k));
        }
        page_plot(p, NULL, figure, captions[m]);
    }
}

void add_option_sweeps(page *p, const contest *k) {
    size_t drawn = 0;
    for (size_t i = 0; i < k->entries.count && i < MOST_SEARCHED; i++) {
        const char *spec = k->entries.items[i].collector;
        for (option_place at = {.spec = spec, .rest = spec}; drawn < 2 && next_option(&at);) {
            point_list points = {0};
            for (size_t j = 0; j < k->entries.count; j++) {
                const entry *e = &k->entries.items[j];
                sweep_point point = {value_in(&at, e->collector), e->collector, e};
                if (!isnan(point.value))
                    LIST_PUSH(points, point);
            }
            if (begins_sweep(&points, &at)) {
                draw_option_sweep(p, k, &at, &points);
                drawn++;
            }
            free(points.items);
        }
    }
}

/* With one heap each, the heaps may have been chosen to suit each workload. */
static const contest *matching_contest(const heap_sweep *s, const contest *like) {
    for (size_t h = 0; h < s->contests.count; h++)
        if (s->contests.count == 1 || same_heap_request(&s->contests.items[h], like))
            return &s->contests.items[h];
    return NULL;
}

static const char *heap_setting(const point_list *points, const contest *like) {
    for (size_t i = 0; i < points->count; i++) {
        const contest *k = matching_contest(points->items[i].results, like);
        if (k && !same_heap_request(k, like))
            return "each in its own heap";
    }
    return like->sample->heap_multiple > 0
               ? format_string("heap %.3gx", like->sample->heap_multiple)
               : format_string("%s %s", given_as(like->sample), like->heap_name);
}

static void draw_parameter_sweep(page *p, const option_place *at, const point_list *points) {
    const contest *like = sweep_focus(points->items[points->count - 1].results);
    const char *setting = heap_setting(points, like);
    for (size_t m = 0; m < G_N_ELEMENTS(swept); m++) {
        plot *figure = sweep_plot(at, points, swept[m], setting);
        for (size_t n = 0; n < points->count; n++) {
            const contest *k = matching_contest(points->items[n].results, like);
            for (size_t i = 0; k && i < k->entries.count; i++) {
                const entry *e = &k->entries.items[i];
                plot_collector(figure, e->collector);
                plot_entry(figure, points->items[n].value, e, plotted_value(k, e, swept[m], k));
            }
        }
        page_plot(p, NULL, figure, captions[m]);
    }
}

static point_list workloads_along(const comparison *c, const heap_sweep *from,
                                  const option_place *at) {
    point_list points = {0};
    for (size_t j = 0; j < c->sweeps.count; j++) {
        const heap_sweep *s = &c->sweeps.items[j];
        sweep_point point = {value_in(at, s->sample->workload), s->sample->workload, s};
        if (!isnan(point.value) && s->machine == from->machine &&
            conditions_key(s->sample) == conditions_key(from->sample))
            LIST_PUSH(points, point);
    }
    return points;
}

void add_parameter_sweeps(page *p, const comparison *c) {
    size_t drawn = 0;
    for (size_t i = 0; i < c->sweeps.count && i < MOST_SEARCHED; i++) {
        const char *spec = c->sweeps.items[i].sample->workload;
        for (option_place at = {.spec = spec, .rest = spec};
             drawn < MOST_SWEEPS && next_option(&at);) {
            point_list points = workloads_along(c, &c->sweeps.items[i], &at);
            if (begins_sweep(&points, &at)) {
                if (drawn++ == 0)
                    page_section(p, "Parameter sweeps");
                draw_parameter_sweep(p, &at, &points);
            }
            free(points.items);
        }
    }
}
