/* Array's sort (15.4.4.11): a stable merge sort. It works on a copy, which the comparison cannot
 * reach, so nothing that the program does can lead it out of bounds. */
#include "languages/js/library/arrays.h"

/* With no comparison, each value is made a string only once, and is kept in a pair behind that. */
static gc_value with_key(js_vm *vm, gc_value value) {
    if (js_is_string(value))
        return value;
    gc_value *held = js_hold(vm, value), key = js_to_string(vm, value);
    return gc_cons(vm->heap, key, js_leave(vm, held, *held));
}

static gc_value key_of(const js_vm *vm, gc_value item) {
    return gc_is_pair(item) ? gc_load_car(vm->heap, item) : item;
}

static gc_value without_key(const js_vm *vm, gc_value item) {
    return gc_is_pair(item) ? gc_load_cdr(vm->heap, item) : item;
}

static bool is_after(js_vm *vm, gc_value comparison, gc_value a, gc_value b) {
    if (comparison == JS_UNDEFINED)
        return js_compare_strings(vm, key_of(vm, a), key_of(vm, b)) > 0;
    return js_number_of(vm, js_call(vm, comparison, JS_UNDEFINED, 2, (gc_value[]){a, b})) > 0;
}

typedef struct {
    gc_value comparison, from, to; /* it lies on the stack; the last two are vectors */
} sorter;

static void merge(js_vm *vm, const sorter *s, size_t start, size_t middle, size_t end) {
    for (size_t at = start, left = start, right = middle; at < end; at++) {
        bool takes_right = left == middle ||
                           (right < end && is_after(vm, s->comparison, js_slot(vm, s->from, left),
                                                    js_slot(vm, s->from, right)));
        js_set_slot(vm, s->to, at, js_slot(vm, s->from, takes_right ? right++ : left++));
    }
}

static size_t at_most(size_t value, size_t limit) {
    return value < limit ? value : limit;
}

/* Leaves the result in s->from. */
static void merge_sort(js_vm *vm, sorter *s, size_t count) {
    s->to = js_new_vector(vm, TYPE_VECTOR, count);
    for (size_t run = 1; run < count; run *= 2) {
        for (size_t start = 0; start < count; start += 2 * run)
            merge(vm, s, start, at_most(start + run, count), at_most(start + 2 * run, count));
        *s = (sorter){s->comparison, s->to, s->from};
    }
}

gc_value js_array_sort(js_vm *vm, js_call_site call) {
    if (ARG(0) != JS_UNDEFINED)
        js_need_function(vm, call, ARG(0));
    size_t length = js_this_length(vm, call), count = 0, undefined = 0;
    gc_value *values = js_hold(vm, js_new_sized_array(vm, length, js_room_of(vm, THIS)));
    for (size_t i = 0; i < length; i++) {
        gc_value value = js_find_index(vm, &THIS, i);
        if (value == JS_UNDEFINED)
            undefined++;
        else if (value != JS_ABSENT)
            js_add_property(vm, *values, js_count(count++), value, JS_PLAIN);
    }
    sorter *s = (sorter *)js_hold(vm, ARG(0));
    js_hold(vm, js_slot(vm, *values, JS_ELEMENTS));
    js_hold(vm, JS_ABSENT);
    for (size_t i = 0; ARG(0) == JS_UNDEFINED && count > 1 && i < count; i++) {
        gc_value item = with_key(vm, js_slot(vm, s->from, i));
        js_set_slot(vm, s->from, i, item);
    }
    merge_sort(vm, s, count);
    for (size_t i = 0; i < length; i++)
        js_put_index(vm, &THIS, i,
                     i < count               ? without_key(vm, js_slot(vm, s->from, i))
                     : i < count + undefined ? JS_UNDEFINED
                                             : JS_ABSENT);
    return THIS;
}
