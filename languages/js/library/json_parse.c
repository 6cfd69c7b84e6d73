/* Reading JSON. The members of an array or object wait on the stack until it is known how many
 * there are, so that it is made with room for just those, as a literal is. */
#include "languages/js/library/json.h"
#include "languages/js/text/numerals.h"

#include <string.h>

enum {
    END = -1,
    MAX_WAITING = JS_MAX_INLINE,
    SPAN_BITS = 16, /* for the length of a name that waits as a span of the source */
    SHOWN = 10      /* characters on each side of a fault */
};

typedef struct {
    js_vm *vm;
    const gc_value *source;
    js_text text; /* the source's, which must be found again after anything that allocates */
    size_t at, *fault;
} reader;

static void find_text(reader *r) {
    r->text = js_text_of(r->vm, *r->source);
}

GC_INLINE int peek(const reader *r) {
    return r->at < r->text.length ? r->text.chars[r->at] : END;
}

static _Noreturn void reject(const reader *r, const char *fault) {
    *r->fault = r->at;
    js_throw_error(r->vm, JS_SYNTAX_ERROR, "%s JSON at position %zu", fault, r->at);
}

static void to_utf8(const reader *r, size_t start, size_t end, char *bytes, size_t size) {
    js_to_utf8(&(js_text){r->text.chars + start, end - start}, bytes, size);
}

static JS_OWN_FRAME _Noreturn void reject_token(const reader *r) {
    *r->fault = r->at;
    int c = peek(r);
    if (c == END)
        js_throw_error(r->vm, JS_SYNTAX_ERROR, "Unexpected end of JSON input");
    if (c == '"' || c == '-' || js_is_digit((js_char)c))
        reject(r, c == '"' ? "Unexpected string in" : "Unexpected number in");
    bool is_long = r->text.length > 2 * SHOWN;
    bool cuts_start = is_long && r->at >= SHOWN;
    bool cuts_end = is_long && r->at + SHOWN < r->text.length;
    char token[8], context[8 * SHOWN];
    to_utf8(r, r->at, r->at + 1, token, sizeof token);
    to_utf8(r, cuts_start ? r->at - SHOWN : 0, cuts_end ? r->at + SHOWN : r->text.length, context,
            sizeof context);
    if (js_text_is(r->text, "undefined") || js_text_is(r->text, "[object Object]") ||
        js_text_is(r->text, "NaN") || js_text_is(r->text, "Infinity"))
        js_throw_error(r->vm, JS_SYNTAX_ERROR, "\"%s\" is not valid JSON", context);
    js_throw_error(r->vm, JS_SYNTAX_ERROR, "Unexpected token '%s', %s\"%s\"%s is not valid JSON",
                   token, cuts_start ? "..." : "", context, cuts_end ? "..." : "");
}

GC_INLINE bool take(reader *r, int c) {
    bool found = peek(r) == c;
    r->at += found;
    return found;
}

GC_INLINE int skip_space(reader *r) {
    int c;
    while ((c = peek(r)) <= ' ' && (c == ' ' || c == '\n' || c == '\t' || c == '\r'))
        r->at++;
    return c;
}

GC_INLINE bool take_mark(reader *r, int c) {
    skip_space(r);
    return take(r, c);
}

static void take_digits(reader *r, const char *fault) {
    size_t start = r->at;
    while (peek(r) >= '0' && peek(r) <= '9')
        r->at++;
    if (r->at == start)
        reject(r, fault);
}

static gc_value read_number(reader *r) {
    size_t start = r->at;
    take(r, '-');
    if (!take(r, '0'))
        take_digits(r, "No number after minus sign in");
    else if (peek(r) >= '0' && peek(r) <= '9')
        reject_token(r);
    if (take(r, '.'))
        take_digits(r, "Unterminated fractional number in");
    if (take(r, 'e') || take(r, 'E')) {
        if (!take(r, '+'))
            take(r, '-');
        take_digits(r, "Exponent part is missing a number in");
    }
    double value;
    js_scan_signed_decimal((js_text){r->text.chars + start, r->at - start}, &value);
    return js_number(r->vm, value);
}

