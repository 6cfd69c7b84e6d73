#include "harness/run/experiment.h"

#include "languages/languages.h"

static const chosen_collector *find_baseline(const collector_list *among,
                                             const chosen_collector *named, bool by_name_alone) {
    for (size_t i = 0; i < among->count; i++)
        if (g_str_equal(among->items[i].spec, named->spec))
            return &among->items[i];
    for (size_t i = 0; i < among->count && by_name_alone; i++)
        if (among->items[i].plain == named->plain)
            return &among->items[i];
    return NULL;
}

/* `rule` numbers the rule for growth, and `label` is its name, or NULL if none was named. */
static bool set_baseline(experiment *self, const char *spec, size_t rule, const char *label,
                         problem *why) {
    g_autofree collector_list named = {0};
    if (!add_collectors(spec, &named, why))
        return bad_input(why, "--baseline: %s", why->message);
    const chosen_collector *found =
        named.count == 1 ? find_baseline(&self->collectors, named.items, !strchr(spec, ':')) : NULL;
    if (!found)
        return bad_input(
            why, "--baseline: '%s' is not one of the collectors compared: add it to -c", spec);
    self->baseline = (size_t)(found - self->collectors.items) + rule;
    self->baseline_name = label ? with_variant(found->spec, label) : found->spec;
    return true;
}

/* It may name one rule's row, as in immix@2x. */
static bool choose_baseline(experiment *self, const char *spec, problem *why) {
    const string_list *rules = &self->chosen->growth_rules;
    for (size_t i = 0; i < rules->count; i++) {
        const char *label = growth_label(rules->items[i]), *plain = without_variant(spec, label);
        if (!g_str_equal(plain, spec))
            return set_baseline(self, plain, i, label, why);
    }
    return set_baseline(self, spec, 0, NULL, why);
}

static bool can_take_part(const experiment *self, const chosen_collector *collector,
                          gc_error *error) {
    EACH(workload, self->workloads)
        if (!gc_workload_for(workload->program, collector->plain, error) ||
            !gc_check_workload_threads(workload->program, &workload->args, collector->plain,
                                       &collector->args, error))
            return false;
    const string_list *rules = &self->chosen->growth_rules;
    return !rules->count ||
           gc_check_growth(*rules->items, collector->plain, &collector->args, error);
}

/* A collector that needs a barrier which a workload lacks, or cannot serve its threads, or cannot
 * grow, is left out, or if named, refused. */
static bool leave_out_unfit(experiment *self, problem *why) {
    collector_list *list = &self->collectors;
    gc_error error;
    for (size_t i = 0; i < list->count;) {
        chosen_collector *collector = list->items + i;
        if (can_take_part(self, collector, &error)) {
            i++;
            continue;
        }
        if (!collector->implied || list->count == 1)
            return bad_input(why, "%s", error.message);
        tell_words(EVENT_REMARK, "leaving out %s: %s", collector->plain->name, error.message);
        memmove(collector, collector + 1, (--list->count - i) * sizeof *collector);
    }
    return true;
}

/* Each collector takes part once for each rule. */
static void apply_growth_rules(experiment *self) {
    const string_list *rules = &self->chosen->growth_rules;
    if (rules->count == 0)
        return;
    collector_list growing = {0};
    for (size_t i = 0; i < self->collectors.count * rules->count; i++) {
        chosen_collector one = self->collectors.items[i / rules->count];

        one.grow = rules->items[i % rules->count];
        LIST_PUSH(growing, one);
    }
    free(self->collectors.items);
    self->collectors = growing;
}

/* A program lays out its own numbers and strings, in words of this machine. */
static bool check_word(const experiment *self, problem *why) {
    for (size_t i = 0; self->conditions.word_bytes != GC_WORD_BYTES && i < self->workloads.count;
         i++) {
        const chosen_workload *workload = &self->workloads.items[i];
        if (!workload->path || is_source_file(workload->path))
            return bad_input(why,
                             "--word 4 does not apply to %s, which is a program and has words of 8 "
                             "bytes. It is for a trace, a heap snapshot or a heap dump",
                             workload->name);
    }
    return true;
}

