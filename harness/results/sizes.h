/* How the heap or the memory of a run or a simulation was asked for: in bytes, as a multiple of the
 * peak live bytes (2x), or as a multiple of the least that the baseline needs (2xmin). */
#pragma once

#include "harness/store/record_types.h"

typedef struct {
    const char *what;     /* "heap" or "memory" */
    double bytes;         /* of that */
    double multiple;      /* NAN if it was given in bytes, or left to gclab */
    double unit_bytes;    /* that a multiple of 1 stands for, or NAN */
    const char *suffix;   /* of a multiple: "x" or "xmin". Otherwise "" */
    const char *least_of; /* the baseline's label for xmin, and otherwise "" */
} asked_size;

asked_size asked_size_of(const any_record *record);

/* The size over its unit. That is more than was asked for where it was raised to 64K. */
double shown_multiple(asked_size size);

/* Under 2xmin, the baseline spends much of its time collecting, so it makes a poor base. */
bool is_cramped(asked_size size);

/* Equal if the sizes were asked for on one scale, and so may lie on one axis. */
uint64_t scale_key(asked_size size);

/* Equal if they are at the same point of it, too. */
uint64_t asked_size_key(asked_size size);

/* "2x", "2xmin" or "4 MiB". */
const char *asked_size_name(asked_size size);

/* What it is a multiple of: "the peak live bytes", or "the least heap of immix". */
const char *unit_name(asked_size size);

/* For an axis: "heap size, in multiples of the least heap of immix". */
const char *multiples_label(asked_size size);
