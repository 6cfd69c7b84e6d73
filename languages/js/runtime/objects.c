#include "languages/js/runtime/objects.h"

#include "languages/js/runtime/code.h"
#include "languages/js/runtime/convert.h"
#include "languages/js/runtime/environments.h"
#include "languages/js/runtime/errors.h"

enum {
    SLOTS_PER_ELEMENT = 8, /* sparser than this, indexes take less room in a table */
    FREE_SLOTS = 64        /* but a vector this short is never too sparse */
};

gc_value js_instantiate(js_vm *vm, gc_value shape) {
    const js_shape *info = js_shape_info(shape);
    gc_value *held = js_hold(vm, shape);
    gc_value object = gc_alloc(vm->heap, info->type, 0, (size_t)info->first + info->inline_count);
    js_set_slot(vm, object, JS_SHAPE, *held);
    return js_leave(vm, held, object);
}

static size_t usual_inline_count(js_type type) {
    switch (type) {
    case TYPE_OBJECT:
        return JS_USUAL_INLINE;
    case TYPE_ERROR:
        return 2;
    default:
        return type == TYPE_STRING || type == TYPE_ARRAY || type == TYPE_REGEXP;
    }
}

gc_value js_new_object(js_vm *vm, js_type type, gc_value prototype) {
    return js_instantiate(vm, js_root_shape(vm, type, prototype, usual_inline_count(type)));
}

gc_value js_new_of_class(js_vm *vm, js_type type, js_class_name name) {
    return js_new_object(vm, type, js_prototype(vm, name));
}

gc_value js_new_plain_object(js_vm *vm) {
    return js_instantiate(vm, vm->roots.object_shape);
}

gc_value js_new_unshared(js_vm *vm, js_type type, gc_value prototype) {
    return js_instantiate(vm, js_unshared_shape(vm, type, prototype, usual_inline_count(type)));
}

gc_value js_new_heir(js_vm *vm, gc_value prototype, size_t expected_properties) {
    if (prototype == JS_NULL)
        return js_new_object(vm, TYPE_OBJECT, prototype);
    gc_value root = js_preferred_root(vm, prototype);
    return js_instantiate(
        vm, root != JS_ABSENT ? root : js_prefer_root(vm, prototype, expected_properties));
}

gc_value js_wrap(js_vm *vm, js_type type, gc_value primitive) {
    gc_value *held = js_hold(vm, type == TYPE_STRING ? js_flatten(vm, primitive) : primitive);
    gc_value *object = js_hold(vm, js_new_of_class(vm, type, js_wrapper_class(type)));
    js_set_slot(vm, *object, JS_PRIMITIVE, *held);
    if (type == TYPE_STRING)
        js_add_property(vm, *object, JS_NAME(vm, length), js_count(js_length(*held)), 0);
    return js_leave(vm, held, *object);
}

void js_set_entry(js_vm *vm, gc_value object, size_t entry, gc_value value) {
    const js_shape *info = js_shape_info(js_shape_of(vm, object));
    if (entry < info->inline_count)
        js_set_slot(vm, object, info->first + entry, value);
    else
        js_set_slot(vm, js_slot(vm, object, JS_OVERFLOW),
                    OVERFLOW_PROPERTIES + entry - info->inline_count, value);
}

static unsigned element_attributes(unsigned flags) {
    return flags & SHAPE_FROZEN   ? JS_ENUMERABLE
           : flags & SHAPE_SEALED ? JS_ENUMERABLE | JS_WRITABLE
                                  : JS_PLAIN;
}

bool js_find_own(const js_vm *vm, gc_value object, gc_value key, js_property *found) {
    if (gc_is_fixnum(key)) {
        unsigned flags = js_flags_of(vm, object);
        *found = (js_property){js_element(vm, object, js_count_value(key)),
                               element_attributes(flags), JS_NO_ENTRY};
        if (found->value != JS_ABSENT || !(flags & SHAPE_SLOW_ELEMENTS))
            return found->value != JS_ABSENT;
        found->attributes = JS_ENUMERABLE | JS_CHARACTER;
        if (js_count_value(key) < js_character_count(vm, object))
            return true;
    }
    return js_find_entry(vm, object, key, found);
}

