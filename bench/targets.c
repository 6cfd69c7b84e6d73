#include "bench/targets.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>

static bool detail_is_shown;

estimate exactly(double value) {
    return (estimate){value, NAN, NAN};
}

__attribute__((format(printf, 5, 0))) static void print_row(const char *relation, double limit,
                                                            bool met, estimate measured,
                                                            const char *format, va_list arguments) {
    printf("| ");
    vprintf(format, arguments);
    printf(isnan(measured.value) ? " | did not finish" : " | %.3g", measured.value);
    if (estimate_has_interval(measured))
        printf(" (%.3g to %.3g)", measured.low, measured.high);
    if (relation)
        printf(" | %s %g | %s |\n", relation, limit, met ? "met" : "**not met**");
    else
        printf(" | | |\n");
    fflush(stdout);
}

#define PRINT_ROW(relation, limit, met)                                                            \
    va_list arguments;                                                                             \
    va_start(arguments, format);                                                                   \
    print_row(relation, limit, met, measured, format, arguments);                                  \
    va_end(arguments)

void at_most(double limit, estimate measured, const char *format, ...) {
    PRINT_ROW("≤", limit, measured.value <= limit);
}

void at_least(double limit, estimate measured, const char *format, ...) {
    PRINT_ROW("≥", limit, measured.value >= limit);
}

void for_reference(estimate measured, const char *format, ...) {
    PRINT_ROW(NULL, 0, true);
}

void not_measured(const char *row) {
    printf("| %s | not measured | | |\n", row);
}

void show_detail(bool shown) {
    detail_is_shown = shown;
}

void in_detail(estimate measured, const char *format, ...) {
    if (!detail_is_shown)
        return;
    PRINT_ROW(NULL, 0, true);
}

estimate per_second(estimate ns, double amount) {
    return (estimate){amount * 1e9 / ns.value, amount * 1e9 / ns.high, amount * 1e9 / ns.low};
}
