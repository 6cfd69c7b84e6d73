/* A hash table keyed by two numbers, whose entries keep their index for as long as they stay.
 *
 * Neighbouring keys get neighbouring buckets, so consecutive ids and addresses stay in the cache.
 * The hash is seeded afresh in each process, so no file can aim at one bucket; indices do not
 * depend on it.
 */
#pragma once

#include "gclab/value.h"

/* The first member of every entry. */
typedef struct {
    uint64_t key, subkey;
    uint32_t next;
} key_entry;

typedef struct {
    char *entries; /* index 0 stands for none */
    uint32_t *buckets;
    size_t entry_size;
    uint32_t capacity, used, first_free;
    uint64_t seed;
} key_map;

key_map key_map_empty(size_t entry_size);
void key_map_free(key_map *map);

/* The index of a new entry, zeroed after its key, or 0 if there is no memory. Entries move. */
uint32_t key_map_add(key_map *map, uint64_t key, uint64_t subkey);

/* The entry's contents stay as they are until the next is added. */
void key_map_remove(key_map *map, uint32_t index);

/* Two entries may share a key for a while, as when objects trade addresses. */
void key_map_change_key(key_map *map, uint32_t index, uint64_t key);

GC_INLINE void *key_map_at(const key_map *map, uint32_t index) {
    return map->entries + index * map->entry_size;
}

GC_INLINE uint64_t key_map_mix(uint64_t bits) {
    bits = (bits ^ bits >> 32) * 0x9E3779B97F4A7C15U;
    return bits ^ bits >> 29;
}

GC_INLINE uint32_t *key_map_bucket(const key_map *map, uint64_t key, uint64_t subkey) {
    uint64_t start = key_map_mix(key_map_mix(key >> 8 ^ map->seed) + subkey);
    return &map->buckets[(start + key) & (map->capacity - 1)];
}

GC_INLINE uint32_t key_map_find(const key_map *map, uint64_t key, uint64_t subkey) {
    uint32_t index = map->capacity ? *key_map_bucket(map, key, subkey) : 0;
    while (index) {
        const key_entry *entry = key_map_at(map, index);
        if (entry->key == key && entry->subkey == subkey)
            break;
        index = entry->next;
    }
    return index;
}

GC_INLINE uint32_t key_map_find_or_add(key_map *map, uint64_t key, uint64_t subkey) {
    uint32_t index = key_map_find(map, key, subkey);
    return index ? index : key_map_add(map, key, subkey);
}
