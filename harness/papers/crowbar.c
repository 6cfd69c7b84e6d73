/* The claims of crowbar's chapter on arrays and the garbage collector. None of them is a time. */
#include "gclab/mutator.h"
#include "harness/papers/lab/lab.h"

enum {
    SHORT_LIST = 4096,
    LONG_LIST = 65536
};

// clang-format off
static const claim collector_claims[] = {
    {"cycles/refcount", "Dead bytes still held at the end", UNIT_COUNT, ABOVE(0)},
    {"cycles/malloc-sweep", "Dead bytes still held at the end", UNIT_COUNT, EQUALS(0)},
    {"threshold", "Growth between collections, without malloc's overhead", UNIT_BYTES, NEAR(256 << 10, 1.05)},
    {"marking/stack", "Space to mark a list 16 times as long, over that for the shorter", UNIT_NUMBER, COUNT_NEAR(16, 1.1)},
    {"marking/reversal", "Bytes to mark the longer list", UNIT_COUNT, EQUALS(0)},
    {0}};
// clang-format on

static double judge_cycles(lab *self, const char *collector) {
    const experiment *runs =
        lab_count(self, "compare cycles:n=10000 -c refcount,malloc-sweep --heap 16M");
    series of = find_series(self, runs, NULL, collector, 0);
    judge_count(self, value_of(of, MEASURE_LEAKED_BYTES), "cycles/%s", collector);
    lab_explain(self, "After a last full collection, it holds %s of garbage from %s allocated.",
                AS(BYTES, value_of(of, MEASURE_LEAKED_BYTES)),
                AS(BYTES, value_of(of, MEASURE_ALLOCATED_BYTES)));
    return value_of(of, MEASURE_LEAKED_BYTES) / value_of(of, MEASURE_ALLOCATED_BYTES);
}

static double judge_threshold(lab *self) {
    const experiment *runs = lab_count(self, "compare arrays -c malloc-sweep --heap 64M");
    series of = find_series(self, runs, NULL, "malloc-sweep", 0);
    judge_count(self, per_collection(of, MEASURE_ALLOCATED_BYTES), "threshold");
    lab_explain(self, "It collects %s times while %s is allocated.",
                AS(COUNT, value_of(of, MEASURE_COLLECTIONS)),
                AS(BYTES, value_of(of, MEASURE_ALLOCATED_BYTES)));
    return per_collection(of, MEASURE_ALLOCATED_BYTES);
}

/* NAN unless it collected, since marking nothing takes no space either. */
static double marking_bytes(lab *self, const char *collector, int length) {
    const experiment *runs = lab_count(
        self, "compare list:length=%d/%d:rounds=16 -c malloc-sweep:mark=stack/reversal --heap 16M",
        SHORT_LIST, LONG_LIST);
    char list[32];
    snprintf(list, sizeof list, "list:length=%d", length);
    series of = find_series(self, runs, list, collector, 0);
    return isnan(value_of(of, MEASURE_PAUSE_MEAN)) ? NAN : value_of(of, MEASURE_OUTSIDE);
}

static void measure_collector(lab *self) {
    double leaked = judge_cycles(self, "refcount");
    double swept = judge_cycles(self, "malloc-sweep"), threshold = judge_threshold(self);
    double shorter = marking_bytes(self, "malloc-sweep:mark=stack", SHORT_LIST),
           longer = marking_bytes(self, "malloc-sweep:mark=stack", LONG_LIST);
    judge_count(self, longer / shorter, "marking/stack");
    lab_explain(self, "The stack takes %s for %s cells and %s for %s.", AS(BYTES, shorter),
                AS(COUNT, SHORT_LIST), AS(BYTES, longer), AS(COUNT, LONG_LIST));
    double reversal = marking_bytes(self, "malloc-sweep:mark=reversal", LONG_LIST);
    judge_count(self, reversal, "marking/reversal");
    lab_explain(self, "That is the most memory it held outside the heap; the stack took %s.",
                AS(BYTES, longer));
    lab_headline(self, "Counting leaks cycles, and mark-sweep does not.",
                 "They leak %s and %s of the cyclic data.", AS(SHARE, leaked), AS(SHARE, swept));
    lab_remark(self,
               "The chapter says that counting leaks cycles, that mark-sweep collects after each "
               "256 KB of growth, and that pointer reversal needs no stack. Here counting leaks %s "
               "of the cyclic data, and a collection comes every %s. Marking a list of %s cells "
               "takes %s with a stack and %s by reversal.",
               AS(SHARE, leaked), AS(BYTES, threshold), AS(COUNT, LONG_LIST), AS(BYTES, longer),
               AS(BYTES, reversal));
}

