#include "harness/base/base.h"

#include <signal.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <zlib.h>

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
    for (size_t i = 0; i < G_N_ELEMENTS(interrupts); i++)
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
    for (size_t i = 0; i < G_N_ELEMENTS(interrupts); i++)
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
    int descriptor = memfd_create("gclab", 0);
    if (descriptor < 0)
        failure(why, "cannot make a file in memory: %s", strerror(errno));
    return descriptor;
}

const char *unpack_program(const char *path) {
    int copy = memfd_create(path_name(path), MFD_CLOEXEC), length = -1;
    gzFile packed = copy < 0 ? NULL : gzopen(path, "rbe");
    char block[64 * 1024];
    while (packed && (length = gzread(packed, block, sizeof block)) > 0 &&
           write_all(copy, block, (size_t)length))
        continue;
    const char *unpacked = format_string("/proc/self/fd/%d", copy);
    if (gzclose(packed) == Z_OK && length == 0 && access(unpacked, X_OK) == 0)
        return unpacked;
    if (copy >= 0)
        close(copy);
    return NULL;
}

void scratch_file_take(int descriptor, GString *contents) {
    char block[16 * 1024];
    ssize_t length;
    for (off_t at = 0; (length = pread(descriptor, block, sizeof block, at)) > 0; at += length)
        g_string_append_len(contents, block, (gssize)((size_t)length));
    close(descriptor);
}

size_t usable_cores(void) {
    static size_t cores;
    if (!cores)
        cores = gc_usable_cores("");
    return cores;
}

enum {
    STREAMS = 3,
    CANNOT_RUN = 127
};

bool program_is_installed(const char *name) {
    g_autofree char *path = g_find_program_in_path(name);
    return path;
}

static _Noreturn void become(const program_call *what, const int streams[STREAMS]) {
    lseek(streams[STDIN_FILENO], 0, SEEK_SET);
    for (int i = 0; i < STREAMS; i++)
        dup2(streams[i], i);
    if (!what->folder || chdir(what->folder) == 0)
        execvp(what->arguments[0], (char *const *)what->arguments);
    dprintf(STDERR_FILENO, "cannot run %s: %s\n", what->arguments[0], strerror(errno));
    _exit(CANNOT_RUN);
}

static bool run_with(const program_call *what, const int streams[STREAMS], program_result *result,
                     problem *why) {
    if (what->input && !write_all(streams[STDIN_FILENO], what->input, strlen(what->input)))
        return failure(why, "cannot pass input to %s: %s", what->arguments[0], strerror(errno));
    pid_t child = process_fork(why);
    if (child < 0)
        return false;
    if (child == 0)
        become(what, streams);
    process_end end = process_wait(child, what->timeout_ns);
    result->status = end.signal ? 128 + end.signal : end.exit_status;
    result->timed_out = end.timed_out;
    return true;
}

bool run_program(const program_call *what, program_result *result, problem *why) {
    *result = (program_result){.output = g_string_new(NULL), .errors = g_string_new(NULL)};
    int streams[STREAMS];
    bool ready = true;
    for (int i = 0; i < STREAMS; i++) {
        streams[i] = scratch_file_open(why);
        ready &= streams[i] >= 0;
    }
    bool ran = ready && run_with(what, streams, result, why);
    close(streams[STDIN_FILENO]);
    scratch_file_take(streams[STDOUT_FILENO], result->output);
    scratch_file_take(streams[STDERR_FILENO], result->errors);
    return ran;
}

void program_result_free(program_result *result) {
    if (!result->output)
        return;
    g_string_free(result->output, true);
    g_string_free(result->errors, true);
}
