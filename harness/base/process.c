#include "harness/base/process.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "harness/base/units.h"
#include "heap/control_group.h"

static const int interrupts[] = {SIGINT, SIGTERM, SIGHUP};
static volatile sig_atomic_t interrupt_seen;

static void on_interrupt(int number) {
    (void)number;
    interrupt_seen = 1;
}

static bool is_ignored(int number) {
    struct sigaction action;
    return sigaction(number, NULL, &action) == 0 && action.sa_handler == SIG_IGN;
}

void catch_interrupts(void) {
    struct sigaction action = {.sa_handler = on_interrupt, .sa_flags = (int)SA_RESETHAND};
    for (size_t i = 0; i < COUNT_OF(interrupts); i++)
        if (interrupts[i] != SIGHUP || !is_ignored(SIGHUP)) /* as under nohup */
            sigaction(interrupts[i], &action, NULL);
}

bool interrupted(void) {
    return interrupt_seen;
}

pid_t process_fork(problem *why) {
    pid_t parent = getpid();
    fflush(NULL);
    if (is_ignored(SIGCHLD)) /* which would throw away the child's status */
        signal(SIGCHLD, SIG_DFL);
    pid_t child = fork();
    if (child < 0)
        failure(why, "cannot start a process: %s", strerror(errno));
    if (child != 0)
        return child;
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent)
        _exit(STATUS_FAILED);
    for (size_t i = 0; i < COUNT_OF(interrupts); i++)
        if (!is_ignored(interrupts[i]))
            signal(interrupts[i], SIG_DFL);
    return 0;
}

/* An interrupt, or in a threaded caller the child's own signal, can slip past the wait. */
enum {
    LONGEST_SLEEP_NS = 200 * 1000 * 1000
};

static void (*waiting_function)(void *context);
static void *waiting_context;

void while_waiting(void (*function)(void *context), void *context) {
    waiting_function = function;
    waiting_context = context;
}

process_end process_wait(pid_t child, int64_t timeout_ns) {
    sigset_t child_ended, before;
    sigemptyset(&child_ended);
    sigaddset(&child_ended, SIGCHLD);
    sigprocmask(SIG_BLOCK, &child_ended, &before);

    process_end end = {0};
    int status = 0;
    int64_t start = monotonic_ns();
    while (waitpid(child, &status, WNOHANG) == 0) {
        int64_t left = timeout_ns ? timeout_ns - (monotonic_ns() - start) : INT64_MAX;
        end.timed_out = left <= 0;
        if (end.timed_out || interrupted()) {
            kill(child, SIGKILL);
            while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
            }
            break;
        }
        struct timespec sleep = {.tv_nsec = left < LONGEST_SLEEP_NS ? left : LONGEST_SLEEP_NS};
        if (sigtimedwait(&child_ended, NULL, &sleep) < 0 && waiting_function)
            waiting_function(waiting_context);
    }
    sigprocmask(SIG_SETMASK, &before, NULL);
    end.signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
    end.exit_status = WIFEXITED(status) ? WEXITSTATUS(status) : 0;
    return end;
}

int scratch_file_open(problem *why) {
    int descriptor = memfd_create("gclab", MFD_CLOEXEC);
    if (descriptor < 0)
        failure(why, "cannot make a file in memory: %s", strerror(errno));
    return descriptor;
}

void scratch_file_take(int descriptor, text *contents) {
    char block[16 * 1024];
    ssize_t length;
    for (off_t at = 0; (length = pread(descriptor, block, sizeof block, at)) > 0; at += length)
        text_add_bytes(contents, block, (size_t)length);
    close(descriptor);
}

size_t usable_cores(void) {
    static size_t cores;
    if (!cores)
        cores = gc_usable_cores("");
    return cores;
}
