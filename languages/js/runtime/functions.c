/* Function objects: closures and natives, their names and prototypes, and a class's. */
#include "languages/js/runtime/calls.h"
#include "languages/js/runtime/convert.h"
#include "languages/js/runtime/errors.h"
#include "languages/js/runtime/properties.h"
#include "languages/js/runtime/symbols.h"

static bool has_prototype(js_function_kind kind) {
    return kind != JS_METHOD && kind != JS_ASYNC_FUNCTION;
}

gc_value js_function_shape(js_vm *vm, js_type type, js_function_kind kind) {
    js_class_name name = kind == JS_GENERATOR         ? CLASS_GeneratorFunction
                         : kind == JS_ASYNC_GENERATOR ? CLASS_AsyncGeneratorFunction
                         : kind == JS_ASYNC_FUNCTION  ? CLASS_AsyncFunction
                                                      : CLASS_Function;
    gc_value shape = js_root_shape(vm, type, js_prototype(vm, name), has_prototype(kind) ? 3 : 2);
    shape = js_next_shape(vm, shape, JS_NAME(vm, length), JS_CONFIGURABLE, JS_LASTING_KEY);
    shape = js_next_shape(vm, shape, JS_NAME(vm, name), JS_CONFIGURABLE, JS_LASTING_KEY);
    if (!has_prototype(kind))
        return shape;
    bool is_class = kind == JS_BASE_CLASS || kind == JS_DERIVED_CLASS;
    return js_next_shape(vm, shape, JS_NAME(vm, prototype), is_class ? 0 : JS_WRITABLE,
                         JS_LASTING_KEY);
}

gc_value js_new_closure(js_vm *vm, gc_value template, gc_value environment) {
    const js_code *code = js_code_of(template);
    gc_value *shape = &vm->roots.closure_shapes[code->kind];
    if (GC_UNLIKELY(*shape == JS_ABSENT)) {
        gc_value *held = js_hold(vm, template);
        js_hold(vm, environment);
        *shape = js_function_shape(vm, TYPE_CLOSURE, code->kind);
        template = held[0], environment = js_leave(vm, held, held[1]);
    }
    gc_value slots[CLOSURE_PROTOTYPE + 1] = {[JS_SHAPE] = *shape,
                                             [CLOSURE_TEMPLATE] = template,
                                             [CLOSURE_ENVIRONMENT] = environment,
                                             [FUNCTION_LENGTH] = js_count(code->length)};
    return has_prototype(code->kind)
               ? gc_make(vm->heap, TYPE_CLOSURE, 0, CLOSURE_PROTOTYPE + 1, slots)
               : gc_make(vm->heap, TYPE_CLOSURE, 0, FUNCTION_NAME + 1, slots);
}

gc_value js_new_native(js_vm *vm, const js_builtin *builtin, gc_value data) {
    gc_value slots[FUNCTION_NAME + 1] = {[JS_SHAPE] = vm->roots.native_shape,
                                         [NATIVE_BUILTIN] = js_count((uintptr_t)builtin),
                                         [NATIVE_DATA] = data,
                                         [FUNCTION_LENGTH] = js_count(builtin->length)};
    return gc_make(vm->heap, TYPE_NATIVE, 0, FUNCTION_NAME + 1, slots);
}

/* `name` is a string. */
static gc_value prefixed(js_vm *vm, gc_value name, bool is_getter, bool is_setter) {
    if (!is_getter && !is_setter)
        return name;
    gc_value *held = js_hold(vm, name),
             prefix = js_string_from_utf8(vm, is_getter ? "get " : "set ");
    return js_concatenate(vm, prefix, js_leave(vm, held, *held));
}

static gc_value make_name(js_vm *vm, gc_value function) {
    if (gc_type_of(function) == TYPE_NATIVE) {
        const js_builtin *builtin = js_builtin_of(function);
        return prefixed(vm, js_string_from_utf8(vm, builtin->name), builtin->flags & BUILTIN_GETTER,
                        builtin->flags & BUILTIN_SETTER);
    }
    gc_value template = js_slot(vm, function, CLOSURE_TEMPLATE);
    uint32_t name = js_code_of(template)->name;
    return name == JS_NO_STRING ? vm->roots.empty_string : js_unit_string(vm, template, name);
}

static gc_value new_prototype(js_vm *vm, const gc_value *constructor, gc_value parent) {
    gc_value *prototype = js_hold(vm, js_new_unshared(vm, TYPE_OBJECT, parent));
    js_add_property(vm, *prototype, JS_NAME(vm, constructor), *constructor, JS_HIDDEN);
    return js_leave(vm, prototype, *prototype);
}

gc_value js_make_function_property(js_vm *vm, gc_value function, size_t slot) {
    if (slot == FUNCTION_NAME)
        return make_name(vm, function);
    js_function_kind kind = js_closure_code(vm, function)->kind;
    if (kind == JS_GENERATOR || kind == JS_ASYNC_GENERATOR)
        return js_new_of_class(vm, TYPE_OBJECT,
                               kind == JS_GENERATOR ? CLASS_Generator : CLASS_AsyncGenerator);
    gc_value *held = js_hold(vm, function);
    return js_leave(vm, held, new_prototype(vm, held, vm->roots.prototypes[CLASS_Object]));
}

static gc_value name_for(js_vm *vm, gc_value key) {
    if (!js_is_symbol(key))
        return js_detach(vm, js_key_value(vm, key));
    gc_value description = js_symbol_slot(vm, key, SYMBOL_DESCRIPTION);
    if (description == JS_UNDEFINED || js_is_private(key))
        return description == JS_UNDEFINED ? vm->roots.empty_string : description;
    gc_value *held = js_hold(vm, description), *builder = js_new_builder(vm);
    js_append_char(vm, builder, '[');
    js_append_string(vm, builder, *held);
    js_append_char(vm, builder, ']');
    return js_leave(vm, held, js_finish_builder(vm, builder));
}

/* A class may have defined or read its name already, in a static member. */
void js_name_function(js_vm *vm, gc_value closure, gc_value key, unsigned kind) {
    js_property name;
    if (!js_find_own(vm, closure, JS_NAME(vm, name), &name) || name.attributes != JS_CONFIGURABLE)
        return;
    gc_value *held = js_hold(vm, closure);
    gc_value value = prefixed(vm, name_for(vm, key), kind & JS_GETTER, kind & JS_SETTER);
    js_set_entry(vm, js_leave(vm, held, *held), name.entry, value);
}

gc_value js_define_class(js_vm *vm, gc_value constructor, gc_value heritage) {
    gc_value *held = js_hold(vm, constructor), *base = js_hold(vm, heritage);
    gc_value parent = heritage == JS_NULL ? JS_NULL : vm->roots.prototypes[CLASS_Object];
    if (heritage != JS_ABSENT && heritage != JS_NULL) {
        if (!js_is_constructor(vm, heritage))
            js_throw_type_error(vm, "Class extends value %s is not a constructor or null",
                                js_describe_key(vm, heritage));
        parent = js_get(vm, heritage, JS_NAME(vm, prototype));
        if (!js_is_object(parent) && parent != JS_NULL)
            js_throw_type_error(vm, "Class extends value does not have valid prototype property %s",
                                js_describe_key(vm, parent));
    }
    gc_value *prototype = js_hold(vm, new_prototype(vm, held, parent));
    js_set_slot(vm, *held, CLOSURE_PROTOTYPE, *prototype);
    if (js_is_object(*base))
        js_change_prototype(vm, *held, *base);
    return js_leave(vm, held, *prototype);
}
