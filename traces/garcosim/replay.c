/* Replays a GarCoSim trace a batch at a time: planned off the clock, then carried out on it.
 *
 * The table of objects is weak. A collection takes the dead out of it, and their entries are not
 * reused before the next batch is planned, so an action that names one finds nil there.
 */
#include "traces/formats.h"
#include "traces/garcosim/plan.h"
#include "traces/shape.h"

#include <inttypes.h>

typedef struct {
    gc_run *run;
    line_reader reader;
    gc_range roots;
    size_t root_capacity;
    bool announces_drops;
    gc_weak_hook hook;
    uint32_t *allocated; /* the objects on the heap, oldest first */
    size_t allocated_count, allocated_capacity, old_count;
    number_set live_addresses;
    replay_plan plan;
} replay;

static void sweep_objects(void *context, gc_weak *weak) {
    replay *r = context;
    size_t kept = gc_weak_young_only(weak) ? r->old_count : 0;
    for (size_t i = kept; i < r->allocated_count; i++) {
        uint32_t index = r->allocated[i];
        traced_object *object = planned_object(&r->plan, index);
        if (gc_weak_keep(weak, &object->value)) {
            r->allocated[kept++] = index;
        } else {
            object->value = GC_NIL;
            key_map_remove(&r->plan.objects, index);
        }
    }
    r->allocated_count = r->old_count = kept;
}

static _Noreturn void fail_at(const replay *r, uint64_t line, const gc_error *error) {
    gc_run_fail(r->run, GC_RUN_BAD_INPUT, "%s:%" PRIu64 ": %s", r->run->path, line, error->message);
}

static GC_COLD _Noreturn void fail_reclaimed(const replay *r, uint32_t index, uint64_t line) {
    gc_error error;
    refuse_reclaimed(&error, planned_object(&r->plan, index)->id.key);
    fail_at(r, line, &error);
}

GC_INLINE gc_value load(const replay *r, uint32_t index, uint64_t line) {
    gc_value value = gc_weak_load(r->run->heap, &planned_object(&r->plan, index)->value);
    if (GC_UNLIKELY(value == GC_NIL))
        fail_reclaimed(r, index, line);
    return value;
}

GC_INLINE gc_value allocate(replay *r, uint32_t index) {
    traced_object *object = planned_object(&r->plan, index);
    object->value =
        allocate_shape(r->run->heap, shape_of(object->bytes, object->slots, r->plan.word_bytes));
    r->allocated[r->allocated_count++] = index;
    return object->value;
}

GC_INLINE void push_root(replay *r, gc_value value) {
    r->roots.base[r->roots.count++] = value;
}

GC_INLINE void announce_drop(const replay *r, size_t place) {
    if (GC_UNLIKELY(r->announces_drops))
        gc_announce_drop(r->run->heap, r->roots.base[place]);
}

GC_INLINE void store(replay *r, const replay_action *action) {
    gc_value parent = load(r, action->parent, action->line);
    gc_set(r->run->heap, parent, action->place,
           action->object ? load(r, action->object, action->line) : GC_NIL);
}

static void carry_out_batch(replay *r) {
    const replay_action *end = r->plan.actions + r->plan.action_count;
    for (const replay_action *action = r->plan.actions; action < end; action++) {
        switch (action->kind) {
        case ACTION_ALLOCATE:
            push_root(r, allocate(r, action->object));
            break;
        case ACTION_ROOT:
            push_root(r, load(r, action->object, action->line));
            break;
        case ACTION_UNROOT:
            announce_drop(r, action->place);
            r->roots.base[action->place] = r->roots.base[--r->roots.count];
            break;
        case ACTION_STORE:
            store(r, action);
            break;
        }
    }
}

static void make_room_for_batch(replay *r) {
    if (r->root_capacity < r->plan.root_capacity) {
        r->root_capacity = r->plan.root_capacity;
        r->roots.base = gc_run_resize(r->run, r->roots.base, r->root_capacity, sizeof(gc_value));
    }
    if (r->allocated_capacity < r->plan.objects.capacity) {
        r->allocated_capacity = r->plan.objects.capacity;
        r->allocated =
            gc_run_resize(r->run, r->allocated, r->allocated_capacity, sizeof *r->allocated);
    }
}

/* A new object has no holder but its hidden root. */
static void drop_holds(replay *r) {
    size_t kept = 0;
    for (size_t i = 0; i < r->roots.count; i++) {
        if (planned_object(&r->plan, r->plan.rooted[i])->is_new)
            announce_drop(r, i);
        else
            r->roots.base[kept++] = r->roots.base[i];
    }
    r->roots.count = kept;
}

static void note_live(void *context, gc_value object) {
    replay *r = context;
    if (!number_set_add(&r->live_addresses, object / GC_WORD_BYTES))
        gc_run_fail(r->run, GC_RUN_OUT_OF_MEMORY, "the system refused memory for the last count");
}

static uint64_t declared_live_bytes(replay *r) {
    uint64_t bytes = 0;
    gc_each_live_object(r->run->heap, note_live, r);
    for (size_t i = 0; i < r->allocated_count; i++) {
        const traced_object *object = planned_object(&r->plan, r->allocated[i]);
        if (number_set_has(&r->live_addresses,
                           gc_peek(r->run->heap, object->value) / GC_WORD_BYTES))
            bytes += object->bytes;
    }
    return bytes;
}

static void release(void *resource) {
    replay *r = resource;
    trace_input_close(r->reader.input);
    line_reader_free(&r->reader);
    replay_plan_free(&r->plan);
    number_set_free(&r->live_addresses);
}

static replay *start(gc_run *run) {
    gc_error error;
    replay *r = gc_run_alloc(run, 1, sizeof *r);
    r->run = run;
    r->reader.input = trace_input_open(run->path, &error);
    if (!r->reader.input)
        gc_run_fail(run, GC_RUN_BAD_INPUT, "%s", error.message);
    replay_plan_init(&r->plan, run);
    r->live_addresses = number_set_empty();
    run->cleanup = release;
    run->resource = r;
    r->hook = (gc_weak_hook){.name = "ids", .sweep = sweep_objects, .context = r, .untimed = true};
    gc_add_weak_hook(run->heap, &r->hook);
    gc_add_range(run->heap, &r->roots);
    r->announces_drops = gc_offer_drops(run->heap, &r->roots);
    return r;
}

static void run_replay(gc_run *run) {
    gc_error error;
    line_status status;
    gc_untimed_begin(run->heap);
    replay *r = start(run);
    do {
        status = plan_batch(&r->plan, &r->reader, &error);
        make_room_for_batch(r);
        gc_untimed_end(run->heap);
        carry_out_batch(r);
        if (status == LINE_BAD)
            fail_at(r, r->reader.line.number, &error);
        gc_untimed_begin(run->heap);
    } while (status != LINE_END);
    drop_holds(r);
    uint64_t bytes = declared_live_bytes(r);
    gc_untimed_end(run->heap);
    gc_run_done(run, (int64_t)bytes);
}

const gc_workload garcosim_workload = {
    .name = "trace",
    .summary = "A GarCoSim trace, replayed",
    .run = run_replay,
    .load_barrier_build = &garcosim_workload, /* it reads only weak entries */
};

/* A trace has no signature, and its reader says best what is wrong with a first line. */
const input_format garcosim_format = {.workload = &garcosim_workload};
