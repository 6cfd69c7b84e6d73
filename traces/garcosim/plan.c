#include "traces/garcosim/plan.h"

#include "traces/shape.h"

#include <inttypes.h>

/* A static's new value is rooted, and its old one unrooted. */
#define MOST_ACTIONS_A_LINE 2

typedef struct {
    key_entry object_and_thread;
    uint64_t count;
} thread_root;

typedef struct {
    key_entry field_and_class;
    uint32_t object;
} static_field;

void replay_plan_init(replay_plan *plan, gc_run *run) {
    plan->run = run;
    plan->word_bytes = gc_heap_word_bytes(run->heap);
    plan->objects = key_map_empty(sizeof(traced_object));
    plan->used_ids = number_set_empty();
    plan->thread_roots = key_map_empty(sizeof(thread_root));
    plan->statics_by_field = key_map_empty(sizeof(static_field));
    plan->statics_by_index = key_map_empty(sizeof(static_field));
}

void replay_plan_free(replay_plan *plan) {
    key_map_free(&plan->objects);
    number_set_free(&plan->used_ids);
    key_map_free(&plan->thread_roots);
    key_map_free(&plan->statics_by_field);
    key_map_free(&plan->statics_by_index);
}

static uint32_t granted(const replay_plan *plan, uint32_t index) {
    if (!index)
        gc_run_fail(plan->run, GC_RUN_OUT_OF_MEMORY,
                    "the system refused memory for the trace's table of ids");
    return index;
}

GC_INLINE void act(replay_plan *plan, replay_action action) {
    plan->actions[plan->action_count++] = action;
}

static void add_holder(replay_plan *plan, uint32_t index, action_kind kind, uint64_t line) {
    traced_object *object = planned_object(plan, index);
    if (object->holders++)
        return;
    if (plan->root_count == plan->root_capacity) {
        plan->root_capacity = 2 * plan->root_capacity + 64;
        plan->rooted =
            gc_run_resize(plan->run, plan->rooted, plan->root_capacity, sizeof *plan->rooted);
    }
    object->root = (uint32_t)plan->root_count;
    plan->rooted[plan->root_count++] = index;
    act(plan, (replay_action){.kind = kind, .object = index, .line = line});
}

/* The roots stay dense, so a collection pays nothing for those that have gone. */
static void drop_holder(replay_plan *plan, uint32_t index) {
    traced_object *object = planned_object(plan, index);
    if (--object->holders)
        return;
    uint32_t last = plan->rooted[--plan->root_count];
    plan->rooted[object->root] = last;
    planned_object(plan, last)->root = object->root;
    act(plan, (replay_action){.kind = ACTION_UNROOT, .place = object->root});
}

static void end_hold(replay_plan *plan, uint32_t index) {
    if (index && planned_object(plan, index)->is_new) {
        planned_object(plan, index)->is_new = false;
        drop_holder(plan, index);
    }
}

bool refuse_reclaimed(gc_error *error, uint64_t id) {
    return gc_refuse(error, "object %" PRIu64 " was unreachable and has been reclaimed", id);
}

GC_INLINE bool find(const replay_plan *plan, uint64_t id, uint32_t *index, gc_error *error) {
    *index = key_map_find(&plan->objects, id, 0);
    if (*index)
        return true;
    if (number_set_has(&plan->used_ids, id))
        return refuse_reclaimed(error, id);
    return gc_refuse(error, "unknown object %" PRIu64 ": it was never allocated", id);
}

GC_INLINE bool find_or_null(const replay_plan *plan, uint64_t id, uint32_t *index,
                            gc_error *error) {
    *index = 0;
    return id == 0 || find(plan, id, index, error);
}

static bool plan_allocation(replay_plan *plan, const trace_line *line, gc_error *error) {
    uint64_t id = line->values[ATTRIBUTE_OBJECT], bytes = line->values[ATTRIBUTE_SIZE],
             slots = line->values[ATTRIBUTE_SLOTS];
    if (id == 0)
        return gc_refuse(error, "object 0 is null, and cannot be allocated");
    if (number_set_has(&plan->used_ids, id))
        return gc_refuse(error, "object %" PRIu64 " was allocated before: an id is used once", id);
    if (!shape_fits(bytes, slots, plan->word_bytes))
        return refuse_shape(error, "object", id, bytes, slots, plan->word_bytes);
    granted(plan, number_set_add(&plan->used_ids, id));
    uint32_t index = granted(plan, key_map_add(&plan->objects, id, 0));
    traced_object *object = planned_object(plan, index);
    object->bytes = bytes;
    object->slots = (uint32_t)slots;
    object->is_new = true;
    add_holder(plan, index, ACTION_ALLOCATE, line->number);
    return true;
}

