/* Made-up runs, saved as compare saves real ones, so that a test knows the right answers. */
#pragma once

#include "harness/store/pauses.h"
#include "tests/support/command.h"

#define MS INT64_C(1000000)
#define MIB (INT64_C(1) << 20)

/* A file's name that is markup or code in every language that a report is written in. */
#define AWKWARD_NAME "='a \"b\" `touch ran` $(touch ran) <script>]]>_%s @x|{\\ \u65e5\u672c\u8a9e"

/* An ok run in a heap of 1 MiB, with one pause that takes a tenth of its time. */
run_record synthetic_run(const char *workload, const char *collector, int64_t total_ns);
run_record synthetic_failure(const char *workload, const char *collector, outcome ending);

/* Saves the pauses, and sets the run's figures from them. */
void give_pauses(run_record *run, const char *folder, const pause_list *pauses);

/* Saves `count` repetitions, each a microsecond longer than the last, and frees the run. */
void save_runs(const char *folder, run_record run, int count);

/* Saves it in "out" as that round of a comparison, and frees it. */
void save_round(run_record run, int round);

/* Six runs with a peak of 1 MiB live, or one that ran out of memory if `total_ns` is 0. */
void save_at_multiple(const char *workload, const char *collector, double multiple,
                      int64_t total_ns);

/* The report record for that workload and collector. */
const json_t *result_for(const command_result *report, const char *workload, const char *collector);

size_t count_files(const char *pattern);

void expect_within_100_columns(const char *output);

/* Runs `gclab report FOLDER ...` where it finds no gnuplot, which is much quicker. */
#define REPORT(status, ...) PROGRAM(status, "env", "PATH=", (GCLAB_PATH), "report", __VA_ARGS__)
