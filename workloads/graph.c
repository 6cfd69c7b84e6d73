/* Seeded random mutation of a graph, checked against a model outside the heap.
 *
 * Every choice comes from the seed and the model, never from the heap, so all collectors see the
 * same program. When the model runs out of nodes, the whole graph is compared and cut to half.
 */
#include "workloads/graph_model.h"

#include <inttypes.h>
#include <string.h>

enum {
    SEED,
    STEPS,
    OBJECTS
};

static const gc_option options[] = {
    {.name = "seed",
     .summary = "chooses the mutations",
     .fallback = 1,
     .max = INT64_MAX,
     .unit = "seed"},
    {.name = "steps",
     .summary = "allocations, stores, copies and weak reads",
     .fallback = 500000,
     .max = 1000000000000,
     .unit = "steps"},
    {.name = "objects",
     .summary = "limit on live objects, and on the words in an object",
     .fallback = 10000,
     .min = 16,
     .max = 100000000,
     .unit = "objects"},
    {0}};

#define WATCHES 8
#define LONGEST_WALK 8

typedef struct mutator {
    graph_model graph;
    gc_heap *heap;
    uint64_t random;
    gc_value *symbols; /* weak; symbol k is fixed node 2k, and its name is the next */
    size_t symbol_count;
    twin watched[WATCHES]; /* weak */
} mutator;

static size_t below(mutator *m, size_t bound) {
    return random_below(&m->random, bound);
}

static size_t slot_count(const mutator *m, twin value) {
    return gc_is_ref(value.model) ? node_of(&m->graph, value)->slots : 0;
}

/* Whether it has slots to mutate or follow. A symbol's name is reached only through the symbol. */
static bool is_open(const mutator *m, twin value) {
    return slot_count(m, value) > 0 && !is_fixed(&m->graph, value);
}

/* The last object on a random walk from a root, or the root's immediate. */
static twin some_object(mutator *m) {
    twin at = graph_root(&m->graph, below(m, m->graph.roots.count));
    for (size_t hops = below(m, LONGEST_WALK); hops > 0 && is_open(m, at); hops--) {
        twin next = graph_slot(&m->graph, at, below(m, slot_count(m, at)));
        if (gc_is_ref(next.model))
            at = next;
    }
    return at;
}

static twin some_value(mutator *m) {
    if (below(m, 3) > 0)
        return some_object(m);
    uint64_t bits = random_next(&m->random);
    gc_value immediate = bits % 4 ? gc_fixnum((int64_t)bits) : GC_SPECIAL(bits >> 61);
    return (twin){immediate, immediate};
}

/* Stores `value` in some slot or root, and gives what was there. */
static twin put_somewhere(mutator *m, twin value) {
    twin holder = some_object(m), old;
    if (is_open(m, holder) && below(m, 16) > 0) {
        size_t index = below(m, slot_count(m, holder));
        old = graph_slot(&m->graph, holder, index);
        graph_set_slot(&m->graph, holder, index, value);
    } else {
        size_t index = below(m, m->graph.roots.count);
        old = graph_root(&m->graph, index);
        graph_set_root(&m->graph, index, value);
    }
    return old;
}

/* Mostly takes a slot that holds no reference, or the graph would lose more than it gains. */
static void attach(mutator *m, twin value) {
    for (int tries = 0; tries < 4; tries++) {
        twin holder = some_object(m);
        if (!is_open(m, holder))
            continue;
        size_t index = below(m, slot_count(m, holder));
        if (!gc_is_ref(graph_slot(&m->graph, holder, index).model)) {
            graph_set_slot(&m->graph, holder, index, value);
            return;
        }
    }
    if (below(m, 4) == 0)
        put_somewhere(m, value);
}

/* Most are small, and a few of those alive are as large as the option allows. */
static size_t some_size(mutator *m) {
    size_t objects = m->graph.node_count;
    if (below(m, objects) < 4)
        return below(m, objects);
    return below(m, below(m, 32) ? 6 : objects < 64 ? objects : 64);
}

