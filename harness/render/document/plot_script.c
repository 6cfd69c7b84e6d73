/* A plot's gnuplot script: what is particular to this plot, then the templates in plots/templates/.
 */
#include <math.h>
#include <string.h>

#include "harness/render/document/embedded.h"
#include "harness/render/document/escape.h"
#include "harness/render/document/plot_data.h"
#include "harness/render/document/scale.h"

/* In pixels, but for the limits on text, which are in characters. */
enum {
    WIDTH = 860,
    GRAPH_HEIGHT = 280,
    PANEL_HEIGHT = 110,
    PANEL_GAP = 66,
    ROW_HEIGHT = 22,
    STRIP_HEIGHT = 30,
    KEY_LINE = 19,
    ROOM_FOR_A_LINE = 26, /* a graph of many series grows, to keep them apart */
    FAILURE_LINE = 14,
    CHARACTER = 7,
    NAME_LIMIT = 40,
    TITLE_LIMIT = 110,
};

typedef struct {
    const plot *p;
    FILE *out;
    palette *styles;
    scale x, y;
    bool keyed;
    size_t across; /* panels in a row, or 0 */
    size_t height, left, right, top, bottom;
} script;

static size_t text_pixels(const char *string) {
    size_t width = display_width(string);
    return CHARACTER * (width < NAME_LIMIT ? width : NAME_LIMIT);
}

static void put_text(const script *s, const char *string, size_t limit) {
    char *shown = abbreviated(string, limit);
    put_gnuplot(shown, s->out);
    free(shown);
}

static void settle_scales(script *s) {
    const plot *p = s->p;
    scale *measured = p->kind == PLOT_BARS ? &s->x : &s->y;
    for (size_t i = 0; i < p->series.count; i++)
        for (size_t j = 0; j < p->series.items[i].data.count; j++) {
            const plot_datum *d = &p->series.items[i].data.items[j];
            scale_include(&s->x, d->x);
            scale_include(&s->x, d->from);
            scale_include(&s->y, d->y);
            scale_include(measured, d->low);
            scale_include(measured, d->high);
        }
    for (size_t i = 0; i < p->limits.count; i++)
        scale_include(measured, p->limits.items[i].at);
    for (size_t i = 0; i < p->ticks.count; i++)
        scale_include(&s->x, p->ticks.items[i].at);
    if (p->kind == PLOT_SPIKES) /* so that the shortest spike has a length */
        scale_include(&s->y, s->y.least_positive / 4);
    scale_settle(&s->x, p->x, s->across > 1 ? 4 : 8);
    scale_settle(&s->y, p->y, s->across > 1 ? 5 : 9);
    if (p->ticks.count && !s->x.logarithmic)
        s->x.from = s->x.least - (s->x.to - s->x.greatest);
}

static void lay_out_bars(script *s, size_t key_width) {
    size_t remark_width = 0;
    for (size_t r = 0; r < s->p->rows.count; r++) {
        const bar_row *row = &s->p->rows.items[r];
        s->left = MAX(s->left, text_pixels(row->name) + 20);
        if (s->x.logarithmic || row->end > 0.6 * s->x.to)
            remark_width = MAX(remark_width, text_pixels(row->remark));
    }
    double room = (double)(WIDTH - s->left - key_width);
    double stretch = room / fmax(room - (double)remark_width, room / 2);
    s->x.to = s->x.logarithmic ? s->x.from * pow(s->x.to / s->x.from, stretch) : s->x.to * stretch;
    s->right = key_width;
    s->height = (s->p->kind == PLOT_STRIPS ? STRIP_HEIGHT : ROW_HEIGHT) * MAX(1, s->p->rows.count);
}

static void lay_out(script *s) {
    const plot *p = s->p;
    size_t key_width = 30;
    s->left = 84;
    s->top = p->kind == PLOT_BARS && p->limits.count ? 50 : 38;
    s->bottom = 50;
    for (size_t i = 0; i < p->series.count; i++) {
        const data_series *series = &p->series.items[i];
        bool rows_name_it = p->kind == PLOT_BARS && series->is_collector;
        s->keyed |= !s->across && !rows_name_it && *series->name;
        if (s->keyed)
            key_width = MAX(key_width, text_pixels(series->name) + 70);
        if (series->failures.count && !s->across) {
            s->top += FAILURE_LINE;
            key_width = MAX(key_width, text_pixels(series->name) + 130);
        }
    }
    s->right = key_width;
    s->height = MAX(GRAPH_HEIGHT, ROOM_FOR_A_LINE * p->series.count);
    if (plot_has_rows(p))
        lay_out_bars(s, key_width);
    if (s->across) {
        size_t panel = PANEL_HEIGHT * (p->kind == PLOT_DOTS || s->across == 1 ? 2 : 1);
        s->top += 20;
        s->height = (p->series.count + s->across - 1) / s->across * (panel + PANEL_GAP) - PANEL_GAP;
    }
    if (s->keyed)
        s->height = MAX(s->height, KEY_LINE * p->series.count);
    s->height += s->top + s->bottom;
}

