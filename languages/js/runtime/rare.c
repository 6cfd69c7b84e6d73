/* The instructions that are too rare, or too slow anyway, to earn a place in the interpreter. */
#include "languages/js/runtime/caches.h"
#include "languages/js/runtime/convert.h"
#include "languages/js/runtime/environments.h"
#include "languages/js/runtime/errors.h"
#include "languages/js/runtime/frames.h"
#include "languages/js/runtime/iteration.h"
#include "languages/js/runtime/keys.h"
#include "languages/js/runtime/modules.h"
#include "languages/js/runtime/promises.h"
#include "languages/js/runtime/properties.h"
#include "languages/js/runtime/symbols.h"

#define R(operand) r[pc[operand]]
/* It may allocate, so it is read before any register is. */
#define NAME(operand) js_unit_string(vm, r[JS_TEMPLATE], (uint32_t)pc[operand])

static void map_argument(js_vm *vm, const gc_value *arguments, gc_value environment, size_t number,
                         size_t variable) {
    if (js_element(vm, *arguments, number) == JS_ABSENT)
        return;
    gc_value binding = gc_cons(vm->heap, environment, js_count(variable));
    js_change_property(vm, *arguments, js_count(number), binding, JS_PLAIN | JS_MAPPED);
}

static void append(js_vm *vm, gc_value array, gc_value value) {
    if (value == JS_ABSENT)
        js_set_array_length(vm, array, js_array_length(vm, array) + 1);
    else
        js_push(vm, array, value);
}

static void copy_properties(js_vm *vm, const gc_value *r, const int32_t *pc) {
    size_t count = (size_t)pc[3];
    js_check_stack(vm, count);
    const gc_value *excluded = js_top(vm);
    for (size_t i = 0; i < count; i++) {
        gc_value key = js_to_key(vm, R(4 + i));
        js_hold(vm, key);
    }
    js_copy_properties(vm, R(1), R(2), excluded, count);
    js_release(vm, excluded);
}

static gc_value derived_result(js_vm *vm, gc_value result, gc_value this_value) {
    if (js_is_object(result))
        return result;
    if (result != JS_UNDEFINED)
        js_throw_type_error(vm, "Derived constructors may only return object or undefined");
    if (this_value == JS_ABSENT)
        js_throw_uninitialised(vm, js_key(vm, "%this"));
    return this_value;
}

static void require(js_vm *vm, gc_value value, js_requirement requirement) {
    if (requirement == JS_ITERATOR_RESULT)
        js_need_result(vm, value);
    else if (js_is_nullish(value))
        js_throw_type_error(vm, "Cannot destructure '%s' as it is %s.",
                            js_describe_subject(vm, value), js_describe(vm, value));
}

