/* JSON.stringify (25.5.2). */
#include "languages/js/library/json.h"
#include "languages/js/text/numerals.h"

#include <math.h>
#include <string.h>

enum {
    MAX_GAP = 10
};

/* Each pointer is to a root. */
typedef struct {
    js_vm *vm;
    gc_value *text, *replacer, *names, *gap; /* the middle two may be JS_ABSENT */
} writer;

/* An array or object that is being written, and its key in the one that holds it. */
typedef struct level {
    const gc_value *value, *key;
    const struct level *outer;
    size_t depth;
} level;

static void write_escape(const writer *w, js_char c) {
    static const char meanings[] = "\"\\\b\f\n\r\t", letters[] = "\"\\bfnrt";
    const char *known = js_is_among(c, meanings) ? strchr(meanings, c) : NULL;
    char escape[8] = {'\\', (char)(known ? letters[known - meanings] : 'u')};
    for (int i = 0; !known && i < 4; i++)
        escape[2 + i] = "0123456789abcdef"[c >> (12 - 4 * i) & 15];
    js_append_ascii(w->vm, w->text, escape);
}

/* Where the next character lies that needs an escape. */
static size_t skip_plain(js_text text, size_t at) {
    for (; at < text.length; at++) {
        js_char c = text.chars[at];
        if (GC_LIKELY(c >= ' ' && c != '"' && c != '\\' && (c & 0xF800) != 0xD800))
            continue;
        if (js_code_point_at(text, at) <= 0xFFFF)
            break;
        at++;
    }
    return at;
}

/* Of a string or a key. */
static void write_quoted(const writer *w, gc_value value) {
    js_vm *vm = w->vm;
    gc_value *string =
        js_hold(vm, js_is_string(value) ? js_flatten(vm, value) : js_to_flat(vm, value));
    js_append_char(vm, w->text, '"');
    for (size_t start = 0;;) {
        size_t end = skip_plain(js_text_of(vm, *string), start);
        js_append_span(vm, w->text, *string, start, end);
        if (end == js_length(*string))
            break;
        write_escape(w, js_text_of(vm, *string).chars[end]);
        start = end + 1;
    }
    js_append_char(vm, w->text, '"');
    js_release(vm, string);
}

static JS_OWN_FRAME void write_number(const writer *w, double number) {
    char numeral[JS_NUMERAL_SIZE];
    js_format_number(numeral, number);
    js_append_ascii(w->vm, w->text, isfinite(number) ? numeral : "null");
}

static gc_value unwrapped(js_vm *vm, gc_value value) {
    switch (js_is_object(value) ? gc_type_of(value) : TYPE_OBJECT) {
    case TYPE_NUMBER:
        return js_number(vm, js_to_number(vm, value));
    case TYPE_STRING:
        return js_to_string(vm, value);
    case TYPE_BOOLEAN:
    case TYPE_BIGINT:
        return js_slot(vm, value, JS_PRIMITIVE);
    default:
        return value;
    }
}

/* Changes a member's value to what is to be written. False if that has no form in JSON. */
static bool prepare(const writer *w, const gc_value *holder, const gc_value *key, gc_value *value) {
    js_vm *vm = w->vm;
    if (js_is_object(*value) || js_is_bigint(*value)) {
        gc_value *method = js_hold(vm, js_get(vm, *value, JS_NAME(vm, toJSON)));
        if (js_is_callable(*method)) {
            gc_value name = js_key_value(vm, *key);
            *value = js_call(vm, *method, *value, 1, &name);
        }
        js_release(vm, method);
    }
    if (*w->replacer != JS_ABSENT) {
        gc_value name = js_key_value(vm, *key);
        *value = js_call(vm, *w->replacer, *holder, 2, (gc_value[]){name, *value});
    }
    *value = unwrapped(vm, *value);
    return *value != JS_UNDEFINED && !js_is_callable(*value) && !js_is_symbol(*value);
}

static void break_line(const writer *w, size_t depth) {
    if (!js_length(*w->gap))
        return;
    js_append_char(w->vm, w->text, '\n');
    for (size_t i = 0; i < depth; i++)
        js_append_span(w->vm, w->text, *w->gap, 0, js_length(*w->gap));
}

static void describe_constructor(const writer *w, const level *at) {
    js_vm *vm = w->vm;
    js_append_ascii(vm, w->text, "object with constructor '");
    gc_value name = js_get(vm, *at->value, JS_NAME(vm, constructor));
    name = js_is_callable(name) ? js_get(vm, name, JS_NAME(vm, name)) : JS_UNDEFINED;
    if (js_is_string(name) && js_length(name))
        js_append_string(vm, w->text, name);
    else
        js_append_ascii(vm, w->text, "Object");
    js_append_char(vm, w->text, '\'');
}

static void describe_key(const writer *w, const char *margin, const level *at) {
    bool is_index = gc_is_fixnum(*at->key);
    js_append_ascii(w->vm, w->text, margin);
    js_append_ascii(w->vm, w->text, is_index ? "index " : "property '");
    js_append_string(w->vm, w->text, js_key_value(w->vm, *at->key));
    js_append_ascii(w->vm, w->text, is_index ? "" : "'");
}

