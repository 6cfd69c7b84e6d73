/* RegExp (22.2): making one, and its accessors. The object holds its source and its flags, and a
 * ticket for the compiled pattern, which the matcher may have dropped since. */
#include "languages/js/library/regexp.h"

static void initialize(js_vm *vm, gc_value regexp, gc_value source, unsigned flags) {
    js_set_slot(vm, regexp, REGEXP_FLAGS, js_count(flags));
    js_set_slot(vm, regexp, REGEXP_SOURCE, source);
    js_set_slot(vm, regexp, REGEXP_PATTERN, js_count(0));
}

gc_value js_new_regexp(js_vm *vm, gc_value source, unsigned flags) {
    gc_value *held = js_hold(vm, source);
    js_prototype(vm, CLASS_RegExp);
    gc_value regexp = js_instantiate(vm, vm->roots.regexp_shape);
    initialize(vm, regexp, *held, flags);
    js_set_slot(vm, regexp, REGEXP_LAST_INDEX, js_count(0));
    return js_leave(vm, held, regexp);
}

static gc_value flat_or_empty(js_vm *vm, gc_value value) {
    return value == JS_UNDEFINED ? vm->roots.empty_string : js_to_flat(vm, value);
}

static gc_value letters_of(js_vm *vm, unsigned flags) {
    js_char letters[sizeof JS_FLAG_LETTERS];
    size_t count = 0;
    for (size_t i = 0; JS_FLAG_LETTERS[i]; i++)
        if (flags >> i & 1)
            letters[count++] = (js_char)JS_FLAG_LETTERS[i];
    return js_string_from_text(vm, (js_text){letters, count});
}

static _Noreturn JS_OWN_FRAME void refuse_pattern(js_vm *vm, js_text pattern, js_text letters,
                                                  const char *fault) {
    char source[200], flags[40];
    js_to_utf8(&pattern, source, sizeof source);
    js_to_utf8(&letters, flags, sizeof flags);
    if (!fault)
        js_throw_error(vm, JS_SYNTAX_ERROR, "Invalid flags supplied to RegExp constructor '%s'",
                       flags);
    js_throw_error(vm, JS_SYNTAX_ERROR, "Invalid regular expression: /%s/%s: %s", source, flags,
                   fault);
}

/* Converts the two in place, and returns the flags. */
static unsigned check(js_vm *vm, gc_value *pattern, gc_value *letters) {
    *pattern = js_detach(vm, flat_or_empty(vm, *pattern));
    *letters = flat_or_empty(vm, *letters);
    unsigned flags;
    const char *fault = NULL;
    js_text source = js_text_of(vm, *pattern);
    if (js_parse_flags(js_text_of(vm, *letters), &flags) ||
        (!js_find_pattern(js_matcher_of(vm), source, js_hash(vm, *pattern), flags) &&
         (fault = js_check_pattern(source, flags))))
        refuse_pattern(vm, source, js_text_of(vm, *letters), fault);
    return flags;
}

gc_value js_create_regexp(js_vm *vm, gc_value pattern, gc_value flags) {
    gc_value *source = js_hold(vm, pattern), *letters = js_hold(vm, flags);
    unsigned checked = check(vm, source, letters);
    return js_leave(vm, source, js_new_regexp(vm, *source, checked));
}

bool js_is_regexp(js_vm *vm, gc_value value) {
    if (!js_is_object(value) || js_is_plain_regexp(vm, value))
        return js_is_object(value);
    bool has_slots = js_has_type(value, TYPE_REGEXP);
    gc_value matcher = js_get(vm, value, JS_SYMBOL(vm, match));
    return matcher == JS_UNDEFINED ? has_slots : js_is_truthy(matcher);
}

