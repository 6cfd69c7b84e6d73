/* Shows a value: decides what kind of thing an object is, and gathers its parts. */
#include "languages/js/host/inspect.h"

#include "languages/js/host/host.h"
#include "languages/js/library/buffers.h"
#include "languages/js/library/collections.h"
#include "languages/js/text/dates.h"

#include <math.h>

js_inspector js_new_inspector(js_vm *vm) {
    return (js_inspector){.vm = vm,
                          .depth = 2,
                          .max_items = 100,
                          .max_chars = 10000,
                          .line_width = 80,
                          .compact = 3,
                          .calls_custom = true,
                          .circular = js_hold(vm, JS_ABSENT)};
}

static gc_value show_primitive(js_inspector *in, gc_value value) {
    js_vm *vm = in->vm;
    if (js_is_string(value))
        return js_show_string(in, value);
    if (js_is_flonum(value) && js_flonum_value(value) == 0)
        return js_sprint(vm, "-0");
    if (!gc_is_pair(value))
        return js_to_flat(vm, value);
    bool is_symbol = js_is_symbol(value);
    gc_value *text = js_hold(vm, is_symbol ? js_symbol_slot(vm, value, SYMBOL_DESCRIPTION)
                                           : js_to_string(vm, value));
    const char *format = !is_symbol ? "%vn" : *text == JS_UNDEFINED ? "Symbol()" : "Symbol(%v)";
    return js_leave(vm, text, js_sprint(vm, format, text));
}

/* Keys */

static void hold_key(js_vm *vm, gc_value key) {
    js_hold(vm, key);
    js_check_stack(vm, 0);
}

/* Those that are no indexes, without listing the indexes. */
static void hold_names(js_inspector *in, const gc_value *array) {
    js_vm *vm = in->vm;
    for (int symbols = 0; symbols < 2; symbols++)
        for (size_t entry = 0; entry < js_shape_info(js_shape_of(vm, *array))->count; entry++) {
            gc_value table = js_shape_slot(vm, js_shape_of(vm, *array), SHAPE_TABLE);
            gc_value key = js_table_key(vm, table, entry);
            if ((symbols ? js_is_symbol(key) && !js_is_private(key) : js_is_string(key)) &&
                (in->shows_hidden || js_table_attributes(table, entry) & JS_ENUMERABLE))
                hold_key(vm, key);
        }
}

static void hold_own_keys(js_inspector *in, const gc_value *object) {
    js_vm *vm = in->vm;
    bool all = in->shows_hidden || gc_type_of(*object) == TYPE_NAMESPACE;
    unsigned which = gc_type_of(*object) == TYPE_NAMESPACE ? JS_STRING_KEYS : JS_ALL_KEYS;
    gc_value keys = js_own_keys(vm, *object, all ? which : which | JS_ONLY_ENUMERABLE);
    js_check_stack(vm, js_array_length(vm, keys));
    for (size_t i = js_character_count(vm, *object); i < js_array_length(vm, keys); i++)
        js_hold(vm, js_element(vm, keys, i));
}

static gc_value *find_key(js_vm *vm, gc_value *keys, const char *name) {
    for (; keys < js_top(vm); keys++)
        if (js_string_is(vm, *keys, name))
            return keys;
    return NULL;
}

/* Leaves out what the stack says already, and adds `cause` and `errors`, though they are hidden. */
static void choose_error_keys(js_inspector *in, const js_outline *error, gc_value *keys) {
    static const char *const said[] = {"name", "message", "stack"};
    js_vm *vm = in->vm;
    for (size_t i = 0; i < sizeof said / sizeof *said && !in->shows_hidden; i++) {
        gc_value *key = find_key(vm, keys, said[i]);
        gc_value value = key ? js_get(vm, error->object, *key) : JS_ABSENT;
        if (!js_is_string(value))
            continue;
        js_text text = js_text_of(vm, js_flatten(vm, value));
        if (js_find_text(js_text_of(vm, error->heading), text, 0) == JS_NOT_FOUND)
            continue;
        for (; key + 1 < js_top(vm); key++)
            key[0] = key[1];
        js_release(vm, key);
    }
    if (!find_key(vm, keys, "cause") && js_has(vm, error->object, JS_NAME(vm, cause)))
        js_hold(vm, JS_NAME(vm, cause));
    if (!find_key(vm, keys, "errors") &&
        js_is_array(vm, js_get_by_name(vm, &error->object, "errors")))
        js_hold(vm, js_key(vm, "errors"));
}

