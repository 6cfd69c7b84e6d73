/* Reading flags' values as people type them. */
#include "harness/cli/cli.h"

#include <ctype.h>
#include <strings.h>

#include "gclab/heap.h"

enum {
    SIZES_IN_A_RANGE = 8,
    MOST_RATES = 64,
    LEAST_LIKELY_BYTES = 64,
    LARGEST_FACTOR = 1000000
};

bool read_switch(const char *value, void *member, problem *why) {
    (void)value, (void)why;
    *(bool *)member = true;
    return true;
}

bool read_string(const char *value, void *member, problem *why) {
    (void)why;
    *(const char **)member = intern(value);
    return true;
}

bool read_another(const char *value, void *member, problem *why) {
    (void)why;
    LIST_PUSH(*(string_list *)member, intern(value));
    return true;
}

/* Such as 512,640: whole words, in rising order, and room for some objects. */
static bool are_tiny_heaps(unsigned long first, unsigned long second) {
    return first >= LEAST_LIKELY_BYTES && second > first && (first | second) % GC_WORD_BYTES == 0;
}

/* Refuses a list in which a comma may be a decimal point, as in 12,5M, or may group thousands, as
 * in 2,048. Among sizes so may that of 65,536, since a heap of 65 bytes is unlikely. */
static bool check_commas(const char *list, bool of_sizes, problem *why) {
    for (const char *comma = list; (comma = strchr(comma, ',')); comma++) {
        const char *start = comma, *after = comma + 1;
        while (start > list && isdigit((unsigned char)start[-1]))
            start--;
        bool is_fraction =
            start > list && start[-1] == '.' && (start - 1 == list || start[-2] != '.');
        size_t digits = strspn(after, "0123456789"),
               length = digits + strcspn(after + digits, ",.");
        if (start == comma || comma - start > 3 || is_fraction || digits == 0)
            continue;
        unsigned long first = strtoul(start, NULL, 10), second = strtoul(after, NULL, 10);
        if (digits == 3 && length == 3 && are_tiny_heaps(first, second) && *after != '0')
            continue;
        unsigned long joined = 1000 * first + second;
        if (!of_sizes && digits == 3 && *after != '0' && (joined & (joined - 1)) == 0)
            warning("'%lu,%lu' is taken as two items. For one, write %lu", first, second, joined);
        if ((digits > 1 && *after == '0') ||
            (of_sizes && (digits == 3 || (length > digits && digits < 3))))
            return bad_input(why,
                             "'%.*s' is ambiguous: a comma separates items. Write one number as "
                             "%.*s%s%.*s, and two as '%.*s, %.*s'",
                             (int)(after + length - start), start, (int)(comma - start), start,
                             digits == 3 ? "" : ".", (int)length, after, (int)(comma - start),
                             start, (int)length, after);
    }
    return true;
}

static bool read_each(const char *list, value_reader *read, void *member, problem *why) {
    g_auto(GStrv) items = g_strsplit(list, ",", 0);
    for (char **item = items; *item; item++)
        if (!(*g_strstrip(*item) ? read(*item, member, why)
                                 : bad_input(why, "'%s' has an empty item", list)))
            return false;
    return true;
}

bool read_names(const char *value, void *member, problem *why) {
    return read_each(value, read_another, member, why);
}

static bool add_growth_rule(const char *value, void *member, problem *why) {
    const string_list *rules = member;
    gc_error error;
    if (!gc_check_growth(value, NULL, NULL, &error))
        return bad_input(why, "%s", error.message);
    for (size_t i = 0; i < rules->count; i++)
        if (same_name(rules->items[i], value))
            return true;
    return read_another(value, member, why);
}

bool read_growth_rules(const char *value, void *member, problem *why) {
    return read_each(value, add_growth_rule, member, why);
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
    return check_commas(value, false, why) && read_each(value, add_positive, member, why);
}

static bool read_positive_size(const char *value, void *bytes, problem *why) {
    gc_error error;
    if (!gc_parse_size(value, bytes, &error))
        return bad_input(why, "%s", error.message);
    return *(uint64_t *)bytes >= LEAST_LIKELY_BYTES || !is_bare_number(value) ||
           bad_input(why,
                     "'%.64s' has no unit: did you mean %.64sK or %.64sM? For bytes, write %.64sB",
                     value, value, value, value);
}

/* A size wins over a file of that name, and a mistyped size is not taken for a missing file. */
bool read_ballast(const char *value, void *member, problem *why) {
    ballast_request *ballast = member;
    *ballast = (ballast_request){0};
    if (g_str_equal(value, "0") || read_positive_size(value, &ballast->bytes, why))
        return true;
    if (strchr("0123456789+-", *value) && !path_exists(value))
        return bad_input(why, "%s%s Nor is there a file of that name", why->message,
                         g_str_has_suffix(why->message, "?") ? "" : ".");
    *ballast = (ballast_request){.path = intern(value)};
    return true;
}

bool read_word(const char *value, void *member, problem *why) {
    if (!g_str_equal(value, "4") && !g_str_equal(value, "8"))
        return bad_input(why, "a word has 4 or 8 bytes, not '%.64s'", value);
    return read_positive(value, member, why);
}

bool read_time(const char *value, void *member, problem *why) {
    gc_error error;
    return gc_parse_time(value, member, &error) || bad_input(why, "%s", error.message);
}

bool read_factor(const char *value, void *member, problem *why) {
    const char *unit;
    double factor = gc_read_decimal(value, &unit);
    if (!(factor > 0 && factor <= LARGEST_FACTOR) || (*unit && strcasecmp(unit, "x") != 0))
        return bad_input(why, "'%.64s' is not a multiple above 0 and at most %d, such as 2.5x",
                         value, LARGEST_FACTOR);
    *(double *)member = factor;
    return true;
}

