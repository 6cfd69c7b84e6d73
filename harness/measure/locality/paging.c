#include "harness/measure/locality/paging.h"

#include "harness/base/hash.h"
#include "harness/base/units.h"
#include "harness/measure/locality/snug_heap.h"
#include "harness/measure/locality/steps.h"
#include "harness/measure/locality/watch.h"
#include "harness/measure/losses.h"
#include "harness/measure/sizing.h"

typedef LIST(run_plan) plan_list;

static bool plan_traceable(const experiment *self, plan_list *plans, problem *why) {
    if (!check_one_thread(self->workloads.items, "the heap that they leave would not repeat", why))
        return false;
    for (size_t i = 0; i < self->collectors.count; i++) {
        const char *reason = why_untraceable(&self->collectors.items[i]);
        if (reason)
            tell_words(EVENT_REMARK, "leaving out %s: %s", self->collectors.items[i].plain->name,
                       reason);
        else
            LIST_PUSH(*plans, experiment_plan(self, 0, i));
        if (!reason && cores_needed(&self->collectors.items[i]) > 1)
            tell_words(
                EVENT_REMARK,
                "%s does all its work on one thread here, so that its accesses have one order",
                self->collectors.items[i].plain->name);
    }
    return plans->count > 0 || bad_input(why, "none of the chosen collectors can be traced");
}

/* One heap for all the plans that have none yet. */
static bool size_the_rest(run_plan *plans, size_t count, heap_request request, uint64_t page_words,
                          problem *why) {
    collector_list rest = {0};
    for (size_t i = 0; i < count; i++)
        if (!plans[i].heap_bytes)
            LIST_PUSH(rest, *plans[i].collector);
    heap_size size = {0};
    bool sized = rest.count == 0 ||
                 size_heap(request, plans->workload, &rest, &plans->conditions, &size, why);
    free(rest.items);
    for (size_t i = 0; sized && i < count; i++)
        if (!plans[i].heap_bytes)
            plans[i].heap_bytes =
                whole_page_pairs(size.bytes, page_words * plans->conditions.word_bytes);
    return sized;
}

/* In whole pairs of pages. With {0} as the request, a structure that is traced just after building
 * gets a snug heap for each collector, and any other workload the heap that `compare` would choose.
 */
static bool size_fault_heaps(run_plan *plans, size_t count, heap_request request,
                             const fault_question *question, problem *why) {
    uint64_t built_bytes = 0, page_words = question->page_words;
    bool ours_to_choose = !request.bytes && !(request.multiple > 0) && !question->at;
    if (ours_to_choose && !find_built_bytes(plans, &built_bytes, why))
        return false;
    for (size_t i = 0; i < count; i++)
        if (!find_snug_heap(&plans[i], built_bytes, page_words, &plans[i].heap_bytes, why))
            return false;
    return size_the_rest(plans, count, request, page_words, why);
}

static bool add_steps(const experiment *self, run_plan plan, uint64_t at, record_set *saved,
                      record_list *steps, problem *why) {
    heap_request asked = experiment_heap(self, 0);
    if (!at && !asked.bytes && !(asked.multiple > 0))
        plan.heap_bytes += DEAD_PAIRS_ROOM * plan.conditions.word_bytes;
    char *id = untimed_id(&plan, hash_string(at, steps_type.name));
    bool added = keep_saved(saved, id, steps);
    if (!added) {
        steps_record *record = record_steps(&plan, at, why);
        added = record && experiment_keep(self, &record->head, id, steps, why);
    }
    free(id);
    return added;
}

static bool add_faults(const experiment *self, const run_plan *plan, const fault_question *question,
                       record_set *saved, record_list *found, problem *why) {
    uint64_t key = hash_number(hash_number(0, question->page_words), question->at);
    for (size_t i = 0; i < question->frame_count; i++)
        key = hash_number(key, question->frames[i]);
    char *id = untimed_id(plan, key);
    size_t before = found->count;
    bool going = keep_saved(saved, id, found);
    faults_record *record = going ? NULL : measure_faults(plan, question, why);
    if (record && (*record->kind || record->outcome != OUTCOME_OK)) {
        going = experiment_keep(self, &record->head, id, found, why);
    } else if (record) {
        tell_words(EVENT_REMARK, "leaving out %s: %s in a heap of %s", record->collector_name,
                   record->message, exact_size(plan->heap_bytes).chars);
        record_free(&record->head);
        going = true;
    }
    if (found->count > before)
        publish_last(found);
    free(id);
    return going;
}

bool count_faults(const experiment *design, const fault_question *question, record_list *found,
                  record_list *steps, problem *why) {
    plan_list plans = {0};
    record_set saved = {0};
    bool going =
        experiment_recall(design, &faults_type, &saved, why) &&
        (!steps || experiment_recall(design, &steps_type, &saved, why)) &&
        plan_traceable(design, &plans, why) &&
        size_fault_heaps(plans.items, plans.count, experiment_heap(design, 0), question, why);
    TELL(EVENT_TASK, going ? plans.count : 0, "collectors");
    size_t done = 0, losses = 0;
    for (; going && done < plans.count; done++) {
        const run_plan *plan = &plans.items[done];
        tell_step(plan, done);
        if (steps)
            going = add_steps(design, *plan, question->at, &saved, steps, why);
        going = (going && add_faults(design, plan, question, &saved, found, why)) ||
                survive_loss(plan, why, &losses);
    }
    TELL(EVENT_TASK_END, done);
    free(plans.items);
    record_set_free(&saved);
    return going && check_losses(losses, why) &&
           (found->count > 0 ||
            bad_input(why, "no run reached collection %llu: lower --at, or give a smaller --heap",
                      (unsigned long long)question->at));
}