/* Outlines */

static bool inherits_from_error(const js_vm *vm, gc_value object) {
    while ((object = js_prototype_of(vm, object)) != JS_NULL)
        if (object == vm->roots.prototypes[CLASS_Error])
            return true;
    return false;
}

/* The type that it is shown as. An object that has lost its class's prototype looks plain. */
static js_type shown_type(js_vm *vm, const js_outline *outline) {
    js_type type = (js_type)gc_type_of(outline->object);
    if (js_is_callable(outline->object) || outline->object == vm->roots.prototypes[CLASS_Function])
        return TYPE_CLOSURE;
    if (type == TYPE_ARRAY || type == TYPE_TYPED_ARRAY || type == TYPE_MAP || type == TYPE_SET ||
        type == TYPE_MAP_ITERATOR || type == TYPE_SET_ITERATOR)
        return outline->class_name == JS_NULL ||
                       js_has(vm, outline->object, JS_SYMBOL(vm, iterator))
                   ? type
                   : TYPE_OBJECT;
    if (js_string_is(vm, outline->class_name, "Object"))
        return type == TYPE_ARGUMENTS ? type : TYPE_OBJECT;
    return inherits_from_error(vm, outline->object) ? TYPE_ERROR : type;
}

static gc_value read_tag(js_inspector *in, const gc_value *object) {
    js_vm *vm = in->vm;
    const gc_value *key = &JS_SYMBOL(vm, toStringTag);
    gc_value *tag = js_hold(vm, js_get(vm, *object, *key));
    bool is_shown = js_is_string(*tag) &&
                    !(in->shows_hidden ? js_has_own : js_is_enumerable)(vm, *object, *key);
    return js_leave(vm, tag, is_shown ? js_flatten(vm, *tag) : vm->roots.empty_string);
}

/* Calls a class's own `toString`, whatever the program has put in its place. */
static gc_value built_in_string(js_vm *vm, const js_class *class, const gc_value *object) {
    gc_value method = js_native_among(vm, class->methods, JS_MAX_LISTS, "toString");
    return js_to_flat(vm, js_call(vm, method, *object, 0, NULL));
}

static gc_value date_string(js_vm *vm, gc_value date) {
    char text[JS_DATE_SIZE] = "Invalid Date";
    double time = js_number_value(js_slot(vm, date, JS_PRIMITIVE));
    if (!isnan(time))
        js_format_date(text, time, JS_ISO_DATE);
    return js_string_from_utf8(vm, text);
}

static gc_value regexp_string(js_vm *vm, const js_outline *outline) {
    gc_value *regexp = js_hold(vm, outline->object);
    if (outline->class_name == JS_NULL)
        *regexp = js_construct(vm, vm->roots.constructors[CLASS_RegExp],
                               vm->roots.constructors[CLASS_RegExp], 1, regexp);
    return js_leave(vm, regexp, built_in_string(vm, &js_class_RegExp, regexp));
}

/* Puts a subclass's title before the heading. */
static void add_title(js_vm *vm, js_outline *outline, const char *usual) {
    gc_value *title = js_hold(vm, js_title(vm, outline, usual, SIZE_MAX));
    if (!js_string_is(vm, *title, usual))
        outline->heading = js_sprint(vm, "%v %v", title, &outline->heading);
    js_release(vm, title);
}

