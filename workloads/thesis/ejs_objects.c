/* The eJS model's arrays, hidden classes and named properties. */
#include "workloads/thesis/ejs.h"

enum {
    CLASS_RAW = 2,
    CLASS_NAMES = 30,
    USED_WORD = 0,
    ITERATOR_RAW = 4,
    POSITION_WORD = 2
};

gc_value ejs_new_array(ejs_vm *vm, size_t length) {
    size_t capacity = length > 100 ? length : length == 0 ? 10 : (length + 9) / 10 * 10;
    /* The constructor starts from an array with no room, and then replaces its elements. */
    gc_value *held = ejs_hold(vm, gc_alloc(vm->heap, EJS_ELEMENTS, 0, 0));
    *held = ejs_new(vm, EJS_ARRAY, EJS_ARRAY_RAW, held);
    gc_value elements = gc_alloc(vm->heap, EJS_ELEMENTS, 0, capacity), array = *held;
    gc_store(vm->heap, array, gc_slots_after(array, EJS_ARRAY_RAW) + EJS_CONTENT_SLOT, elements);
    gc_raw(array)[EJS_LENGTH_WORD] = length;
    gc_raw(array)[EJS_LENGTH_WORD + 1] = capacity;
    ejs_release(vm, held);
    return array;
}

gc_value ejs_new_class(ejs_vm *vm, size_t names) {
    gc_value table = gc_alloc(vm->heap, EJS_NAMES, 0, names ? names : CLASS_NAMES);
    gc_value hidden_class = gc_make(vm->heap, EJS_CLASS, CLASS_RAW, 1, &table);
    memset(gc_raw(hidden_class), 0, CLASS_RAW * sizeof(gc_word));
    return hidden_class;
}

gc_value ejs_new_dictionary(ejs_vm *vm) {
    gc_value *held = ejs_hold(vm, ejs_new_object(vm));
    gc_value hidden_class = ejs_new_class(vm, 0), dictionary = *held;
    gc_set(vm->heap, dictionary, EJS_CLASS_SLOT, hidden_class);
    ejs_release(vm, held);
    return dictionary;
}

static gc_value names_of(const ejs_vm *vm, gc_value dictionary) {
    return gc_load_at(vm->heap, gc_load_at(vm->heap, dictionary, EJS_CLASS_SLOT), 0);
}

/* Names are interned, so equal ones are the same object. */
static size_t index_of(const ejs_vm *vm, gc_value dictionary, gc_value name) {
    gc_value *names = gc_slots(names_of(vm, dictionary));
    size_t index = 0;
    while (index < gc_raw(dictionary)[USED_WORD] && gc_load(vm->heap, names + index) != name)
        index++;
    return index;
}

void ejs_define(ejs_vm *vm, gc_value dictionary, gc_value name, gc_value value) {
    size_t index = index_of(vm, dictionary, name);
    if (index == gc_raw(dictionary)[USED_WORD]) {
        gc_set(vm->heap, names_of(vm, dictionary), index, name);
        gc_raw(dictionary)[USED_WORD]++;
    }
    ejs_set_property(vm, dictionary, index, value);
}

gc_value ejs_lookup(ejs_vm *vm, gc_value dictionary, gc_value name) {
    size_t index = index_of(vm, dictionary, name);
    if (index == gc_raw(dictionary)[USED_WORD])
        gc_run_fail(vm->run, GC_RUN_WRONG, "an object has lost a property, or a name its identity");
    return ejs_property(vm, dictionary, index);
}

gc_value ejs_iterate(ejs_vm *vm, gc_value dictionary) {
    gc_value *held = ejs_hold(vm, dictionary);
    gc_value iterator = ejs_new(vm, EJS_ITERATOR, ITERATOR_RAW, NULL);
    size_t count = gc_raw(iterator)[USED_WORD] = gc_raw(*held)[USED_WORD];
    gc_copy_slots(vm->heap, gc_load_at(vm->heap, iterator, EJS_PROPERTIES_SLOT), 0,
                  names_of(vm, *held), 0, count);
    ejs_release(vm, held);
    return iterator;
}

gc_value ejs_next_name(const ejs_vm *vm, gc_value iterator) {
    gc_word *raw = gc_raw(iterator);
    if (raw[POSITION_WORD] == raw[USED_WORD])
        return GC_NIL;
    return gc_load_at(vm->heap, gc_load_at(vm->heap, iterator, EJS_PROPERTIES_SLOT),
                      raw[POSITION_WORD]++);
}
