#include "harness/measure/experiment.h"

#include "harness/base/hash.h"
#include "harness/base/names.h"
#include "harness/measure/events.h"
#include "harness/measure/timed_run.h"
#include "languages/languages.h"

#include <string.h>

static const chosen_collector *find_baseline(const collector_list *among,
                                             const chosen_collector *named, bool by_name_alone) {
    for (size_t i = 0; i < among->count; i++)
        if (same_string(among->items[i].spec, named->spec))
            return &among->items[i];
    for (size_t i = 0; i < among->count && by_name_alone; i++)
        if (among->items[i].plain == named->plain)
            return &among->items[i];
    return NULL;
}

/* `rule` numbers the rule for growth, and `label` is its name, or NULL if none was named. */
static bool set_baseline(experiment *self, const char *spec, size_t rule, const char *label,
                         problem *why) {
    collector_list named = {0};
    if (add_collectors(spec, &named, why)) {
        const chosen_collector *found =
            named.count == 1 ? find_baseline(&self->collectors, named.items, !strchr(spec, ':'))
                             : NULL;
        if (found) {
            self->baseline = found + rule;
            self->baseline_name =
                label ? with_variant(found->spec, label) : copy_string(found->spec);
        } else {
            bad_input(why, "'%s' is not one of the collectors compared: add it to -c", spec);
        }
    }
    collector_list_free(&named);
    return self->baseline || bad_input(why, "--baseline: %s", why->message);
}

/* It may name one rule's row, as in immix@2x. */
static bool choose_baseline(experiment *self, const char *spec, problem *why) {
    const string_list *rules = &self->asked.growth_rules;
    for (size_t i = 0; i < rules->count; i++) {
        char *label = growth_label(rules->items[i]), *plain = without_variant(spec, label);
        bool names_it = !same_string(plain, spec);
        bool found = names_it && set_baseline(self, plain, i, label, why);
        free(label);
        free(plain);
        if (names_it)
            return found;
    }
    return set_baseline(self, spec, 0, NULL, why);
}

static bool can_take_part(const experiment *self, const chosen_collector *collector,
                          gc_error *error) {
    for (size_t i = 0; i < self->workloads.count; i++) {
        const chosen_workload *workload = self->workloads.items + i;
        if (!gc_workload_for(workload->program, collector->plain, error) ||
            !gc_check_workload_threads(workload->program, &workload->args, collector->plain,
                                       &collector->args, error))
            return false;
    }
    const string_list *rules = &self->asked.growth_rules;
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
        free(collector->spec);
        memmove(collector, collector + 1, (--list->count - i) * sizeof *collector);
    }
    return true;
}

/* Each collector takes part once for each rule. */
static void apply_growth_rules(experiment *self) {
    const string_list *rules = &self->asked.growth_rules;
    if (rules->count == 0)
        return;
    collector_list growing = {0};
    for (size_t i = 0; i < self->collectors.count * rules->count; i++) {
        chosen_collector one = self->collectors.items[i / rules->count];
        one.spec = copy_string(one.spec);
        one.grow = rules->items[i % rules->count];
        LIST_PUSH(growing, one);
    }
    collector_list_free(&self->collectors);
    self->collectors = growing;
}

