/* The least that a program needs to keep its data on a gclab heap: a heap, a root, and a plan for
 * when memory runs out. It builds a thousand lists in a heap that can hold only a few.
 *
 *     cc embed.c -o embed $(pkg-config --cflags --libs gclab)
 *     ./embed mark-sweep
 */
#include <gclab/gclab.h>

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

static void give_up(void *context, gc_failure failure, const char *message) {
    (void)context, (void)failure;
    fprintf(stderr, "embed: %s\n", message);
    exit(EXIT_FAILURE);
}

/* gc_cons looks after its own arguments, so the list needs no root while it grows. */
static gc_value count_to(gc_heap *heap, int64_t last) {
    gc_value list = GC_NIL;
    for (int64_t number = last; number > 0; number--)
        list = gc_cons(heap, gc_fixnum(number), list);
    return list;
}

static int64_t sum(gc_value list) {
    int64_t total = 0;
    for (; list != GC_NIL; list = gc_cdr(list))
        total += gc_fixnum_value(gc_car(list));
    return total;
}

int main(int argc, char **argv) {
    gc_error error;
    gc_heap *heap = gc_heap_open(argc > 1 ? argv[1] : "cheney", 64 << 10, &error);
    if (!heap)
        give_up(NULL, GC_MISUSE, error.message);
    gc_on_failure(heap, give_up, NULL);

    /* This list outlives other allocations, so the collector must know where its variable is. */
    gc_value kept = count_to(heap, 100);
    gc_push(heap, &kept);
    for (int i = 0; i < 1000; i++)
        count_to(heap, 100);
    printf("the sum is %" PRId64 " after %" PRIu64 " collections\n", sum(kept),
           gc_heap_stats(heap).collections);
    gc_pop(heap, &kept);

    gc_heap_destroy(heap);
    return 0;
}