size_t js_run_rare(js_vm *vm, gc_value *r, const int32_t *pc) {
    gc_value a;
    switch (*pc) {
    case OP_ASYNC:
        r[vm->frame->code->coroutine] = js_new_promise(vm);
        return 1;

    /* Variables */
    case OP_COPY_ENVIRONMENT:
        R(1) = js_copy_environment(vm, R(1));
        return 2;
    case OP_NAMED_ENVIRONMENT:
        a = js_constant_of(vm, r[JS_TEMPLATE], (uint32_t)pc[3]);
        R(1) = js_new_named_environment(vm, pc[4] ? TYPE_VAR_ENVIRONMENT : TYPE_BLOCK_ENVIRONMENT,
                                        R(2), a);
        return 5;
    case OP_WITH:
        R(1) = js_new_with_environment(vm, R(2), R(3));
        return 4;
    case OP_GLOBAL_SCOPE:
        vm->roots.global_scope = R(1);
        return 2;
    case OP_FIND:
        a = NAME(3);
        R(1) = js_find_name(vm, R(2), a);
        return 4;
    case OP_GET_FOUND:
        a = NAME(3);
        R(1) = js_get_found(vm, R(2), a, pc[4]);
        return 5;
    case OP_SET_FOUND:
        a = NAME(3);
        js_set_found(vm, R(2), a, R(1), js_is_strict(vm->frame));
        return 4;
    case OP_DELETE_FOUND:
        a = NAME(3);
        R(1) = js_boolean(js_delete_found(vm, R(2), a));
        return 4;
    case OP_THIS_OF_FOUND:
        R(1) = js_this_of_found(vm, R(2));
        return 3;
    case OP_DECLARE:
        a = NAME(2);
        js_declare(vm, R(1), a, (js_declaration)pc[3], R(4));
        return 5;
    case OP_MAP_ARGUMENT:
        map_argument(vm, &R(1), R(2), (size_t)pc[3], (size_t)pc[4]);
        return 5;

    /* Literals and classes */
    case OP_REGEXP:
        R(1) = js_new_regexp(vm, NAME(2), (unsigned)pc[3]);
        return 4;
    case OP_APPEND:
        append(vm, R(1), R(2));
        return 3;
    case OP_APPEND_ALL:
        js_append_all(vm, R(1), R(2));
        return 3;
    case OP_DEFINE:
        a = js_to_key(vm, R(2));
        js_define_member(vm, R(1), a, R(3), (unsigned)pc[4]);
        return 5;
    case OP_SET_PROTOTYPE:
        if (js_is_object(R(2)) || R(2) == JS_NULL)
            js_change_prototype(vm, R(1), R(2));
        return 3;
    case OP_COPY_PROPERTIES:
        copy_properties(vm, r, pc);
        return 4 + (size_t)pc[3];
    case OP_NAME_FUNCTION:
        js_name_function(vm, R(1), R(2), (unsigned)pc[3]);
        return 4;
    case OP_CLASS:
        R(1) = js_define_class(vm, R(2), R(3));
        return 4;
    case OP_PRIVATE_NAME:
        R(1) = js_new_symbol(vm, NAME(2), JS_PRIVATE_NAME);
        return 3;
    case OP_PRIVATE_METHOD:
        js_define_private_method(vm, R(1), R(2), R(3), (unsigned)pc[4]);
        return 5;
    case OP_HAS_PRIVATE:
        R(1) = js_boolean(js_has_private(vm, R(3), R(2)));
        return 4;
    case OP_DERIVED_RESULT:
        R(1) = derived_result(vm, R(2), R(3));
        return 4;

    /* Properties */
    case OP_PROTOTYPE_OF:
        R(1) = js_prototype_of(vm, R(2));
        return 3;
    case OP_GET_SUPER:
        a = js_key_for(vm, R(2), R(3), false);
        R(1) = js_get_for(vm, R(2), a, R(4));
        return 5;
    case OP_SET_SUPER:
        a = js_key_for(vm, R(1), R(2), true);
        js_put_for(vm, R(1), a, R(4), R(3), js_is_strict(vm->frame));
        return 5;
    case OP_TO_KEY:
        R(1) = js_to_key(vm, R(2));
        return 3;
    case OP_DELETE:
        R(1) = js_boolean(js_delete_computed(vm, R(2), R(3), js_is_strict(vm->frame)));
        return 4;
    case OP_REQUIRE:
        require(vm, R(1), (js_requirement)pc[2]);
        return 3;
    case OP_ENUMERATE:
        js_enumerate(vm, &R(1), R(2));
        return 3;

    /* Modules and exceptions */
    case OP_IMPORT:
        R(1) = js_import_dynamically(vm, R(2));
        return 3;
    case OP_IMPORT_META:
        R(1) = js_import_meta(vm);
        return 2;
    case OP_THROW:
        js_throw(vm, R(1));
    case OP_RETHROW:
        vm->thrown_at = r[pc[1] + 1];
        js_rethrow(vm, R(1));
    default:
        GC_INVARIANT(*pc == OP_THROW_ERROR);
        js_throw(vm, js_new_error(vm, (js_error_kind)pc[1], NAME(2)));
    }
}
