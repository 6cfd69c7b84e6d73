#include "harness/measure/sizing.h"

#include <math.h>

#include "harness/base/units.h"
#include "harness/measure/survey.h"

enum {
    MIB = 1024 * 1024,
    DEFAULT_HEADROOM = 4,
    OVERHEAD_HEADROOM = 8,
    LEAST_FILLINGS = 2,
    MOST_MEMORY_TRIALS = 16,
    RUNS_WITH_THREADS = 3,
    HEAP_FOR_A_FAILING_WORKLOAD = 64 * MIB
};

static uint64_t power_of_two_from(uint64_t bytes) {
    uint64_t power = SMALLEST_MULTIPLE_HEAP;
    while (power < bytes && power <= UINT64_MAX / 2)
        power *= 2;
    return power;
}

static bool any_collects(const collector_list *collectors) {
    for (size_t i = 0; i < collectors->count; i++)
        if (collectors->items[i].plain->collect)
            return true;
    return false;
}

/* Roomy for the live data, but small enough beside the allocation to be collected many times. */
static uint64_t first_guess(const survey *found, uint64_t ballast_bytes, bool collects) {
    if (!collects)
        return (found->allocated_bytes + ballast_bytes) / MIB * MIB + MIB;
    uint64_t live = MIN(found->survived_bytes + ballast_bytes, UINT64_MAX / DEFAULT_HEADROOM);
    return power_of_two_from(
        MAX(DEFAULT_HEADROOM * live, MIN(found->allocated_bytes / 16, 4 * MIB)));
}

/* In a heap that held one collector's leak or all its waste, the others would never collect. So
 * each is given room for its overheads, and more only while the heap would still fill often. */
static bool deserves_more(const run_plan *plan, const collector_list *collectors,
                          const survey *found) {
    const chosen_collector *own = plan->collector;
    uint64_t heap = plan->heap_bytes, ballast = ballast_live_bytes(&plan->conditions);
    if (collectors->count == 1 || heap / OVERHEAD_HEADROOM < found->survived_bytes + ballast)
        return true;
    return !(gc_promises(own->plain, &own->args) & GC_LEAKS_CYCLES) &&
           (heap < MIB || 2 * heap < found->allocated_bytes / LEAST_FILLINGS);
}

/* Doubles the heap until every collector in turn has finished in it. A collector that never
 * collects counts only if no other was chosen. */
static bool grow_to_fit(run_plan *plan, const collector_list *collectors, const survey *found,
                        problem *why) {
    uint64_t largest = largest_automatic_heap(&plan->conditions);
    bool collects = any_collects(collectors), going = true;
    plan->heap_bytes = MIN(plan->heap_bytes, largest);
    patience waiting = {0};
    TELL(EVENT_TASK, collectors->count, "trials of a default heap", .incidental = true);
    size_t done = 0;
    for (size_t next = 0; going && done < collectors->count && plan->heap_bytes < largest;) {
        plan->collector = &collectors->items[next % collectors->count];
        tell_step(plan, done);
        bool too_small = false;
        if (plan->collector->plain->collect || !collects) {
            run_record run;
            going = try_with_patience(&waiting, plan, &run, why);
            too_small = outcome_wants_memory(run.outcome) && deserves_more(plan, collectors, found);
            run_record_free(&run);
        }
        if (too_small)
            plan->heap_bytes = MIN(2 * plan->heap_bytes, largest);
        done = too_small ? 0 : done + 1;
        next += !too_small;
    }
    TELL(EVENT_TASK_END, done);
    return going;
}

static bool size_by_default(const survey *found, const chosen_workload *workload,
                            const collector_list *collectors, const run_conditions *conditions,
                            heap_size *size, problem *why) {
    run_plan plan = {.workload = workload, .conditions = *conditions};
    plan.conditions.verify = false;
    plan.conditions.stress = 0;
    plan.heap_bytes = first_guess(found, ballast_live_bytes(conditions), any_collects(collectors));
    if (!grow_to_fit(&plan, collectors, found, why))
        return false;
    size->bytes = plan.heap_bytes;
    tell_words(EVENT_REMARK, "no --heap given: using %s for %s", exact_size(size->bytes).chars,
               workload->spec);
    return true;
}