static void set_heading(js_inspector *in, js_outline *outline, js_type type, gc_value *keys) {
    js_vm *vm = in->vm;
    if (type == TYPE_CLOSURE) {
        outline->heading = js_function_heading(vm, outline);
    } else if (type == TYPE_DATE) {
        outline->heading = date_string(vm, outline->object);
        add_title(vm, outline, "Date");
    } else if (type == TYPE_REGEXP) {
        outline->heading = regexp_string(vm, outline);
        add_title(vm, outline, "RegExp");
    } else if (type == TYPE_ERROR) {
        gc_value stack = js_get(vm, outline->object, JS_NAME(vm, stack));
        outline->heading = js_is_truthy(stack)
                               ? js_to_flat(vm, stack)
                               : built_in_string(vm, &js_class_Error, &outline->object);
        choose_error_keys(in, outline, keys);
        outline->heading = js_error_heading(in, outline);
    } else if (type >= TYPE_BOOLEAN && type <= TYPE_BIGINT) {
        outline->heading = js_wrapper_heading(in, outline);
    }
}

static gc_value iterator_opening(js_vm *vm, const js_outline *outline, js_type type) {
    const char *kind = type == TYPE_MAP_ITERATOR ? "Map" : "Set";
    return js_sprint(vm, "[%s %s] {", kind,
                     js_iterates_entries(vm, outline->object) ? "Entries" : "Iterator");
}

/* How many elements or entries it has, or SIZE_MAX if it is not that kind of thing. */
static size_t size_of(const js_vm *vm, gc_value object, js_type type) {
    return type == TYPE_ARRAY                     ? js_array_length(vm, object)
           : type == TYPE_TYPED_ARRAY             ? js_view_length(object)
           : type == TYPE_MAP || type == TYPE_SET ? js_collection_size(vm, object)
                                                  : SIZE_MAX;
}

/* What it is called where no prototype says. */
static const char *type_name(js_vm *vm, const gc_value *object, js_type type) {
    static const js_class_name of_type[TYPE_FLONUM] = {[TYPE_ARRAY] = CLASS_Array,
                                                       [TYPE_ERROR] = CLASS_Error,
                                                       [TYPE_DATE] = CLASS_Date,
                                                       [TYPE_REGEXP] = CLASS_RegExp,
                                                       [TYPE_MAP] = CLASS_Map,
                                                       [TYPE_SET] = CLASS_Set,
                                                       [TYPE_WEAK_MAP] = CLASS_WeakMap,
                                                       [TYPE_WEAK_SET] = CLASS_WeakSet,
                                                       [TYPE_PROMISE] = CLASS_Promise,
                                                       [TYPE_ARRAY_BUFFER] = CLASS_ArrayBuffer,
                                                       [TYPE_DATA_VIEW] = CLASS_DataView,
                                                       [TYPE_CLOSURE] = CLASS_Function};
    js_class_name name =
        type == TYPE_TYPED_ARRAY ? js_class_of_kind(js_view_kind(*object)) : of_type[type];
    return js_builtin_of(js_constructor(vm, name))->name;
}

static gc_value opening_of(js_vm *vm, const js_outline *outline, js_type type) {
    if (js_length(outline->heading))
        return js_character(vm, '{');
    if (type == TYPE_MAP_ITERATOR || type == TYPE_SET_ITERATOR)
        return iterator_opening(vm, outline, type);
    if (type == TYPE_ARGUMENTS && js_string_is(vm, outline->class_name, "Object"))
        return js_sprint(vm, "[Arguments] {");
    const char *name = type == TYPE_NAMESPACE ? "Module" : type_name(vm, &outline->object, type);
    const char *bracket = type == TYPE_ARRAY || type == TYPE_TYPED_ARRAY ? "[" : "{";
    if ((type == TYPE_ARRAY || type == TYPE_OBJECT) && !js_length(outline->tag) &&
        js_string_is(vm, outline->class_name, name))
        return js_character(vm, (js_char)*bracket);
    gc_value *title = js_hold(vm, js_title(vm, outline, name, size_of(vm, outline->object, type)));
    return js_leave(vm, title, js_sprint(vm, "%v %s", title, bracket));
}

