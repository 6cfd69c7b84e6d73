/* A plot's gnuplot script: what is particular to this plot, and then the templates. */
#include "harness/report/document/escape.h"
#include "harness/report/document/plot_data.h"

typedef struct {
    const plot *p;
    FILE *out;
    palette *styles;
    plot_layout at;
} script;

static void put_text(const script *s, const char *before, const char *string, size_t limit) {
    put_between(before, put_gnuplot, abbreviated(string, limit), "", s->out);
}

static void put_settings(const script *s, const char *name) {
    const plot *p = s->p;
    fprintf(s->out, "# Draws %s.svg and %s.pdf. In this folder, run: gnuplot %s.gp\n", name, name,
            name);
    fprintf(s->out, "reset session\nname = '%s'\ndata = '%s.dat'", name, name);
    put_text(s, "\nheading = ", p->title, TITLE_LIMIT);
    put_text(s, "\nx_label = ", p->x.label, TITLE_LIMIT);
    put_text(s, "\ny_label = ", p->y.label, TITLE_LIMIT);
    fprintf(s->out, "\nwidth = %d.0; height = %zu.0\n", PLOT_WIDTH, s->at.height);
    fprintf(s->out, "left = %zu; right = %zu; top = %zu; bottom = %zu\n", s->at.left, s->at.right,
            s->at.top, s->at.bottom);
    fprintf(s->out, "x_span = %.9e; x_zero = %.9e; y_zero = %.9e\n", s->at.x.to - s->at.x.from,
            s->at.x.zero, s->at.y.zero);
    if (s->at.across)
        fprintf(s->out, "across = %zu; gap = %d; drawn_as = '%s'\n", s->at.across, PANEL_GAP,
                p->kind == PLOT_EVENTS   ? "spots"
                : p->kind == PLOT_TRACES ? "lines"
                                         : "specks");
    else
        fprintf(s->out, "keyed = %d\n", s->at.keyed);
}

static series_style style_of(const script *s, const data_series *series) {
    if (!series->collector)
        return series->style;
    return part_style(collector_style(s->styles, series->collector), series->part);
}

static void put_series(const script *s) {
    size_t count = s->p->series.count;
    fprintf(s->out, "\nseries = %zu\narray names[series]; array points[series]\n", count);
    for (size_t i = 0; i < count; i++) {
        const data_series *series = &s->p->series.items[i];
        series_style style = style_of(s, series);
        put_text(s, format_string("names[%zu] = ", i + 1), series->name, NAME_LIMIT);
        fprintf(s->out, "; points[%zu] = %zu\nset style line %zu linecolor rgb ", i + 1,
                series->data.count, i + 1);
        put_gnuplot(style.colour, s->out);
        fprintf(s->out, " pointtype %s dashtype %d linewidth 1.6\n", style.marker, style.dashes);
    }
}

static void put_axis(const script *s, char axis, const scale *range, const mark_list *ticks) {
    fprintf(s->out, "\nset %crange [%.9e:%.9e]\n", axis, range->from, range->to);
    if (range->logarithmic)
        fprintf(s->out, "set logscale %c\n", axis);
    fprintf(s->out, "set %ctics (", axis);
    EACH(tick, *ticks) {
        g_autoptr(GString) label = g_string_new(tick->name);
        g_string_replace(label, "%", "%%", 0); /* it is a format to gnuplot */
        put_text(s, tick > ticks->items ? ", " : "", label->str, NAME_LIMIT);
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
        put_text(s, "set label ", row->name, NAME_LIMIT);
        fprintf(s->out, " at graph 0, first %zu right offset -1, 0\n", r + 1);
        if (!*row->remark)
            continue;
        put_text(s, "set label ", row->remark, TITLE_LIMIT);
        fprintf(s->out, " at first %.9e, first %zu offset %s, 0 front textcolor rgb '%s'\n",
                fmax(scale_place(&s->at.x, row->end), s->at.x.from), r + 1,
                s->p->published.count ? "1.6" : "0.9", /* clear of a ring */
                isnan(row->end) ? "#b3261e" : "#57606a");
    }
}

/* A label's point cannot be a character, so such a marker is the label's text. */
static void put_marker(const script *s, size_t series, double x, double screen_y) {
    series_style style = style_of(s, &s->p->series.items[series]);
    bool character = style.marker[0] == '\'';
    fprintf(s->out, "set label %s at first %.9e, screen %.4f center %s linestyle %zu\n",
            character ? style.marker : "''", scale_place(&s->at.x, x), screen_y,
            character ? "textcolor" : "point", series + 1);
}

