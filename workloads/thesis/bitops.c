/* Counts the 1 bits of every byte. Its only garbage is the frames of its calls. */
#include "workloads/thesis/ejs.h"

enum {
    MASK,
    COUNT
};

GC_INLINE gc_value bits_in_byte(ejs_vm *vm, gc_value byte) {
    ejs_call(vm, 2, 1, &byte);
    ejs_set(vm, MASK, gc_fixnum(1));
    ejs_set(vm, COUNT, gc_fixnum(0));
    int64_t bits = gc_fixnum_value(ejs_argument(vm, 0));
    for (int64_t mask; (mask = gc_fixnum_value(ejs_get(vm, MASK))) < 256;) {
        ejs_set(vm, COUNT, gc_fixnum(gc_fixnum_value(ejs_get(vm, COUNT)) + ((bits & mask) != 0)));
        ejs_set(vm, MASK, gc_fixnum(mask << 1));
    }
    return ejs_return(vm, ejs_get(vm, COUNT));
}

static void run_bitops(gc_run *run) {
    ejs_vm vm;
    int64_t n = ejs_start(&vm, run, 2, 1), sum = 0;
    for (int64_t pass = 0; pass < n; pass++)
        for (int64_t byte = 0; byte < 256; byte++)
            sum += gc_fixnum_value(bits_in_byte(&vm, gc_fixnum(byte)));
    ejs_finish(&vm, sum);
}

static bool expect(const gc_args *args, int64_t *sum) {
    *sum = 1024 * args->values[0];
    return true;
}

extern GC_LOAD_BARRIER_BUILD(bitops);
GC_WORKLOAD(bitops) = {
    .name = "bitops",
    .summary = "Counts the bits of every byte: a frame for each call, and nothing survives",
    .group = "thesis",
    .options = EJS_SIZE_OPTIONS("passes over the 256 bytes", 20000, 1, 1000000000, "passes"),
    .run = run_bitops,
    .expect = expect,
    .load_barrier_build = &gc_load_barrier_bitops,
};
