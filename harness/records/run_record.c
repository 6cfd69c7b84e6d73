#include "harness/records/run_record.h"

#include <string.h>

#include "harness/base/hash.h"
#include "harness/base/units.h"

// clang-format off
#define PAUSE(member, kind) FIELD(pause_summary, member, FIELD_##kind)
static const field pause_fields[] = {
    {PAUSE(count, COUNT)},
    {PAUSE(min, COUNT)},
    {PAUSE(mean, REAL)},
    {PAUSE(p50, COUNT)},
    {PAUSE(p99, COUNT)},
    {PAUSE(max, COUNT)},
    {0},
};

static const field overhead_fields[] = {
    {FIELD(overhead_summary, reserve, FIELD_COUNT)},
    {FIELD(overhead_summary, tables, FIELD_COUNT)},
    {FIELD(overhead_summary, fragmentation, FIELD_COUNT)},
    {FIELD(overhead_summary, outside, FIELD_COUNT)},
    {FIELD(overhead_summary, padding, FIELD_COUNT)},
    {0},
};

static const field failed_fields[] = {
    {FIELD(failed_allocation, request_bytes, FIELD_COUNT)},
    {FIELD(failed_allocation, live_bytes, FIELD_COUNT)},
    {FIELD(failed_allocation, largest_free_bytes, FIELD_COUNT)},
    {0},
};

#define RUN(member, kind) FIELD(run_record, member, FIELD_##kind)
static const field run_fields[] = {
    {RUN(id, STRING)},
    {RUN(workload, STRING), .required = true},
    {RUN(workload_name, STRING)},
    {RUN(collector, STRING), .required = true},
    {RUN(collector_name, STRING)},
    {RUN(input_hash, STRING)},
    {RUN(tracing_only, BOOL)},
    {RUN(heap_bytes, COUNT), .required = true},
    {RUN(heap_multiple, REAL)},
    {RUN(trigger, REAL)},
    {RUN(ballast_bytes, COUNT)},
    {RUN(verify, BOOL)},
    {RUN(stress, COUNT)},
    {RUN(forced_collections, COUNT)},
    {RUN(repetition, COUNT)},
    {RUN(timeout_ns, COUNT)},
    {RUN(outcome, OUTCOME), .required = true},
    {RUN(message, STRING)},
    {RUN(result, INTEGER)},
    {RUN(failed, GROUP), .group = failed_fields},
    {RUN(total_ns, COUNT)},
    {RUN(gc_ns, COUNT)},
    {RUN(gc_ratio, REAL)},
    {RUN(phase_ns, OBJECT)},
    {RUN(collections, COUNT)},
    {RUN(full_collections, COUNT)},
    {RUN(pause_ns, GROUP), .group = pause_fields},
    {RUN(max_pause_words, COUNT)},
    {RUN(pauses_file, STRING)},
    {RUN(allocated_objects, COUNT)},
    {RUN(allocated_bytes, COUNT)},
    {RUN(header_only_objects, COUNT)},
    {RUN(traced_objects, COUNT)},
    {RUN(copied_bytes, COUNT)},
    {RUN(work, OBJECT)},
    {RUN(live_objects, COUNT)},
    {RUN(live_bytes, COUNT)},
    {RUN(peak_live_bytes, COUNT)},
    {RUN(retained_bytes, COUNT)},
    {RUN(peak_used_bytes, COUNT)},
    {RUN(overhead_bytes, GROUP), .group = overhead_fields},
    {RUN(peak_rss_bytes, COUNT)},
    {RUN(baseline, STRING)},
    {RUN(pause_limit_ns, COUNT)},
    {RUN(slowdown, REAL)},
    {RUN(seed, COUNT)},
    {RUN(position, COUNT)},
    {RUN(command, STRING)},
    {RUN(started, STRING)},
    {RUN(machine, GROUP), .group = machine_fields},
    {0},
};
// clang-format on

void run_record_init(run_record *run) {
    fields_init(run_fields, run);
    run->trigger = 1;
    run->ballast_bytes = 0;
    run->stress = 0;
    run->slowdown = 1;
    run->folder = copy_string("");
}

void run_record_free(run_record *run) {
    fields_free(run_fields, run);
    free(run->folder);
}

void run_list_free(run_list *runs) {
    for (size_t i = 0; i < runs->count; i++)
        run_record_free(&runs->items[i]);
    free(runs->items);
    *runs = (run_list){0};
}

json *run_record_to_json(const run_record *run) {
    json *object = record_new("run");
    fields_to_json(run_fields, run, object);
    return object;
}

void run_record_print(const run_record *run, FILE *stream) {
    json *record = run_record_to_json(run);
    json_print_line(record, stream);
    json_free(record);
}

/* Statistics may then take an `ok` run's times on trust. */
static bool check_consistency(const run_record *run, problem *why) {
    if (run->outcome == OUTCOME_OK && (run->total_ns == ABSENT || run->gc_ns == ABSENT))
        return bad_input(why, "an ok run lacks \"total_ns\" or \"gc_ns\"");
    if (*run->pauses_file == '/' || strstr(run->pauses_file, ".."))
        return bad_input(why, "the field \"pauses_file\" points outside the record's folder");
    return true;
}

bool run_record_update(run_record *run, const json *object, problem *why) {
    return fields_from_json(run_fields, run, object, why);
}

bool run_record_from_json(run_record *run, const json *object, problem *why) {
    run_record_init(run);
    if (run_record_update(run, object, why) && check_consistency(run, why))
        return true;
    run_record_free(run);
    return false;
}

run_record run_record_copy(const run_record *run) {
    run_record copy;
    problem none;
    json *object = run_record_to_json(run);
    run_record_init(&copy);
    run_record_update(&copy, object, &none);
    replace_string(&copy.folder, run->folder);
    json_free(object);
    return copy;
}

uint64_t run_setting_key(const run_record *run) {
    uint64_t key = machine_key(&run->machine);
    key = hash_string(key, run->workload);
    key = hash_string(key, run->input_hash);
    key = hash_number(key, (uint64_t)run->heap_bytes);
    key = hash_string(key, exact_real(run->trigger).chars);
    key = hash_number(key, (uint64_t)run->ballast_bytes);
    key = hash_number(key, run->verify);
    key = hash_number(key, (uint64_t)run->forced_collections);
    return hash_number(key, (uint64_t)run->stress);
}

uint64_t run_cell_key(const run_record *run) {
    return hash_string(run_setting_key(run), run->collector);
}

int64_t run_overhead_bytes(const run_record *run) {
    const overhead_summary *peak = &run->overhead_bytes;
    int64_t parts[] = {peak->reserve, peak->tables, peak->fragmentation, peak->outside,
                       peak->padding};
    int64_t sum = 0;
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        if (parts[i] == ABSENT || __builtin_add_overflow(sum, parts[i], &sum))
            return ABSENT;
    return sum;
}