// clang-format off
static const claim root_claims[] = {
    {"forgotten-root/unstressed", "Collecting as usual", UNIT_COUNT, SAYS("passes")},
    {"forgotten-root/stressed", "Collecting at every allocation", UNIT_COUNT, SAYS("fails at step 1")},
    {"forgotten-root/mended", "The same, with the root pushed", UNIT_COUNT, SAYS("passes")},
    {0}};
// clang-format on

/* A program with the mistake that crowbar warns of. It is no workload: `gclab list` leaves it out.
 */

enum {
    FORGETFUL_STEPS = 1000,
    OBJECTS_PER_STEP = 2
};

static gc_value new_number(gc_heap *heap, gc_word number) {
    gc_value object = gc_alloc(heap, 0, 1, 0);
    gc_raw(object)[0] = number;
    return object;
}

/* Each step holds one new object while it allocates another. */
static void add_operands(gc_run *run, bool rooted) {
    for (gc_word step = 1; step <= FORGETFUL_STEPS; step++) {
        gc_value left = new_number(run->heap, step);
        if (rooted)
            gc_push(run->heap, &left);
        gc_value right = new_number(run->heap, 2 * step);
        if (rooted)
            gc_pop(run->heap, &left);
        if (gc_raw(left)[0] + gc_raw(right)[0] != 3 * step)
            gc_run_fail(run, GC_RUN_WRONG, "The left operand was freed while in use");
    }
    gc_run_done(run, FORGETFUL_STEPS);
}

static void run_forgetful(gc_run *run) {
    add_operands(run, false);
}

static void run_mended(gc_run *run) {
    add_operands(run, true);
}

static const gc_workload forgetful_program = {.name = "forgetful", .run = run_forgetful};
static const gc_workload mended_program = {.name = "mended", .run = run_mended};

static json_t *count_steps(void *context, gc_heap *heap) {
    (void)context;
    return json_of_integer((int64_t)gc_heap_stats(heap).allocated_objects / OBJECTS_PER_STEP);
}

/* Under mark-sweep the freed object is still inside the heap, so reading it is harmless. */
static void judge_program(lab *self, const gc_workload *program, uint64_t stress, const char *id) {
    g_autofree collector_list collectors = {0};
    chosen_workload workload = {.program = program};
    run_plan plan = {&workload, NULL, 1 << 20, DEFAULT_CONDITIONS};
    plan.conditions.stress = stress;
    g_auto(execution) ran = BLANK_EXECUTION;
    problem why;
    const char *ending = NULL;
    bool built = add_collectors("mark-sweep", &collectors, &why);
    plan.collector = collectors.items;
    if (!built)
        lab_trouble(self, "this build leaves out mark-sweep");
    else if (!execute(&plan, &(run_observer){.ended = count_steps}, &ran, &why))
        lab_trouble(self, "%s", why.message);
    else if (ran.outcome == OUTCOME_OK)
        ending = "passes";
    else if (ran.outcome == OUTCOME_WRONG && ran.findings)
        ending = format_string("fails at step %lld", (long long)json_integer_value(ran.findings));
    else
        lab_trouble(self, "the run ended as %s", outcome_name(ran.outcome));
    judge_words(self, ending, "forgotten-root/%s", id);
    lab_explain(self, "%s.", ran.outcome == OUTCOME_OK ? "Every sum was right" : ran.message);
    if (ending && program == &forgetful_program && stress)
        lab_headline(self, "Collecting at every allocation exposes it at once.",
                     "The faulty program %s.", ending);
    if (ending && program == &forgetful_program)
        lab_remark(self,
                   stress ? "With a collection at every allocation, it %s."
                          : "Run as usual, a program that forgets a root %s.",
                   ending);
}

static void measure_root(lab *self) {
    judge_program(self, &forgetful_program, 0, "unstressed");
    judge_program(self, &forgetful_program, 1, "stressed");
    judge_program(self, &mended_program, 1, "mended");
}

static const study studies[] = {
    {"Text: cycles, pacing and marking",
     "refcount is the collector that crowbar gave up, and malloc-sweep the one that replaced it.",
     collector_claims, measure_collector, .names = "cycles threshold marking"},
    {"Text: a forgotten root",
     "A program of 1,000 steps holds one operand, unrooted, while it allocates the other. It runs "
     "under mark-sweep, as it is and as --stress 1 would have it. Being wrong on purpose it is no "
     "workload, so only this command runs it.",
     root_claims, measure_root, .names = "forgotten-root"},
    {0}};

const paper crowbar_paper = {"crowbar", "a first collector for an interpreter",
                             "The chapter on arrays and the garbage collector, in the series on "
                             "the crowbar language. It has no tables.",
                             studies, .runs = 0};
