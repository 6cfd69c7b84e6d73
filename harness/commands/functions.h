/* A function for each row of cli/commands.c. Each returns the exit status. */
#pragma once

#include "harness/cli/settings.h"

typedef int command_function(const settings *chosen);

command_function list_command, run_command, compare_command, minheap_command, profile_command,
    faults_command, cache_command, report_command, reproduce_command, record_command, check_command,
    exec_command;
