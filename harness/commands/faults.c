/* gclab faults */
#include "harness/commands/commands.h"

#define LONE_STEPS_PAGE "gclab-steps.html"

/* With --out, the report writes the page, from all the folder's records. */
static bool show_steps(const settings *chosen, const record_list *steps, problem *why) {
    if (!chosen->out && !write_steps_file(steps, LONE_STEPS_PAGE, false, why))
        return false;
    const char *path = chosen->out ? path_join(chosen->out, STEPS_PAGE) : LONE_STEPS_PAGE;
    note("the step view is %s", path);
    return true;
}

int faults_command(const settings *chosen) {
    g_auto(experiment) design = {0};
    problem why;
    bool done =
        (!chosen->steps || check_own_page(chosen->out ? chosen->out : ".",
                                          chosen->out ? STEPS_PAGE : LONE_STEPS_PAGE, &why)) &&
        experiment_choose(&design, chosen, NULL, &why) && count_faults(&design, &why);
    g_autofree record_list found = records_of_type(&design.answers, &faults_type);
    g_autofree record_list steps = records_of_type(&design.answers, &steps_type);
    done = done && (!chosen->steps || show_steps(chosen, &steps, &why));
    int status = status_of_records(found.count ? &found : &steps);
    if (found.count && !chosen->json)
        print_table(stdout, "", faults_table(&found));
    return end_measuring(status, done ? NULL : &why, chosen->out, NULL);
}
