/* gclab exec */
#include "harness/commands/commands.h"
#include "harness/run/debugging.h"
#include "harness/run/survey.h"
#include "harness/runner/crash.h"
#include <stdio_ext.h>

#include "languages/languages.h"

#define DEFAULT_COLLECTOR "generational"

enum {
    DEFAULT_HEAP_BYTES = 64 << 20,
    APP_HEAP_BYTES = 1 << 30 /* in which the largest fits under any collector that collects */
};

static const chosen_workload *choose_program(const char *spec, workload_list *chosen,
                                             problem *why) {
    if ((is_source_file(spec) || is_workload_name(spec)) && !add_workloads(spec, chosen, why))
        return NULL;
    const chosen_workload *first = chosen->items;
    if (!first || !(first->sources || bundled_source(first->program)))
        bad_input(why,
                  "'%s' is not a program: exec takes a file whose name ends in %s, or a "
                  "bundled program",
                  spec, source_suffixes());
    else if (chosen->count > 1)
        bad_input(why, "'%s' names %zu programs, and exec runs one", spec, chosen->count);
    else
        return first;
    return NULL;
}

static bool choose_collector(const string_list *specs, collector_list *chosen, problem *why) {
    if (specs->count == 0)
        return add_collectors(DEFAULT_COLLECTOR, chosen, why);
    return choose_collectors(specs, chosen, why) &&
           (chosen->count == 1 ||
            bad_input(why, "exec takes one collector; compare takes several"));
}

static gc_heap *choose_heap(const settings *chosen, const chosen_workload *program,
                            chosen_collector *collector, problem *why) {
    collector->grow = chosen->growth_rules.count ? *chosen->growth_rules.items : NULL;
    run_plan plan = {NULL, collector, program->entry ? APP_HEAP_BYTES : DEFAULT_HEAP_BYTES,
                     chosen->conditions};
    if (chosen->heaps.count || collector->grow)
        plan.heap_bytes = chosen->heaps.count ? chosen->heaps.items->bytes
                                              : largest_automatic_heap(&chosen->conditions);
    if (plan.heap_bytes)
        return create_heap(&plan, &(run_observer){.timed = true, .unmeasured = true}, why);
    bad_input(why, "--heap: exec runs a program only once, so it takes a size, such as 64M");
    return NULL;
}

static void interpret(gc_run *run) {
    run_and_print(run, run->host, stdout);
}

static int report(gc_ending ending, const char *spec, const char *message) {
    switch (ending) {
    case GC_RUN_DONE:
        return STATUS_DONE;
    case GC_RUN_UNCAUGHT:
        return fail(STATUS_FAILED, "%s", message);
    case GC_RUN_BAD_INPUT:
        return fail(STATUS_USAGE, "%s", message);
    case GC_RUN_OUT_OF_MEMORY:
    case GC_RUN_THRASHING:
        return fail(STATUS_UNFINISHED, "%s: %s: %s (see --heap)", spec,
                    ending == GC_RUN_THRASHING ? "thrashing" : "out-of-memory", message);
    case GC_RUN_UNSUPPORTED:
        return fail(STATUS_UNFINISHED, "%s: %s", spec, message);
    case GC_RUN_STOPPED:
        __fpurge(stdout); /* or main would say it again */
        clearerr(stdout);
        return fail(STATUS_FAILED, "cannot write to standard output: %s", message);
    default:
        return fail(STATUS_FAILED, "%s: wrong: %s", spec, message);
    }
}

static int run_to_output(const chosen_workload *workload, gc_heap *heap) {
    static const gc_workload printing = {
        .name = "exec", .run = interpret, .load_barrier_build = &printing};
    gc_run run = {.heap = heap,
                  .args = workload->args,
                  .sources = workload->sources,
                  .host = (void *)workload->program};
    gc_ending ending = gc_run_workload(&run, &printing);
    gc_heap_destroy(heap);
    if (ending != GC_RUN_DONE && ending != GC_RUN_STOPPED)
        fflush(stdout); /* what it printed comes before the error */
    return report(ending, workload->spec, run.message);
}

int exec_command(const settings *chosen) {
    g_autofree workload_list programs = {0};
    g_autofree collector_list collectors = {0};
    problem why;
    const chosen_workload *program = choose_program(chosen->arguments.items[0], &programs, &why);
    bool named = program && choose_collector(&chosen->collectors, &collectors, &why);
    report_crashes(STDERR_FILENO,
                   format_string("%s\n", how_to_debug(chosen->conditions.command_line)));
    gc_heap *heap = named ? choose_heap(chosen, program, collectors.items, &why) : NULL;
    return heap ? run_to_output(program, heap) : fail_with(&why);
}
