/* JSON.parse (15.12.2). */
#include "languages/js/library/json.h"
#include "languages/js/text/numerals.h"

#include <string.h>

typedef struct {
    js_vm *vm;
    const gc_value *source;
    size_t at;
} reader;

enum {
    END = -1
};

static int peek(const reader *r) {
    return r->at < js_length(*r->source) ? js_text_of(r->vm, *r->source).chars[r->at] : END;
}

static _Noreturn void reject(const reader *r, const char *expected) {
    js_throw_error(r->vm, JS_SYNTAX_ERROR, "JSON needs %s at position %zu%s", expected, r->at,
                   peek(r) == END ? ", where it ends" : "");
}

static bool take(reader *r, int c) {
    bool found = peek(r) == c;
    r->at += found;
    return found;
}

static void skip_space(reader *r) {
    for (int c; (c = peek(r)) == ' ' || c == '\n' || c == '\t' || c == '\r';)
        r->at++;
}

static bool take_mark(reader *r, int c) {
    skip_space(r);
    return take(r, c);
}

static void take_digits(reader *r) {
    size_t start = r->at;
    while (peek(r) >= '0' && peek(r) <= '9')
        r->at++;
    if (r->at == start)
        reject(r, "a digit");
}

static gc_value read_number(reader *r) {
    size_t start = r->at;
    take(r, '-');
    if (!take(r, '0'))
        take_digits(r);
    if (take(r, '.'))
        take_digits(r);
    if (take(r, 'e') || take(r, 'E')) {
        if (!take(r, '+'))
            take(r, '-');
        take_digits(r);
    }
    js_text numeral = {js_text_of(r->vm, *r->source).chars + start, r->at - start};
    return js_number(r->vm, js_text_to_number(numeral));
}

static js_char read_escape(reader *r) {
    static const char letters[] = "\"\\/bfnrt", meanings[] = "\"\\/\b\f\n\r\t";
    for (size_t i = 0; letters[i]; i++)
        if (take(r, letters[i]))
            return (js_char)meanings[i];
    int code = peek(r) == 'u' ? js_hex_at(js_text_of(r->vm, *r->source), r->at + 1, 4) : -1;
    if (code < 0)
        reject(r, "an escape");
    r->at += 5;
    return (js_char)code;
}

/* Returns where the characters that stand for themselves began. */
static size_t skip_plain(reader *r) {
    size_t start = r->at;
    for (int c; (c = peek(r)) >= ' ' && c != '"' && c != '\\';)
        r->at++;
    return start;
}

/* It is a copy, since a slice would keep all of the source alive. */
static gc_value read_string(reader *r) {
    js_vm *vm = r->vm;
    size_t start = skip_plain(r), length = r->at - start;
    if (take(r, '"')) {
        gc_value string = js_new_string(vm, length);
        memcpy(js_string_of(string)->chars, js_text_of(vm, *r->source).chars + start,
               length * sizeof(js_char));
        return string;
    }
    gc_value *text = js_new_builder(vm);
    js_append_span(vm, text, *r->source, start, r->at);
    while (take(r, '\\')) {
        js_append_char(vm, text, read_escape(r));
        start = skip_plain(r);
        js_append_span(vm, text, *r->source, start, r->at);
    }
    if (!take(r, '"'))
        reject(r, "the string's closing quote");
    return js_leave(vm, text, js_finish_builder(vm, text));
}

static gc_value read_value(reader *r, size_t depth);

static gc_value read_array(reader *r, size_t depth) {
    gc_value *array = js_hold(r->vm, js_new_array(r->vm, 0));
    while (!take_mark(r, ']')) {
        if (js_array_length(r->vm, *array) && !take(r, ','))
            reject(r, "',' or ']'");
        gc_value value = read_value(r, depth);
        js_push(r->vm, *array, value);
    }
    return js_leave(r->vm, array, *array);
}

/* Moves the keys and values that are held above the object into it. If it is not yet made, it is
 * made with room for just those, as for a literal. */
static void add_members(js_vm *vm, gc_value *object) {
    const gc_value *end = js_top(vm);
    if (*object == JS_ABSENT) {
        size_t count = (size_t)(end - object) / 2;
        *object = js_instantiate(
            vm, js_root_shape(vm, TYPE_OBJECT, vm->roots.prototypes[TYPE_OBJECT], count));
    }
    for (const gc_value *member = object + 1; member < end; member += 2) {
        js_property twin;
        if (gc_is_fixnum(member[0]) || js_find_own(vm, *object, member[0], &twin))
            js_change_property(vm, *object, member[0], member[1], JS_PLAIN);
        else
            js_add_named(vm, *object, member[0], member[1], JS_KEY_FROM_JSON);
    }
    js_release(vm, object + 1);
}

