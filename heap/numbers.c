/* Sizes, times and numbers as people type them. */
#include "gclab/options.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define DIGITS "0123456789"
#define MAX_DECIMALS 18

static const char units[] = "KMGT";

/* The power of two that a suffix stands for, or -1. */
static int unit_shift(const char *suffix) {
    if (!*suffix || strcasecmp(suffix, "B") == 0)
        return 0;
    for (int i = 0; units[i]; i++)
        if (strncasecmp(suffix, units + i, 1) == 0 &&
            (!suffix[1] || strcasecmp(suffix + 1, "B") == 0 || strcasecmp(suffix + 1, "iB") == 0))
            return 10 * (i + 1);
    return -1;
}

/* floor(0.DECIMALS * 2^shift), by doubling, so that no float or locale has a say. */
static uint64_t scale_fraction(const char *decimals, size_t count, int shift) {
    uint64_t numerator = 0, denominator = 1, scaled = 0;
    for (size_t i = 0; i < count && i < MAX_DECIMALS; i++) {
        numerator = 10 * numerator + (uint64_t)(decimals[i] - '0');
        denominator *= 10;
    }
    for (; shift > 0; shift--) {
        scaled = 2 * scaled + 2 * numerator / denominator;
        numerator = 2 * numerator % denominator;
    }
    return scaled;
}

bool gc_parse_size(const char *text, uint64_t *bytes, gc_error *error) {
    if (*text == '-')
        return gc_refuse(error, "size '%.64s' is negative", text);
    size_t digits = strspn(text, DIGITS);
    const char *decimals = text + digits + (text[digits] == '.');
    size_t decimal_count = strspn(decimals, DIGITS);
    const char *suffix = decimals + decimal_count;
    int shift = unit_shift(suffix + strspn(suffix, " "));
    if (digits + decimal_count == 0 || shift < 0)
        return gc_refuse(error, "'%.64s' is not a size, such as 65536, 64K, 1.5M or 1G", text);
    if (shift == 0 && decimal_count > 0 && (decimal_count > 1 || *decimals != '0'))
        return gc_refuse(
            error, "size '%.64s' is not a whole number of bytes: did you mean %.*sK or %.*sM?",
            text, (int)(suffix - text), text, (int)(suffix - text), text);
    errno = 0;
    uint64_t whole = digits ? strtoull(text, NULL, 10) : 0;
    if (errno || whole > (uint64_t)INT64_MAX >> shift)
        return gc_refuse(error, "size '%.64s' is too large: it overflows 63 bits", text);
    *bytes = (whole << shift) + scale_fraction(decimals, decimal_count, shift);
    return *bytes > 0 || gc_refuse(error, "size '%.64s' is zero: it must be more than 0", text);
}

void gc_format_size(uint64_t bytes, char *out, size_t size) {
    int unit = 0;
    for (; bytes && bytes % 1024 == 0 && units[unit]; unit++)
        bytes /= 1024;
    snprintf(out, size, "%" PRIu64 "%.*s", bytes, unit > 0, units + (unit ? unit - 1 : 0));
}

double gc_read_decimal(const char *text, const char **unit) {
    double number = 0, scale = 1;
    size_t whole = strspn(text, DIGITS), point = text[whole] == '.';
    size_t length = whole + point + strspn(text + whole + point, DIGITS);
    for (size_t i = 0; i < length && i <= whole + MAX_DECIMALS; i++) {
        number = i == whole ? number : 10 * number + (text[i] - '0');
        scale *= i > whole ? 10 : 1;
    }
    *unit = text + length + strspn(text + length, " ");
    return length > point ? number / scale : -1;
}

static const struct {
    const char *names; /* the first is the one that is written */
    int64_t ns;
} time_units[] = {{" ns ", 1},
                  {" us \xC2\xB5s \xCE\xBCs ", 1000},
                  {" ms ", 1000000},
                  {" s sec secs second seconds ", 1000000000},
                  {" m min mins minute minutes ", 60000000000},
                  {" h hr hrs hour hours ", 3600000000000}};

#define TIME_UNITS (sizeof time_units / sizeof *time_units)

/* Negative unless it is a number and a unit. `rest` is what follows. */
static double read_duration(const char *text, const char **rest) {
    const char *unit;
    double number = gc_read_decimal(text, &unit);
    size_t length = strcspn(unit, DIGITS ". ");
    char word[16];
    snprintf(word, sizeof word, " %.*s ", length < 12 ? (int)length : 12, unit);
    *rest = unit + length + strspn(unit + length, " ");
    for (size_t i = 0; i < TIME_UNITS; i++)
        if (strcasestr(time_units[i].names, word))
            return number * (double)time_units[i].ns;
    return -1;
}

bool gc_parse_time(const char *text, int64_t *ns, gc_error *error) {
    double sum = 0;
    for (const char *rest = text; *rest;) {
        double part = read_duration(rest, &rest);
        if (part < 0)
            return gc_refuse(
                error, "'%.64s' is not a time, such as 500ns, 200us, 1.5ms, 60s, 5m or 2h", text);
        sum += part;
    }
    if (sum < 0.5 || sum > 1e18)
        return gc_refuse(error, "'%.64s' is not between 1ns and 1000000000s", text);
    *ns = (int64_t)(sum + 0.5);
    return true;
}

void gc_format_time(int64_t ns, char *out, size_t size) {
    size_t unit = 0;
    while (ns && unit + 1 < TIME_UNITS && ns % time_units[unit + 1].ns == 0)
        unit++;
    const char *name = time_units[unit].names + 1;
    snprintf(out, size, "%" PRId64 "%.*s", ns / time_units[unit].ns, (int)strcspn(name, " "), name);
}

bool gc_parse_integer(const char *text, int64_t min, int64_t max, int64_t *value, gc_error *error) {
    const char *digits = text + (*text == '-');
    if (!*digits || digits[strspn(digits, DIGITS)])
        return gc_refuse(error, "'%.64s' is not a whole number", text);
    errno = 0;
    *value = strtoll(text, NULL, 10);
    return (!errno && *value >= min && *value <= max) ||
           gc_refuse(error, "'%.64s' is not between %" PRId64 " and %" PRId64, text, min, max);
}
