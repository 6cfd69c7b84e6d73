/* Map and Set, and their iterators (24.1, 24.2). A method's variant is the type of its `this`. */
#include "languages/js/library/collections.h"

enum {
    ITERATOR_COLLECTION = JS_INTERNAL, /* JS_ABSENT once it has ended */
    ITERATOR_PART,
    ITERATOR_POSITION,
    ITERATOR_ORDINAL
};

/* What an iterator gives of each entry. */
typedef enum {
    KEY,
    VALUE,
    BOTH
} entry_part;

GC_INLINE void need_collection(js_vm *vm, js_call_site call) {
    js_need_this(vm, call, (js_type)call.variant, call.variant == TYPE_MAP ? "a Map" : "a Set");
}

static gc_value get(js_vm *vm, js_call_site call) {
    need_collection(vm, call);
    gc_value value = js_collection_get(vm, &THIS, ARG(0));
    return value == JS_ABSENT ? JS_UNDEFINED : value;
}

static gc_value has(js_vm *vm, js_call_site call) {
    need_collection(vm, call);
    return js_boolean(js_collection_get(vm, &THIS, ARG(0)) != JS_ABSENT);
}

static gc_value put(js_vm *vm, js_call_site call) {
    need_collection(vm, call);
    js_collection_put(vm, &THIS, ARG(0), ARG(1));
    return THIS;
}

static gc_value remove_key(js_vm *vm, js_call_site call) {
    need_collection(vm, call);
    return js_boolean(js_collection_remove(vm, &THIS, ARG(0)));
}

static gc_value clear(js_vm *vm, js_call_site call) {
    need_collection(vm, call);
    js_collection_clear(vm, THIS);
    return JS_UNDEFINED;
}

static gc_value size(js_vm *vm, js_call_site call) {
    need_collection(vm, call);
    return js_count(js_collection_size(vm, THIS));
}

static gc_value for_each(js_vm *vm, js_call_site call) {
    need_collection(vm, call);
    js_need_function(vm, ARG(0));
    gc_value entry[2];
    for (js_cursor cursor = {0}; js_collection_next(vm, THIS, &cursor, entry);)
        js_call(vm, ARG(0), ARG(1), 3, (gc_value[]){entry[1], entry[0], THIS});
    return JS_UNDEFINED;
}

static void set_cursor(js_vm *vm, gc_value iterator, js_cursor cursor) {
    js_set_slot(vm, iterator, ITERATOR_POSITION, js_count(cursor.position));
    js_set_slot(vm, iterator, ITERATOR_ORDINAL, js_count(cursor.ordinal));
}

static gc_value new_iterator(js_vm *vm, js_call_site call, entry_part part) {
    need_collection(vm, call);
    gc_value iterator = call.variant == TYPE_MAP
                            ? js_new_of_class(vm, TYPE_MAP_ITERATOR, CLASS_MapIterator)
                            : js_new_of_class(vm, TYPE_SET_ITERATOR, CLASS_SetIterator);
    js_set_slot(vm, iterator, ITERATOR_COLLECTION, THIS);
    js_set_slot(vm, iterator, ITERATOR_PART, js_count(part));
    set_cursor(vm, iterator, (js_cursor){0});
    return iterator;
}

static gc_value keys(js_vm *vm, js_call_site call) {
    return new_iterator(vm, call, KEY);
}

static gc_value values(js_vm *vm, js_call_site call) {
    return new_iterator(vm, call, VALUE);
}

static gc_value entries(js_vm *vm, js_call_site call) {
    return new_iterator(vm, call, BOTH);
}

gc_value js_step_collection(js_vm *vm, gc_value iterator) {
    gc_value collection = js_slot(vm, iterator, ITERATOR_COLLECTION), entry[2];
    js_cursor cursor = {js_count_value(js_slot(vm, iterator, ITERATOR_POSITION)),
                        js_count_value(js_slot(vm, iterator, ITERATOR_ORDINAL))};
    if (collection == JS_ABSENT || !js_collection_next(vm, collection, &cursor, entry)) {
        js_set_slot(vm, iterator, ITERATOR_COLLECTION, JS_ABSENT);
        return JS_ABSENT;
    }
    set_cursor(vm, iterator, cursor);
    size_t part = js_count_value(js_slot(vm, iterator, ITERATOR_PART));
    if (part != BOTH)
        return entry[part];
    gc_value *held = js_hold(vm, entry[KEY]);
    js_hold(vm, entry[VALUE]);
    return js_leave(vm, held, js_array_of(vm, 2, held));
}

