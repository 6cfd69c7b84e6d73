/* Child processes that never outlive the command, a time limit, or Ctrl-C. */
#pragma once

#include <stdint.h>
#include <sys/types.h>

#include "harness/base/message.h"

/* From here on, Ctrl-C, SIGTERM and SIGHUP only set a flag and end the child being waited for, so
 * that the command can tidy up. A second signal ends the command at once. */
void catch_interrupts(void);
bool interrupted(void);

/* As fork, but the child dies with its parent, and inherits no buffered output. */
pid_t process_fork(problem *why);

typedef struct {
    int exit_status; /* if signal is 0 */
    int signal;
    bool timed_out;
} process_end;

/* A timeout of 0 is no limit. */
process_end process_wait(pid_t child, int64_t timeout_ns);

/* Has process_wait call the function a few times a second while a child runs on. NULL ends that. */
void while_waiting(void (*function)(void *context), void *context);

/* A nameless file in memory, for a child to write and its parent to read afterwards: unlike a
 * pipe, it never makes the child wait, and never wakes the parent during a timed run. */
int scratch_file_open(problem *why);
void scratch_file_take(int descriptor, GString *contents); /* and closes it */

/* The path of a copy in memory of a gzipped executable, which lasts as long as this process. NULL
 * if it is damaged, or if the system does not let such a file be run. */
const char *unpack_program(const char *path);

/* Those that this process may run on, within its processor quota, when it first asked. */
size_t usable_cores(void);

/* Another program, such as gnuplot or valgrind. No shell sees the arguments. */
typedef struct {
    const char *const *arguments; /* the program, sought on PATH, its arguments, and NULL */
    const char *folder;           /* where it runs; NULL for here */
    const char *input;            /* its standard input; NULL for none */
    int64_t timeout_ns;           /* 0 for no limit */
} program_call;

typedef struct {
    int status; /* the exit status, or 128 plus the signal that ended it */
    bool timed_out;
    GString *output, *errors;
} program_result;

bool program_is_installed(const char *name);

/* False only if no process could be started. A missing program has status 127. */
bool run_program(const program_call *what, program_result *result, problem *why);
void program_result_free(program_result *result);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(program_result, program_result_free)
