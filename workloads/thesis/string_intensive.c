/* Grows one string by joins, between comparisons that allocate nothing. */
#include "workloads/thesis/ejs_strings.h"

#define START "abc"
#define PIECE "100"

enum {
    A,
    B
};

static int64_t as_number(gc_value string) {
    int64_t number = 0;
    for (const char *digit = ejs_bytes(string); *digit; digit++)
        number = 10 * number + (*digit - '0');
    return number;
}

static void run_string_intensive(gc_run *run) {
    ejs_vm machine, *vm = &machine;
    int64_t n = ejs_start(vm, run, 1, 1);
    ejs_call(vm, 4, 0, NULL);
    ejs_set(vm, A, ejs_string(vm, START));
    ejs_set(vm, B, ejs_string(vm, PIECE));
    for (int64_t round = 0; round < n; round++) {
        for (int64_t i = 0; i < 300; i++) {
            if (as_number(ejs_get(vm, B)) == i)
                ejs_set(vm, A, ejs_join(vm, ejs_get(vm, A), ejs_get(vm, B)));
            if (ejs_get(vm, A) == ejs_get(vm, B))
                gc_run_fail(run, GC_RUN_WRONG, "two different strings have one address");
        }
    }
    ejs_mix_text(&vm->digest, ejs_bytes(ejs_get(vm, A)));
    ejs_finish(vm, vm->digest);
}

static bool expect(const gc_args *args, int64_t *result) {
    uint32_t digest = 0;
    ejs_mix_text(&digest, START);
    for (int64_t round = 0; round < args->values[0]; round++)
        ejs_mix_text(&digest, PIECE);
    *result = digest;
    return true;
}

extern GC_LOAD_BARRIER_BUILD(string_intensive);
GC_WORKLOAD(string_intensive) = {
    .name = "string-intensive",
    .summary = "Grows one string by joins, each of which copies all of it",
    .group = "thesis",
    .options = EJS_SIZE_OPTIONS("joins, of 3 bytes each", 10000, 1, 10000000, "joins"),
    .run = run_string_intensive,
    .expect = expect,
    .load_barrier_build = &gc_load_barrier_string_intensive,
};
