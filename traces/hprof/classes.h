/* A dump's classes, and from them, where an instance has its references. */
#pragma once

#include "traces/key_map.h"

#define MAX_CLASS_DEPTH 1024
#define CLASS_VALUE_MAP "java/lang/ClassValue$ClassValueMap"
#define LONGEST_KNOWN_NAME (sizeof CLASS_VALUE_MAP - 1)

typedef struct {
    uint64_t name;
    uint8_t bytes;
    bool is_reference;
} java_field;

typedef struct {
    uint64_t bytes;
    size_t first, count; /* in the table's `offsets`: those of its strong references, ascending */
    /* A dump omits the fields of a Class object, one of which holds its ClassValueMap. */
    bool is_root;
} instance_layout;

typedef struct {
    key_map classes, names, class_names;
    java_field *fields;
    size_t field_count, field_capacity;
    uint64_t *offsets;
    size_t offset_count, offset_capacity;
    bool is_in_use; /* a layout has been asked for */
    bool is_stale;  /* and since then, a name or a class has come that may change one */
} class_table;

class_table class_table_empty(void);
void class_table_free(class_table *table);

/* These four give false if there is no memory. A class's fields come straight after it. */
bool declare_name(class_table *table, uint64_t id, const char *text, size_t length);
bool declare_class_name(class_table *table, uint64_t class_id, uint64_t name_id);
bool declare_class(class_table *table, uint64_t id, uint64_t superclass);
bool declare_field(class_table *table, uint64_t class_id, java_field field);

typedef enum {
    LAYOUT_FOUND,
    LAYOUT_NO_CLASS,
    LAYOUT_OTHER_SIZE, /* the layout has only its `bytes` */
    LAYOUT_TOO_DEEP,
    LAYOUT_NO_MEMORY
} layout_status;

/* For an instance whose fields take `bytes`. */
layout_status find_layout(class_table *table, uint64_t class_id, uint64_t bytes,
                          instance_layout *layout);

/* So that each is worked out again, from all that is now known. */
void forget_layouts(class_table *table);
