/* From a command line's settings to what measuring asks for. */
#pragma once

#include "harness/cli/settings.h"
#include "harness/measure/cells.h"

/* Each borrows from the settings. */
experiment_request request_of(const settings *chosen);
timing_method method_of(const settings *chosen);

/* Refuses, before any run, a --fail-above that would have nothing to go by. */
bool check_gate(const experiment *design, const settings *chosen, problem *why);

/* The records of a whole command line. When one is false, the list holds what was done. */
bool records_of_compare(const settings *chosen, run_list *runs, problem *why);
bool records_of_faults(const settings *chosen, record_list *found, record_list *steps,
                       problem *why);
bool records_of_cache(const settings *chosen, record_list *found, problem *why);

/* One workload under one collector, which is cheney unless -c names another. */
bool choose_one_run(experiment *design, const settings *chosen, problem *why);
