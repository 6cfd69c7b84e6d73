#include "languages/js/runtime/objects.h"

#include "languages/js/runtime/environments.h"
#include "languages/js/text/pattern.h"

enum {
    USUAL_INLINE = 4,      /* properties, in an object of which nothing more is known */
    SLOTS_PER_ELEMENT = 8, /* sparser than this, indexes take less room in a table */
    FREE_SLOTS = 64        /* but a vector this short is never too sparse */
};

gc_value js_instantiate(js_vm *vm, gc_value shape) {
    js_shape info = *js_shape_info(shape);
    gc_value *held = js_hold(vm, shape);
    gc_value object = gc_alloc(vm->heap, info.type, 0, (size_t)info.first + info.inline_count);
    js_set_slot(vm, object, JS_SHAPE, *held);
    return js_leave(vm, held, object);
}

gc_value js_new_object(js_vm *vm, js_type type, gc_value prototype) {
    size_t inline_count =
        type == TYPE_OBJECT ? USUAL_INLINE : type == TYPE_ERROR || type == TYPE_STRING;
    return js_instantiate(vm, js_root_shape(vm, type, prototype, inline_count));
}

gc_value js_new_plain_object(js_vm *vm) {
    return js_new_object(vm, TYPE_OBJECT, vm->roots.prototypes[TYPE_OBJECT]);
}

gc_value js_new_array(js_vm *vm, size_t length) {
    gc_value elements = js_new_vector(vm, TYPE_VECTOR, length);
    return gc_make(vm->heap, TYPE_ARRAY, 0, ARRAY_LENGTH + 1,
                   (gc_value[]){vm->roots.array_shape, JS_ABSENT, elements, js_count(length)});
}

gc_value js_wrap(js_vm *vm, js_type type, gc_value primitive) {
    gc_value *held = js_hold(vm, type == TYPE_STRING ? js_flatten(vm, primitive) : primitive);
    gc_value *object = js_hold(vm, js_new_object(vm, type, vm->roots.prototypes[type]));
    js_set_slot(vm, *object, JS_PRIMITIVE, *held);
    if (type == TYPE_STRING) {
        js_add_property(vm, *object, JS_NAME(vm, length), js_count(js_length(*held)), 0);
        /* Its characters are in no table, so nothing else says that its holes may be taken. */
        js_shape_info(js_shape_of(vm, *object))->flags |= SHAPE_SLOW_ELEMENTS;
    }
    return js_leave(vm, held, *object);
}

gc_value js_new_regexp(js_vm *vm, gc_value source, unsigned flags) {
    gc_value *held = js_hold(vm, source), regexp = js_instantiate(vm, vm->roots.regexp_shape);
    gc_value values[] = {js_count(flags),
                         *held,
                         js_count(0),
                         js_boolean(flags & JS_GLOBAL),
                         js_boolean(flags & JS_IGNORE_CASE),
                         js_boolean(flags & JS_MULTILINE)};
    for (size_t i = 0; i < sizeof values / sizeof *values; i++)
        js_set_slot(vm, regexp, REGEXP_FLAGS + i, values[i]);
    return js_leave(vm, held, regexp);
}

bool js_may_inherit_indexes(const js_vm *vm, gc_value object) {
    while ((object = js_prototype_of(vm, object)) != JS_NULL)
        if ((js_flags_of(vm, object) & SHAPE_SLOW_ELEMENTS) ||
            js_slot(vm, object, JS_ELEMENTS) != JS_ABSENT)
            return true;
    return false;
}

static gc_value entry_value(const js_vm *vm, gc_value object, size_t entry) {
    const js_shape *info = js_shape_info(js_shape_of(vm, object));
    if (entry < info->inline_count)
        return js_slot(vm, object, info->first + entry);
    return js_slot(vm, js_slot(vm, object, JS_OVERFLOW), entry - info->inline_count);
}

void js_set_entry(js_vm *vm, gc_value object, size_t entry, gc_value value) {
    const js_shape *info = js_shape_info(js_shape_of(vm, object));
    if (entry < info->inline_count)
        js_set_slot(vm, object, info->first + entry, value);
    else
        js_set_slot(vm, js_slot(vm, object, JS_OVERFLOW), entry - info->inline_count, value);
}

bool js_find_own(const js_vm *vm, gc_value object, gc_value key, js_property *found) {
    gc_value shape = js_shape_of(vm, object);
    if (gc_is_fixnum(key)) {
        *found = (js_property){js_element(vm, object, js_count_value(key)), JS_PLAIN, JS_NO_ENTRY};
        if (found->value != JS_ABSENT || !(js_shape_info(shape)->flags & SHAPE_SLOW_ELEMENTS))
            return found->value != JS_ABSENT;
        found->attributes = JS_ENUMERABLE | JS_CHARACTER;
        if (js_count_value(key) < js_character_count(vm, object))
            return true;
    }
    gc_value table = js_shape_slot(vm, shape, SHAPE_TABLE);
    size_t entry = js_table_find(vm, table, key);
    if (entry >= js_shape_info(shape)->count)
        return false;
    *found =
        (js_property){entry_value(vm, object, entry), js_table_attributes(vm, table, entry), entry};
    return true;
}

