/* The --out folder of a command that measures. */
#pragma once

#include "harness/store/pauses.h"
#include "harness/store/store.h"

/* Claims the folder and reads the records of one type that it holds. Refuses a folder whose records
 * came from another build of gclab or of a plug-in. `saved` needs freeing whatever the result. */
bool results_open(const char *folder, const record_type *type, record_set *saved, problem *why);

/* Saves the pauses, and then the record that names them. Sets the run's `folder`. */
bool results_save_run(const char *folder, run_record *run, const pause_list *pauses, problem *why);

/* Whether a saved run's file of pauses is there but cannot be read whole, as after a power cut. */
bool has_damaged_pauses(const run_record *run);

/* Removes saved runs, given in the order read, with their pauses. */
bool results_discard(const char *folder, const record_list *runs, problem *why);

/* Numbers a planned run, whose heat is set if it has one, and gives it its id. */
void set_repetition(run_record *run, int64_t repetition);
