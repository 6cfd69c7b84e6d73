/* A server: requests of uneven size against a long-lived cache that they keep changing.
 *
 * A request looks up some entries, copies their fields into a response, and replaces one entry in
 * four with a new version of another size. Responses die young, and old entries die at random.
 *
 * Several threads share the requests and the cache. Any may read any entry, under a lock, but each
 * key has only one that replaces it. So the cache ends the same under every schedule, and gives the
 * result. A response is checked against the versions that its thread found.
 */
#include "workloads/numbers.h"

#include <pthread.h>
#include <stdlib.h>

enum {
    REQUESTS,
    ENTRIES,
    THREADS
};

static const gc_option options[] = {
    {.name = "requests",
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
    GC_THREADS_OPTION("program threads, which share the requests and the cache"),
    {0}};

enum {
    CACHE,
    ENTRY, /* one raw word, for its version, and a list of fields */
    FIELD
};

#define MOST_FIELDS 8
#define MOST_FIELD_WORDS 12
#define MOST_DOUBLINGS 6
#define LOCKS 1024

/* One lock, on a cache line of its own, for every so many keys. Nobody allocates while holding one,
 * so a thread that waits for it need not tell the heap. */
typedef union stripe {
    pthread_mutex_t lock;
    char line[128];
} stripe;

typedef struct server {
    gc_value cache;
    size_t entries;
    uint64_t random; /* as filling the cache left it */
    stripe *stripes; /* only if there are several threads */
} server;

/* One thread's share of the requests. */
typedef struct client {
    size_t number, threads;
    int64_t requests;
    uint64_t random;
} client;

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

static uint64_t sum_of_fields(uint64_t version) {
    uint64_t sum = 0;
    for (size_t i = 0; i < field_count(version); i++) {
        size_t words = field_words(version, i);
        sum += words * version + words * (words - 1) / 2;
    }
    return sum;
}

static client client_of(const gc_args *args, size_t number, uint64_t random) {
    int64_t threads = args->values[THREADS];
    return (client){number, (size_t)threads,
                    (args->values[REQUESTS] + threads - 1 - (int64_t)number) / threads,
                    random + ((uint64_t)number << 56)};
}

/* The nearest key that the client may replace. It can lie beyond the last. */
GC_INLINE size_t own_key(const client *c, size_t key) {
    return key - key % c->threads + c->number;
}

static gc_value new_entry(gc_heap *heap, uint64_t version) {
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
    return entry;
}

GC_INLINE void put_entry(gc_heap *heap, const server *s, size_t key, uint64_t version, bool locks) {
    gc_value entry = new_entry(heap, version);
    if (locks)
        pthread_mutex_lock(&s->stripes[key % LOCKS].lock);
    gc_store(heap, s->cache, gc_slots_after(s->cache, 0) + key, entry);
    if (locks)
        pthread_mutex_unlock(&s->stripes[key % LOCKS].lock);
}

GC_INLINE gc_value get_entry(gc_heap *heap, const server *s, size_t key, bool locks) {
    if (locks)
        pthread_mutex_lock(&s->stripes[key % LOCKS].lock);
    gc_value entry = gc_load(heap, gc_slots_after(s->cache, 0) + key);
    if (locks)
        pthread_mutex_unlock(&s->stripes[key % LOCKS].lock);
    return entry;
}

GC_INLINE void copy_fields(gc_heap *heap, gc_value entry, gc_value *response) {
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

GC_INLINE uint64_t send(gc_heap *heap, gc_value response) {
    uint64_t sum = 0;
    for (; response != GC_NIL; response = gc_load_cdr(heap, response)) {
        gc_value field = gc_load_car(heap, response);
        for (size_t word = 0, words = gc_raw_count(field); word < words; word++)
            sum += gc_raw(field)[word];
    }
    return sum;
}

GC_INLINE uint64_t serve(gc_run *run, const server *s, client *c, bool is_shared) {
    gc_heap *heap = run->heap;
    gc_value response = GC_NIL;
    uint64_t expected = 0;
    gc_push(heap, &response);
    for (size_t left = next_lookups(&c->random); left > 0; left--) {
        size_t key = random_below(&c->random, s->entries);
        gc_value entry = get_entry(heap, s, key, is_shared);
        expected += is_shared ? sum_of_fields(gc_raw(entry)[0]) : 0;
        copy_fields(heap, entry, &response);
        if (next_is_update(&c->random) && (!is_shared || (key = own_key(c, key)) < s->entries))
            put_entry(heap, s, key, random_next(&c->random), is_shared);
    }
    gc_pop(heap, &response);
    uint64_t sum = send(heap, response);
    if (is_shared && sum != expected)
        gc_run_fail(run, GC_RUN_WRONG, "thread %zu made a damaged response", c->number);
    return sum;
}

GC_INLINE int64_t serve_all(gc_run *run, const server *s, size_t number, bool is_shared) {
    client c = client_of(&run->args, number, s->random);
    int64_t checksum = 0;
    gc_mark_request(run->heap);
    for (int64_t i = 0; i < c.requests; i++) {
        checksum = checksum_add(checksum, serve(run, s, &c, is_shared));
        gc_mark_request(run->heap);
    }
    return checksum;
}

static void run_thread(gc_run *run, size_t number, void *context) {
    serve_all(run, context, number, true);
}

static int64_t serve_together(gc_run *run, server *s) {
    gc_heap *heap = run->heap;
    s->stripes = gc_run_alloc(run, LOCKS, sizeof *s->stripes);
    for (size_t i = 0; i < LOCKS; i++)
        pthread_mutex_init(&s->stripes[i].lock, NULL);
    gc_run_threads(run, run_thread, s);
    gc_untimed_begin(heap);
    int64_t checksum = 0;
    for (size_t key = 0; key < s->entries; key++) {
        gc_value fields = gc_load_at(heap, get_entry(heap, s, key, false), 0);
        checksum = checksum_add(checksum, send(heap, fields));
    }
    gc_untimed_end(heap);
    return checksum;
}

static void run_server(gc_run *run) {
    gc_heap *heap = run->heap;
    server s = {.entries = (size_t)run->args.values[ENTRIES]};
    s.cache = gc_alloc(heap, CACHE, 0, s.entries);
    gc_push(heap, &s.cache);
    for (size_t key = 0; key < s.entries; key++)
        put_entry(heap, &s, key, random_next(&s.random), false);
    gc_run_done(run, gc_run_thread_count(run) > 1 ? serve_together(run, &s)
                                                  : serve_all(run, &s, 0, false));
}

/* Gives the checksum of the responses, which means something only if the client is alone. */
static int64_t model_requests(client c, uint64_t *versions, size_t entries) {
    int64_t checksum = 0;
    for (int64_t i = 0; i < c.requests; i++) {
        uint64_t sum = 0;
        for (size_t left = next_lookups(&c.random); left > 0; left--) {
            size_t key = random_below(&c.random, entries);
            sum += sum_of_fields(versions[key]);
            if (next_is_update(&c.random) && (key = own_key(&c, key)) < entries)
                versions[key] = random_next(&c.random);
        }
        checksum = checksum_add(checksum, sum);
    }
    return checksum;
}

static bool expect(const gc_args *args, int64_t *checksum) {
    size_t entries = (size_t)args->values[ENTRIES], threads = (size_t)args->values[THREADS];
    uint64_t random = 0, *versions = malloc(entries * sizeof *versions);
    if (!versions)
        return false;
    for (size_t key = 0; key < entries; key++)
        versions[key] = random_next(&random);
    int64_t of_responses = 0, of_cache = 0;
    for (size_t number = 0; number < threads; number++)
        of_responses = model_requests(client_of(args, number, random), versions, entries);
    for (size_t key = 0; key < entries; key++)
        of_cache = checksum_add(of_cache, sum_of_fields(versions[key]));
    *checksum = threads > 1 ? of_cache : of_responses;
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
    .threading = GC_THREADS_SHARE_DATA,
};