/* Puts in place of a RegExp its source, and its flags unless others were given. */
static void take_apart(js_vm *vm, gc_value *pattern, gc_value *letters) {
    if (*letters == JS_UNDEFINED)
        *letters = letters_of(vm, js_regexp_flags(vm, *pattern));
    *pattern = js_slot(vm, *pattern, REGEXP_SOURCE);
}

static gc_value construct(js_vm *vm, js_call_site call) {
    bool is_regexp = js_is_regexp(vm, ARG(0));
    if (!call.constructing && is_regexp && ARG(1) == JS_UNDEFINED) {
        gc_value constructor = js_get(vm, ARG(0), JS_NAME(vm, constructor));
        if (constructor == JS_CALLEE_OF(call))
            return ARG(0);
    }
    if (js_has_type(ARG(0), TYPE_REGEXP)) {
        take_apart(vm, &ARG(0), &ARG(1));
    } else if (is_regexp) {
        const gc_value *source = js_hold(vm, js_get(vm, ARG(0), JS_NAME(vm, source)));
        if (ARG(1) == JS_UNDEFINED)
            ARG(1) = js_get(vm, ARG(0), JS_NAME(vm, flags));
        ARG(0) = *source;
    }
    if (!call.constructing || NEW_TARGET == JS_CALLEE_OF(call))
        return js_create_regexp(vm, ARG(0), ARG(1));
    const gc_value *prototype = js_hold(vm, js_prototype_for(vm, NEW_TARGET, CLASS_RegExp));
    const gc_value *regexp = js_hold(vm, js_create_regexp(vm, ARG(0), ARG(1)));
    js_change_prototype(vm, *regexp, *prototype);
    return *regexp;
}

static gc_value compile(js_vm *vm, js_call_site call) {
    js_need_this(vm, call, TYPE_REGEXP, "a RegExp");
    if (js_has_type(ARG(0), TYPE_REGEXP)) {
        if (ARG(1) != JS_UNDEFINED)
            js_refuse_call(vm, call, "no flags beside a RegExp", ARG(1));
        take_apart(vm, &ARG(0), &ARG(1));
    }
    unsigned flags = check(vm, &ARG(0), &ARG(1));
    initialize(vm, THIS, ARG(0), flags);
    js_set_last_index(vm, THIS, 0);
    return THIS;
}

/* The accessors also serve the prototype, which is no RegExp. */
static bool is_on_prototype(js_vm *vm, js_call_site call) {
    if (THIS == vm->roots.prototypes[CLASS_RegExp])
        return true;
    js_need_this(vm, call, TYPE_REGEXP, "a RegExp");
    return false;
}

static const char *line_end_escape(js_char c) {
    return c == '\n' ? "n" : c == '\r' ? "r" : c == 0x2028 ? "u2028" : "u2029";
}

/* As it would be written between slashes. */
static gc_value get_source(js_vm *vm, js_call_site call) {
    if (is_on_prototype(vm, call) || !js_length(js_slot(vm, THIS, REGEXP_SOURCE)))
        return js_string_from_utf8(vm, "(?:)");
    const gc_value *source = js_hold(vm, js_slot(vm, THIS, REGEXP_SOURCE));
    gc_value *result = NULL;
    bool escaped = false, in_class = false;
    size_t copied = 0;
    for (size_t i = 0; i < js_length(*source); i++) {
        js_char c = js_text_of(vm, *source).chars[i];
        if (js_ends_line(c) || (c == '/' && !in_class && !escaped)) {
            result = result ? result : js_new_builder(vm);
            js_append_span(vm, result, *source, copied, i - escaped);
            js_append_char(vm, result, '\\');
            js_append_ascii(vm, result, c == '/' ? "/" : line_end_escape(c));
            copied = i + 1;
        }
        in_class = escaped ? in_class : c == '[' || (in_class && c != ']');
        escaped = !escaped && c == '\\';
    }
    if (!result)
        return *source;
    js_append_span(vm, result, *source, copied, js_length(*source));
    return js_finish_builder(vm, result);
}

