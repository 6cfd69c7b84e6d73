/* JSON.stringify (15.12.3). */
#include "languages/js/library/json.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum {
    MAX_GAP = 10
};

/* Each pointer is to a root. */
typedef struct {
    js_vm *vm;
    gc_value *text, *replacer, *names, *gap; /* the middle two may be JS_ABSENT */
} writer;

static void write_escape(const writer *w, js_char c) {
    static const char meanings[] = "\"\\\b\f\n\r\t", letters[] = "\"\\bfnrt";
    const char *known = c ? strchr(meanings, c) : NULL;
    char escape[8];
    if (known)
        snprintf(escape, sizeof escape, "\\%c", letters[known - meanings]);
    else
        snprintf(escape, sizeof escape, "\\u%04x", c);
    js_append_ascii(w->vm, w->text, escape);
}

static void write_quoted(const writer *w, gc_value value) {
    js_vm *vm = w->vm;
    gc_value *string = js_hold(vm, js_to_flat(vm, value));
    size_t copied = 0, length = js_length(*string);
    js_append_char(vm, w->text, '"');
    for (size_t i = 0; i < length; i++) {
        js_char c = js_text_of(vm, *string).chars[i];
        if (c >= ' ' && c != '"' && c != '\\')
            continue;
        js_append_span(vm, w->text, *string, copied, i);
        write_escape(w, c);
        copied = i + 1;
    }
    js_append_span(vm, w->text, *string, copied, length);
    js_append_char(vm, w->text, '"');
    js_release(vm, string);
}

static gc_value unwrapped(js_vm *vm, gc_value value) {
    return js_has_type(value, TYPE_NUMBER)    ? js_number(vm, js_to_number(vm, value))
           : js_has_type(value, TYPE_STRING)  ? js_to_string(vm, value)
           : js_has_type(value, TYPE_BOOLEAN) ? js_slot(vm, value, JS_PRIMITIVE)
                                              : value;
}

/* What is to be written for a property, or JS_ABSENT if it has no form in JSON. */
static gc_value prepare(const writer *w, const gc_value *holder, const gc_value *key) {
    js_vm *vm = w->vm;
    gc_value *value = js_hold(vm, js_get(vm, *holder, *key));
    gc_value *method =
        js_hold(vm, js_is_object(*value) ? js_get(vm, *value, JS_NAME(vm, toJSON)) : JS_ABSENT);
    if (js_is_callable(*method)) {
        gc_value name = js_to_string(vm, *key);
        *value = js_call(vm, *method, *value, 1, &name);
    }
    if (*w->replacer != JS_ABSENT) {
        gc_value name = js_to_string(vm, *key);
        *value = js_call(vm, *w->replacer, *holder, 2, (gc_value[]){name, *value});
    }
    gc_value result = js_leave(vm, value, *value);
    return result == JS_UNDEFINED || js_is_callable(result) ? JS_ABSENT : unwrapped(vm, result);
}

static void break_line(const writer *w, size_t depth) {
    if (!js_length(*w->gap))
        return;
    js_append_char(w->vm, w->text, '\n');
    for (size_t i = 0; i < depth; i++)
        js_append_string(w->vm, w->text, *w->gap);
}

static void write_value(const writer *w, const gc_value *value, const js_visit *outer);

static void write_members(const writer *w, const js_visit *self) {
    js_vm *vm = w->vm;
    bool is_array = gc_type_of(*self->value) == TYPE_ARRAY, empty = true;
    gc_value *keys = js_hold(vm, is_array                 ? *self->value
                                 : *w->names != JS_ABSENT ? *w->names
                                                          : js_own_keys(vm, *self->value, true));
    gc_value *key = js_hold(vm, JS_ABSENT), *member = js_hold(vm, JS_ABSENT);
    js_append_char(vm, w->text, is_array ? '[' : '{');
    for (size_t i = 0, count = js_array_length(vm, *keys); i < count; i++) {
        *key = is_array ? js_count(i) : js_element(vm, *keys, i);
        if ((*member = prepare(w, self->value, key)) == JS_ABSENT && !is_array)
            continue;
        js_append_ascii(vm, w->text, empty ? "" : ",");
        break_line(w, self->depth);
        if (!is_array) {
            write_quoted(w, *key);
            js_append_ascii(vm, w->text, js_length(*w->gap) ? ": " : ":");
        }
        write_value(w, member, self);
        empty = false;
    }
    if (!empty)
        break_line(w, self->depth - 1);
    js_append_char(vm, w->text, is_array ? ']' : '}');
    js_release(vm, keys);
}

static void write_value(const writer *w, const gc_value *value, const js_visit *outer) {
    if (js_is_string(*value)) {
        write_quoted(w, *value);
    } else if (js_is_object(*value)) {
        size_t depth = outer ? outer->depth : 0;
        js_enter_json(w->vm, depth);
        if (js_is_visited(outer, *value))
            js_throw_type_error(w->vm, "a structure that contains itself has no form in JSON");
        write_members(w, &(js_visit){value, outer, depth + 1});
        js_ascend(w->vm);
    } else if (*value == JS_ABSENT ||
               (js_is_flonum(*value) && !isfinite(js_flonum_value(*value)))) {
        js_append_ascii(w->vm, w->text, "null");
    } else {
        js_append_string(w->vm, w->text, js_to_string(w->vm, *value));
    }
}

/* The keys that an array lists, each once. */
static gc_value listed_names(js_vm *vm, const gc_value *list) {
    gc_value *names = js_hold(vm, js_new_array(vm, 0)), *key = js_hold(vm, JS_ABSENT);
    gc_value *seen = js_hold(vm, js_new_object(vm, TYPE_OBJECT, JS_NULL));
    for (size_t i = 0, count = js_array_length(vm, *list); i < count; i++) {
        gc_value item = js_get_index(vm, list, i);
        if (!js_is_string(item) && !js_is_number(item) && !js_has_type(item, TYPE_STRING) &&
            !js_has_type(item, TYPE_NUMBER))
            continue;
        *key = js_to_key(vm, item);
        if (js_has(vm, *seen, *key))
            continue;
        js_add_property(vm, *seen, *key, JS_TRUE, JS_PLAIN);
        js_push(vm, *names, *key);
    }
    return js_leave(vm, names, *names);
}

static gc_value gap_of(js_vm *vm, gc_value space) {
    static const char spaces[MAX_GAP + 1] = "          ";
    space = unwrapped(vm, space);
    if (js_is_number(space))
        return js_string_from_utf8(vm, spaces + MAX_GAP - js_clamped_index(vm, space, MAX_GAP));
    if (!js_is_string(space))
        return vm->roots.empty_string;
    size_t length = js_length(space) < MAX_GAP ? js_length(space) : MAX_GAP;
    return js_substring(vm, js_flatten(vm, space), 0, length);
}

gc_value js_json_stringify(js_vm *vm, js_call_site call) {
    writer w = {.vm = vm, .replacer = js_hold(vm, js_is_callable(ARG(1)) ? ARG(1) : JS_ABSENT)};
    w.names = js_hold(vm, js_has_type(ARG(1), TYPE_ARRAY) ? listed_names(vm, &ARG(1)) : JS_ABSENT);
    w.gap = js_hold(vm, gap_of(vm, ARG(2)));
    w.text = js_new_builder(vm);
    const gc_value *root = js_hold_json_root(vm, &ARG(0));
    if ((ARG(0) = prepare(&w, root, root + 1)) == JS_ABSENT)
        return JS_UNDEFINED;
    write_value(&w, &ARG(0), NULL);
    return js_finish_builder(vm, w.text);
}