static gc_value make_value(js_vm *vm, gc_value object, gc_value key, size_t entry) {
    if (gc_type_of(object) == TYPE_ERROR)
        return js_finish_stack(vm, object);
    gc_value *held = js_hold(vm, object);
    gc_value value = object == vm->roots.global
                         ? js_make_global(vm, key)
                         : js_make_function_property(vm, object, FUNCTION_LENGTH + entry);
    js_set_entry(vm, *held, entry, value);
    return js_leave(vm, held, value);
}

static size_t mapped_slot(gc_value pair) {
    return ENVIRONMENT_VARIABLES + js_count_value(gc_cdr(pair));
}

gc_value js_value_of(js_vm *vm, gc_value object, gc_value key, js_property property) {
    if (property.attributes & JS_CHARACTER)
        return js_character(
            vm, js_text_of(vm, js_slot(vm, object, JS_PRIMITIVE)).chars[js_count_value(key)]);
    if (!(property.attributes & JS_MAPPED))
        return property.value != JS_ABSENT ? property.value
                                           : make_value(vm, object, key, property.entry);
    gc_value value =
        js_slot(vm, gc_load_car(vm->heap, property.value), mapped_slot(property.value));
    if (value == JS_ABSENT)
        js_throw_uninitialised(vm, js_key_value(vm, key));
    return value;
}

static void note_change(const js_vm *vm, gc_value object) {
    if (js_flags_of(vm, object) & SHAPE_PRISTINE)
        js_shape_info(js_shape_of(vm, object))->flags &= (uint16_t)~SHAPE_PRISTINE;
}

void js_set_value(js_vm *vm, gc_value object, gc_value key, js_property property, gc_value value) {
    note_change(vm, object);
    if (property.attributes & JS_MAPPED)
        js_set_slot(vm, gc_load_car(vm->heap, property.value), mapped_slot(property.value), value);
    else if (property.entry == JS_NO_ENTRY)
        js_set_element(vm, object, js_count_value(key), value);
    else
        js_set_entry(vm, object, property.entry, value);
}

/* Makes a place for the value of the shape's last entry. */
static void reserve_overflow(js_vm *vm, const gc_value *object, const js_shape *info) {
    gc_value overflow = js_slot(vm, *object, JS_OVERFLOW);
    if (info->count <= info->inline_count ||
        OVERFLOW_PROPERTIES + info->count - info->inline_count <= js_capacity(overflow))
        return;
    overflow = js_resized(vm, overflow, js_room_for(info->count - info->inline_count - 1u));
    js_set_slot(vm, *object, JS_OVERFLOW, overflow);
}

/* Copying a table drops its removed entries, so the values close up. A function's first stay. */
static void renew_own_table(js_vm *vm, const gc_value *object) {
    js_shape info = *js_shape_info(js_shape_of(vm, *object));
    size_t fixed = info.type >= TYPE_CLOSURE ? info.inline_count : 0, kept = fixed;
    fixed = fixed < info.count ? fixed : info.count;
    gc_value copy = js_table_copy(vm, js_shape_slot(vm, js_shape_of(vm, *object), SHAPE_TABLE),
                                  info.count, fixed);
    gc_value shape = js_reshape(vm, *object, 0), table = js_shape_slot(vm, shape, SHAPE_TABLE);
    size_t count = js_table_count(copy);
    for (size_t entry = fixed; count < info.count && entry < info.count; entry++) {
        gc_value value = js_entry_value(vm, *object, entry);
        js_set_entry(vm, *object, entry, JS_ABSENT);
        if (js_table_key(vm, table, entry) != JS_ABSENT)
            js_set_entry(vm, *object, kept++, value);
    }
    js_set_shape_slot(vm, shape, SHAPE_TABLE, copy);
    js_shape_info(shape)->count = (uint32_t)count;
}

static void shrink_own_table(js_vm *vm, const gc_value *object) {
    renew_own_table(vm, object);
    size_t slots = OVERFLOW_PROPERTIES + js_shape_info(js_shape_of(vm, *object))->count;
    gc_value overflow = js_resized(vm, js_slot(vm, *object, JS_OVERFLOW), slots);
    js_set_slot(vm, *object, JS_OVERFLOW, overflow);
}

