/* gclab run */
#include "harness/cli/endings.h"
#include "harness/cli/flags.h"
#include "harness/cli/requests.h"
#include "harness/commands/functions.h"
#include "harness/measure/cores.h"
#include "harness/measure/results.h"

/* `run` always measures, so in a folder it comes after the repetitions that are there. */
static bool number_run(run_record *run, const char *out, problem *why) {
    record_set saved = {0};
    bool opened = !out || results_open(out, &run_type, &saved, why);
    uint64_t key = run_cell_key(run);
    int64_t last = 0;
    for (size_t i = 0; i < saved.runs.count; i++)
        if (run_cell_key(&saved.runs.items[i]) == key)
            last = MAX(last, MIN(saved.runs.items[i].repetition, INT64_MAX - 1));
    record_set_free(&saved);
    set_repetition(run, last + 1);
    return opened;
}

/* A failed write costs nothing else: the run is shown whatever happens to its files. */
static int present(const settings *chosen, run_record *run, const pause_list *pauses) {
    problem why;
    int status = outcome_status(run->outcome);
    bool saved = chosen->out && results_save_run(chosen->out, run, pauses, &why);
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
    if (chosen->given & FLAG_BIT(RATE))
        warn_if_rate_unused(&(record_list){&(any_record *){(any_record *)run}, 1, 0});
    return end_with_report(status, saved ? chosen->out : NULL, NULL);
}

static int run_cell(const settings *chosen, const cell_layout *layout) {
    run_record run = cell_record(layout, 0);
    pause_list pauses = {0};
    problem why;
    keep_run_to_cores(&layout->cells.items[0].plan, &run);
    bool measured = number_run(&run, chosen->out, &why) &&
                    measure_run(&layout->cells.items[0].plan, &run, &pauses, &why);
    release_cores();
    int status = measured ? present(chosen, &run, &pauses) : fail_with(&why);
    free(pauses.items);
    run_record_free(&run);
    return status;
}

int run_command(const settings *chosen) {
    catch_interrupts();
    experiment design;
    cell_layout layout = {.design = &design, .method = method_of(chosen)};
    problem why;
    bool planned = choose_one_run(&design, chosen, &why) && lay_out_cells(&layout, &why);
    int status = planned ? run_cell(chosen, &layout) : fail_with(&why);
    free(layout.cells.items);
    experiment_free(&design);
    return status;
}
