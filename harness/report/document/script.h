/* The pieces of a gnuplot script, which its parts for the page and for a sheet share. */
#pragma once

#include "harness/report/document/plot_data.h"

typedef struct {
    const plot *p;
    FILE *out;
    palette *styles;
    const scale *x, *y; /* of the graph that is being written */
} script;

/* Writes `before`, and then the string in quotes, within `limit` characters. */
void script_text(const script *s, const char *before, const char *string, size_t limit);

/* Each series' name and style. */
void script_series(const script *s);

/* The scales with their ticks, any rows, the limits and the published values. */
void script_graph(const script *s, const mark_list *x_ticks);

/* `place` is in gnuplot's coordinates. */
void script_marker(const script *s, size_t series, const char *place);
void script_ring_key(const script *s, const char *place);

/* For a plot with a panel for each series. */
void script_panels(const script *s, size_t across, double gap, double row_gap);

void script_drawing(const script *s);

/* sheet_script.c: all that draws the plot as a sheet. */
void script_sheet(script s, bool is_for_paper);