static gc_value read_object(reader *r, size_t depth) {
    js_vm *vm = r->vm;
    gc_value *object = js_hold(vm, JS_ABSENT);
    for (size_t count = 0; !take_mark(r, '}'); count++) {
        if (count && !take(r, ','))
            reject(r, "',' or '}'");
        if (count >= JS_MAX_INLINE)
            add_members(vm, object);
        if (!take_mark(r, '"'))
            reject(r, "a name in double quotes");
        js_hold(vm, js_to_key(vm, read_string(r)));
        if (!take_mark(r, ':'))
            reject(r, "':'");
        js_hold(vm, read_value(r, depth));
    }
    add_members(vm, object);
    return js_leave(vm, object, *object);
}

static bool take_word(reader *r, const char *word) {
    size_t start = r->at;
    while (*word && take(r, *word))
        word++;
    if (*word)
        r->at = start;
    return !*word;
}

void js_enter_json(js_vm *vm, size_t depth) {
    if (depth >= JS_MAX_NESTING)
        js_throw_range_error(vm, "JSON is nested past the limit of 2,500 levels");
    js_descend(vm, 0);
}

static gc_value read_value(reader *r, size_t depth) {
    if (take_mark(r, '"'))
        return read_string(r);
    int c = peek(r);
    if (take(r, '[') || take(r, '{')) {
        js_enter_json(r->vm, depth);
        gc_value value = (c == '[' ? read_array : read_object)(r, depth + 1);
        js_ascend(r->vm);
        return value;
    }
    if (c == '-' || (c >= '0' && c <= '9'))
        return read_number(r);
    if (take_word(r, "true") || take_word(r, "false"))
        return js_boolean(c == 't');
    if (!take_word(r, "null"))
        reject(r, "a value");
    return JS_NULL;
}

/* Walk, in the standard. Each pointer is to a root. */
static gc_value revive(js_vm *vm, const gc_value *reviver, const gc_value *holder,
                       const gc_value *key, size_t depth) {
    gc_value *value = js_hold(vm, js_get(vm, *holder, *key));
    if (js_is_object(*value)) {
        js_enter_json(vm, depth);
        bool is_array = gc_type_of(*value) == TYPE_ARRAY;
        gc_value *keys = js_hold(vm, is_array ? *value : js_own_keys(vm, *value, true));
        gc_value *inner = js_hold(vm, JS_ABSENT);
        for (size_t i = 0, count = js_array_length(vm, *keys); i < count; i++) {
            *inner = is_array ? js_count(i) : js_element(vm, *keys, i);
            js_descriptor revived = {.value = revive(vm, reviver, value, inner, depth + 1),
                                     .writable = JS_TRUE,
                                     .enumerable = JS_TRUE,
                                     .configurable = JS_TRUE};
            if (revived.value == JS_UNDEFINED)
                js_delete(vm, *value, *inner, false);
            else
                js_define(vm, *value, *inner, &revived, false);
        }
        js_ascend(vm);
    }
    gc_value name = js_to_string(vm, *key);
    return js_leave(vm, value, js_call(vm, *reviver, *holder, 2, (gc_value[]){name, *value}));
}

gc_value *js_hold_json_root(js_vm *vm, const gc_value *value) {
    gc_value *holder = js_hold(vm, js_new_plain_object(vm));
    gc_value *key = js_hold(vm, js_to_key(vm, vm->roots.empty_string));
    js_add_named(vm, *holder, *key, *value, JS_KEY_FROM_SOURCE);
    return holder;
}

static gc_value parse(js_vm *vm, js_call_site call) {
    ARG(0) = js_to_flat(vm, ARG(0));
    reader r = {vm, &ARG(0), 0};
    gc_value *value = js_hold(vm, read_value(&r, 0));
    if (!take_mark(&r, END))
        reject(&r, "its end");
    if (!js_is_callable(ARG(1)))
        return *value;
    const gc_value *root = js_hold_json_root(vm, value);
    return revive(vm, &ARG(1), root, root + 1, 0);
}

void js_open_json(js_vm *vm) {
    static const js_builtin functions[] = {
        {"parse", parse, 2, 0}, {"stringify", js_json_stringify, 3, 0}, {0}};
    js_add_builtins(vm, js_add_namespace(vm, TYPE_JSON, "JSON"), functions);
}
