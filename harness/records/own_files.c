#include "harness/records/own_files.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#define STAGING_NAME ".gclab-staging"

typedef enum {
    FILE_ABSENT,
    FILE_OURS,
    FILE_EDITED,
    FILE_FOREIGN
} ownership;

typedef struct {
    const char *folder, *staging, *maker;
    file_list old, fresh;
} replacement;

static bool is_there(const char *folder, const char *path) {
    char *whole = path_join(folder, path);
    bool found = lstat(whole, &(struct stat){0}) == 0;
    free(whole);
    return found;
}

static bool refuse_foreign(const char *folder, const char *path, problem *why) {
    char *whole = path_join(folder, path);
    bad_input(why,
              "gclab did not write %s, and will not replace it: move it, or give another --out",
              whole);
    free(whole);
    return false;
}

bool check_own_page(const char *folder, const char *name, problem *why) {
    return !is_there(folder, name) || maker_of_page(folder, name) ||
           refuse_foreign(folder, name, why);
}

/* After a kill, the list may have two entries for a path. */
static ownership ownership_of(const replacement *self, const char *path) {
    if (!is_there(self->folder, path))
        return FILE_ABSENT;
    uint64_t hash = hash_in_folder(self->folder, path);
    if (hash == UNKNOWN_CONTENTS)
        return FILE_FOREIGN;
    for (size_t i = 0; i < self->old.count; i++)
        if (self->old.items[i].hash == hash && same_string(self->old.items[i].path, path))
            return FILE_OURS;
    bool was_ours = ends_with(path, ".html") ? maker_of_page(self->folder, path) != NULL
                                             : file_list_find(&self->old, path) != NULL;
    return was_ours ? FILE_EDITED : FILE_FOREIGN;
}

static bool move_file(const char *from_folder, const char *from, const char *to_folder,
                      const char *to, problem *why) {
    char *source = path_join(from_folder, from), *target = path_join(to_folder, to);
    char *parent = path_folder(target);
    remove_abandoned_files(parent);
    bool moved =
        make_folders(parent, why) && (rename(source, target) == 0 ||
                                      failure(why, "cannot write %s: %s", target, strerror(errno)));
    free(parent);
    free(target);
    free(source);
    return moved;
}

static bool set_aside(const char *folder, const char *path, problem *why) {
    const char *ending = strrchr(path, '.');
    char *name = NULL;
    for (size_t n = 1; !name || is_there(folder, name); n++) {
        free(name);
        name = format_string("%.*s.edited-%zu%s", (int)(ending - path), path, n, ending);
    }
    bool moved = move_file(folder, path, folder, name, why);
    if (moved)
        note("%s in %s is not as gclab wrote it, so it is kept as %s", path, folder, name);
    free(name);
    return moved;
}

/* The new files are listed before any is moved, so that a kill leaves none unlisted. */
static bool move_in(replacement *self, problem *why) {
    ownership *found = must_alloc(self->fresh.count, sizeof *found);
    bool going = true;
    for (size_t i = 0; going && i < self->fresh.count; i++) {
        listed_file *file = &self->fresh.items[i];
        file->hash = hash_in_folder(self->staging, file->path);
        found[i] = ownership_of(self, file->path);
        file_list_add(&self->old, file->path, file->maker, file->hash);
        going = found[i] != FILE_FOREIGN || refuse_foreign(self->folder, file->path, why);
    }
    going = going && write_file_list(&self->old, self->folder, why);
    for (size_t i = 0; going && i < self->fresh.count; i++) {
        const char *path = self->fresh.items[i].path;
        going = (found[i] != FILE_EDITED || set_aside(self->folder, path, why)) &&
                move_file(self->staging, path, self->folder, path, why);
    }
    free(found);
    return going;
}

/* Of the maker's earlier files. What stays is added to the fresh list. */
static void remove_the_rest(replacement *self) {
    for (const listed_file *at = self->old.items; at < self->old.items + self->old.count; at++) {
        if (file_list_find(&self->fresh, at->path))
            continue;
        ownership found = ownership_of(self, at->path);
        bool is_stale = same_string(at->maker, self->maker);
        char *whole = path_join(self->folder, at->path);
        if (found == FILE_EDITED && is_stale)
            note("%s is not part of this report, and is kept since it may have been edited", whole);
        if (found == FILE_EDITED || (found == FILE_OURS && (!is_stale || unlink(whole) != 0)))
            file_list_add(&self->fresh, at->path, at->maker, at->hash);
        free(whole);
    }
}

bool replace_own_files(const char *folder, const char *maker, files_writer *write, void *context,
                       problem *why) {
    if (!make_folders(folder, why))
        return false;
    int lock = open(folder, O_RDONLY | O_CLOEXEC); /* against another report */
    if (lock >= 0)
        flock(lock, LOCK_EX);
    char *staging = path_join(folder, STAGING_NAME);
    replacement self = {folder, staging, maker, read_file_list(folder), {0}};
    remove_tree(staging);
    bool done = make_folders(staging, why) && write(staging, context, why);
    self.fresh = files_in(staging, maker);
    done = done && move_in(&self, why);
    if (done)
        remove_the_rest(&self);
    done = done && write_file_list(&self.fresh, folder, why);
    remove_tree(staging);
    file_list_free(&self.old);
    file_list_free(&self.fresh);
    free(staging);
    if (lock >= 0)
        close(lock);
    return done;
}
