/* The console's arguments as text, as Node's util.format makes it. */
#include "languages/js/host/host.h"
#include "languages/js/host/inspect.h"

#include <math.h>
#include <string.h>

static gc_value show(js_vm *vm, gc_value value, double depth, bool in_full) {
    js_inspector in = js_new_inspector(vm);
    in.depth = depth;
    in.shows_hidden = in.shows_proxies = in_full;
    return js_leave(vm, in.circular, js_inspect(&in, value));
}

static bool has_own_method(js_vm *vm, const gc_value *object, gc_value key) {
    js_property found;
    gc_value *holder = js_hold(vm, js_find(vm, *object, key, &found));
    bool is_own = *holder != JS_ABSENT && js_is_callable(found.value) &&
                  (*holder == *object || !js_is_built_in_prototype(vm, holder));
    js_release(vm, holder);
    return is_own;
}

/* %s inspects an object, unless the program has said how to make it a string. */
static gc_value as_string(js_vm *vm, const gc_value *value) {
    if (js_is_string(*value) || js_is_callable(*value))
        return js_to_string(vm, *value);
    gc_value *target = js_hold(vm, *value);
    while (js_is_proxy(*target))
        *target = js_slot(vm, *target, PROXY_TARGET);
    bool converts =
        js_is_object(*target) && (has_own_method(vm, target, JS_NAME(vm, toString)) ||
                                  has_own_method(vm, target, JS_SYMBOL(vm, toPrimitive)));
    js_release(vm, target);
    return converts ? js_to_string(vm, *value) : show(vm, *value, 0, false);
}

static gc_value as_number(js_vm *vm, const gc_value *value, js_char letter) {
    gc_value number = *value;
    if (js_is_symbol(number)) {
        number = js_number(vm, NAN);
    } else if (letter == 'f' || (letter == 'i' && !js_is_bigint(number))) {
        gc_value parse = js_make_global(vm, js_key(vm, letter == 'f' ? "parseFloat" : "parseInt"));
        number = js_call(vm, parse, JS_UNDEFINED, 1, value);
    } else if (!js_is_bigint(number)) {
        number = js_to_numeric(vm, number);
    }
    return show(vm, number, 0, false);
}

static gc_value stringify(js_vm *vm, gc_value *value) {
    gc_value *json = js_hold(vm, js_prototype(vm, CLASS_JSON));
    gc_value function = js_get_by_name(vm, json, "stringify");
    return js_to_string(vm, js_call(vm, function, *json, 1, value));
}

static gc_value as_json(js_vm *vm, gc_value *value) {
    gc_value text = js_try(vm, stringify, value), place = vm->thrown_at;
    if (text != JS_ABSENT)
        return text;
    gc_value *error = js_hold(vm, js_caught(vm));
    if (js_has_type(*error, TYPE_ERROR)) {
        gc_value *words = js_hold(vm, js_sprint(vm, "circular structure"));
        js_text message = js_text_of(vm, js_to_flat(vm, js_get(vm, *error, JS_NAME(vm, message))));
        if (js_find_text(message, js_text_of(vm, *words), 0) != JS_NOT_FOUND)
            return js_leave(vm, error, js_sprint(vm, "[Circular]"));
    }
    vm->thrown_at = place;
    js_rethrow(vm, *error);
}

static gc_value convert(js_vm *vm, gc_value *value, js_char letter) {
    switch (letter) {
    case 's':
        return as_string(vm, value);
    case 'j':
        return as_json(vm, value);
    case 'o':
        return show(vm, *value, 4, true);
    case 'O':
        return show(vm, *value, 2, false);
    case 'c': /* a style */
        return vm->roots.empty_string;
    default:
        return as_number(vm, value, letter);
    }
}

/* Leaves the text in place of the last argument that it uses, and gives that one's number. */
static size_t substitute(js_vm *vm, gc_value *arguments, size_t count) {
    gc_value *text = NULL;
    size_t used = 0, start = 0;
    *arguments = js_flatten(vm, *arguments);
    for (size_t i = 0; i + 1 < js_length(*arguments); i++) {
        const js_char *chars = js_text_of(vm, *arguments).chars;
        if (chars[i] != '%')
            continue;
        js_char letter = chars[++i];
        bool converts = used + 1 < count && js_is_among(letter, "sdifjoOc");
        if (!converts && letter != '%')
            continue;
        if (!text)
            text = js_new_builder(vm);
        js_append_span(vm, text, *arguments, start, converts ? i - 1 : i);
        if (converts)
            js_append_string(vm, text, convert(vm, &arguments[++used], letter));
        start = i + 1;
    }
    if (text) {
        js_append_span(vm, text, *arguments, start, js_length(*arguments));
        arguments[used] = js_leave(vm, text, js_finish_builder(vm, text));
    }
    return used;
}

size_t js_format_arguments(js_vm *vm, gc_value *arguments, size_t count) {
    size_t used = count > 1 && js_is_string(*arguments) ? substitute(vm, arguments, count) : 0;
    for (size_t i = used; i < count; i++)
        arguments[i] = js_is_string(arguments[i]) ? js_flatten(vm, arguments[i])
                                                  : show(vm, arguments[i], 2, false);
    return used;
}
