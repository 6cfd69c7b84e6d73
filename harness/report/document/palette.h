/* Each collector's colour, marker and dashes. No two share a marker, so grey will do. */
#pragma once

#include "harness/base/base.h"

typedef struct {
    char colour[8];
    char marker[8]; /* a gnuplot point type: a number, or a character in quotes */
    int dashes;
} series_style;

/* The variants and plug-ins met so far in one document. {0} is an empty one. */
enum {
    PALETTE_GUESTS = 34
};
typedef struct {
    uint64_t holders[PALETTE_GUESTS];
} palette;

/* A built-in collector at its defaults has the same style in every document. Any other gets the
 * next that is free in this document: eight colours and shapes of their own, and then letters. */
series_style collector_style(palette *styles, const char *label);

/* For one of several lines about one collector: part 0 is unchanged, and the others differ in
 * dashes. */
series_style part_style(series_style whole, size_t part);

/* For the nth series of a plot that is not about collectors. */
series_style numbered_style(size_t n);
