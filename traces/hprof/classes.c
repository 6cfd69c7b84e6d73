#include "traces/hprof/classes.h"

#include "traces/heap_graph.h"

#include <stdlib.h>
#include <string.h>

/* Only the names that decide what is reachable are kept. */
typedef enum {
    NAME_OTHER,
    NAME_REFERENCE,
    NAME_SOFT_REFERENCE,
    NAME_REFERENT,
    NAME_DISCOVERED,
    NAME_CLASS_VALUE_MAP,
    NAME_COUNT
} known_name;

static const char *const spellings[] = {"",
                                        "java/lang/ref/Reference",
                                        "java/lang/ref/SoftReference",
                                        "referent",
                                        "discovered",
                                        CLASS_VALUE_MAP};

typedef struct {
    key_entry id;
    known_name name;
} name_entry;

typedef struct {
    key_entry id;
    known_name name;
    bool is_laid_out;
    uint64_t superclass;
    size_t first_field, field_count; /* its own */
    uint64_t own_bytes;
    instance_layout layout;
} java_class;

class_table class_table_empty(void) {
    return (class_table){.classes = key_map_empty(sizeof(java_class)),
                         .names = key_map_empty(sizeof(name_entry)),
                         .class_names = key_map_empty(sizeof(key_entry))};
}

void class_table_free(class_table *table) {
    key_map_free(&table->classes);
    key_map_free(&table->names);
    key_map_free(&table->class_names);
    free(table->fields);
    free(table->offsets);
}

GC_INLINE java_class *class_at(const class_table *table, uint64_t id) {
    uint32_t index = key_map_find(&table->classes, id, 0);
    return index ? key_map_at(&table->classes, index) : NULL;
}

static known_name name_at(const class_table *table, uint64_t id) {
    uint32_t index = key_map_find(&table->names, id, 0);
    return index ? ((const name_entry *)key_map_at(&table->names, index))->name : NAME_OTHER;
}

static uint32_t declare(class_table *table, key_map *map, uint64_t key, uint64_t subkey) {
    table->is_stale = table->is_in_use;
    return key_map_find_or_add(map, key, subkey);
}

/* Some writers put dots between the parts of a class's name. */
static bool spells(const char *text, size_t length, const char *spelling) {
    size_t i = 0;
    while (i < length && spelling[i] && (text[i] == '.' ? '/' : text[i]) == spelling[i])
        i++;
    return i == length && !spelling[i];
}

bool declare_name(class_table *table, uint64_t id, const char *text, size_t length) {
    for (known_name name = NAME_REFERENCE; name < NAME_COUNT; name++) {
        if (!spells(text, length, spellings[name]))
            continue;
        uint32_t index = declare(table, &table->names, id, 0);
        if (!index)
            return false;
        ((name_entry *)key_map_at(&table->names, index))->name = name;
    }
    return true;
}

bool declare_class_name(class_table *table, uint64_t class_id, uint64_t name_id) {
    return declare(table, &table->class_names, class_id, name_id);
}

bool declare_class(class_table *table, uint64_t id, uint64_t superclass) {
    uint32_t index = declare(table, &table->classes, id, 0);
    if (!index)
        return false;
    java_class *declared = key_map_at(&table->classes, index);
    *declared =
        (java_class){declared->id, .superclass = superclass, .first_field = table->field_count};
    return true;
}

bool declare_field(class_table *table, uint64_t class_id, java_field field) {
    bool granted = true;
    if (table->field_count == table->field_capacity) {
        table->field_capacity = 2 * table->field_capacity + 64;
        table->fields = resized(table->fields, table->field_capacity, sizeof field, &granted);
    }
    if (!granted)
        return false;
    java_class *owner = class_at(table, class_id);
    owner->field_count++;
    owner->own_bytes += field.bytes;
    table->fields[table->field_count++] = field;
    return true;
}

static void name_classes(class_table *table) {
    for (uint32_t index = 1; index < table->class_names.used; index++) {
        const key_entry *pair = key_map_at(&table->class_names, index);
        java_class *named = class_at(table, pair->key);
        if (named && name_at(table, pair->subkey) != NAME_OTHER)
            named->name = name_at(table, pair->subkey);
    }
}

/* The JVM clears a soft reference only when memory is short. */
static bool is_strong(const class_table *table, const java_class *owner, const java_field *field,
                      bool is_soft) {
    if (!field->is_reference || owner->name != NAME_REFERENCE)
        return field->is_reference;
    known_name name = name_at(table, field->name);
    return name != NAME_DISCOVERED && (name != NAME_REFERENT || is_soft);
}

static bool add_offset(class_table *table, uint64_t offset) {
    bool granted = true;
    if (table->offset_count == table->offset_capacity) {
        size_t capacity = 2 * table->offset_capacity + 64;
        table->offsets = resized(table->offsets, capacity, sizeof offset, &granted);
        table->offset_capacity = granted ? capacity : table->offset_capacity;
    }
    if (granted)
        table->offsets[table->offset_count++] = offset;
    return granted;
}

/* An instance has its class's fields, then its superclass's, and so on up. */
static bool add_offsets(class_table *table, const java_class *owner) {
    uint64_t offset = 0;
    for (bool is_soft = false; owner; owner = class_at(table, owner->superclass)) {
        is_soft = is_soft || owner->name == NAME_SOFT_REFERENCE;
        for (size_t i = 0; i < owner->field_count; i++) {
            const java_field *field = &table->fields[owner->first_field + i];
            if (is_strong(table, owner, field, is_soft) && !add_offset(table, offset))
                return false;
            offset += field->bytes;
        }
    }
    return true;
}

/* The size is compared first, so that a layout takes no more memory than an instance in the file.
 */
static GC_COLD layout_status lay_out(class_table *table, java_class *of, uint64_t bytes) {
    of->layout = (instance_layout){.first = table->offset_count,
                                   .is_root = of->name == NAME_CLASS_VALUE_MAP};
    size_t depth = 0;
    for (const java_class *owner = of; owner; owner = class_at(table, owner->superclass)) {
        if (++depth > MAX_CLASS_DEPTH)
            return LAYOUT_TOO_DEEP;
        of->layout.bytes += owner->own_bytes;
    }
    if (of->layout.bytes != bytes)
        return LAYOUT_OTHER_SIZE;
    if (!add_offsets(table, of))
        return LAYOUT_NO_MEMORY;
    of->layout.count = table->offset_count - of->layout.first;
    of->is_laid_out = true;
    return LAYOUT_FOUND;
}

layout_status find_layout(class_table *table, uint64_t class_id, uint64_t bytes,
                          instance_layout *layout) {
    if (!table->is_in_use)
        name_classes(table);
    table->is_in_use = true;
    java_class *of = class_at(table, class_id);
    if (!of) {
        *layout = (instance_layout){0};
        return bytes ? LAYOUT_NO_CLASS : LAYOUT_FOUND;
    }
    layout_status status = !of->is_laid_out            ? lay_out(table, of, bytes)
                           : of->layout.bytes == bytes ? LAYOUT_FOUND
                                                       : LAYOUT_OTHER_SIZE;
    *layout = of->layout;
    return status;
}

void forget_layouts(class_table *table) {
    for (uint32_t index = 1; index < table->classes.used; index++)
        ((java_class *)key_map_at(&table->classes, index))->is_laid_out = false;
    table->offset_count = 0;
    table->is_in_use = table->is_stale = false;
}
