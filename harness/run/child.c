#include "harness/run/child.h"

#include <signal.h>
#include <sys/resource.h>

#include "harness/run/catalogue.h"
#include "harness/run/debugging.h"
#include "harness/run/events.h"
#include "heap/control_group.h"

static const int64_t QUESTION_TIMEOUT_NS = INT64_C(10000000000);

/* What the child is to do: one of a call, a run of the plan here, and a run in the runner. */
typedef struct {
    json_t *(*function)(const void *context);
    const void *context;
    const run_observer *observer;
    const string_list *launcher;
    run_request request;
} errand;

static const char *runner_for(const run_plan *plan) {
    const char *path = plan->conditions.layout ? layout_path(plan->conditions.layout) : NULL;
    return path ? path : runner_path();
}

static plugin_file in_layout(plugin_file file, int64_t layout) {
    if (file.has_layouts && layout)
        file.path = format_string("%s.%" PRId64, file.path, layout);
    return file;
}

static _Noreturn void be_child(errand *self) {
    if (self->launcher) {
        run_plan *plan = &self->request.plan;
        chosen_collector collector = *plan->collector;
        chosen_workload workload = *plan->workload;
        collector.plugin = in_layout(collector.plugin, plan->conditions.layout);
        workload.plugin = in_layout(workload.plugin, plan->conditions.layout);
        plan->collector = &collector;
        plan->workload = &workload;
        string_list words = {0};
        EACH(word, *self->launcher)
            LIST_PUSH(words, *word);
        LIST_PUSH(words, runner_for(plan));
        write_request(&self->request, &words);
        LIST_PUSH(words, NULL);
        execvp(words.items[0], (char *const *)words.items);
        set_own_failure(STATUS_OWN_FAILURE);
        fail_at_once("cannot run %s: %s", words.items[0], strerror(errno));
    }
    begin_answer(self->request.deadline_ns);
    if (self->function)
        execution_stop(self->function(self->context));
    execution ran;
    problem why;
    if (!execute_here(&self->request.plan, self->observer, &ran, &why))
        answer_problem(&why);
    answer_with(&ran);
}

/* False for an end that no fault of a program brings about. */
static bool check_end(process_end end, problem *why) {
    static const int from_outside[] = {SIGKILL, SIGTERM, SIGINT,  SIGHUP, SIGQUIT,
                                       SIGUSR1, SIGUSR2, SIGXCPU, SIGPIPE};
    if (interrupted())
        return interruption(why);
    if (end.exit_status == STATUS_OWN_FAILURE)
        return lost_run(why, "gclab itself failed during a run");
    for (size_t i = 0; i < G_N_ELEMENTS(from_outside) && !end.timed_out; i++)
        if (end.signal == from_outside[i])
            return lost_run(why, "a run was killed from outside, by signal %d (%s)%s", end.signal,
                            strsignal(end.signal),
                            end.signal == SIGKILL ? ", which may mean that memory ran out" : "");
    return true;
}

static const char *describe_end(process_end end, int64_t timeout_ns) {
    if (end.timed_out)
        return format_string("still running after %s (see --timeout)",
                             human_time((double)timeout_ns));
    if (end.signal)
        return format_string("killed by signal %d (%s)", end.signal, strsignal(end.signal));
    return format_string("the process exited with status %d before the run ended", end.exit_status);
}

static bool run_child(errand *self, int64_t timeout_ns, execution *ran, problem *why) {
    *ran = BLANK_EXECUTION;
    if (interrupted())
        return interruption(why);
    int file = scratch_file_open(why);
    self->request.deadline_ns = timeout_ns ? monotonic_ns() + MIN(timeout_ns, INT64_MAX / 2) : 0;
    pid_t child = file < 0 ? -1 : process_fork(why);
    if (child == 0) {
        dup2(file, STDOUT_FILENO);
        be_child(self);
    }
    process_end end = child > 0 ? process_wait(child, timeout_ns) : (process_end){0};
    g_autoptr(GString) line = g_string_new(NULL);
    scratch_file_take(file, line);
    if (child < 0 || !check_end(end, why))
        return false;

    g_autoptr(json_t) answer = json_parse(line->str, line->len, &(problem){0});
    if (answer && !end.timed_out && !end.signal)
        return read_answer(answer, end.exit_status, ran, why);
    ran->outcome = end.timed_out ? OUTCOME_TIMEOUT : OUTCOME_CRASHED;
    ran->message = describe_end(end, timeout_ns);
    if (end.signal && !end.timed_out)
        ran->message = tell_of_crash(&self->request, ran->message, line->str);
    ran->exit_status = end.exit_status;
    return true;
}

