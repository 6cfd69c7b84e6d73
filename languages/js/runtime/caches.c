#include "languages/js/runtime/caches.h"

#include "languages/js/runtime/environments.h"
#include "languages/js/runtime/properties.h"

/* The vector has a site's first three slots for each shape, and then whose turn it is to go. */
enum {
    MORE_SHAPES = 6,
    WAY_SLOTS = SITE_MORE,
    NEXT_VICTIM = MORE_SHAPES * WAY_SLOTS
};

static gc_value constants_now(const js_vm *vm) {
    return vm->frame->registers[JS_CONSTANTS];
}

static gc_value name_of(const js_vm *vm, const int32_t *operands) {
    return js_slot(vm, constants_now(vm), (size_t)operands[1]);
}

static gc_value more_of(const js_vm *vm, const int32_t *operands) {
    return js_slot(vm, constants_now(vm), (size_t)operands[0] + SITE_MORE);
}

static gc_value *find_way(const js_vm *vm, const int32_t *operands, gc_value shape) {
    gc_value *site = gc_raw(constants_now(vm)) + operands[0], more = more_of(vm, operands);
    if (gc_load(vm->heap, site + SITE_SHAPE) == shape)
        return site;
    for (size_t at = 0; more != JS_ABSENT && at < NEXT_VICTIM; at += WAY_SLOTS)
        if (js_slot(vm, more, at + SITE_SHAPE) == shape)
            return gc_raw(more) + at;
    return NULL;
}

static void fill_way(js_vm *vm, gc_value vector, size_t at, const gc_value *way) {
    for (size_t i = 0; i < WAY_SLOTS; i++)
        js_set_slot(vm, vector, at + i, way[i]);
}

/* Moves the site's first shape to its vector. */
static void demote(js_vm *vm, const int32_t *operands) {
    size_t site = (size_t)operands[0];
    gc_value more = more_of(vm, operands);
    if (more == JS_ABSENT) {
        more = js_new_vector(vm, TYPE_VECTOR, NEXT_VICTIM + 1);
        js_set_slot(vm, constants_now(vm), site + SITE_MORE, more);
    }
    size_t at = js_count_value(js_slot(vm, more, NEXT_VICTIM));
    gc_copy_slots(vm->heap, more, at, constants_now(vm), site, WAY_SLOTS);
    js_set_slot(vm, more, NEXT_VICTIM, js_count((at + WAY_SLOTS) % NEXT_VICTIM));
}

/* `entry` is the property's in `layout`. `beyond` is JS_ABSENT for one that the object has. The
 * newest shape comes first, since those of a program's start are seldom seen again. */
static void remember(js_vm *vm, const int32_t *operands, gc_value shape, gc_value layout,
                     size_t entry, gc_value beyond) {
    const js_shape *info = js_shape_info(layout);
    size_t action = entry < info->inline_count
                        ? (info->first + entry) << ACTION_BITS
                        : (entry - info->inline_count) << ACTION_BITS | ACTION_OVERFLOW;
    if (beyond != JS_ABSENT)
        action |= (size_t)vm->epoch << (ACTION_BITS + ACTION_SLOT_BITS) | ACTION_BEYOND;
    size_t site = (size_t)operands[0];
    gc_value *way = js_hold(vm, shape), *stale = find_way(vm, operands, shape);
    js_hold(vm, js_count(action));
    js_hold(vm, beyond);
    if (stale && stale != gc_raw(constants_now(vm)) + site) {
        gc_value more = more_of(vm, operands);
        fill_way(vm, more, (size_t)(stale - gc_raw(more)), way);
    } else {
        if (!stale && js_slot(vm, constants_now(vm), site + SITE_SHAPE) != JS_ABSENT)
            demote(vm, operands);
        fill_way(vm, constants_now(vm), site, way);
    }
    js_release(vm, way);
}

