/* A map from word addresses to numbers, kept a page at a time, since objects lie close together. */
#ifndef HEAP_ADDRESS_MAP_H
#define HEAP_ADDRESS_MAP_H

#include "heap/internal.h"

#define MAP_PAGE_WORDS 128

typedef struct map_page {
    uintptr_t number;
    uint32_t entries[MAP_PAGE_WORDS];
} map_page;

/* All zero is empty. */
typedef struct address_map {
    map_page *pages;
    size_t page_count, page_capacity;
    uint32_t *buckets; /* open addressing: a page's index plus one */
    size_t bucket_count;
    map_page *recent;
} address_map;

map_page *gc_map_page(whole_heap *h, address_map *map, uintptr_t number);
void gc_map_clear(address_map *map);
void gc_map_free(address_map *map);

static inline size_t gc_map_bytes(const address_map *map) {
    return map->page_count * sizeof(map_page) + map->bucket_count * sizeof *map->buckets;
}

/* The entry is 0 until it is set, and its address holds until the next call. */
static inline uint32_t *map_entry(whole_heap *h, address_map *map, const gc_word *address) {
    uintptr_t word = (uintptr_t)address / GC_WORD_BYTES;
    if (!map->recent || map->recent->number != word / MAP_PAGE_WORDS)
        map->recent = gc_map_page(h, map, word / MAP_PAGE_WORDS);
    return &map->recent->entries[word % MAP_PAGE_WORDS];
}

#endif
