/* A runtime's uses of the library's features, each at a given size: FEATURE COLLECTOR SIZE. */
#include <gclab/gclab.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define LEAST_HEAP_BYTES ((size_t)256 << 10)
#define CEILING_BYTES ((size_t)4 << 30)

static gc_value kept = GC_NIL, key = GC_NIL;
static pthread_barrier_t meeting;

static void give_up(void *context, gc_failure failure, const char *message) {
    (void)context, (void)failure;
    fprintf(stderr, "%s\n", message);
    exit(1);
}

static void keep(gc_heap *heap, gc_value value) {
    kept = gc_cons(heap, value, kept);
}

static void make_garbage(gc_heap *heap, size_t pairs) {
    for (size_t i = 0; i < pairs; i++)
        gc_cons(heap, GC_NIL, GC_NIL);
}

/* A live chain, in which each value is the key before, among entries that die at once. */
static void ephemerons(gc_heap *heap, size_t size) {
    for (size_t i = 0; i < size; i++) {
        gc_value next = gc_cons(heap, GC_NIL, GC_NIL), value = key;
        keep(heap, gc_ephemeron(heap, key = next, value));
        gc_ephemeron(heap, gc_cons(heap, GC_NIL, GC_NIL), GC_NIL);
        make_garbage(heap, i % 100 ? 0 : 3000);
    }
    gc_collect(heap);
}

/* Half of the objects stay alive, and the queue of the others is left to grow. */
static void finalizers(gc_heap *heap, size_t size) {
    for (size_t i = 0; i < size; i++) {
        keep(heap, GC_NIL);
        gc_add_finalizer(heap, kept);
        gc_add_finalizer(heap, gc_cons(heap, GC_NIL, GC_NIL));
        make_garbage(heap, i % 100 ? 0 : 3000);
    }
    while (gc_next_finalized(heap) != GC_NIL)
        continue;
}

/* The heap grows with small objects and shrinks, and then grows with buffers of mixed sizes. */
static void growth(gc_heap *heap, size_t size) {
    for (size_t i = 0; i < size; i++) {
        keep(heap, GC_NIL);
        make_garbage(heap, 3);
    }
    kept = GC_NIL;
    gc_collect(heap);
    for (size_t i = 0; i < size / 500; i++) {
        keep(heap, gc_alloc(heap, 0, 1024, 0));
        for (size_t j = 0; j < 10; j++)
            gc_alloc(heap, 0, (size_t)512 << j % 4, 0);
    }
}

/* Short pinned objects leave holes that the longer ones cannot use. */
static void pinning(gc_heap *heap, size_t size) {
    for (size_t i = 0; i < size; i++) {
        keep(heap, gc_alloc_pinned(heap, 0, 2, 0));
        gc_alloc_pinned(heap, 0, 2, 0);
    }
    gc_collect(heap);
    for (size_t i = 0; i < size; i++)
        gc_alloc_pinned(heap, 0, 8 + i % 40, 0);
}

static void meet(gc_heap *heap) {
    gc_blocking_begin(heap);
    pthread_barrier_wait(&meeting);
    gc_blocking_end(heap);
}

static void *serve(void *first) {
    gc_heap *heap = gc_attach_thread(first);
    gc_on_failure(heap, give_up, NULL);
    gc_value list = GC_NIL;
    gc_push(heap, &list);
    meet(heap);
    for (size_t i = 0; i < 1000; i++) {
        list = gc_cons(heap, GC_NIL, list);
        make_garbage(heap, i % 100 ? 0 : 10000);
    }
    meet(heap);
    gc_detach_thread(heap);
    return NULL;
}

static void run_together(gc_heap *heap, size_t count) {
    pthread_t *ids = calloc(count, sizeof *ids);
    pthread_barrier_init(&meeting, NULL, (unsigned)count);
    gc_blocking_begin(heap);
    for (size_t i = 0; i < count; i++)
        if (!ids || pthread_create(ids + i, NULL, serve, heap) != 0)
            give_up(NULL, GC_NO_FAILURE, "cannot start a thread");
    for (size_t i = 0; i < count; i++)
        pthread_join(ids[i], NULL);
    gc_blocking_end(heap);
    pthread_barrier_destroy(&meeting);
    free(ids);
}

/* So many at once, and then as many one after another. */
static void threads(gc_heap *heap, size_t size) {
    run_together(heap, size);
    for (size_t i = 0; i < size; i++)
        run_together(heap, 1);
}

static const struct {
    const char *name;
    void (*run)(gc_heap *heap, size_t size);
    size_t heap_bytes; /* for each unit of size, or 0 for a heap that grows */
} features[] = {{"ephemerons", ephemerons, 320},
                {"finalizers", finalizers, 128},
                {"growth", growth, 0},
                {"pinning", pinning, 192},
                {"threads", threads, 64 << 10}};

int main(int argc, char **argv) {
    for (size_t i = 0; argc == 4 && i < sizeof features / sizeof *features; i++) {
        if (strcmp(argv[1], features[i].name) != 0)
            continue;
        size_t size = strtoul(argv[3], NULL, 10), bytes = size * features[i].heap_bytes;
        gc_error error;
        gc_args args;
        gc_config config = {gc_find_collector(argv[2], &args, &error), &args,
                            bytes ? LEAST_HEAP_BYTES + bytes : CEILING_BYTES,
                            .grow = bytes ? NULL : "2x"};
        gc_heap *heap = config.collector ? gc_heap_create(&config, &error) : NULL;
        if (!heap)
            give_up(NULL, GC_NO_FAILURE, error.message);
        gc_on_failure(heap, give_up, NULL);
        gc_push(heap, &kept);
        gc_push(heap, &key);
        features[i].run(heap, size);
        gc_heap_destroy(heap);
        return 0;
    }
    give_up(NULL, GC_NO_FAILURE, "give a feature, a collector and a size");
}
