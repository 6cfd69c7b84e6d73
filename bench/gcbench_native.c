/* GCBench written directly against bdwgc (WITH_BDWGC) or against malloc and free: the yardsticks
 * for workloads/gcbench.c. It takes a heap size in bytes and perhaps a number of threads, and
 * prints a run record's timing fields.
 */
#include "workloads/gcbench.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define MOST_THREADS 64

typedef struct node {
    struct node *left, *right;
    int i, j;
} node;

static long long collections, gc_ns, longest_pause_ns;

static long long now_ns(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * 1000000000LL + now.tv_nsec;
}

#ifdef WITH_BDWGC
#define GC_THREADS /* so that it knows of each thread that pthread_create starts */
#include <gc/gc.h>
#include <sys/mman.h>

static void on_event(GC_EventType event) {
    static long long start;
    if (event == GC_EVENT_START)
        start = now_ns();
    if (event != GC_EVENT_END)
        return;
    long long pause = now_ns() - start;
    collections++;
    gc_ns += pause;
    longest_pause_ns = pause > longest_pause_ns ? pause : longest_pause_ns;
}

/* Its best: the whole heap from the start, in huge pages and touched, collected only when full. */
static void prepare(size_t heap_bytes) {
    setenv("GC_UNMAP_THRESHOLD", "0", 1);
    GC_INIT();
    GC_set_warn_proc(GC_ignore_warn_proc);
    GC_expand_hp(heap_bytes - GC_get_heap_size());
    GC_set_max_heap_size(GC_get_heap_size());
    GC_set_min_bytes_allocd(heap_bytes);
    size_t bytes = heap_bytes / 64 * 63;
    char *most = GC_malloc_atomic_ignore_off_page(bytes);
    if (most) {
        madvise(most, bytes, MADV_HUGEPAGE);
        memset(most, 0, bytes);
        GC_free(most);
    }
    GC_set_max_retries(1);
    GC_set_on_collection_event(on_event);
}

static void *allocate(size_t bytes, int has_pointers) {
    return has_pointers ? GC_MALLOC(bytes) : GC_MALLOC_ATOMIC(bytes);
}

static void drop(node *tree) {
    (void)tree;
}
#else
#include <malloc.h>

/* Likewise touched, and never given back. */
static void prepare(size_t heap_bytes) {
    mallopt(M_MMAP_MAX, 0);
    mallopt(M_TRIM_THRESHOLD, -1);
    volatile char *all = malloc(heap_bytes);
    for (size_t at = 0; all && at < heap_bytes; at += 4096)
        all[at] = 0;
    free((void *)all);
}

static void *allocate(size_t bytes, int has_pointers) {
    (void)has_pointers;
    return malloc(bytes);
}

static void drop(node *tree) {
    if (tree->left) {
        drop(tree->left);
        drop(tree->right);
    }
    free(tree);
}
#endif

static void *checked(void *memory) {
    if (!memory) {
        fputs("gcbench: out of memory\n", stderr);
        exit(3);
    }
    return memory;
}

static node *new_node(node *left, node *right) {
    node *made = checked(allocate(sizeof(node), 1));
    *made = (node){left, right, 0, 0};
    return made;
}

static node *populate(int depth, node *tree) {
    tree->left = new_node(NULL, NULL);
    tree->right = new_node(NULL, NULL);
    if (depth > 1) {
        populate(depth - 1, tree->left);
        populate(depth - 1, tree->right);
    }
    return tree;
}

static node *bottom_up(int depth) {
    node *left = depth > 1 ? bottom_up(depth - 1) : new_node(NULL, NULL);
    return new_node(left, depth > 1 ? bottom_up(depth - 1) : new_node(NULL, NULL));
}

static int count_nodes(const node *tree) {
    return tree ? 1 + count_nodes(tree->left) + count_nodes(tree->right) : 0;
}

static pthread_barrier_t stretched;

/* Sets *is_right. */
static void *run_benchmark(void *is_right) {
    node *volatile stretch = bottom_up(STRETCH_DEPTH);
    pthread_barrier_wait(&stretched);
    drop(stretch);
    stretch = NULL;
    node *long_lived = populate(LONG_LIVED_DEPTH, new_node(NULL, NULL));
    double *array = checked(allocate(ARRAY_LENGTH * sizeof(double), 0));
    for (int i = 0; i < ARRAY_LENGTH / 2; i++)
        array[i] = 1.0 / (i + 1);
    for (int depth = MIN_DEPTH; depth <= MAX_DEPTH; depth += 2) {
        for (int i = iterations(depth); i > 0; i--)
            drop(populate(depth, new_node(NULL, NULL)));
        for (int i = iterations(depth); i > 0; i--)
            drop(bottom_up(depth));
    }
    *(int *)is_right =
        count_nodes(long_lived) == tree_size(LONG_LIVED_DEPTH) && array[1000] == 1.0 / 1001;
    return NULL; // NOLINT(clang-analyzer-unix.Malloc): the array lives to the end
}

int main(int argc, char **argv) {
    size_t heap_bytes = argc == 2 || argc == 3 ? strtoull(argv[1], NULL, 10) : 0;
    size_t threads = argc == 3 ? strtoull(argv[2], NULL, 10) : 1;
    if (heap_bytes < 1 << 20 || threads < 1 || threads > MOST_THREADS) {
        fprintf(stderr, "usage: %s HEAP_BYTES [THREADS]: at least 1048576, and 1 to %d\n", argv[0],
                MOST_THREADS);
        return 2;
    }
    prepare(heap_bytes);
    pthread_t others[MOST_THREADS];
    int is_right[MOST_THREADS];
    pthread_barrier_init(&stretched, NULL, (unsigned)threads);
    long long start = now_ns();
    for (size_t i = 1; i < threads; i++) {
        if (pthread_create(others + i, NULL, run_benchmark, is_right + i) != 0) {
            fputs("gcbench: the system refused a thread\n", stderr);
            return 1;
        }
    }
    run_benchmark(is_right);
    for (size_t i = 1; i < threads; i++) {
        pthread_join(others[i], NULL);
        is_right[0] &= is_right[i];
    }
    long long total_ns = now_ns() - start;
    const char *outcome = is_right[0] ? "ok" : "wrong";
    printf("{\"workload\":\"gcbench\",\"collector\":\"native\",\"heap_bytes\":%zu,"
           "\"outcome\":\"%s\",\"total_ns\":%lld,\"gc_ns\":%lld,\"collections\":%lld,"
           "\"pause_ns\":{\"max\":%lld}}\n",
           heap_bytes, outcome, total_ns, gc_ns, collections, longest_pause_ns);
    return 0;
}
