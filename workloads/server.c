/* A server: requests of uneven size against a long-lived cache that they keep changing.
 *
 * A request looks up some entries, copies their fields into a response, and replaces one entry in
 * four with a new version of another size. Responses die young, and old entries die at random.
 */
#include "workloads/numbers.h"

#include <stdlib.h>

enum {
    REQUESTS,
    ENTRIES
};

static const gc_option options[] = {{.name = "requests",
                                     .summary = "requests served after the cache is filled",
                                     .fallback = 40000,
                                     .max = 50000000,
                                     .unit = "requests"},
                                    {.name = "entries",
                                     .summary = "size of the cache, at about 380 bytes each",
                                     .fallback = 30000,
                                     .min = 1,
                                     .max = 100000000,
                                     .unit = "entries"},
                                    {0}};

enum {
    CACHE,
    ENTRY, /* one raw word, for its version, and a list of fields */
    FIELD
};

#define MOST_FIELDS 8
#define MOST_FIELD_WORDS 12
#define MOST_DOUBLINGS 6

/* Half of the requests make 2 lookups, a quarter 4, and so on up to 128. */
static size_t next_lookups(uint64_t *random) {
    return (size_t)2 << __builtin_ctzll(random_next(random) | 1 << MOST_DOUBLINGS);
}

static bool next_is_update(uint64_t *random) {
    return random_below(random, 4) == 0;
}

/* All that an entry holds follows from its version, so that the model need keep no more. */
static size_t field_count(uint64_t version) {
    return 1 + version % MOST_FIELDS;
}

static size_t field_words(uint64_t version, size_t field) {
    return 1 + (version >> (8 * field + 3) & 31) % MOST_FIELD_WORDS;
}

static void put_entry(gc_heap *heap, const gc_value *cache, size_t key, uint64_t version) {
    gc_value fields = GC_NIL;
    gc_push(heap, &fields);
    for (size_t i = 0; i < field_count(version); i++) {
        size_t words = field_words(version, i);
        gc_value field = gc_alloc_tagged(heap, GC_TAG_STRING, FIELD, words, 0);
        for (size_t word = 0; word < words; word++)
            gc_raw(field)[word] = version + word;
        fields = gc_cons(heap, field, fields);
    }
    gc_pop(heap, &fields);
    gc_value entry = gc_make(heap, ENTRY, 1, 1, &fields);
    gc_raw(entry)[0] = version;
    gc_store(heap, *cache, gc_slots_after(*cache, 0) + key, entry);
}

static void copy_fields(gc_heap *heap, gc_value entry, gc_value *response) {
    gc_value rest = gc_load(heap, gc_slots_after(entry, 1));
    gc_push(heap, &rest);
    for (; rest != GC_NIL; rest = gc_load_cdr(heap, rest)) {
        size_t words = gc_raw_count(gc_load_car(heap, rest));
        gc_value copy = gc_alloc_tagged(heap, GC_TAG_STRING, FIELD, words, 0);
        const gc_word *field = gc_raw(gc_load_car(heap, rest));
        for (size_t word = 0; word < words; word++)
            gc_raw(copy)[word] = field[word];
        *response = gc_cons(heap, copy, *response);
    }
    gc_pop(heap, &rest);
}

static uint64_t send(gc_heap *heap, gc_value response) {
    uint64_t sum = 0;
    for (; response != GC_NIL; response = gc_load_cdr(heap, response)) {
        gc_value field = gc_load_car(heap, response);
        for (size_t word = 0, words = gc_raw_count(field); word < words; word++)
            sum += gc_raw(field)[word];
    }
    return sum;
}

static uint64_t serve(gc_heap *heap, const gc_value *cache, size_t entries, uint64_t *random) {
    gc_value response = GC_NIL;
    gc_push(heap, &response);
    for (size_t left = next_lookups(random); left > 0; left--) {
        size_t key = random_below(random, entries);
        copy_fields(heap, gc_load(heap, gc_slots_after(*cache, 0) + key), &response);
        if (next_is_update(random))
            put_entry(heap, cache, key, random_next(random));
    }
    gc_pop(heap, &response);
    return send(heap, response);
}

static void run_server(gc_run *run) {
    gc_heap *heap = run->heap;
    size_t entries = (size_t)run->args.values[ENTRIES];
    gc_value cache = gc_alloc(heap, CACHE, 0, entries);
    gc_push(heap, &cache);
    uint64_t random = 0;
    for (size_t key = 0; key < entries; key++)
        put_entry(heap, &cache, key, random_next(&random));
    int64_t checksum = 0;
    gc_mark_request(heap);
    for (int64_t i = 0; i < run->args.values[REQUESTS]; i++) {
        checksum = checksum_add(checksum, serve(heap, &cache, entries, &random));
        gc_mark_request(heap);
    }
    gc_run_done(run, checksum);
}

static uint64_t sum_of_fields(uint64_t version) {
    uint64_t sum = 0;
    for (size_t i = 0; i < field_count(version); i++) {
        size_t words = field_words(version, i);
        sum += words * version + words * (words - 1) / 2;
    }
    return sum;
}

static bool expect(const gc_args *args, int64_t *checksum) {
    size_t entries = (size_t)args->values[ENTRIES];
    uint64_t random = 0, *versions = malloc(entries * sizeof *versions);
    if (!versions)
        return false;
    for (size_t key = 0; key < entries; key++)
        versions[key] = random_next(&random);
    *checksum = 0;
    for (int64_t i = 0; i < args->values[REQUESTS]; i++) {
        uint64_t sum = 0;
        for (size_t left = next_lookups(&random); left > 0; left--) {
            uint64_t *version = versions + random_below(&random, entries);
            sum += sum_of_fields(*version);
            if (next_is_update(&random))
                *version = random_next(&random);
        }
        *checksum = checksum_add(*checksum, sum);
    }
    free(versions);
    return true;
}

/* A slot, an entry, and one field of one word with its pair. */
static double least_live_bytes(const gc_args *args) {
    return (double)args->values[ENTRIES] * (1 + 3 + 2 + GC_PAIR_WORDS) * GC_WORD_BYTES;
}

extern GC_LOAD_BARRIER_BUILD(server);
GC_WORKLOAD(server) = {
    .name = "server",
    .summary = "Requests of uneven size against a cache that they keep changing: gives latency",
    .options = options,
    .run = run_server,
    .expect = expect,
    .load_barrier_build = &gc_load_barrier_server,
    .least_live_bytes = least_live_bytes,
};
