/* Reading results folders. */
#include <dirent.h>
#include <sys/file.h>
#include <sys/stat.h>

#include "harness/store/store.h"

typedef struct {
    record_list *records;
    LIST(struct stat) visited; /* so that folders that overlap count once */
    const char *path, *folder;
    size_t line;
} reader;

static bool check_format(const json_t *record, problem *why) {
    double format = json_get_real(record, "format");
    if (format > RECORD_FORMAT)
        return bad_input(why,
                         "this record has format %g, and gclab %s reads only format %d: "
                         "use a later gclab",
                         format, gclab_version(), RECORD_FORMAT);
    if (format != RECORD_FORMAT || !*json_get_string(record, "record"))
        return bad_input(why, "not a gclab record: it needs the fields \"format\" and \"record\"");
    return true;
}

static bool add_record(const reader *from, const json_t *object, problem *why) {
    any_record *record = record_create(record_type_named(json_get_string(object, "record")));
    record->folder = from->folder;
    record->place = format_string("%s:%zu", from->path, from->line);
    LIST_PUSH(*from->records, record);
    return record_read(record, object, why);
}

bool is_torn_line(const char *bytes, size_t length) {
    /* A record starts with a brace, and a power cut can leave zeros. */
    if ((*bytes != '{' && *bytes != '\0') || memchr(bytes, '\n', length) ||
        memchr(bytes, '\r', length))
        return false;
    g_autoptr(json_t) whole = json_parse(bytes, length, &(problem){0});
    return !whole;
}

static bool add_line(const reader *from, const GString *line, problem *why) {
    if (line->len > RECORD_MAX_BYTES)
        return bad_input(why, "a record is longer than 16 MiB");
    /* Files that were joined end to end keep each one's byte-order mark. */
    size_t skip = g_str_has_prefix(line->str, "\uFEFF") ? strlen("\uFEFF") : 0;
    skip += strspn(line->str + skip, " \t\r\n");
    if (skip == line->len)
        return true;
    if (is_torn_line(line->str + skip, line->len - skip)) {
        note("%s:%zu: leaving out a torn last line", from->path, from->line);
        return true;
    }
    g_autoptr(json_t) record = json_parse(line->str + skip, line->len - skip, why);
    return record && check_format(record, why) && add_record(from, record, why);
}

/* Stops a little past the limit, so that a file with no newline costs no more than that. */
static bool next_line(FILE *file, GString *line) {
    g_string_truncate(line, 0);
    for (int c = 0; c != '\n' && line->len <= RECORD_MAX_BYTES && (c = getc_unlocked(file)) != EOF;)
        g_string_append_c(line, (char)c);
    return line->len > 0;
}

static bool read_lines(reader *from, const char *path, problem *why) {
    FILE *file = fopen(path, "re");
    if (!file)
        return bad_input(why, "cannot read %s: %s", path, strerror(errno));
    flock(fileno(file), LOCK_SH);
    from->path = path;
    from->folder = path_folder(path);
    from->line = 0;
    g_autoptr(GString) line = g_string_new(NULL);
    bool whole = true;
    while (whole && next_line(file, line)) {
        from->line++;
        whole = add_line(from, line, why) ||
                bad_input(why, "%s:%zu: %s", path, from->line, why->message);
    }
    if (whole && ferror(file))
        whole = bad_input(why, "cannot read %s: %s", path, strerror(errno));
    fclose(file);
    return whole;
}

static bool first_visit(reader *from, const struct stat *status) {
    EACH(seen, from->visited)
        if (seen->st_dev == status->st_dev && seen->st_ino == status->st_ino)
            return false;
    LIST_PUSH(from->visited, *status);
    return true;
}

static bool read_path(reader *from, const char *path, problem *why);

static int may_hold_records(const struct dirent *entry) {
    return entry->d_name[0] != '.' &&
           (entry->d_type != DT_REG || g_str_has_suffix(entry->d_name, ".jsonl"));
}

static bool read_folder(reader *from, const char *folder, problem *why) {
    struct dirent **entries;
    int count = scandir(folder, &entries, may_hold_records, versionsort);
    if (count < 0)
        return bad_input(why, "cannot read %s: %s", folder, strerror(errno));
    bool whole = true;
    for (int i = 0; i < count; i++) {
        const char *path = path_join(folder, entries[i]->d_name);
        if (whole &&
            (is_folder(path) || (g_str_has_suffix(path, ".jsonl") && is_regular_file(path))))
            whole = read_path(from, path, why);
        free(entries[i]);
    }
    free(entries);
    return whole;
}

static bool read_path(reader *from, const char *path, problem *why) {
    struct stat status;
    if (stat(path, &status) != 0)
        return bad_input(why, "cannot read %s: %s", path, strerror(errno));
    if (!first_visit(from, &status))
        return true;
    return S_ISDIR(status.st_mode) ? read_folder(from, path, why) : read_lines(from, path, why);
}

bool records_read(record_list *records, const string_list *paths, problem *why) {
    reader from = {.records = records};
    bool whole = true;
    EACH(path, *paths)
        whole = whole && read_path(&from, *path, why);
    free(from.visited.items);
    return whole;
}

bool records_read_one(record_list *records, const char *path, problem *why) {
    return records_read(records, &(string_list){&path, 1, 0}, why);
}

/* An id will not tell a copy from another measurement, since two folders that were measured apart
 * have the same ids. A run has few fields here, so that a copy is still known after a tool has
 * dropped or rounded others. */
static uint64_t identity_of(const any_record *record) {
    if (record->type != &run_type) {
        g_autoptr(json_t) object = record_to_json(record);
        g_autoptr(GString) line = g_string_new(NULL);
        json_write(object, line);
        return hash_string(0, line->str);
    }
    const run_record *run = AS_RECORD(run, record);
    const int64_t numbers[] = {run->repetition, run->heat, run->total_ns, run->gc_ns, run->outcome};
    uint64_t identity = hash_bytes(run_job_key(run), numbers, sizeof numbers);
    return hash_string(identity, run->total_ns == ABSENT ? run->started : "") +
           hash_of_members(run->machine.plugins);
}

static bool lacks_pauses(const any_record *record) {
    return record->type == &run_type &&
           !path_exists(path_join(record->folder, AS_RECORD(run, record)->pauses_file));
}

/* The first is kept, unless only a later one has its pauses. A search's last record is its answer,
 * so an old copy must not come after that. */
size_t records_drop_copies(record_list *records) {
    g_autoptr(GHashTable) places = g_hash_table_new(NULL, NULL);
    size_t runs = 0, kept = 0;
    EACH(record, *records) {
        if ((*record)->type != &run_type && (*record)->type != &minheap_type)
            continue;
        void *identity = GSIZE_TO_POINTER(identity_of(*record));
        any_record **copy = record, **earlier = g_hash_table_lookup(places, identity);
        if (!earlier || (lacks_pauses(*earlier) && !lacks_pauses(*record))) {
            g_hash_table_insert(places, identity, record);
            copy = earlier;
        }
        runs += copy && (*copy)->type == &run_type;
        if (copy)
            g_clear_pointer(copy, record_free);
    }
    EACH(record, *records)
        if (*record)
            records->items[kept++] = *record;
    records->count = kept;
    return runs;
}
