#include "harness/measure/child.h"

#include <signal.h>
#include <sys/resource.h>

static int answer_file = -1;
static int64_t deadline_ns;

void child_return(const json_t *value) {
    while (monotonic_ns() > deadline_ns) /* late is late, even if the parent has yet to look */
        pause();
    g_autoptr(GString) answer = g_string_new(NULL);
    json_write(value, answer);
    fflush(NULL);
    if (!write_all(answer_file, answer->str, answer->len))
        fail_at_once("cannot pass on a run's answer: %s", strerror(errno));
    _exit(STATUS_DONE);
}

static _Noreturn void be_child(json_t *(*function)(void *), void *context, int answer) {
    answer_file = answer;
    set_own_failure(STATUS_OWN_FAILURE);
    dup2(STDERR_FILENO, STDOUT_FILENO);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0}); /* a dump would hold the whole heap */
    json_t *value = function(context);
    child_return(value ? value : json_null());
}

bool check_signal(int number, problem *why) {
    static const int from_outside[] = {SIGKILL, SIGTERM, SIGINT,  SIGHUP, SIGQUIT,
                                       SIGUSR1, SIGUSR2, SIGXCPU, SIGPIPE};
    for (size_t i = 0; i < G_N_ELEMENTS(from_outside); i++)
        if (number == from_outside[i])
            return lost_run(why, "a run was killed from outside, by signal %d (%s)%s", number,
                            strsignal(number),
                            number == SIGKILL ? ", which may mean that memory ran out" : "");
    return true;
}

static bool check_end(process_end end, problem *why) {
    if (interrupted())
        return interruption(why);
    if (end.exit_status == STATUS_OWN_FAILURE)
        return lost_run(why, "gclab itself failed during a run");
    return end.timed_out || check_signal(end.signal, why);
}

static void interpret(process_end end, const GString *answer, int64_t timeout_ns,
                      child_result *result) {
    problem torn;
    if (!end.timed_out && end.signal == 0 && end.exit_status == STATUS_DONE)
        result->value = json_parse(answer->str, answer->len, &torn);
    if (result->value)
        return;
    result->outcome = end.timed_out ? OUTCOME_TIMEOUT : OUTCOME_CRASHED;
    if (end.timed_out)
        snprintf(result->message, sizeof result->message, "still running after %s (see --timeout)",
                 human_time((double)timeout_ns));
    else if (end.signal)
        snprintf(result->message, sizeof result->message, "killed by signal %d (%s)", end.signal,
                 strsignal(end.signal));
    else
        snprintf(result->message, sizeof result->message,
                 "the process exited with status %d before the run ended", end.exit_status);
}

bool run_in_child(json_t *(*function)(void *context), void *context, int64_t timeout_ns,
                  child_result *result, problem *why) {
    *result = (child_result){.outcome = OUTCOME_OK};
    if (interrupted())
        return interruption(why);
    int file = scratch_file_open(why);
    if (file < 0)
        return false;
    deadline_ns = timeout_ns ? monotonic_ns() + timeout_ns : INT64_MAX;
    pid_t child = process_fork(why);
    if (child < 0) {
        close(file);
        return false;
    }
    if (child == 0)
        be_child(function, context, file);

    process_end end = process_wait(child, timeout_ns);
    g_autoptr(GString) answer = g_string_new(NULL);
    scratch_file_take(file, answer);
    bool has_outcome = check_end(end, why);
    if (has_outcome)
        interpret(end, answer, timeout_ns, result);
    return has_outcome;
}
