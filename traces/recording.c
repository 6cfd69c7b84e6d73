/* A listener that turns a heap's events into a trace.
 *
 * The invariant: at every `a` line, which is the only place where replay collects, all that the
 * mutator can still use is reachable in the trace. Roots have no barrier, so they are compared with
 * a copy at allocations. Where they are many, most comparisons are skipped, and as in Yuasa's
 * snapshot barrier, each new object and each overwritten reference is held until the next one.
 */
#include "gclab/recording.h"

#define GC_RECORDER_BUFFER_BYTES 16384

#include "gclab/collector.h"
#include "gclab/mutator.h"
#include "gclab/recorder.h"
#include "traces/key_map.h"

#include <stdlib.h>

/* On average, an allocation compares no more roots than this. */
#define ROOTS_AN_ALLOCATION 256

enum {
    MUTATOR_THREAD,
    WEAK_THREAD
};

typedef struct {
    key_entry address;
    gc_value value; /* weak */
    uint64_t id;
    uint64_t holders; /* roots and holds; the trace has one root for them all */
    uint32_t edges;   /* its slots that are not null in the trace */
    bool is_weak_entry;
} known_object;

typedef struct {
    uint32_t *items;
    size_t count, capacity;
} object_list;

/* An allocation whose `a` line waits for the stores that follow it. The first values of gc_cons and
 * gc_make are in no root, and only those stores tell that they must outlive the line. */
typedef struct {
    uint32_t object; /* 0 if none waits */
    bool roots_compared;
    size_t count;
    size_t slots[GC_MAX_MADE_SLOTS];
    uint32_t targets[GC_MAX_MADE_SLOTS];
} waiting_allocation;

struct gc_recording {
    gc_heap *heap;
    gc_listener listener;
    gc_weak_hook hook;
    bool stopped;
    const char *fault;
    uint64_t last_id;
    key_map objects;
    object_list allocated; /* oldest first */
    size_t old_count, swept_from;
    object_list roots, holds; /* a root that is no reference is 0 */
    size_t comparisons_to_skip;
    waiting_allocation waiting;
    gc_recorder out;
};

static const char no_memory[] = "the system refused memory for the recording's tables";

static void stop(gc_recording *r, const char *fault) {
    if (!r->stopped)
        r->fault = fault;
    r->stopped = true;
}

static bool append(gc_recording *r, object_list *list, uint32_t index) {
    if (list->count == list->capacity) {
        size_t capacity = 2 * list->capacity + 64;
        uint32_t *items = realloc(list->items, capacity * sizeof *items);
        if (!items) {
            stop(r, no_memory);
            return false;
        }
        list->items = items;
        list->capacity = capacity;
    }
    list->items[list->count++] = index;
    return true;
}

static known_object *object_at(const gc_recording *r, uint32_t index) {
    return key_map_at(&r->objects, index);
}

static uint32_t find(gc_recording *r, gc_value value) {
    if (!gc_is_ref(value))
        return 0;
    uint32_t index = key_map_find(&r->objects, value / GC_WORD_BYTES, 0);
    if (!index)
        stop(r, "the program used an object that is dead, or older than the recording");
    return index;
}

static void add_holder(gc_recording *r, uint32_t index) {
    if (index && object_at(r, index)->holders++ == 0)
        gc_record_add_root(&r->out, MUTATOR_THREAD, object_at(r, index)->id);
}

static void hold(gc_recording *r, uint32_t index) {
    if (index && append(r, &r->holds, index))
        add_holder(r, index);
}

static void release_holds(gc_recording *r) {
    for (size_t i = 0; i < r->holds.count; i++) {
        known_object *object = object_at(r, r->holds.items[i]);
        if (--object->holders == 0)
            gc_record_remove_root(&r->out, MUTATOR_THREAD, object->id);
    }
    r->holds.count = 0;
}

/* A replaced root becomes a hold, so that no object is unrooted before its new root is added. */
GC_INLINE void compare_root(gc_recording *r, size_t place, gc_value value) {
    if (place >= r->roots.count && !append(r, &r->roots, 0))
        return;
    uint32_t old = r->roots.items[place];
    if (old ? object_at(r, old)->value == value : !gc_is_ref(value))
        return;
    if (old)
        append(r, &r->holds, old);
    r->roots.items[place] = find(r, value);
    add_holder(r, r->roots.items[place]);
}

