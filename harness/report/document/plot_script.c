/* A plot's gnuplot script: its names and styles, then its SVG, and then its PDF. */
#include "harness/report/document/escape.h"
#include "harness/report/document/script.h"

/* Returns the number of lines that it takes. */
static size_t put_outcomes(const script *s, size_t series, const char *name, const mark_list *marks,
                           size_t line) {
    if (marks->count == 0)
        return 0;
    const char *y =
        format_string("screen 1 - %zu / height", FAILURES_TOP + 10 + FAILURE_LINE * line);
    const char *outcome = marks->items[0].name;
    EACH(mark, *marks) {
        outcome = g_str_equal(outcome, mark->name) ? outcome : "failed";
        script_marker(s, series, format_string("first %.9e, %s", scale_place(s->x, mark->at), y));
    }
    script_text(s, "set label ", name, LONGEST_NAME);
    script_text(s, ".': '.", outcome, NAME_LIMIT);
    fprintf(s->out, " at graph 1, %s offset 1.5, 0 textcolor rgb '#b3261e'\n", y);
    return 1;
}

/* Each series that failed or passed the limit has a line above the graph, off the scale of values.
 */
static void put_failures(const script *s) {
    size_t line = 0;
    for (size_t i = 0; i < s->p->series.count; i++) {
        const data_series *series = &s->p->series.items[i];
        line += put_outcomes(s, i, series->name, &series->failures, line);
        bool is_brief = series->collector && display_width(series->collector) <= NAME_LIMIT;
        line += put_outcomes(s, i, is_brief ? series->collector : series->name, &series->excesses,
                             line);
    }
    if (line > 0)
        fprintf(s->out,
                "set object rectangle from graph 0, screen 1 - %d / height to graph 1, screen 1 - "
                "(top - 7) / height behind fillcolor rgb '#fdf0ef' fillstyle solid noborder\n",
                FAILURES_TOP);
}

static void put_page_layout(script s) {
    plot_layout at = plot_lay_out(s.p);
    s.x = &at.x;
    s.y = &at.y;
    fprintf(s.out, "width = %d.0; height = %zu.0; keyed = %d\n", PLOT_WIDTH, at.height, at.keyed);
    fprintf(s.out, "left = %zu; right = %zu; top = %zu; bottom = %zu\n", at.left, at.right, at.top,
            at.bottom);
    fputs(embedded_file("svg.gp"), s.out);
    fputs(embedded_file("side_key.gp"), s.out);
    script_graph(&s, &at.x_ticks);
    if (at.across)
        script_panels(&s, at.across, PANEL_GAP, PANEL_GAP);
    else
        put_failures(&s);
    script_ring_key(&s, "screen 18 / width, screen 1 - 36 / height");
    script_drawing(&s);
    fputs("unset output\n", s.out);
    plot_layout_free(&at);
}

void plot_write_script(const plot *p, const char *name, palette *styles, FILE *out) {
    script s = {p, out, .styles = styles};
    fprintf(out, "# Draws %s.svg and %s.pdf. In this folder, run: gnuplot %s.gp\n", name, name,
            name);
    fprintf(out, "reset session\nname = '%s'\ndata = '%s.dat'", name, name);
    script_text(&s, "\nheading = ", p->title, TITLE_LIMIT);
    script_text(&s, "\nx_label = ", p->x.label, TITLE_LIMIT);
    script_text(&s, "\ny_label = ", p->y.label, TITLE_LIMIT);
    fputc('\n', out);
    script_series(&s);
    fputs(embedded_file("frame.gp"), out);
    fputs("\n# The SVG, for the page.\n", out);
    if (p->kind == PLOT_GRID)
        script_sheet(s, false);
    else
        put_page_layout(s);
    fputs("\n# The PDF, for a paper.\n", out);
    script_sheet(s, true);
}
