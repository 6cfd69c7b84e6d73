/* Sets of code points, for the classes of patterns. They lie in scratch memory. */
#pragma once

#include "languages/js/text/pattern_memory.h"
#include "languages/js/text/unicode.h"

#define RE_LAST_CODE_POINT 0x10FFFFu

typedef struct {
    uint32_t low, high;
} re_range;

/* All zero is empty. It is tidy when its ranges are in order, with a gap after each. Adding may
 * leave it untidy. The other operations take tidy sets, and give them. */
typedef struct {
    re_range *ranges;
    size_t count, capacity;
} re_set;

void re_add_range(re_scratch *scratch, re_set *set, uint32_t low, uint32_t high);
void re_add_set(re_scratch *scratch, re_set *set, re_set other);
void re_tidy(re_set *set);
re_set re_complement(re_scratch *scratch, re_set set);
re_set re_difference(re_scratch *scratch, re_set set, re_set other);
bool re_overlaps(re_set set, uint32_t low, uint32_t high);

static inline bool re_is_one_character(re_set set) {
    return set.count == 1 && set.ranges[0].low == set.ranges[0].high;
}

enum {
    RE_KEPT_PROPERTIES = 16
};

/* What is slow to draw from libunistring, kept from one pattern to the next. It starts as zeros. */
typedef struct {
    struct re_case_table *cases[2]; /* without a Unicode flag, and with one */
    struct re_kept_property *properties[RE_KEPT_PROPERTIES];
    size_t next_property;
} re_tables;

void re_free_tables(re_tables *tables);

/* Two characters match, ignoring case, if this is the same for both. */
uint32_t re_canonicalize(uint32_t c, bool unicode);

/* With every character that matches one of its own when case is ignored. */
re_set re_with_other_cases(re_scratch *scratch, re_tables *tables, re_set set, bool unicode);

/* For \p{name=value}, or with no name \p{value}. Returns whether there is such a property. With no
 * tables, that is all that it does. */
bool re_property_set(re_scratch *scratch, re_tables *tables, const char *name, const char *value,
                     re_set *set);

/* The codes of the scripts that use the character, with spaces between. NULL if only its own does.
 */
const char *re_script_extensions(uint32_t c);
