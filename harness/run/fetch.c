/* Fetching the apps' packages from npm, into a folder that also gets a copy of their drivers. */
#include "harness/run/catalogue.h"

#include "harness/run/events.h"
#include "harness/run/user_cache.h"
#include "languages/languages.h"

static const int64_t NPM_TIMEOUT_NS = INT64_C(1800000000000);

enum {
    QUOTED_LINES = 6 /* of npm's complaint */
};

typedef struct {
    string_list paths; /* of the drivers, package.json and the lock file */
    const char *kept_in;
} suite;

static const char *entry_in(const char *folder, const gc_workload *app, const char *size) {
    return format_string("%s/%s/%s.mjs", folder, size, app->name);
}

/* An entry calls a driver with a size, under Node as under gclab. What it exports stays live. */
static bool write_entries(const char *folder, const gc_workload *app, problem *why) {
    g_autofree string_list sizes = split_string(app->options->choices, '|');
    EACH_IN(size, sizes) {
        const char *text = format_string("import {main, sizes} from '../%s.mjs';\n"
                                         "export const kept = await main(sizes.%s);\n",
                                         app->name + strlen(APP_PREFIX), size);
        if (!make_folders(path_join(folder, size), why) ||
            !write_file(entry_in(folder, app, size), text, strlen(text), why))
            return false;
    }
    return true;
}

static bool write_drivers(const char *folder, const suite *self, problem *why) {
    EACH_IN(path, self->paths) {
        g_autoptr(GString) text = g_string_new(NULL);
        if (!read_file(path, text, why) ||
            !write_file(path_join(folder, path_name(path)), text->str, text->len, why))
            return false;
    }
    for (size_t i = 0; app_at(i); i++)
        if (!write_entries(folder, app_at(i), why))
            return false;
    return true;
}

static bool cannot_fetch(const suite *self, const char *cause, problem *why) {
    return failure(why,
                   "cannot fetch the apps: %s\nFor a machine that cannot fetch them, run `gclab "
                   "exec %s:size=small` with this version of gclab on one that can. Then copy the "
                   "folder that it names to %s",
                   cause, app_at(0)->name, self->kept_in);
}

static const char *complaint(const program_result *npm) {
    g_autofree string_list lines = split_string(valid_utf8(g_strstrip(npm->errors->str)), '\n');
    lines.count = MIN(lines.count, QUOTED_LINES);
    return format_string("npm %s. It needs to reach its registry, and 100 MB of disk space.%s%s",
                         npm->timed_out ? "took too long" : "failed",
                         *npm->errors->str ? " It said:\n    " : "",
                         join_strings(&lines, "\n    "));
}

/* npm can exit with 0 when it has given up, and only warns of a file that it could not write. */
static bool is_complete(const char *folder, const program_result *npm) {
    return npm->status == 0 && !strstr(npm->errors->str, "TAR_ENTRY_ERROR") &&
           is_regular_file(path_join(folder, "node_modules/.package-lock.json"));
}

/* npm checks each package against its hash in the lock file, and runs none of their code. */
static bool fetch_into(const char *folder, const void *context, problem *why) {
    const suite *self = context;
    if (!program_is_installed("npm"))
        return cannot_fetch(self, "npm is not on the PATH. Install it with `apt install npm`.",
                            why);
    if (!write_drivers(folder, self, why))
        return false;
    tell_words(EVENT_REMARK, "fetching the apps from npm, once, into %s", self->kept_in);
    const char *const words[] = {"npm",
                                 "ci",
                                 format_string("--prefix=%s", folder),
                                 "--ignore-scripts",
                                 "--no-bin-links",
                                 "--prefer-offline",
                                 "--no-audit",
                                 "--no-fund",
                                 "--no-update-notifier",
                                 "--loglevel=warn",
                                 "--fetch-retry-maxtimeout=10000",
                                 NULL};
    g_auto(program_result) npm = {0};
    if (!run_program(&(program_call){words, folder, .timeout_ns = NPM_TIMEOUT_NS}, &npm, why))
        return false;
    if (interrupted())
        return interruption(why);
    return is_complete(folder, &npm) || cannot_fetch(self, complaint(&npm), why);
}

static gint by_text(gconstpointer a, gconstpointer b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

/* The hash covers each file's name and contents. */
static bool find_drivers(string_list *paths, uint64_t *hash, problem *why) {
    const char *folder = find_installed("gclab", "apps");
    g_autoptr(GDir) files = folder ? g_dir_open(folder, 0, NULL) : NULL;
    for (const char *name; files && (name = g_dir_read_name(files));)
        if (g_str_has_suffix(name, ".mjs") || g_str_has_suffix(name, ".json"))
            LIST_PUSH(*paths, path_join(folder, name));
    if (paths->count == 0)
        return failure(why, "the apps' drivers were not found with this gclab: install it again");
    qsort(paths->items, paths->count, sizeof *paths->items, by_text);
    EACH_IN(path, *paths) {
        uint64_t contents;
        if (!hash_file(path, &contents, why))
            return false;
        *hash = hash_number(hash_string(*hash, path_name(path)), contents);
    }
    return true;
}

const char *fetch_app(const gc_workload *app, const gc_args *args, problem *why) {
    suite self = {0};
    cached_folder wanted = {"apps", .task = "keep the apps", .fill = fetch_into, .context = &self};
    bool found = find_drivers(&self.paths, &wanted.hash, why);
    self.kept_in = cached_path(&wanted);
    found = found && ensure_cached(&wanted, why);
    free(self.paths.items);
    char size[GC_MESSAGE_SIZE];
    gc_format_option(app->options, args->values[0], size, sizeof size);
    return found ? entry_in(self.kept_in, app, size) : NULL;
}