static bool plan_add_root(replay_plan *plan, const trace_line *line, gc_error *error) {
    uint32_t object;
    if (!find(plan, line->values[ATTRIBUTE_OBJECT], &object, error))
        return false;
    uint32_t index = key_map_find_or_add(&plan->thread_roots, line->values[ATTRIBUTE_OBJECT],
                                         line->values[ATTRIBUTE_THREAD]);
    thread_root *root = key_map_at(&plan->thread_roots, granted(plan, index));
    if (root->count++ == 0)
        add_holder(plan, object, ACTION_ROOT, line->number);
    end_hold(plan, object);
    return true;
}

static void plan_remove_root(replay_plan *plan, const trace_line *line) {
    uint64_t id = line->values[ATTRIBUTE_OBJECT];
    uint32_t index = key_map_find(&plan->thread_roots, id, line->values[ATTRIBUTE_THREAD]);
    if (index && --((thread_root *)key_map_at(&plan->thread_roots, index))->count == 0) {
        key_map_remove(&plan->thread_roots, index);
        drop_holder(plan, key_map_find(&plan->objects, id, 0));
    }
}

static bool plan_store(replay_plan *plan, const trace_line *line, gc_error *error) {
    uint32_t parent, object;
    if (!find(plan, line->values[ATTRIBUTE_PARENT], &parent, error) ||
        !find_or_null(plan, line->values[ATTRIBUTE_OBJECT], &object, error))
        return false;
    uint64_t slot = line->values[ATTRIBUTE_SLOT];
    uint32_t slots = planned_object(plan, parent)->slots;
    if (slot >= slots)
        return gc_refuse(
            error, "slot %" PRIu64 " is out of range: object %" PRIu64 " has %" PRIu32 " slot%s",
            slot, line->values[ATTRIBUTE_PARENT], slots, slots == 1 ? "" : "s");
    act(plan, (replay_action){ACTION_STORE, object, parent, (uint32_t)slot, line->number});
    end_hold(plan, object);
    return true;
}

static bool plan_static(replay_plan *plan, const trace_line *line, gc_error *error) {
    uint32_t object;
    if (!find_or_null(plan, line->values[ATTRIBUTE_OBJECT], &object, error))
        return false;
    bool by_field = line_has(line, ATTRIBUTE_FIELD);
    key_map *statics = by_field ? &plan->statics_by_field : &plan->statics_by_index;
    uint32_t index =
        key_map_find_or_add(statics, line->values[by_field ? ATTRIBUTE_FIELD : ATTRIBUTE_INDEX],
                            line->values[ATTRIBUTE_CLASS]);
    static_field *field = key_map_at(statics, granted(plan, index));
    uint32_t old = field->object;
    field->object = object;
    if (object)
        add_holder(plan, object, ACTION_ROOT, line->number);
    else
        key_map_remove(statics, index);
    if (old)
        drop_holder(plan, old);
    end_hold(plan, object);
    return true;
}

static bool plan_line(replay_plan *plan, const trace_line *line, gc_error *error) {
    switch (line->operation) {
    case 'a':
        return plan_allocation(plan, line, error);
    case '+':
        return plan_add_root(plan, line, error);
    case '-':
        plan_remove_root(plan, line);
        return true;
    case 'w':
        return plan_store(plan, line, error);
    case 'c':
        return plan_static(plan, line, error);
    default:
        return true;
    }
}

line_status plan_batch(replay_plan *plan, line_reader *reader, gc_error *error) {
    plan->action_count = 0;
    while (plan->action_count + MOST_ACTIONS_A_LINE <= BATCH_ACTIONS) {
        line_status status = read_trace_line(reader, error);
        if (status != LINE_READ)
            return status;
        if (!plan_line(plan, &reader->line, error))
            return LINE_BAD;
    }
    return LINE_READ;
}
