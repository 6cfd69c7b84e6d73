/* What exists before the program runs, and the classes and globals that are made on first use. */
#include "languages/js/library/library.h"

static const js_class *const classes[] = {
#define X(name) &js_class_##name,
    JS_CLASSES(X)
#undef X
};

static const char *const global_classes[] = {
#define X(name) #name,
    JS_GLOBAL_CLASSES(X)
#undef X
};

static const js_builtin *const global_functions[] = {js_global_functions, js_uri_functions};

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

static void add_lists(js_vm *vm, const gc_value *holder, const js_builtin *const *lists) {
    for (size_t i = 0; i < JS_MAX_LISTS && lists[i]; i++)
        js_add_builtins(vm, holder, lists[i]);
}

static void make_constructor(js_vm *vm, js_class_name name) {
    const js_class *its = classes[name];
    gc_value *prototype = &vm->roots.prototypes[name], *constructor = &vm->roots.constructors[name];
    *constructor = js_new_native(vm, &its->constructor, JS_ABSENT);
    if (its->inherits_constructor)
        js_change_prototype(vm, *constructor, vm->roots.constructors[its->parent]);
    if (!its->lacks_prototype) {
        js_add_value(vm, constructor, "prototype", *prototype, 0);
        js_add_value(vm, prototype, "constructor", *constructor, JS_HIDDEN);
    }
    add_lists(vm, constructor, its->statics);
}

static void fill_class(js_vm *vm, js_class_name name) {
    const js_class *its = classes[name];
    gc_value *prototype = &vm->roots.prototypes[name], *constructor = &vm->roots.constructors[name];
    const gc_value *top = js_top(vm);
    if (its->constructor.function)
        make_constructor(vm, name);
    add_lists(vm, prototype, its->methods);
    if (its->tag)
        js_add_value(vm, prototype, "[Symbol.toStringTag]", js_string_from_utf8(vm, its->tag),
                     JS_CONFIGURABLE);
    if (its->finish)
        its->finish(vm, prototype, constructor);
    js_reshape(vm, *prototype, SHAPE_PRISTINE);
    if (*constructor != JS_ABSENT)
        js_reshape(vm, *constructor, SHAPE_PRISTINE);
    js_release(vm, top);
}

void js_make_class(js_vm *vm, js_class_name name) {
    gc_value parent = js_prototype(vm, classes[name]->parent);
    if (vm->roots.prototypes[name] != JS_ABSENT) /* the parent's `finish` needed it */
        return;
    vm->roots.prototypes[name] = js_new_unshared(vm, TYPE_OBJECT, parent);
    fill_class(vm, name);
}

gc_value js_make_global(js_vm *vm, gc_value name) {
    js_text text = js_text_of(vm, name);
    for (js_class_name i = 0; i < COUNT_OF(global_classes); i++)
        if (js_text_is(text, global_classes[i]))
            return classes[i]->constructor.function ? js_constructor(vm, i) : js_prototype(vm, i);
    for (size_t i = 0; i < COUNT_OF(global_functions); i++)
        for (const js_builtin *builtin = global_functions[i]; builtin->name; builtin++)
            if (js_text_is(text, builtin->name))
                return js_new_native(vm, builtin, JS_ABSENT);
    size_t number = 0;
    while (!js_text_is(text, js_host_globals[number]))
        number++;
    return js_make_host_global(vm, number);
}

static void make_global_object(js_vm *vm) {
    gc_value *global = &vm->roots.global;
    *global = js_new_unshared(vm, TYPE_OBJECT, vm->roots.prototypes[CLASS_Object]);
    js_add_value(vm, global, "undefined", JS_UNDEFINED, 0);
    js_add_value(vm, global, "NaN", js_number(vm, __builtin_nan("")), 0);
    js_add_value(vm, global, "Infinity", js_number(vm, __builtin_inf()), 0);
    js_add_value(vm, global, "globalThis", *global, JS_HIDDEN);
    for (size_t i = 0; i < COUNT_OF(global_classes); i++)
        js_add_value(vm, global, global_classes[i], JS_ABSENT, JS_HIDDEN);
    for (size_t i = 0; i < COUNT_OF(global_functions); i++)
        for (const js_builtin *builtin = global_functions[i]; builtin->name; builtin++)
            js_add_value(vm, global, builtin->name, JS_ABSENT, JS_HIDDEN);
    for (const char *const *name = js_host_globals; *name; name++)
        js_add_value(vm, global, *name, JS_ABSENT, JS_HIDDEN);
}

static void make_names(js_vm *vm) {
    static const char *const names[] = {
#define X(name) #name,
        JS_NAMES(X)
#undef X
    };
    static const char *const symbols[] = {
#define X(name) "Symbol." #name,
        JS_SYMBOLS(X)
#undef X
    };
    for (size_t i = 0; i < NAME_COUNT; i++)
        vm->roots.names[i] = js_key(vm, names[i]);
    for (size_t i = 0; i < SYMBOL_COUNT; i++)
        vm->roots.symbols[i] = js_new_symbol(vm, js_key(vm, symbols[i]), JS_UNIQUE_SYMBOL);
    vm->roots.empty_string = js_key(vm, "");
}