/* Whether it holds something other than properties, or at least might. */
static bool has_contents(const js_vm *vm, gc_value object, js_type type) {
    size_t size = size_of(vm, object, type);
    return size != SIZE_MAX
               ? size > 0
               : type == TYPE_MAP_ITERATOR || type == TYPE_SET_ITERATOR || type == TYPE_WEAK_MAP ||
                     type == TYPE_WEAK_SET || type == TYPE_PROMISE || type == TYPE_ARRAY_BUFFER;
}

/* Objects */

/* Counts from 1, and gives 0 for an object that is not known to contain itself. */
static size_t circular_number(const js_inspector *in, gc_value object) {
    size_t number = *in->circular == JS_ABSENT ? 0 : js_array_length(in->vm, *in->circular);
    while (number > 0 && js_element(in->vm, *in->circular, number - 1) != object)
        number--;
    return number;
}

static gc_value show_circular(js_inspector *in, const gc_value *object) {
    js_vm *vm = in->vm;
    if (*in->circular == JS_ABSENT)
        *in->circular = js_new_array(vm, 0);
    if (!circular_number(in, *object))
        js_push(vm, *in->circular, *object);
    return js_sprint(vm, "[Circular *%z]", circular_number(in, *object));
}

static void sort_parts(js_vm *vm, gc_value *parts) {
    size_t count = (size_t)(js_top(vm) - parts);
    for (size_t gap = count / 2; gap > 0; gap = gap == 2 ? 1 : gap * 5 / 11)
        for (size_t i = gap; i < count; i++)
            for (size_t j = i; j >= gap && js_compare_strings(vm, parts[j - gap], parts[j]) > 0;
                 j -= gap) {
                gc_value larger = parts[j - gap];
                parts[j - gap] = parts[j];
                parts[j] = larger;
            }
}

/* The texts of inherited properties lie from `inherited` to the keys, and those to the top. */
static gc_value show_parts(js_inspector *in, js_outline *outline, js_type type,
                           const gc_value *inherited, const gc_value *keys) {
    js_vm *vm = in->vm;
    js_visit visit = {.value = &outline->object, .outer = in->visiting};
    gc_value *parts = js_top(vm);
    in->visiting = &visit;
    in->last_level = ++in->level;
    if (has_contents(vm, outline->object, type))
        js_hold_contents(in, &outline->object);
    gc_value *properties = js_top(vm);
    for (const gc_value *key = keys; key < parts; key++)
        js_hold_property(in, &outline->object, key);
    js_check_stack(vm, (size_t)(keys - inherited));
    while (inherited < keys)
        js_hold(vm, *inherited++);
    if (in->sorts)
        sort_parts(vm, type == TYPE_ARRAY || type == TYPE_TYPED_ARRAY ? properties : parts);
    in->visiting = visit.outer;

    size_t number = circular_number(in, outline->object);
    if (number)
        outline->heading = js_sprint(vm, "<ref *%z>%s%v", number,
                                     js_length(outline->heading) ? " " : "", &outline->heading);
    gc_value text = js_lay_out(in, outline, parts);
    in->level--;
    return text;
}

static void hold_keys(js_inspector *in, const gc_value *object, js_type type) {
    static const char *const of_views[] = {"byteLength", "byteOffset", "buffer"};
    size_t extra = type == TYPE_DATA_VIEW ? 3 : type == TYPE_ARRAY_BUFFER;
    for (size_t i = 0; i < extra; i++)
        js_hold(in->vm, js_key(in->vm, of_views[i]));
    (type == TYPE_ARRAY || type == TYPE_TYPED_ARRAY ? hold_names : hold_own_keys)(in, object);
}

