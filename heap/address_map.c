#include "heap/address_map.h"

#include <stdlib.h>

static uint32_t *bucket_of(const address_map *map, uintptr_t number) {
    size_t mask = map->bucket_count - 1, at = (number * 0x9E3779B97F4A7C15U >> 32) & mask;
    while (map->buckets[at] && map->pages[map->buckets[at] - 1].number != number)
        at = (at + 1) & mask;
    return &map->buckets[at];
}

static void grow_buckets(whole_heap *h, address_map *map) {
    free(map->buckets);
    map->bucket_count = map->bucket_count ? 2 * map->bucket_count : 64;
    map->buckets = calloc(map->bucket_count, sizeof *map->buckets);
    if (!map->buckets)
        gc_system_out_of_memory(h, map->bucket_count * sizeof *map->buckets);
    for (size_t i = 0; i < map->page_count; i++)
        *bucket_of(map, map->pages[i].number) = (uint32_t)i + 1;
}

map_page *gc_map_page(whole_heap *h, address_map *map, uintptr_t number) {
    if (2 * map->page_count >= map->bucket_count)
        grow_buckets(h, map);
    uint32_t *bucket = bucket_of(map, number);
    if (!*bucket) {
        map->pages =
            gc_reserve(h, map->pages, &map->page_capacity, map->page_count + 1, sizeof(map_page));
        map->pages[map->page_count++] = (map_page){.number = number};
        *bucket = (uint32_t)map->page_count;
    }
    return &map->pages[*bucket - 1];
}

void gc_map_clear(address_map *map) {
    if (map->buckets)
        memset(map->buckets, 0, map->bucket_count * sizeof *map->buckets);
    map->page_count = 0;
    map->recent = NULL;
}

void gc_map_free(address_map *map) {
    free(map->pages);
    free(map->buckets);
}
