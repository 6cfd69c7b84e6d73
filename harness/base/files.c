#include "harness/base/files.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <signal.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

char *path_join(const char *folder, const char *name) {
    return format_string("%s%s%s", folder, ends_with(folder, "/") ? "" : "/", name);
}

const char *path_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

char *path_folder(const char *path) {
    size_t length = (size_t)(path_name(path) - path);
    return length == 0 ? copy_string(".") : copy_bytes(path, length > 1 ? length - 1 : 1);
}

char *path_absolute(const char *path) {
    char *here = *path == '/' ? NULL : getcwd(NULL, 0);
    char *absolute = here ? path_join(here, path) : copy_string(path);
    free(here);
    return absolute;
}

char *own_executable(void) {
    char *path = realpath("/proc/self/exe", NULL);
    return path ? path : copy_string(program_invocation_name);
}

bool path_exists(const char *path) {
    return access(path, F_OK) == 0;
}

bool is_folder(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool is_same_file(const char *path, const char *other) {
    struct stat a, b;
    return stat(path, &a) == 0 && stat(other, &b) == 0 && a.st_dev == b.st_dev &&
           a.st_ino == b.st_ino;
}

bool make_folders(const char *path, problem *why) {
    size_t length = strlen(path);
    int error = length ? 0 : ENOENT;
    for (size_t end = 1; end <= length && !error; end++) {
        if (end < length && path[end] != '/')
            continue;
        char *part = copy_bytes(path, end);
        if (mkdir(part, 0777) != 0) {
            int cause = errno == EEXIST ? ENOTDIR : errno;
            error = is_folder(part) ? 0 : cause;
        }
        free(part);
    }
    return !error || failure(why, "cannot make the folder %s: %s", path, strerror(error));
}

char *make_temporary_folder(problem *why) {
    const char *parent = getenv("TMPDIR");
    char *path = path_join(parent && *parent ? parent : "/tmp", "gclab-XXXXXX");
    if (mkdtemp(path))
        return path;
    failure(why, "cannot make the folder %s: %s", path, strerror(errno));
    free(path);
    return NULL;
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *place) {
    (void)status, (void)type, (void)place;
    remove(path);
    return 0;
}

void remove_tree(const char *path) {
    nftw(path, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

bool read_blocks(const char *path, block_reader *take, void *context, problem *why) {
    FILE *file = fopen(path, "re");
    if (!file)
        return bad_input(why, "cannot read %s: %s", path, strerror(errno));
    char block[32 * 1024]; /* the hashes in saved records depend on this size */
    size_t length;
    while ((length = fread(block, 1, sizeof block, file)) > 0)
        take(context, block, length);
    bool whole = !ferror(file) || bad_input(why, "cannot read %s: %s", path, strerror(errno));
    fclose(file);
    return whole;
}

static void append_block(void *contents, const char *bytes, size_t length) {
    text_add_bytes(contents, bytes, length);
}

bool read_file(const char *path, text *contents, problem *why) {
    return read_blocks(path, append_block, contents, why);
}

bool write_all(int descriptor, const void *bytes, size_t length) {
    const char *at = bytes;
    while (length > 0) {
        ssize_t written = write(descriptor, at, length);
        if (written < 0 && errno == EINTR)
            continue;
        if (written < 0)
            return false;
        at += written;
        length -= (size_t)written;
    }
    return true;
}

static void release(atomic_file *file) {
    free(file->path);
    free(file->temporary);
    *file = (atomic_file){0};
}

/* Renaming over a link or a device would replace it, where the user meant to write through it. */
static bool is_replaceable(const char *path) {
    struct stat status;
    return lstat(path, &status) != 0 || S_ISREG(status.st_mode);
}

#define TEMPORARY_PREFIX ".gclab-"
#define TEMPORARY_SUFFIX ".tmp"

/* The process in its name may be another machine's, so a writer also holds a lock. */
static bool is_abandoned(int folder, const char *name) {
    if (!starts_with(name, TEMPORARY_PREFIX) || !ends_with(name, TEMPORARY_SUFFIX))
        return false;
    pid_t writer = (pid_t)strtol(name + strlen(TEMPORARY_PREFIX), NULL, 10);
    if (writer <= 0 || kill(writer, 0) == 0 || errno != ESRCH)
        return false;
    int file = openat(folder, name, O_RDONLY | O_NONBLOCK | O_NOFOLLOW | O_CLOEXEC);
    if (file < 0)
        return false;
    bool is_held = flock(file, LOCK_SH | LOCK_NB) != 0 && errno == EWOULDBLOCK;
    close(file);
    return !is_held;
}

void remove_abandoned_files(const char *folder) {
    static char *last_swept; /* since files come in runs, and pauses/ may hold many thousands */
    if (last_swept && same_string(last_swept, folder))
        return;
    replace_string(&last_swept, folder);
    DIR *listing = opendir(folder);
    if (!listing)
        return;
    for (const struct dirent *entry; (entry = readdir(listing));)
        if (is_abandoned(dirfd(listing), entry->d_name))
            unlinkat(dirfd(listing), entry->d_name, 0);
    closedir(listing);
}

bool atomic_file_open(atomic_file *file, const char *path, problem *why) {
    *file = (atomic_file){.path = copy_string(path)};
    if (is_replaceable(path)) {
        static unsigned serial;
        char *folder = path_folder(path);
        remove_abandoned_files(folder);
        file->temporary = format_string("%s/" TEMPORARY_PREFIX "%ld-%u" TEMPORARY_SUFFIX, folder,
                                        (long)getpid(), serial++);
        free(folder);
    }
    file->stream = fopen(file->temporary ? file->temporary : path, "we");
    if (file->stream && file->temporary)
        flock(fileno(file->stream), LOCK_EX | LOCK_NB);
    if (file->stream)
        return true;
    failure(why, "cannot write %s: %s", path, strerror(errno));
    release(file);
    return false;
}

bool atomic_file_commit(atomic_file *file, problem *why) {
    int error = 0;
    if (fflush(file->stream) != 0 || ferror(file->stream))
        error = errno ? errno : EIO;
    if (fclose(file->stream) != 0 && !error)
        error = errno;
    if (!error && file->temporary && rename(file->temporary, file->path) != 0)
        error = errno;
    if (error) {
        failure(why, "cannot write %s: %s", file->path, strerror(error));
        if (file->temporary)
            unlink(file->temporary);
    }
    release(file);
    return !error;
}

void atomic_file_abandon(atomic_file *file) {
    fclose(file->stream);
    if (file->temporary)
        unlink(file->temporary);
    release(file);
}

bool write_file(const char *path, const char *bytes, size_t length, problem *why) {
    atomic_file file;
    if (!atomic_file_open(&file, path, why))
        return false;
    if (length > 0)
        fwrite(bytes, 1, length, file.stream);
    return atomic_file_commit(&file, why);
}
