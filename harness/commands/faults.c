/* gclab faults */
#include "harness/cli/endings.h"
#include "harness/cli/requests.h"
#include "harness/commands/functions.h"
#include "harness/report/report.h"
#include "harness/store/own_files.h"

#define LONE_STEPS_PAGE "gclab-steps.html"

/* With --out, the report writes the page, from all the folder's records. */
static bool show_steps(const settings *chosen, const record_list *steps, problem *why) {
    if (!chosen->out && !write_steps_file(steps, LONE_STEPS_PAGE, false, why))
        return false;
    const char *path =
        chosen->out ? path_join(chosen->out, STEPS_PAGE) : g_intern_string(LONE_STEPS_PAGE);
    note("the step view is %s", path);
    return true;
}

int faults_command(const settings *chosen) {
    record_list found = {0}, steps = {0};
    problem why;
    bool done =
        (!chosen->steps || check_own_page(chosen->out ? chosen->out : ".",
                                          chosen->out ? STEPS_PAGE : LONE_STEPS_PAGE, &why)) &&
        records_of_faults(chosen, &found, chosen->steps ? &steps : NULL, &why) &&
        (!chosen->steps || show_steps(chosen, &steps, &why));
    record_list_free(&steps);
    int status = status_of_records(&found);
    if (found.count && !chosen->json)
        print_table(stdout, "", faults_table(&found));
    fflush(stdout);
    record_list_free(&found);
    return end_measuring(status, done ? NULL : &why, chosen->out, NULL);
}
