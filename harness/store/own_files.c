/* Replacing a folder's pages, tables and plots, and nothing else. */
#include "harness/store/store.h"

#include <dirent.h>
#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>

#define UNKNOWN_CONTENTS 0

/* A line of the list of the files that gclab has written in a folder: HASH MAKER PATH. */

typedef struct {
    const char *path; /* within the folder */
    const char *maker;
    uint64_t hash;
} listed_file;

typedef LIST(listed_file) file_list;

#define LIST_NAME ".gclab-files"
#define NAME_CHARACTERS G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "-."

enum {
    HEAD_BYTES = 512
};

static void file_list_add(file_list *list, const char *path, const char *maker, uint64_t hash) {
    LIST_PUSH(*list, (listed_file){intern(path), intern(maker), hash});
}

static const listed_file *file_list_find(const file_list *list, const char *path) {
    for (size_t i = 0; i < list->count; i++)
        if (g_str_equal(list->items[i].path, path))
            return &list->items[i];
    return NULL;
}

static bool is_plain_file(const char *folder, const char *path) {
    struct stat status;
    return lstat(path_join(folder, path), &status) == 0 && S_ISREG(status.st_mode);
}

/* UNKNOWN_CONTENTS unless it is a regular file that can be read. */
static uint64_t hash_in_folder(const char *folder, const char *path) {
    const char *whole = path_join(folder, path);
    uint64_t hash = 0;
    bool known = is_plain_file(folder, path) && hash_file(whole, &hash, &(problem){0});
    return known ? hash | 1 : UNKNOWN_CONTENTS;
}

/* Empty unless it is a regular file. */
static const char *contents_of(const char *folder, const char *path) {
    const char *whole = path_join(folder, path);
    g_autoptr(GString) contents = g_string_new(NULL);
    if (is_plain_file(folder, path))
        read_file(whole, contents, &(problem){0});
    return intern(contents->str);
}

static bool head_has(const char *folder, const char *path, const char *words) {
    const char *whole = path_join(folder, path);
    char head[HEAD_BYTES];
    FILE *file = is_plain_file(folder, path) ? fopen(whole, "re") : NULL;
    size_t length = file ? fread(head, 1, sizeof head, file) : 0;
    if (file)
        fclose(file);
    return memmem(head, length, words, strlen(words));
}

/* The maker of a page of gclab's, by its title. NULL for any other file. */
static const char *maker_of_page(const char *folder, const char *name) {
    static const char *const titles[][2] = {
        {"<title>Garbage collectors compared</title>", MADE_BY_REPORT},
        {"<title>gclab: a collection, step by step</title>", MADE_BY_REPORT},
        {"<title>The papers, reproduced</title>", MADE_BY_REPRODUCE},
        {"<title>The papers, claim by claim</title>", MADE_BY_REPRODUCE}};
    for (size_t i = 0; i < G_N_ELEMENTS(titles); i++)
        if (head_has(folder, name, titles[i][0]))
            return titles[i][1];
    return NULL;
}

static const char *const subfolders[] = {"tables/", "plots/", ""};

/* So that no list, however it came about, leads out of the folder. */
static bool could_be_ours(const char *path) {
    size_t i = 0;
    while (i + 1 < G_N_ELEMENTS(subfolders) && !g_str_has_prefix(path, subfolders[i]))
        i++;
    const char *name = path + strlen(subfolders[i]);
    return *name && *name != '.' && !name[strspn(name, NAME_CHARACTERS)];
}

/* Every regular file in tables/, in plots/ and then at the top, with unknown contents. */
static file_list files_in(const char *folder, const char *maker) {
    file_list found = {0};
    for (size_t i = 0; i < G_N_ELEMENTS(subfolders); i++) {
        g_autoptr(GDir) listing = g_dir_open(path_join(folder, subfolders[i]), 0, NULL);
        for (const char *name; listing && (name = g_dir_read_name(listing));) {
            const char *path = format_string("%s%s", subfolders[i], name);
            if (could_be_ours(path) && is_plain_file(folder, path))
                file_list_add(&found, path, maker, UNKNOWN_CONTENTS);
        }
    }
    return found;
}

static bool belongs_to_page(const char *path, const char *name, const char *html,
                            const char *maker) {
    static const char *const of_papers[] = {"RESULTS.md", "CLAIMS.md", "reproduce.jsonl"};
    bool belongs =
        g_str_equal(path, name) || ((strchr(path, '/') || g_str_equal(path, LATEX_DOCUMENT)) &&
                                    strstr(html, format_string("href=\"%s\"", path)));
    for (size_t i = 0; i < G_N_ELEMENTS(of_papers); i++)
        belongs |= g_str_equal(maker, MADE_BY_REPRODUCE) && g_str_equal(path, of_papers[i]);
    return belongs;
}

