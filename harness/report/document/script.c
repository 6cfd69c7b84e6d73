#include "harness/report/document/script.h"

#include "harness/report/document/escape.h"

void script_text(const script *s, const char *before, const char *string, size_t limit) {
    put_between(before, put_gnuplot, abbreviated(string, limit), "", s->out);
}

static series_style style_of(const script *s, const data_series *series) {
    if (!series->collector)
        return series->style;
    series_style own = collector_style(s->styles, series->collector);
    return part_style(with_plain_shape(s->styles, series->collector, own), series->part);
}

void script_series(const script *s) {
    size_t count = s->p->series.count;
    fprintf(s->out, "\nseries = %zu\narray names[series]; array points[series]\n", count);
    for (size_t i = 0; i < count; i++) {
        const data_series *series = &s->p->series.items[i];
        series_style style = style_of(s, series);
        script_text(s, format_string("names[%zu] = ", i + 1), series->name, LONGEST_NAME);
        fprintf(s->out, "; points[%zu] = %zu\nset style line %zu linecolor rgb ", i + 1,
                series->data.count, i + 1);
        put_gnuplot(style.colour, s->out);
        fprintf(s->out, " pointtype %s dashtype %d linewidth 1.6\n", style.marker, style.dashes);
    }
}

static void put_axis(const script *s, char axis, const scale *range, const mark_list *ticks) {
    fprintf(s->out, "unset logscale %c\nset %crange [%.9e:%.9e]\n", axis, axis, range->from,
            range->to);
    if (range->logarithmic)
        fprintf(s->out, "set logscale %c\n", axis);
    fprintf(s->out, "set %ctics (", axis);
    EACH(tick, *ticks) {
        g_autoptr(GString) label = g_string_new(tick->name);
        g_string_replace(label, "%", "%%", 0); /* it is a format to gnuplot */
        script_text(s, tick > ticks->items ? ", " : "", label->str, NAME_LIMIT);
        fprintf(s->out, " %.12g", scale_place(range, tick->at));
    }
    fputs(")\n", s->out);
    if (range->zero > 0)
        fprintf(s->out,
                axis == 'x' ? "set object rectangle from graph 0, 0 to first %.9e, graph 1%s"
                            : "set object rectangle from graph 0, 0 to graph 1, first %.9e%s",
                range->start, " behind fillcolor rgb '#dfe3e8' fillstyle solid noborder\n");
}

static void put_rows(const script *s) {
    fprintf(s->out, "\nset yrange [%zu.5:0.5]\n", MAX(1, s->p->rows.count));
    for (size_t r = 0; r < s->p->rows.count; r++) {
        const bar_row *row = &s->p->rows.items[r];
        script_text(s, "set label ", row->name, LONGEST_NAME);
        fprintf(s->out, " at graph 0, first %zu right offset -1, 0\n", r + 1);
        if (!*row->remark)
            continue;
        script_text(s, "set label ", row->remark, TITLE_LIMIT);
        fprintf(s->out, " at first %.9e, first %zu offset %s, 0 front textcolor rgb '%s'\n",
                fmax(scale_place(s->x, row->end), s->x->from), r + 1,
                s->p->published.count ? "1.6" : "0.9", /* clear of a ring */
                isnan(row->end) ? "#b3261e" : "#57606a");
    }
}

/* A label's point cannot be a character, so such a marker is the label's text. */
void script_marker(const script *s, size_t series, const char *place) {
    series_style style = style_of(s, &s->p->series.items[series]);
    bool character = style.marker[0] == '\'';
    fprintf(s->out, "set label %s at %s center front %s linestyle %zu\n",
            character ? style.marker : "''", place, character ? "textcolor" : "point", series + 1);
}

static void put_limits(const script *s) {
    EACH(limit, s->p->limits) {
        bool upright = s->p->kind == PLOT_BARS;
        fprintf(s->out,
                upright ? "set arrow from first %.9e, graph 0 to first %.9e, graph 1"
                        : "set arrow from graph 0, first %.9e to graph 1, first %.9e",
                limit->at, limit->at);
        fputs(" nohead front dashtype 2 linecolor rgb '#22272e'\n", s->out);
        script_text(s, "set label ", limit->name, TITLE_LIMIT);
        fprintf(s->out,
                upright ? " at first %.9e, graph 1 %s offset 0, 0.6 front\n"
                        : " at graph 1, first %.9e %s offset -3, 0.5 front\n",
                limit->at, upright && scale_share(s->x, limit->at) < 0.8 ? "center" : "right");
    }
}

#define RING "front point pointtype 6 pointsize ring linewidth 1.5 linecolor rgb "

static void put_published(const script *s) {
    EACH(point, s->p->published) {
        fprintf(s->out, "set label '' at first %.9e, first %.9e " RING, scale_place(s->x, point->x),
                scale_place(s->y, point->y));
        series_style style = style_of(s, &s->p->series.items[point->series]);
        put_between("", put_gnuplot, style.colour, "\n", s->out);
    }
}

void script_ring_key(const script *s, const char *place) {
    if (s->p->published.count == 0)
        return;
    script_text(s, "set label ", s->p->published_meaning, TITLE_LIMIT);
    fprintf(s->out, " at %s textcolor rgb '#57606a' " RING "'#57606a' offset 1.2, -0.1\n", place);
}

void script_graph(const script *s, const mark_list *x_ticks) {
    fprintf(s->out, "x_span = %.9e; x_zero = %.9e; y_zero = %.9e\n", s->x->to - s->x->from,
            s->x->zero, s->y->zero);
    put_axis(s, 'x', s->x, x_ticks);
    if (plot_has_rows(s->p))
        put_rows(s);
    else
        put_axis(s, 'y', s->y, &s->y->ticks);
    put_limits(s);
    put_published(s);
}

void script_panels(const script *s, size_t across, double gap, double row_gap) {
    fprintf(s->out, "across = %zu; gap = %.1f; row_gap = %.1f; drawn_as = '%s'\n", across, gap,
            row_gap,
            s->p->kind == PLOT_EVENTS   ? "spots"
            : s->p->kind == PLOT_TRACES ? "lines"
                                        : "specks");
}

void script_drawing(const script *s) {
    static const char *const drawings[] = {
        [PLOT_LINES] = "lines.gp",   [PLOT_CURVES] = "curves.gp", [PLOT_EVENTS] = "panels.gp",
        [PLOT_TRACES] = "panels.gp", [PLOT_DOTS] = "panels.gp",   [PLOT_BARS] = "bars.gp",
        [PLOT_STRIPS] = "strips.gp", [PLOT_GRID] = "lines.gp",
    };
    bool has_no_origin = s->p->kind == PLOT_BARS && s->x->logarithmic;
    fputs(embedded_file(has_no_origin ? "marks.gp" : drawings[s->p->kind]), s->out);
}
