#include "harness/records/minheap_record.h"

// clang-format off
#define MINHEAP(member, kind) FIELD(minheap_record, member, FIELD_##kind)
static const field minheap_fields[] = {
    {MINHEAP(id, STRING)},
    {MINHEAP(workload, STRING), .required = true},
    {MINHEAP(workload_name, STRING)},
    {MINHEAP(collector, STRING), .required = true},
    {MINHEAP(collector_name, STRING)},
    {MINHEAP(input_hash, STRING)},
    {MINHEAP(trigger, REAL)},
    {MINHEAP(ballast_bytes, COUNT)},
    {MINHEAP(outcome, OUTCOME)},
    {MINHEAP(message, STRING)},
    {MINHEAP(min_heap_bytes, COUNT)},
    {MINHEAP(outside_bytes, COUNT)},
    {MINHEAP(peak_live_bytes, COUNT)},
    {MINHEAP(hole_bytes, COUNT)},
    {MINHEAP(safe_heap_bytes, COUNT)},
    {MINHEAP(tries, COUNT)},
    {MINHEAP(command, STRING)},
    {MINHEAP(machine, GROUP), .group = machine_fields},
    {0},
};
// clang-format on

void minheap_record_init(minheap_record *minheap) {
    fields_init(minheap_fields, minheap);
    minheap->trigger = 1;
    minheap->ballast_bytes = 0;
}

void minheap_record_free(minheap_record *minheap) {
    fields_free(minheap_fields, minheap);
}

void minheap_list_free(minheap_list *minheaps) {
    for (size_t i = 0; i < minheaps->count; i++)
        minheap_record_free(&minheaps->items[i]);
    free(minheaps->items);
    *minheaps = (minheap_list){0};
}

json *minheap_record_to_json(const minheap_record *minheap) {
    json *object = record_new("minheap");
    fields_to_json(minheap_fields, minheap, object);
    return object;
}

bool minheap_record_from_json(minheap_record *minheap, const json *object, problem *why) {
    minheap_record_init(minheap);
    if (fields_from_json(minheap_fields, minheap, object, why))
        return true;
    minheap_record_free(minheap);
    return false;
}
