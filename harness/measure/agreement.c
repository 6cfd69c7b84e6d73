#include "harness/measure/agreement.h"

#include "harness/measure/events.h"
#include "harness/measure/survey.h"
#include "languages/languages.h"

static bool any_loaded(const collector_list *collectors) {
    for (size_t i = 0; i < collectors->count; i++)
        if (collectors->items[i].loaded)
            return true;
    return false;
}

/* In a child, since `expect` may be a plug-in's. */
static json_t *knows_its_result(void *context) {
    const chosen_workload *workload = context;
    int64_t result;
    return json_of_integer(workload->program->expect &&
                           workload->program->expect(&workload->args, &result));
}

void warn_if_unchecked(const chosen_workload *workload, int64_t result) {
    if (workload->path && is_source_file(workload->path) && result == program_result_of("", 0))
        tell_words(EVENT_WARNING,
                   "%s prints nothing, so its runs cannot be checked against each other: print "
                   "something that depends on its work",
                   workload->name);
}

static reference_result new_reference(const chosen_workload *workload, int64_t result,
                                      const char *source) {
    warn_if_unchecked(workload, result);
    return (reference_result){result, source};
}

bool establish_reference(reference_result *reference, const experiment *self,
                         const chosen_workload *workload, problem *why) {
    if (!any_loaded(&self->collectors))
        return true;
    child_result known;
    if (!run_in_child(knows_its_result, (void *)workload, self->asked.conditions.timeout_ns, &known,
                      why))
        return false;
    bool checks_itself = known.value && json_integer_value(known.value);
    json_decref(known.value);
    if (checks_itself)
        return true;
    const survey *found = survey_workload(workload, &self->asked.conditions, why);
    if (found && found->result != ABSENT)
        *reference = new_reference(workload, found->result, "a built-in collector");
    return found != NULL;
}

void check_agreement(reference_result *reference, const run_plan *plan, int64_t result,
                     any_record *run) {
    if (run->outcome != OUTCOME_OK)
        return;
    if (!reference->source)
        *reference = new_reference(plan->workload, result, plan->collector->spec);
    if (result == reference->result)
        return;
    run->outcome = OUTCOME_WRONG;
    run->message = format_string("the results disagree: this is %" PRId64 ", and %s gave %" PRId64,
                                 result, reference->source, reference->result);
}
