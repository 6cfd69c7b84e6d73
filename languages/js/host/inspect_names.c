/* What an object is called: its class, and the headings of functions, errors and wrappers. */
#include "languages/js/host/inspect.h"
#include "languages/js/library/object.h"
#include "languages/js/runtime/operators.h"

static gc_value own_constructor(js_vm *vm, const gc_value *object) {
    js_descriptor *found = js_hold_descriptor(vm);
    bool exists = js_describe_own(vm, *object, JS_NAME(vm, constructor), found);
    return js_leave(vm, &found->value, exists ? found->value : JS_ABSENT);
}

bool js_is_built_in_prototype(js_vm *vm, const gc_value *object) {
    return js_has_type(own_constructor(vm, object), TYPE_NATIVE);
}

static gc_value name_of(js_vm *vm, gc_value function) {
    return js_get(vm, function, JS_NAME(vm, name));
}

static gc_value test_instance(js_vm *vm, gc_value *object_and_class) {
    return js_boolean(js_instanceof(vm, object_and_class[0], object_and_class[1]));
}

/* The name of the holder's own constructor, if the object is an instance of that. */
static gc_value class_named_by(js_vm *vm, const gc_value *holder, const gc_value *object) {
    gc_value *pair = js_hold(vm, *object);
    if (!js_is_callable(*js_hold(vm, own_constructor(vm, holder))))
        return js_leave(vm, pair, JS_NULL);
    gc_value *name = js_hold(vm, name_of(vm, pair[1]));
    gc_value is_instance = js_try(vm, test_instance, pair);
    if (is_instance == JS_ABSENT)
        js_caught(vm);
    if (is_instance != JS_TRUE || js_is_symbol(*name))
        return js_leave(vm, pair, JS_NULL);
    *name = js_to_flat(vm, *name);
    return js_leave(vm, pair, js_length(*name) ? *name : JS_NULL);
}

static gc_value name_by_prototype(js_inspector *in, const gc_value *object) {
    js_vm *vm = in->vm;
    const char *kind = js_is_callable(*object)            ? "Function"
                       : js_has_type(*object, TYPE_ARRAY) ? "Array"
                                                          : "Object";
    if (in->level > in->depth)
        return js_sprint(vm, "%s <Complex prototype>", kind);
    js_inspector inner = *in;
    inner.level++;
    js_descend(vm, 0);
    gc_value *prototype = js_hold(vm, js_prototype_of(vm, *object));
    gc_value *name = js_hold(vm, js_class_name_of(&inner, prototype));
    js_ascend(vm);
    if (*name == JS_NULL) {
        inner.depth = -1;
        inner.calls_custom = false;
        *name = js_inspect(&inner, *prototype);
    }
    return js_leave(vm, prototype, js_sprint(vm, "%s <%v>", kind, name));
}

gc_value js_class_name_of(js_inspector *in, const gc_value *object) {
    js_vm *vm = in->vm;
    gc_value *holder = js_hold(vm, *object);
    size_t proxies = 0;
    do {
        gc_value name = class_named_by(vm, holder, object);
        if (name != JS_NULL)
            return js_leave(vm, holder, name);
    } while (js_step_to_prototype(vm, holder, &proxies));
    js_release(vm, holder);
    return js_prototype_of(vm, *object) == JS_NULL ? JS_NULL : name_by_prototype(in, object);
}

/* A tag that repeats the class's name is left out. */
static gc_value finish_with_tag(js_vm *vm, gc_value *builder, const js_outline *outline,
                                const char *ending) {
    if (js_length(outline->tag) && (outline->class_name == JS_NULL ||
                                    !js_strings_equal(vm, outline->tag, outline->class_name)))
        js_append_format(vm, builder, " [%v]", &outline->tag);
    js_append_ascii(vm, builder, ending);
    return js_leave(vm, builder, js_finish_builder(vm, builder));
}

gc_value js_title(js_vm *vm, const js_outline *outline, const char *fallback, size_t size) {
    gc_value *title = js_new_builder(vm);
    if (outline->class_name == JS_NULL)
        js_append_format(vm, title, "[%s", fallback);
    else
        js_append_string(vm, title, outline->class_name);
    if (size != SIZE_MAX)
        js_append_format(vm, title, "(%z)", size);
    if (outline->class_name == JS_NULL) {
        js_append_ascii(vm, title, ": null prototype]");
        if (js_string_is(vm, outline->tag, fallback))
            return js_leave(vm, title, js_finish_builder(vm, title));
    }
    return finish_with_tag(vm, title, outline, "");
}

static gc_value class_heading(js_vm *vm, const js_outline *outline) {
    gc_value *name = js_hold(vm, JS_UNDEFINED);
    if (js_has_own(vm, outline->object, JS_NAME(vm, name)))
        *name = name_of(vm, outline->object);
    *name = js_is_truthy(*name) ? js_to_string(vm, *name) : js_sprint(vm, "(anonymous)");
    gc_value *text = js_new_builder(vm);
    js_append_format(vm, text, "[class %v", name);
    if (outline->class_name == JS_NULL)
        return js_leave(vm, name, finish_with_tag(vm, text, outline, " extends [null prototype]]"));
    if (!js_string_is(vm, outline->class_name, "Function"))
        js_append_format(vm, text, " [%v]", &outline->class_name);
    text = js_hold(vm, finish_with_tag(vm, text, outline, ""));
    gc_value parent = js_prototype_of(vm, outline->object);
    *name = parent == JS_NULL ? JS_UNDEFINED : name_of(vm, parent);
    if (!js_is_truthy(*name))
        return js_leave(vm, name, js_sprint(vm, "%v]", text));
    *name = js_to_string(vm, *name);
    return js_leave(vm, name, js_sprint(vm, "%v extends %v]", text, name));
}

