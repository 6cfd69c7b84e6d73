/* Linux adds a running thread's time to the process's only at each tick, some milliseconds apart,
 * or when that thread's own clock is read. A shorter timed span, such as one batch of a trace,
 * would miss most of what a marker did in it. */
#include "harness/measure/thread_clocks.h"

#include <dirent.h>

/* The kernel's encoding, as pthread_getcpuclockid makes it. */
static clockid_t clock_of(long thread) {
    return (clockid_t)(-8 * thread - 2);
}

void find_thread_clocks(thread_clocks *clocks) {
    clocks->count = 0;
    DIR *tasks = opendir("/proc/self/task");
    if (!tasks)
        return;
    for (const struct dirent *task; clocks->count < GC_MAX_THREADS && (task = readdir(tasks));) {
        long thread = strtol(task->d_name, NULL, 10);
        if (thread > 0 && thread != gettid())
            clocks->others[clocks->count++] = clock_of(thread);
    }
    closedir(tasks);
}

int64_t processor_ns_of_all(const thread_clocks *clocks) {
    struct timespec unused;
    for (size_t i = 0; i < clocks->count; i++)
        clock_gettime(clocks->others[i], &unused);
    return processor_ns();
}
