/* What measuring tells, shown on standard error: a bar with an estimate on a terminal, and plain
 * lines elsewhere. A collector that takes most of the time is named, with the way to leave it out.
 */
#pragma once

#include "harness/base/base.h"

typedef enum {
    SHOW_PROGRESS,
    SHOW_RECORDS, /* as well, as JSON on standard output */
    SHOW_LEAST    /* no remarks: for a command that fills one folder from many experiments */
} progress_style;

void show_measuring(progress_style wanted);