/* A shape of its own may gain the property in place, which only a prototype's epoch would show. */
static bool stays_without(gc_value shape) {
    return (js_shape_info(shape)->flags & (SHAPE_OWN | SHAPE_OF_PROTOTYPE)) != SHAPE_OWN;
}

gc_value js_get_named(js_vm *vm, const int32_t *operands, gc_value base) {
    gc_value name = name_of(vm, operands);
    gc_value object = js_is_object(base) ? base : js_search_start(vm, base, name, "read");
    gc_value shape = js_shape_of(vm, object), *way = find_way(vm, operands, shape);
    gc_value value = way ? js_cached_get(vm, way, object) : JS_ABSENT;
    if (value != JS_ABSENT)
        return value;
    js_property property;
    gc_value holder = js_find(vm, object, name, &property);
    if (holder == JS_ABSENT)
        return JS_UNDEFINED;
    if ((property.attributes & JS_ACCESSOR) || property.value == JS_ABSENT)
        return js_get(vm, base, name);
    gc_value *held = js_hold(vm, property.value);
    if (holder == object || stays_without(shape))
        remember(vm, operands, shape, js_shape_of(vm, holder), property.entry,
                 holder == object ? JS_ABSENT : holder);
    return js_leave(vm, held, *held);
}

static void add_and_remember(js_vm *vm, const int32_t *operands, gc_value object, gc_value value) {
    gc_value *held = js_hold(vm, object), *before = js_hold(vm, js_shape_of(vm, object));
    js_add_named(vm, object, name_of(vm, operands), value, JS_KEY_FROM_SOURCE);
    gc_value after = js_shape_of(vm, *held);
    if (!(js_shape_info(after)->flags & SHAPE_OWN))
        remember(vm, operands, *before, after, js_shape_info(after)->count - 1, after);
    js_release(vm, held);
}

static bool set_by_cache(js_vm *vm, const int32_t *operands, gc_value object, gc_value value) {
    gc_value *way = find_way(vm, operands, js_shape_of(vm, object));
    return way && js_cached_set(vm, way, object, value);
}

void js_set_named(js_vm *vm, const int32_t *operands, gc_value base, gc_value value) {
    gc_value name = name_of(vm, operands);
    if (js_is_object(base)) {
        if (set_by_cache(vm, operands, base, value))
            return;
        js_property property;
        gc_value shape = js_shape_of(vm, base), holder = js_find(vm, base, name, &property);
        bool is_simple = holder == JS_ABSENT ||
                         (property.attributes & (JS_WRITABLE | JS_ARRAY_LENGTH)) == JS_WRITABLE;
        if (is_simple && holder == base) {
            js_set_entry(vm, base, property.entry, value);
            remember(vm, operands, shape, shape, property.entry, JS_ABSENT);
            return;
        }
        if (is_simple && !(js_shape_info(shape)->flags & SHAPE_NOT_EXTENSIBLE)) {
            add_and_remember(vm, operands, base, value);
            return;
        }
    }
    js_put(vm, base, name, value, vm->frame->code->strict);
}

void js_init_named(js_vm *vm, const int32_t *operands, gc_value object, gc_value value) {
    js_property twin;
    if (set_by_cache(vm, operands, object, value))
        return;
    if (js_find_own(vm, object, name_of(vm, operands), &twin))
        js_set_entry(vm, object, twin.entry, value);
    else
        add_and_remember(vm, operands, object, value);
}

gc_value js_get_global(js_vm *vm, const int32_t *operands, bool may_be_missing) {
    if (js_has(vm, vm->roots.global, name_of(vm, operands)))
        return js_get_named(vm, operands, vm->roots.global);
    return js_get_found(vm, JS_UNDEFINED, name_of(vm, operands), may_be_missing);
}

void js_set_global(js_vm *vm, const int32_t *operands, gc_value value) {
    if (js_has(vm, vm->roots.global, name_of(vm, operands)))
        js_set_named(vm, operands, vm->roots.global, value);
    else
        js_set_found(vm, JS_UNDEFINED, name_of(vm, operands), value, vm->frame->code->strict);
}
