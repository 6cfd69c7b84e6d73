/* gclab minheap */
#include "harness/measure/minheap.h"
#include "harness/cli/endings.h"
#include "harness/cli/requests.h"
#include "harness/commands/functions.h"
#include "harness/report/report.h"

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
    catch_interrupts();
    experiment design;
    record_list found = {0};
    problem why;
    bool whole = experiment_choose(&design, request_of(chosen), &why) &&
                 find_minheaps(&design, chosen->budget_ns, &found, &why);
    if (!chosen->json && found.count > 0)
        print_table(stdout, "", minheap_table(&found));
    int status = report_faults(&found);
    record_list_free(&found);
    experiment_free(&design);
    return end_measuring(status, whole ? NULL : &why, chosen->out, NULL);
}
