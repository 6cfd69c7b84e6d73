#include "harness/base/base.h"

#include "gclab/options.h"

static int decimals_for_three_digits(double amount) {
    return fabs(amount) < 9.995 ? 2 : fabs(amount) < 99.95 ? 1 : 0;
}

const char *human_size(double bytes) {
    static const char *const units[] = {"B", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"};
    size_t unit = 0;
    for (; fabs(bytes) >= 1023.5 && unit + 1 < G_N_ELEMENTS(units); unit++)
        bytes /= 1024;
    int decimals = unit == 0 || bytes == floor(bytes) ? 0 : decimals_for_three_digits(bytes);
    return format_string("%.*f %s", decimals, bytes, units[unit]);
}

const char *human_time(double ns) {
    static const char *const units[] = {"ns", "us", "ms", "s"};
    size_t unit = 0;
    for (; fabs(ns) >= 999.5 && unit + 1 < G_N_ELEMENTS(units); unit++)
        ns /= 1000;
    return format_string("%.*f %s", unit == 0 ? 0 : decimals_for_three_digits(ns), ns, units[unit]);
}

const char *human_count(int64_t count) {
    g_autoptr(GString) digits = g_string_new(NULL);
    g_string_printf(digits, "%" PRId64, count);
    for (gssize at = (gssize)digits->len - 3; at > (count < 0); at -= 3)
        g_string_insert_c(digits, at, ',');
    return intern(digits->str);
}

const char *exact_size(uint64_t bytes) {
    static const char *const units[] = {"", "K", "M", "G"};
    size_t unit = 0;
    for (; bytes > 0 && bytes % 1024 == 0 && unit + 1 < G_N_ELEMENTS(units); unit++)
        bytes /= 1024;
    return format_string("%" PRIu64 "%s", bytes, units[unit]);
}

void append_real(GString *to, double number) {
    char written[G_ASCII_DTOSTR_BUF_SIZE];
    for (int digits = 15; digits <= 17; digits++) {
        snprintf(written, sizeof written, "%.*g", digits, number);
        if (strtod(written, NULL) == number)
            break;
    }
    g_string_append(to, written);
}

const char *exact_real(double number) {
    g_autoptr(GString) digits = g_string_new(NULL);
    append_real(digits, number);
    return intern(digits->str);
}

static const char *three_digits(double value, const char *suffix) {
    double size = fabs(value);
    int decimals = size == 0 || size >= 99.95 ? 0 : 2 - (int)floor(log10(size * 1.0005));
    return size >= 1e15 || decimals > 8 ? format_string("%.3g%s", value, suffix)
                                        : format_string("%.*f%s", decimals, value, suffix);
}

const char *quantity(quantity_unit unit, double value) {
    if (!isfinite(value))
        return "-";
    if (unit == UNIT_NS)
        return human_time(value);
    if (unit == UNIT_BYTES)
        return human_size(value);
    if (unit == UNIT_SHARE)
        return fabs(value) >= 0.9995 || value == 0 ? three_digits(100 * value, "%")
                                                   : format_string("%.1f%%", 100 * value);
    if (unit == UNIT_COUNT && fabs(value) < 1e18)
        return human_count(llround(value));
    return three_digits(value, "");
}

const char *round_quantity(quantity_unit unit, double value) {
    const char *whole = quantity(value == 0 ? UNIT_NUMBER : unit, value);
    if (unit == UNIT_COUNT && value >= 1e6)
        whole = value < 1e9 ? three_digits(value / 1e6, "M") : three_digits(value / 1e9, "G");
    const char *point = strchr(whole, '.');
    if (!point)
        return whole;
    const char *end = point + 1 + strspn(point + 1, G_CSET_DIGITS), *cut = end;
    while (cut[-1] == '0')
        cut--;
    return format_string("%.*s%s", (int)((cut - 1 == point ? point : cut) - whole), whole, end);
}

enum {
    PLAINLY_BYTES = 64 * 1024,
    /* A forgotten unit makes a step of about 1,024 between two sizes. */
    WIDEST_USUAL_STEP = 32
};

bool is_bare_number(const char *item) {
    return *item && !item[strspn(item, "0123456789.")];
}

/* The unit of `other`, if a number of that many bytes is far from it. Otherwise NULL. */
static const char *unit_that_fits(uint64_t bare, const char *other) {
    const char *unit = other + strspn(other, "0123456789. ");
    uint64_t bytes;
    if (unit == other || !*unit)
        return NULL;
    if (strchr("xX", *unit))
        return unit[1] ? NULL : unit;
    return gc_parse_size(other, &bytes, NULL) && bytes / WIDEST_USUAL_STEP > bare ? unit : NULL;
}

/* A near item that is more than a number, or "". */
static const char *neighbour_with_unit(const string_list *items, size_t index) {
    const char *found = "";
    for (size_t i = 0; i < items->count && (i <= index + 1 || !*found); i++)
        found = is_bare_number(items->items[i]) ? found : items->items[i];
    return found;
}

bool check_units(const string_list *items, problem *why) {
    for (size_t i = 0; i < items->count; i++) {
        const char *item = items->items[i];
        uint64_t bare;
        if (!is_bare_number(item) || !gc_parse_size(item, &bare, NULL) || bare >= PLAINLY_BYTES)
            continue;
        const char *other = neighbour_with_unit(items, i), *unit = unit_that_fits(bare, other);
        if (unit)
            return bad_input(why,
                             "'%.64s' beside '%.64s' is ambiguous: did you mean %.64s%s? For "
                             "bytes, write %.64sB",
                             item, other, item, unit, item);
    }
    return true;
}

static int64_t clock_ns(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return (int64_t)now.tv_sec * 1000000000 + now.tv_nsec;
}

int64_t monotonic_ns(void) {
    return clock_ns(CLOCK_MONOTONIC);
}

int64_t processor_ns(void) {
    return clock_ns(CLOCK_PROCESS_CPUTIME_ID);
}
