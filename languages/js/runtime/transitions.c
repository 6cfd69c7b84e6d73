/* Transitions: the shape that an object takes when it gains a property, or is frozen.
 *
 * A shape holds its first child. The rest lie in a table that the prototype holds. Were that weak,
 * what a program allocates would depend on when the collector ran. So it is a cache instead: when
 * it reaches its limit, it drops the transitions that nothing has taken since the last time. The
 * limit rises while most of the transitions that are made are ones that it dropped.
 */
#include "languages/js/runtime/shapes.h"
#include "languages/js/runtime/symbols.h"

enum {
    COUNT,
    LIMIT,
    BUCKETS
};

enum {
    UNUSED,
    USED,
    LASTING
};

enum {
    LEAST_LIMIT = 128,
    GREATEST_LIMIT = 1 << 14,
    SAMPLED = 32, /* one in so many of the dropped is remembered */
    MOST_CREDIT = 8,
    LONGEST_KEY = 64
};

/* It adds the key with those attributes, or with no key it restricts the object to that level. */
typedef struct {
    gc_value key;
    unsigned how;
} change;

static change change_that_made(const js_vm *vm, gc_value child) {
    const js_shape *info = js_shape_info(child);
    if (info->flags & SHAPE_NOT_EXTENSIBLE)
        return (change){JS_ABSENT, info->flags & JS_FROZEN};
    gc_value table = js_shape_slot(vm, child, SHAPE_TABLE);
    return (change){js_table_key(vm, table, info->count - 1),
                    js_table_attributes(table, info->count - 1)};
}

static bool is_made_by(const js_vm *vm, gc_value child, change wanted) {
    change made = change_that_made(vm, child);
    return made.how == wanted.how && js_keys_equal(vm, made.key, wanted.key);
}

static uint32_t hash_of(uint64_t parent, change c) {
    uint64_t mixed = parent + ((uint64_t)(c.key == JS_ABSENT ? c.how : js_key_hash(c.key)) << 20);
    return (uint32_t)(mixed * 0x9E3779B97F4A7C15u >> 32);
}

static size_t number_at(const js_vm *vm, gc_value table, size_t slot) {
    return js_count_value(js_slot(vm, table, slot));
}

static size_t bucket_count(gc_value table) {
    return table == JS_ABSENT ? 0 : js_capacity(table) - BUCKETS;
}

/* The slot that has the child, or the empty one where it belongs. */
static size_t probe(const js_vm *vm, gc_value table, uint64_t parent, change c) {
    size_t mask = bucket_count(table) - 1;
    for (size_t at = hash_of(parent, c);; at++) {
        gc_value child = js_slot(vm, table, BUCKETS + (at & mask));
        if (child == JS_ABSENT ||
            (js_shape_info(child)->parent == parent && is_made_by(vm, child, c)))
            return BUCKETS + (at & mask);
    }
}

static gc_value table_for(const js_vm *vm, gc_value shape) {
    gc_value home = js_home_of(vm, js_shape_slot(vm, shape, SHAPE_PROTOTYPE));
    return js_shape_slot(vm, home, SHAPE_TRANSITIONS);
}

static gc_value find_child(const js_vm *vm, gc_value shape, change c) {
    gc_value first = js_shape_slot(vm, shape, SHAPE_CHILD);
    if (first == JS_ABSENT || is_made_by(vm, first, c))
        return first;
    gc_value table = table_for(vm, shape);
    if (table == JS_ABSENT)
        return table;
    gc_value child = js_slot(vm, table, probe(vm, table, js_shape_info(shape)->id, c));
    if (child != JS_ABSENT && js_shape_info(child)->use == UNUSED)
        js_shape_info(child)->use = USED;
    return child;
}

static void enter(js_vm *vm, gc_value table, gc_value child) {
    size_t slot = probe(vm, table, js_shape_info(child)->parent, change_that_made(vm, child));
    js_set_slot(vm, table, slot, child);
    js_set_slot(vm, table, COUNT, js_count(number_at(vm, table, COUNT) + 1));
}

/* Where a dropped transition is remembered, or NULL. */
static uint32_t *trace_of(js_vm *vm, gc_value child, uint32_t *hash) {
    *hash = hash_of(js_shape_info(child)->parent, change_that_made(vm, child));
    size_t high = *hash >> 16;
    return high % SAMPLED ? NULL
                          : &vm->dropped_transitions[high / SAMPLED % JS_DROPPED_TRANSITIONS];
}

/* Empties the buckets of the unused, so the table must be built again. Gives the new limit. */
static size_t drop_unused(js_vm *vm, gc_value table) {
    size_t kept = 0;
    for (size_t slot = BUCKETS; slot < js_capacity(table); slot++) {
        gc_value child = js_slot(vm, table, slot);
        if (child == JS_ABSENT)
            continue;
        js_shape *info = js_shape_info(child);
        if (info->use != UNUSED) {
            info->use = info->use == LASTING ? LASTING : UNUSED;
            kept++;
            continue;
        }
        uint32_t hash, *trace = trace_of(vm, child, &hash);
        if (trace)
            *trace = hash;
        js_set_slot(vm, table, slot, JS_ABSENT);
    }
    js_set_slot(vm, table, COUNT, js_count(kept));
    size_t needed = 2 * kept + LEAST_LIMIT, decayed = number_at(vm, table, LIMIT) / 4 * 3;
    return needed > decayed ? needed : decayed;
}

