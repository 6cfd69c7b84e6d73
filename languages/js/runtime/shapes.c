#include "languages/js/runtime/elements.h"

gc_value js_new_shape(js_vm *vm, js_shape info, gc_value prototype, gc_value table) {
    gc_value shape = gc_make(vm->heap, TYPE_SHAPE, SHAPE_RAW_WORDS, SHAPE_SLOTS,
                             (gc_value[SHAPE_SLOTS]){prototype, table});
    info.id = ++vm->shapes;
    *js_shape_info(shape) = info;
    return shape;
}

gc_value js_reshape(js_vm *vm, gc_value object, unsigned more_flags) {
    gc_value shape = js_shape_of(vm, object);
    if (!(js_shape_info(shape)->flags & SHAPE_OWN)) {
        js_shape shared = *js_shape_info(shape);
        gc_value *held = js_hold(vm, object), table = js_shape_slot(vm, shape, SHAPE_TABLE);
        table = shared.count ? js_table_copy(vm, table, shared.count, 0) : JS_ABSENT;
        shape = js_new_shape(vm, shared, js_prototype_of(vm, *held), table);
        js_set_slot(vm, js_leave(vm, held, *held), JS_SHAPE, shape);
    }
    js_shape *info = js_shape_info(shape);
    vm->epoch += (info->flags & SHAPE_WATCHED) != 0;
    info->flags = (uint16_t)((info->flags & ~(unsigned)SHAPE_WATCHED) | SHAPE_OWN | more_flags);
    info->id = ++vm->shapes;
    return shape;
}

/* An object is marked as a prototype here, when it first serves as one. */
static gc_value make_home(js_vm *vm, gc_value prototype) {
    unsigned flags = js_shape_info(js_home_of(vm, prototype))->flags;
    if (flags & SHAPE_OF_PROTOTYPE)
        return js_home_of(vm, prototype);
    vm->prototypes_have_indexes |=
        (flags & SHAPE_SLOW_ELEMENTS) || js_slot(vm, prototype, JS_ELEMENTS) != JS_ABSENT;
    return js_reshape(vm, prototype, SHAPE_OF_PROTOTYPE);
}

void js_change_prototype(js_vm *vm, gc_value object, gc_value prototype) {
    gc_value *held = js_hold(vm, object), *parent = js_hold(vm, prototype);
    js_shape info = *js_shape_info(js_shape_of(vm, object));
    if (!info.count && !info.flags) {
        gc_value root = js_root_shape(vm, info.type, prototype, info.inline_count);
        js_set_slot(vm, *held, JS_SHAPE, root);
    } else {
        make_home(vm, prototype);
        gc_value shape = js_reshape(vm, *held, 0);
        js_shape_info(shape)->flags &= (uint16_t)~SHAPE_PRISTINE;
        js_set_shape_slot(vm, shape, SHAPE_PROTOTYPE, *parent);
    }
    js_release(vm, held);
}

static js_shape empty_shape(js_type type, size_t inline_count) {
    static const uint8_t internal_slots[] = {
#define X(name, slots) slots,
        JS_OBJECT_TYPES(X)
#undef X
    };
    bool is_exotic = type >= TYPE_TYPED_ARRAY && type <= TYPE_CALLABLE_PROXY;
    return (js_shape){.type = (uint8_t)type,
                      .flags = is_exotic             ? SHAPE_EXOTIC | SHAPE_SLOW_ELEMENTS
                               : type == TYPE_STRING ? SHAPE_SLOW_ELEMENTS
                                                     : 0,
                      .first = (uint8_t)(JS_INTERNAL + internal_slots[type]),
                      .inline_count =
                          (uint8_t)(inline_count < JS_MAX_INLINE ? inline_count : JS_MAX_INLINE)};
}

gc_value js_unshared_shape(js_vm *vm, js_type type, gc_value prototype, size_t inline_count) {
    js_shape info = empty_shape(type, inline_count);
    info.flags |= SHAPE_OWN;
    gc_value *held = js_hold(vm, prototype);
    make_home(vm, prototype);
    return js_new_shape(vm, info, js_leave(vm, held, *held), JS_ABSENT);
}

/* Puts a root in the list after `before`, or at its head. */
static void link_root(js_vm *vm, gc_value before, size_t slot, gc_value root) {
    js_set_shape_slot(vm, root, SHAPE_NEXT_ROOT, js_shape_slot(vm, before, slot));
    js_set_shape_slot(vm, before, slot, root);
}

gc_value js_root_shape(js_vm *vm, js_type type, gc_value prototype, size_t inline_count) {
    js_shape info = empty_shape(type, inline_count);
    gc_value *held = js_hold(vm, prototype);
    gc_value root = js_shape_slot(vm, make_home(vm, prototype), SHAPE_ROOTS);
    for (; root != JS_ABSENT; root = js_shape_slot(vm, root, SHAPE_NEXT_ROOT))
        if (js_shape_info(root)->type == type &&
            js_shape_info(root)->inline_count == info.inline_count)
            return js_leave(vm, held, root);
    root = js_new_shape(vm, info, *held, JS_ABSENT);
    gc_value home = js_home_of(vm, *held), first = js_shape_slot(vm, home, SHAPE_ROOTS);
    if (first == JS_ABSENT)
        link_root(vm, home, SHAPE_ROOTS, root);
    else
        link_root(vm, first, SHAPE_NEXT_ROOT, root);
    return js_leave(vm, held, root);
}

gc_value js_prefer_root(js_vm *vm, gc_value prototype, size_t inline_count) {
    gc_value root = js_root_shape(vm, TYPE_OBJECT, prototype, inline_count);
    gc_value home = js_home_of(vm, js_shape_slot(vm, root, SHAPE_PROTOTYPE)), before = home;
    size_t slot = SHAPE_ROOTS;
    for (; js_shape_slot(vm, before, slot) != root; slot = SHAPE_NEXT_ROOT)
        before = js_shape_slot(vm, before, slot);
    js_set_shape_slot(vm, before, slot, js_shape_slot(vm, root, SHAPE_NEXT_ROOT));
    link_root(vm, home, SHAPE_ROOTS, root);
    js_shape_info(root)->use = 1;
    return root;
}
