/* What eJS holds before a program starts: 5,459 words of built-in functions, their names and
 * hidden classes. No program uses them, but tracing them is most of a short pause.
 */
#include "workloads/thesis/ejs_strings.h"

#include <stdio.h>

enum {
    BUILTINS = 63,
    NAMES = 85, /* and the empty string */
    LONG_NAMES = 25,
    FLONUMS = 13,
    SMALL_CLASSES = 14, /* and the root class */
    LARGE_BLOCK = 100,
    BUILTIN_RAW = 5,
    FUNCTION_RAW = 3,
    ID_WORD = 2
};

/* The context's slots. A holder is an object such as Math, with a large block and class. */
enum {
    HOLDERS = 4,
    FIRST_BOX = HOLDERS,
    FIRST_ARRAY = FIRST_BOX + 3,
    GLOBAL_FRAME = FIRST_ARRAY + 2,
    CONTEXT_SLOTS = 16
};

/* Holders keep what has no name from this property on. */
#define FIRST_UNNAMED (NAMES / HOLDERS + 1)

static gc_value holder(const ejs_vm *vm, size_t number) {
    return gc_load_at(vm->heap, vm->context, number % HOLDERS);
}

static gc_value builtin_name(ejs_vm *vm, size_t number) {
    char name[32];
    snprintf(name, sizeof name, number < LONG_NAMES ? "builtin%zu" : "name%zu", number);
    return ejs_string(vm, name);
}

static double flonum_constant(size_t number) {
    return 1 / (double)(number + 2);
}

static void keep_in_context(ejs_vm *vm, size_t slot, gc_value value) {
    gc_set(vm->heap, vm->context, slot, value);
}

static void keep_unnamed(ejs_vm *vm, size_t *kept, gc_value value) {
    ejs_set_property(vm, holder(vm, *kept), FIRST_UNNAMED + *kept / HOLDERS, value);
    ++*kept;
}

static void make_holders(ejs_vm *vm, gc_value *held) {
    for (size_t i = 0; i < HOLDERS; i++) {
        *held = ejs_new_class(vm, LARGE_BLOCK);
        gc_value block = gc_alloc(vm->heap, EJS_PROPERTIES, 0, LARGE_BLOCK);
        gc_value object =
            gc_make(vm->heap, EJS_OBJECT, EJS_OBJECT_RAW, 2, (gc_value[]){*held, block});
        gc_raw(object)[0] = 0;
        gc_raw(object)[1] = LARGE_BLOCK;
        keep_in_context(vm, i, object);
    }
}

/* Gives a function its prototype, as its first property. */
static void give_prototype(ejs_vm *vm, const gc_value *function, gc_value prototype) {
    gc_set(vm->heap, gc_load_at(vm->heap, *function, EJS_PROPERTIES_SLOT), 0, prototype);
}

static void make_named(ejs_vm *vm, gc_value *held) {
    for (size_t i = 0; i < NAMES; i++) {
        if (i < BUILTINS) {
            *held = ejs_new(vm, EJS_BUILTIN, BUILTIN_RAW, NULL);
            gc_raw(*held)[ID_WORD] = i;
            give_prototype(vm, held, i < HOLDERS ? holder(vm, i) : ejs_new_object(vm));
        } else {
            *held = i < BUILTINS + FLONUMS ? ejs_number(vm, flonum_constant(i)) : EJS_NULL;
        }
        gc_value name = builtin_name(vm, i);
        ejs_define(vm, holder(vm, i), name, *held);
    }
}

static void make_prototypes(ejs_vm *vm, gc_value *held) {
    for (size_t i = FIRST_BOX; i < FIRST_ARRAY; i++)
        keep_in_context(vm, i, ejs_new(vm, EJS_BOX, EJS_OBJECT_RAW, &vm->empty_string));
    for (size_t i = FIRST_ARRAY; i < GLOBAL_FRAME; i++) {
        gc_alloc(vm->heap, EJS_PROPERTIES, 0, 0); /* the block that eJS starts these with */
        *held = gc_alloc(vm->heap, EJS_ELEMENTS, 0, 0);
        keep_in_context(vm, i, ejs_new(vm, EJS_ARRAY, EJS_ARRAY_RAW, held));
    }
    keep_in_context(vm, GLOBAL_FRAME, gc_alloc(vm->heap, EJS_FRAME, 0, 3));
}

int64_t ejs_start(ejs_vm *vm, gc_run *run, size_t functions, size_t classes) {
    *vm = (ejs_vm){.heap = run->heap, .random = 1, .run = run};
    vm->stack.base = gc_run_resize(run, NULL, EJS_STACK_SLOTS, sizeof(gc_value));
    gc_add_range(vm->heap, &vm->stack);
    gc_push(vm->heap, &vm->context);
    gc_push(vm->heap, &vm->root_class);
    gc_push(vm->heap, &vm->empty_string);
    gc_push(vm->heap, &vm->frame);
    ejs_open_string_table(vm);

    vm->context = gc_alloc(vm->heap, EJS_CONTEXT, 0, CONTEXT_SLOTS);
    vm->root_class = ejs_new_class(vm, 0);
    vm->empty_string = ejs_string(vm, "");
    gc_value *held = ejs_hold(vm, GC_NIL);
    make_holders(vm, held);
    make_named(vm, held);
    make_prototypes(vm, held);

    size_t kept = 0;
    for (size_t i = 0; i < SMALL_CLASSES + classes; i++)
        keep_unnamed(vm, &kept, ejs_new_class(vm, 0));
    for (size_t i = 0; i < functions; i++) {
        *held = ejs_new(vm, EJS_FUNCTION, FUNCTION_RAW, &vm->context);
        give_prototype(vm, held, ejs_new_object(vm));
        keep_unnamed(vm, &kept, *held);
    }
    ejs_release(vm, held);
    return run->args.values[0];
}

static bool is_intact(const ejs_vm *vm, gc_value value, size_t number) {
    if (number < BUILTINS)
        return gc_tag_of(value) == GC_TAG_OBJECT && gc_raw(value)[ID_WORD] == number &&
               gc_type_of(gc_load_at(vm->heap, gc_load_at(vm->heap, value, EJS_PROPERTIES_SLOT),
                                     0)) == EJS_OBJECT;
    if (number < BUILTINS + FLONUMS)
        return gc_tag_of(value) == GC_TAG_FLONUM && ejs_double(value) == flonum_constant(number);
    return value == EJS_NULL;
}

void ejs_finish(ejs_vm *vm, int64_t result) {
    for (size_t i = 0; i < NAMES; i++)
        if (!is_intact(vm, ejs_property(vm, holder(vm, i), i / HOLDERS), i))
            gc_run_fail(vm->run, GC_RUN_WRONG, "built-in property %zu is damaged", i);
    gc_run_done(vm->run, result);
}