/* Few closures are constructors, so the prototype is made when it is first seen. */
static gc_value make_prototype(js_vm *vm, gc_value closure) {
    gc_value *held = js_hold(vm, closure), *prototype = js_hold(vm, js_new_plain_object(vm));
    js_add_property(vm, *prototype, JS_NAME(vm, constructor), *held, JS_HIDDEN);
    js_set_slot(vm, *held, CLOSURE_PROTOTYPE, *prototype);
    return js_leave(vm, held, *prototype);
}

gc_value js_value_of(js_vm *vm, gc_value object, gc_value key, js_property property) {
    if (property.attributes & JS_CHARACTER)
        return js_character(
            vm, js_text_of(vm, js_slot(vm, object, JS_PRIMITIVE)).chars[js_count_value(key)]);
    if (property.attributes & JS_MAPPED)
        return js_slot(vm, js_slot(vm, object, ARGUMENTS_ENVIRONMENT),
                       ENVIRONMENT_VARIABLES + js_count_value(property.value));
    return property.value == JS_ABSENT ? make_prototype(vm, object) : property.value;
}

void js_set_value(js_vm *vm, gc_value object, gc_value key, js_property property, gc_value value) {
    if (property.attributes & JS_MAPPED)
        js_set_slot(vm, js_slot(vm, object, ARGUMENTS_ENVIRONMENT),
                    ENVIRONMENT_VARIABLES + js_count_value(property.value), value);
    else if (property.entry == JS_NO_ENTRY)
        js_set_slot(vm, js_slot(vm, object, JS_ELEMENTS), js_count_value(key), value);
    else
        js_set_entry(vm, object, property.entry, value);
}

/* Makes one of the object's two vectors reach `index`. */
static void reserve(js_vm *vm, const gc_value *object, size_t slot, size_t index) {
    gc_value vector = js_slot(vm, *object, slot);
    if (index >= js_capacity(vector)) {
        vector = js_resized(vm, vector, js_room_for(index));
        js_set_slot(vm, *object, slot, vector);
    }
}

/* Copying a table drops its removed entries, so the values close up first. */
static void renew_own_table(js_vm *vm, const gc_value *object) {
    gc_value table = js_shape_slot(vm, js_shape_of(vm, *object), SHAPE_TABLE);
    size_t count = js_table_count(vm, table), kept = 0;
    gc_value *copy = js_hold(vm, js_table_copy(vm, table, count));
    if (js_table_count(vm, *copy) < count) {
        table = js_shape_slot(vm, js_reshape(vm, *object, 0), SHAPE_TABLE);
        for (size_t entry = 0; entry < count; entry++) {
            gc_value value = entry_value(vm, *object, entry);
            js_set_entry(vm, *object, entry, JS_ABSENT);
            if (js_table_key(vm, table, entry) != JS_ABSENT)
                js_set_entry(vm, *object, kept++, value);
        }
    }
    gc_value shape = js_shape_of(vm, *object);
    js_set_shape_slot(vm, shape, SHAPE_TABLE, *copy);
    js_shape_info(shape)->count = (uint32_t)js_table_count(vm, *copy);
    js_release(vm, copy);
}

static void append_own_key(js_vm *vm, const gc_value *object, const gc_value *key,
                           unsigned attributes) {
    if (js_table_is_full(vm, js_shape_slot(vm, js_shape_of(vm, *object), SHAPE_TABLE)))
        renew_own_table(vm, object);
    gc_value shape = js_shape_of(vm, *object);
    js_shape *info = js_shape_info(shape);
    js_table_append(vm, js_shape_slot(vm, shape, SHAPE_TABLE), *key, attributes);
    info->count++;
    info->flags |= gc_is_fixnum(*key) ? SHAPE_SLOW_ELEMENTS : 0;
    vm->epoch += (info->flags & SHAPE_OF_PROTOTYPE) != 0;
}

static void add_entry(js_vm *vm, gc_value target, gc_value key, gc_value value, unsigned attributes,
                      js_key_origin origin) {
    gc_value *object = js_hold(vm, target), *name = js_hold(vm, key), *held = js_hold(vm, value);
    gc_value next = JS_ABSENT;
    if (!(js_flags_of(vm, target) & SHAPE_OWN)) {
        next = js_next_shape(vm, js_shape_of(vm, target), key, attributes, origin);
        if (next == JS_ABSENT)
            js_reshape(vm, *object, 0);
        else
            js_set_slot(vm, *object, JS_SHAPE, next);
    }
    if (next == JS_ABSENT)
        append_own_key(vm, object, name, attributes);
    js_shape info = *js_shape_info(js_shape_of(vm, *object));
    if (info.count > info.inline_count)
        reserve(vm, object, JS_OVERFLOW, info.count - 1u - info.inline_count);
    js_set_entry(vm, *object, info.count - 1, *held);
    js_release(vm, object);
}

