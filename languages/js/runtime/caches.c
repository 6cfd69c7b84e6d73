#include "languages/js/runtime/caches.h"

#include "languages/held.h"
#include "languages/js/runtime/calls.h"
#include "languages/js/runtime/convert.h"
#include "languages/js/runtime/environments.h"
#include "languages/js/runtime/errors.h"
#include "languages/js/runtime/properties.h"

#include <string.h>

/* The shared table starts small, and doubles whenever it has been refilled a few times over. */
enum {
    LEAST_SHARED = 32,
    MOST_SHARED = 1 << 15,
    REFILLS = 2,
    DEEPEST = ACTION_SLOT / ACTION_DEPTH - 1,
    LAST_ENTRY = UINT32_MAX / ACTION_SLOT - JS_MAX_INLINE
};

typedef enum {
    READING,
    WRITING,
    DEFINING
} purpose;

typedef struct js_shared_site {
    js_site site;
    uintptr_t key;
} js_shared_site;

static uintptr_t key_of(const js_vm *vm, uint32_t name, purpose why) {
    return (uintptr_t)&vm->frame->code->unit->strings[name] + why;
}

static gc_value name_of(js_vm *vm, uint32_t name) {
    return js_unit_string(vm, vm->frame->registers[JS_TEMPLATE], name);
}

static js_shared_site *shared_site(const js_vm *vm, uint64_t shape, uintptr_t key) {
    return &vm->shared_sites[((shape << 24) + key) * 0x9E3779B97F4A7C15u >> 40 & vm->shared_mask];
}

/* True if the site now has the shape. */
GC_INLINE bool recall(const js_vm *vm, js_site *site, gc_value shape, uintptr_t key) {
    uint64_t id = js_shape_info(shape)->id;
    if (!vm->shared_sites)
        return site->shape == id;
    const js_shared_site *shared = shared_site(vm, id, key);
    if (shared->site.shape == id && shared->key == key)
        *site = shared->site;
    return site->shape == id;
}

static void grow_shared(js_vm *vm) {
    size_t count = vm->shared_sites ? 2 * (vm->shared_mask + 1) : LEAST_SHARED;
    js_shared_site *sites = count <= MOST_SHARED ? held_zeros(count * sizeof *sites) : NULL;
    vm->shared_misses = 0;
    if (!sites)
        return;
    held_free(vm->shared_sites);
    vm->shared_sites = sites;
    vm->shared_mask = count - 1;
}

static void remember(js_vm *vm, js_site *site, gc_value shape, uintptr_t key, uint32_t action) {
    const js_shape *info = js_shape_info(shape);
    bool is_polymorphic = site->shape && site->shape != info->id;
    *site = (js_site){info->id, action, vm->epoch};
    if (is_polymorphic && (!vm->shared_sites || (!(info->flags & SHAPE_OWN) &&
                                                 ++vm->shared_misses > REFILLS * vm->shared_mask)))
        grow_shared(vm);
    if (vm->shared_sites)
        *shared_site(vm, info->id, key) = (js_shared_site){*site, key};
}

void js_forget_shared_sites(js_vm *vm) {
    if (vm->shared_sites)
        memset(vm->shared_sites, 0, (vm->shared_mask + 1) * sizeof *vm->shared_sites);
}

uint32_t js_action_for(gc_value shape, size_t entry) {
    const js_shape *info = js_shape_info(shape);
    return (uint32_t)(entry < info->inline_count
                          ? (info->first + entry) * ACTION_SLOT
                          : (OVERFLOW_PROPERTIES + entry - info->inline_count) * ACTION_SLOT |
                                ACTION_OVERFLOW);
}

uint32_t js_adding_action(const js_vm *vm, gc_value before, gc_value after) {
    return js_action_for(after, js_shape_info(after)->count - 1) | ACTION_MISSING |
           (js_shape_slot(vm, before, SHAPE_CHILD) == after ? ACTION_FIRST_CHILD : 0u);
}

/* Has a change to any prototype, as far as the holder, end the epoch. Gives their number. */
static uint32_t watch_chain(const js_vm *vm, gc_value object, gc_value holder) {
    uint32_t depth = 0;
    for (; object != holder && (object = js_prototype_of(vm, object)) != JS_NULL; depth++)
        js_shape_info(js_shape_of(vm, object))->flags |= SHAPE_WATCHED;
    return depth;
}

static void remember_found(js_vm *vm, js_site *site, uintptr_t key, gc_value object,
                           gc_value holder, js_property property) {
    uint32_t depth = watch_chain(vm, object, holder);
    if (holder == JS_ABSENT)
        remember(vm, site, js_shape_of(vm, object), key, ACTION_MISSING);
    else if (depth <= DEEPEST && property.entry < LAST_ENTRY &&
             !(property.attributes & (JS_EXOTIC | JS_MAPPED)))
        remember(vm, site, js_shape_of(vm, object), key,
                 js_action_for(js_shape_of(vm, holder), property.entry) | depth * ACTION_DEPTH |
                     (property.attributes & JS_ACCESSOR ? ACTION_ACCESSOR : 0u));
}

static JS_OWN_FRAME gc_value look_up(js_vm *vm, js_site *site, uint32_t name, gc_value base) {
    gc_value *held = js_hold(vm, base), key = name_of(vm, name);
    base = js_leave(vm, held, *held);
    gc_value object = js_search_start(vm, base, key, false);
    js_property property;
    gc_value holder = js_find(vm, object, key, &property);
    remember_found(vm, site, key_of(vm, name, READING), object, holder, property);
    return holder == JS_ABSENT      ? JS_UNDEFINED
           : js_is_simple(property) ? property.value
                                    : js_get(vm, base, key);
}