static void add_to_own_table(js_vm *vm, const gc_value *object, gc_value *key,
                             const gc_value *value, unsigned attributes) {
    if (js_is_string(*key))
        *key = js_detach(vm, *key);
    if (js_table_is_full(js_shape_slot(vm, js_reshape(vm, *object, 0), SHAPE_TABLE)))
        renew_own_table(vm, object);
    js_shape info = *js_shape_info(js_shape_of(vm, *object));
    info.count++;
    info.flags |= gc_is_fixnum(*key) ? SHAPE_SLOW_ELEMENTS : 0;
    reserve_overflow(vm, object, &info);
    gc_value shape = js_shape_of(vm, *object);
    js_table_append(vm, js_shape_slot(vm, shape, SHAPE_TABLE), *key, attributes);
    *js_shape_info(shape) = info;
    js_set_entry(vm, *object, info.count - 1, *value);
}

void js_take_transition(js_vm *vm, gc_value object, gc_value child, gc_value value) {
    gc_value *held = js_hold(vm, object), *its_value = js_hold(vm, value);
    size_t entry = js_shape_info(child)->count - 1;
    js_set_slot(vm, object, JS_SHAPE, child);
    reserve_overflow(vm, held, js_shape_info(child));
    js_set_entry(vm, *held, entry, *its_value);
    js_release(vm, held);
}

void js_add_named(js_vm *vm, gc_value object, gc_value name, gc_value value, unsigned attributes,
                  js_key_origin origin) {
    gc_value *held = js_hold(vm, object), *key = js_hold(vm, name), *its_value = js_hold(vm, value);
    gc_value next = js_flags_of(vm, object) & SHAPE_OWN
                        ? JS_ABSENT
                        : js_next_shape(vm, js_shape_of(vm, object), name, attributes, origin);
    if (next == JS_ABSENT)
        add_to_own_table(vm, held, key, its_value, attributes);
    else
        js_take_transition(vm, *held, next, *its_value);
    js_release(vm, held);
}

static bool is_dense_enough(size_t index, size_t count) {
    return index < SLOTS_PER_ELEMENT * count + FREE_SLOTS;
}

/* Counting is paid for by the growth that follows. Once an index has been turned away, only the
 * very next one is considered, so that it is not done again and again. */
static bool belongs_in_elements(const js_vm *vm, gc_value object, size_t index) {
    gc_value elements = js_slot(vm, object, JS_ELEMENTS);
    size_t capacity = js_room_in(elements), count = 0;
    if (index < capacity)
        return true;
    if (index > capacity && (js_flags_of(vm, object) & SHAPE_SLOW_ELEMENTS))
        return false;
    for (size_t i = 0; i < capacity && !is_dense_enough(index, count); i++)
        count += *js_element_slot(elements, i) != JS_ABSENT;
    return is_dense_enough(index, count);
}

/* The length of a vector for all of the table's indexes, or 0 if they must stay where they are. */
static size_t gathered_length(const js_vm *vm, gc_value object) {
    gc_value table = js_shape_slot(vm, js_shape_of(vm, object), SHAPE_TABLE);
    size_t highest = 0, count = 0;
    for (size_t entry = 0; entry < js_table_count(table); entry++) {
        gc_value key = js_table_key(vm, table, entry);
        if (!gc_is_fixnum(key))
            continue;
        if (js_table_attributes(table, entry) != JS_PLAIN)
            return 0;
        highest = js_count_value(key) > highest ? js_count_value(key) : highest;
        count++;
    }
    return is_dense_enough(highest, count) ? highest + 1 : 0;
}

/* For an object with a shape of its own, as when an array has been filled from its end. */
static void gather_elements(js_vm *vm, const gc_value *object) {
    size_t length = gathered_length(vm, *object);
    js_property fixed;
    if (!length || gc_type_of(*object) == TYPE_STRING ||
        (js_find_own(vm, *object, JS_NAME(vm, length), &fixed) &&
         fixed.attributes == JS_ARRAY_LENGTH))
        return;
    js_reserve_elements(vm, object, length);
    gc_value table = js_shape_slot(vm, js_shape_of(vm, *object), SHAPE_TABLE);
    for (size_t entry = 0; entry < js_table_count(table); entry++) {
        gc_value key = js_table_key(vm, table, entry);
        if (!gc_is_fixnum(key))
            continue;
        js_set_element(vm, *object, js_count_value(key), js_entry_value(vm, *object, entry));
        js_table_remove(vm, table, entry);
    }
    shrink_own_table(vm, object);
    js_shape_info(js_shape_of(vm, *object))->flags &= (uint16_t)~SHAPE_SLOW_ELEMENTS;
}

