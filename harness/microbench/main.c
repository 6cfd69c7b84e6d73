/* gclab-microbench: allocation, the barrier and collection, under every collector. */
#include <stdio.h>

#include "harness/base/message.h"
#include "harness/microbench/bodies.h"

static void print_help(void) {
    puts("gclab-microbench times allocate/, barrier/ and collect/ under every collector.\n"
         "It takes Google Benchmark's flags:\n");
}

int main(int argc, char **argv) {
    bench_take_flags(&argc, argv, print_help);
    if (argc > 1)
        return fail(STATUS_USAGE, "unknown argument '%s'; see gclab-microbench --help", argv[1]);
    register_allocation(gc_collectors);
    register_barrier(gc_collectors);
    register_collection(gc_collectors);
    return bench_run();
}
