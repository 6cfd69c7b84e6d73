/* An experiment: the workloads, collectors and heaps that a command names, and where its records
 * go. */
#pragma once

#include "harness/measure/execute.h"
#include "harness/store/store.h"

enum {
    ROUNDS_BEFORE_BUDGET = 6 /* the fewest that give an interval */
};

/* It borrows all that it points to. The strings may be NULL. */
typedef struct {
    const string_list *workloads, *collectors;
    const char *baseline;
    const heap_list *heaps;
    run_conditions conditions;
    const char *out, *command_line;
    bool counts_collections; /* --collections was given */
    string_list growth_rules;
} experiment_request;

typedef struct {
    experiment_request asked;
    workload_list workloads;
    collector_list collectors;
    const chosen_collector *baseline; /* one of them, or NULL for the first */
    const char *baseline_name;        /* as records have it, or NULL */
} experiment;

/* Each looks up the names. The experiment needs freeing whatever the result. */
bool experiment_choose(experiment *self, experiment_request asked, problem *why);
bool experiment_choose_one(experiment *self, experiment_request asked, problem *why); /* workload */
bool experiment_choose_workloads(experiment *self, experiment_request asked,
                                 problem *why); /* alone */
/* For a command in which --collections changes nothing, even for a snapshot or a dump. */
void warn_of_collections(const experiment *self, const char *reason);

void experiment_free(experiment *self);

/* The heap of that number, or the default one if none was asked for. */
heap_request experiment_heap(const experiment *self, size_t index);

/* With no heap yet. */
run_plan experiment_plan(const experiment *self, size_t workload, size_t collector);

/* Takes out of `saved` the latest record with this id, or gives NULL. */
any_record *take_saved(record_list *saved, const char *id);

/* Claims the folder, if there is one, and reads its records of a type that is neither run nor
 * minheap. */
bool experiment_recall(const experiment *self, const record_type *type, record_set *saved,
                       problem *why);

/* The id, to free, of an untimed measurement of the plan by these builds. */
const char *untimed_id(const run_plan *plan, uint64_t question);

/* Moves the saved record with that id to `kept`. False if there is none, or if it timed out, which
 * may not happen again. */
bool keep_saved(record_set *saved, const char *id, record_list *kept);

/* Gives a new record its id and the command line, saves it if there is a folder, and appends it to
 * `kept`. */
bool experiment_keep(const experiment *self, any_record *record, const char *id, record_list *kept,
                     problem *why);

/* Tells the listener that the last of them is one of the command's answers. */
void publish_last(const record_list *kept);