static gc_value show_outline(js_inspector *in, js_outline *outline) {
    js_vm *vm = in->vm;
    outline->class_name = js_class_name_of(in, &outline->object);
    outline->tag = read_tag(in, &outline->object);
    js_type type = shown_type(vm, outline);
    const gc_value *inherited = js_top(vm);
    if (in->shows_hidden && in->level <= in->depth) {
        js_visit visit = {.value = &outline->object, .outer = in->visiting};
        js_inspector inner = *in;
        inner.visiting = &visit;
        js_hold_inherited(&inner, &outline->object);
    }
    gc_value *keys = js_top(vm);
    hold_keys(in, &outline->object, type);
    set_heading(in, outline, type, keys);
    outline->opening = opening_of(vm, outline, type);

    bool is_bare = js_top(vm) == inherited && !has_contents(vm, outline->object, type) &&
                   type != TYPE_NAMESPACE && !(type == TYPE_TYPED_ARRAY && in->shows_hidden);
    bool is_too_deep = in->level > in->depth;
    if (js_length(outline->heading) && (is_bare || (is_too_deep && type == TYPE_REGEXP)))
        return outline->heading;
    if (is_bare)
        return js_sprint(vm, type == TYPE_ARRAY || type == TYPE_TYPED_ARRAY ? "%v]" : "%v}",
                         &outline->opening);
    if (!is_too_deep)
        return show_parts(in, outline, type, inherited, keys);
    outline->opening = js_title(vm, outline, type_name(vm, &outline->object, type), SIZE_MAX);
    return js_sprint(vm, outline->class_name == JS_NULL ? "%v" : "[%v]", &outline->opening);
}

static gc_value show_proxy(js_inspector *in, const gc_value *proxy) {
    js_vm *vm = in->vm;
    if (in->level > in->depth)
        return js_sprint(vm, "Proxy [Array]");
    in->level++;
    gc_value *parts = js_hold(vm, js_inspect_indented(in, js_slot(vm, *proxy, PROXY_TARGET)));
    js_hold(vm, js_inspect_indented(in, js_slot(vm, *proxy, PROXY_HANDLER)));
    gc_value text = js_lay_out_list(in, "Proxy [", parts);
    in->level--;
    return text;
}

/* A proxy shows its target, and no trap is called. */
static gc_value show_object(js_inspector *in, const gc_value *given) {
    js_vm *vm = in->vm;
    js_outline *outline = (js_outline *)js_hold(vm, *given);
    for (size_t i = 1; i < sizeof *outline / sizeof(gc_value); i++)
        js_hold(vm, vm->roots.empty_string);
    while (js_is_proxy(outline->object)) {
        if (js_slot(vm, outline->object, PROXY_HANDLER) == JS_NULL)
            return js_sprint(vm, "<Revoked Proxy>");
        if (in->shows_proxies)
            return show_proxy(in, given);
        outline->object = js_slot(vm, outline->object, PROXY_TARGET);
    }
    gc_value custom = in->calls_custom ? js_call_custom(in, &outline->object, given) : JS_ABSENT;
    if (js_is_string(custom))
        return js_indent_lines(vm, custom, in->indentation);
    if (custom != JS_ABSENT && custom != *given)
        return js_inspect(in, custom);
    return js_is_visited(in->visiting, outline->object) ? show_circular(in, &outline->object)
                                                        : show_outline(in, outline);
}

gc_value js_inspect(js_inspector *in, gc_value value) {
    js_vm *vm = in->vm;
    if (!js_is_object(value))
        return show_primitive(in, value);
    gc_value *held = js_hold(vm, value);
    js_descend(vm, 0);
    gc_value text = show_object(in, held);
    js_ascend(vm);
    return js_leave(vm, held, text);
}

gc_value js_inspect_indented(js_inspector *in, gc_value value) {
    in->indentation += 2;
    gc_value text = js_inspect(in, value);
    in->indentation -= 2;
    return text;
}
