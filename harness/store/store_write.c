/* Adding to a results folder, so that neither a kill, a full disk nor a second command damages it.
 */
#include <fcntl.h>
#include <sys/file.h>

#include "harness/store/store.h"

enum {
    SYNC_INTERVAL_NS = 1000 * 1000 * 1000
};

static off_t start_of_last_line(int file, off_t end) {
    char block[4096];
    while (end > 0) {
        off_t start = end > (off_t)sizeof block ? end - (off_t)sizeof block : 0;
        if (pread(file, block, (size_t)(end - start), start) != end - start)
            return -1;
        const char *newline = memrchr(block, '\n', (size_t)(end - start));
        if (newline)
            return start + (newline - block) + 1;
        end = start;
    }
    return 0;
}

static bool is_torn(int file, off_t start, off_t end) {
    size_t length = (size_t)(end - start);
    if (length > RECORD_MAX_BYTES)
        return false;
    g_autofree char *bytes = must_alloc(length, 1);
    return pread(file, bytes, length, start) == (ssize_t)length && is_torn_line(bytes, length);
}

/* A whole record that lacks only its newline is kept. */
static bool mend_last_line(int file) {
    off_t end = lseek(file, 0, SEEK_END);
    off_t start = start_of_last_line(file, end);
    if (start < 0)
        return false;
    if (start >= end)
        return true;
    return is_torn(file, start, end) ? ftruncate(file, start) == 0 : write_all(file, "\n", 1);
}

/* Waiting for the disk can take longer than a short run, so it is done once a second at most. */
static bool sync_if_due(int file) {
    static int64_t last_ns;
    if (last_ns && monotonic_ns() - last_ns < SYNC_INTERVAL_NS)
        return true;
    bool synced = fdatasync(file) == 0 || errno == EINVAL; /* which a device or a pipe gives */
    last_ns = monotonic_ns();
    return synced;
}

/* Returns 0, or the cause of failure. */
static int append_line(int file, const GString *line) {
    flock(file, LOCK_EX);
    if (!mend_last_line(file))
        return errno;
    if (write_all(file, line->str, line->len))
        return sync_if_due(file) ? 0 : errno;
    int error = errno;
    mend_last_line(file);
    return error;
}

bool records_append(const char *folder, const char *name, const json_t *record, problem *why) {
    g_autoptr(GString) line = g_string_new(NULL);
    json_write(record, line);
    g_string_append_c(line, '\n');
    const char *path = path_join(folder, name);
    int file = open(path, O_RDWR | O_CREAT | O_APPEND | O_CLOEXEC, 0666);
    int error = file < 0 ? errno : append_line(file, line);
    if (file >= 0 && close(file) != 0 && !error)
        error = errno;
    if (error)
        failure(why, "cannot write %s: %s", path, strerror(error));
    return !error;
}

bool record_save(const any_record *record, const char *folder, problem *why) {
    g_autoptr(json_t) object = record_to_json(record);
    return records_append(folder, record->type->file, object, why);
}

/* A run is known by its file of pauses, since a removal changes the numbers of the lines. */
static bool is_among(const record_list *runs, const char *line, size_t length) {
    size_t start = strcspn(line, "{\n");
    g_autoptr(json_t) record = json_parse(line + start, length - start, &(problem){0});
    EACH_IN(run, *runs)
        if (g_str_equal(AS_RECORD(run, run)->pauses_file, json_get_string(record, "pauses_file")))
            return true;
    return false;
}

bool runs_remove(const char *folder, const record_list *unwanted, problem *why) {
    const char *path = path_join(folder, run_type.file);
    g_autoptr(GString) lines = g_string_new(NULL);
    atomic_file file;
    if (!read_file(path, lines, why) || !atomic_file_open(&file, path, why))
        return false;
    for (size_t at = 0, length; at < lines->len; at += length) {
        const char *line = lines->str + at, *end = memchr(line, '\n', lines->len - at);
        length = end ? (size_t)(end - line) + 1 : lines->len - at;
        if (!is_among(unwanted, line, length))
            fwrite(line, 1, length, file.stream);
    }
    if (fflush(file.stream) == 0) /* or a power cut could leave the new name on no data */
        fdatasync(fileno(file.stream));
    if (!atomic_file_commit(&file, why))
        return false;
    EACH(run, *unwanted)
        unlink(path_join(folder, AS_RECORD(run, *run)->pauses_file));
    return true;
}

void records_mend(const char *folder, const char *name) {
    int file = open(path_join(folder, name), O_RDWR | O_APPEND | O_CLOEXEC);
    if (file < 0)
        return;
    flock(file, LOCK_EX);
    mend_last_line(file);
    close(file);
}

/* A POSIX lock, since a child does not inherit one, and the kernel drops it on any exit. On a file
 * system without locks, the command goes ahead. */
static bool wait_for_lock(int file, const char *folder, problem *why) {
    struct flock whole_file = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
    if (fcntl(file, F_SETLK, &whole_file) == 0 || (errno != EAGAIN && errno != EACCES))
        return true;
    note("waiting for another gclab command to finish with %s", folder);
    if (fcntl(file, F_SETLKW, &whole_file) == 0)
        return true;
    return errno == EINTR ? interruption(why)
                          : failure(why, "cannot lock %s: %s", folder, strerror(errno));
}

bool results_folder_claim(const char *folder, problem *why) {
    if (!check_own_page(folder, "index.html", why) || !make_folders(folder, why))
        return false;
    int file = open(path_join(folder, ".lock"), O_RDWR | O_CREAT | O_CLOEXEC,
                    0666); /* closing would drop the lock */
    return file >= 0 ? wait_for_lock(file, folder, why)
                     : failure(why, "cannot write in %s: %s", folder, strerror(errno));
}