static void put_settings(const script *s, const char *name) {
    const plot *p = s->p;
    fprintf(s->out, "# Draws %s.svg and %s.pdf. In this folder, run: gnuplot %s.gp\n", name, name,
            name);
    fprintf(s->out, "reset session\nname = '%s'\ndata = '%s.dat'\nheading = ", name, name);
    put_text(s, p->title, TITLE_LIMIT);
    fputs("\nx_label = ", s->out);
    put_text(s, p->x_label, TITLE_LIMIT);
    fputs("\ny_label = ", s->out);
    put_text(s, p->y_label, TITLE_LIMIT);
    fprintf(s->out, "\nwidth = %d.0; height = %zu.0\n", WIDTH, s->height);
    fprintf(s->out, "left = %zu; right = %zu; top = %zu; bottom = %zu\n", s->left, s->right, s->top,
            s->bottom);
    fprintf(s->out, "x_span = %.9e; y_floor = %.9e\n", s->x.to - s->x.from, s->y.from * 1.000001);
    if (s->across)
        fprintf(s->out, "across = %zu; gap = %d; spikes = %d\n", s->across, PANEL_GAP,
                p->kind == PLOT_SPIKES);
    else
        fprintf(s->out, "keyed = %d\n", s->keyed);
}

static series_style style_of(const script *s, const data_series *series) {
    return series->is_collector ? collector_style(s->styles, series->name) : series->style;
}

static void put_series(const script *s) {
    size_t count = s->p->series.count;
    fprintf(s->out, "\nseries = %zu\narray names[series]; array points[series]\n", count);
    for (size_t i = 0; i < count; i++) {
        const data_series *series = &s->p->series.items[i];
        series_style style = style_of(s, series);
        fprintf(s->out, "names[%zu] = ", i + 1);
        put_text(s, series->name, NAME_LIMIT);
        fprintf(s->out, "; points[%zu] = %zu\nset style line %zu linecolor rgb ", i + 1,
                series->data.count, i + 1);
        put_gnuplot(style.colour, s->out);
        fprintf(s->out, " pointtype %s dashtype %d linewidth 1.6\n", style.marker, style.dashes);
    }
}

/* A tick's label is a format to gnuplot. */
static void put_tick(const script *s, const plot_mark *tick) {
    text label = {0};
    for (const char *at = tick->name; *at; at++) {
        text_add_char(&label, *at);
        if (*at == '%')
            text_add_char(&label, '%');
    }
    put_text(s, text_string(&label), NAME_LIMIT);
    fprintf(s->out, " %.12g", tick->at);
    text_free(&label);
}

static void put_axis(const script *s, char axis, const scale *range, const mark_list *ticks) {
    fprintf(s->out, "\nset %crange [%.9e:%.9e]\n", axis, range->from, range->to);
    if (range->logarithmic)
        fprintf(s->out, "set logscale %c\n", axis);
    fprintf(s->out, "set %ctics (", axis);
    for (size_t i = 0; i < ticks->count; i++) {
        fputs(i ? ", " : "", s->out);
        put_tick(s, &ticks->items[i]);
    }
    fputs(")\n", s->out);
}

static void begin_label(const script *s, const char *string) {
    fputs("set label ", s->out);
    put_text(s, string, TITLE_LIMIT);
}

static void put_rows(const script *s) {
    fprintf(s->out, "\nset yrange [%zu.5:0.5]\n", MAX(1, s->p->rows.count));
    for (size_t r = 0; r < s->p->rows.count; r++) {
        const bar_row *row = &s->p->rows.items[r];
        fputs("set label ", s->out);
        put_text(s, row->name, NAME_LIMIT);
        fprintf(s->out, " at graph 0, first %zu right offset -1, 0\n", r + 1);
        if (!*row->remark)
            continue;
        begin_label(s, row->remark);
        fprintf(s->out, " at first %.9e, first %zu offset 0.7, 0 front textcolor rgb '%s'\n",
                fmax(row->end, s->x.from), r + 1, isnan(row->end) ? "#b3261e" : "#57606a");
    }
}

