#include "languages/js/text/char_sets.h"

#include "languages/held.h"

#include <stdlib.h>
#include <unicase.h>
#include <unictype.h>

void re_add_range(re_scratch *scratch, re_set *set, uint32_t low, uint32_t high) {
    set->ranges = re_grow(scratch, set->ranges, set->count, &set->capacity, sizeof(re_range));
    set->ranges[set->count++] = (re_range){low, high};
}

void re_add_set(re_scratch *scratch, re_set *set, re_set other) {
    for (size_t i = 0; i < other.count; i++)
        re_add_range(scratch, set, other.ranges[i].low, other.ranges[i].high);
}

static int compare_ranges(const void *a, const void *b) {
    return (int)((const re_range *)a)->low - (int)((const re_range *)b)->low;
}

void re_tidy(re_set *set) {
    if (set->count < 2)
        return;
    qsort(set->ranges, set->count, sizeof(re_range), compare_ranges);
    re_range *last = set->ranges;
    for (const re_range *next = last + 1; next < set->ranges + set->count; next++)
        if (next->low > last->high + 1)
            *++last = *next;
        else if (next->high > last->high)
            last->high = next->high;
    set->count = (size_t)(last - set->ranges) + 1;
}

re_set re_complement(re_scratch *scratch, re_set set) {
    re_set rest = {0};
    uint32_t low = 0;
    for (size_t i = 0; i < set.count; i++) {
        if (set.ranges[i].low > low)
            re_add_range(scratch, &rest, low, set.ranges[i].low - 1);
        low = set.ranges[i].high + 1;
    }
    if (low <= RE_LAST_CODE_POINT)
        re_add_range(scratch, &rest, low, RE_LAST_CODE_POINT);
    return rest;
}

re_set re_difference(re_scratch *scratch, re_set set, re_set other) {
    re_set outside = re_complement(scratch, set);
    re_add_set(scratch, &outside, other);
    re_tidy(&outside);
    return re_complement(scratch, outside);
}

bool re_overlaps(re_set set, uint32_t low, uint32_t high) {
    for (size_t start = 0, end = set.count; start < end;) {
        size_t middle = (start + end) / 2;
        if (set.ranges[middle].high < low)
            start = middle + 1;
        else if (set.ranges[middle].low > high)
            end = middle;
        else
            return true;
    }
    return false;
}

enum {
    LONG_S = 0x17F,
    KELVIN_SIGN = 0x212A,
    LAST_CASED = 0x1FFFF,
    MAX_CASE_PAIRS = 2048
};

/* The library has only full case folding. This is the simple one, where that gives several. */
static uint32_t fold_simply(uint32_t c) {
    static const uint32_t exceptions[][2] = {
        {0x130, 0x130}, {0x1FD3, 0x390}, {0x1FE3, 0x3B0}, {0xFB05, 0xFB06}};
    for (size_t i = 0; i < sizeof exceptions / sizeof *exceptions; i++)
        if (c == exceptions[i][0])
            return exceptions[i][1];
    return uc_tolower(c);
}

uint32_t re_canonicalize(uint32_t c, bool unicode) {
    if (c < 128)
        return c - (unicode ? 'A' : 'a') < 26 ? c ^ 0x20 : c;
    if (!uc_is_property_changes_when_casemapped(c))
        return c;
    uint32_t mapped[8]; /* no mapping is longer than three */
    size_t length = sizeof mapped / sizeof *mapped;
    if (!(unicode ? u32_casefold : u32_toupper)(&c, 1, "", NULL, mapped, &length))
        return c;
    if (unicode)
        return length == 1 ? mapped[0] : fold_simply(c);
    return length == 1 && mapped[0] >= 128 ? mapped[0] : c;
}

typedef struct {
    uint32_t other, canonical;
} case_pair;

/* The characters that are not their own canonical form. */
struct re_case_table {
    size_t count;
    case_pair pairs[MAX_CASE_PAIRS];
};

static const struct re_case_table *case_table(re_scratch *scratch, re_tables *tables,
                                              bool unicode) {
    struct re_case_table *table = tables->cases[unicode];
    if (table)
        return table;
    if (!(table = tables->cases[unicode] = held_zeros(sizeof *table)))
        re_fail(scratch, RE_NO_MEMORY);
    for (uint32_t c = 0; c <= (unicode ? LAST_CASED : 0xFFFF); c++) {
        uint32_t canonical = re_canonicalize(c, unicode);
        if (canonical != c && table->count < MAX_CASE_PAIRS)
            table->pairs[table->count++] = (case_pair){c, canonical};
    }
    return table;
}

static void add_shifted(re_scratch *scratch, re_set *set, re_range range, uint32_t from) {
    uint32_t low = range.low > from ? range.low : from;
    uint32_t high = range.high < from + 25 ? range.high : from + 25;
    if (low <= high)
        re_add_range(scratch, set, low ^ 0x20, high ^ 0x20);
}

static void add_ascii_cases(re_scratch *scratch, re_set *all, re_set set, bool unicode) {
    for (size_t i = 0; i < set.count; i++) {
        add_shifted(scratch, all, set.ranges[i], 'A');
        add_shifted(scratch, all, set.ranges[i], 'a');
    }
    re_tidy(all);
    if (unicode && re_overlaps(*all, 's', 's'))
        re_add_range(scratch, all, LONG_S, LONG_S);
    if (unicode && re_overlaps(*all, 'k', 'k'))
        re_add_range(scratch, all, KELVIN_SIGN, KELVIN_SIGN);
}

static void add_any_cases(re_scratch *scratch, re_set *all, re_set set,
                          const struct re_case_table *table) {
    const case_pair *end = table->pairs + table->count;
    for (const case_pair *pair = table->pairs; pair < end; pair++)
        if (re_overlaps(set, pair->other, pair->other))
            re_add_range(scratch, all, pair->canonical, pair->canonical);
    re_tidy(all);
    re_set with_canonical = *all;
    for (const case_pair *pair = table->pairs; pair < end; pair++)
        if (re_overlaps(with_canonical, pair->canonical, pair->canonical))
            re_add_range(scratch, all, pair->other, pair->other);
}

re_set re_with_other_cases(re_scratch *scratch, re_tables *tables, re_set set, bool unicode) {
    if (re_is_one_character(set) && !uc_is_property_changes_when_casemapped(set.ranges[0].low))
        return set;
    re_set all = {0};
    re_add_set(scratch, &all, set);
    if (re_overlaps(set, 128, RE_LAST_CODE_POINT))
        add_any_cases(scratch, &all, set, case_table(scratch, tables, unicode));
    else
        add_ascii_cases(scratch, &all, set, unicode);
    re_tidy(&all);
    return all;
}

void re_free_tables(re_tables *tables) {
    held_free(tables->cases[0]);
    held_free(tables->cases[1]);
    for (size_t i = 0; i < RE_KEPT_PROPERTIES; i++)
        held_free(tables->properties[i]);
}