static gc_value with(js_vm *vm, gc_value shape, const gc_value *key, unsigned attributes) {
    return js_next_shape(vm, shape, *key, attributes, JS_LASTING_KEY);
}

static gc_value array_shape(js_vm *vm, js_class_name parent) {
    return with(vm, js_root_shape(vm, TYPE_ARRAY, vm->roots.prototypes[parent], 1),
                &JS_NAME(vm, length), JS_WRITABLE | JS_ARRAY_LENGTH);
}

static gc_value do_nothing(js_vm *vm, js_call_site call) {
    (void)vm, (void)call;
    return JS_UNDEFINED;
}

/* Some are objects of their own kind, though they inherit from Object.prototype. So they are made
 * while that stands in for them, and their kinds' shapes are then made again. */
static void make_first_prototypes(js_vm *vm) {
    static const js_builtin empty_function = METHOD("", do_nothing);
    js_roots *roots = &vm->roots;
    gc_value *prototypes = roots->prototypes;
    roots->orphan_shapes =
        js_new_shape(vm, (js_shape){.flags = SHAPE_OWN | SHAPE_OF_PROTOTYPE}, JS_NULL, JS_ABSENT);
    prototypes[CLASS_Object] = js_new_unshared(vm, TYPE_OBJECT, JS_NULL);
    for (js_class_name name = CLASS_Function; name <= CLASS_BigInt; name++)
        prototypes[name] = prototypes[CLASS_Object];
    roots->native_shape = js_function_shape(vm, TYPE_NATIVE, JS_METHOD);
    roots->array_shape = array_shape(vm, CLASS_Object);
    prototypes[CLASS_Function] = js_new_native(vm, &empty_function, JS_ABSENT);
    prototypes[CLASS_Array] = js_new_array(vm, 0);
    prototypes[CLASS_Boolean] = js_wrap(vm, TYPE_BOOLEAN, JS_FALSE);
    prototypes[CLASS_Number] = js_wrap(vm, TYPE_NUMBER, js_count(0));
    prototypes[CLASS_String] = js_wrap(vm, TYPE_STRING, roots->empty_string);
    prototypes[CLASS_Symbol] = js_new_unshared(vm, TYPE_OBJECT, prototypes[CLASS_Object]);
    prototypes[CLASS_BigInt] = js_new_unshared(vm, TYPE_OBJECT, prototypes[CLASS_Object]);
    js_set_shape_slot(vm, js_home_of(vm, prototypes[CLASS_Object]), SHAPE_ROOTS, JS_ABSENT);

    /* A String object counts as having indexes, but this one is empty. */
    js_root_shape(vm, TYPE_STRING, prototypes[CLASS_String], 1);
    vm->prototypes_have_indexes = false;
}

static void make_shapes(js_vm *vm) {
    js_roots *roots = &vm->roots;
    const gc_value *object = &roots->prototypes[CLASS_Object];
    roots->object_shape = js_root_shape(vm, TYPE_OBJECT, *object, JS_USUAL_INLINE);
    roots->array_shape = array_shape(vm, CLASS_Array);
    roots->native_shape = js_function_shape(vm, TYPE_NATIVE, JS_METHOD);
    roots->bound_shape = js_function_shape(vm, TYPE_BOUND, JS_METHOD);
    gc_value shape =
        with(vm, js_root_shape(vm, TYPE_OBJECT, *object, 2), &JS_NAME(vm, value), JS_PLAIN);
    roots->result_shape = with(vm, shape, &JS_NAME(vm, done), JS_PLAIN);
    for (size_t is_mapped = 0; is_mapped < 2; is_mapped++) {
        shape = with(vm, js_root_shape(vm, TYPE_ARGUMENTS, *object, 3), &JS_NAME(vm, length),
                     JS_HIDDEN);
        shape = with(vm, shape, &JS_NAME(vm, callee), is_mapped ? JS_HIDDEN : JS_ACCESSOR);
        roots->arguments_shapes[is_mapped] = with(vm, shape, &JS_SYMBOL(vm, iterator), JS_HIDDEN);
    }
}

/* As in V8, a sloppy function's `caller` and `arguments` can be read. They tell nothing. */
static gc_value throw_restricted(js_vm *vm, js_call_site call) {
    const js_code *code = js_has_type(THIS, TYPE_CLOSURE) ? js_closure_code(vm, THIS) : NULL;
    if (code && code->kind == JS_FUNCTION && !code->strict && !call.count)
        return JS_NULL;
    js_throw_type_error(vm, "'caller', 'callee', and 'arguments' properties may not be accessed on "
                            "strict mode functions or the arguments objects for calls to them");
}

static void make_thrower(js_vm *vm) {
    static const js_builtin builtin = METHOD("", throw_restricted);
    gc_value *thrower = js_hold(vm, js_new_native(vm, &builtin, JS_ABSENT));
    js_restrict(vm, *thrower, JS_FROZEN);
    vm->roots.thrower = gc_cons(vm->heap, *thrower, *thrower);
    js_release(vm, thrower);
}

void js_open_realm(js_vm *vm) {
    make_names(vm);
    make_first_prototypes(vm);
    make_shapes(vm);
    make_thrower(vm);
    make_global_object(vm);
    for (js_class_name name = CLASS_Object; name <= CLASS_BigInt; name++)
        fill_class(vm, name);
}
