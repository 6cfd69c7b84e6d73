/* The smallest heap in which one collector finishes one workload. Members bear their JSON names,
 * which docs/records.md explains. What is not known is ABSENT, NAN or "", never NULL. */
#pragma once

#include "harness/records/machine.h"
#include "harness/records/outcome.h"

typedef struct {
    char *id;
    char *workload, *workload_name;
    char *collector, *collector_name;
    char *input_hash;
    double trigger;
    int64_t ballast_bytes;

    outcome outcome; /* ok if a size was found; otherwise how the last try ended */
    char *message;
    int64_t min_heap_bytes;
    int64_t outside_bytes; /* at that size */
    int64_t peak_live_bytes;
    int64_t hole_bytes;      /* the largest size above the minimum seen to fail, if any */
    int64_t safe_heap_bytes; /* the smallest size above which every try finished */
    int64_t tries;

    char *command;
    machine_record machine;
} minheap_record;

typedef LIST(minheap_record) minheap_list;

void minheap_record_init(minheap_record *minheap);
void minheap_record_free(minheap_record *minheap);
void minheap_list_free(minheap_list *minheaps);

json *minheap_record_to_json(const minheap_record *minheap);

/* Initialises the record, which needs freeing only on success. */
bool minheap_record_from_json(minheap_record *minheap, const json *object, problem *why);
