#include <gclab/gclab.h>

#if defined IN_PARENT && (defined _GNU_SOURCE || defined __OPTIMIZE__ || defined __STRICT_ANSI__)
#error "gclab's flags reached its parent project"
#endif

int main(void) {
    gc_error error;
    gc_heap *heap = gc_heap_open("cheney", 1 << 16, &error);
    gc_value pair = gc_cons(heap, gc_fixnum(7), GC_NIL);
    gc_push(heap, &pair);
    gc_collect(heap);
    bool kept = gc_car(pair) == gc_fixnum(7);
    gc_heap_destroy(heap);
    return !kept;
}