static js_char read_escape(reader *r) {
    static const char letters[] = "\"\\/bfnrt", meanings[] = "\"\\/\b\f\n\r\t";
    for (size_t i = 0; letters[i]; i++)
        if (take(r, letters[i]))
            return (js_char)meanings[i];
    if (peek(r) == END)
        reject_token(r);
    if (!take(r, 'u'))
        reject(r, "Bad escaped character in");
    unsigned code = 0;
    for (size_t end = r->at + 4; r->at < end; r->at++) {
        unsigned digit = js_digit_value((js_char)peek(r));
        if (digit >= 16)
            reject(r, "Bad Unicode escape in");
        code = 16 * code + digit;
    }
    return (js_char)code;
}

/* Moves past the characters that stand for themselves, and gives their number. */
GC_INLINE size_t skip_plain(reader *r) {
    size_t start = r->at, at = start;
    for (js_char c; at < r->text.length && (c = r->text.chars[at]) >= ' ' && c != '"' && c != '\\';)
        at++;
    r->at = at;
    return at - start;
}

/* It is a copy, since a slice would keep all of the source alive. */
static gc_value copy_span(reader *r, size_t start, size_t length) {
    if (length <= 1)
        return js_substring(r->vm, *r->source, start, start + length);
    gc_value string = js_new_string(r->vm, length);
    find_text(r);
    memcpy(js_string_of(string)->chars, r->text.chars + start, length * sizeof(js_char));
    return string;
}

/* From `start`, which skip_plain has been called at. It is read twice if it has escapes. */
static gc_value finish_string(reader *r, size_t start) {
    size_t length = r->at - start;
    if (take(r, '"'))
        return copy_span(r, start, length);
    while (take(r, '\\')) {
        read_escape(r);
        length += 1 + skip_plain(r);
    }
    if (peek(r) != '"')
        reject(r, peek(r) == END ? "Unterminated string in"
                                 : "Bad control character in string literal in");
    gc_value string = js_new_string(r->vm, length);
    find_text(r);
    r->at = start;
    for (js_char *to = js_string_of(string)->chars; !take(r, '"');)
        *to++ = take(r, '\\') ? read_escape(r) : r->text.chars[r->at++];
    return string;
}

/* A string, or a fixnum for a span of the source. */
static gc_value read_name(reader *r) {
    size_t start = r->at, length = skip_plain(r);
    if (!(length >> SPAN_BITS) && take(r, '"'))
        return js_count(start << SPAN_BITS | length);
    gc_value name = finish_string(r, start);
    find_text(r);
    return name;
}

/* The shape's first child, if it adds a plain property with that name. Records that are alike find
 * each of their keys so, with no string to be made. */
static gc_value child_adding(const js_vm *vm, gc_value shape, js_text name) {
    gc_value child = js_shape_slot(vm, shape, SHAPE_CHILD);
    if (child == JS_ABSENT || js_shape_info(child)->count != js_shape_info(shape)->count + 1)
        return JS_ABSENT;
    size_t entry = js_shape_info(shape)->count;
    gc_value table = js_shape_slot(vm, child, SHAPE_TABLE), key = js_table_key(vm, table, entry);
    bool adds_it =
        js_is_string(key) && js_length(key) == name.length &&
        js_table_attributes(table, entry) == JS_PLAIN &&
        memcmp(js_text_of(vm, key).chars, name.chars, name.length * sizeof(js_char)) == 0;
    return adds_it ? child : JS_ABSENT;
}

static void add_member(reader *r, const gc_value *object, gc_value name, const gc_value *value) {
    js_vm *vm = r->vm;
    if (gc_is_fixnum(name)) {
        size_t start = js_count_value(name) >> SPAN_BITS;
        size_t length = js_count_value(name) % (1u << SPAN_BITS);
        find_text(r);
        gc_value child =
            child_adding(vm, js_shape_of(vm, *object), (js_text){r->text.chars + start, length});
        if (child != JS_ABSENT) {
            js_take_transition(vm, *object, child, *value);
            return;
        }
        name = copy_span(r, start, length);
    }
    gc_value key = js_to_key(vm, name);
    js_property twin;
    if (gc_is_fixnum(key) || js_find_own(vm, *object, key, &twin))
        js_change_property(vm, *object, key, *value, JS_PLAIN);
    else
        js_add_named(vm, *object, key, *value, JS_PLAIN, JS_NAMED_KEY);
}