/* Returns the number of lines that it takes. */
static size_t put_outcomes(const script *s, size_t series, const char *name, const mark_list *marks,
                           size_t line) {
    if (marks->count == 0)
        return 0;
    double y = 1 - (double)(FAILURES_TOP + 10 + FAILURE_LINE * line) / (double)s->at.height;
    const char *outcome = marks->items[0].name;
    EACH(mark, *marks) {
        outcome = g_str_equal(outcome, mark->name) ? outcome : "failed";
        put_marker(s, series, mark->at, y);
    }
    put_text(s, "set label ", name, NAME_LIMIT);
    put_text(s, ".': '.", outcome, NAME_LIMIT);
    fprintf(s->out, " at graph 1, screen %.4f offset 1.5, 0 textcolor rgb '#b3261e'\n", y);
    return 1;
}

/* Each series that failed or passed the limit has a line above the graph, off the scale of values.
 */
static void put_failures(const script *s) {
    size_t line = 0;
    for (size_t i = 0; i < s->p->series.count; i++) {
        const data_series *series = &s->p->series.items[i];
        line += put_outcomes(s, i, series->name, &series->failures, line);
        line += put_outcomes(s, i, series->collector ? series->collector : series->name,
                             &series->excesses, line);
    }
    if (line > 0)
        fprintf(s->out,
                "set object rectangle from graph 0, screen 1 - %d / height to graph 1, screen 1 - "
                "(top - 7) / height behind fillcolor rgb '#fdf0ef' fillstyle solid noborder\n",
                FAILURES_TOP);
}

static void put_limits(const script *s) {
    EACH(limit, s->p->limits) {
        bool upright = s->p->kind == PLOT_BARS;
        fprintf(s->out,
                upright ? "set arrow from first %.9e, graph 0 to first %.9e, graph 1"
                        : "set arrow from graph 0, first %.9e to graph 1, first %.9e",
                limit->at, limit->at);
        fputs(" nohead front dashtype 2 linecolor rgb '#22272e'\n", s->out);
        put_text(s, "set label ", limit->name, TITLE_LIMIT);
        fprintf(s->out,
                upright ? " at first %.9e, graph 1 center offset 0, 0.6 front\n"
                        : " at graph 1, first %.9e right offset -3, 0.5 front\n",
                limit->at);
    }
}

#define RING "front point pointtype 6 pointsize 1.2 linewidth 1.5 linecolor rgb "

static void put_published(const script *s) {
    EACH(point, s->p->published) {
        fprintf(s->out, "set label '' at first %.9e, first %.9e " RING,
                scale_place(&s->at.x, point->x), scale_place(&s->at.y, point->y));
        series_style style = style_of(s, &s->p->series.items[point->series]);
        put_between("", put_gnuplot, style.colour, "\n", s->out);
    }
    if (s->p->published.count == 0)
        return;
    put_text(s, "set label ", s->p->published_meaning, TITLE_LIMIT);
    fputs(" at screen 18 / width, screen 1 - 36 / height textcolor rgb '#57606a' " RING
          "'#57606a' offset 1.2, -0.1\n",
          s->out);
}

static void put_templates(const script *s) {
    static const char *const drawings[] = {
        [PLOT_LINES] = "lines.gp",   [PLOT_CURVES] = "curves.gp", [PLOT_EVENTS] = "panels.gp",
        [PLOT_TRACES] = "panels.gp", [PLOT_DOTS] = "panels.gp",   [PLOT_BARS] = "bars.gp",
        [PLOT_STRIPS] = "strips.gp",
    };
    const char *frame = embedded_file("frame.gp"), *slot = strstr(frame, "#DRAW\n");
    fwrite(frame, 1, (size_t)(slot - frame), s->out);
    bool has_no_origin = s->p->kind == PLOT_BARS && s->at.x.logarithmic;
    fputs(embedded_file(has_no_origin ? "marks.gp" : drawings[s->p->kind]), s->out);
    fputs(slot + strlen("#DRAW\n"), s->out);
}

void plot_write_script(const plot *p, const char *name, palette *styles, FILE *out) {
    script s = {p, out, styles, plot_lay_out(p)};
    put_settings(&s, name);
    put_series(&s);
    put_axis(&s, 'x', &s.at.x, &s.at.x_ticks);
    if (plot_has_rows(p))
        put_rows(&s);
    else
        put_axis(&s, 'y', &s.at.y, &s.at.y.ticks);
    if (!s.at.across)
        put_failures(&s);
    put_limits(&s);
    put_published(&s);
    put_templates(&s);
    plot_layout_free(&s.at);
}