static void adopt_page(file_list *list, const file_list *present, const char *folder,
                       const char *name) {
    const char *maker = maker_of_page(folder, name);
    if (!maker)
        return;
    const char *html = contents_of(folder, name);
    for (size_t i = 0; i < present->count; i++)
        if (belongs_to_page(present->items[i].path, name, html, maker))
            file_list_add(list, present->items[i].path, maker, UNKNOWN_CONTENTS);
}

/* A plot's script names it. A table comes in three formats, and is known by its LaTeX. */
static bool looks_like_ours(const char *folder, const char *path) {
    static const char *const formats[] = {"md", "csv", "tex"};
    bool is_table = g_str_has_prefix(path, "tables/"), is_alike = strchr(path, '/');
    int stem = (int)strcspn(path, ".");
    const char *source = NULL;
    for (size_t i = 0; i < (is_table ? G_N_ELEMENTS(formats) : 1); i++) {
        source = format_string("%.*s.%s", stem, path, is_table ? formats[i] : "gp");
        is_alike = is_alike && is_plain_file(folder, source);
    }
    const char *words = format_string("run: gnuplot %s", path_name(source));
    return is_alike && head_has(folder, source, is_table ? "\\begingroup\\fontsize{8}{10}" : words);
}

/* Those that its pages link to, and those that an earlier report left. */
static file_list adopt_files(const char *folder) {
    static const char *const pages[] = {"index.html", "steps.html", "claims.html"};
    file_list list = {0};
    g_autofree file_list present = files_in(folder, "");
    for (size_t i = 0; i < G_N_ELEMENTS(pages); i++)
        adopt_page(&list, &present, folder, pages[i]);
    for (size_t i = 0; i < present.count; i++) {
        const char *path = present.items[i].path;
        if (!file_list_find(&list, path) && looks_like_ours(folder, path))
            file_list_add(&list, path, MADE_BY_REPORT, UNKNOWN_CONTENTS);
    }

    return list;
}

/* Where the folder has no list, its pages say which files are theirs, with unknown contents. */
static file_list read_file_list(const char *folder) {
    const char *contents = contents_of(folder, LIST_NAME);
    g_autofree string_list lines = split_string(contents, '\n');
    file_list list = {0};
    for (size_t i = 0; i < lines.count; i++) {
        char *rest, maker[16], path[256];
        uint64_t hash = strtoull(lines.items[i], &rest, 16);
        if (sscanf(rest, "%15s %255s", maker, path) == 2 && could_be_ours(path))
            file_list_add(&list, path, maker, hash);
    }
    return list.count ? list : adopt_files(folder);
}

static bool write_file_list(const file_list *list, const char *folder, problem *why) {
    g_autoptr(GString) lines = g_string_new(NULL);
    EACH(at, *list) {
        g_string_append_printf(lines, "%016" PRIx64 " %s %s\n", at->hash, at->maker, at->path);
    }
    return write_file(path_join(folder, LIST_NAME), lines->str, lines->len, why);
}

#define STAGING_NAME ".gclab-staging"

typedef enum {
    FILE_ABSENT,
    FILE_OURS,
    FILE_EDITED, /* or may be */
    FILE_FOREIGN
} ownership;

typedef struct {
    const char *folder, *staging, *maker;
    file_list old, fresh;
    const char *backup; /* the folder for edited files, once there is one */
    size_t backed_up;
} replacement;

static bool is_there(const char *folder, const char *path) {
    return lstat(path_join(folder, path), &(struct stat){0}) == 0;
}

static bool refuse_foreign(const char *folder, const char *path, problem *why) {
    return bad_input(
        why, "gclab did not write %s, and will not replace it: move it, or give another --out",
        path_join(folder, path));
}

bool check_own_page(const char *folder, const char *name, problem *why) {
    return !is_there(folder, name) || maker_of_page(folder, name) ||
           refuse_foreign(folder, name, why);
}

/* After a kill, the list may have two entries for a path. */
static ownership ownership_of(const replacement *self, const char *path, uint64_t fresh_hash) {
    if (!is_there(self->folder, path))
        return FILE_ABSENT;
    uint64_t hash = hash_in_folder(self->folder, path);
    if (hash == UNKNOWN_CONTENTS)
        return FILE_FOREIGN;
    if (hash == fresh_hash)
        return FILE_OURS;
    for (size_t i = 0; i < self->old.count; i++)
        if (self->old.items[i].hash == hash && g_str_equal(self->old.items[i].path, path))
            return FILE_OURS;
    bool was_ours = g_str_has_suffix(path, ".html") ? maker_of_page(self->folder, path) != NULL
                                                    : file_list_find(&self->old, path) != NULL;
    return was_ours ? FILE_EDITED : FILE_FOREIGN;
}

