/* The bundled programs, for the rest of this folder. */
#pragma once

#include "languages/program.h"

/* Measured, unless there is an `output`. */
noreturn void run_bundled(gc_run *run, const gc_workload *workload, FILE *output);
