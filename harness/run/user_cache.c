#include "harness/run/user_cache.h"

#include <sys/stat.h>
#include <utime.h>

enum {
    KEPT_SECONDS = 30 * 24 * 60 * 60, /* since a folder was last used */
    ABANDONED_SECONDS = 2 * 60 * 60   /* longer than making one can take */
};

const char *cached_path(const cached_folder *wanted) {
    return path_absolute(format_string("%s/gclab/%s/%s", g_get_user_cache_dir(), wanted->kind,
                                       hash_digits(wanted->hash)));
}

static void remove_older(const char *cache, const char *pattern, time_t seconds) {
    g_autoptr(GDir) kept = g_dir_open(cache, 0, NULL);
    struct stat status;
    for (const char *name; kept && (name = g_dir_read_name(kept));)
        if (g_pattern_match_simple(pattern, name) && lstat(path_join(cache, name), &status) == 0 &&
            time(NULL) - status.st_mtime > seconds)
            remove_tree(path_join(cache, name));
}

bool ensure_cached(const cached_folder *wanted, problem *why) {
    const char *folder = cached_path(wanted), *cache = path_folder(folder);
    remove_older(cache, "*-??????", ABANDONED_SECONDS);
    if (is_folder(folder)) {
        utime(folder, NULL); /* which a cache that is only for reading refuses */
        return true;
    }
    g_autofree char *staging = g_strconcat(folder, "-XXXXXX", NULL);
    if (g_mkdir_with_parents(cache, 0700) != 0 || !g_mkdtemp_full(staging, 0755))
        return failure(why,
                       "cannot %s in %s: %s. Set XDG_CACHE_HOME to a folder that you can write in",
                       wanted->task, cache, strerror(errno));
    bool made = wanted->fill(staging, wanted->context, why) &&
                (rename(staging, folder) == 0 || is_folder(folder) ||
                 failure(why, "cannot make %s: %s", folder, strerror(errno)));
    remove_tree(staging);
    if (made)
        remove_older(cache, "*", KEPT_SECONDS);
    return made;
}