/* Names the workloads that are, or that are not, a heap at one instant. */
static void warn_if_unused(const experiment *self, const char *flag, bool if_still,
                           const char *reason) {
    g_autofree string_list unaffected = {0};
    EACH(workload, self->workloads)
        if (workload->program->only_traces == if_still)
            add_once(&unaffected, workload->name);
    if (unaffected.count)
        tell_words(EVENT_WARNING, "%s does not apply to %s: %s", flag, join_names(&unaffected),
                   reason);
}

static void warn_of_unused_options(const experiment *self) {
    const run_conditions *conditions = &self->conditions;
    const char *still =
        "a heap snapshot or dump allocates only while it is loaded, which is not measured";
    if (self->chosen->counts_collections)
        warn_if_unused(self, "--collections", false,
                       "only a heap snapshot or dump is collected a set number of times");
    if (conditions->trigger < 1)
        warn_if_unused(self, "--trigger", true, still);
    if (conditions->stress && !conditions->verify)
        warn_if_unused(self, "--stress", true, still);
}

void warn_of_collections(const experiment *self, const char *reason) {
    if (self->chosen->counts_collections)
        warn_if_unused(self, "--collections", true, reason);
}

static bool read_ballast(run_conditions *conditions, problem *why) {
    ballast_request *ballast = &conditions->ballast;
    uint64_t hash;
    if (!ballast->path)
        return true;
    if (!read_ballast_file(conditions, why) || !hash_file(ballast->path, &hash, why))
        return false;
    ballast->hash = hash_digits(hash);
    warn_of_unreachable(ballast->path, ballast->graph->unreachable_share);
    return true;
}

bool experiment_choose(experiment *self, const settings *chosen, const char *collectors,
                       problem *why) {
    *self = (experiment){chosen, chosen->conditions, .baseline = SIZE_MAX, .baseline_name = ""};
    self->conditions.cuts_off =
        !collectors &&
        (chosen->has_xmin ? !chosen->has_timeout : !names_a_collector(&chosen->collectors));
    if (!choose_workloads(&chosen->arguments, &self->workloads, why) || !check_word(self, why))
        return false;
    warn_of_unused_options(self);
    if (!read_ballast(&self->conditions, why))
        return false;
    if (collectors && !*collectors)
        return true;
    if (!(collectors && !chosen->collectors.count
              ? add_collectors(collectors, &self->collectors, why)
              : choose_collectors(&chosen->collectors, &self->collectors, why)) ||
        !leave_out_unfit(self, why))
        return false;
    apply_growth_rules(self);
    return !chosen->baseline || choose_baseline(self, chosen->baseline, why);
}

bool check_one_workload(const experiment *self, problem *why) {
    return self->workloads.count == 1 ||
           bad_input(why, "'%s' names %zu workloads, where one is needed; compare takes several",
                     self->chosen->arguments.items[0], self->workloads.count);
}

void experiment_free(experiment *self) {
    EACH(row, self->rows)
        free(row->runs.items);
    free(self->rows.items);
    free(self->answers.items);
    free(self->least_heaps.items);
    free(self->workloads.items);
    free(self->collectors.items);
}

heap_request experiment_heap(const experiment *self, size_t index) {
    return self->chosen->heaps.count ? self->chosen->heaps.items[index] : (heap_request){0};
}

size_t experiment_baseline(const experiment *self) {
    return self->baseline == SIZE_MAX ? 0 : self->baseline;
}

run_plan experiment_plan(const experiment *self, size_t workload, size_t collector) {
    return (run_plan){&self->workloads.items[workload], &self->collectors.items[collector],
                      .conditions = self->conditions};
}
