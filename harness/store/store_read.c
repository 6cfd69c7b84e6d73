/* Reading results folders. */
#include <dirent.h>
#include <sys/file.h>
#include <sys/stat.h>

#include "harness/store/store.h"

typedef struct {
    record_set *set;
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

static const record_type *type_named(const char *name) {
    static const record_type *const types[] = {&run_type,    &minheap_type,  &faults_type,
                                               &cache_type,  &heap_map_type, &steps_type,
                                               &profile_type};
    for (size_t i = 0; i < G_N_ELEMENTS(types); i++)
        if (g_str_equal(types[i]->name, name))
            return types[i];
    return &other_type;
}

static bool add_record(const reader *from, const json_t *object, problem *why) {
    const record_type *type = type_named(json_get_string(object, "record"));
    run_record run;
    any_record *record = type == &run_type ? &run.head : record_create(type);
    if (type == &run_type)
        run_record_init(&run);
    bool sound = record_read(record, object, why);
    record->folder = g_intern_string(from->folder);
    record->place = format_string("%s:%zu", from->path, from->line);
    if (type == &run_type)
        LIST_PUSH(from->set->runs, run);
    else
        LIST_PUSH(*(type == &minheap_type ? &from->set->minheaps : &from->set->others), record);
    return sound;
}

bool is_torn_line(const char *bytes, size_t length) {
    /* A record starts with a brace, and a power cut can leave zeros. */
    if ((*bytes != '{' && *bytes != '\0') || memchr(bytes, '\n', length) ||
        memchr(bytes, '\r', length))
        return false;
    problem why;
    json_t *whole = json_parse(bytes, length, &why);
    bool torn = !whole;
    json_decref(whole);
    return torn;
}

static bool add_line(const reader *from, const GString *line, problem *why) {
    if (line->len > RECORD_MAX_BYTES)
        return bad_input(why, "a record is longer than 16 MiB");
    size_t skip = from->line == 1 && g_str_has_prefix(line->str, "\xEF\xBB\xBF") ? 3 : 0;
    skip += strspn(line->str + skip, " \t\r\n");
    if (skip == line->len)
        return true;
    if (is_torn_line(line->str + skip, line->len - skip)) {
        note("%s:%zu: leaving out a torn last line", from->path, from->line);
        return true;
    }
    json_t *record = json_parse(line->str + skip, line->len - skip, why);
    bool added = record && check_format(record, why) && add_record(from, record, why);
    json_decref(record);
    return added;
}

/* Stops a little past the limit, so that a file with no newline costs no more than that. */
static bool next_line(FILE *file, GString *line) {
    char block[4096];
    int c = 0;
    line->len = 0;
    while (c != '\n' && c != EOF && line->len <= RECORD_MAX_BYTES) {
        size_t length = 0;
        while (c != '\n' && length < sizeof block && (c = getc_unlocked(file)) != EOF)
            block[length++] = (char)c;
        g_string_append_len(line, block, (gssize)length);
    }
    return line->len > 0;
}

static bool read_lines(record_set *set, const char *path, problem *why) {
    FILE *file = fopen(path, "re");
    if (!file)
        return bad_input(why, "cannot read %s: %s", path, strerror(errno));
    flock(fileno(file), LOCK_SH);
    const char *folder = path_folder(path);
    reader from = {.set = set, .path = path, .folder = folder};
    g_autoptr(GString) line = g_string_new(NULL);
    bool whole = true;
    while (whole && next_line(file, line)) {
        from.line++;
        whole = add_line(&from, line, why) ||
                bad_input(why, "%s:%zu: %s", path, from.line, why->message);
    }
    if (whole && ferror(file))
        whole = bad_input(why, "cannot read %s: %s", path, strerror(errno));
    fclose(file);
    return whole;
}

static bool first_visit(record_set *set, const struct stat *status) {
    for (size_t i = 0; i < set->visited.count; i++)
        if (set->visited.items[i].device == status->st_dev &&
            set->visited.items[i].inode == status->st_ino)
            return false;
    LIST_PUSH(set->visited, (file_identity){status->st_dev, status->st_ino});
    return true;
}

static bool is_regular_file(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

static int may_hold_records(const struct dirent *entry) {
    return entry->d_name[0] != '.' &&
           (entry->d_type != DT_REG || g_str_has_suffix(entry->d_name, ".jsonl"));
}

static bool read_folder(record_set *set, const char *folder, problem *why) {
    struct dirent **entries;
    int count = scandir(folder, &entries, may_hold_records, versionsort);
    if (count < 0)
        return bad_input(why, "cannot read %s: %s", folder, strerror(errno));
    bool whole = true;
    for (int i = 0; i < count; i++) {
        const char *path = path_join(folder, entries[i]->d_name);
        if (whole &&
            (is_folder(path) || (g_str_has_suffix(path, ".jsonl") && is_regular_file(path))))
            whole = records_read(set, path, why);
        free(entries[i]);
    }
    free(entries);
    return whole;
}

bool records_read(record_set *set, const char *path, problem *why) {
    struct stat status;
    if (stat(path, &status) != 0)
        return bad_input(why, "cannot read %s: %s", path, strerror(errno));
    if (!first_visit(set, &status))
        return true;
    return S_ISDIR(status.st_mode) ? read_folder(set, path, why) : read_lines(set, path, why);
}

bool records_read_saved(record_set *set, const char *folder, const char *name, problem *why) {
    const char *path = path_join(folder, name);
    bool whole = !is_regular_file(path) || records_read(set, path, why);
    return whole;
}

record_list records_of_set(const record_set *set) {
    record_list all = {0};
    EACH_IN(record, set->others)
        LIST_PUSH(all, record);
    EACH_IN(record, set->minheaps)
        LIST_PUSH(all, record);
    EACH(run, set->runs)
        LIST_PUSH(all, &run->head);
    return all;
}

void record_set_free(record_set *set) {
    run_list_free(&set->runs);
    record_list_free(&set->minheaps);
    record_list_free(&set->others);
    free(set->visited.items);
    *set = (record_set){0};
}
