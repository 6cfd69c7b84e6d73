#include "bench/race.h"

#include <string.h>

#include "harness/base/files.h"
#include "harness/base/hash.h"
#include "harness/base/program.h"
#include "harness/measure/cores.h"
#include "harness/measure/rounds.h"
#include "harness/render/document/escape.h"

size_t race_enter(race *r, timed_by clock, const char *format, ...) {
    LIST_PUSH(*r, (entrant){.clock = clock});
    SET_PRINTABLE(r->items[r->count - 1].command, format);
    return r->count - 1;
}

/* Gives what it printed, and its time. */
static char *run_command(const char *command, int64_t *wall_ns) {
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
    *wall_ns = result.status == STATUS_DONE ? monotonic_ns() - start : ABSENT;
    if (result.status != STATUS_DONE && result.status != STATUS_UNFINISHED)
        exit(fail(STATUS_FAILED, "%s ended with status %d: %s", command, result.status,
                  text_string(&result.errors)));
    char *printed = copy_string(text_string(&result.output));

    program_result_free(&result);
    string_list_free(&words);
    free(self), free(folder), free(path);
    return printed;
}

static any_record *read_record(const char *command, const json *printed, const record_type *type) {
    any_record *record = record_create(type);
    problem why;
    if (!record_read(record, printed, &why))
        exit(fail(STATUS_FAILED, "%s: %s", command, why.message));
    return record;
}

static any_record *record_of(const char *command, timed_by clock, const record_type *type) {
    int64_t wall_ns;
    problem unread;
    char *output = run_command(command, &wall_ns);
    json *printed = json_parse(output, strlen(output), &unread);
    free(output);
    any_record *record =
        clock == ITS_RECORD ? read_record(command, printed, type) : record_create(type);
    const json *results = json_get(printed, "benchmarks");
    if (clock == WALL_CLOCK)
        ((run_record *)record)->total_ns = wall_ns;
    if (clock == PER_GIGABYTE && results && results->children.count)
        ((run_record *)record)->total_ns =
            (int64_t)(1e18 / json_get_real(results->children.items[0], "bytes_per_second"));
    json_free(printed);
    return record;
}

double measure_once(measure what, const char *format, ...) {
    char *command;
    SET_PRINTABLE(command, format);
    any_record *record = record_of(command, ITS_RECORD, measures[what].type);
    double value = measure_of(record, what);
    record_free(record);
    free(command);
    return value;
}

void race_run(race *r, size_t rounds) {
    race_run_on(r, rounds, 1);
}

void race_run_on(race *r, size_t rounds, size_t cores) {
    size_t *entrants = must_alloc(r->count, sizeof *entrants);
    for (size_t i = 0; i < r->count; i++)
        entrants[i] = i;
    if (r->count > 1)
        keep_to_cores(cores);
    for (size_t round = 1; round <= rounds; round++) {
        turn_list turns =
            plan_round(entrants, r->count, (round_style){.seed = hash_number(0, round)});
        for (size_t i = 0; i < turns.count; i++) {
            entrant *e = &r->items[turns.items[i].who];
            run_record *run = (run_record *)record_of(e->command, e->clock, &run_type);
            run->repetition = (int64_t)round;
            replace_string(&run->command, "gclab-bench"); /* which is what interleaved them */
            LIST_PUSH(e->runs, run);
        }
        free(turns.items);
    }
    release_cores();
    free(entrants);
}

race race_of_compare(const char *format, ...) {
    char *arguments;
    SET_PRINTABLE(arguments, format);
    int64_t wall_ns;
    char *command = format_string("gclab compare %s --json", arguments);
    char *output = run_command(command, &wall_ns);
    race r = {0};
    for (const char *line = output, *end; (end = strchr(line, '\n')); line = end + 1) {
        problem unread;
        json *printed = json_parse(line, (size_t)(end - line), &unread);
        const run_record *run = (run_record *)read_record(command, printed, &run_type);
        while (r.count <= (size_t)run->collector_position)
            LIST_PUSH(r, (entrant){0});
        LIST_PUSH(r.items[run->collector_position].runs, run);
        json_free(printed);
    }
    free(arguments), free(command), free(output);
    return r;
}

void race_free(race *r) {
    for (entrant *e = r->items; e < r->items + r->count; e++) {
        for (size_t i = 0; i < e->runs.count; i++)
            record_free((any_record *)e->runs.items[i]);
        free(e->runs.items);
        free(e->command);
    }
    free(r->items);
    *r = (race){0};
}

bool race_finished(const race *r, size_t who) {
    const repeats *runs = &r->items[who].runs;
    for (size_t i = 0; i < runs->count; i++)
        if (runs->items[i]->outcome != OUTCOME_OK)
            return false;
    return true;
}

estimate race_median(const race *r, size_t who, measure what) {
    return race_finished(r, who) ? repeats_median(&r->items[who].runs, what) : estimate_unknown();
}

estimate race_ratio(const race *r, size_t who, measure what, size_t baseline,
                    measure baseline_what) {
    if (!race_finished(r, who) || !race_finished(r, baseline))
        return estimate_unknown();
    return repeats_ratio(&r->items[who].runs, what, &r->items[baseline].runs, baseline_what);
}

estimate seconds_for(size_t rounds, const char *format, ...) {
    race r = {0};
    LIST_PUSH(r, (entrant){.clock = WALL_CLOCK});
    SET_PRINTABLE(r.items->command, format);
    race_run(&r, rounds);
    estimate seconds = scaled(race_median(&r, 0, MEASURE_TIME), 1e-9);
    race_free(&r);
    return seconds;
}