/* Each of these two takes in what waits above the root, and makes that first if need be. */
static void add_members(reader *r, gc_value *object) {
    js_vm *vm = r->vm;
    const gc_value *end = js_top(vm);
    size_t count = (size_t)(end - object) / 2;
    if (*object == JS_ABSENT)
        *object = count ? js_instantiate(vm, js_root_shape(vm, TYPE_OBJECT,
                                                           js_prototype(vm, CLASS_Object), count))
                        : js_new_plain_object(vm);
    for (const gc_value *member = object + 1; member < end; member += 2)
        add_member(r, object, member[0], member + 1);
    js_release(vm, object + 1);
    find_text(r);
}

static void add_elements(reader *r, gc_value *array) {
    js_vm *vm = r->vm;
    const gc_value *first = array + 1, *end = js_top(vm);
    if (*array == JS_ABSENT)
        *array = js_array_of(vm, (size_t)(end - first), first);
    else
        for (const gc_value *element = first; element < end; element++)
            js_push(vm, *array, *element);
    js_release(vm, first);
    find_text(r);
}

static gc_value read_value(reader *r, size_t depth);

static gc_value read_array(reader *r, size_t depth) {
    gc_value *array = js_hold(r->vm, JS_ABSENT);
    for (size_t count = 0; !take_mark(r, ']'); count++) {
        if (count && !take(r, ','))
            reject(r, "Expected ',' or ']' after array element in");
        if (count && count % MAX_WAITING == 0)
            add_elements(r, array);
        js_hold(r->vm, read_value(r, depth));
    }
    add_elements(r, array);
    return js_leave(r->vm, array, *array);
}

static gc_value read_object(reader *r, size_t depth) {
    gc_value *object = js_hold(r->vm, JS_ABSENT);
    for (size_t count = 0; !take_mark(r, '}'); count++) {
        if (count && !take(r, ','))
            reject(r, "Expected ',' or '}' after property value in");
        if (count && count % MAX_WAITING == 0)
            add_members(r, object);
        if (!take_mark(r, '"'))
            reject(r, count ? "Expected double-quoted property name in"
                            : "Expected property name or '}' in");
        js_hold(r->vm, read_name(r));
        if (!take_mark(r, ':'))
            reject(r, "Expected ':' after property name in");
        js_hold(r->vm, read_value(r, depth));
    }
    add_members(r, object);
    return js_leave(r->vm, object, *object);
}

static gc_value read_word(reader *r, const char *word, gc_value value) {
    while (*word)
        if (!take(r, *word++))
            reject_token(r);
    return value;
}

static gc_value read_value(reader *r, size_t depth) {
    int c = skip_space(r);
    gc_value value;
    if (take(r, '"')) {
        size_t start = r->at;
        skip_plain(r);
        value = finish_string(r, start);
    } else if (take(r, '[') || take(r, '{')) {
        js_enter_json(r->vm, depth);
        value = (c == '[' ? read_array : read_object)(r, depth + 1);
        js_ascend(r->vm);
    } else if (c == '-' || (c >= '0' && c <= '9')) {
        value = read_number(r);
    } else {
        return c == 'n' ? read_word(r, "null", JS_NULL)
                        : read_word(r, c == 't' ? "true" : "false", js_boolean(c == 't'));
    }
    find_text(r);
    return value;
}

gc_value js_read_json(js_vm *vm, const gc_value *source, size_t *fault) {
    reader r = {vm, source, js_text_of(vm, *source), 0, fault};
    gc_value value = read_value(&r, 0);
    if (skip_space(&r) != END)
        reject(&r, "Unexpected non-whitespace character after");
    return value;
}
