/* structuredClone, which copies a graph of values and keeps its shape. */
#include "languages/js/host/host.h"
#include "languages/js/host/inspect.h"
#include "languages/js/library/arrays.h"
#include "languages/js/library/buffers.h"
#include "languages/js/library/collections.h"

#include <string.h>

/* `copies` is a Map from each object that has been met to its copy. */
static gc_value clone_value(js_vm *vm, const gc_value *copies, gc_value value);

static _Noreturn void refuse(js_vm *vm, gc_value *value) {
    js_inspector in = js_new_inspector(vm);
    const char *format = "%v could not be cloned.";
    if (js_is_symbol(*value)) {
        *value = js_inspect(&in, *value);
    } else if (js_is_callable(*value) && !js_is_proxy(*value)) {
        *value = js_to_string(vm, *value);
    } else {
        *value = js_is_proxy(*value) ? JS_NULL : js_class_name_of(&in, value);
        format =
            *value == JS_NULL ? "#<Object> could not be cloned." : "#<%v> could not be cloned.";
    }
    js_throw_dom_exception(vm, "DataCloneError", js_sprint(vm, format, value));
}

static gc_value copy_buffer(js_vm *vm, const gc_value *buffer) {
    gc_value copy = js_new_buffer(vm, js_view_length(*buffer));
    memcpy(js_view_bytes(vm, copy), js_view_bytes(vm, *buffer), js_view_length(*buffer));
    return copy;
}

static gc_value copy_view(js_vm *vm, const gc_value *copies, const gc_value *view) {
    gc_value *buffer = js_hold(vm, clone_value(vm, copies, js_buffer_of(vm, *view)));
    js_type type = (js_type)gc_type_of(*view);
    js_element_kind kind = js_view_kind(*view);
    gc_value copy =
        js_new_of_class(vm, type, type == TYPE_DATA_VIEW ? CLASS_DataView : js_class_of_kind(kind));
    return js_give_span(vm, copy, kind, *buffer, js_count_value(js_slot(vm, *view, VIEW_OFFSET)),
                        js_view_length(*view));
}

/* Of the standard class that its name says, with its message and its stack. */
static gc_value copy_error(js_vm *vm, const gc_value *error) {
    static const char *const names[] = {"Error",       "EvalError", "RangeError", "ReferenceError",
                                        "SyntaxError", "TypeError", "URIError"};
    gc_value name = js_to_flat(vm, js_get(vm, *error, JS_NAME(vm, name)));
    js_error_kind kind = JS_URI_ERROR;
    while (kind != JS_ERROR && !js_string_is(vm, name, names[kind]))
        kind--;
    gc_value message = js_has_own(vm, *error, JS_NAME(vm, message))
                           ? js_to_string(vm, js_get(vm, *error, JS_NAME(vm, message)))
                           : JS_ABSENT;
    gc_value *copy = js_hold(vm, js_new_error(vm, kind, message));
    gc_value stack = js_get(vm, *error, JS_NAME(vm, stack));
    js_put(vm, *copy, JS_NAME(vm, stack), js_is_string(stack) ? stack : JS_UNDEFINED, false);
    return *copy;
}

/* All but what it holds, which may lead back to it. */
static gc_value begin_copy(js_vm *vm, const gc_value *copies, gc_value *object) {
    js_type type = (js_type)gc_type_of(*object);
    gc_value copy;
    switch (type) {
    case TYPE_OBJECT:
        return js_new_plain_object(vm);
    case TYPE_ARRAY:
        return js_new_sized_array(vm, js_array_length(vm, *object),
                                  js_element_capacity(vm, *object));
    case TYPE_BOOLEAN:
    case TYPE_NUMBER:
    case TYPE_STRING:
    case TYPE_BIGINT:
        return js_wrap(vm, type, js_slot(vm, *object, JS_PRIMITIVE));
    case TYPE_DATE:
        copy = js_new_of_class(vm, type, CLASS_Date);
        js_set_slot(vm, copy, JS_PRIMITIVE, js_slot(vm, *object, JS_PRIMITIVE));
        return copy;
    case TYPE_REGEXP:
        copy = js_constructor(vm, CLASS_RegExp);
        return js_construct(vm, copy, copy, 1, object);
    case TYPE_MAP:
    case TYPE_SET:
        return js_new_of_class(vm, type, type == TYPE_MAP ? CLASS_Map : CLASS_Set);
    case TYPE_ARRAY_BUFFER:
        return copy_buffer(vm, object);
    case TYPE_TYPED_ARRAY:
    case TYPE_DATA_VIEW:
        return copy_view(vm, copies, object);
    case TYPE_ERROR:
        return copy_error(vm, object);
    default:
        refuse(vm, object);
    }
}

