/* Where a plot's parts go on the page: its scales, its size and its margins. */
#include "harness/report/document/escape.h"
#include "harness/report/document/plot_data.h"

/* In pixels. */
enum {
    GRAPH_HEIGHT = 300,
    PANEL_HEIGHT = 110,
    ROW_HEIGHT = 24,
    STRIP_HEIGHT = 30,
    KEY_LINE = 24,        /* with less, gnuplot starts a second column of the key, off the page */
    ROOM_FOR_A_LINE = 26, /* a graph of many series grows, to keep them apart */
    CHARACTER = 8,
};

static size_t text_pixels(const char *string) {
    size_t width = display_width(string);
    return CHARACTER * MIN(width, LONGEST_NAME);
}

static void settle_scales(plot_layout *l, const plot *p) {
    scale *measured = p->kind == PLOT_BARS ? &l->x : &l->y;
    EACH(series, p->series)
        EACH(d, series->data) {
            scale_include(&l->x, d->x);
            scale_include(&l->y, d->y);
            scale_include(measured, d->low);
            scale_include(measured, d->high);
        }
    EACH(limit, p->limits)
        scale_include(measured, limit->at);
    EACH(point, p->published) {
        scale_include(&l->x, point->x);
        scale_include(&l->y, point->y);
    }
    EACH(tick, p->ticks)
        scale_include(&l->x, tick->at);
    scale_settle(&l->x, p->x, l->across > 1 ? 4 : plot_has_rows(p) ? 6 : 8);
    scale_settle(&l->y, p->y, l->across > 1 ? 4 : 9);
    if (p->ticks.count && !l->x.logarithmic)
        l->x.from = l->x.least - (l->x.to - l->x.greatest);
}

static void lay_out_rows(plot_layout *l, const plot *p) {
    size_t remark_width = 0;
    EACH(row, p->rows) {
        l->left = MAX(l->left, text_pixels(row->name) + 20);
        if (scale_share(&l->x, row->end) > 0.5)
            remark_width = MAX(remark_width, text_pixels(row->remark));
    }
    double room = (double)(PLOT_WIDTH - l->left - l->right);
    double stretch = room / fmax(room - (double)remark_width, room / 2);
    l->x.to = l->x.logarithmic ? l->x.from * pow(l->x.to / l->x.from, stretch) : l->x.to * stretch;
    l->height = (p->kind == PLOT_STRIPS ? STRIP_HEIGHT : ROW_HEIGHT) * MAX(1, p->rows.count);
}

static void make_room_for_series(plot_layout *l, const plot *p) {
    EACH(series, p->series) {
        bool rows_name_it = p->kind == PLOT_BARS && series->collector;
        l->keyed |= !rows_name_it && *series->name;
        if (l->keyed)
            l->right = MAX(l->right, text_pixels(series->name) + 78);
        size_t lines = (size_t)(series->failures.count > 0) + (series->excesses.count > 0);
        if (lines) {
            l->top += FAILURE_LINE * lines;
            l->right = MAX(l->right, text_pixels(series->name) + 146);
        }
    }
}

/* Every tick stays, but a name that would run into the last one does not. */
static void choose_x_ticks(plot_layout *l, const mark_list *ticks) {
    double length = (double)(PLOT_WIDTH - l->left - l->right), taken_from = 0, taken_to = 0;
    if (l->across)
        length = (length + PANEL_GAP) / (double)l->across - PANEL_GAP;
    for (size_t i = 0; i < ticks->count; i++) {
        const plot_mark *tick = &ticks->items[i];
        double middle = length * scale_share(&l->x, tick->at);
        double half = (double)text_pixels(tick->name) / 2 + 4;
        bool fits = i == 0 || middle - half >= taken_to || middle + half <= taken_from;
        if (fits) {
            taken_from = i == 0 ? middle - half : fmin(taken_from, middle - half);
            taken_to = fmax(taken_to, middle + half);
        }
        LIST_PUSH(l->x_ticks, (plot_mark){tick->at, .name = fits ? tick->name : ""});
    }
}

plot_layout plot_lay_out(const plot *p) {
    plot_layout l = {.x = EMPTY_SCALE, .y = EMPTY_SCALE, .left = 104, .right = 34, .bottom = 56};
    size_t count = p->series.count;
    bool has_subtitle = (p->kind == PLOT_BARS && p->limits.count) || p->published.count;
    l.top = has_subtitle ? 54 : FAILURES_TOP + 11;
    if (plot_has_panel_for_each_series(p))
        l.across = count <= 1 ? 1 : count == 2 || count == 4 ? 2 : 3;
    settle_scales(&l, p);
    if (l.across) {
        size_t panel = PANEL_HEIGHT * (p->kind == PLOT_DOTS || count <= 3 ? 2 : 1);
        l.top += 20;
        l.height = (MAX(count, 1) + l.across - 1) / l.across * (panel + PANEL_GAP) - PANEL_GAP;
    } else {
        make_room_for_series(&l, p);
        l.height = MAX(GRAPH_HEIGHT, ROOM_FOR_A_LINE * count);
    }
    if (plot_has_rows(p))
        lay_out_rows(&l, p);
    if (l.keyed)
        l.height = MAX(l.height, KEY_LINE * count);
    l.height += l.top + l.bottom;
    choose_x_ticks(&l, p->ticks.count ? &p->ticks : &l.x.ticks);
    return l;
}

void plot_layout_free(plot_layout *layout) {
    free(layout->x.ticks.items);
    free(layout->y.ticks.items);
    free(layout->x_ticks.items);
}
