/* Help, made from the tables of commands and flags. */
#pragma once

#include "harness/cli/commands.h"

/* For one command, or with NULL for gclab as a whole. */
void print_help(FILE *stream, const command *about);
