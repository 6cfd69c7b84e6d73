/* A profile record for each workload of an experiment. */
#pragma once

#include "harness/measure/experiment.h"

/* Appends to `found`, and saves or resumes if there is a folder. The collectors play no part. */
bool profile_workloads(const experiment *design, record_list *found, problem *why);