static gc_value table_with_room(js_vm *vm, const gc_value *shape) {
    gc_value old = table_for(vm, *shape);
    size_t count = 0, limit = LEAST_LIMIT, buckets = 4;
    if (old != JS_ABSENT) {
        limit = number_at(vm, old, LIMIT);
        if (number_at(vm, old, COUNT) >= limit)
            limit = drop_unused(vm, old);
        else if (2 * number_at(vm, old, COUNT) < bucket_count(old))
            return old;
        count = number_at(vm, old, COUNT);
    }
    while (buckets < 3 * count)
        buckets *= 2;
    gc_value table = js_new_vector(vm, TYPE_VECTOR, BUCKETS + buckets);
    js_set_slot(vm, table, LIMIT, js_count(limit));
    old = table_for(vm, *shape);
    for (size_t slot = BUCKETS; slot < js_capacity(old); slot++)
        if (js_slot(vm, old, slot) != JS_ABSENT)
            enter(vm, table, js_slot(vm, old, slot));
    gc_value home = js_home_of(vm, js_shape_slot(vm, *shape, SHAPE_PROTOTYPE));
    js_set_shape_slot(vm, home, SHAPE_TRANSITIONS, table);
    return table;
}

/* Objects whose keys are chosen at random make a few transitions again however many are kept. So
 * each that is sampled earns credit if it was dropped before, and costs credit if it is new. */
static void adapt_limit(js_vm *vm, gc_value table, gc_value child) {
    uint32_t hash, *trace = trace_of(vm, child, &hash);
    if (!trace)
        return;
    if (*trace != hash)
        vm->transition_credit -= vm->transition_credit > 0;
    else if (vm->transition_credit < MOST_CREDIT)
        vm->transition_credit++;
    else if (number_at(vm, table, LIMIT) < GREATEST_LIMIT)
        js_set_slot(vm, table, LIMIT, js_count(number_at(vm, table, LIMIT) + 4 * (size_t)SAMPLED));
}

static gc_value add_child(js_vm *vm, const gc_value *parent, js_shape info, gc_value properties) {
    info.parent = info.id & ((UINT64_C(1) << 54) - 1);
    info.use = UNUSED;
    gc_value *child = js_hold(
        vm, js_new_shape(vm, info, js_shape_slot(vm, *parent, SHAPE_PROTOTYPE), properties));
    if (js_shape_slot(vm, *parent, SHAPE_CHILD) == JS_ABSENT) {
        js_set_shape_slot(vm, *parent, SHAPE_CHILD, *child);
        return *child;
    }
    gc_value table = table_with_room(vm, child);
    enter(vm, table, *child);
    adapt_limit(vm, table, *child);
    return *child;
}

static gc_value add_property(js_vm *vm, gc_value shape, gc_value key, unsigned attributes) {
    js_shape info = *js_shape_info(shape);
    gc_value *parent = js_hold(vm, shape);
    gc_value *name = js_hold(vm, js_is_string(key) ? js_detach(vm, key) : key);
    gc_value table = js_shape_slot(vm, *parent, SHAPE_TABLE);
    if (js_table_count(table) != info.count || js_table_is_full(table))
        table = js_table_copy(vm, table, info.count, 0);
    js_table_append(vm, table, *name, attributes);
    info.count++;
    info.flags |= gc_is_fixnum(*name) ? SHAPE_SLOW_ELEMENTS : 0;
    return js_leave(vm, parent, add_child(vm, parent, info, table));
}

gc_value js_next_shape(js_vm *vm, gc_value shape, gc_value key, unsigned attributes,
                       js_key_origin origin) {
    gc_value child = find_child(vm, shape, (change){key, attributes});
    if (child == JS_ABSENT) {
        const js_shape *info = js_shape_info(shape);
        if (info->count >= origin || (info->flags & SHAPE_NOT_EXTENSIBLE) ||
            (origin < JS_LITERAL_KEY && js_is_string(key) && js_length(key) > LONGEST_KEY))
            return JS_ABSENT;
        child = add_property(vm, shape, key, attributes);
    }
    if (origin == JS_LASTING_KEY)
        js_shape_info(child)->use = LASTING;
    return child;
}

void js_restrict_table(js_vm *vm, gc_value table, js_integrity level) {
    unsigned lost =
        (level & SHAPE_SEALED ? JS_CONFIGURABLE : 0u) | (level & SHAPE_FROZEN ? JS_WRITABLE : 0u);
    for (size_t entry = 0; entry < js_table_count(table); entry++)
        if (!js_is_private(js_table_key(vm, table, entry)))
            js_table_set_attributes(vm, table, entry, js_table_attributes(table, entry) & ~lost);
}

gc_value js_restricted_shape(js_vm *vm, gc_value shape, js_integrity level) {
    gc_value child = find_child(vm, shape, (change){JS_ABSENT, level});
    if (child != JS_ABSENT)
        return child;
    js_shape info = *js_shape_info(shape);
    gc_value *parent = js_hold(vm, shape);
    gc_value table = js_table_copy(vm, js_shape_slot(vm, shape, SHAPE_TABLE), info.count, 0);
    js_restrict_table(vm, table, level);
    info.flags |= (uint16_t)level;
    return js_leave(vm, parent, add_child(vm, parent, info, table));
}