gc_value js_function_heading(js_vm *vm, const js_outline *outline) {
    js_function_kind kind = gc_type_of(outline->object) == TYPE_CLOSURE
                                ? js_closure_code(vm, outline->object)->kind
                                : JS_FUNCTION;
    if (kind == JS_BASE_CLASS || kind == JS_DERIVED_CLASS)
        return class_heading(vm, outline);
    const char *type = kind == JS_GENERATOR         ? "GeneratorFunction"
                       : kind == JS_ASYNC_GENERATOR ? "AsyncGeneratorFunction"
                       : kind == JS_ASYNC_FUNCTION  ? "AsyncFunction"
                                                    : "Function";
    bool is_orphan = outline->class_name == JS_NULL;
    gc_value *name = js_hold(vm, js_to_string(vm, name_of(vm, outline->object)));
    gc_value *text = js_new_builder(vm);
    js_append_format(vm, text, "[%s%s", type, is_orphan ? " (null prototype)" : "");
    js_append_format(vm, text, js_length(*name) ? ": %v]" : " (anonymous)]", name);
    if (!is_orphan && !js_string_is(vm, outline->class_name, type))
        js_append_format(vm, text, " %v", &outline->class_name);
    return js_leave(vm, name, finish_with_tag(vm, text, outline, ""));
}

gc_value js_wrapper_heading(js_inspector *in, const js_outline *outline) {
    static const char *const types[] = {"Boolean", "Number", "String", "Symbol", "BigInt"};
    js_vm *vm = in->vm;
    const char *type = types[gc_type_of(outline->object) - TYPE_BOOLEAN];
    gc_value *value = js_hold(vm, js_inspect(in, js_slot(vm, outline->object, JS_PRIMITIVE)));
    gc_value *text = js_new_builder(vm);
    js_append_format(vm, text, "[%s", type);
    if (outline->class_name == JS_NULL)
        js_append_ascii(vm, text, " (null prototype)");
    else if (!js_string_is(vm, outline->class_name, type))
        js_append_format(vm, text, " (%v)", &outline->class_name);
    js_append_format(vm, text, ": %v]", value);
    return js_leave(vm, value, finish_with_tag(vm, text, outline, ""));
}

/* Errors */

static bool ends_in_error(js_text name) {
    return name.length >= 5 && js_text_is((js_text){name.chars + name.length - 5, 5}, "Error");
}

static bool starts_with_name(js_text stack, js_text name) {
    return stack.length >= name.length &&
           js_find_text((js_text){stack.chars, name.length}, name, 0) == 0 &&
           (stack.length == name.length || stack.chars[name.length] == ':' ||
            stack.chars[name.length] == '\n');
}

/* A subclass that has not set its `name` is named all the same. */
static gc_value name_class_in(js_vm *vm, const js_outline *outline, const gc_value *stack) {
    gc_value *name = js_hold(vm, name_of(vm, outline->object));
    if (js_is_nullish(*name))
        *name = outline->class_name == JS_NULL ? js_sprint(vm, "Error") : outline->class_name;
    *name = js_to_flat(vm, *name);
    if (!ends_in_error(js_text_of(vm, *name)) ||
        !starts_with_name(js_text_of(vm, *stack), js_text_of(vm, *name)))
        return js_leave(vm, name, *stack);
    gc_value *title = js_hold(vm, js_title(vm, outline, "Error", SIZE_MAX));
    gc_value *rest = js_hold(vm, js_substring(vm, *stack, js_length(*name), js_length(*stack)));
    bool is_named = js_find_text(js_text_of(vm, *title), js_text_of(vm, *name), 0) != JS_NOT_FOUND;
    return js_leave(vm, name,
                    is_named ? js_sprint(vm, "%v%v", title, rest)
                             : js_sprint(vm, "%v [%v]%v", title, name, rest));
}

static bool has_frames(js_vm *vm, const gc_value *error, const gc_value *stack) {
    static const js_char frame[] = {'\n', ' ', ' ', ' ', ' ', 'a', 't'};
    gc_value message = js_get(vm, *error, JS_NAME(vm, message));
    size_t start = 0;
    if (js_is_string(message)) {
        message = js_flatten(vm, message);
        size_t found = js_find_text(js_text_of(vm, *stack), js_text_of(vm, message), 0);
        start = found == 0 || found == JS_NOT_FOUND ? 0 : found + js_length(message);
    }
    return js_find_text(js_text_of(vm, *stack), (js_text){frame, sizeof frame / sizeof *frame},
                        start) != JS_NOT_FOUND;
}

/* From the stack that the outline has as its heading. */
gc_value js_error_heading(js_inspector *in, const js_outline *outline) {
    js_vm *vm = in->vm;
    gc_value *stack = js_hold(vm, name_class_in(vm, outline, &outline->heading));
    if (!has_frames(vm, &outline->object, stack))
        *stack = js_sprint(vm, "[%v]", stack);
    return js_indent_lines(vm, js_leave(vm, stack, *stack), in->indentation);
}
