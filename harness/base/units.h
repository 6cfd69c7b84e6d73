/* Sizes, times and counts as a person reads and types them, and the clock. */
#pragma once

#include "harness/base/message.h"

const char *human_size(double bytes);   /* 512 B, 64 KiB, 1.53 MiB */
const char *human_time(double ns);      /* 850 ns, 12.3 us, 1.20 s */
const char *human_count(int64_t count); /* 1,048,575 */

/* As --heap takes it, with nothing rounded: 64K, 40M, 1000001. */
const char *exact_size(uint64_t bytes);

/* The fewest digits that read back as the same number. */
const char *exact_real(double number);
void append_real(GString *to, double number);

typedef enum {
    UNIT_COUNT,  /* 12,345 */
    UNIT_NUMBER, /* three significant digits: 0.0123, 1.20 */
    UNIT_NS,     /* 12.3 ms */
    UNIT_BYTES,  /* 1.50 MiB */
    UNIT_SHARE,  /* 0.123 as 12.3% */
} quantity_unit;

/* A measured number, the same in tables, on axes and in sentences. NAN, which stands for "not
 * known" throughout the report, is written as "-". */
const char *quantity(quantity_unit unit, double value);

/* For a round number, such as a tick on an axis: 10 ms and not 10.0 ms, and 5M for 5,000,000. */
const char *round_quantity(quantity_unit unit, double value);

/* Refuses a list such as 512,1024K, where one unit may have been meant for all, with a question.
 * Items that are not sizes are passed over. */
bool check_units(const string_list *items, problem *why);

/* Digits alone. */
bool is_bare_number(const char *item);

int64_t monotonic_ns(void);
int64_t processor_ns(void); /* of all this process's threads */
