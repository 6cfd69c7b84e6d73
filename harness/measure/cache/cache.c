#include "harness/measure/cache/cache.h"

#include "harness/base/files.h"
#include "harness/base/hash.h"
#include "harness/measure/agreement.h"
#include "harness/measure/cache/callgrind.h"
#include "harness/measure/cache/simulated_run.h"
#include "harness/measure/cells.h"
#include "harness/measure/losses.h"

typedef struct {
    const experiment *design;
    const simulated_machine *machine;
    char *valgrind;
    record_set saved;
    reference_result *references; /* by workload */
    record_list *found;
    size_t resumed, losses;
    problem *why;
} simulation;

static cache_costs costs_of(const int64_t *events, const simulated_machine *machine) {
    cache_costs costs = {
        .instructions = events[INSTRUCTIONS],
        .data_accesses = events[READS] + events[WRITES],
        .d1_misses = events[D1_READ_MISSES] + events[D1_WRITE_MISSES],
        .ll_misses =
            events[LL_INSTRUCTION_MISSES] + events[LL_READ_MISSES] + events[LL_WRITE_MISSES],
    };
    costs.cycles = cycles_of(&costs, machine);
    return costs;
}

static bool split_costs(const simulation *self, const callgrind_profile *profile,
                        cache_record *counts) {
    int64_t rest[CACHE_EVENT_COUNT];
    for (size_t event = 0; event < CACHE_EVENT_COUNT; event++)
        rest[event] = profile->total[event] - profile->within[event];
    counts->gc = costs_of(profile->within, self->machine);
    counts->mutator = costs_of(rest, self->machine);
    if (counts->gc.instructions < counts->pauses || counts->mutator.instructions <= 0)
        return failure(self->why,
                       "callgrind could not tell the collector's costs from the mutator's");
    return true;
}

static bool save_cachegrind(const simulation *self, const text *contents, const char *id,
                            cache_record *counts) {
    free(counts->cachegrind_file);
    counts->cachegrind_file = format_string("cachegrind.out.%s.%.8s", counts->collector_name, id);
    char *path = path_join(self->design->asked.out, counts->cachegrind_file);
    bool saved = write_file(path, contents->chars, contents->length, self->why);
    free(path);
    return saved;
}

static bool take_profile(const simulation *self, const text *contents, const char *id,
                         cache_record *counts) {
    callgrind_profile profile = {0};
    bool taken =
        read_callgrind(text_string(contents), PAUSE_FUNCTION, &profile, self->why) &&
        split_costs(self, &profile, counts) &&
        (!self->design->asked.out || save_cachegrind(self, &profile.cachegrind, id, counts));
    text_free(&profile.cachegrind);
    return taken;
}

static void describe_simulation(const simulation *self, const cell *own, cache_record *counts) {
    replace_string(&counts->i1, geometry_text(self->machine->i1).chars);
    replace_string(&counts->d1, geometry_text(self->machine->d1).chars);
    replace_string(&counts->ll, geometry_text(self->machine->ll).chars);
    replace_string(&counts->simulated_machine, self->machine->name);
    counts->d1_miss_cycles = self->machine->d1_miss_cycles;
    counts->ll_miss_cycles = self->machine->ll_miss_cycles;
    replace_string(&counts->valgrind, self->valgrind);
    replace_string(&counts->baseline, self->design->baseline ? self->design->baseline_name : "");
    counts->heap_multiple = own->size.multiple;
    counts->collector_position = own->plan.collector - self->design->collectors.items;
}

static cache_record *simulate(const simulation *self, const run_plan *plan, const char *id) {
    text profile = {0};
    execution ran;
    cache_record *counts = NULL;
    if (execute_under_callgrind(plan, self->machine, &ran, &profile, self->why)) {
        warn_of_unreachable(plan->workload->path, json_get_real(ran.findings, "unreachable_share"));
        counts = record_of_execution(&cache_type, plan, &ran);
    }
    if (counts && counts->outcome == OUTCOME_OK && !take_profile(self, &profile, id, counts)) {
        record_free(&counts->head);
        counts = NULL;
    }
    text_free(&profile);
    return counts;
}

/* A saved record too must take its place among this command's. */
static void judge(const simulation *self, const cell *own, cache_record *counts) {
    const run_plan *plan = &own->plan;
    describe_simulation(self, own, counts);
    check_agreement(&self->references[plan->workload - self->design->workloads.items], plan,
                    counts->result, &counts->head);
    if (cores_needed(plan->collector) > 1 && own->table == 0)
        tell_words(EVENT_REMARK,
                   "%s: the counts are summed over its threads, and may vary from run to run",
                   counts->collector_name);
    if (counts->outcome == OUTCOME_OK && plan->collector->plain->collect && counts->pauses == 0)
        tell_words(
            EVENT_WARNING,
            "%s never collected on %s in %s, which says nothing about it: try a smaller --heap",
            counts->collector_name, counts->workload, human_size((double)counts->heap_bytes).chars);
}

static char *id_of(const simulation *self, const run_plan *plan) {
    const simulated_machine *machine = self->machine;
    uint64_t key = hash_string(hash_string(0, self->valgrind), machine->name);
    key = hash_bytes(key, &machine->d1, sizeof machine->d1);
    return untimed_id(plan, hash_bytes(key, &machine->ll, sizeof machine->ll));
}

static bool add_counts(simulation *self, const cell *own) {
    char *id = id_of(self, &own->plan);
    record_list *found = self->found;
    bool is_saved = keep_saved(&self->saved, id, found);
    cache_record *counts =
        is_saved ? (cache_record *)found->items[found->count - 1] : simulate(self, &own->plan, id);
    bool going;
    if (counts) {
        judge(self, own, counts);
        going = is_saved || experiment_keep(self->design, &counts->head, id, found, self->why);
        publish_last(found);
    } else {
        going = survive_loss(&own->plan, self->why, &self->losses);
    }
    self->resumed += is_saved;
    free(id);
    return going;
}

static bool simulate_cells(simulation *self, const cell_layout *layout) {
    const experiment *design = self->design;
    bool going = true;
    for (size_t i = 0; going && i < design->workloads.count; i++)
        going = check_one_thread(&design->workloads.items[i],
                                 "all but the first would count as the collector's", self->why) &&
                establish_reference(&self->references[i], design, &design->workloads.items[i],
                                    self->why);
    TELL(EVENT_TASK, going ? layout->cells.count : 0, "simulations");
    for (size_t i = 0; going && i < layout->cells.count; i++) {
        tell_step(&layout->cells.items[i].plan, i);
        going = add_counts(self, &layout->cells.items[i]);
    }
    TELL(EVENT_TASK_END, self->found->count);
    if (self->resumed > 0)
        tell_words(EVENT_REMARK, "resuming: %zu of %zu simulations were already in %s",
                   self->resumed, layout->cells.count, design->asked.out);
    return going && check_losses(self->losses, self->why);
}

bool count_cycles(const experiment *design, const simulated_machine *machine, record_list *found,
                  problem *why) {
    simulation self = {.design = design,
                       .machine = machine,
                       .valgrind = valgrind_version(why),
                       .references = must_alloc(design->workloads.count, sizeof *self.references),
                       .found = found,
                       .why = why};
    cell_layout layout = {.design = design, .method = {.runs = 1}};
    bool done = self.valgrind && experiment_recall(design, &cache_type, &self.saved, why) &&
                lay_out_cells(&layout, why) && simulate_cells(&self, &layout);
    free(layout.cells.items);
    record_set_free(&self.saved);
    free(self.references);
    free(self.valgrind);
    return done;
}
