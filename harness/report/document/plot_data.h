/* What a plot holds, for the files that write one. */
#pragma once

#include "harness/report/document/palette.h"
#include "harness/report/document/plot.h"

/* A bar is in row `y`, and runs from `from` to `x`. Unless low < high there is no interval. */
typedef struct {
    double x, y, low, high, from;
} plot_datum;

typedef struct {
    double at;
    const char *name;
} plot_mark;

typedef LIST(plot_mark) mark_list;

typedef struct {
    const char *name;
    const char *collector; /* its label, or NULL */
    size_t part;           /* as for part_style */
    series_style style;    /* of a series that is no collector's */
    LIST(plot_datum) data;
    mark_list failures;
} data_series;

typedef struct {
    const char *name, *remark;
    double end; /* of its bars and whiskers */
} bar_row;

typedef struct {
    double x, y;
    size_t series;
} published_point;

struct plot {
    plot_kind kind;
    const char *title, *x_label, *y_label;
    plot_axis x, y;
    LIST(data_series) series;
    size_t current;
    LIST(bar_row) rows;
    mark_list ticks, limits;
    LIST(published_point) published;
    const char *published_meaning;
};

bool plot_has_rows(const plot *p);
bool plot_has_panels(const plot *p);
void mark_list_free(mark_list *marks);

void plot_write_data(const plot *p, FILE *out);

/* The script reads NAME.dat, and writes NAME.svg and NAME.pdf, in the current folder. */
void plot_write_script(const plot *p, const char *name, palette *styles, FILE *out);
