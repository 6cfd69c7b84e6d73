#include "heap/control_group.h"

#include "heap/extremes.h"

#include <limits.h>
#include <sched.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define NO_LIMIT UINT64_MAX
#define MOST_MOUNT_WORDS 32

typedef struct controller {
    const char *name;
    uint64_t (*limit_in)(const char *folder);
} controller;

static FILE *open_in(const char *folder, const char *name) {
    char path[PATH_MAX];
    return snprintf(path, sizeof path, "%s/%s", folder, name) < PATH_MAX ? fopen(path, "re") : NULL;
}

/* Gives false, and closes the file, at its end. */
static bool next_line(FILE *file, char **line, size_t *size) {
    if (file && getline(line, size, file) >= 0) {
        (*line)[strcspn(*line, "\n")] = '\0';
        return true;
    }
    if (file)
        fclose(file);
    free(*line);
    return false;
}

/* The number at `place`, from 0, on the line that starts so. For no limit, the kernel writes "max"
 * or -1. */
static uint64_t number_in(const char *folder, const char *name, const char *start, int place) {
    FILE *file = open_in(folder, name);
    char *line = NULL;
    long long number = 0;
    for (size_t size = 0; next_line(file, &line, &size);) {
        if (strncmp(line, start, strlen(start)) != 0)
            continue;
        char *rest = line + strlen(start);
        for (int i = 0; i <= place; i++)
            number = strtoll(rest, &rest, 10);
    }
    return number > 0 ? (uint64_t)number : NO_LIMIT;
}

/* Past memory.high a run is throttled, which spoils its time. memory.stat knows the limits of
 * groups that a container cannot see. */
static uint64_t memory_in(const char *folder) {
    return smaller(
        smaller(number_in(folder, "memory.max", "", 0), number_in(folder, "memory.high", "", 0)),
        smaller(number_in(folder, "memory.limit_in_bytes", "", 0),
                number_in(folder, "memory.stat", "hierarchical_memory_limit ", 0)));
}

/* Rounded down, since a thread on part of a core would be stopped in the middle of a pause. */
static uint64_t cores_for(uint64_t quota, uint64_t period) {
    return quota == NO_LIMIT || period == NO_LIMIT ? NO_LIMIT : larger(quota / period, 1);
}

static uint64_t cores_in(const char *folder) {
    return smaller(
        cores_for(number_in(folder, "cpu.max", "", 0), number_in(folder, "cpu.max", "", 1)),
        cores_for(number_in(folder, "cpu.cfs_quota_us", "", 0),
                  number_in(folder, "cpu.cfs_period_us", "", 0)));
}

/* Cuts up the list, which has commas between its names. */
static bool lists(char *names, const char *wanted) {
    for (const char *name; (name = strsep(&names, ","));)
        if (strcmp(name, wanted) == 0)
            return true;
    return false;
}

/* To free, or NULL. A line reads ID:CONTROLLERS:PATH, and version 2 names the controller "". */
static char *own_group(const char *root, const char *name) {
    FILE *file = open_in(root, "proc/self/cgroup");
    char *line = NULL, *found = NULL;
    for (size_t size = 0; next_line(file, &line, &size);) {
        char *path = line;
        strsep(&path, ":");
        char *names = strsep(&path, ":");
        if (path && !found && lists(names, name))
            found = strdup(path);
    }
    return found;
}

/* The kernel writes a space in a mount's path as \040. */
static const char *unescaped(char *path) {
    char *to = path;
    for (const char *at = path; *at; to++) {
        bool is_escape = *at == '\\' && strspn(at + 1, "01234567") >= 3;
        *to = (char)(is_escape ? (at[1] - '0') * 64 + (at[2] - '0') * 8 + (at[3] - '0') : *at);
        at += is_escape ? 4 : 1;
    }
    *to = '\0';
    return path;
}

/* From the group up to the mount, which may show only the part of the tree below `top`. */
static uint64_t limit_along(const char *root, const char *mount, const char *top, const char *group,
                            const controller *of) {
    size_t hidden = strcmp(top, "/") == 0 ? 0 : strlen(top);
    bool is_below = strncmp(group, top, hidden) == 0 && group[hidden] == '/';
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%s%s%s", root, mount, is_below ? group + hidden : "");
    uint64_t least = NO_LIMIT;
    for (char *end = strchr(folder, '\0');
         end && (size_t)(end - folder) >= strlen(root) + strlen(mount);
         end = strrchr(folder, '/')) {
        *end = '\0';
        least = smaller(least, of->limit_in(folder));
    }
    return least;
}

/* A line reads ID PARENT DEVICE TOP MOUNT ... - TYPE SOURCE OPTIONS. */
static uint64_t limit_under_mount(const char *root, char *line, const controller *of) {
    enum {
        TOP = 3,
        MOUNT,
        FEWEST_WORDS = 10
    };
    char *words[MOST_MOUNT_WORDS];
    size_t count = 0;
    while (line && count < MOST_MOUNT_WORDS)
        words[count++] = strsep(&line, " ");
    if (count < FEWEST_WORDS)
        return NO_LIMIT;
    const char *type = words[count - 3];
    char *group = NULL;
    if (strcmp(type, "cgroup2") == 0)
        group = own_group(root, "");
    else if (strcmp(type, "cgroup") == 0 && lists(words[count - 1], of->name))
        group = own_group(root, of->name);
    uint64_t limit =
        group ? limit_along(root, unescaped(words[MOUNT]), unescaped(words[TOP]), group, of)
              : NO_LIMIT;
    free(group);
    return limit;
}

static uint64_t least_limit(const char *root, const controller *of) {
    FILE *file = open_in(root, "proc/self/mountinfo");
    char *line = NULL;
    uint64_t least = NO_LIMIT;
    for (size_t size = 0; next_line(file, &line, &size);)
        least = smaller(least, limit_under_mount(root, line, of));
    return least;
}

uint64_t gc_memory_limit(const char *root) {
    return least_limit(root, &(controller){"memory", memory_in});
}

uint64_t gc_core_limit(const char *root) {
    return least_limit(root, &(controller){"cpu", cores_in});
}

size_t gc_usable_cores(const char *root) {
    cpu_set_t cores;
    size_t allowed =
        sched_getaffinity(0, sizeof cores, &cores) == 0 ? (size_t)CPU_COUNT(&cores) : 1;
    return smaller(allowed, gc_core_limit(root));
}
