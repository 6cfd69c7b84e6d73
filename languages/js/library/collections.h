/* The hash table of a Map or a Set, which keeps its entries in the order in which they were added.
 * Each `collection` that is a pointer is a root. */
#pragma once

#include "languages/js/library/library.h"

/* Both are JS_ABSENT before the first entry is added. */
enum {
    COLLECTION_ENTRIES = JS_INTERNAL, /* each key, and in a Map its value after it */
    COLLECTION_INDEX
};

size_t js_collection_size(const js_vm *vm, gc_value collection);

/* A key's value, or JS_ABSENT. In a Set, that is the key itself. */
gc_value js_collection_get(js_vm *vm, const gc_value *collection, gc_value key);
void js_collection_put(js_vm *vm, const gc_value *collection, gc_value key, gc_value value);
bool js_collection_remove(js_vm *vm, const gc_value *collection, gc_value key);
void js_collection_clear(js_vm *vm, gc_value collection);

/* A place in the order, which starts as zeros, and stays good however the collection changes. */
typedef struct {
    size_t position, ordinal;
} js_cursor;

/* Gives the next key and its value, or false at the end. It does not allocate. */
bool js_collection_next(const js_vm *vm, gc_value collection, js_cursor *cursor, gc_value entry[2]);

/* map.c: the constructor of these and of their weak kinds. The variant is the type. */
js_native js_construct_collection;

/* For the console, which shows what an iterator has left without moving it. */
gc_value js_copy_collection_iterator(js_vm *vm, const gc_value *iterator);
bool js_iterates_entries(const js_vm *vm, gc_value iterator);
