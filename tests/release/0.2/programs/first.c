#include <gclab/gclab.h>
#include <stdio.h>

int main(int argc, char **argv) {
    gc_error error;
    gc_heap *heap = gc_heap_open(argc > 1 ? argv[1] : "cheney", 64 << 10, &error);
    if (!heap)
        return fprintf(stderr, "%s\n", error.message), 1;

    gc_value kept = gc_cons(heap, gc_fixnum(42), GC_NIL);
    gc_push(heap, &kept); /* a root: the collector keeps the pair, and updates the variable */
    for (int i = 0; i < 1000000; i++)
        gc_cons(heap, GC_NIL, GC_NIL);
    printf("%d\n", (int)gc_fixnum_value(gc_car(kept)));
    gc_pop(heap, &kept);
    gc_heap_destroy(heap);
}