/* tables/ or plots/ may be a link to another file system. */
static bool move_across(const char *source, const char *target, problem *why) {
    g_autoptr(GString) contents = g_string_new(NULL);
    bool moved =
        read_file(source, contents, why) && write_file(target, contents->str, contents->len, why);
    if (moved)
        unlink(source);
    return moved;
}

static bool move_file(const char *path, const char *from, const char *to, problem *why) {
    const char *source = path_join(from, path), *target = path_join(to, path);
    const char *parent = path_folder(target);
    remove_abandoned_files(parent);
    return make_folders(parent, why) &&
           (rename(source, target) == 0 ||
            (errno == EXDEV ? move_across(source, target, why)
                            : failure(why, "cannot write %s: %s", target, strerror(errno))));
}

static bool back_up(replacement *self, const char *path, problem *why) {
    for (size_t n = 1; !self->backed_up && (!self->backup || path_exists(self->backup)); n++) {
        self->backup = format_string("%s/replaced-%zu", self->folder, n);
    }
    bool moved = move_file(path, self->folder, self->backup, why);
    self->backed_up += moved;
    return moved;
}

/* The new files are listed before any is moved, so that a kill leaves none unlisted. */
static bool move_in(replacement *self, problem *why) {
    g_autofree ownership *found = must_alloc(self->fresh.count, sizeof *found);
    bool going = true;
    for (size_t i = 0; going && i < self->fresh.count; i++) {
        listed_file *file = &self->fresh.items[i];
        file->hash = hash_in_folder(self->staging, file->path);
        found[i] = ownership_of(self, file->path, file->hash);
        file_list_add(&self->old, file->path, file->maker, file->hash);
        going = found[i] != FILE_FOREIGN || refuse_foreign(self->folder, file->path, why);
    }
    going = going && write_file_list(&self->old, self->folder, why);
    for (size_t i = 0; going && i < self->fresh.count; i++) {
        const char *path = self->fresh.items[i].path;
        going = (found[i] != FILE_EDITED || back_up(self, path, why)) &&
                move_file(path, self->staging, self->folder, why);
    }

    return going;
}

/* Of the maker's earlier files. Another's stay, and are added to the fresh list. One that was
 * surely edited has become the user's. */
static bool remove_the_rest(replacement *self, problem *why) {
    bool going = true;
    for (size_t i = 0; going && i < self->old.count; i++) {
        const listed_file *file = &self->old.items[i];
        ownership found = file_list_find(&self->fresh, file->path)
                              ? FILE_ABSENT
                              : ownership_of(self, file->path, UNKNOWN_CONTENTS);
        if (found == FILE_ABSENT || found == FILE_FOREIGN)
            continue;
        const char *whole = path_join(self->folder, file->path);
        if (!g_str_equal(file->maker, self->maker))
            file_list_add(&self->fresh, file->path, file->maker, file->hash);
        else if (found == FILE_OURS)
            going =
                unlink(whole) == 0 || failure(why, "cannot remove %s: %s", whole, strerror(errno));
        else if (file->hash == UNKNOWN_CONTENTS)
            going = back_up(self, file->path, why);
        else
            note("%s is no longer part of the report, and is left since it was edited", whole);
    }
    return going;
}

bool replace_own_files(const char *folder, const char *maker, files_writer *write, void *context,
                       problem *why) {
    if (!make_folders(folder, why))
        return false;
    int lock = open(folder, O_RDONLY | O_CLOEXEC); /* against another report */
    if (lock >= 0)
        flock(lock, LOCK_EX);
    const char *staging = path_join(folder, STAGING_NAME);
    replacement self = {folder, staging, maker, .old = read_file_list(folder)};
    remove_tree(staging);
    bool done = make_folders(staging, why) && write(staging, context, why);
    self.fresh = files_in(staging, maker);
    done = done && move_in(&self, why) && remove_the_rest(&self, why) &&
           write_file_list(&self.fresh, folder, why);
    if (self.backed_up)
        note("files of the last report that may have been edited are kept in %s", self.backup);
    remove_tree(staging);
    free(self.old.items);
    free(self.fresh.items);
    if (lock >= 0)
        close(lock);
    return done;
}
