/* Replacing a folder's pages, tables and plots, and nothing else. */
#include "harness/store/store.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>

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
