#include "harness/cli/values.h"

#include <math.h>
#include <string.h>
#include <strings.h>

#include "gclab/options.h"
#include "harness/base/text.h"
#include "harness/cli/settings.h"

enum {
    SIZES_IN_A_RANGE = 8,
    LARGEST_FACTOR = 1000000
};

bool read_switch(const char *value, void *member, problem *why) {
    (void)value, (void)why;
    *(bool *)member = true;
    return true;
}

bool read_string(const char *value, void *member, problem *why) {
    (void)why;
    replace_string(member, value);
    return true;
}

bool read_another(const char *value, void *member, problem *why) {
    (void)why;
    LIST_PUSH(*(string_list *)member, copy_string(value));
    return true;
}

static bool read_each(const char *list, value_reader *read, void *member, problem *why) {
    string_list items = {0};
    split_string(list, ',', &items);
    bool all_read = true;
    for (size_t i = 0; i < items.count && all_read; i++) {
        const char *item = items.items[i] + strspn(items.items[i], " ");
        all_read = *item ? read(item, member, why) : bad_input(why, "'%s' has an empty item", list);
    }
    string_list_free(&items);
    return all_read;
}

bool read_names(const char *value, void *member, problem *why) {
    return read_each(value, read_another, member, why);
}

static bool read_at_least(int64_t least, const char *value, uint64_t *number, problem *why) {
    int64_t read;
    gc_error error;
    if (!gc_parse_integer(value, INT64_MIN, INT64_MAX, &read, &error) || read < least)
        return bad_input(why, "'%.64s' is not a whole number from %d to 2^63 - 1", value,
                         (int)least);
    *number = (uint64_t)read;
    return true;
}

bool read_whole(const char *value, void *member, problem *why) {
    return read_at_least(0, value, member, why);
}

bool read_positive(const char *value, void *member, problem *why) {
    return read_at_least(1, value, member, why);
}

static bool add_positive(const char *value, void *member, problem *why) {
    uint64_t number = 0;
    if (!read_positive(value, &number, why))
        return false;
    LIST_PUSH(*(number_list *)member, number);
    return true;
}

bool read_positives(const char *value, void *member, problem *why) {
    return read_each(value, add_positive, member, why);
}

static bool read_positive_size(const char *value, uint64_t *bytes, problem *why) {
    gc_error error;
    return gc_parse_size(value, bytes, &error) || bad_input(why, "%s", error.message);
}

bool read_size(const char *value, void *member, problem *why) {
    *(uint64_t *)member = 0;
    return same_string(value, "0") || read_positive_size(value, member, why);
}

/* Plain decimals only, where strtod would take "nan", "-1" and "0x10". NAN if there is none. */
static double read_decimal(const char *value, const char **unit) {
    char *digits = copy_bytes(value, strspn(value, "0123456789.")), *end;
    double number = strtod(digits, &end);
    size_t length = (size_t)(end - digits);
    free(digits);
    *unit = value + length + strspn(value + length, " ");
    return length ? number : (double)NAN;
}

bool read_time(const char *value, void *member, problem *why) {
    static const struct {
        const char *name;
        double ns;
    } units[] = {{"ns", 1}, {"us", 1e3}, {"\xC2\xB5s", 1e3}, {"ms", 1e6}, {"s", 1e9}};
    const char *unit;
    double number = read_decimal(value, &unit);
    for (size_t i = 0; i < COUNT_OF(units) && !isnan(number); i++) {
        if (!same_string(unit, units[i].name))
            continue;
        double ns = round(number * units[i].ns);
        if (ns < 1 || ns > 1e18)
            return bad_input(why, "'%.64s' is not between 1ns and 1000000000s", value);
        *(int64_t *)member = (int64_t)ns;
        return true;
    }
    return bad_input(why, "'%.64s' is not a time, such as 500ns, 200us, 1.5ms or 60s", value);
}

bool read_factor(const char *value, void *member, problem *why) {
    const char *unit;
    double factor = read_decimal(value, &unit);
    if (!(factor > 0 && factor <= LARGEST_FACTOR) || (*unit && strcasecmp(unit, "x") != 0))
        return bad_input(why, "'%.64s' is not a multiple above 0 and at most %d, such as 2.5x",
                         value, LARGEST_FACTOR);
    *(double *)member = factor;
    return true;
}

bool read_percentage(const char *value, void *member, problem *why) {
    const char *unit;
    double number = read_decimal(value, &unit);
    double share = same_string(unit, "%") ? number / 100 : *unit ? 0 : number;
    if (!(share > 0 && share <= 1))
        return bad_input(why, "'%.64s' is not a share above 0%% and at most 100%%, such as 50%%",
                         value);
    *(double *)member = share;
    return true;
}

static bool read_heap(const char *value, heap_request *heap, problem *why) {
    *heap = (heap_request){0};
    if (ends_with(value, "x") || ends_with(value, "X"))
        return read_factor(value, &heap->multiple, why);
    return read_positive_size(value, &heap->bytes, why);
}

/* Equal ratios, so that sizes lie closer at the tight end, where time changes fastest. The inner
 * ones are rounded, to be read and typed, but never by more than a small part of a step. */
static heap_request within_range(heap_request low, heap_request high, int index) {
    double from = low.multiple + (double)low.bytes, to = high.multiple + (double)high.bytes;
    double ratio = pow(to / from, 1.0 / (SIZES_IN_A_RANGE - 1));
    double size = from * pow(ratio, index), tolerance = size * (ratio - 1) / 8;
    if (low.bytes) {
        double grain = exp2(fmax(0, floor(log2(tolerance))));
        return (heap_request){.bytes = (uint64_t)(round(size / grain) * grain)};
    }
    double scale = pow(10, fmin(15, fmax(2, ceil(-log10(tolerance)))));
    return (heap_request){.multiple = fmax(from, round(size * scale) / scale)};
}

static bool add_range(const char *range, const char *dots, heap_list *heaps, problem *why) {
    heap_request low, high;
    char *first = copy_bytes(range, (size_t)(dots - range));
    bool read = read_heap(first, &low, why) && read_heap(dots + 2, &high, why);
    free(first);
    if (!read)
        return false;
    if (!low.bytes != !high.bytes)
        return bad_input(why, "the range '%s' needs two sizes or two multiples", range);
    if (low.bytes >= high.bytes && low.multiple >= high.multiple)
        return bad_input(why, "the range '%s' must go from smaller to larger", range);
    LIST_PUSH(*heaps, low);
    for (int i = 1; i < SIZES_IN_A_RANGE - 1; i++)
        LIST_PUSH(*heaps, within_range(low, high, i));
    LIST_PUSH(*heaps, high);
    return true;
}

static bool add_heaps(const char *value, void *member, problem *why) {
    const char *dots = strstr(value, "..");
    if (dots)
        return add_range(value, dots, member, why);
    heap_request heap;
    if (!read_heap(value, &heap, why))
        return false;
    LIST_PUSH(*(heap_list *)member, heap);
    return true;
}

bool read_heaps(const char *value, void *member, problem *why) {
    return read_each(value, add_heaps, member, why);
}
