#include "bench/yardsticks.h"

#include <unistd.h>

#include "harness/base/base.h"

bool has_yardstick(const char *file, const char *what) {
    /* A command is split at spaces, which the build folder's path may have. */
    if (symlink(path_join(path_folder(own_executable()), "../yardsticks"), "yardsticks") != 0 &&
        errno != EEXIST)
        exit(fail(STATUS_FAILED, "cannot link to the yardsticks: %s", strerror(errno)));
    bool exists = path_exists(path_join("yardsticks", file));
    if (!exists)
        note("%s is not installed: run scripts/yardsticks", what);
    return exists;
}

const char *hotspot_command(const char *collector, double heap_bytes, const char *program) {
    return format_string("yardsticks/bin/java -XX:+Use%sGC -Xms%.0fk -Xmx%.0fk -XX:+AlwaysPreTouch "
                         "-XX:+UseTransparentHugePages -Xlog:disable -cp yardsticks %s",
                         collector, heap_bytes / 1024, heap_bytes / 1024, program);
}
