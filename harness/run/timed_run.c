/* One timed run: its cutoff, its pauses and its cores. */
#include "harness/run/job.h"

#include <sched.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/un.h>

enum {
    SLOWEST_MULTIPLE = 20
};

/* A shorter wait costs little, and may be the machine's doing. */
static const int64_t LEAST_WAIT_NS = INT64_C(1000000000);

int64_t cutoff_limit_ns(const slow_run_cutoff *cutoff) {
    return cutoff->best_ns ? MAX(SLOWEST_MULTIPLE * cutoff->best_ns, LEAST_WAIT_NS) : INT64_MAX;
}

static bool measure(const run_plan *plan, run_record *run, pause_list *pauses, problem *why) {
    int file = scratch_file_open(why);
    if (file < 0)
        return false;
    g_autoptr(GDateTime) now = g_date_time_new_from_unix_utc(time(NULL));
    g_autofree char *stamp = g_date_time_format_iso8601(now);
    run->started = intern(stamp);
    json_t *question = json_object();
    json_set(question, "core", run->core);
    json_set(question, "pauses_file", (int64_t)file);
    g_auto(execution) ran = {0};
    bool executed = run_probe("time", plan, question, &ran, why);
    fill_record(&run->head, &ran);
    static string_list told;
    if (run->requests > 0 && run->service_ns == ABSENT && add_once(&told, run->workload))
        tell_words(
            EVENT_WARNING,
            "latency and load are not measured for %s, which has more threads than there are cores",
            run->workload);
    if (pauses && ran.findings) /* or the last batch died with the process */
        *pauses = pauses_take(file);
    else
        close(file);
    return executed;
}

static run_record *run_within(run_plan plan, const run_record *planned, slow_run_cutoff *cutoff,
                              int64_t limit_ns, pause_list *pauses, problem *why) {
    g_autoptr(run_record) run = planned ? record_copy(&planned->head) : planned_run(&plan);
    bool is_lowered = plan.conditions.cuts_off && limit_ns < plan.conditions.timeout_ns;
    if (is_lowered)
        run->timeout_ns = plan.conditions.timeout_ns = limit_ns;
    int64_t start = monotonic_ns();
    if (!measure(&plan, run, pauses, why))
        return NULL;
    int64_t took = monotonic_ns() - start;
    if (run->outcome == OUTCOME_OK && (!cutoff->best_ns || took < cutoff->best_ns))
        *cutoff = (slow_run_cutoff){took, plan.collector->plain->name};
    run->cut_off = is_lowered && run->outcome == OUTCOME_TIMEOUT;
    if (run->cut_off)
        run->message = format_string("over %d times slower than %s; to wait for it, name it in -c",
                                     SLOWEST_MULTIPLE, cutoff->best);
    return g_steal_pointer(&run);
}

static int64_t children_cpu_ns(void) {
    struct rusage used;
    getrusage(RUSAGE_CHILDREN, &used);
    return (used.ru_utime.tv_sec + used.ru_stime.tv_sec) * INT64_C(1000000000) +
           (used.ru_utime.tv_usec + used.ru_stime.tv_usec) * INT64_C(1000);
}

/* A run that was often off the processor may only have been held up, and gets a second chance. */
run_record *timed_run(const run_plan *plan, const run_record *planned, slow_run_cutoff *cutoff,
                      pause_list *pauses, problem *why) {
    int64_t limit_ns = cutoff_limit_ns(cutoff), cpu_ns = children_cpu_ns();
    run_record *run = run_within(*plan, planned, cutoff, limit_ns, pauses, why);
    if (!run || !run->cut_off || children_cpu_ns() - cpu_ns >= limit_ns / 5 * 4)
        return run;
    record_free(&run->head);
    return run_within(*plan, planned, cutoff, 2 * limit_ns, pauses, why);
}

void number_run(run_record *run, int64_t round, int64_t part) {
    run->repetition = round;
    run->heat = part;
    uint64_t key = hash_number(run_job_key(run), (uint64_t)round);
    run->id = hash_digits(hash_number(key, (uint64_t)MAX(part, 1)));
}

bool save_pauses(run_record *run, const pause_list *pauses, const char *folder, problem *why) {
    if (pauses->count == 0)
        return true;
    run->pauses_file = format_string("pauses/%s.csv", run->id);
    return make_folders(path_join(folder, "pauses"), why) &&
           pauses_write(path_join(folder, run->pauses_file), pauses, why);
}

static cpu_set_t allowed;
static int home = -1;

/* An abstract socket's name is a lock that leaves no file, and that ends with the process. */
static bool claim(int holder, int core) {
    struct sockaddr_un name = {.sun_family = AF_UNIX};
    snprintf(name.sun_path + 1, sizeof name.sun_path - 1, "gclab-core-%d", core);
    return bind(holder, (const struct sockaddr *)&name, sizeof name) == 0;
}

static int next_allowed(int core) {
    do
        core = (core + 1) % CPU_SETSIZE;
    while (!CPU_ISSET((size_t)core, &allowed));
    return core;
}

/* The core that the system chose for this process, unless another gclab is timing there and some
 * other is free. */
static void choose_home(void) {
    int current = sched_getcpu();
    if (current < 0 || sched_getaffinity(0, sizeof allowed, &allowed) != 0)
        return;
    int holder = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    home = next_allowed(current - 1);
    for (int left = CPU_COUNT(&allowed); left > 0 && !claim(holder, home); left--)
        home = next_allowed(home);
}

int64_t keep_to_cores(size_t count) {
    count = MIN(count, usable_cores());
    if (home < 0)
        choose_home();
    if (home < 0)
        return ABSENT;
    cpu_set_t kept;
    CPU_ZERO(&kept);
    for (int core = home; count > 0 && !CPU_ISSET((size_t)core, &kept); count--) {
        CPU_SET((size_t)core, &kept);
        core = next_allowed(core);
    }
    return sched_setaffinity(0, sizeof kept, &kept) == 0 ? home : ABSENT;
}

void release_cores(void) {
    if (home >= 0)
        sched_setaffinity(0, sizeof allowed, &allowed);
}
