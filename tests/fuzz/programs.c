/* The JavaScript compiler and VM, as functions of any bytes. */
#include "tests/fuzz/targets.h"

#include "harness/base/base.h"
#include "languages/interpret.h"
#include "languages/js/compiler/compile.h"

#include <stdlib.h>

enum {
    HEAP_BYTES = 256 << 10,
    COMPILER_STACK_BYTES = 4 << 20
};

static bool compiles_as(js_source_kind kind, const char *bytes, size_t length) {
    js_char *chars = must_alloc(length + 1, sizeof *chars);
    js_source source = {.text = {chars, js_from_utf8(bytes, length, chars)},
                        .kind = kind,
                        .context = JS_IN_FUNCTION | JS_IN_METHOD | JS_IN_DERIVED_CONSTRUCTOR};
    js_compile_error error;
    js_unit *unit = js_compile(
        &source, 1, (uintptr_t)__builtin_frame_address(0) - COMPILER_STACK_BYTES, &error);
    if (unit)
        js_free_unit(unit);
    else
        require(*error.cause && error.line - 1 <= length, "an error has a cause and a line",
                error.cause);
    free(chars);
    return unit != NULL;
}

/* The length picks the kind of source. */
bool fuzz_syntax(const char *bytes, size_t length) {
    return compiles_as((js_source_kind)(length % (JS_DIRECT_EVAL + 1)), bytes, length);
}

static program running;

static void run_fuzzed(gc_run *run) {
    running.run = run;
    interpret_program(&running);
}

typedef struct {
    gc_ending ending;
    uint64_t printed; /* a hash */
    bool observed_collection;
} outcome;

static outcome outcome_of(const char *source, size_t length, gc_config config) {
    static const gc_workload workload = {
        .name = "script", .run = run_fuzzed, .load_barrier_build = &workload};
    gc_error error;
    gc_run run = {.heap = gc_heap_create(&config, &error)};
    require(run.heap, "a small heap can be made", error.message);
    program_file file = {"a.js", "/a.js", source, .length = length};
    running = (program){.files = &file, .file_count = 1, .measured = true};
    gc_ending ending = gc_run_workload(&run, &workload);
    gc_heap_destroy(run.heap);
    require(ending != GC_RUN_WRONG, "no program corrupts the heap", run.message);
    return (outcome){ending, running.hash, run.observed_collection};
}

/* It reached its end, and could not tell which collector it had. */
static bool is_comparable(outcome o) {
    return (o.ending == GC_RUN_DONE || o.ending == GC_RUN_UNCAUGHT) && !o.observed_collection;
}

/* The length picks the second collector, and how often it is made to collect. */
bool fuzz_script(const char *bytes, size_t length) {
    if (!compiles_as(JS_SCRIPT, bytes, length))
        return false;
    const char *source = first_bytes(bytes, length);
    gc_config calm = {.collector = collector_for(0), .heap_bytes = HEAP_BYTES};
    gc_config harsh = {.collector = collector_for(length),
                       .heap_bytes = HEAP_BYTES,
                       .stress = 11 + length % 47,
                       .verify = true};
    outcome first = outcome_of(source, length, calm);
    outcome second = is_comparable(first) ? outcome_of(source, length, harsh) : first;
    require(!is_comparable(second) ||
                (first.ending == second.ending && first.printed == second.printed),
            "collectors agree", harsh.collector->name);
    return first.ending == GC_RUN_DONE;
}