static size_t compare_range(gc_recording *r, size_t place, const gc_range *range) {
    for (size_t i = 0; range && i < range->count && !r->stopped; i++)
        compare_root(r, place++, range->base[i]);
    return place;
}

static void compare_roots(gc_recording *r) {
    gc_root_mark now = gc_mark_roots(r->heap);
    size_t place = 0;
    for (const gc_range *range = now.ranges; range; range = range->next)
        place = compare_range(r, place, range);
    for (const gc_weak_hook *hook = now.hooks; hook; hook = hook->next)
        place = compare_range(r, place, hook->traces);
    for (size_t i = 0; i < now.depth && !r->stopped; i++)
        compare_root(r, place++, *r->heap->root_base[i]);
    while (r->roots.count > place)
        if (r->roots.items[--r->roots.count])
            append(r, &r->holds, r->roots.items[r->roots.count]);
    r->comparisons_to_skip = place / ROOTS_AN_ALLOCATION;
}

static void write_store(gc_recording *r, uint32_t parent, size_t slot, uint32_t target) {
    object_at(r, parent)->edges += target != 0;
    gc_record_store(&r->out, MUTATOR_THREAD, object_at(r, parent)->id, slot,
                    target ? object_at(r, target)->id : 0);
}

static void write_waiting_allocation(gc_recording *r) {
    waiting_allocation *waiting = &r->waiting;
    if (!waiting->object)
        return;
    if (waiting->roots_compared)
        release_holds(r);
    const known_object *object = object_at(r, waiting->object);
    gc_record_allocation(&r->out, MUTATOR_THREAD, object->id,
                         gc_size_words(object->value) * gc_heap_word_bytes(r->heap),
                         gc_slot_count(object->value));
    hold(r, waiting->object);
    for (size_t i = 0; i < waiting->count; i++) {
        write_store(r, waiting->object, waiting->slots[i], waiting->targets[i]);
        append(r, &r->holds, waiting->targets[i]);
    }
    waiting->object = 0;
    waiting->count = 0;
}

static void record_allocation(gc_recording *r, gc_value value) {
    write_waiting_allocation(r);
    r->waiting.roots_compared = !r->comparisons_to_skip;
    if (r->comparisons_to_skip)
        r->comparisons_to_skip--;
    else
        compare_roots(r);
    uint32_t index = key_map_add(&r->objects, value / GC_WORD_BYTES, 0);
    if (!index || !append(r, &r->allocated, index)) {
        stop(r, no_memory);
        return;
    }
    object_at(r, index)->value = value;
    object_at(r, index)->id = ++r->last_id;
    r->waiting.object = index;
}

static void record_store(gc_recording *r, const gc_event *store) {
    bool overwrites = gc_is_ref(*store->slot);
    if (!overwrites && !gc_is_ref(store->value))
        return;
    uint32_t parent = find(r, store->object), target = find(r, store->value);
    if (r->stopped)
        return;
    size_t slot = (size_t)(store->slot - gc_slots(store->object));
    waiting_allocation *waiting = &r->waiting;
    if (parent == waiting->object && target != parent && !overwrites &&
        waiting->count < GC_MAX_MADE_SLOTS) {
        add_holder(r, target);
        waiting->slots[waiting->count] = slot;
        waiting->targets[waiting->count++] = target;
        return;
    }
    write_waiting_allocation(r);
    if (r->comparisons_to_skip)
        hold(r, find(r, *store->slot));
    object_at(r, parent)->edges -= overwrites;
    write_store(r, parent, slot, target);
}

static void catch_up(gc_recording *r) {
    write_waiting_allocation(r);
    compare_roots(r);
    release_holds(r);
}

static void record_weak_entry(gc_recording *r, gc_value value) {
    write_waiting_allocation(r);
    uint32_t index = find(r, value);
    if (!index || object_at(r, index)->is_weak_entry)
        return;
    object_at(r, index)->is_weak_entry = true;
    gc_record_add_root(&r->out, WEAK_THREAD, object_at(r, index)->id);
}

static void drop_weak_entry(gc_recording *r, const known_object *object) {
    if (object->is_weak_entry)
        gc_record_remove_root(&r->out, WEAK_THREAD, object->id);
}

