#include "traces/number_set.h"

typedef struct {
    key_entry at; /* the first range's number / 64, and the level */
    uint64_t bits;
} bitmap;

number_set number_set_empty(void) {
    return (number_set){.bitmaps = key_map_empty(sizeof(bitmap))};
}

void number_set_free(number_set *set) {
    key_map_free(&set->bitmaps);
}

bool number_set_has(const number_set *set, uint64_t number) {
    if (number > set->largest)
        return false;
    for (unsigned level = 0; level <= set->top_level; level++, number /= 64) {
        uint32_t index = key_map_find(&set->bitmaps, number / 64, level);
        if (index)
            return ((const bitmap *)key_map_at(&set->bitmaps, index))->bits >> number % 64 & 1;
    }
    return false;
}

bool number_set_add(number_set *set, uint64_t number) {
    if (number > set->largest)
        set->largest = number;
    for (unsigned level = 0;; level++, number /= 64) {
        uint32_t index = key_map_find_or_add(&set->bitmaps, number / 64, level);
        if (!index)
            return false;
        if (level > set->top_level)
            set->top_level = level;
        bitmap *ranges = key_map_at(&set->bitmaps, index);
        ranges->bits |= (uint64_t)1 << number % 64;
        if (ranges->bits != UINT64_MAX)
            return true;
        key_map_remove(&set->bitmaps, index);
    }
}