/* A program lays out its own numbers and strings, in words of this machine. */
static bool check_word(const experiment *self, problem *why) {
    for (size_t i = 0;
         self->asked.conditions.word_bytes != GC_WORD_BYTES && i < self->workloads.count; i++) {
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
    name_list unaffected = {0};
    for (size_t i = 0; i < self->workloads.count; i++) {
        const chosen_workload *workload = &self->workloads.items[i];
        if (workload->program->only_traces == if_still &&
            (!unaffected.count ||
             !same_string(unaffected.items[unaffected.count - 1], workload->name)))
            LIST_PUSH(unaffected, workload->name);
    }
    text names = {0};
    text_add_names(&names, unaffected.items, unaffected.count);
    if (unaffected.count)
        tell_words(EVENT_WARNING, "%s does not apply to %s: %s", flag, names.chars, reason);
    text_free(&names);
    free(unaffected.items);
}

static void warn_of_unused_options(const experiment *self) {
    const run_conditions *conditions = &self->asked.conditions;
    const char *still =
        "a heap snapshot or dump allocates only while it is loaded, which is not measured";
    if (self->asked.counts_collections)
        warn_if_unused(self, "--collections", false,
                       "only a heap snapshot or dump is collected a set number of times");
    if (conditions->trigger < 1)
        warn_if_unused(self, "--trigger", true, still);
    if (conditions->stress && !conditions->verify)
        warn_if_unused(self, "--stress", true, still);
}

void warn_of_collections(const experiment *self, const char *reason) {
    if (self->asked.counts_collections)
        warn_if_unused(self, "--collections", true, reason);
}

bool experiment_choose_workloads(experiment *self, experiment_request asked, problem *why) {
    *self = (experiment){.asked = asked};
    if (!choose_workloads(asked.workloads, &self->workloads, why) || !check_word(self, why))
        return false;
    warn_of_unused_options(self);
    return read_ballast_file(&self->asked.conditions, why);
}

bool experiment_choose(experiment *self, experiment_request asked, problem *why) {
    if (!experiment_choose_workloads(self, asked, why) ||
        !choose_collectors(asked.collectors, &self->collectors, why) || !leave_out_unfit(self, why))
        return false;
    apply_growth_rules(self);
    return !asked.baseline || choose_baseline(self, asked.baseline, why);
}

bool experiment_choose_one(experiment *self, experiment_request asked, problem *why) {
    return experiment_choose(self, asked, why) &&
           (self->workloads.count == 1 ||
            bad_input(why, "'%s' names %zu workloads, where one is needed; compare takes several",
                      asked.workloads->items[0], self->workloads.count));
}

void experiment_free(experiment *self) {
    free(self->baseline_name);
    workload_list_free(&self->workloads);
    collector_list_free(&self->collectors);
    ballast_file_free(self->asked.conditions.ballast.file);
}

heap_request experiment_heap(const experiment *self, size_t index) {
    return self->asked.heaps->count ? self->asked.heaps->items[index] : (heap_request){0};
}

run_plan experiment_plan(const experiment *self, size_t workload, size_t collector) {
    return (run_plan){&self->workloads.items[workload], &self->collectors.items[collector], 0,
                      self->asked.conditions};
}

any_record *take_saved(record_list *saved, const char *id) {
    for (size_t i = saved->count; i-- > 0;) {
        any_record *record = saved->items[i];
        if (record && same_string(record->id, id)) {
            saved->items[i] = NULL;
            return record;
        }
    }
    return NULL;
}

bool experiment_recall(const experiment *self, const record_type *type, record_set *saved,
                       problem *why) {
    const char *out = self->asked.out;
    return !out ||
           (results_folder_claim(out, why) && records_read_saved(saved, out, type->file, why));
}

char *untimed_id(const run_plan *plan, uint64_t question) {
    run_record run = planned_run(plan);
    uint64_t key = hash_number(run_cell_key(&run), question);
    run_record_free(&run);
    return hash_digits(key);
}

bool keep_saved(record_set *saved, const char *id, record_list *kept) {
    any_record *record = take_saved(&saved->others, id);
    if (!record || record->outcome == OUTCOME_TIMEOUT) {
        record_free(record);
        return false;
    }
    LIST_PUSH(*kept, record);
    return true;
}

bool experiment_keep(const experiment *self, any_record *record, const char *id, record_list *kept,
                     problem *why) {
    replace_string(&record->id, id);
    replace_string(&record->command, self->asked.command_line ? self->asked.command_line : "");
    LIST_PUSH(*kept, record);
    return !self->asked.out || record_save(record, self->asked.out, why);
}

void publish_last(const record_list *kept) {
    TELL(EVENT_RECORD, .record = kept->items[kept->count - 1]);
}