gc_value js_get_named(js_vm *vm, js_site *site, uint32_t name, gc_value base) {
    if (js_is_nullish(base))
        return look_up(vm, site, name, base);
    gc_value object =
        js_is_object(base) ? base : vm->roots.prototypes[js_wrapper_class(js_wrapper_type(base))];
    gc_value shape = js_shape_of(vm, object), value;
    if (!recall(vm, site, shape, key_of(vm, name, READING)) ||
        (value = js_cached_slot(vm, site, object, shape)) == JS_ABSENT)
        return look_up(vm, site, name, base);
    if (!(site->action & ACTION_ACCESSOR))
        return value;
    gc_value getter = gc_load_car(vm->heap, value);
    return getter == JS_UNDEFINED ? getter : js_call(vm, getter, base, 0, NULL);
}

/* Each of these functions' `operands` is an object and a value, both held. */

static void add_and_remember(js_vm *vm, js_site *site, uint32_t name, purpose why,
                             const gc_value *operands) {
    gc_value *before = js_hold(vm, js_shape_of(vm, operands[0])), key = name_of(vm, name);
    js_add_named(vm, operands[0], key, operands[1], JS_PLAIN, JS_NAMED_KEY);
    gc_value after = js_shape_of(vm, operands[0]);
    if (!(js_shape_info(after)->flags & SHAPE_OWN))
        remember(vm, site, *before, key_of(vm, name, why), js_adding_action(vm, *before, after));
}

static bool set_by_cache(js_vm *vm, js_site *site, uint32_t name, purpose why,
                         const gc_value *operands) {
    gc_value shape = js_shape_of(vm, operands[0]);
    if (!recall(vm, site, shape, key_of(vm, name, why)))
        return false;
    if (site->action & ACTION_ACCESSOR) {
        gc_value pair = js_cached_slot(vm, site, operands[0], shape);
        if (pair == JS_ABSENT || gc_load_cdr(vm->heap, pair) == JS_UNDEFINED)
            return false;
        js_call(vm, gc_load_cdr(vm->heap, pair), operands[0], 1, operands + 1);
        return true;
    }
    if (js_cached_set(vm, site, operands[0], shape, operands[1]))
        return true;
    if (site->epoch != vm->epoch)
        return false;
    gc_value key = name_of(vm, name);
    js_add_named(vm, operands[0], key, operands[1], JS_PLAIN, JS_NAMED_KEY);
    return true;
}

static void set_and_remember(js_vm *vm, js_site *site, uint32_t name, const gc_value *operands) {
    gc_value key = name_of(vm, name), object = operands[0];
    if (js_is_object(object)) {
        js_property property = {.attributes = JS_PLAIN};
        gc_value holder = js_find(vm, object, key, &property);
        unsigned flags = js_flags_of(vm, object);
        unsigned kind = holder == JS_ABSENT
                            ? JS_WRITABLE
                            : property.attributes & ~(unsigned)(JS_ENUMERABLE | JS_CONFIGURABLE);
        if (kind == JS_WRITABLE && holder != object && !(flags & SHAPE_NOT_EXTENSIBLE)) {
            watch_chain(vm, object, holder);
            add_and_remember(vm, site, name, WRITING, operands);
            return;
        }
        /* A pristine object must see the change. */
        if (kind == JS_ACCESSOR ||
            (kind == JS_WRITABLE && holder == object && !(flags & SHAPE_PRISTINE)))
            remember_found(vm, site, key_of(vm, name, WRITING), object, holder, property);
    }
    js_put(vm, object, key, operands[1], js_is_strict(vm->frame));
}

void js_set_named(js_vm *vm, js_site *site, uint32_t name, gc_value base, gc_value value) {
    gc_value *operands = js_hold(vm, base);
    js_hold(vm, value);
    if (!js_is_object(base) || !set_by_cache(vm, site, name, WRITING, operands))
        set_and_remember(vm, site, name, operands);
    js_release(vm, operands);
}

void js_init_named(js_vm *vm, js_site *site, uint32_t name, gc_value object, gc_value value) {
    gc_value *operands = js_hold(vm, object);
    js_hold(vm, value);
    if (!set_by_cache(vm, site, name, DEFINING, operands)) {
        js_property twin;
        gc_value key = name_of(vm, name);
        if ((js_flags_of(vm, operands[0]) & (SHAPE_EXOTIC | SHAPE_NOT_EXTENSIBLE)) ||
            js_find_own(vm, operands[0], key, &twin))
            js_create_property(vm, operands[0], key, operands[1], true);
        else
            add_and_remember(vm, site, name, DEFINING, operands);
    }
    js_release(vm, operands);
}

/* The site serves only for the global object's properties, which no lexical name hides. */
static gc_value find_global(js_vm *vm, uint32_t name) {
    gc_value key = name_of(vm, name);
    return js_find_name(vm, JS_UNDEFINED, key);
}

gc_value js_get_global(js_vm *vm, js_site *site, uint32_t name, bool may_be_missing) {
    gc_value found = find_global(vm, name);
    return found == vm->roots.global ? js_get_named(vm, site, name, found)
                                     : js_get_found(vm, found, name_of(vm, name), may_be_missing);
}

void js_set_global(js_vm *vm, js_site *site, uint32_t name, gc_value value) {
    gc_value *held = js_hold(vm, value), found = find_global(vm, name);
    if (found == vm->roots.global)
        js_set_named(vm, site, name, found, *held);
    else
        js_set_found(vm, found, name_of(vm, name), *held, js_is_strict(vm->frame));
    js_release(vm, held);
}