/* Whenever its table grows, it may have become dense. */
static void add_sparse(js_vm *vm, const gc_value *object, gc_value key, gc_value value,
                       unsigned attributes) {
    gc_value shape = js_shape_of(vm, *object);
    bool grows = (js_shape_info(shape)->flags & SHAPE_OWN) &&
                 js_table_is_full(js_shape_slot(vm, shape, SHAPE_TABLE));
    js_add_named(vm, *object, key, value, attributes, JS_COMPUTED_KEY);
    if (grows)
        gather_elements(vm, object);
}

void js_add_property(js_vm *vm, gc_value object, gc_value key, gc_value value,
                     unsigned attributes) {
    if (!gc_is_fixnum(key)) {
        js_add_named(vm, object, key, value, attributes, JS_COMPUTED_KEY);
        return;
    }
    size_t index = js_count_value(key);
    vm->prototypes_have_indexes |= (js_flags_of(vm, object) & SHAPE_OF_PROTOTYPE) != 0;
    if (gc_type_of(object) == TYPE_ARRAY && index >= js_array_length(vm, object))
        js_set_array_length(vm, object, index + 1);
    gc_value *held = js_hold(vm, object);
    js_hold(vm, value);
    if (attributes == JS_PLAIN && belongs_in_elements(vm, object, index)) {
        js_reserve_elements(vm, held, index + 1);
        js_set_element(vm, held[0], index, held[1]);
    } else {
        add_sparse(vm, held, key, value, attributes);
    }
    js_release(vm, held);
}

void js_push(js_vm *vm, gc_value array, gc_value value) {
    js_add_property(vm, array, js_slot(vm, array, ARRAY_LENGTH), value, JS_PLAIN);
}

void js_change_property(js_vm *vm, gc_value object, gc_value key, gc_value value,
                        unsigned attributes) {
    js_property old;
    if (!js_find_own(vm, object, key, &old)) {
        js_add_property(vm, object, key, value, attributes);
        return;
    }
    note_change(vm, object);
    if (old.entry == JS_NO_ENTRY) {
        js_set_element(vm, object, js_count_value(key),
                       attributes == old.attributes ? value : JS_ABSENT);
        if (attributes != old.attributes)
            js_add_property(vm, object, key, value, attributes);
        return;
    }
    js_set_entry(vm, object, old.entry, value);
    if (attributes == old.attributes)
        return;
    bool fixes_length = (attributes & (JS_ARRAY_LENGTH | JS_WRITABLE)) == JS_ARRAY_LENGTH;
    gc_value shape = js_reshape(vm, object, fixes_length ? SHAPE_SLOW_ELEMENTS : 0);
    js_table_set_attributes(vm, js_shape_slot(vm, shape, SHAPE_TABLE), old.entry, attributes);
}

void js_remove_property(js_vm *vm, gc_value object, gc_value key) {
    js_property old;
    if (!js_find_own(vm, object, key, &old))
        return;
    note_change(vm, object);
    if (old.entry == JS_NO_ENTRY) {
        js_set_element(vm, object, js_count_value(key), JS_ABSENT);
        return;
    }
    js_set_entry(vm, object, old.entry, JS_ABSENT);
    gc_value *held = js_hold(vm, object);
    gc_value table = js_shape_slot(vm, js_reshape(vm, object, 0), SHAPE_TABLE);
    js_table_remove(vm, table, old.entry);
    size_t removed = js_table_number(table, TABLE_REMOVED);
    if (removed > FREE_SLOTS && removed > js_table_count(table) / 4 * 3)
        shrink_own_table(vm, held);
    js_release(vm, held);
}

void js_restrict(js_vm *vm, gc_value object, js_integrity level) {
    unsigned flags = js_flags_of(vm, object);
    if ((flags & level) == level)
        return;
    gc_value *held = js_hold(vm, object);
    if (flags & SHAPE_OWN) {
        js_restrict_table(vm, js_shape_slot(vm, js_reshape(vm, object, level), SHAPE_TABLE), level);
    } else {
        gc_value shape = js_restricted_shape(vm, js_shape_of(vm, object), level);
        js_set_slot(vm, *held, JS_SHAPE, shape);
    }
    if (level == JS_FROZEN)
        js_freeze_elements(vm, held);
    js_release(vm, held);
}
