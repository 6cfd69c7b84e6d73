/* A key's entries form a digital search tree on the bits of their tags' serial numbers, which never
 * needs to be resized or balanced. An entry whose map has died is unlinked when a search meets it.
 */
#include "languages/js/library/weak_entries.h"

#include "languages/js/library/identities.h"
#include "languages/program.h"

enum {
    ENTRY_TAG,
    ENTRY_VALUE, /* in an ephemeron, if it is a reference */
    ENTRY_LEFT,
    ENTRY_RIGHT
};

/* A slot that may hold an entry. It is stale after the next allocation. */
typedef struct {
    gc_value holder, *slot;
} tree_link;

gc_value js_new_ephemeron(js_vm *vm, gc_value key, gc_value value) {
    const gc_collector *collector = gc_heap_collector(vm->heap);
    if (!gc_check_ephemerons(collector, &vm->heap->args, &(gc_error){0}))
        gc_run_fail(vm->program->run, GC_RUN_UNSUPPORTED,
                    "collector '%s' has no ephemerons, so it cannot run a program that uses "
                    "WeakMap, WeakSet, WeakRef or FinalizationRegistry",
                    collector->name);
    return gc_ephemeron(vm->heap, key, value);
}

static gc_value follow(const js_vm *vm, tree_link link) {
    return gc_load(vm->heap, link.slot);
}

static void relink(js_vm *vm, tree_link link, gc_value entry) {
    gc_store(vm->heap, link.holder, link.slot, entry);
}

static tree_link child_of(gc_value entry, bool on_right) {
    return (tree_link){entry, gc_raw(entry) + ENTRY_LEFT + on_right};
}

static bool is_leaf(const js_vm *vm, gc_value entry) {
    return js_slot(vm, entry, ENTRY_LEFT) == JS_ABSENT &&
           js_slot(vm, entry, ENTRY_RIGHT) == JS_ABSENT;
}

/* Any leaf below an entry may take its place. */
static void unlink_entry(js_vm *vm, tree_link link) {
    gc_value entry = follow(vm, link), leaf = entry;
    tree_link to_leaf = link;
    while (!is_leaf(vm, leaf)) {
        to_leaf = child_of(leaf, js_slot(vm, leaf, ENTRY_LEFT) == JS_ABSENT);
        leaf = follow(vm, to_leaf);
    }
    relink(vm, to_leaf, JS_ABSENT);
    if (leaf == entry)
        return;
    js_set_slot(vm, leaf, ENTRY_LEFT, js_slot(vm, entry, ENTRY_LEFT));
    js_set_slot(vm, leaf, ENTRY_RIGHT, js_slot(vm, entry, ENTRY_RIGHT));
    relink(vm, link, leaf);
}

/* To ask for the tag's key would revive the map, if the collector is in the middle of a cycle. */
static bool is_dead(js_vm *vm, gc_value tag) {
    return gc_ephemeron_value(vm->heap, tag) == GC_NIL;
}

/* Where the tag's entry is, or else belongs. */
static tree_link search(js_vm *vm, gc_value anchor, gc_value tag) {
    tree_link link = {anchor, gc_pair_slots(anchor) + 1};
    uint64_t path = 0;
    for (gc_value entry; (entry = follow(vm, link)) != JS_ABSENT;) {
        gc_value other = js_slot(vm, entry, ENTRY_TAG);
        if (other == tag)
            break;
        if (is_dead(vm, other)) {
            unlink_entry(vm, link);
            continue;
        }
        if (link.holder == anchor)
            path = gc_ephemeron_value(vm->heap, tag) * 0x9E3779B97F4A7C15u;
        link = child_of(entry, path >> 63);
        path <<= 1;
    }
    return link;
}

static bool find(js_vm *vm, gc_value map, gc_value key, tree_link *found) {
    gc_value tag = js_slot(vm, map, WEAK_TAG);
    gc_value anchor = js_can_be_held_weakly(key) ? js_identity_slot(vm, key) : JS_ABSENT;
    if (tag == JS_ABSENT || !gc_is_pair(anchor))
        return false;
    *found = search(vm, anchor, tag);
    return follow(vm, *found) != JS_ABSENT;
}

/* Gives the tag. */
static gc_value add_entry(js_vm *vm, const gc_value *key, gc_value tag, gc_value stored) {
    gc_value *entry = js_hold(vm, JS_TUPLE(vm, tag, stored, JS_ABSENT, JS_ABSENT));
    js_give_anchor(vm, key);
    tag = js_slot(vm, *entry, ENTRY_TAG);
    relink(vm, search(vm, js_identity_slot(vm, *key), tag), *entry);
    return js_leave(vm, entry, tag);
}

gc_value js_weak_get(js_vm *vm, gc_value map, gc_value key) {
    tree_link link;
    if (!find(vm, map, key, &link))
        return JS_ABSENT;
    gc_value stored = js_slot(vm, follow(vm, link), ENTRY_VALUE);
    return gc_is_ref(stored) ? gc_ephemeron_value(vm->heap, stored) : stored;
}

bool js_weak_remove(js_vm *vm, gc_value map, gc_value key) {
    tree_link link;
    if (!find(vm, map, key, &link))
        return false;
    unlink_entry(vm, link);
    return true;
}

void js_weak_put(js_vm *vm, const gc_value *map, const gc_value *key, const gc_value *value) {
    if (js_slot(vm, *map, WEAK_TAG) == JS_ABSENT) {
        gc_value tag = js_new_ephemeron(vm, *map, js_next_serial(vm));
        js_set_slot(vm, *map, WEAK_TAG, tag);
    }
    gc_value stored = gc_is_ref(*value) ? gc_ephemeron(vm->heap, *map, *value) : *value;
    tree_link link;
    if (find(vm, *map, *key, &link))
        js_set_slot(vm, follow(vm, link), ENTRY_VALUE, stored);
    else
        add_entry(vm, key, js_slot(vm, *map, WEAK_TAG), stored);
}

gc_value js_hang_tag(js_vm *vm, const gc_value *owner, const gc_value *key) {
    return add_entry(vm, key, js_new_ephemeron(vm, *owner, js_next_serial(vm)), JS_ABSENT);
}
