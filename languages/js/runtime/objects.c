#include "languages/js/runtime/objects.h"

#include "languages/js/runtime/environments.h"
#include "languages/js/text/pattern.h"

#include <stdlib.h>

/* An index further than this past the elements does not grow them. */
enum {
    MAX_GAP = 1024,
    USUAL_INLINE = 4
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

static size_t character_count(const js_vm *vm, gc_value object) {
    return gc_type_of(object) == TYPE_STRING ? js_length(js_slot(vm, object, JS_PRIMITIVE)) : 0;
}

bool js_find_own(const js_vm *vm, gc_value object, gc_value key, js_property *found) {
    gc_value shape = js_shape_of(vm, object);
    if (gc_is_fixnum(key)) {
        *found = (js_property){js_element(vm, object, js_count_value(key)), JS_PLAIN, JS_NO_ENTRY};
        if (found->value != JS_ABSENT || !(js_shape_info(shape)->flags & SHAPE_SLOW_ELEMENTS))
            return found->value != JS_ABSENT;
        found->attributes = JS_ENUMERABLE | JS_CHARACTER;
        if (js_count_value(key) < character_count(vm, object))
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

/* Makes one of the object's two vectors reach `index`. */
static void reserve(js_vm *vm, const gc_value *object, size_t slot, size_t index) {
    gc_value vector = js_slot(vm, *object, slot);
    if (index >= js_capacity(vector)) {
        vector = js_resized(vm, vector, js_room_for(index));
        js_set_slot(vm, *object, slot, vector);
    }
}

/* Copying a table drops its removed entries, so the values close up first. */
static void grow_own_table(js_vm *vm, const gc_value *object) {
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
        grow_own_table(vm, object);
    gc_value shape = js_shape_of(vm, *object);
    js_shape *info = js_shape_info(shape);
    js_table_append(vm, js_shape_slot(vm, shape, SHAPE_TABLE), *key, attributes);
    info->count++;
    info->flags |= gc_is_fixnum(*key) ? SHAPE_SLOW_ELEMENTS : 0;
    vm->epoch += (info->flags & SHAPE_OF_PROTOTYPE) != 0;
}

static void add_entry(js_vm *vm, gc_value target, gc_value key, gc_value value, unsigned attributes,
                      bool computed) {
    gc_value *object = js_hold(vm, target), *name = js_hold(vm, key), *held = js_hold(vm, value);
    gc_value next = JS_ABSENT;
    if (!(js_flags_of(vm, target) & SHAPE_OWN)) {
        next = js_next_shape(vm, js_shape_of(vm, target), key, attributes, computed);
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

void js_add_named(js_vm *vm, gc_value object, gc_value name, gc_value value) {
    add_entry(vm, object, name, value, JS_PLAIN, false);
}

void js_add_property(js_vm *vm, gc_value object, gc_value key, gc_value value,
                     unsigned attributes) {
    if (!gc_is_fixnum(key)) {
        add_entry(vm, object, key, value, attributes, true);
        return;
    }
    size_t index = js_count_value(key);
    vm->prototypes_have_indexes |= (js_flags_of(vm, object) & SHAPE_OF_PROTOTYPE) != 0;
    if (gc_type_of(object) == TYPE_ARRAY && index >= js_array_length(vm, object))
        js_set_slot(vm, object, ARRAY_LENGTH, js_count(index + 1));
    if (attributes != JS_PLAIN || index > js_capacity(js_slot(vm, object, JS_ELEMENTS)) + MAX_GAP) {
        add_entry(vm, object, key, value, attributes, true);
        return;
    }
    gc_value *held = js_hold(vm, object);
    js_hold(vm, value);
    reserve(vm, held, JS_ELEMENTS, index);
    js_set_slot(vm, js_slot(vm, held[0], JS_ELEMENTS), index, held[1]);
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

static int compare_indexes(const void *a, const void *b) {
    gc_value x = *(const gc_value *)a, y = *(const gc_value *)b;
    return (x > y) - (x < y);
}

/* Appends the table's indexes, or else its names. With no `keys`, it only counts. */
static size_t list_entries(js_vm *vm, gc_value object, bool indexes, unsigned needed, gc_value keys,
                           size_t count) {
    gc_value shape = js_shape_of(vm, object), table = js_shape_slot(vm, shape, SHAPE_TABLE);
    for (size_t entry = 0; entry < js_shape_info(shape)->count; entry++) {
        gc_value key = js_table_key(vm, table, entry);
        if (key == JS_ABSENT || gc_is_fixnum(key) != indexes ||
            (js_table_attributes(vm, table, entry) & needed) != needed)
            continue;
        if (keys != JS_ABSENT)
            js_set_slot(vm, keys, count, key);
        count++;
    }
    return count;
}

static size_t list_keys(js_vm *vm, gc_value object, unsigned needed, gc_value keys) {
    size_t count = 0, characters = character_count(vm, object);
    size_t capacity = js_capacity(js_slot(vm, object, JS_ELEMENTS));
    for (size_t i = 0; i < characters || i < capacity; i++) {
        if (i >= characters && js_element(vm, object, i) == JS_ABSENT)
            continue;
        if (keys != JS_ABSENT)
            js_set_slot(vm, keys, count, js_count(i));
        count++;
    }
    if (js_flags_of(vm, object) & SHAPE_SLOW_ELEMENTS) {
        count = list_entries(vm, object, true, needed, keys, count);
        if (keys != JS_ABSENT) /* they are all fixnums, so no barrier need see them move */
            qsort(gc_raw(keys), count, sizeof(gc_value), compare_indexes);
    }
    return list_entries(vm, object, false, needed, keys, count);
}

gc_value js_own_keys(js_vm *vm, gc_value object, bool only_enumerable) {
    unsigned needed = only_enumerable ? JS_ENUMERABLE : 0;
    gc_value *held = js_hold(vm, object);
    gc_value keys = js_new_array(vm, list_keys(vm, object, needed, JS_ABSENT));
    list_keys(vm, *held, needed, js_slot(vm, keys, JS_ELEMENTS));
    return js_leave(vm, held, keys);
}