static bool size_by_multiple(const survey *found, double multiple, const run_conditions *conditions,
                             heap_size *size, problem *why) {
    size->peak_live_bytes = peak_with_ballast(found, conditions);
    double peak = (double)size->peak_live_bytes;
    double words = ceil(multiple * peak / (double)conditions->word_bytes);
    if (words >= 0x1p60)
        return bad_input(why, "--heap: %gx of %s overflows 63 bits", multiple,
                         human_size(peak).chars);
    size->bytes = MAX((uint64_t)words * conditions->word_bytes, SMALLEST_MULTIPLE_HEAP);
    size->multiple = multiple;
    return true;
}

bool size_heap(heap_request request, const chosen_workload *workload,
               const collector_list *collectors, const run_conditions *conditions, heap_size *size,
               problem *why) {
    *size = (heap_size){request.bytes, (double)NAN, ABSENT};
    if (request.bytes)
        return true;
    if (!check_live_data(workload, conditions, why))
        return false;
    if (!(request.multiple > 0) && collectors->count && collectors->items->grow) {
        size->bytes = largest_automatic_heap(conditions);
        return true;
    }
    const survey *found = request.multiple > 0 ? survey_peak_live(workload, conditions, why)
                                               : survey_workload(workload, conditions, why);
    if (!found)
        return false;
    if (found->outcome != OUTCOME_OK) {
        size->bytes = MAX(found->heap_bytes, HEAP_FOR_A_FAILING_WORKLOAD);
        tell_words(EVENT_WARNING,
                   "using a heap of %s for %s, since the run that sizes it ended as %s: %s",
                   exact_size(size->bytes).chars, workload->spec, outcome_name(found->outcome),
                   found->message);
        return true;
    }
    return request.multiple > 0
               ? size_by_multiple(found, request.multiple, conditions, size, why)
               : size_by_default(found, workload, collectors, conditions, size, why);
}

/* How much to leave for use outside the plan's heap. The stacks of threads grow as the work happens
 * to be shared out, so a later run may need several times what one did. */
static bool find_outside(const run_plan *plan, uint64_t memory, patience *waiting,
                         uint64_t *outside, problem *why) {
    bool has_threads = cores_for(plan) > 1, ran = true, finished = true;
    uint64_t most = 0;
    for (int left = has_threads ? RUNS_WITH_THREADS : 1; left > 0 && ran && finished; left--) {
        run_record run;
        ran = try_with_patience(waiting, plan, &run, why);
        finished = run.outcome == OUTCOME_OK;
        uint64_t own = (uint64_t)MAX(run.overhead_bytes.outside, 0);
        most = MAX(most, own);
        run_record_free(&run);
    }
    *outside = has_threads ? 2 * most + memory / 200 : most;
    return ran;
}

/* What lies outside may itself depend on the heap, so the first guess is checked, and bettered by
 * bisection until under 0.5% of the memory is unused. */
bool size_within_memory(run_plan *plan, uint64_t memory, patience *waiting, problem *why) {
    uint64_t fits = 0, too_large = memory + 1;
    plan->heap_bytes = memory;
    for (int trials = 0; trials < MOST_MEMORY_TRIALS; trials++) {
        uint64_t outside, heap = plan->heap_bytes;
        if (!find_outside(plan, memory, waiting, &outside, why))
            return false;
        *(heap + outside <= memory ? &fits : &too_large) = heap;
        uint64_t next = (memory - MIN(outside, memory)) / GC_WORD_BYTES * GC_WORD_BYTES;
        if (fits && (next <= fits + memory / 200 || too_large - fits <= memory / 200) &&
            fits == heap)
            break;
        if (next <= fits || next >= too_large)
            next = (fits + too_large) / 2 / GC_WORD_BYTES * GC_WORD_BYTES;
        if (next <= fits)
            break;
        plan->heap_bytes = next;
    }
    plan->heap_bytes = fits ? fits : plan->heap_bytes;
    return true;
}
