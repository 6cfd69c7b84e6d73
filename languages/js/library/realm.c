/* What exists before the program runs: names, prototypes, and the shapes that C code relies on. */
#include "languages/js/library/library.h"

typedef struct {
    js_name name;
    unsigned attributes;
} fixed_property;

/* The first `inline_count` lie in the object itself, at the slots that objects.h names. */
static gc_value shape_with(js_vm *vm, js_type type, size_t inline_count, size_t count,
                           const fixed_property *properties) {
    js_type kind = type == TYPE_ARGUMENTS ? TYPE_OBJECT : type > TYPE_CLOSURE ? TYPE_CLOSURE : type;
    gc_value shape = js_root_shape(vm, type, vm->roots.prototypes[kind], inline_count);
    for (size_t i = 0; i < count; i++)
        shape = js_next_shape(vm, shape, vm->roots.names[properties[i].name],
                              properties[i].attributes, JS_KEY_FROM_SOURCE);
    return shape;
}

static void make_shapes(js_vm *vm) {
    static const fixed_property array[] = {{NAME_length, JS_WRITABLE | JS_ARRAY_LENGTH},
                                           {NAME_index, JS_PLAIN},
                                           {NAME_input, JS_PLAIN}};
    static const fixed_property regexp[] = {{NAME_source, 0},
                                            {NAME_lastIndex, JS_WRITABLE},
                                            {NAME_global, 0},
                                            {NAME_ignoreCase, 0},
                                            {NAME_multiline, 0}};
    static const fixed_property closure[] = {{NAME_length, 0},
                                             {NAME_prototype, JS_WRITABLE},
                                             {NAME_caller, JS_ACCESSOR},
                                             {NAME_arguments, JS_ACCESSOR}};
    static const fixed_property bound[] = {
        {NAME_length, 0}, {NAME_caller, JS_ACCESSOR}, {NAME_arguments, JS_ACCESSOR}};
    static const fixed_property arguments[] = {{NAME_length, JS_HIDDEN}, {NAME_callee, JS_HIDDEN}};
    static const fixed_property strict_arguments[] = {
        {NAME_length, JS_HIDDEN}, {NAME_callee, JS_ACCESSOR}, {NAME_caller, JS_ACCESSOR}};
    js_roots *roots = &vm->roots;
    roots->array_shape = shape_with(vm, TYPE_ARRAY, 1, 1, array);
    roots->match_shape = shape_with(vm, TYPE_ARRAY, 3, 3, array);
    roots->regexp_shape = shape_with(vm, TYPE_REGEXP, 5, 5, regexp);
    roots->native_shape = shape_with(vm, TYPE_NATIVE, 1, 1, closure);
    roots->bound_shape = shape_with(vm, TYPE_BOUND, 1, 3, bound);
    roots->closure_shapes[false] = shape_with(vm, TYPE_CLOSURE, 2, 2, closure);
    roots->closure_shapes[true] = shape_with(vm, TYPE_CLOSURE, 2, 4, closure);
    roots->arguments_shapes[false] = shape_with(vm, TYPE_ARGUMENTS, 3, 2, arguments);
    roots->arguments_shapes[true] = shape_with(vm, TYPE_ARGUMENTS, 3, 3, strict_arguments);
}

static void make_names(js_vm *vm) {
    static const char *const spellings[] = {
#define X(name) #name,
        JS_NAMES(X)
#undef X
    };
    for (size_t i = 0; i < NAME_COUNT; i++)
        vm->roots.names[i] = js_to_key(vm, js_string_from_utf8(vm, spellings[i]));
    vm->roots.empty_string = js_new_string(vm, 0);
}

static gc_value do_nothing(js_vm *vm, js_call_site call) {
    (void)vm, (void)call;
    return JS_UNDEFINED;
}

/* Each is an object of its own kind, though it inherits from Object.prototype. So they are made
 * while that stands in for them all, and the shapes are then made again. */
static void make_prototypes(js_vm *vm) {
    gc_value *prototypes = vm->roots.prototypes;
    prototypes[TYPE_OBJECT] = js_new_object(vm, TYPE_OBJECT, JS_NULL);
    for (js_type type = TYPE_ARRAY; type <= TYPE_CLOSURE; type++)
        prototypes[type] = prototypes[TYPE_OBJECT];
    make_shapes(vm);
    prototypes[TYPE_ARRAY] = js_new_array(vm, 0);
    prototypes[TYPE_BOOLEAN] = js_wrap(vm, TYPE_BOOLEAN, JS_FALSE);
    prototypes[TYPE_NUMBER] = js_wrap(vm, TYPE_NUMBER, js_count(0));
    prototypes[TYPE_STRING] = js_wrap(vm, TYPE_STRING, vm->roots.empty_string);
    prototypes[TYPE_DATE] = js_wrap(vm, TYPE_DATE, js_number(vm, __builtin_nan("")));
    prototypes[TYPE_REGEXP] = js_new_regexp(vm, js_string_from_utf8(vm, "(?:)"), 0);
    prototypes[TYPE_CLOSURE] = js_new_builtin(vm, (js_builtin){"", do_nothing, 0, 0}, false);
    make_shapes(vm);

    /* A String object counts as having indexes, but this one is empty. */
    js_root_shape(vm, TYPE_STRING, prototypes[TYPE_STRING], 1);
    vm->prototypes_have_indexes = false;
}

static gc_value throw_poisoned(js_vm *vm, js_call_site call) {
    (void)call;
    js_throw_type_error(vm, "strict code has no 'caller', 'callee' or function's 'arguments'");
}

static void make_poison(js_vm *vm) {
    gc_value *thrower =
        js_hold(vm, js_new_builtin(vm, (js_builtin){"", throw_poisoned, 0, 0}, false));
    js_reshape(vm, *thrower, SHAPE_NOT_EXTENSIBLE);
    gc_value pair = gc_cons(vm->heap, *thrower, *thrower);
    vm->roots.poison = gc_make(vm->heap, TYPE_VECTOR, 0, 2, (gc_value[]){pair, pair});
}

void js_open_realm(js_vm *vm) {
    const gc_value *top = js_top(vm);
    make_names(vm);
    make_prototypes(vm);
    make_poison(vm);
    vm->roots.global = js_new_plain_object(vm);
    js_open_global(vm);
    js_open_uri(vm);
    js_open_object(vm);
    js_open_function(vm);
    js_open_error(vm);
    js_open_array(vm);
    js_open_array_iteration(vm);
    js_open_string(vm);
    js_open_string_patterns(vm);
    js_open_regexp(vm);
    js_open_number(vm);
    js_open_math(vm);
    js_open_date(vm);
    js_open_json(vm);
    js_release(vm, top);
}
