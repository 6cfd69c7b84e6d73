/* Filling a plot, and its data file. */
#include "harness/report/document/escape.h"
#include "harness/report/document/plot_data.h"

plot *plot_new(plot_kind kind, const char *title, plot_axis x, plot_axis y) {
    plot *p = must_alloc(1, sizeof *p);
    *p = (plot){.kind = kind, .title = printable(title), .x = x};
    p->x.label = printable(x.label ? x.label : "");
    plot_set_y(p, y);
    return p;
}

plot *plot_about(plot_kind kind, const char *topic, const char *subject, plot_axis x, plot_axis y) {
    return plot_new(kind, format_string("%s: %s", topic, subject), x, y);
}

void plot_set_y(plot *p, plot_axis y) {
    p->y = y;
    p->y.label = printable(y.label && !plot_has_rows(p) ? y.label : "");
}

bool plot_has_rows(const plot *p) {
    return p->kind == PLOT_BARS || p->kind == PLOT_STRIPS;
}

bool plot_has_panel_for_each_series(const plot *p) {
    return p->kind == PLOT_EVENTS || p->kind == PLOT_TRACES || p->kind == PLOT_DOTS;
}

void plot_panel(plot *p, const char *name) {
    LIST_PUSH(p->panels, printable(name));
}

static size_t current_panel(const plot *p) {
    return MAX(p->panels.count, 1) - 1;
}

void plot_share_y(plot *p) {
    p->shares_y = true;
}

void plot_cut_outliers(plot *p) {
    p->cuts_outliers = true;
}

void plot_shorten_names(plot *p) {
    g_autofree string_list series = {0}, rows = {0};
    EACH(each, p->series)
        LIST_PUSH(series, each->name);
    EACH(each, p->rows)
        LIST_PUSH(rows, each->name);
    shorten_apart(&series, NAME_LIMIT, LONGEST_NAME);
    shorten_apart(&rows, NAME_LIMIT, LONGEST_NAME);
    for (size_t i = 0; i < series.count; i++)
        p->series.items[i].name = series.items[i];
    for (size_t i = 0; i < rows.count; i++)
        p->rows.items[i].name = rows.items[i];
}

void plot_free(plot *p) {
    EACH(series, p->series) {
        free(series->data.items);
        free(series->failures.items);
        free(series->excesses.items);
    }
    free(p->series.items);
    free(p->rows.items);
    free(p->ticks.items);
    free(p->limits.items);
    free(p->published.items);
    free(p->panels.items);
    free(p);
}

static data_series *current_series(plot *p) {
    if (p->series.count == 0)
        LIST_PUSH(p->series, (data_series){.name = "", .style = numbered_style(0)});
    return &p->series.items[p->current];
}

void plot_series(plot *p, const char *name, const char *colour) {
    data_series series = {.name = printable(name), .style = numbered_style(p->series.count)};
    for (p->current = 0; p->current < p->series.count; p->current++)
        if (g_str_equal(current_series(p)->name, series.name))
            return;
    if (colour)
        snprintf(series.style.colour, sizeof series.style.colour, "%s", colour);
    LIST_PUSH(p->series, series);
}

void plot_collector_part(plot *p, const char *label, const char *part, size_t number) {
    plot_series(p, *part ? format_string("%s, %s", label, part) : label, NULL);
    data_series *series = current_series(p);
    if (!series->collector)
        series->collector = printable(label);
    series->part = number;
}

void plot_collector(plot *p, const char *label) {
    plot_collector_part(p, label, "", 0);
}

void plot_interval(plot *p, double x, double y, double low, double high) {
    data_series *series = current_series(p);
    bool known = isfinite(low) && isfinite(high);
    LIST_PUSH(series->data,
              (plot_datum){x, y, known ? low : y, known ? high : y, x, current_panel(p)});
}

void plot_point(plot *p, double x, double y) {
    plot_interval(p, x, y, y, y);
}

void plot_failure(plot *p, double x, const char *outcome) {
    data_series *series = current_series(p);
    LIST_PUSH(series->failures, (plot_mark){x, printable(outcome), current_panel(p)});
    plot_point(p, x, NAN);
}

void plot_excess(plot *p, double x) {
    data_series *series = current_series(p);
    LIST_PUSH(series->excesses, (plot_mark){x, OVER_THE_LIMIT, current_panel(p)});
}

void plot_row(plot *p, const char *name) {
    LIST_PUSH(p->rows, (bar_row){printable(name), "", NAN});
}

void plot_collector_row(plot *p, const char *label) {
    plot_collector(p, label);
    plot_row(p, current_series(p)->name);
}

static bar_row *latest_row(plot *p) {
    return &p->rows.items[p->rows.count - 1];
}

