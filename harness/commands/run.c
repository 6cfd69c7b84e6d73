/* gclab run */
#include "harness/commands/commands.h"

bool lay_out_one_run(experiment *design, const settings *chosen, problem *why) {
    return experiment_choose(design, chosen, "cheney", why) && check_one_workload(design, why) &&
           (design->collectors.count == 1 ||
            bad_input(why, "run takes one collector; compare takes several")) &&
           find_least_heaps(design, why) && lay_out_rows(design, why);
}

/* A failed write costs nothing else: the run is shown whatever happens to its files. */
static int present(const settings *chosen, run_record *run, const pause_list *pauses) {
    problem why;
    int status = outcome_status(run->outcome);
    bool saved = chosen->out && save_pauses(run, pauses, chosen->out, &why) &&
                 record_save(&run->head, chosen->out, &why);
    if (chosen->out && !saved)
        status = fail_with(&why);
    if (chosen->pauses && !pauses_write(chosen->pauses, pauses, &why))
        status = fail_with(&why);

    if (chosen->json)
        record_print(&run->head, stdout);
    else
        print_run_summary(run);
    if (run->outcome != OUTCOME_OK)
        note("%s: %s", outcome_name(run->outcome), run->message);
    else if (run_exceeds_memory(run))
        warning("with what it holds outside the heap, this run does not fit in --memory %s",
                human_size((double)run->memory_bytes));
    if (chosen->given & FLAG_BIT(RATE))
        warn_if_rate_unused(&(record_list){(any_record *[]){&run->head}, 1, 0});
    return end_with_report(status, saved ? chosen->out : NULL, NULL);
}

/* `run` always measures, so in a folder it comes after the repetitions that are there. */
static run_record *measure_once(const experiment *design, pause_list *pauses, problem *why) {
    g_autoptr(run_record) planned = planned_run_of_row(design, 0);
    int64_t last = 0;
    EACH(saved, *records_of_job(&run_type, run_job_key(planned)))
        last = MAX(last, MIN(AS_RECORD(run, *saved)->repetition, INT64_MAX - 1));
    number_run(planned, last + 1, ABSENT);
    if (!design->chosen->out) /* so that a loop around the command covers the layouts too */
        planned->layout = g_random_int_range(1, LAYOUTS + 1);
    run_record *run = fair_run(&design->rows.items->plan, planned, ATTEMPTS_AT_A_RUN,
                               &(slow_run_cutoff){0}, pauses, why);
    release_cores();
    return run;
}

int run_command(const settings *chosen) {
    g_auto(experiment) design = {0};
    g_autofree pause_list pauses = {0};
    problem why;
    bool is_ready =
        lay_out_one_run(&design, chosen, &why) && open_results(chosen->out, &run_type, &why);
    g_autoptr(run_record) run = is_ready ? measure_once(&design, &pauses, &why) : NULL;
    return run ? present(chosen, run, &pauses) : fail_with(&why);
}
