/* The table of measures goes on here, with the figures that come from comparing runs and so cannot
 * be read from one record. */
#pragma once

#include "harness/base/base.h"

typedef enum {
    TERM_RATIO,
    TERM_TIE,
    TERM_RATIO_WIDTH,
    TERM_TIME_WIDTH,
    TERM_ENDS,
    TERM_LBO,
    TERM_WORST_PAUSE,
    TERM_MEAN_RATIO,
    TERM_NO_MEAN,
    TERM_OVER_BEST,
    TERM_FITS,
    TERM_COUNT
} term;

typedef struct {
    const char *heading, *meaning;
} term_row;

extern const term_row terms[TERM_COUNT];
