/* The texts of an object's parts: its properties, and what an array or a collection holds. */
#include "languages/js/host/inspect.h"
#include "languages/js/library/arrays.h"
#include "languages/js/library/collections.h"
#include "languages/js/runtime/promises.h"
#include "languages/js/runtime/typed_arrays.h"

#include <stdio.h>

enum {
    SHOWN_PROTOTYPES = 3
};

static void hold_text(js_vm *vm, gc_value text) {
    js_hold(vm, text);
    js_check_stack(vm, 0);
}

static bool has_room(const js_inspector *in, const gc_value *first_part) {
    return (double)(js_top(in->vm) - first_part) < in->max_items;
}

static void hold_remainder(js_vm *vm, size_t count) {
    if (count > 0)
        js_hold(vm, js_sprint(vm, "... %z more item%p", count, count));
}

/* Properties */

static gc_value describe(js_vm *vm, gc_value *object_and_key) {
    js_descriptor *found = (js_descriptor *)(object_and_key + 2);
    if (!js_describe_own(vm, object_and_key[0], object_and_key[1], found)) {
        found->value = js_get(vm, object_and_key[0], object_and_key[1]);
        found->enumerable = JS_TRUE;
    }
    return JS_UNDEFINED;
}

static gc_value show_value(js_inspector *in, const gc_value *object, gc_value key,
                           bool *is_enumerable) {
    js_vm *vm = in->vm;
    gc_value *held = js_hold(vm, *object);
    js_hold(vm, key);
    js_descriptor *found = js_hold_descriptor(vm);
    *is_enumerable = true;
    if (gc_type_of(*object) != TYPE_NAMESPACE) {
        describe(vm, held);
    } else if (js_try(vm, describe, held) == JS_ABSENT) {
        js_caught(vm);
        return js_leave(vm, held, js_sprint(vm, "<uninitialized>"));
    }
    *is_enumerable = found->enumerable == JS_TRUE;
    bool gets = js_is_callable(found->get), sets = js_is_callable(found->set);
    if (gets || sets)
        return js_leave(vm, held,
                        js_sprint(vm, !sets  ? "[Getter]"
                                      : gets ? "[Getter/Setter]"
                                             : "[Setter]"));
    gc_value value = found->value == JS_ABSENT ? JS_UNDEFINED : found->value;
    return js_inspect_indented(in, js_leave(vm, held, value));
}

static bool is_plain_name(js_text name) {
    for (size_t i = 0; i < name.length; i++)
        if (js_digit_value(name.chars[i]) == 36 && name.chars[i] != '_')
            return false;
    return name.length > 0 && !js_is_digit(name.chars[0]);
}

static gc_value show_key(js_inspector *in, gc_value key, bool is_enumerable) {
    js_vm *vm = in->vm;
    bool is_symbol = js_is_symbol(key);
    gc_value *name = js_hold(vm, is_symbol ? js_inspect(in, key) : js_to_flat(vm, key));
    if (js_string_is(vm, *name, "__proto__"))
        return js_leave(vm, name, js_sprint(vm, "['__proto__']"));
    if (is_symbol || !is_enumerable) {
        *name = js_escape(vm, *name, '\'');
        return js_leave(vm, name, js_sprint(vm, "[%v]", name));
    }
    return js_leave(vm, name, is_plain_name(js_text_of(vm, *name)) ? *name : js_quote(vm, *name));
}

void js_hold_property(js_inspector *in, const gc_value *object, const gc_value *key) {
    js_vm *vm = in->vm;
    bool is_enumerable;
    gc_value *value = js_hold(vm, show_value(in, object, *key, &is_enumerable));
    gc_value *name = js_hold(vm, show_key(in, *key, is_enumerable));
    hold_text(vm, js_leave(vm, value, js_sprint(vm, "%v: %v", name, value)));
}

/* True if the prototype's property is no method, and is what the object would find. */
static bool is_inherited_state(js_vm *vm, const gc_value *object, const gc_value *prototype,
                               gc_value key) {
    js_property found;
    return js_find(vm, *object, key, &found) == *prototype && !js_is_callable(found.value) &&
           !js_string_is(vm, key, "constructor");
}

void js_hold_inherited(js_inspector *in, const gc_value *object) {
    js_vm *vm = in->vm;
    gc_value *prototype = js_hold(vm, *object), *keys = js_hold(vm, JS_ABSENT);
    gc_value *key = js_hold(vm, JS_ABSENT);
    for (int shown = 0; shown < SHOWN_PROTOTYPES; shown++) {
        *prototype = js_prototype_of(vm, *prototype);
        if (*prototype == JS_NULL || js_is_built_in_prototype(vm, prototype))
            break;
        *keys = js_own_keys(vm, *prototype, JS_ALL_KEYS);
        for (size_t i = 0; i < js_array_length(vm, *keys); i++)
            if (is_inherited_state(vm, object, prototype, *key = js_element(vm, *keys, i)))
                js_hold_property(in, prototype, key);
    }
    /* Only the texts stay. */
    gc_value *to = prototype;
    for (const gc_value *from = key + 1; from < js_top(vm);)
        *to++ = *from++;
    js_release(vm, to);
}

/* Contents */

static void hold_elements(js_inspector *in, const gc_value *array) {
    js_vm *vm = in->vm;
    const gc_value *first = js_top(vm);
    size_t index = 0;
    while (index < js_array_length(vm, *array) && has_room(in, first)) {
        size_t holes =
            js_find_own(vm, *array, js_count(index), &(js_property){0})
                ? 0
                : js_next_own_index(vm, *array, index, js_array_length(vm, *array)) - index;
        bool is_enumerable;
        hold_text(vm, holes ? js_sprint(vm, "<%z empty item%p>", holes, holes)
                            : show_value(in, array, js_count(index), &is_enumerable));
        index += holes ? holes : 1;
    }
    if (index < js_array_length(vm, *array))
        hold_remainder(vm, js_array_length(vm, *array) - index);
}