static gc_value get_flag(js_vm *vm, js_call_site call) {
    return is_on_prototype(vm, call)
               ? JS_UNDEFINED
               : js_boolean(js_regexp_flags(vm, THIS) & (unsigned)call.variant);
}

static const js_builtin flag_getters[] = {GETTER("hasIndices", get_flag, 0, JS_HAS_INDICES),
                                          GETTER("global", get_flag, 0, JS_GLOBAL),
                                          GETTER("ignoreCase", get_flag, 0, JS_IGNORE_CASE),
                                          GETTER("multiline", get_flag, 0, JS_MULTILINE),
                                          GETTER("dotAll", get_flag, 0, JS_DOT_ALL),
                                          GETTER("unicode", get_flag, 0, JS_UNICODE),
                                          GETTER("unicodeSets", get_flag, 0, JS_UNICODE_SETS),
                                          GETTER("sticky", get_flag, 0, JS_STICKY),
                                          END_OF_LIST};

static gc_value get_flags(js_vm *vm, js_call_site call) {
    js_need_object(vm, call, THIS);
    if (js_is_plain_regexp(vm, THIS))
        return letters_of(vm, js_regexp_flags(vm, THIS));
    unsigned flags = 0;
    for (const js_builtin *getter = flag_getters; getter->name; getter++)
        if (js_is_truthy(js_get_by_name(vm, &THIS, getter->name)))
            flags |= (unsigned)getter->variant;
    return letters_of(vm, flags);
}

gc_value js_get_flag_letters(js_vm *vm, gc_value object) {
    return js_to_flat(vm, js_get(vm, object, JS_NAME(vm, flags)));
}

unsigned js_flags_among(const js_vm *vm, gc_value letters) {
    unsigned flags = 0;
    for (size_t i = 0; JS_FLAG_LETTERS[i]; i++)
        if (js_find_unit(js_text_of(vm, letters), (js_char)JS_FLAG_LETTERS[i]) != JS_NOT_FOUND)
            flags |= 1u << i;
    return flags;
}

unsigned js_get_flags(js_vm *vm, gc_value object) {
    if (js_is_plain_regexp(vm, object))
        return js_regexp_flags(vm, object);
    return js_flags_among(vm, js_get_flag_letters(vm, object));
}

static gc_value to_string(js_vm *vm, js_call_site call) {
    js_need_object(vm, call, THIS);
    gc_value *text = js_new_builder(vm);
    js_append_char(vm, text, '/');
    js_append_string(vm, text, js_to_string(vm, js_get(vm, THIS, JS_NAME(vm, source))));
    js_append_char(vm, text, '/');
    js_append_string(vm, text, js_get_flag_letters(vm, THIS));
    return js_finish_builder(vm, text);
}

/* RegExp.$1 and its like. Other variants are the numbers of groups. */
enum {
    LAST_GROUP = -1,
    LEFT_CONTEXT = -2,
    RIGHT_CONTEXT = -3
};

static gc_value get_last_match(js_vm *vm, js_call_site call) {
    js_match match = js_last_match(js_matcher_of(vm));
    gc_value subject = vm->roots.last_match[JS_LAST_SUBJECT];
    if (!match.groups)
        return vm->roots.empty_string;
    if (call.variant == LEFT_CONTEXT)
        return js_substring(vm, subject, 0, match.offsets[0]);
    if (call.variant == RIGHT_CONTEXT)
        return js_substring(vm, subject, match.offsets[1], js_length(subject));
    size_t last = match.groups > 1 ? match.groups - 1 : 1;
    size_t group = call.variant == LAST_GROUP ? last : (size_t)call.variant;
    gc_value capture = group < match.groups ? js_capture(vm, subject, match, group) : JS_UNDEFINED;
    return capture == JS_UNDEFINED ? vm->roots.empty_string : capture;
}

