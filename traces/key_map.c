#include "traces/key_map.h"

#include <stdlib.h>
#include <string.h>
#include <sys/random.h>

#define FIRST_CAPACITY 64U
#define MAX_CAPACITY (1U << 31)

key_map key_map_empty(size_t entry_size) {
    key_map map = {.entry_size = entry_size, .used = 1};
    if (getrandom(&map.seed, sizeof map.seed, GRND_NONBLOCK) < 0)
        map.seed = (uintptr_t)&map;
    return map;
}

void key_map_free(key_map *map) {
    free(map->entries);
    free(map->buckets);
}

static void link_entry(key_map *map, uint32_t index) {
    key_entry *entry = key_map_at(map, index);
    uint32_t *bucket = key_map_bucket(map, entry->key, entry->subkey);
    entry->next = *bucket;
    *bucket = index;
}

static key_entry *unlink_entry(key_map *map, uint32_t index) {
    key_entry *entry = key_map_at(map, index);
    uint32_t *link = key_map_bucket(map, entry->key, entry->subkey);
    while (*link != index)
        link = &((key_entry *)key_map_at(map, *link))->next;
    *link = entry->next;
    return entry;
}

/* Only a full table grows, so every entry is in use. */
static bool grow(key_map *map) {
    if (map->capacity == MAX_CAPACITY)
        return false;
    uint32_t capacity = map->capacity ? 2 * map->capacity : FIRST_CAPACITY;
    uint32_t *buckets = calloc(capacity, sizeof *buckets);
    char *entries = buckets ? realloc(map->entries, capacity * map->entry_size) : NULL;
    if (!entries) {
        free(buckets);
        return false;
    }
    free(map->buckets);
    map->buckets = buckets;
    map->entries = entries;
    map->capacity = capacity;
    for (uint32_t index = 1; index < map->used; index++)
        link_entry(map, index);
    return true;
}

uint32_t key_map_add(key_map *map, uint64_t key, uint64_t subkey) {
    if (!map->first_free && map->used >= map->capacity && !grow(map))
        return 0;
    uint32_t index = map->first_free ? map->first_free : map->used++;
    key_entry *entry = key_map_at(map, index);
    if (map->first_free)
        map->first_free = entry->next;
    memset(entry, 0, map->entry_size);
    entry->key = key;
    entry->subkey = subkey;
    link_entry(map, index);
    return index;
}

void key_map_remove(key_map *map, uint32_t index) {
    unlink_entry(map, index)->next = map->first_free;
    map->first_free = index;
}

void key_map_change_key(key_map *map, uint32_t index, uint64_t key) {
    unlink_entry(map, index)->key = key;
    link_entry(map, index);
}
