#include "languages/js/runtime/objects.h"

enum {
    MAX_SHARED_PROPERTIES = 128
};

static gc_value new_shape(js_vm *vm, js_shape info, gc_value prototype, gc_value table,
                          gc_value children, gc_value sibling, gc_value root) {
    gc_value shape = gc_make(vm->heap, TYPE_SHAPE, 1, SHAPE_SLOTS,
                             (gc_value[]){prototype, table, children, sibling, root});
    *js_shape_info(shape) = info;
    return shape;
}

gc_value js_reshape(js_vm *vm, gc_value object, unsigned more_flags) {
    gc_value *held = js_hold(vm, object), old = js_shape_of(vm, object);
    js_shape info = *js_shape_info(old);
    gc_value table = js_shape_slot(vm, old, SHAPE_TABLE), children = JS_ABSENT;
    if (info.flags & SHAPE_OWN)
        children = js_shape_slot(vm, old, SHAPE_CHILDREN);
    else
        table = js_table_copy(vm, table, info.count);
    vm->epoch += (info.flags & SHAPE_OF_PROTOTYPE) != 0;
    info.flags |= (uint8_t)(SHAPE_OWN | more_flags);
    gc_value shape =
        new_shape(vm, info, js_prototype_of(vm, *held), table, children, JS_ABSENT, JS_ABSENT);
    js_set_slot(vm, *held, JS_SHAPE, shape);
    return js_leave(vm, held, shape);
}

/* An object is marked as a prototype here, when it first serves as one. */
static gc_value first_root(js_vm *vm, gc_value prototype) {
    if (prototype == JS_NULL)
        return vm->roots.orphan_shapes;
    gc_value shape = js_shape_of(vm, prototype);
    unsigned flags = js_shape_info(shape)->flags;
    if (!(flags & SHAPE_OF_PROTOTYPE)) {
        vm->prototypes_have_indexes |=
            (flags & SHAPE_SLOW_ELEMENTS) || js_slot(vm, prototype, JS_ELEMENTS) != JS_ABSENT;
        shape = js_reshape(vm, prototype, SHAPE_OF_PROTOTYPE);
    }
    return js_shape_slot(vm, shape, SHAPE_CHILDREN);
}

void js_set_prototype(js_vm *vm, gc_value object, gc_value prototype) {
    gc_value *held = js_hold(vm, object), *parent = js_hold(vm, prototype);
    first_root(vm, prototype);
    gc_value shape = js_reshape(vm, *held, 0);
    js_set_shape_slot(vm, shape, SHAPE_PROTOTYPE, *parent);
    js_release(vm, held);
}

gc_value js_root_shape(js_vm *vm, js_type type, gc_value prototype, size_t inline_count) {
    js_shape info = {.type = (uint8_t)type,
                     .first = (uint8_t)(JS_INTERNAL + js_internal_slots(type)),
                     .inline_count =
                         (uint8_t)(inline_count < JS_MAX_INLINE ? inline_count : JS_MAX_INLINE)};
    gc_value *held = js_hold(vm, prototype), first = first_root(vm, prototype), root = first;
    for (; root != JS_ABSENT; root = js_shape_slot(vm, root, SHAPE_SIBLING))
        if (js_shape_info(root)->type == type &&
            js_shape_info(root)->inline_count == info.inline_count)
            return js_leave(vm, held, root);
    root = new_shape(vm, info, *held, JS_ABSENT, JS_ABSENT, first, js_count(1));
    if (*held == JS_NULL)
        vm->roots.orphan_shapes = root;
    else
        js_set_shape_slot(vm, js_shape_of(vm, *held), SHAPE_CHILDREN, root);
    return js_leave(vm, held, root);
}

static gc_value find_child(const js_vm *vm, gc_value shape, gc_value key, unsigned attributes) {
    size_t entry = js_shape_info(shape)->count;
    gc_value child = js_shape_slot(vm, shape, SHAPE_CHILDREN);
    for (; child != JS_ABSENT; child = js_shape_slot(vm, child, SHAPE_SIBLING)) {
        gc_value table = js_shape_slot(vm, child, SHAPE_TABLE);
        if (js_keys_equal(vm, js_table_key(vm, table, entry), key) &&
            js_table_attributes(vm, table, entry) == attributes)
            break;
    }
    return child;
}

static gc_value root_of(const js_vm *vm, gc_value shape) {
    return js_shape_info(shape)->count ? js_shape_slot(vm, shape, SHAPE_ROOT) : shape;
}

static gc_value add_child(js_vm *vm, gc_value shape, gc_value key, unsigned attributes) {
    js_shape info = *js_shape_info(shape);
    gc_value *parent = js_hold(vm, shape), *name = js_hold(vm, key);
    gc_value table = js_shape_slot(vm, shape, SHAPE_TABLE);
    if (js_table_count(vm, table) != info.count || js_table_is_full(vm, table))
        table = js_table_copy(vm, table, info.count);
    js_table_append(vm, table, *name, attributes);
    info.count++;
    info.flags |= gc_is_fixnum(*name) ? SHAPE_SLOW_ELEMENTS : 0;
    gc_value child =
        new_shape(vm, info, js_shape_slot(vm, *parent, SHAPE_PROTOTYPE), table, JS_ABSENT,
                  js_shape_slot(vm, *parent, SHAPE_CHILDREN), root_of(vm, *parent));
    js_set_shape_slot(vm, *parent, SHAPE_CHILDREN, child);
    return js_leave(vm, parent, child);
}

gc_value js_next_shape(js_vm *vm, gc_value shape, gc_value key, unsigned attributes,
                       js_key_origin origin) {
    gc_value child = find_child(vm, shape, key, attributes), root = root_of(vm, shape);
    size_t size = js_count_value(js_shape_slot(vm, root, SHAPE_ROOT));
    if (child != JS_ABSENT || js_shape_info(shape)->count == MAX_SHARED_PROPERTIES ||
        size >= origin)
        return child;
    js_set_shape_slot(vm, root, SHAPE_ROOT, js_count(size + 1));
    return add_child(vm, shape, key, attributes);
}
