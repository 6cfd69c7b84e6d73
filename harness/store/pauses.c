#include "harness/store/pauses.h"

#include <ctype.h>

#define COLUMNS "start_ns,length_ns,words,kind,used_before_bytes,used_after_bytes"

int compare_times(const void *a, const void *b) {
    int64_t left = *(const int64_t *)a, right = *(const int64_t *)b;
    return (left > right) - (left < right);
}

size_t stats_nearest_rank(size_t count, double percent) {
    /* In whole millionths, since 99.9% of 1,000 is just over 999 in floating point. */
    size_t millionths = (size_t)llround(percent * 1e4);
    size_t rank = (count * millionths + 999999) / 1000000;
    return rank ? rank : 1;
}

static int64_t nearest_rank(const int64_t *sorted, size_t count, double percent) {
    return sorted[stats_nearest_rank(count, percent) - 1];
}

size_t pauses_runs_compared(int64_t count) {
    const int64_t most_runs = 15, most_pauses = 1 << 22;
    return (size_t)MIN(most_runs, most_pauses / MAX(count, 1));
}

pause_summary pauses_summarise(const pause_list *pauses) {
    size_t count = pauses->count;
    if (count == 0)
        return (pause_summary){0, ABSENT, (double)NAN, ABSENT, ABSENT, ABSENT};
    g_autofree int64_t *lengths = must_alloc(count, sizeof *lengths);
    int64_t sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += lengths[i] = pauses->items[i].length_ns;
    qsort(lengths, count, sizeof *lengths, compare_times);
    return (pause_summary){
        .count = (int64_t)count,
        .min = lengths[0],
        .mean = (double)sum / (double)count,
        .p50 = nearest_rank(lengths, count, 50),
        .p99 = nearest_rank(lengths, count, 99),
        .max = lengths[count - 1],
    };
}

pause_list pauses_take(int file) {
    GString *rows = g_string_new(NULL);
    scratch_file_take(file, rows);
    size_t count = rows->len / sizeof(pause_row);
    return (pause_list){(pause_row *)(void *)g_string_free(rows, false), count, count};
}

bool pauses_write(const char *path, const pause_list *pauses, problem *why) {
    atomic_file file;
    if (!atomic_file_open(&file, path, why))
        return false;
    fputs(COLUMNS "\n", file.stream);
    EACH(row, *pauses) {
        fprintf(file.stream, "%" PRId64 ",%" PRId64 ",%" PRId64 ",%s,%" PRId64 ",%" PRId64 "\n",
                row->start_ns, row->length_ns, row->words, row->kind, row->used_before_bytes,
                row->used_after_bytes);
    }
    return atomic_file_commit(&file, why);
}

/* Reads one column and steps over its comma. The bound lets a start and a length be added. */
static bool read_number(const char **at, int64_t *number) {
    if (!isdigit((unsigned char)**at))
        return false;
    char *end;
    *number = strtoll(*at, &end, 10);
    *at = end + (*end == ',');
    return *number < INT64_MAX / 2 && strchr(",\r\n", *end);
}

static bool read_row(const char *line, pause_row *row) {
    *row = (pause_row){0};
    if (!read_number(&line, &row->start_ns) || !read_number(&line, &row->length_ns))
        return false;
    if (read_number(&line, &row->words))
        for (size_t i = 0; i + 1 < sizeof row->kind && isalpha((unsigned char)line[i]); i++)
            row->kind[i] = line[i];
    return true;
}

static bool read_use(const char *line, pause_row *row) {
    for (int column = 0; column < 4; column++) {
        line = strchrnul(line, ',');
        line += *line == ',';
    }
    return read_number(&line, &row->used_before_bytes) &&
           read_number(&line, &row->used_after_bytes);
}

static bool read_rows(FILE *file, const char *path, pause_list *pauses, problem *why) {
    char line[1024];
    if (!fgets(line, sizeof line, file) || !strstr(line, "start_ns,length_ns"))
        return bad_input(why, "%s:1: expected the columns start_ns,length_ns", path);
    bool has_kinds = strstr(line, ",kind"), has_use = strstr(line, COLUMNS);
    int64_t last_end = 0;
    for (size_t number = 2; fgets(line, sizeof line, file); number++) {
        pause_row row;
        if (!line[strspn(line, " \t\r\n")])
            continue;
        if (has_kinds && !strchr(line, '\n'))
            return bad_input(why, "%s:%zu: the line is cut short", path, number);
        if (!read_row(line, &row))
            return bad_input(why, "%s:%zu: expected a start and a length in ns", path, number);
        if (has_use && !read_use(line, &row))
            return bad_input(why, "%s:%zu: expected the bytes in use before and after the pause",
                             path, number);
        if (row.start_ns < last_end)
            return bad_input(why, "%s:%zu: a pause starts before the last one ends", path, number);
        last_end = row.start_ns + row.length_ns;
        LIST_PUSH(*pauses, row);
    }
    return !ferror(file) || bad_input(why, "cannot read %s: %s", path, strerror(errno));
}

bool pauses_read(const char *path, pause_list *pauses, problem *why) {
    FILE *file = fopen(path, "re");
    if (!file)
        return bad_input(why, "cannot read %s: %s", path, strerror(errno));
    bool whole = read_rows(file, path, pauses, why);
    fclose(file);
    return whole;
}

bool pauses_of_run(const run_record *run, pause_list *pauses, problem *why) {
    if (!*run->pauses_file)
        return true;
    const char *path = path_join(run->folder, run->pauses_file);
    size_t before = pauses->count;
    bool whole = pauses_read(path, pauses, why);
    if (whole && (int64_t)(pauses->count - before) < run->pause_ns.count)
        whole = bad_input(why, "%s has %zu of its run's %" PRId64 " pauses", path,
                          pauses->count - before, run->pause_ns.count);
    return whole;
}

static void count_lines(void *lines, const char *bytes, size_t length) {
    for (const char *at = bytes; (at = memchr(at, '\n', length - (size_t)(at - bytes))); at++)
        ++*(int64_t *)lines;
}

bool pauses_are_cut_short(const run_record *run) {
    if (!*run->pauses_file)
        return false;
    const char *path = path_join(run->folder, run->pauses_file);
    int64_t lines = 0;
    problem gone;
    bool is_there = read_blocks(path, count_lines, &lines, &gone);
    return is_there && lines <= run->pause_ns.count;
}
