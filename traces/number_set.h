/* A set of numbers, kept as aligned ranges, in constant time whatever order they come in.
 *
 * An entry is a bitmap of 64 ranges: single numbers at level 0, and at each level above, ranges 64
 * times as long. A full bitmap gives way to one bit of the level above, so a run of consecutive
 * numbers takes a few entries however long it is.
 */
#pragma once

#include "traces/key_map.h"

typedef struct {
    key_map bitmaps;
    unsigned top_level;
    uint64_t largest;
} number_set;

number_set number_set_empty(void);
void number_set_free(number_set *set);
bool number_set_has(const number_set *set, uint64_t number);

/* For a number not yet in the set. False if there is no memory. */
bool number_set_add(number_set *set, uint64_t number);