/* Raw words take every tag, and some are the very address of a live object. */
static void fill_raw(mutator *m, gc_value object) {
    gc_value decoy = graph_root(&m->graph, below(m, m->graph.roots.count)).real;
    for (size_t i = 0; i < gc_raw_count(object); i++)
        gc_raw(object)[i] = i % 2 ? decoy : random_next(&m->random);
}

static twin new_empty(mutator *m, size_t index) {
    static const gc_tag tags[] = {GC_TAG_OBJECT, GC_TAG_OBJECT, GC_TAG_STRING, GC_TAG_FLONUM};
    gc_tag tag = tags[below(m, 4)];
    unsigned type = (unsigned)below(m, GC_MAX_TYPE + 1);
    size_t words = some_size(m), raw_words = below(m, 2) ? below(m, words + 1) : 0;
    if (raw_words > GC_MAX_COUNT)
        raw_words = words;
    gc_value object = gc_alloc_tagged(m->heap, tag, type, raw_words, words - raw_words);
    fill_raw(m, object);
    return graph_adopt(&m->graph, index, object);
}

/* A pair or an object that gets its first values from the allocator, with no store. */
static twin new_filled(mutator *m, size_t index, bool is_pair) {
    size_t slots = is_pair ? GC_PAIR_WORDS : 1 + below(m, 4);
    gc_value real[GC_MAX_MADE_SLOTS] = {0}, model[GC_MAX_MADE_SLOTS];
    for (size_t i = 0; i < slots; i++) {
        twin value = some_value(m);
        real[i] = value.real;
        model[i] = value.model;
    }
    gc_value made =
        is_pair ? gc_cons(m->heap, real[0], real[1]) : gc_make(m->heap, 0, 0, slots, real);
    twin object = graph_adopt(&m->graph, index, made);
    memcpy(node_of(&m->graph, object)->body, model, slots * sizeof *model);
    return object;
}

/* Checks the weak entries too: one whose object is still reachable must have followed it. */
static int64_t audit(mutator *m, size_t keep) {
    int64_t hash = graph_audit(&m->graph, keep);
    for (twin *entry = m->watched; entry < m->watched + WATCHES; entry++) {
        const graph_node *node = node_of(&m->graph, *entry);
        if (!gc_is_ref(entry->model) || node->audit != m->graph.audits)
            *entry = (twin){GC_NIL, GC_NIL};
        else if (gc_weak_load(m->heap, &entry->real) != node->found)
            gc_run_fail(m->graph.run, GC_RUN_WRONG,
                        "at step %" PRId64 ", a weak entry has lost the live object made at step "
                        "%" PRId64,
                        m->graph.step, node->born);
    }
    return hash;
}

static void allocate(mutator *m) {
    graph_model *graph = &m->graph;
    if (graph->unused_count == 0)
        audit(m, (graph->node_count - graph->fixed_count) / 2);
    size_t index = graph->unused[--graph->unused_count], kind = below(m, 4);
    twin object = kind < 2 ? new_empty(m, index) : new_filled(m, index, kind == 2);
    if (slot_count(m, object) == 0) {
        attach(m, object);
        return;
    }
    twin displaced = put_somewhere(m, object), inside = below(m, 16) ? displaced : object;
    graph_set_slot(graph, object, below(m, slot_count(m, object)), inside);
}

/* The value leaves its slot for another: what an incremental marker must not miss. */
static void swap(mutator *m) {
    twin holder = some_object(m);
    if (!is_open(m, holder))
        return;
    size_t index = below(m, slot_count(m, holder));
    graph_set_slot(&m->graph, holder, index,
                   put_somewhere(m, graph_slot(&m->graph, holder, index)));
}

