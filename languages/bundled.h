/* The bundled programs, for the rest of this folder. */
#pragma once

#include "languages/program.h"

/* A workload's `run`, for one whose host has read its files into run->sources. */
void run_sources(gc_run *run);

/* Measured, unless there is an `output`. */
noreturn void run_bundled(gc_run *run, const gc_workload *workload, FILE *output);
