/* The meaning of a trace's lines, worked out ahead of the heap.
 *
 * Ids, threads, statics and holds are all settled here, off the clock. What is left is a batch of
 * actions that do only what a real mutator would: allocate, store, and set or clear a root.
 * An object has one root however many threads, statics and holds name it.
 */
#pragma once

#include "gclab/workload.h"
#include "traces/garcosim/lines.h"
#include "traces/number_set.h"

#define BATCH_ACTIONS 2048

typedef struct {
    key_entry id;
    gc_value value; /* weak; nil until it is allocated, and once it is reclaimed */
    uint64_t bytes;
    uint32_t slots;
    uint32_t root; /* its place among the roots, while it has holders */
    uint64_t holders : 63;
    uint64_t is_new : 1; /* one of the holders is the hidden root of a new object */
} traced_object;

typedef enum {
    ACTION_ALLOCATE, /* `object`, and push it on the roots */
    ACTION_ROOT,     /* push `object` on the roots */
    ACTION_UNROOT,   /* move the last root to `place` */
    ACTION_STORE     /* `object`, or null for 0, in slot `place` of `parent` */
} action_kind;

typedef struct {
    action_kind kind;
    uint32_t object, parent, place;
    uint64_t line;
} replay_action;

typedef struct {
    gc_run *run;
    size_t word_bytes;
    key_map objects; /* of traced_object: those not yet found dead */
    number_set used_ids;
    key_map thread_roots, statics_by_field, statics_by_index;
    uint32_t *rooted; /* the object in each root, once the batch is done */
    size_t root_count, root_capacity;
    size_t action_count;
    replay_action actions[BATCH_ACTIONS];
} replay_plan;

void replay_plan_init(replay_plan *plan, gc_run *run);
void replay_plan_free(replay_plan *plan);

/* Replaces the batch. After LINE_BAD, its actions are those of the lines before the bad one. */
line_status plan_batch(replay_plan *plan, line_reader *reader, gc_error *error);

/* Always false. */
bool refuse_reclaimed(gc_error *error, uint64_t id);

GC_INLINE traced_object *planned_object(const replay_plan *plan, uint32_t index) {
    return (traced_object *)(void *)plan->objects.entries + index;
}