static void copy_slots(mutator *m) {
    twin to = some_object(m), from = below(m, 4) ? some_object(m) : to;
    size_t to_slots = slot_count(m, to), from_slots = slot_count(m, from);
    if (!is_open(m, to) || !is_open(m, from))
        return;
    size_t count = 1 + below(m, to_slots < from_slots ? to_slots : from_slots);
    size_t to_index = below(m, to_slots - count + 1), from_index = below(m, from_slots - count + 1);
    gc_copy_slots(m->heap, to.real, to_index, from.real, from_index, count);
    const graph_node *target = node_of(&m->graph, to), *source = node_of(&m->graph, from);
    memmove(target->body + target->raw_words + to_index,
            source->body + source->raw_words + from_index, count * sizeof(gc_value));
}

/* The table may give back a symbol that nothing reaches any more. The new one is made first and
 * equals it, so the graph is the same whether or not the collector has dropped the old. */
static void intern(mutator *m) {
    size_t key = below(m, 1 + below(m, m->symbol_count));
    gc_value name = gc_alloc_tagged(m->heap, GC_TAG_STRING, 0, 1, 0);
    gc_raw(name)[0] = key;
    gc_value model_name = graph_adopt(&m->graph, 2 * key + 1, name).model;
    twin symbol = graph_adopt(&m->graph, 2 * key, gc_make(m->heap, 0, 0, 1, &name));
    node_of(&m->graph, symbol)->body[0] = model_name;

    gc_value known = gc_weak_load(m->heap, m->symbols + key);
    if (known == GC_NIL)
        gc_weak_store(m->heap, m->symbols + key, symbol.real);
    else
        symbol.real = known;
    if (below(m, 2))
        attach(m, symbol);
}

static void watch(mutator *m) {
    twin object = some_object(m);
    if (!gc_is_ref(object.model) || is_fixed(&m->graph, object))
        return;
    twin *entry = m->watched + below(m, WATCHES);
    gc_weak_store(m->heap, &entry->real, object.real);
    entry->model = object.model;
}

static void mutate(mutator *m) {
    size_t choice = below(m, 32);
    if (choice < 18)
        allocate(m);
    else if (choice < 20)
        put_somewhere(m, some_value(m));
    else if (choice < 23)
        attach(m, some_object(m));
    else if (choice < 27)
        swap(m);
    else if (choice < 29)
        copy_slots(m);
    else if (choice < 31)
        intern(m);
    else
        watch(m);
}

static void drop_dead_entries(void *context, gc_weak *weak) {
    mutator *m = context;
    for (size_t i = 0; i < m->symbol_count; i++)
        if (!gc_weak_keep(weak, m->symbols + i))
            m->symbols[i] = GC_NIL;
    for (size_t i = 0; i < WATCHES; i++)
        if (!gc_weak_keep(weak, &m->watched[i].real))
            m->watched[i].real = GC_NIL;
}

static void run_graph(gc_run *run) {
    const int64_t *args = run->args.values;
    size_t objects = (size_t)args[OBJECTS];
    mutator m = {
        .heap = run->heap, .random = (uint64_t)args[SEED], .symbol_count = 1 + objects / 32};
    m.symbols = gc_run_alloc(run, m.symbol_count, sizeof(gc_value));
    graph_open(&m.graph, run, objects, 2 * m.symbol_count, 3 + objects / 32);
    gc_push(m.heap, m.graph.roots.base); /* so that one root is registered twice */
    gc_weak_hook hook = {.name = "weak-entries", .sweep = drop_dead_entries, .context = &m};
    gc_add_weak_hook(m.heap, &hook);

    for (; m.graph.step < args[STEPS]; m.graph.step++)
        mutate(&m);
    gc_run_done(run, audit(&m, objects));
}

extern GC_LOAD_BARRIER_BUILD(graph);
GC_WORKLOAD(graph) = {
    .name = "graph",
    .summary = "Seeded random mutation of a graph, checked against a model outside the heap",
    .options = options,
    .run = run_graph,
    .load_barrier_build = &gc_load_barrier_graph,
};
