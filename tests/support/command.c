#include "tests/support/command.h"

#include <unistd.h>

static const int64_t PATIENCE_NS = INT64_C(900) * 1000 * 1000 * 1000;

static char *folder;
static LIST(void *) blocks;
static LIST(json_t *) trees;

static void *kept(void *block) {
    LIST_PUSH(blocks, block);
    return block;
}

void enter_temporary_folder(void) {
    folder = g_dir_make_tmp("gclab-XXXXXX", NULL);
    cr_assert(folder);
    cr_assert_eq(chdir(folder), 0);
    setenv("XDG_CACHE_HOME", path_join(folder, ".cache"), true);
}

void leave_temporary_folder(void) {
    if (folder)
        remove_tree(folder);
    free(folder);
    EACH(block, blocks)
        free(*block);
    free(blocks.items);
    for (size_t i = 0; i < trees.count; i++)
        json_decref(trees.items[i]);
    free(trees.items);
}

static void parse_records(command_result *result) {
    for (const char *line = result->output; *line;) {
        size_t length = strcspn(line, "\n");
        problem why;
        json_t *record = json_parse(line, length, &why);
        cr_assert(record, "%s in: %.*s", why.message, (int)length, line);
        LIST_PUSH(trees, record);
        LIST_PUSH(result->records, record);
        line += length + (line[length] == '\n');
    }
    kept(result->records.items);
}

const command_result *run_expecting(int status, const char *const *arguments) {
    g_autoptr(GString) line = g_string_new(NULL);
    bool wants_json = false;
    for (const char *const *argument = arguments; *argument; argument++) {
        g_string_append(line, shell_word(*argument));
        g_string_append_c(line, ' ');
        wants_json |= g_str_equal(*argument, "--json");
    }
    const char *command = line->str;

    program_result ran;
    problem why;
    program_call what = {.arguments = arguments, .timeout_ns = PATIENCE_NS};
    cr_assert(run_program(&what, &ran, &why), "%s", why.message);
    command_result *result = kept(must_alloc(1, sizeof *result));
    result->status = ran.status;
    result->output = kept(g_string_free(ran.output, false));
    result->errors = kept(g_string_free(ran.errors, false));
    cr_assert(status == ANY_STATUS || ran.status == status, "%sended with %d, not %d:\n%s%s",
              command, ran.status, status, result->errors, result->output);
    if (wants_json)
        parse_records(result);
    return result;
}

const json_t *only_record(const command_result *result) {
    cr_assert_eq(result->records.count, 1, "expected one record in:\n%s", result->output);
    return result->records.items[0];
}

const json_t *record_with(const command_result *result, const char *key, const char *value) {
    for (size_t i = 0; i < result->records.count; i++)
        if (g_str_equal(json_get_string(result->records.items[i], key), value))
            return result->records.items[i];
    cr_assert_fail("no record has %s \"%s\" in:\n%s", key, value, result->output);
    return NULL;
}

void put_file(const char *path, const char *contents) {
    problem why;
    bool written =
        make_folders(path_folder(path), &why) && write_file(path, contents, strlen(contents), &why);
    cr_assert(written, "%s", why.message);
}

const char *file_contents(const char *path) {
    g_autoptr(GString) contents = g_string_new(NULL);
    problem why;
    cr_assert(read_file(path, contents, &why), "%s", why.message);
    return kept(g_string_free(g_steal_pointer(&contents), false));
}

size_t count_occurrences(const char *string, const char *part) {
    size_t count = 0;
    for (; (string = strstr(string, part)); string += strlen(part))
        count++;
    return count;
}

void enter_folder_without_plots(void) {
    enter_temporary_folder();
    put_file("bin/gnuplot", "#!/bin/sh\nexit 1\n");
    PROGRAM(0, "chmod", "+x", "bin/gnuplot");
    const char *bin = path_absolute("bin"),
               *search_path = format_string("%s:%s", bin, getenv("PATH"));
    setenv("PATH", search_path, true);
}