static void copy_properties(js_vm *vm, const gc_value *copies, const gc_value *from,
                            const gc_value *to) {
    gc_value *keys = js_hold(vm, js_own_keys(vm, *from, JS_STRING_KEYS | JS_ONLY_ENUMERABLE));
    for (size_t i = 0; i < js_array_length(vm, *keys); i++) {
        if (!js_has_own(vm, *from, js_element(vm, *keys, i)))
            continue;
        gc_value value = clone_value(vm, copies, js_get(vm, *from, js_element(vm, *keys, i)));
        js_create_property(vm, *to, js_element(vm, *keys, i), value, true);
    }
}

static void copy_entries(js_vm *vm, const gc_value *copies, const gc_value *from,
                         const gc_value *to) {
    gc_value *entry = js_hold(vm, JS_ABSENT);
    js_hold(vm, JS_ABSENT);
    js_cursor cursor = {0};
    for (size_t left = js_collection_size(vm, *from);
         left > 0 && js_collection_next(vm, *from, &cursor, entry); left--) {
        for (size_t i = 0; i < 2; i++)
            entry[i] = clone_value(vm, copies, entry[i]);
        js_collection_put(vm, to, entry[0], entry[1]);
    }
}

static gc_value clone_value(js_vm *vm, const gc_value *copies, gc_value value) {
    if (!js_is_object(value) && !js_is_symbol(value))
        return value;
    gc_value *held = js_hold(vm, value), *copy = js_hold(vm, js_collection_get(vm, copies, value));
    if (*copy != JS_ABSENT)
        return js_leave(vm, held, *copy);
    if (js_is_symbol(*held))
        refuse(vm, held);
    js_descend(vm, 0);
    *copy = begin_copy(vm, copies, held);
    js_collection_put(vm, copies, *held, *copy);
    js_type type = (js_type)gc_type_of(*held);
    if (type == TYPE_OBJECT || type == TYPE_ARRAY) {
        copy_properties(vm, copies, held, copy);
    } else if (type == TYPE_MAP || type == TYPE_SET) {
        copy_entries(vm, copies, held, copy);
    } else if (type == TYPE_ERROR && js_has_own(vm, *held, JS_NAME(vm, cause))) {
        gc_value cause = clone_value(vm, copies, js_get(vm, *held, JS_NAME(vm, cause)));
        js_define_member(vm, *copy, JS_NAME(vm, cause), cause, JS_NOT_ENUMERABLE);
    }
    js_ascend(vm);
    return js_leave(vm, held, *copy);
}

/* A view points straight at its bytes and a buffer does not know its views, so none can detach. */
static void refuse_transfer(js_vm *vm, const gc_value *options) {
    gc_value list = js_is_object(*options) ? js_get_by_name(vm, options, "transfer") : JS_UNDEFINED;
    if (!js_is_nullish(list) && !(js_has_type(list, TYPE_ARRAY) && js_array_length(vm, list) == 0))
        js_throw_type_error(vm, "gclab cannot detach a buffer, so structuredClone does not support "
                                "the option transfer");
}

gc_value js_structured_clone(js_vm *vm, js_call_site call) {
    if (call.count == 0)
        js_throw_coded(vm, JS_TYPE_ERROR, "ERR_MISSING_ARGS",
                       js_string_from_utf8(vm, "The value argument must be specified"));
    refuse_transfer(vm, &ARG(1));
    THIS = js_new_object(vm, TYPE_MAP, JS_NULL);
    return clone_value(vm, &THIS, ARG(0));
}