/* A label's point cannot be a character, so such a marker is the label's text. */
static void put_marker(const script *s, size_t series, double x, double screen_y) {
    series_style style = style_of(s, &s->p->series.items[series]);
    bool character = style.marker[0] == '\'';
    fprintf(s->out, "set label %s at first %.9e, screen %.4f center %s linestyle %zu\n",
            character ? style.marker : "''", x, screen_y, character ? "textcolor" : "point",
            series + 1);
}

/* Each series that failed anywhere has a line above the graph, off the scale of values. */
static void put_failures(const script *s) {
    size_t line = 0;
    for (size_t i = 0; i < s->p->series.count; i++) {
        const data_series *series = &s->p->series.items[i];
        if (series->failures.count == 0)
            continue;
        double y = 1 - (double)(36 + FAILURE_LINE * line++) / (double)s->height;
        const char *outcome = series->failures.items[0].name;
        for (size_t f = 0; f < series->failures.count; f++) {
            const plot_mark *failure = &series->failures.items[f];
            outcome = same_string(outcome, failure->name) ? outcome : "failed";
            put_marker(s, i, failure->at, y);
        }
        fprintf(s->out, "set label names[%zu].': '.", i + 1);
        put_text(s, outcome, NAME_LIMIT);
        fprintf(s->out, " at graph 1, screen %.4f offset 1.5, 0 textcolor rgb '#b3261e'\n", y);
    }
    if (line > 0)
        fputs("set object rectangle from graph 0, screen 1 - 27 / height to graph 1, screen 1 - "
              "(top - 7) / height behind fillcolor rgb '#fdf0ef' fillstyle solid noborder\n",
              s->out);
}

static void put_limits(const script *s) {
    for (size_t i = 0; i < s->p->limits.count; i++) {
        const plot_mark *limit = &s->p->limits.items[i];
        bool upright = s->p->kind == PLOT_BARS;
        fprintf(s->out,
                upright ? "set arrow from first %.9e, graph 0 to first %.9e, graph 1"
                        : "set arrow from graph 0, first %.9e to graph 1, first %.9e",
                limit->at, limit->at);
        fputs(" nohead front dashtype 2 linecolor rgb '#22272e'\n", s->out);
        begin_label(s, limit->name);
        fprintf(s->out,
                upright ? " at first %.9e, graph 1 center offset 0, 0.6 front\n"
                        : " at graph 1, first %.9e right offset -3, 0.5 front\n",
                limit->at);
    }
}

static void put_templates(const script *s) {
    static const char *const drawings[] = {
        [PLOT_LINES] = "lines.gp", [PLOT_CURVES] = "curves.gp", [PLOT_SPIKES] = "panels.gp",
        [PLOT_DOTS] = "panels.gp", [PLOT_BARS] = "bars.gp",     [PLOT_STRIPS] = "strips.gp",
    };
    const char *frame = embedded_file("frame.gp"), *slot = strstr(frame, "#DRAW\n");
    fwrite(frame, 1, (size_t)(slot - frame), s->out);
    fputs(embedded_file(drawings[s->p->kind]), s->out);
    fputs(slot + strlen("#DRAW\n"), s->out);
}

void plot_write_script(const plot *p, const char *name, palette *styles, FILE *out) {
    script s = {.p = p, .out = out, .styles = styles, .x = SCALE_EMPTY, .y = SCALE_EMPTY};
    if (p->kind == PLOT_SPIKES || p->kind == PLOT_DOTS)
        s.across = p->series.count == 1 ? 1 : p->series.count == 2 || p->series.count == 4 ? 2 : 3;
    settle_scales(&s);
    lay_out(&s);
    put_settings(&s, name);
    put_series(&s);
    put_axis(&s, 'x', &s.x, p->ticks.count ? &p->ticks : &s.x.ticks);
    if (plot_has_rows(p))
        put_rows(&s);
    else
        put_axis(&s, 'y', &s.y, &s.y.ticks);
    if (!s.across)
        put_failures(&s);
    put_limits(&s);
    put_templates(&s);
    mark_list_free(&s.x.ticks);
    mark_list_free(&s.y.ticks);
}
