/* Runs in processes of their own, so that a crash or a hang is only an outcome. */
#pragma once

#include "harness/runner/execute.h"

/* Has the runner make the plan's run, under its timeout, with one of the probes of runner/main.c.
 * Takes the question over, which may be NULL.
 *
 * False for bad input, for a heap that cannot be made, after Ctrl-C, and with `lost_a_run` if the
 * process was killed from outside or gclab itself failed in it. */
bool run_probe(const char *probe, const run_plan *plan, json_t *question, execution *ran,
               problem *why);

/* The same under another program, such as valgrind, whose words come first. */
bool run_probe_under(const string_list *launcher, const char *probe, const run_plan *plan,
                     json_t *question, execution *ran, problem *why);

/* The same in a copy of this process, for an unmeasured program that the runner does not hold. */
bool execute(const run_plan *plan, const run_observer *observer, execution *ran, problem *why);

/* Likewise calls a function that may be a plug-in's. What it returns is the findings. */
bool ask_child(json_t *(*function)(const void *context), const void *context, execution *ran,
               problem *why);

/* The least of the machine's memory, its control groups' limits and that on address space. */
uint64_t usable_memory(void);

/* Once for a snapshot or a dump, as ballast or as a workload, if it is over a tenth. */
void warn_of_unreachable(const char *path, double share);
