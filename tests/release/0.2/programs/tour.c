/* Objects, a weak hook, a failure handler and a listener, under any collector.
 *
 *     cc -O2 tour.c -o tour $(pkg-config --cflags --libs gclab)
 *     ./tour baker
 */
#define GC_LOAD_BARRIER /* only `baker` needs this */
#include <gclab/gclab.h>
#include <setjmp.h>
#include <stdio.h>
#include <string.h>

enum {
    STRING_TYPE,
    FILE_TYPE /* one slot: its name */
};

enum {
    FILES = 2
};

typedef struct runtime {
    gc_heap *heap;
    gc_value open_files[FILES]; /* weak entries */
    gc_root_mark roots;
    jmp_buf on_failure;
    unsigned pauses;
} runtime;

static gc_value new_file(gc_heap *heap, const char *path) {
    size_t bytes = strlen(path) + 1;
    gc_value name = gc_alloc_tagged(heap, GC_TAG_STRING, STRING_TYPE, gc_words_for(bytes), 0);
    memcpy(gc_raw(name), path, bytes);
    return gc_make(heap, FILE_TYPE, 0, 1, &name);
}

/* A dead object is still intact here. A hook may not use the load barrier, so it peeks. */
static void close_dead_files(void *context, gc_weak *weak) {
    runtime *r = context;
    for (size_t i = 0; i < FILES; i++) {
        if (gc_weak_keep(weak, &r->open_files[i]))
            continue;
        gc_value name = gc_peek(r->heap, gc_get(r->open_files[i], 0));
        printf("closing %s\n", (const char *)gc_raw(name));
        r->open_files[i] = GC_NIL;
    }
}

static void keep_one_file(runtime *r) {
    gc_weak_store(r->heap, &r->open_files[0], new_file(r->heap, "scratch.txt"));
    gc_value in_use = new_file(r->heap, "log.txt");
    gc_push(r->heap, &in_use);
    gc_weak_store(r->heap, &r->open_files[1], in_use);

    gc_collect(r->heap);
    gc_value file = gc_weak_load(r->heap, &r->open_files[1]);
    printf("%s is open\n", (const char *)gc_raw(gc_load_at(r->heap, file, 0)));
    gc_weak_store(r->heap, &r->open_files[1], GC_NIL);
    gc_pop(r->heap, &in_use);
}

/* The roots in the frames that longjmp leaves must be dropped first. */
static void throw_failure(void *context, gc_failure failure, const char *message) {
    runtime *r = context;
    fprintf(stderr, "%s\n", message);
    gc_unwind(r->heap, r->roots);
    longjmp(r->on_failure, (int)failure);
}

static void fill_heap(gc_heap *heap) {
    gc_value list = GC_NIL;
    gc_push(heap, &list);
    for (;;)
        list = gc_cons(heap, GC_NIL, list);
}

static void run_out_of_memory(runtime *r) {
    r->roots = gc_mark_roots(r->heap);
    gc_on_failure(r->heap, throw_failure, r);
    if (setjmp(r->on_failure) == GC_NO_FAILURE)
        fill_heap(r->heap);
    gc_on_failure(r->heap, NULL, NULL);
    bool has_room = gc_is_pair(gc_cons(r->heap, GC_NIL, GC_NIL));
    puts(has_room ? "out of memory, and recovered" : "out of memory");
}

static void count_pauses(void *context, gc_heap *heap, const gc_event *event) {
    (void)heap;
    runtime *r = context;
    r->pauses += event->kind == GC_EVENT_PAUSE_END;
}

int main(int argc, char **argv) {
    gc_error error;
    gc_args args;
    gc_config config = {.args = &args, .heap_bytes = 64 << 10, .verify = true};
    config.collector = gc_find_collector(argc > 1 ? argv[1] : "cheney", &args, &error);
    runtime r = {.heap = config.collector ? gc_heap_create(&config, &error) : NULL,
                 .open_files = {GC_NIL, GC_NIL}};
    if (!r.heap) {
        fprintf(stderr, "%s\n", error.message);
        return 1;
    }
    gc_weak_hook hook = {.name = "files", .sweep = close_dead_files, .context = &r};
    gc_add_weak_hook(r.heap, &hook);
    gc_listener listener = {.hear = count_pauses, .context = &r};
    gc_add_listener(r.heap, &listener);

    keep_one_file(&r);
    run_out_of_memory(&r);
    fprintf(stderr, "%u pauses\n", r.pauses);
    gc_heap_destroy(r.heap);
    return 0;
}
