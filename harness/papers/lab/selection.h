/* Which claims a command line names. A name is PAPER/CLAIM, or any whole components at its start.
 */
#pragma once

#include "harness/papers/lab/paper.h"

/* Refuses a name that selects nothing, with the nearest that does. */
bool check_selection(const string_list *names, problem *why);

/* No names at all select everything. */
bool is_selected(const string_list *names, const paper *source, const char *id);

/* Every PAPER/CLAIM, and the name of each study that has no claims. */
string_list every_id(void);