/* The roots were compared as the pause began, so no dead object has a holder. */
static void sweep_objects(void *context, gc_weak *weak) {
    gc_recording *r = context;
    if (r->stopped)
        return;
    size_t kept = gc_weak_young_only(weak) ? r->old_count : 0;
    r->swept_from = kept < r->swept_from ? kept : r->swept_from;
    for (size_t i = kept; i < r->allocated.count; i++) {
        uint32_t index = r->allocated.items[i];
        if (gc_weak_keep(weak, &object_at(r, index)->value)) {
            r->allocated.items[kept++] = index;
        } else {
            drop_weak_entry(r, object_at(r, index));
            key_map_remove(&r->objects, index);
        }
    }
    r->allocated.count = r->old_count = kept;
}

/* A hook may clear a dead object's slots with no barrier, and then trace it back to life. */
static void record_cleared_slots(gc_recording *r, known_object *object) {
    const gc_value *slots = gc_slots(object->value);
    size_t count = gc_slot_count(object->value);
    uint32_t edges = 0;
    for (size_t i = 0; i < count; i++)
        edges += gc_is_ref(slots[i]);
    for (size_t i = 0; i < count && edges != object->edges; i++)
        if (!gc_is_ref(slots[i]))
            gc_record_store(&r->out, MUTATOR_THREAD, object->id, i, 0);
    object->edges = edges;
}

static void follow_survivors(gc_recording *r) {
    bool hooks_trace = false;
    for (const gc_weak_hook *hook = gc_mark_roots(r->heap).hooks; hook; hook = hook->next)
        hooks_trace = hooks_trace || hook->traces;
    for (size_t i = r->swept_from; i < r->allocated.count; i++) {
        known_object *object = object_at(r, r->allocated.items[i]);
        if (object->address.key != object->value / GC_WORD_BYTES)
            key_map_change_key(&r->objects, r->allocated.items[i], object->value / GC_WORD_BYTES);
        if (hooks_trace)
            record_cleared_slots(r, object);
    }
}

static void hear(void *context, gc_heap *heap, const gc_event *event) {
    (void)heap;
    gc_recording *r = context;
    if (r->stopped)
        return;
    if (event->kind == GC_EVENT_ALLOCATED) {
        record_allocation(r, event->object);
    } else if (event->kind == GC_EVENT_STORE) {
        record_store(r, event);
    } else if (event->kind == GC_EVENT_WEAK_STORE) {
        record_weak_entry(r, event->value);
    } else if (event->kind == GC_EVENT_PAUSE_BEGIN) {
        catch_up(r);
        r->swept_from = SIZE_MAX;
    } else if (event->kind == GC_EVENT_PAUSE_END) {
        follow_survivors(r);
    }
}

gc_recording *gc_recording_start(gc_heap *heap, gc_recorder_write *write, void *context) {
    gc_recording *r = calloc(1, sizeof *r);
    if (!r)
        return NULL;
    r->heap = heap;
    r->objects = key_map_empty(sizeof(known_object));
    r->listener = (gc_listener){.hear = hear, .context = r};
    r->hook =
        (gc_weak_hook){.name = "recording", .sweep = sweep_objects, .context = r, .untimed = true};
    gc_recorder_init(&r->out, write, context);
    if (gc_heap_stats(heap).allocated_objects)
        stop(r, "the recording began after the heap's first allocation");
    if (gc_heap_collector(heap)->needs & GC_NEEDS_LOAD_BARRIER)
        stop(r, "the collector moves objects between pauses, where a recording cannot follow them");
    gc_add_listener(heap, &r->listener);
    gc_add_weak_hook(heap, &r->hook);
    gc_watch_mutator(heap);
    return r;
}

bool gc_recording_end(gc_recording *recording, gc_error *error) {
    if (!recording->stopped) {
        catch_up(recording);
        for (size_t i = 0; i < recording->allocated.count; i++)
            drop_weak_entry(recording, object_at(recording, recording->allocated.items[i]));
        stop(recording, gc_recorder_flush(&recording->out) ? NULL : "a write failed");
    }
    return !recording->fault || gc_refuse(error, "%s", recording->fault);
}

void gc_recording_free(gc_recording *recording) {
    if (!recording)
        return;
    gc_remove_weak_hook(recording->heap, &recording->hook);
    gc_remove_listener(recording->heap, &recording->listener);
    key_map_free(&recording->objects);
    free(recording->allocated.items);
    free(recording->roots.items);
    free(recording->holds.items);
    free(recording);
}
