/* Sorting (23.1.3.30): a stable merge sort, with binary insertion for short spans. It works on a
 * copy, which the comparison cannot reach, so nothing that the program does can lead it out of
 * bounds. */
#include "languages/js/library/arrays.h"

enum {
    /* An array that is shorter is one span. It then sees the calls that V8 would make, and so ends
     * in the same order even if its comparison is inconsistent. */
    SHORT_ARRAY = 64,
    SHORT_SPAN = 16
};

/* Each pointer is to a root. */
typedef struct {
    js_vm *vm;
    const gc_value *comparison, *items, *spare;
} sorter;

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

GC_INLINE gc_value item(const sorter *s, size_t index) {
    return js_slot(s->vm, *s->items, index);
}

GC_INLINE void set_item(const sorter *s, size_t index, gc_value value) {
    js_set_slot(s->vm, *s->items, index, value);
}

static bool overtakes(const sorter *s, gc_value later, gc_value earlier) {
    js_vm *vm = s->vm;
    if (*s->comparison == JS_UNDEFINED)
        return js_compare_strings(vm, key_of(vm, later), key_of(vm, earlier)) < 0;
    gc_value order = js_call(vm, *s->comparison, JS_UNDEFINED, 2, (gc_value[]){later, earlier});
    return gc_is_fixnum(order) ? gc_fixnum_value(order) < 0 : js_to_number(vm, order) < 0;
}

/* Finds the run that a span of two or more starts with, and makes it ascend. Gives its end. */
static size_t take_run(const sorter *s, size_t start, size_t end) {
    bool descends = overtakes(s, item(s, start + 1), item(s, start));
    size_t at = start + 2;
    while (at < end && overtakes(s, item(s, at), item(s, at - 1)) == descends)
        at++;
    for (size_t low = start, high = at - 1; descends && low < high; low++, high--) {
        gc_value lower = item(s, low);
        set_item(s, low, item(s, high));
        set_item(s, high, lower);
    }
    return at;
}

static void insert_each(const sorter *s, size_t start, size_t end) {
    for (size_t next = take_run(s, start, end); next < end; next++) {
        size_t low = start, high = next;
        while (low < high) {
            size_t middle = low + (high - low) / 2;
            if (overtakes(s, item(s, next), item(s, middle)))
                high = middle;
            else
                low = middle + 1;
        }
        gc_value inserted = item(s, next);
        for (size_t i = next; i > low; i--)
            set_item(s, i, item(s, i - 1));
        set_item(s, low, inserted);
    }
}

static void merge(const sorter *s, size_t start, size_t middle, size_t end) {
    js_vm *vm = s->vm;
    size_t count = middle - start;
    gc_copy_slots(vm->heap, *s->spare, 0, *s->items, start, count);
    for (size_t at = start, left = 0, right = middle; left < count; at++) {
        if (right < end && overtakes(s, item(s, right), js_slot(vm, *s->spare, left)))
            set_item(s, at, item(s, right++));
        else
            set_item(s, at, js_slot(vm, *s->spare, left++));
    }
}

static void sort_span(const sorter *s, size_t start, size_t end) {
    if (end - start <= SHORT_SPAN) {
        insert_each(s, start, end);
        return;
    }
    size_t middle = start + (end - start) / 2;
    sort_span(s, start, middle);
    sort_span(s, middle, end);
    if (overtakes(s, item(s, middle), item(s, middle - 1)))
        merge(s, start, middle, end);
}

void js_merge_sort(js_vm *vm, const gc_value *vector, size_t count, const gc_value *comparison) {
    if (count < 2)
        return;
    gc_value *spare = js_hold(vm, JS_ABSENT);
    sorter s = {vm, comparison, vector, spare};
    for (size_t i = 0; *comparison == JS_UNDEFINED && i < count; i++)
        set_item(&s, i, with_key(vm, item(&s, i)));
    if (count < SHORT_ARRAY) {
        insert_each(&s, 0, count);
    } else {
        *spare = js_new_vector(vm, TYPE_VECTOR, count / 2);
        sort_span(&s, 0, count);
    }
    for (size_t i = 0; *comparison == JS_UNDEFINED && i < count; i++)
        set_item(&s, i, without_key(vm, item(&s, i)));
    js_release(vm, spare);
}

void js_need_comparison(js_vm *vm, gc_value value) {
    if (value != JS_UNDEFINED && !js_is_callable(value))
        js_throw_type_error(vm, "The comparison function must be either a function or undefined");
}

/* SortIndexedProperties, from `this` into the target. Undefined goes last, and then any holes. */
static void sort_into(js_vm *vm, js_call_site call, size_t length, const gc_value *target) {
    bool in_place = target == &THIS;
    size_t capacity = js_element_capacity(vm, THIS), count = 0, undefined = 0;
    gc_value *values =
        js_hold(vm, js_new_vector(vm, TYPE_VECTOR, length < capacity ? length : capacity));
    gc_value *value = js_hold(vm, JS_ABSENT);
    for (size_t i = 0; i < length; i++) {
        *value = in_place ? js_find_index(vm, &THIS, i) : js_get_index(vm, &THIS, i);
        undefined += *value == JS_UNDEFINED;
        if (*value == JS_ABSENT)
            i = js_skip_holes(vm, THIS, i, length);
        if (*value == JS_UNDEFINED || *value == JS_ABSENT)
            continue;
        if (count == js_capacity(*values))
            *values = js_resized(vm, *values, js_room_for(count));
        js_set_slot(vm, *values, count++, *value);
    }
    js_merge_sort(vm, values, count, &ARG(0));
    for (size_t i = 0; i < count + undefined; i++) {
        gc_value sorted = i < count ? js_slot(vm, *values, i) : JS_UNDEFINED;
        (in_place ? js_put_index : js_create_index)(vm, target, i, sorted);
    }
    for (size_t i = count + undefined; i < length; i = js_skip_holes(vm, *target, i, length) + 1)
        js_put_index(vm, target, i, JS_ABSENT);
}

gc_value js_array_sort(js_vm *vm, js_call_site call) {
    js_need_comparison(vm, ARG(0));
    sort_into(vm, call, js_this_length(vm, call), &THIS);
    return THIS;
}

gc_value js_array_to_sorted(js_vm *vm, js_call_site call) {
    js_need_comparison(vm, ARG(0));
    size_t length = js_this_length(vm, call);
    gc_value *copy = js_hold(vm, js_new_sized_array(vm, length, js_element_capacity(vm, THIS)));
    sort_into(vm, call, length, copy);
    return *copy;
}
