#include "tests/report/synthetic.h"

#include <glob.h>

#include "harness/report/document/escape.h"
#include "harness/store/store.h"

run_record synthetic_failure(const char *workload, const char *collector, outcome ending) {
    run_record run;
    record_init(&run.head, &run_type);
    run.workload = intern(workload);
    run.collector = intern(collector);
    run.heap_bytes = MIB;
    run.outcome = ending;
    run.overhead_bytes = (overhead_summary){0};
    return run;
}

run_record synthetic_run(const char *workload, const char *collector, int64_t total_ns) {
    run_record run = synthetic_failure(workload, collector, OUTCOME_OK);
    int64_t pause = total_ns / 10;
    run.total_ns = total_ns;
    run.gc_ns = pause;
    run.collections = 1;
    run.pause_ns = (pause_summary){1, pause, (double)pause, pause, pause, pause};
    return run;
}

void give_pauses(run_record *run, const char *folder, const pause_list *pauses) {
    problem why;
    run->pauses_file = format_string("%s-%lld.csv", run->collector, (long long)run->heap_bytes);
    const char *path = path_join(folder, run->pauses_file);
    cr_assert(make_folders(folder, &why) && pauses_write(path, pauses, &why), "%s", why.message);
    run->pause_ns = pauses_summarise(pauses);
    run->collections = (int64_t)pauses->count;
    run->gc_ns = 0;
    for (size_t i = 0; i < pauses->count; i++)
        run->gc_ns += pauses->items[i].length_ns;
}

void save_runs(const char *folder, run_record run, int count) {
    problem why;
    cr_assert(make_folders(folder, &why), "%s", why.message);
    for (run.repetition = 1; run.repetition <= count; run.repetition++) {
        json_t *record = record_to_json(&run.head);
        if (!records_append(folder, "runs.jsonl", record, &why))
            cr_assert_fail("%s", why.message);
        json_decref(record);
        if (run.outcome == OUTCOME_OK)
            run.total_ns += 1000;
    }
    record_clear(&run.head);
}

void save_round(run_record run, int round) {
    problem why;
    run.command = "compare";
    run.repetition = round;
    json_t *record = record_to_json(&run.head);
    cr_assert(make_folders("out", &why) && records_append("out", "runs.jsonl", record, &why));
    json_decref(record);
    record_clear(&run.head);
}

void save_at_multiple(const char *workload, const char *collector, double multiple,
                      int64_t total_ns) {
    run_record run = total_ns ? synthetic_run(workload, collector, total_ns)
                              : synthetic_failure(workload, collector, OUTCOME_OUT_OF_MEMORY);
    run.heap_multiple = multiple;
    run.peak_live_bytes = MIB;
    run.heap_bytes = (int64_t)(multiple * MIB);
    save_runs("out", run, total_ns ? 6 : 1);
}

const json_t *result_for(const command_result *report, const char *workload,
                         const char *collector) {
    for (size_t i = 0; i < report->records.count; i++) {
        const json_t *record = report->records.items[i];
        if (g_str_equal(json_get_string(record, "workload"), workload) &&
            g_str_equal(json_get_string(record, "collector"), collector))
            return record;
    }
    cr_assert_fail("no record of %s under %s in:\n%s", workload, collector, report->output);
    return NULL;
}

void expect_within_100_columns(const char *output) {
    g_autofree string_list lines = split_string(output, '\n');
    for (size_t i = 0; i < lines.count; i++)
        cr_expect_leq(display_width(lines.items[i]), 100, "%s", lines.items[i]);
}

size_t count_files(const char *pattern) {
    glob_t found;
    size_t count = glob(pattern, 0, NULL, &found) == 0 ? found.gl_pathc : 0;
    globfree(&found);
    return count;
}