static void describe_link(const writer *w, const level *at) {
    describe_key(w, "\n    |     ", at);
    js_append_ascii(w->vm, w->text, " -> ");
    describe_constructor(w, at);
}

/* Of a long circle, only the first link and the last are shown. */
static _Noreturn void throw_circle(const writer *w, const level *start, const level *end) {
    js_vm *vm = w->vm;
    size_t links = end->depth - start->depth - 1;
    const level *first = end;
    while (first->outer != start)
        first = first->outer;
    *w->text = *js_new_builder(vm);
    js_append_ascii(vm, w->text, "Converting circular structure to JSON\n    --> starting at ");
    describe_constructor(w, start);
    if (links > 0)
        describe_link(w, first);
    js_append_ascii(vm, w->text, links > 2 ? "\n    |     ..." : "");
    if (links > 1)
        describe_link(w, end->outer);
    describe_key(w, "\n    --- ", end);
    js_append_ascii(vm, w->text, " closes the circle");
    js_throw(vm, js_new_error(vm, JS_TYPE_ERROR, js_finish_builder(vm, w->text)));
}

static void write_value(const writer *w, const level *self);

static void write_members(const writer *w, const level *self) {
    js_vm *vm = w->vm;
    bool is_array = js_is_array(vm, *self->value), empty = true;
    gc_value *keys = js_hold(vm, is_array ? *self->value : *w->names);
    if (*keys == JS_ABSENT)
        *keys = js_own_keys(vm, *self->value, JS_STRING_KEYS | JS_ONLY_ENUMERABLE);
    gc_value *key = js_hold(vm, JS_ABSENT), *member = js_hold(vm, JS_ABSENT);
    size_t count = js_length_of(vm, *keys);
    if (count > JS_MAX_STRING / 2)
        js_throw_range_error(vm, "Invalid string length");
    js_append_char(vm, w->text, is_array ? '[' : '{');
    for (size_t i = 0; i < count; i++) {
        *key = is_array ? js_count(i) : js_element(vm, *keys, i);
        *member = is_array ? js_get_index(vm, self->value, i) : js_get(vm, *self->value, *key);
        if (!prepare(w, self->value, key, member)) {
            if (!is_array)
                continue;
            *member = JS_NULL;
        }
        if (!empty)
            js_append_char(vm, w->text, ',');
        break_line(w, self->depth + 1);
        if (!is_array) {
            write_quoted(w, *key);
            js_append_char(vm, w->text, ':');
            if (js_length(*w->gap))
                js_append_char(vm, w->text, ' ');
        }
        write_value(w, &(level){member, key, self, self->depth + 1});
        empty = false;
    }
    if (!empty)
        break_line(w, self->depth);
    js_append_char(vm, w->text, is_array ? ']' : '}');
    js_release(vm, keys);
}

static void write_value(const writer *w, const level *self) {
    const gc_value *value = self->value;
    if (js_is_string(*value)) {
        write_quoted(w, *value);
    } else if (js_is_number(*value)) {
        write_number(w, js_number_value(*value));
    } else if (js_is_object(*value)) {
        js_enter_json(w->vm, self->depth);
        for (const level *outer = self->outer; outer; outer = outer->outer)
            if (*outer->value == *value)
                throw_circle(w, outer, self);
        write_members(w, self);
        js_ascend(w->vm);
    } else if (js_is_bigint(*value)) {
        js_throw_type_error(w->vm, "Do not know how to serialize a BigInt");
    } else {
        js_append_ascii(w->vm, w->text,
                        *value == JS_NULL   ? "null"
                        : *value == JS_TRUE ? "true"
                                            : "false");
    }
}

/* The keys that an array lists, each once. */
static gc_value listed_names(js_vm *vm, const gc_value *list) {
    gc_value *names = js_hold(vm, js_new_array(vm, 0)), *key = js_hold(vm, JS_ABSENT);
    gc_value *seen = js_hold(vm, js_new_unshared(vm, TYPE_OBJECT, JS_NULL));
    for (size_t i = 0, count = js_length_of(vm, *list); i < count; i++) {
        gc_value item = js_get_index(vm, list, i);
        if (!js_is_string(item) && !js_is_number(item) && !js_has_type(item, TYPE_STRING) &&
            !js_has_type(item, TYPE_NUMBER))
            continue;
        *key = js_to_key(vm, js_to_string(vm, item));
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
    bool replaces = js_is_callable(ARG(1));
    writer w = {.vm = vm, .replacer = js_hold(vm, replaces ? ARG(1) : JS_ABSENT)};
    w.names =
        js_hold(vm, !replaces && js_is_array(vm, ARG(1)) ? listed_names(vm, &ARG(1)) : JS_ABSENT);
    w.gap = js_hold(vm, gap_of(vm, ARG(2)));
    const gc_value *root = replaces ? js_hold_json_root(vm, &ARG(0)) : NULL;
    if (!prepare(&w, root, &vm->roots.empty_string, &ARG(0)))
        return JS_UNDEFINED;
    w.text = js_new_builder(vm);
    write_value(&w, &(level){.value = &ARG(0)});
    return js_finish_builder(vm, w.text);
}
