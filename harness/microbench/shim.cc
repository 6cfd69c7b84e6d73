#include "harness/microbench/shim.h"

#include <benchmark/benchmark.h>

#include <algorithm>
#include <cstdio>
#include <string>

struct bench_state {
    benchmark::State &state;
    std::string name;
};

/* Google Benchmark exits with 0 after SkipWithError. */
static bool any_failed;

void bench_register(const char *name, bench_body *body, const gc_collector *collector,
                    const void *what) {
    auto run = [=, kept_name = std::string(name)](benchmark::State &state) {
        bench_state wrapped{state, kept_name};
        body(&wrapped, collector, what);
    };
    benchmark::RegisterBenchmark(name, run)->Unit(benchmark::kMicrosecond);
}

void bench_take_flags(int *argc, char **argv, void (*print_own_help)(void)) {
    /* Initialize prints its own help and exits. Before version 1.7, it cannot be given ours. */
    if (std::find(argv + 1, argv + *argc, std::string("--help")) != argv + *argc)
        print_own_help();
    benchmark::Initialize(argc, argv);
}

int bench_run(void) {
    size_t chosen = benchmark::RunSpecifiedBenchmarks();
    benchmark::Shutdown();
    return chosen == 0 ? 2 : any_failed ? 1 : 0;
}

bool bench_keep_running(bench_state *state) {
    return state->state.KeepRunning();
}

void bench_pause(bench_state *state) {
    state->state.PauseTiming();
}

void bench_resume(bench_state *state) {
    state->state.ResumeTiming();
}

void bench_report(bench_state *state, uint64_t items, uint64_t bytes, const char *label) {
    /* Over repetitions, version 1.7 writes a counter that is always 0 as NaN, which is not JSON. */
    if (items == 0 || bytes == 0)
        return bench_fail(state, "it did no work");
    benchmark::State &run = state->state;
    run.SetItemsProcessed(run.iterations() * static_cast<int64_t>(items));
    run.SetBytesProcessed(run.iterations() * static_cast<int64_t>(bytes));
    run.counters["per_item"] = {static_cast<double>(items),
                                benchmark::Counter::kIsIterationInvariantRate |
                                    benchmark::Counter::kInvert};
    run.SetLabel(label);
}

void bench_fail(bench_state *state, const char *message) {
    any_failed = true;
    std::fprintf(stderr, "gclab-microbench: %s failed: %s\n", state->name.c_str(), message);
    state->state.SkipWithError(message);
}
