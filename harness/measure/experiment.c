#include "harness/measure/experiment.h"

#include "harness/base/hash.h"
#include "harness/measure/events.h"
#include "harness/measure/timed_run.h"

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

static bool choose_baseline(experiment *self, const char *spec, problem *why) {
    collector_list named = {0};
    if (add_collectors(spec, &named, why)) {
        const chosen_collector *found =
            named.count == 1 ? find_baseline(&self->collectors, named.items, !strchr(spec, ':'))
                             : NULL;
        if (found)
            self->baseline = found->spec;
        else
            bad_input(why, "'%s' is not one of the collectors compared: add it to -c", spec);
    }
    collector_list_free(&named);
    return self->baseline || bad_input(why, "--baseline: %s", why->message);
}

static bool runs_all(const chosen_collector *collector, const workload_list *workloads,
                     gc_error *error) {
    for (size_t i = 0; i < workloads->count; i++)
        if (!gc_workload_for(workloads->items[i].program, collector->plain, error))
            return false;
    return true;
}

/* A collector that needs a barrier which a workload lacks is left out, or if named, refused. */
static bool match_barriers(experiment *self, problem *why) {
    collector_list *list = &self->collectors;
    gc_error error;
    for (size_t i = list->count; i-- > 0;) {
        chosen_collector *collector = list->items + i;
        if (runs_all(collector, &self->workloads, &error))
            continue;
        if (!collector->implied || list->count == 1)
            return bad_input(why, "%s", error.message);
        tell_words(EVENT_REMARK, "leaving out %s: %s", collector->plain->name, error.message);
        free(collector->spec);
        memmove(collector, collector + 1, (--list->count - i) * sizeof *collector);
    }
    return true;
}

bool experiment_choose(experiment *self, experiment_request asked, problem *why) {
    *self = (experiment){.asked = asked};
    return choose_workloads(asked.workloads, &self->workloads, why) &&
           choose_collectors(asked.collectors, &self->collectors, why) &&
           match_barriers(self, why) &&
           (!asked.baseline || choose_baseline(self, asked.baseline, why));
}

bool experiment_choose_one(experiment *self, experiment_request asked, problem *why) {
    return experiment_choose(self, asked, why) &&
           (self->workloads.count == 1 ||
            bad_input(why, "'%s' names %zu workloads, where one is needed; compare takes several",
                      asked.workloads->items[0], self->workloads.count));
}

void experiment_free(experiment *self) {
    workload_list_free(&self->workloads);
    collector_list_free(&self->collectors);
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
