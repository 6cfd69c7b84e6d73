/* String (15.5), less what takes a pattern. */
#include "languages/js/library/library.h"

#include <math.h>

void js_this_to_string(js_vm *vm, js_call_site call) {
    if (js_is_nullish(THIS))
        js_refuse_call(vm, call, "a string", THIS);
    THIS = js_is_string(THIS) ? js_flatten(vm, THIS) : js_to_flat(vm, THIS);
}

static gc_value construct(js_vm *vm, js_call_site call) {
    gc_value string = call.count ? js_to_string(vm, ARG(0)) : vm->roots.empty_string;
    return call.constructing ? js_wrap(vm, TYPE_STRING, string) : string;
}

static gc_value from_char_code(js_vm *vm, js_call_site call) {
    if (call.count == 1)
        return js_character(vm, (js_char)js_to_uint32(vm, ARG(0)));
    for (size_t i = 0; i < call.count; i++)
        ARG(i) = js_count(js_to_uint32(vm, ARG(i)));
    gc_value string = js_new_string(vm, call.count);
    for (size_t i = 0; i < call.count; i++)
        js_string_of(string)->chars[i] = (js_char)js_count_value(ARG(i));
    return string;
}

static gc_value value_of(js_vm *vm, js_call_site call) {
    return js_this_primitive(vm, call, TYPE_STRING);
}

enum {
    CHARACTER,
    CODE
};

static gc_value char_at(js_vm *vm, js_call_site call) {
    js_this_to_string(vm, call);
    double index = js_to_integer(vm, ARG(0));
    if (index < 0 || index >= (double)js_length(THIS))
        return call.variant == CODE ? js_number(vm, NAN) : vm->roots.empty_string;
    js_char c = js_text_of(vm, THIS).chars[(uint32_t)index];
    return call.variant == CODE ? js_count(c) : js_character(vm, c);
}

static gc_value concat(js_vm *vm, js_call_site call) {
    if (!js_is_string(THIS)) /* a rope stays one, so that appending takes linear time */
        js_this_to_string(vm, call);
    for (size_t i = 0; i < call.count; i++) {
        gc_value string = js_to_string(vm, ARG(i));
        THIS = js_concatenate(vm, THIS, string);
    }
    return THIS;
}

static gc_value position_or_none(size_t position) {
    return position == JS_NOT_FOUND ? gc_fixnum(-1) : js_count(position);
}

static gc_value index_of(js_vm *vm, js_call_site call) {
    js_this_to_string(vm, call);
    ARG(0) = js_to_flat(vm, ARG(0));
    size_t start = js_clamped_index(vm, ARG(1), js_length(THIS));
    return position_or_none(js_find_text(js_text_of(vm, THIS), js_text_of(vm, ARG(0)), start));
}

static gc_value last_index_of(js_vm *vm, js_call_site call) {
    js_this_to_string(vm, call);
    ARG(0) = js_to_flat(vm, ARG(0));
    double limit = js_number_of(vm, ARG(1));
    size_t start = limit <= 0 ? 0 : (size_t)fmin(limit, (double)js_length(THIS));
    return position_or_none(js_find_last_text(js_text_of(vm, THIS), js_text_of(vm, ARG(0)), start));
}

static gc_value locale_compare(js_vm *vm, js_call_site call) {
    js_this_to_string(vm, call);
    ARG(0) = js_to_flat(vm, ARG(0));
    return gc_fixnum(js_collate(js_text_of(vm, THIS), js_text_of(vm, ARG(0))));
}

static gc_value slice(js_vm *vm, js_call_site call) {
    js_this_to_string(vm, call);
    size_t length = js_length(THIS), start = js_relative_index(vm, ARG(0), length);
    size_t end = ARG(1) == JS_UNDEFINED ? length : js_relative_index(vm, ARG(1), length);
    return js_substring(vm, THIS, start, end > start ? end : start);
}

static gc_value substring(js_vm *vm, js_call_site call) {
    js_this_to_string(vm, call);
    size_t length = js_length(THIS), a = js_clamped_index(vm, ARG(0), length);
    size_t b = ARG(1) == JS_UNDEFINED ? length : js_clamped_index(vm, ARG(1), length);
    return js_substring(vm, THIS, a < b ? a : b, a < b ? b : a);
}

static gc_value substr(js_vm *vm, js_call_site call) {
    js_this_to_string(vm, call);
    size_t start = js_relative_index(vm, ARG(0), js_length(THIS)), rest = js_length(THIS) - start;
    size_t count = ARG(1) == JS_UNDEFINED ? rest : js_clamped_index(vm, ARG(1), rest);
    return js_substring(vm, THIS, start, start + count);
}

enum {
    LOWER,
    UPPER
};

/* Few texts change their length, and those take two tries. */
static gc_value change_case(js_vm *vm, js_call_site call) {
    js_this_to_string(vm, call);
    for (size_t room = js_length(THIS);;) {
        gc_value result = js_new_string(vm, room);
        size_t needed = js_change_case(js_text_of(vm, THIS), call.variant == UPPER,
                                       js_string_of(result)->chars, room);
        if (needed == room)
            return result;
        if (needed == JS_NOT_FOUND)
            js_out_of_memory(vm, "the system has no memory to change a string's case");
        room = needed;
    }
}

static gc_value trim(js_vm *vm, js_call_site call) {
    js_this_to_string(vm, call);
    js_text text = js_text_of(vm, THIS), kept = js_trimmed(text);
    size_t start = (size_t)(kept.chars - text.chars);
    return js_substring(vm, THIS, start, start + kept.length);
}

void js_open_string(js_vm *vm) {
    static const js_builtin functions[] = {{"fromCharCode", from_char_code, 1, 0}, {0}};
    static const js_builtin methods[] = {{"toString", value_of, 0, 0},
                                         {"valueOf", value_of, 0, 0},
                                         {"charAt", char_at, 1, CHARACTER},
                                         {"charCodeAt", char_at, 1, CODE},
                                         {"concat", concat, 1, 0},
                                         {"indexOf", index_of, 1, 0},
                                         {"lastIndexOf", last_index_of, 1, 0},
                                         {"localeCompare", locale_compare, 1, 0},
                                         {"slice", slice, 2, 0},
                                         {"substring", substring, 2, 0},
                                         {"substr", substr, 2, 0},
                                         {"toLowerCase", change_case, 0, LOWER},
                                         {"toLocaleLowerCase", change_case, 0, LOWER},
                                         {"toUpperCase", change_case, 0, UPPER},
                                         {"toLocaleUpperCase", change_case, 0, UPPER},
                                         {"trim", trim, 0, 0},
                                         {0}};
    const gc_value *prototype = &vm->roots.prototypes[TYPE_STRING];
    js_add_builtins(vm, js_add_constructor(vm, (js_builtin){"String", construct, 1, 0}, prototype),
                    functions);
    js_add_builtins(vm, prototype, methods);
}