void js_add_named(js_vm *vm, gc_value object, gc_value name, gc_value value, js_key_origin origin) {
    add_entry(vm, object, name, value, JS_PLAIN, origin);
}

static bool is_dense_enough(size_t index, size_t count) {
    return index < SLOTS_PER_ELEMENT * count + FREE_SLOTS;
}

/* Counting is paid for by the growth that follows. Once an index has been turned away, only the
 * very next one is considered, so that it is not done again and again. */
static bool belongs_in_elements(const js_vm *vm, gc_value object, size_t index) {
    gc_value elements = js_slot(vm, object, JS_ELEMENTS);
    size_t capacity = js_capacity(elements), count = 0;
    if (index < capacity)
        return true;
    if (index > capacity && (js_flags_of(vm, object) & SHAPE_SLOW_ELEMENTS))
        return false;
    for (size_t i = 0; i < capacity && !is_dense_enough(index, count); i++)
        count += gc_raw(elements)[i] != JS_ABSENT;
    return is_dense_enough(index, count);
}

/* The length of a vector for all of the table's indexes, or 0 if they must stay where they are. */
static size_t gathered_length(const js_vm *vm, gc_value object) {
    gc_value table = js_shape_slot(vm, js_shape_of(vm, object), SHAPE_TABLE);
    size_t highest = 0, count = 0;
    for (size_t entry = 0; entry < js_table_count(vm, table); entry++) {
        gc_value key = js_table_key(vm, table, entry);
        if (!gc_is_fixnum(key))
            continue;
        if (js_table_attributes(vm, table, entry) != JS_PLAIN)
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
    reserve(vm, object, JS_ELEMENTS, length - 1);
    gc_value table = js_shape_slot(vm, js_shape_of(vm, *object), SHAPE_TABLE);
    for (size_t entry = 0; entry < js_table_count(vm, table); entry++) {
        gc_value key = js_table_key(vm, table, entry);
        if (!gc_is_fixnum(key))
            continue;
        js_set_slot(vm, js_slot(vm, *object, JS_ELEMENTS), js_count_value(key),
                    entry_value(vm, *object, entry));
        js_table_remove(vm, table, entry);
    }
    renew_own_table(vm, object);
    js_shape *info = js_shape_info(js_shape_of(vm, *object));
    info->flags &= (uint8_t)~SHAPE_SLOW_ELEMENTS;
    gc_value overflow = js_resized(vm, js_slot(vm, *object, JS_OVERFLOW), info->count);
    js_set_slot(vm, *object, JS_OVERFLOW, overflow);
}

/* Whenever its table grows, it may have become dense. */
static void add_sparse(js_vm *vm, const gc_value *object, gc_value key, gc_value value,
                       unsigned attributes) {
    gc_value shape = js_shape_of(vm, *object);
    bool grows = (js_shape_info(shape)->flags & SHAPE_OWN) &&
                 js_table_is_full(vm, js_shape_slot(vm, shape, SHAPE_TABLE));
    add_entry(vm, *object, key, value, attributes, JS_COMPUTED_KEY);
    if (grows)
        gather_elements(vm, object);
}

void js_add_property(js_vm *vm, gc_value object, gc_value key, gc_value value,
                     unsigned attributes) {
    if (!gc_is_fixnum(key)) {
        add_entry(vm, object, key, value, attributes, JS_COMPUTED_KEY);
        return;
    }
    size_t index = js_count_value(key);
    vm->prototypes_have_indexes |= (js_flags_of(vm, object) & SHAPE_OF_PROTOTYPE) != 0;
    if (gc_type_of(object) == TYPE_ARRAY && index >= js_array_length(vm, object))
        js_set_slot(vm, object, ARRAY_LENGTH, js_count(index + 1));
    gc_value *held = js_hold(vm, object);
    js_hold(vm, value);
    if (attributes == JS_PLAIN && belongs_in_elements(vm, object, index)) {
        reserve(vm, held, JS_ELEMENTS, index);
        js_set_slot(vm, js_slot(vm, held[0], JS_ELEMENTS), index, held[1]);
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
    if (!js_find_own(vm, object, key, &old) || old.entry == JS_NO_ENTRY) {
        js_remove_property(vm, object, key);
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
    if (old.entry == JS_NO_ENTRY) {
        js_set_slot(vm, js_slot(vm, object, JS_ELEMENTS), js_count_value(key), JS_ABSENT);
        return;
    }
    js_set_entry(vm, object, old.entry, JS_ABSENT);
    js_table_remove(vm, js_shape_slot(vm, js_reshape(vm, object, 0), SHAPE_TABLE), old.entry);
}