bool ask_child(json_t *(*function)(const void *context), const void *context, execution *ran,
               problem *why) {
    return run_child(&(errand){function, .context = context}, QUESTION_TIMEOUT_NS, ran, why);
}

static uint64_t own_limit(void) {
    static uint64_t bytes;
    if (!bytes)
        bytes = gc_memory_limit("");
    return bytes;
}

static uint64_t physical_memory(void) {
    return (uint64_t)sysconf(_SC_PHYS_PAGES) * (uint64_t)sysconf(_SC_PAGESIZE);
}

uint64_t usable_memory(void) {
    struct rlimit address_space = {.rlim_cur = RLIM_INFINITY};
    getrlimit(RLIMIT_AS, &address_space);
    return MIN(physical_memory(), MIN(own_limit(), address_space.rlim_cur));
}

/* The control group would kill a run for touching too large a heap. The heap itself refuses to be
 * larger than the machine. */
static bool check_heap_fits(const run_plan *plan, problem *why) {
    uint64_t bytes = MIN(plan->heap_bytes, INT64_MAX) * host_bytes_per_byte(&plan->conditions);
    return bytes < own_limit() || bytes > physical_memory() ||
           bad_input(why, "a heap of %s cannot fit: this job's control group may use %s of memory",
                     human_size((double)bytes), human_size((double)own_limit()));
}

/* Every run reads these afresh, so a rebuild in the middle of a command would mix two builds. */
static bool check_files(const run_plan *plan, problem *why) {
    const char *files[] = {runner_path(), runner_for(plan), plan->collector->plugin.path,
                           plan->workload->plugin.path};
    for (size_t i = 0; i < G_N_ELEMENTS(files); i++)
        if (files[i] && !check_unchanged(files[i], why))
            return false;
    if (!check_workload_unchanged(plan->workload, why))
        return false;
    return path_exists(runner_path()) ||
           failure(why, "%s is missing. gclab needs it beside itself, so copy or install both",
                   runner_path());
}

void warn_of_unreachable(const char *path, double share) {
    static string_list told;
    if (share > 0.1 && add_once(&told, path))
        tell_words(EVENT_WARNING,
                   "%s of the bytes in %s are unreachable, and are left out. Either the file holds "
                   "garbage, or it lacks some of the program's roots",
                   quantity(UNIT_SHARE, share), path);
}

/* Under a plug-in, a program's error may come of a damaged heap, so that run alone is wrong. */
static bool run_plan_of(errand *self, execution *ran, problem *why) {
    const run_plan *plan = &self->request.plan;
    *ran = BLANK_EXECUTION;
    if (!check_heap_fits(plan, why) || (self->launcher && !check_files(plan, why)) ||
        !run_child(self, plan->conditions.timeout_ns, ran, why))
        return false;
    warn_of_unreachable(plan->workload->path, ran->unreachable_share);
    if (!ran->threw || plan->collector->loaded)
        return true;
    execution_clear(ran);
    return bad_input(why, "%s", ran->message);
}

bool execute(const run_plan *plan, const run_observer *observer, execution *ran, problem *why) {
    return run_plan_of(&(errand){.observer = observer, .request.plan = *plan}, ran, why);
}

bool run_probe_under(const string_list *launcher, const char *probe, const run_plan *plan,
                     json_t *question, execution *ran, problem *why) {
    g_autoptr(json_t) asked = question ? question : json_object();
    g_autoptr(GString) words = g_string_new(NULL);
    json_write(asked, words);
    errand self = {.launcher = launcher, .request = {probe, words->str, .plan = *plan}};
    return run_plan_of(&self, ran, why);
}

bool run_probe(const char *probe, const run_plan *plan, json_t *question, execution *ran,
               problem *why) {
    return run_probe_under(&(string_list){0}, probe, plan, question, ran, why);
}
