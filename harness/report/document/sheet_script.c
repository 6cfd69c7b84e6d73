/* The part of a plot's gnuplot script that draws it as a sheet. */
#include "harness/report/document/escape.h"
#include "harness/report/document/script.h"
#include "harness/report/document/sheet.h"

static const char *const band_fills[BANDS] = {
    "fillcolor rgb '#f9dcd9' fillstyle solid noborder",
    "fillcolor rgb '#fff6dc' fillstyle solid border rgb '#b98a00' linewidth 0.5",
    "fillcolor rgb 'white' fillstyle solid border rgb '#8b949e' linewidth 0.5"};

static const char *place(double x, double y) {
    return format_string("screen %.1f / width, screen 1 - %.1f / height", x, y);
}

static void put_box(const script *s, const char *from, const char *to, const char *fill) {
    fprintf(s->out, "set object rectangle from %s to %s behind noclip %s\n", from, to, fill);
}

static void put_label(const script *s, const char *words, double x, double y, const char *how) {
    script_text(s, "set label ", words, TITLE_LIMIT);
    fprintf(s->out, " at %s %s textcolor rgb ink\n", place(x, y), how);
}

static void put_key_entry(const script *s, const key_entry *entry, double em) {
    double x = entry->x, y = entry->y, end = x + (KEY_SAMPLE - 0.4) * em;
    const char *from = place(x + 0.8 * em, y + 0.4 * em), *to = place(end, y - 0.4 * em);
    if (entry->band < BANDS) {
        put_box(s, place(x, y + 0.4 * em), to, band_fills[entry->band]);
    } else if (plot_has_rows(s->p)) {
        put_box(
            s, from, to,
            format_string("fillcolor linestyle %zu fillstyle solid noborder", entry->series + 1));
    } else {
        fprintf(s->out, "set arrow from %s to %s nohead linestyle %zu\n", place(x, y),
                place(end, y), entry->series + 1);
        script_marker(s, entry->series, place((x + end) / 2, y));
    }
    put_label(s, entry->name, x + KEY_SAMPLE * em, y, "left");
}

/* Each is centred on the graphs, unless it would then run off the sheet. */
static void put_axis_labels(const script *s, const sheet *at) {
    double line = 1.25 * at->em, y = at->height - line * (double)at->x_label.count + 0.3 * at->em;
    EACH_IN(words, at->x_label) {
        double furthest = at->width - text_width(words, at->em) / 2 - 2;
        put_label(s, words, fmin((at->left + at->width - at->right) / 2, furthest), y, "center");
        y += line;
    }
    for (size_t i = 0; i < at->y_label.count; i++)
        put_label(s, at->y_label.items[i], 0.7 * at->em + line * (double)i,
                  (at->top + at->height - at->bottom) / 2, "center rotate by 90");
}

static void put_bands(const script *s, const graph *g, double em) {
    double y = g->top - BANDS_CLEARANCE * em - graph_bands_height(g), from = 0, to = g->width;
    EACH(mark, g->marks) {
        from = fmin(from, mark->x - em / 2);
        to = fmax(to, mark->x + em / 2);
    }
    for (band_kind band = 0; band < BANDS; y += g->band_heights[band++]) {
        if (g->band_heights[band] > 0)
            put_box(s, place(g->left + from, y + g->band_heights[band]), place(g->left + to, y),
                    band_fills[band]);
        EACH(mark, g->marks)
            if (mark->band == band)
                script_marker(s, mark->series, place(g->left + mark->x, y + mark->y));
    }
}

static void put_graph(script s, const sheet *at, const graph *g) {
    s.x = &g->x;
    s.y = &g->y;
    fprintf(s.out, "\nset lmargin at screen %.1f / width; set rmargin at screen %.1f / width\n",
            g->left, g->left + g->width);
    fprintf(s.out,
            "set tmargin at screen 1 - %.1f / height; set bmargin at screen 1 - %.1f / height\n",
            g->top, g->top + g->height);
    fprintf(s.out, "first_block = %zu\n", (size_t)(g - at->graphs.items) * s.p->series.count);
    if (*g->name)
        put_label(&s, g->name, g->left + g->width / 2, g->name_y, "center");
    script_graph(&s, &g->x_ticks);
    put_bands(&s, g, at->em);
    script_drawing(&s);
    fputs("unset label; unset arrow; unset object\n", s.out);
}

void script_sheet(script s, bool is_for_paper) {
    g_auto(sheet) at = sheet_lay_out(s.p, is_for_paper);
    fprintf(s.out, "width = %.1f; height = %.1f; keyed = 0\n", at.width, 4 * ceil(at.height / 4));
    fputs(embedded_file(is_for_paper ? "pdf.gp" : "svg.gp"), s.out);
    fputs("unset key\n", s.out);
    EACH(entry, at.key)
        put_key_entry(&s, entry, at.em);
    script_ring_key(&s, place(at.em, at.published_y));
    put_axis_labels(&s, &at);
    if (plot_has_panel_for_each_series(s.p)) {
        fprintf(s.out, "left = %.1f; right = %.1f; top = %.1f; bottom = %.1f\n", at.left, at.right,
                at.top, at.bottom);
        script_panels(&s, at.across, at.gap, at.row_gap);
    }
    fputs(s.p->kind == PLOT_GRID ? "set multiplot\n" : "", s.out);
    EACH(g, at.graphs)
        put_graph(s, &at, g);
    fputs(s.p->kind == PLOT_GRID ? "unset multiplot\nunset output\n" : "unset output\n", s.out);
}
