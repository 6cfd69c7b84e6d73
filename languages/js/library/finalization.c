/* FinalizationRegistry (26.2).
 *
 * A registry holds a cell for each registration. The heap's finalizer is not on the target, which
 * that would bring back to life, but on a tag that hangs from the target and leads weakly to the
 * cell. The registry is also a weak map, from each unregister token to that token's cells.
 */
#include "languages/js/library/weak.h"
#include "languages/js/library/weak_entries.h"
#include "languages/program.h"

enum {
    REGISTRY_CALLBACK = WEAK_TAG + 1,
    REGISTRY_CELLS
};

/* A cell is in two rings: its registry's and its token's. The head of each is a blank cell. */
enum {
    CELL_REGISTRY, /* JS_ABSENT once it is retired */
    CELL_HELD_VALUE,
    REGISTRY_RING, /* each of these two is the next cell, and then the one before */
    TOKEN_RING = REGISTRY_RING + 2,
    CELL_SLOTS = TOKEN_RING + 2
};

static void join(js_vm *vm, size_t ring, gc_value cell, gc_value next) {
    js_set_slot(vm, cell, ring, next);
    js_set_slot(vm, next, ring + 1, cell);
}

static gc_value new_cell(js_vm *vm) {
    gc_value cell = js_new_vector(vm, TYPE_VECTOR, CELL_SLOTS);
    join(vm, REGISTRY_RING, cell, cell);
    join(vm, TOKEN_RING, cell, cell);
    return cell;
}

static void enter_ring(js_vm *vm, size_t ring, gc_value head, gc_value cell) {
    join(vm, ring, js_slot(vm, head, ring + 1), cell);
    join(vm, ring, cell, head);
}

static void retire(js_vm *vm, gc_value cell) {
    for (size_t ring = REGISTRY_RING; ring < CELL_SLOTS; ring += 2)
        join(vm, ring, js_slot(vm, cell, ring + 1), js_slot(vm, cell, ring));
    for (size_t slot = 0; slot < CELL_SLOTS; slot++)
        js_set_slot(vm, cell, slot, JS_ABSENT);
}

static gc_value construct(js_vm *vm, js_call_site call) {
    if (call.constructing)
        js_need_function(vm, ARG(0));
    gc_value *head = js_hold(vm, new_cell(vm));
    gc_value registry =
        js_new_this(vm, call, TYPE_FINALIZATION_REGISTRY, CLASS_FinalizationRegistry);
    js_set_slot(vm, registry, REGISTRY_CALLBACK, ARG(0));
    js_set_slot(vm, registry, REGISTRY_CELLS, *head);
    return registry;
}

static void need_registry_and_weak_key(js_vm *vm, js_call_site call, gc_value key) {
    js_need_this(vm, call, TYPE_FINALIZATION_REGISTRY, "a FinalizationRegistry");
    if (!js_can_be_held_weakly(key))
        js_refuse_call(vm, call, "an object or an unregistered symbol", key);
}

static gc_value register_target(js_vm *vm, js_call_site call) {
    const gc_value *target = &ARG(0), *held_value = &ARG(1), *token = &ARG(2);
    need_registry_and_weak_key(vm, call, *target);
    if (*target == *held_value)
        js_refuse_call(vm, call, "a held value other than the target", *held_value);
    if (*token != JS_UNDEFINED)
        need_registry_and_weak_key(vm, call, *token);

    gc_value *cell = js_hold(vm, new_cell(vm));
    js_set_slot(vm, *cell, CELL_REGISTRY, THIS);
    js_set_slot(vm, *cell, CELL_HELD_VALUE, *held_value);
    enter_ring(vm, REGISTRY_RING, js_slot(vm, THIS, REGISTRY_CELLS), *cell);
    gc_add_finalizer(vm->heap, js_hang_tag(vm, cell, target));
    if (*token != JS_UNDEFINED) {
        gc_value *head = js_hold(vm, js_weak_get(vm, THIS, *token));
        if (*head == JS_ABSENT) {
            *head = new_cell(vm);
            js_weak_put(vm, &THIS, token, head);
        }
        enter_ring(vm, TOKEN_RING, *head, *cell);
    }
    return JS_UNDEFINED;
}

static gc_value unregister(js_vm *vm, js_call_site call) {
    need_registry_and_weak_key(vm, call, ARG(0));
    gc_value head = js_weak_get(vm, THIS, ARG(0));
    bool removed = false;
    for (; head != JS_ABSENT && js_slot(vm, head, TOKEN_RING) != head; removed = true)
        retire(vm, js_slot(vm, head, TOKEN_RING));
    js_weak_remove(vm, THIS, ARG(0));
    return js_boolean(removed);
}

/* A callback may register a target that dies at once, so the first such ends this turn. */
bool js_run_finalizers(js_vm *vm) {
    uint64_t last_serial = vm->serials;
    bool ran = false, is_new = false;
    for (gc_value tag; !is_new && (tag = gc_next_finalized(vm->heap)) != GC_NIL;) {
        gc_value cell = gc_ephemeron_key(vm->heap, tag);
        if (cell == GC_NIL || js_slot(vm, cell, CELL_REGISTRY) == JS_ABSENT)
            continue;
        is_new = js_count_value(gc_ephemeron_value(vm->heap, tag)) > last_serial;
        gc_value callback = js_slot(vm, js_slot(vm, cell, CELL_REGISTRY), REGISTRY_CALLBACK);
        gc_value held_value = js_slot(vm, cell, CELL_HELD_VALUE);
        retire(vm, cell);
        ran = vm->program->run->observed_collection = true;
        js_call(vm, callback, JS_UNDEFINED, 1, &held_value);
    }
    return ran;
}

static const js_builtin methods[] = {METHOD("register", register_target, 2),
                                     METHOD("unregister", unregister, 1), END_OF_LIST};

const js_class js_class_FinalizationRegistry = {
    .constructor = CONSTRUCTOR("FinalizationRegistry", construct, 1),
    .methods = {methods},
    .tag = "FinalizationRegistry"};
