#include "bench/race.h"

#include <math.h>
#include <string.h>

#include "harness/base/files.h"
#include "harness/base/hash.h"
#include "harness/base/program.h"
#include "harness/base/units.h"

size_t race_enter(race *r, const char *format, ...) {
    text command = {0};
    va_list arguments;
    va_start(arguments, format);
    text_addv(&command, format, arguments);
    va_end(arguments);
    LIST_PUSH(*r, (entrant){.command = text_take(&command)});
    return r->count - 1;
}

static json *run_once(const char *command) {
    string_list words = {0};
    split_string(command, ' ', &words);
    char *self = own_executable(), *folder = path_folder(self);
    char *path = format_string("%s/../%s", folder, words.items[0]);
    replace_string(&words.items[0], path);
    LIST_PUSH(words, NULL);

    problem why;
    program_result result;
    int64_t start = monotonic_ns();
    if (!run_program(&(program){.arguments = (const char *const *)words.items}, &result, &why))
        exit(fail_with(&why));
    int64_t wall = monotonic_ns() - start;
    if (result.status != STATUS_DONE && result.status != STATUS_UNFINISHED)
        exit(fail(STATUS_FAILED, "%s ended with status %d: %s", command, result.status,
                  text_string(&result.errors)));
    json *record = json_parse(text_string(&result.output), result.output.length, &why);
    record = record ? record : json_object();
    json_set(record, "wall_ns", json_integer(wall));
    json_set(record, "finished", json_bool(result.status == STATUS_DONE));

    program_result_free(&result);
    string_list_free(&words);
    free(self), free(folder), free(path);
    return record;
}

void race_run(race *r, size_t rounds) {
    size_t *order = must_alloc(r->count, sizeof *order);
    for (size_t round = 0; round < rounds; round++) {
        for (size_t i = 0; i < r->count; i++) {
            size_t other = hash_number(round, i) % (i + 1);
            order[i] = order[other];
            order[other] = i;
        }
        for (size_t i = 0; i < r->count; i++) {
            entrant *next = &r->items[order[i]];
            LIST_PUSH(next->records, run_once(next->command));
        }
    }
    free(order);
}

void race_free(race *r) {
    for (entrant *e = r->items; e < r->items + r->count; e++) {
        for (size_t i = 0; i < e->records.count; i++)
            json_free(e->records.items[i]);
        free(e->records.items);
        free(e->command);
    }
    free(r->items);
    *r = (race){0};
}

bool race_finished(const race *r, size_t who) {
    const entrant *e = &r->items[who];
    for (size_t i = 0; i < e->records.count; i++)
        if (!json_get_bool(e->records.items[i], "finished"))
            return false;
    return true;
}

static double *sorted_values(const entrant *e, const char *field) {
    double *values = must_alloc(e->records.count, sizeof *values);
    const char *dot = strchr(field, '.');
    char *outer = dot ? copy_bytes(field, (size_t)(dot - field)) : NULL;
    for (size_t i = 0; i < e->records.count; i++) {
        const json *record = e->records.items[i];
        record = dot ? json_get(record, outer) : record;
        if (record && record->type == JSON_ARRAY && record->children.count)
            record = record->children.items[0];
        values[i] = json_get_real(record, dot ? dot + 1 : field);
    }
    free(outer);
    stats_sort(values, e->records.count);
    return values;
}

estimate race_median(const race *r, size_t who, const char *field) {
    if (!race_finished(r, who))
        return estimate_unknown();
    double *values = sorted_values(&r->items[who], field);
    estimate median = stats_median(values, r->items[who].records.count);
    free(values);
    return median;
}

estimate race_ratio(const race *r, size_t who, const char *field, size_t baseline,
                    const char *baseline_field) {
    if (!race_finished(r, who) || !race_finished(r, baseline))
        return estimate_unknown();
    const entrant *a = &r->items[who], *b = &r->items[baseline];
    double *values = sorted_values(a, field), *base = sorted_values(b, baseline_field);
    estimate ratio = stats_ratio(values, a->records.count, base, b->records.count);
    free(values), free(base);
    return ratio;
}

estimate scaled(estimate e, double factor) {
    return (estimate){e.value * factor, e.low * factor, e.high * factor};
}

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
