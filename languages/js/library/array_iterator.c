/* %IteratorPrototype% (27.1.2), and the iterator of an array or a typed array (23.1.5). */
#include "languages/js/library/arrays.h"
#include "languages/js/runtime/typed_arrays.h"

enum {
    ITERATED = JS_INTERNAL, /* JS_ABSENT once it has ended */
    NEXT_INDEX,
    KIND
};

gc_value js_array_keys(js_vm *vm, js_call_site call) {
    if (call.variant & JS_TYPED)
        js_this_length(vm, call);
    else
        THIS = js_to_object(vm, THIS);
    gc_value iterator = js_new_of_class(vm, TYPE_ARRAY_ITERATOR, CLASS_ArrayIterator);
    js_set_slot(vm, iterator, ITERATED, THIS);
    js_set_slot(vm, iterator, NEXT_INDEX, js_count(0));
    js_set_slot(vm, iterator, KIND, gc_fixnum(js_variant_of(call)));
    return iterator;
}

gc_value js_step_array(js_vm *vm, gc_value iterator) {
    if (js_slot(vm, iterator, ITERATED) == JS_ABSENT)
        return JS_ABSENT;
    size_t index = js_count_value(js_slot(vm, iterator, NEXT_INDEX));
    size_t kind = js_count_value(js_slot(vm, iterator, KIND));
    gc_value *held = js_hold(vm, iterator), *object = js_hold(vm, js_slot(vm, iterator, ITERATED));
    if (index >= (gc_type_of(*object) == TYPE_TYPED_ARRAY ? js_view_length(*object)
                                                          : js_length_of(vm, *object))) {
        js_set_slot(vm, *held, ITERATED, JS_ABSENT);
        return js_leave(vm, held, JS_ABSENT);
    }
    js_set_slot(vm, *held, NEXT_INDEX, js_count(index + 1));
    gc_value *entry = js_hold(vm, js_count(index));
    gc_value *value = js_hold(vm, kind == JS_ARRAY_KEYS ? *entry : js_get_index(vm, object, index));
    return js_leave(vm, held, kind == JS_ARRAY_ENTRIES ? js_array_of(vm, 2, entry) : *value);
}

static const js_builtin of_iterator[] = {METHOD("[Symbol.iterator]", js_return_this, 0),
                                         END_OF_LIST};

const js_class js_class_Iterator = {.methods = {of_iterator}};

static const js_builtin of_array_iterator[] = {
    METHOD("next", js_iterator_next, 0, TYPE_ARRAY_ITERATOR, BUILTIN_STEPS), END_OF_LIST};

const js_class js_class_ArrayIterator = {
    .parent = CLASS_Iterator, .methods = {of_array_iterator}, .tag = "Array Iterator"};