static gc_value get_input(js_vm *vm, js_call_site call) {
    (void)call;
    gc_value input = vm->roots.last_match[JS_LAST_INPUT];
    return js_is_string(input) ? input : vm->roots.empty_string;
}

static gc_value set_input(js_vm *vm, js_call_site call) {
    vm->roots.last_match[JS_LAST_INPUT] = js_to_string(vm, ARG(0));
    return JS_UNDEFINED;
}

static gc_value with_property(js_vm *vm, gc_value shape, js_name name, unsigned attributes) {
    return js_next_shape(vm, shape, vm->roots.names[name], attributes, JS_LASTING_KEY);
}

static void make_shapes(js_vm *vm, const gc_value *prototype, const gc_value *constructor) {
    (void)constructor;
    gc_value shape = js_root_shape(vm, TYPE_REGEXP, *prototype, 1);
    vm->roots.regexp_shape = with_property(vm, shape, NAME_lastIndex, JS_WRITABLE);
    shape = js_root_shape(vm, TYPE_ARRAY, vm->roots.prototypes[CLASS_Array], 4);
    shape = with_property(vm, shape, NAME_length, JS_WRITABLE | JS_ARRAY_LENGTH);
    shape = with_property(vm, shape, NAME_index, JS_PLAIN);
    shape = with_property(vm, shape, NAME_input, JS_PLAIN);
    vm->roots.match_shape = with_property(vm, shape, NAME_groups, JS_PLAIN);
}

static const js_builtin methods[] = {
    METHOD("exec", js_regexp_exec, 1),
    METHOD("test", js_regexp_test, 1),
    METHOD("compile", compile, 2),
    METHOD("toString", to_string, 0),
    GETTER("flags", get_flags),
    GETTER("source", get_source),
    METHOD("[Symbol.match]", js_regexp_method, 1, SYMBOL_match),
    METHOD("[Symbol.matchAll]", js_regexp_method, 1, SYMBOL_matchAll),
    METHOD("[Symbol.replace]", js_regexp_method, 2, SYMBOL_replace),
    METHOD("[Symbol.search]", js_regexp_method, 1, SYMBOL_search),
    METHOD("[Symbol.split]", js_regexp_method, 2, SYMBOL_split),
    END_OF_LIST};

static const js_builtin statics[] = {GETTER("[Symbol.species]", js_return_this),
                                     GETTER("input", get_input),
                                     SETTER("input", set_input),
                                     GETTER("$_", get_input),
                                     SETTER("$_", set_input),
                                     GETTER("lastMatch", get_last_match, 0, 0),
                                     GETTER("$&", get_last_match, 0, 0),
                                     GETTER("lastParen", get_last_match, 0, LAST_GROUP),
                                     GETTER("$+", get_last_match, 0, LAST_GROUP),
                                     GETTER("leftContext", get_last_match, 0, LEFT_CONTEXT),
                                     GETTER("$`", get_last_match, 0, LEFT_CONTEXT),
                                     GETTER("rightContext", get_last_match, 0, RIGHT_CONTEXT),
                                     GETTER("$'", get_last_match, 0, RIGHT_CONTEXT),
                                     GETTER("$1", get_last_match, 0, 1),
                                     GETTER("$2", get_last_match, 0, 2),
                                     GETTER("$3", get_last_match, 0, 3),
                                     GETTER("$4", get_last_match, 0, 4),
                                     GETTER("$5", get_last_match, 0, 5),
                                     GETTER("$6", get_last_match, 0, 6),
                                     GETTER("$7", get_last_match, 0, 7),
                                     GETTER("$8", get_last_match, 0, 8),
                                     GETTER("$9", get_last_match, 0, 9),
                                     END_OF_LIST};

const js_class js_class_RegExp = {.constructor = CONSTRUCTOR("RegExp", construct, 2),
                                  .methods = {methods, flag_getters},
                                  .statics = {statics},
                                  .finish = make_shapes};
