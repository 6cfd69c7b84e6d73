/* One graph of a sheet: its scales, its ticks, and the marks in the bands above it. */
#include "harness/report/document/escape.h"
#include "harness/report/document/sheet.h"

enum {
    MOST_ABREAST = 4 /* marks at one place */
};

double text_width(const char *string, double em) {
    double ems = 0;
    for (const char *at = string; *at; at = g_utf8_next_char(at))
        ems += g_utf8_get_char(at) >= 0x80           ? 1
               : strchr("ijlI.,:;!|'()[]/- ft", *at) ? 0.34
               : strchr("mwMW%@=#+<>&", *at)         ? 0.92
               : strchr("rsc", *at)                  ? 0.5
               : g_ascii_isupper(*at)                ? 0.72
                                                     : 0.63;
    return ems * em;
}

static bool is_on_scale_of(const plot *p, size_t panel, const plot_datum *d) {
    return d->panel == panel || p->shares_y;
}

static int by_size(const void *a, const void *b) {
    return ORDER_OF(*(const double *)a, *(const double *)b);
}

/* Values are off the scale if they are further above the upper quartile, by ratio, than that is
 * above the least, and if leaving them off gains much. Every series keeps its own least, and
 * nothing within twice the least of all is lost. */
static double outlier_fence(const plot *p, size_t panel) {
    g_autofree LIST(double) values = {0};
    double fence = 0;
    EACH(series, p->series) {
        double least = NAN;
        EACH(d, series->data)
            if (is_on_scale_of(p, panel, d) && d->y > 0) {
                LIST_PUSH(values, d->y);
                least = fmin(least, d->y);
            }
        fence = fmax(fence, least);
    }
    if (!p->cuts_outliers || values.count == 0)
        return INFINITY;
    qsort(values.items, values.count, sizeof *values.items, by_size);
    double least = values.items[0], quartile = values.items[3 * (values.count - 1) / 4];
    fence = fmax(fence, fmax(2 * least, quartile * quartile / least));
    return values.items[values.count - 1] > 1.5 * fence ? fence : INFINITY;
}

static void include_data(graph *g, const plot *p, size_t panel) {
    scale *measured = p->kind == PLOT_BARS ? &g->x : &g->y;
    double fence = outlier_fence(p, panel);
    EACH(series, p->series)
        EACH(d, series->data) {
            if (d->panel == panel)
                scale_include(&g->x, d->x);
            if (!is_on_scale_of(p, panel, d) || d->y > fence)
                continue;
            scale_include(&g->y, d->y);
            scale_include(measured, d->low);
            scale_include(measured, d->high > fence ? fence : d->high);
        }
    EACH(limit, p->limits)
        scale_include(measured, limit->at);
    EACH(point, p->published) {
        scale_include(&g->x, point->x);
        scale_include(&g->y, point->y);
    }
}

static void find_marks(graph *g, const plot *p, size_t panel) {
    for (size_t i = 0; i < p->series.count; i++) {
        const data_series *series = &p->series.items[i];
        EACH(mark, series->failures)
            if (mark->panel == panel)
                LIST_PUSH(g->marks, (band_mark){i, BAND_FAILED, .at = mark->at});
        EACH(mark, series->excesses)
            if (mark->panel == panel)
                LIST_PUSH(g->marks, (band_mark){i, BAND_OVER_LIMIT, .at = mark->at});
        EACH(d, series->data)
            if (p->cuts_outliers && d->panel == panel && d->y > g->y.to)
                LIST_PUSH(g->marks, (band_mark){i, BAND_OFF_SCALE, .at = d->x});
    }
}

graph graph_of(const plot *p, size_t panel, size_t most_x_ticks, size_t most_y_ticks) {
    graph g = {p->panels.count ? p->panels.items[panel] : "", EMPTY_SCALE, .y = EMPTY_SCALE};
    include_data(&g, p, panel);
    EACH(tick, p->ticks)
        if (tick->panel == panel) {
            scale_include(&g.x, tick->at);
            LIST_PUSH(g.x_ticks, *tick);
        }
    scale_settle(&g.x, p->x, most_x_ticks);
    scale_settle(&g.y, p->y, most_y_ticks);
    if (g.x_ticks.count && !g.x.logarithmic)
        g.x.from = g.x.least - (g.x.to - g.x.greatest);
    if (p->ticks.count == 0)
        EACH(tick, g.x.ticks)
            LIST_PUSH(g.x_ticks, *tick);
    if (!plot_has_panel_for_each_series(p))
        find_marks(&g, p, panel);
    return g;
}

static double x_of(const graph *g, double at) {
    return g->width * scale_share(&g->x, at);
}

static int by_brevity(const void *a, const void *b) {
    const plot_mark *one = a, *other = b;
    int order = ORDER_OF(strlen(one->name), strlen(other->name));
    return order ? order : ORDER_OF(one->at, other->at);
}

/* The roundest are named first. Every tick stays, but not a name that would run into another. */
static void name_ticks(graph *g, double em) {
    if (g->x_ticks.count)
        qsort(g->x_ticks.items, g->x_ticks.count, sizeof *g->x_ticks.items, by_brevity);
    EACH(tick, g->x_ticks)
        for (const plot_mark *named = g->x_ticks.items; named < tick; named++)
            if (*named->name &&
                fabs(x_of(g, tick->at) - x_of(g, named->at)) <
                    (text_width(tick->name, em) + text_width(named->name, em)) / 2 + 0.3 * em)
                tick->name = "";
}

/* Marks at one place stand abreast as far as the next ticks leave room, and then in more lines. At
 * the first tick, where most fail, they spread into the margin. */
static void place_marks(graph *g, double em) {
    double step = 0.8 * em;
    EACH(mark, g->marks) {
        double x = x_of(g, mark->at), room = MOST_ABREAST * step;
        bool is_first = true;
        EACH(tick, g->x_ticks) {
            room = tick->at == mark->at ? room : fmin(room, fabs(x_of(g, tick->at) - x));
            is_first &= tick->at >= mark->at;
        }
        size_t before = 0, all = 0,
               abreast = is_first ? MOST_ABREAST : (size_t)fmax(1, room / step);
        EACH(other, g->marks)
            if (other->band == mark->band && fabs(x_of(g, other->at) - x) < step / 2) {
                before += other < mark;
                all++;
            }
        size_t line = before / abreast, in_line = MIN(abreast, all - line * abreast);
        double last = fmin(step * (double)(in_line - 1), fmax(room - step, 0)) / 2;
        mark->x = x + last - step * (double)(in_line - 1 - before % abreast);
        mark->y = step * ((double)line + 0.65);
        g->band_heights[mark->band] = fmax(g->band_heights[mark->band], mark->y + 0.65 * step);
    }
}

void graph_arrange(graph *g, double em) {
    name_ticks(g, em);
    place_marks(g, em);
}

double graph_bands_height(const graph *g) {
    double height = 0;
    for (band_kind band = 0; band < BANDS; band++)
        height += g->band_heights[band];
    return height;
}
