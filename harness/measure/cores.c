#include "harness/measure/cores.h"

#include <sched.h>
#include <sys/socket.h>
#include <sys/un.h>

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

int keep_to_cores(size_t count) {
    count = MIN(count, usable_cores());
    if (home < 0)
        choose_home();
    if (home < 0)
        return -1;
    cpu_set_t kept;
    CPU_ZERO(&kept);
    for (int core = home; count > 0 && !CPU_ISSET((size_t)core, &kept); count--) {
        CPU_SET((size_t)core, &kept);
        core = next_allowed(core);
    }
    return sched_setaffinity(0, sizeof kept, &kept) == 0 ? home : -1;
}

void go_to_first_core(void) {
    cpu_set_t kept, first;
    if (home < 0 || sched_getaffinity(0, sizeof kept, &kept) != 0 || CPU_COUNT(&kept) == 1)
        return;
    CPU_ZERO(&first);
    CPU_SET((size_t)home, &first);
    sched_setaffinity(0, sizeof first, &first);
    sched_setaffinity(0, sizeof kept, &kept);
}

int cores_kept(void) {
    cpu_set_t kept;
    return sched_getaffinity(0, sizeof kept, &kept) == 0 ? CPU_COUNT(&kept) : 1;
}

void release_cores(void) {
    if (home >= 0)
        sched_setaffinity(0, sizeof allowed, &allowed);
}
