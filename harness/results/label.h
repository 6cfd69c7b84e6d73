/* Short names for collectors and conditions, which records spell out in full. */
#pragma once

#include "harness/store/record_types.h"

/* Leaves out the options that are at their default, and returns a string to free. A collector
 * that is not built in comes back whole, so that its name never depends on what is loaded. */
const char *collector_label(const char *collector);

bool is_built_in_with_threads(const char *collector);

/* How well a collector answers to what --baseline named: 0 if not at all, and more if better. A
 * bare name means that collector at its defaults or, failing that, with other options. A name
 * also stands for each of its builds. */
int baseline_match(const char *collector, const char *named);

/* Adds what is not at its default, as in ", trigger 50%". */
void text_add_conditions(GString *to, const any_record *record);

/* "heap" or "memory". */
const char *given_as(const run_record *run);

/* The heap over the peak live bytes. It is more than was asked for where a heap was raised to 64K.
 */
double true_multiple(const run_record *run);

/* The outcome's name, or "cut off". */
const char *ending_label(const any_record *record);
