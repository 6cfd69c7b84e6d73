/* gclab minheap */
#include "harness/commands/commands.h"

static int report_faults(const record_list *found) {
    int status = STATUS_DONE;
    for (size_t i = 0; i < found->count; i++) {
        const any_record *record = found->items[i];
        if (outcome_is_fault(record->outcome))
            status = fail(STATUS_FAILED, "%s under %s: %s %s", record->workload, record->collector,
                          outcome_name(record->outcome), record->message);
    }
    return status;
}

int minheap_command(const settings *chosen) {
    g_auto(experiment) design = {0};
    problem why;
    bool whole = experiment_choose(&design, chosen, NULL, &why) && find_minheaps(&design, &why);
    if (!chosen->json && design.answers.count > 0)
        print_table(stdout, "", minheap_table(&design.answers));
    return end_measuring(report_faults(&design.answers), whole ? NULL : &why, chosen->out, NULL);
}
