#include "harness/records/run_record.h"

static bool is_latency_curve(const json_t *curve) {
    double share = 0, latency = 0;
    for (size_t i = 0; i < json_array_size(curve); i++) {
        const json_t *point = json_array_get(curve, i);
        const json_t *first = json_array_get(point, 0), *second = json_array_get(point, 1);
        if (!json_is_number(first) || !json_is_number(second) || json_number_value(first) < share ||
            json_number_value(second) < latency)
            return false;
        share = json_number_value(first);
        latency = json_number_value(second);
    }
    return share <= 1 && (curve->type == JSON_ARRAY || curve->type == JSON_NULL);
}

/* Statistics may then take an `ok` run's times on trust. */
static bool check_run(const any_record *record, problem *why) {
    const run_record *run = AS_RECORD(run, record);
    if (run->heap_bytes == ABSENT)
        return bad_input(why, "the field \"heap_bytes\" is missing");
    if (run->outcome == OUTCOME_OK && (run->total_ns == ABSENT || run->gc_ns == ABSENT))
        return bad_input(why, "an ok run lacks \"total_ns\" or \"gc_ns\"");
    if (*run->pauses_file == '/' || strstr(run->pauses_file, ".."))
        return bad_input(why, "the field \"pauses_file\" points outside the record's folder");
    if (!is_latency_curve(run->latency_curve))
        return bad_input(
            why, "the field \"latency_curve\" is not a list of [share, ns] in rising order");
    return true;
}

DEFINE_GROUP(pause_summary, PAUSE_FIELDS);
DEFINE_GROUP(latency_summary, LATENCY_FIELDS);
DEFINE_GROUP(overhead_summary, OVERHEAD_FIELDS);
DEFINE_GROUP(failed_allocation, FAILED_FIELDS);
DEFINE_RECORD(run, RUN_FIELDS, "runs.jsonl", check_run);

void run_record_init(run_record *run) {
    record_init(&run->head, &run_type);
    run->pause_lengths = (length_list){0};
    run->stress = 0;
    run->slowdown = 1;
}

void run_record_free(run_record *run) {
    record_clear(&run->head);
    free(run->pause_lengths.items);
}

void run_list_free(run_list *runs) {
    for (size_t i = 0; i < runs->count; i++)
        run_record_free(&runs->items[i]);
    free(runs->items);
    *runs = (run_list){0};
}

run_record run_record_copy(const run_record *run) {
    run_record copy;
    run_record_init(&copy);
    record_copy(&copy.head, &run->head);
    return copy;
}

bool has_own_rate(const run_record *run) {
    return run->request_rate > 0 && run->request_rate != USUAL_REQUEST_RATE;
}

int64_t run_given_bytes(const run_record *run) {
    return run->memory_bytes == ABSENT ? run->heap_bytes : run->memory_bytes;
}

uint64_t run_setting_key(const run_record *run) {
    uint64_t key = host_key(&run->machine);
    key = hash_string(key, run->workload);
    key = hash_string(key, run->input_hash);
    key = hash_number(key, (uint64_t)run_given_bytes(run));
    if (*run->grow) /* it is timed on other terms than a fixed heap */
        key = hash_string(key, "growing");
    if (run->memory_bytes != ABSENT)
        key = hash_string(key, "memory");
    key = hash_string(key, exact_real(run->trigger));
    key = hash_number(key, (uint64_t)run->ballast_bytes);
    if (*run->ballast_hash)
        key = hash_string(hash_string(key, run->ballast_file), run->ballast_hash);
    if (run->word_bytes != USUAL_WORD_BYTES)
        key = hash_number(key, (uint64_t)run->word_bytes);
    if (has_own_rate(run))
        key = hash_string(key, exact_real(run->request_rate));
    key = hash_number(key, run->verify);
    key = hash_number(key, (uint64_t)run->forced_collections);
    return hash_number(key, (uint64_t)run->stress);
}

uint64_t run_cell_key(const run_record *run) {
    uint64_t key = hash_number(run_setting_key(run), build_key(&run->machine));
    if (*run->grow)
        key = hash_string(key, run->grow);
    return hash_string(hash_number(key, plugins_key(&run->head)), run->collector);
}

bool traced_nothing(const run_record *run) {
    return run->tracing_only && run->traced_objects == 0;
}