/* A row's remark comes after all that it holds. */
static void extend_row(plot *p, double to) {
    latest_row(p)->end = fmax(latest_row(p)->end, to);
}

static void add_to_row(plot *p, double from, double to, double low, double high) {
    data_series *series = current_series(p);
    LIST_PUSH(series->data, (plot_datum){to, (double)p->rows.count, low, high, .from = from});
    extend_row(p, fmax(to, high));
}

void plot_bar(plot *p, double from, double to) {
    if ((from < to || (from == to && p->x.logarithmic)) && isfinite(to - from))
        add_to_row(p, from, to, NAN, NAN);
    else if (from == to) /* a value, which its remark must not make look like a failure */
        extend_row(p, to);
}

void plot_whisker(plot *p, double low, double high) {
    if (low < high && isfinite(high - low))
        add_to_row(p, NAN, NAN, low, high);
}

/* A closed outline, with corners only where the height changes. Rows count downwards. */
void plot_strip(plot *p, const double *heights, size_t slices, double slice_width) {
    const double thickness = 0.84, base = (double)p->rows.count + thickness / 2;
    double height = 0;
    size_t corners = 0;
    for (size_t i = 0; i <= slices; i++) {
        double next = i < slices ? heights[i] : 0;
        if (next == height)
            continue;
        plot_point(p, (double)i * slice_width, base - thickness * height);
        plot_point(p, (double)i * slice_width, base - thickness * next);
        height = next;
        corners++;
    }
    if (corners) {
        plot_point(p, NAN, NAN);
        latest_row(p)->end = (double)slices * slice_width;
    }
}

void plot_remark(plot *p, const char *text) {
    latest_row(p)->remark = printable(text);
}

void plot_tick(plot *p, double x, const char *name) {
    LIST_PUSH(p->ticks, (plot_mark){x, printable(name), current_panel(p)});
}

void plot_limit(plot *p, double value, const char *name) {
    if (isfinite(value))
        LIST_PUSH(p->limits, (plot_mark){value, .name = printable(name)});
}

void plot_published(plot *p, double x, double y, const char *meaning) {
    published_point point = {x, plot_has_rows(p) ? (double)p->rows.count : y, p->current};
    if (!isfinite(point.x + point.y) || p->series.count == 0)
        return;
    LIST_PUSH(p->published, point);
    if (plot_has_rows(p))
        extend_row(p, x);
    p->published_meaning = printable(meaning);
}

static void put_numbers(const double *numbers, size_t count, FILE *out) {
    for (size_t i = 0; i < count; i++) {
        if (isfinite(numbers[i]))
            fprintf(out, "%.12g", numbers[i]);
        else
            fputs("NaN", out);
        fputc(i + 1 < count ? ' ' : '\n', out);
    }
}

static void put_block(const plot *p, const data_series *series, size_t panel, size_t columns,
                      FILE *out) {
    bool is_empty = true;
    fprintf(out, "%s# Series: %s%s%s.\n", panel || series > p->series.items ? "\n\n" : "",
            series->name, p->panels.count ? ", in " : "",
            p->panels.count ? p->panels.items[panel] : "");
    EACH(d, series->data) {
        if (d->panel != panel)
            continue;
        is_empty = false;
        if (p->kind == PLOT_STRIPS && isnan(d->x))
            fputs(d + 1 < series->data.items + series->data.count ? "\n" : "", out);
        else
            put_numbers(p->kind == PLOT_BARS ? (double[]){d->y, d->from, d->x, d->low, d->high}
                                             : (double[]){d->x, d->y, d->low, d->high},
                        columns, out);
    }
    if (is_empty)
        put_numbers((double[]){NAN, NAN, NAN, NAN, NAN}, columns, out);
}

/* gnuplot breaks a line at NaN, and finds each series by the two empty lines that end the last. */
void plot_write_data(const plot *p, FILE *out) {
    bool bars = p->kind == PLOT_BARS;
    size_t columns = bars ? 5 : p->kind == PLOT_LINES || p->kind == PLOT_GRID ? 4 : 2;
    fprintf(out, "# %s.\n# Columns: %s. Times are in ns, and sizes in bytes.\n", p->title,
            bars           ? "row from to low high"
            : columns == 4 ? "x y low high"
                           : "x y");
    for (size_t r = 0; r < p->rows.count; r++)
        fprintf(out, "# Row %zu: %s.\n", r + 1, p->rows.items[r].name);
    EACH(point, p->published)
        fprintf(out, "# Published for %s: x %.12g, %s %.12g.\n",
                p->series.items[point->series].name, point->x, bars ? "row" : "y", point->y);
    for (size_t panel = 0; panel <= current_panel(p); panel++)
        EACH(series, p->series)
            put_block(p, series, panel, columns, out);
}
