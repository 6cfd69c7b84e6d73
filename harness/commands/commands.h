/* The commands, and how they end: with a table, an exit status and a folder's report. */
#pragma once

#include "harness/cli/cli.h"
#include "harness/probes/probes.h"

#include "harness/report/report.h"
#include "harness/store/store.h"

/* One for each row of cli/commands.c. Each returns the exit status. */
typedef int command_function(const settings *chosen);

command_function list_command, run_command, compare_command, minheap_command, profile_command,
    faults_command, cache_command, report_command, reproduce_command, record_command, check_command,
    exec_command;

/* One workload in one heap under one collector, which is cheney unless -c names another. */
bool lay_out_one_run(experiment *design, const settings *chosen, problem *why);

void warn_of_interference(const comparison_set *c);

/* For runs that were given --rate. Only running a workload shows whether it marks requests. */
void warn_if_rate_unused(const record_list *runs);

/* Once all the records have been read. */
void count_each_run_once(record_list *records);

/* Writes index.html, plots/ and tables/, having read the comparison's pauses. */
bool save_report(const record_list *records, comparison_set *c, const char *folder, problem *why);
void say_where_the_report_is(const char *folder);

/* Both, from all the records under the folder, unless that is NULL. `options` may be NULL too.
 * Returns `status`, unless this fails and nothing had failed before. */
int end_with_report(int status, const char *folder, const report_options *options);

/* The same, once the problem that stopped the measuring is printed, unless that is NULL. There is
 * then a report only if the other runs went on. */
int end_measuring(int status, const problem *why, const char *folder,
                  const report_options *options);

/* For `faults` and `cache`: notes each run that did not finish, and returns the exit status. */
int status_of_records(const record_list *records);

/* Says what the gate found, and frees it. Returns `status` if that is a failure, else its own. */
int end_with_gate(int status, gate *judged);