gc_value js_copy_collection_iterator(js_vm *vm, const gc_value *iterator) {
    gc_value copy = js_new_object(vm, (js_type)gc_type_of(*iterator), JS_NULL);
    for (size_t slot = ITERATOR_COLLECTION; slot <= ITERATOR_ORDINAL; slot++)
        js_set_slot(vm, copy, slot, js_slot(vm, *iterator, slot));
    return copy;
}

bool js_iterates_entries(const js_vm *vm, gc_value iterator) {
    return js_slot(vm, iterator, ITERATOR_PART) == js_count(BOTH);
}

static bool has_values(gc_value collection) {
    return gc_type_of(collection) == TYPE_MAP || gc_type_of(collection) == TYPE_WEAK_MAP;
}

/* `context` is the collection, and then its method that adds. */
static void add_item(js_vm *vm, gc_value item, gc_value *context) {
    size_t count = has_values(context[0]) ? 2 : 1;
    gc_value *entry = count == 2 ? js_hold_entry(vm, item) : js_hold(vm, item);
    const js_builtin *adder =
        js_has_type(context[1], TYPE_NATIVE) ? js_builtin_of(context[1]) : NULL;
    if (adder && adder->function == put && js_has_type(context[0], (js_type)adder->variant))
        js_collection_put(vm, context, entry[KEY], entry[count - 1]);
    else
        js_call(vm, context[1], context[0], count, entry);
}

gc_value js_construct_collection(js_vm *vm, js_call_site call) {
    js_class_name name = (js_class_name)(CLASS_Map + (call.variant - TYPE_MAP));
    gc_value *collection = js_hold(vm, js_new_this(vm, call, (js_type)call.variant, name));
    if (!js_is_nullish(ARG(0))) {
        gc_value key = has_values(*collection) ? JS_NAME(vm, set) : JS_NAME(vm, add);
        js_need_function(vm, *js_hold(vm, js_get(vm, *collection, key)));
        js_iterate(vm, ARG(0), JS_ABSENT, add_item, collection);
    }
    return *collection;
}

static const js_builtin map_methods[] = {METHOD("get", get, 1, TYPE_MAP),
                                         METHOD("set", put, 2, TYPE_MAP),
                                         METHOD("has", has, 1, TYPE_MAP),
                                         METHOD("delete", remove_key, 1, TYPE_MAP),
                                         METHOD("clear", clear, 0, TYPE_MAP),
                                         METHOD("entries", entries, 0, TYPE_MAP),
                                         ALIAS("[Symbol.iterator]"),
                                         METHOD("forEach", for_each, 1, TYPE_MAP),
                                         METHOD("keys", keys, 0, TYPE_MAP),
                                         GETTER("size", size, 0, TYPE_MAP),
                                         METHOD("values", values, 0, TYPE_MAP),
                                         END_OF_LIST};

static const js_builtin set_methods[] = {METHOD("has", has, 1, TYPE_SET),
                                         METHOD("add", put, 1, TYPE_SET),
                                         METHOD("delete", remove_key, 1, TYPE_SET),
                                         METHOD("clear", clear, 0, TYPE_SET),
                                         METHOD("entries", entries, 0, TYPE_SET),
                                         METHOD("forEach", for_each, 1, TYPE_SET),
                                         GETTER("size", size, 0, TYPE_SET),
                                         METHOD("values", values, 0, TYPE_SET),
                                         ALIAS("keys"),
                                         ALIAS("[Symbol.iterator]"),
                                         END_OF_LIST};

static const js_builtin statics[] = {GETTER("[Symbol.species]", js_return_this), END_OF_LIST};

const js_class js_class_Map = {.constructor =
                                   CONSTRUCTOR("Map", js_construct_collection, 0, TYPE_MAP),
                               .methods = {map_methods},
                               .statics = {statics},
                               .tag = "Map"};

const js_class js_class_Set = {.constructor =
                                   CONSTRUCTOR("Set", js_construct_collection, 0, TYPE_SET),
                               .methods = {set_methods},
                               .statics = {statics},
                               .tag = "Set"};

static const js_builtin map_iterator_methods[] = {
    METHOD("next", js_iterator_next, 0, TYPE_MAP_ITERATOR, BUILTIN_STEPS), END_OF_LIST};

static const js_builtin set_iterator_methods[] = {
    METHOD("next", js_iterator_next, 0, TYPE_SET_ITERATOR, BUILTIN_STEPS), END_OF_LIST};

const js_class js_class_MapIterator = {
    .parent = CLASS_Iterator, .methods = {map_iterator_methods}, .tag = "Map Iterator"};

const js_class js_class_SetIterator = {
    .parent = CLASS_Iterator, .methods = {set_iterator_methods}, .tag = "Set Iterator"};
