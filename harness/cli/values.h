/* Flags' values as people type them. Each function reads one kind into a member of `settings`. */
#pragma once

#include "harness/base/base.h"

typedef bool value_reader(const char *value, void *member, problem *why);

value_reader read_switch;        /* bool */
value_reader read_string;        /* const char * */
value_reader read_another;       /* string_list, a string at a time */
value_reader read_names;         /* string_list, from A,B,... */
value_reader read_growth_rules;  /* string_list, from 2x,balanced,... */
value_reader read_whole;         /* uint64_t, 0 or more */
value_reader read_positive;      /* uint64_t, 1 or more */
value_reader read_positives;     /* number_list, from N,N,... */
value_reader read_ballast;       /* ballast_request, from a size, 0 or a path */
value_reader read_word;          /* uint64_t, 4 or 8 */
value_reader read_positive_size; /* uint64_t, in bytes */
value_reader read_time;          /* int64_t, in ns */
value_reader read_factor;        /* double, from 2.5 or 2.5x */
value_reader read_share;         /* double, 0.5 from 50% or 0.5 */
value_reader read_percentage;    /* double, 0.5 from 50% alone */
value_reader read_margin;        /* double, the same from 0% up */
value_reader read_heaps;         /* heap_list, from sizes, multiples and ranges of either */
