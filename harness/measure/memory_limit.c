#include "harness/measure/memory_limit.h"

#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "harness/base/files.h"
#include "harness/base/units.h"

/* None if the file cannot be read. */
static string_list lines_of(const char *folder, const char *name) {
    char *path = path_join(folder, name);
    text contents = {0};
    string_list lines = {0};
    problem unread;
    if (read_file(path, &contents, &unread))
        split_string(text_string(&contents), '\n', &lines);
    text_free(&contents);
    free(path);
    return lines;
}

/* The number on the line that starts so. Version 2 writes "max" for no limit. */
static uint64_t limit_in(const char *folder, const char *name, const char *start) {
    string_list lines = lines_of(folder, name);
    uint64_t bytes = 0;
    for (size_t i = 0; i < lines.count && !bytes; i++)
        if (starts_with(lines.items[i], start))
            bytes = strtoull(lines.items[i] + strlen(start), NULL, 10);
    string_list_free(&lines);
    return bytes ? bytes : UINT64_MAX;
}

/* Past memory.high a run is throttled, which spoils its time. memory.stat knows the limits of
 * groups that a container cannot see. */
static uint64_t limit_of_group(const char *folder) {
    static const char *const places[][2] = {{"memory.max", ""},
                                            {"memory.high", ""},
                                            {"memory.limit_in_bytes", ""},
                                            {"memory.stat", "hierarchical_memory_limit "}};
    uint64_t least = UINT64_MAX;
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        uint64_t limit = limit_in(folder, places[i][0], places[i][1]);
        least = MIN(least, limit);
    }
    return least;
}

static bool lists_memory(const char *names) {
    char *between_commas = format_string(",%s,", names);
    bool found = strstr(between_commas, ",memory,");
    free(between_commas);
    return found;
}

/* To free, or NULL. A line reads ID:CONTROLLERS:PATH, and version 2 names no controllers. */
static char *own_group(const char *root, bool is_version_2) {
    string_list lines = lines_of(root, "proc/self/cgroup");
    char *found = NULL;
    for (size_t i = 0; i < lines.count && !found; i++) {
        char *path = lines.items[i];
        strsep(&path, ":");
        const char *controllers = strsep(&path, ":");
        if (path && (is_version_2 ? !*controllers : lists_memory(controllers)))
            found = copy_string(path);
    }
    string_list_free(&lines);
    return found;
}

/* The kernel writes a space in a mount's path as \040. */
static void unescape(char *path) {
    char *to = path;
    for (const char *at = path; *at; to++) {
        bool is_escape = *at == '\\' && strspn(at + 1, "01234567") >= 3;
        *to = (char)(is_escape ? (at[1] - '0') * 64 + (at[2] - '0') * 8 + (at[3] - '0') : *at);
        at += is_escape ? 4 : 1;
    }
    *to = '\0';
}

/* From the group up to the mount, which may show only the part of the tree below `top`. */
static uint64_t limit_along(const char *root, const char *mount, const char *top,
                            const char *group) {
    size_t hidden = same_string(top, "/") ? 0 : strlen(top);
    bool is_below = strncmp(group, top, hidden) == 0 && group[hidden] == '/';
    char *folder = format_string("%s%s%s", root, mount, is_below ? group + hidden : "");
    const char *mount_end = folder + strlen(root) + strlen(mount);
    uint64_t least = UINT64_MAX;
    for (char *end = strchr(folder, '\0'); end && end >= mount_end; end = strrchr(folder, '/')) {
        *end = '\0';
        uint64_t limit = limit_of_group(folder);
        least = MIN(least, limit);
    }
    free(folder);
    return least;
}

/* A line reads ID PARENT DEVICE TOP MOUNT ... - TYPE SOURCE OPTIONS. */
static uint64_t limit_under_mount(const char *root, const char *line) {
    enum {
        TOP = 3,
        MOUNT,
        FEWEST_WORDS = 10
    };
    string_list words = {0};
    split_string(line, ' ', &words);
    const char *type = words.count >= FEWEST_WORDS ? words.items[words.count - 3] : "";
    bool is_version_2 = same_string(type, "cgroup2");
    bool has_memory =
        is_version_2 || (same_string(type, "cgroup") && lists_memory(words.items[words.count - 1]));
    char *group = has_memory ? own_group(root, is_version_2) : NULL;
    uint64_t limit = UINT64_MAX;
    if (group) {
        unescape(words.items[TOP]);
        unescape(words.items[MOUNT]);
        limit = limit_along(root, words.items[MOUNT], words.items[TOP], group);
    }
    free(group);
    string_list_free(&words);
    return limit;
}

uint64_t control_group_limit(const char *root) {
    string_list mounts = lines_of(root, "proc/self/mountinfo");
    uint64_t least = UINT64_MAX;
    for (size_t i = 0; i < mounts.count; i++) {
        uint64_t limit = limit_under_mount(root, mounts.items[i]);
        least = MIN(least, limit);
    }
    string_list_free(&mounts);
    return least;
}

static uint64_t own_limit(void) {
    static uint64_t bytes;
    if (!bytes)
        bytes = control_group_limit("");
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

/* The heap itself refuses to be larger than the machine. */
bool check_heap_fits(uint64_t heap_bytes, problem *why) {
    return heap_bytes < own_limit() || heap_bytes > physical_memory() ||
           bad_input(why, "a heap of %s cannot fit: this job's control group may use %s of memory",
                     human_size((double)heap_bytes).chars, human_size((double)own_limit()).chars);
}
