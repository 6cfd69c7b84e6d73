/* The warning that a collection in `faults` moved nothing, and so looks cheaper than it is. */
#pragma once

#include "harness/report/document/table.h"
#include "harness/store/record.h"

/* Names the collectors that could have moved objects and did not, if there are any. */
void note_unmoved(table *t, const record_list *faults);