static void hold_typed_elements(js_inspector *in, const gc_value *array) {
    static const char *const hidden[] = {"BYTES_PER_ELEMENT", "length", "byteLength", "byteOffset"};
    js_vm *vm = in->vm;
    size_t index = 0;
    for (const gc_value *first = js_top(vm); index < js_view_length(*array) && has_room(in, first);)
        hold_text(vm, js_inspect(in, js_get_typed(vm, *array, index++)));
    hold_remainder(vm, js_view_length(*array) - index);
    if (!in->shows_hidden)
        return;
    for (size_t i = 0; i < sizeof hidden / sizeof *hidden; i++) {
        gc_value *text = js_hold(vm, js_inspect_indented(in, js_get_by_name(vm, array, hidden[i])));
        *text = js_sprint(vm, "[%s]: %v", hidden[i], text);
    }
    gc_value buffer = js_get_by_name(vm, array, "buffer");
    size_t bytes = js_has_type(buffer, TYPE_ARRAY_BUFFER) ? js_view_length(buffer) : 0;
    js_hold(vm, js_sprint(vm, "[buffer]: ArrayBuffer { byteLength: %z }", bytes));
}

static gc_value show_bytes(js_inspector *in, const gc_value *buffer) {
    js_vm *vm = in->vm;
    gc_value *text = js_new_builder(vm);
    size_t length = js_view_length(*buffer), shown = 0;
    js_append_ascii(vm, text, "[Uint8Contents]: <");
    for (; shown < length && (double)shown < in->max_items; shown++) {
        char digits[4];
        snprintf(digits, sizeof digits, " %02x", js_view_bytes(vm, *buffer)[shown]);
        js_append_ascii(vm, text, digits + (shown == 0));
    }
    if (shown < length)
        js_append_format(vm, text, " ... %z more byte%p", length - shown, length - shown);
    js_append_char(vm, text, '>');
    return js_leave(vm, text, js_finish_builder(vm, text));
}

/* Replaces a key and a value by their texts. */
static gc_value *show_entry(js_inspector *in, gc_value key, gc_value value) {
    gc_value *entry = js_hold(in->vm, key);
    js_hold(in->vm, value);
    for (size_t i = 0; i < 2; i++)
        entry[i] = js_inspect(in, entry[i]);
    return entry;
}

static void hold_entries(js_inspector *in, const gc_value *collection) {
    js_vm *vm = in->vm;
    const gc_value *first = js_top(vm);
    size_t left = js_collection_size(vm, *collection);
    js_cursor cursor = {0};
    for (gc_value next[2];
         left && has_room(in, first) && js_collection_next(vm, *collection, &cursor, next);
         left--) {
        if (gc_type_of(*collection) == TYPE_SET) {
            hold_text(vm, js_inspect(in, next[0]));
        } else {
            gc_value *entry = show_entry(in, next[0], next[1]);
            hold_text(vm, js_leave(vm, entry, js_sprint(vm, "%v => %v", entry, entry + 1)));
        }
    }
    hold_remainder(vm, left);
}

/* It steps a copy, whose place on the stack each text takes in turn. */
static void hold_upcoming(js_inspector *in, const gc_value *iterator) {
    js_vm *vm = in->vm;
    gc_value *first = js_hold(vm, js_copy_collection_iterator(vm, iterator)), *copy = first;
    size_t left = 0;
    for (gc_value next; (next = js_step_collection(vm, *copy)) != JS_ABSENT;) {
        if ((double)(copy - first) >= in->max_items) {
            left++;
            continue;
        }
        gc_value text =
            js_iterates_entries(vm, *copy)
                ? js_lay_out_list(in, "[",
                                  show_entry(in, js_element(vm, next, 0), js_element(vm, next, 1)))
                : js_inspect(in, next);
        js_hold(vm, *copy);
        *copy++ = text;
        js_check_stack(vm, 0);
    }
    js_release(vm, copy);
    hold_remainder(vm, left);
}

static gc_value show_state(js_inspector *in, gc_value promise) {
    js_vm *vm = in->vm;
    js_promise_state state = js_promise_state_of(vm, promise);
    if (state == JS_PROMISE_PENDING)
        return js_sprint(vm, "<pending>");
    gc_value *text = js_hold(vm, js_inspect_indented(in, js_promise_result(vm, promise)));
    return js_leave(vm, text,
                    state == JS_PROMISE_REJECTED ? js_sprint(vm, "<rejected> %v", text) : *text);
}

void js_hold_contents(js_inspector *in, const gc_value *object) {
    js_vm *vm = in->vm;
    switch (gc_type_of(*object)) {
    case TYPE_ARRAY:
        hold_elements(in, object);
        break;
    case TYPE_TYPED_ARRAY:
        hold_typed_elements(in, object);
        break;
    case TYPE_ARRAY_BUFFER:
        js_hold(vm, show_bytes(in, object));
        break;
    case TYPE_PROMISE:
        js_hold(vm, show_state(in, *object));
        break;
    case TYPE_WEAK_MAP:
    case TYPE_WEAK_SET:
        js_hold(vm, js_sprint(vm, "<items unknown>"));
        break;
    default:
        in->indentation += 2;
        if (gc_type_of(*object) == TYPE_MAP || gc_type_of(*object) == TYPE_SET)
            hold_entries(in, object);
        else
            hold_upcoming(in, object);
        in->indentation -= 2;
    }
}