bool read_share(const char *value, void *member, problem *why) {
    const char *unit;
    double number = gc_read_decimal(value, &unit);
    double share = g_str_equal(unit, "%") ? number / 100 : *unit ? 0 : number;
    if (!(share > 0 && share <= 1))
        return bad_input(why, "'%.64s' is not a share above 0%% and at most 100%%, such as 50%%",
                         value);
    *(double *)member = share;
    return true;
}

/* Without its sign, 0.5 could be 0.5% or 50%. Only 0 is the same either way. */
bool read_margin(const char *value, void *member, problem *why) {
    const char *unit;
    double number = gc_read_decimal(value, &unit);
    if (number > 0 && number <= 1 && !*unit)
        return bad_input(why, "'%.64s' is ambiguous: did you mean %g%% or %g%%?", value, number,
                         100 * number);
    if (number > 1 && !*unit)
        return bad_input(why, "'%.64s' needs its sign: write a percentage such as 2%% or %g%%",
                         value, number);
    if (number < 0 || number / 100 > LARGEST_FACTOR || (*unit && !g_str_equal(unit, "%")))
        return bad_input(why, "'%.64s' is not a percentage of 0%% or more, such as 2%%", value);
    *(double *)member = number / 100;
    return true;
}

bool read_percentage(const char *value, void *member, problem *why) {
    return read_margin(value, member, why) && read_share(value, member, why);
}

static bool read_heap(const char *value, heap_request *heap, problem *why) {
    *heap = (heap_request){0};
    size_t length = strlen(value);
    heap->is_xmin =
        length >= strlen("xmin") && strcasecmp(value + length - strlen("xmin"), "xmin") == 0;
    if (heap->is_xmin)
        return read_factor(first_bytes(value, length - strlen("min")), &heap->multiple, why) ||
               bad_input(why, "'%.64s' is not a multiple above 0 and at most %d, such as 2.5xmin",
                         value, LARGEST_FACTOR);
    if (g_str_has_suffix(value, "x") || g_str_has_suffix(value, "X"))
        return read_factor(value, &heap->multiple, why);
    if (read_positive_size(value, &heap->bytes, why))
        return true;
    return is_bare_number(value) && read_factor(value, &heap->multiple, &(problem){0}) &&
           bad_input(
               why,
               "'%.64s' is ambiguous: did you mean %.64sx the live data, or a size such as %.64sM?",
               value, value, value);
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
    return (heap_request){.multiple = fmax(from, round(size * scale) / scale), low.is_xmin};
}

static bool add_range(const char *range, const char *dots, heap_list *heaps, problem *why) {
    heap_request low, high;
    bool read = read_heap(first_bytes(range, (size_t)(dots - range)), &low, why) &&
                read_heap(dots + 2, &high, why);
    if (!read)
        return false;
    if (!low.bytes != !high.bytes || low.is_xmin != high.is_xmin)
        return bad_input(why, "the range '%s' needs two sizes or two multiples of one kind", range);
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

/* The ends of a range are two sizes of the list. */
static bool add_sizes(const char *value, void *sizes, problem *why) {
    const char *dots = strstr(value, "..");
    if (dots)
        LIST_PUSH(*(string_list *)sizes, first_bytes(value, (size_t)(dots - value)));
    return read_another(dots ? dots + 2 : value, sizes, why);
}

bool read_heaps(const char *value, void *member, problem *why) {
    g_autofree string_list sizes = {0};
    /* A lone comma may be a decimal point. Several are a list's. */
    bool is_plain = read_each(value, add_sizes, &sizes, why) &&
                    (strchr(value, ',') == strrchr(value, ',') || check_units(&sizes, why)) &&
                    check_commas(value, true, why) && check_units(&sizes, why);
    return is_plain && read_each(value, add_heaps, member, why);
}

bool read_memories(const char *value, void *member, problem *why) {
    ((heap_list *)member)->count = 0;
    return read_heaps(value, member, why);
}

/* Those within a range keep two digits. */
static bool add_rates(const char *value, void *member, problem *why) {
    const char *dots = strstr(value, "..");
    uint64_t low = 0, high = 0;
    if (!dots)
        return add_positive(value, member, why);
    if (!read_positive(first_bytes(value, (size_t)(dots - value)), &low, why) ||
        !read_positive(dots + 2, &high, why))
        return false;
    if (low >= high)
        return bad_input(why, "the range '%s' must go from smaller to larger", value);
    LIST_PUSH(*(number_list *)member, low);
    for (int i = 1; i < SIZES_IN_A_RANGE - 1; i++) {
        double rate = (double)low * pow((double)high / (double)low, i / (SIZES_IN_A_RANGE - 1.0));
        double grain = pow(10, fmax(floor(log10(rate)) - 1, 0));
        uint64_t rounded = (uint64_t)(round(rate / grain) * grain);
        LIST_PUSH(*(number_list *)member, CLAMP(rounded, low, high));
    }
    LIST_PUSH(*(number_list *)member, high);
    return true;
}

static int by_number(const void *a, const void *b) {
    return ORDER_OF(*(const uint64_t *)a, *(const uint64_t *)b);
}

bool read_rates(const char *value, void *member, problem *why) {
    g_autofree number_list rates = {0};
    if (!check_commas(value, false, why) || !read_each(value, add_rates, &rates, why))
        return false;
    if (rates.count == 0 || rates.count > MOST_RATES)
        return bad_input(why, "give from 1 to %d rates", MOST_RATES);
    qsort(rates.items, rates.count, sizeof *rates.items, by_number);
    g_autofree string_list words = {0};
    EACH(rate, rates)
        add_once(&words, format_string("%" PRIu64, *rate));
    *(const char **)member = join_strings(&words, ",");
    return true;
}
