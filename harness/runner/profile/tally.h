/* What a profile adds up, from each object's birth and death and from each store.
 *
 * Time is the number of words allocated. An object is born at the time just after its allocation,
 * and is last alive at the time just after the last allocation before which it was reachable.
 * A nursery of N words fills just before the allocation that takes the time past a multiple of N.
 */
#pragma once

#include "harness/base/base.h"

#define SMALLEST_NURSERY_BYTES (UINT64_C(16) << 10)
#define LARGEST_NURSERY_BYTES (UINT64_C(64) << 20)
#define BEFORE_START 0 /* when the ballast was born */

enum {
    FINEST_STEP_WORDS =
        32,           /* between two points of the live curve, and usually two looks at the roots */
    EXACT_SIZES = 32, /* larger objects are counted by powers of two */
    POWERS = 65,
    CURVE_POINTS = 512
};

typedef struct {
    uint64_t objects, words;
} amount;

/* The heap at one instant, as a breadth-first walk from the roots finds it. */
typedef struct {
    uint64_t time;
    amount live;
    uint64_t roots, references;
    uint64_t leaves, shared; /* objects that hold no reference, and that have several to them */
    uint64_t depth, width;   /* levels, and the objects in the largest */
} heap_shape;

typedef struct {
    uint64_t time, words;
} live_size;

typedef struct {
    size_t word_bytes;
    amount sizes[EXACT_SIZES + POWERS];
    amount lifetimes[POWERS]; /* of those that outlived an allocation */
    amount live_at_end;

    /* These three go by a nursery's size, as a power of two in words. */
    uint64_t filled_words[POWERS];   /* allocated when it last filled */
    uint64_t outlived_words[POWERS]; /* of the objects that survive this size and no larger */
    int64_t old_to_young[POWERS];    /* stores, less those for the size before */
    uint64_t pointer_stores, overwrites;

    unsigned curve_shift;                  /* its points are 2 to this power apart, */
    int64_t curve_steps[CURVE_POINTS + 1]; /* and each has this many more words than the last */
    uint64_t longest_blind_words;          /* for which some root went unseen */
    live_size peak;
    heap_shape shape;
} profile_tally;

profile_tally empty_tally(size_t word_bytes);

static inline unsigned bit_length(uint64_t number) {
    return number ? 64 - (unsigned)__builtin_clzll(number) : 0;
}

/* The smallest nursery, as a power of two, that does not fill between the two times. */
static inline unsigned nursery_spanning(uint64_t earlier, uint64_t later) {
    return bit_length((earlier - 1) ^ (later - 1));
}

static inline void add_object(amount *to, size_t words) {
    to->objects++;
    to->words += words;
}

static inline void tally_birth(profile_tally *tally, size_t words) {
    size_t bucket = words <= EXACT_SIZES ? words - 1 : EXACT_SIZES + bit_length(words - 1);
    add_object(&tally->sizes[bucket], words);
}

/* An object that is given to neither of these died at birth. */
void tally_death(profile_tally *tally, size_t words, uint64_t born, uint64_t last_alive);
void tally_survivor(profile_tally *tally, size_t words, uint64_t born, uint64_t end);

/* For a store of a reference, given when its two objects were born. */
static inline void tally_direction(profile_tally *tally, uint64_t parent, uint64_t target,
                                   uint64_t now) {
    unsigned young_from = nursery_spanning(target, now), old_until = nursery_spanning(parent, now);
    if (young_from < old_until) {
        tally->old_to_young[young_from]++;
        tally->old_to_young[old_until]--;
    }
}

/* For every allocation that fills a nursery, and any other. */
void tally_allocation(profile_tally *tally, uint64_t before, uint64_t after);

/* The fields of a profile record. */
json_t *tally_to_json(profile_tally *tally, uint64_t end);
