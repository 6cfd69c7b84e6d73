/* From a command line to settings. It neither prints, exits nor touches a file. */
#pragma once

#include "harness/cli/settings.h"

/* `words` leaves out the program's name. The settings need freeing whatever the result. */
bool parse_command_line(size_t count, const char *const *words, settings *chosen, problem *why);

/* "gclab" and the words, as a line for a shell. The caller frees it. */
const char *quoted_command(size_t count, const char *const *words);
