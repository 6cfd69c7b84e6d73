/* Fetching the apps, from a stand-in for npm. scripts/check-apps runs the real ones. */
#include "tests/support/command.h"

#include <sys/stat.h>

#define APP "app-marked:size=small"
#define INSTALL                                                                                    \
    "mkdir -p node_modules/marked && : >node_modules/.package-lock.json\n"                         \
    "echo \"exports.marked = {parse: () => '$WORD'};\" >node_modules/marked/index.js\n"

/* It notes each call in the file `calls`, and then runs the script in the folder being filled. */
static void put_npm(const char *script) {
    put_file("bin/npm", format_string("#!/bin/sh\necho \"$@\" >>%s\n%s",
                                      shell_word(path_absolute("calls")), script));
    cr_assert_eq(chmod("bin/npm", 0755), 0);
}

static void enter_folder_with_npm(void) {
    enter_folder_without_plots();
    setenv("PATH", format_string("%s:%s", path_absolute("bin"), getenv("PATH")), true);
    setenv("WORD", "ab", true);
    put_file("calls", "");
    put_npm(INSTALL);
}

TestSuite(apps, .init = enter_folder_with_npm, .fini = leave_temporary_folder);

static size_t calls(void) {
    return count_occurrences(file_contents("calls"), "\n");
}

static size_t cached_folders(void) {
    return count_occurrences(PROGRAM(0, "ls", "-A", ".cache/gclab/apps")->output, "\n");
}

static void assert_runs(void) {
    assert_contains(GCLAB(0, "exec", APP)->output, "50 comments: 100 characters");
}

static const json_t *run_of(const char *spec) {
    return only_record(GCLAB(0, "run", spec, "--heap", "4M", "--json"));
}

Test(apps, are_listed_without_fetching_and_each_has_a_driver) {
    const command_result *list = GCLAB(0, "list", "--json");
    size_t apps = 0;
    EACH_IN(record, list->records) {
        if (g_strcmp0(json_string_value(json_object_get(record, "group")), "apps") != 0)
            continue;
        const char *package = json_get_string(record, "name") + strlen("app-");
        assert_contains(file_contents(format_string(BUILD_DIR "/apps/%s.mjs", package)),
                        "export const sizes");
        apps++;
    }
    cr_assert_geq(apps, 10);
    assert_contains(GCLAB(2, "run", "apps:size=huge")->errors, "small");
    cr_assert_eq(calls(), 0);
    assert_lacks(file_contents(BUILD_DIR "/apps/package-lock.json"), "\"resolved\"");
}

Test(apps, are_fetched_once_and_no_package_runs_a_script) {
    assert_contains(GCLAB(0, "exec", APP)->errors, "fetching the apps");
    assert_contains(file_contents("calls"), "--ignore-scripts");
    cr_assert_str_eq(GCLAB(0, "exec", APP)->errors, "");
    assert_runs();
    cr_assert_eq(calls(), 1);
}

Test(apps, fetching_is_no_part_of_a_run) {
    put_npm("sleep 1.1\n" INSTALL);
    const json_t *run =
        only_record(GCLAB(0, "run", APP, "--heap", "4M", "--timeout", "1s", "--json"));
    cr_assert_str_eq(json_get_string(run, "workload"), APP);
    cr_assert_str_eq(json_get_string(run, "workload_name"), "app-marked");
}

Test(apps, a_run_is_known_by_its_size_and_packages_and_not_by_where_they_lie) {
    const json_t *here = run_of(APP);
    const char *hash = json_get_string(here, "input_hash");
    cr_assert_str_neq(json_get_string(run_of("app-marked"), "input_hash"), hash);

    cr_assert_eq(rename(".cache", "another place"), 0);
    setenv("XDG_CACHE_HOME", path_absolute("another place"), true);
    const json_t *there = run_of(APP);
    cr_assert_eq(calls(), 1);
    cr_assert_str_eq(json_get_string(there, "input_hash"), hash);
    cr_assert_eq(json_get_integer(there, "allocated_bytes"),
                 json_get_integer(here, "allocated_bytes"));

    setenv("XDG_CACHE_HOME", path_absolute("third"), true);
    setenv("WORD", "cd", true);
    cr_assert_str_neq(json_get_string(run_of(APP), "input_hash"), hash);
}

Test(apps, jobs_name_the_app_and_find_it_fetched) {
    GCLAB(0, "compare", APP, "-c", "cheney", "--heap", "4M", "--out", "out", "--emit-jobs", "jobs");
    cr_assert_eq(calls(), 1);
    assert_contains(file_contents("jobs"), APP);
    assert_lacks(file_contents("jobs"), ".mjs");
}

Test(apps, without_npm_the_message_says_what_to_do) {
    const char *errors = PROGRAM(1, "env", "PATH=/nowhere", GCLAB_PATH, "run", APP)->errors;
    assert_contains(errors, "apt install npm");
    assert_contains(errors, path_absolute(".cache/gclab/apps/"));
}

Test(apps, a_failed_fetch_leaves_nothing_even_if_npm_exits_with_zero) {
    static const struct {
        const char *script, *said;
    } failures[] = {
        {INSTALL "echo 'npm error code ENOTFOUND' >&2; exit 1", "ENOTFOUND"},
        {INSTALL "echo 'npm warn tar TAR_ENTRY_ERROR ENOSPC' >&2", "ENOSPC"},
        {"echo 'npm error Exit handler never called!' >&2", "never called"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(failures); i++) {
        put_npm(failures[i].script);
        const char *errors = GCLAB(1, "exec", APP)->errors;
        assert_contains(errors, failures[i].said);
        assert_contains(errors, "For a machine that cannot fetch them");
        cr_assert_eq(cached_folders(), 0);
    }
    put_npm(INSTALL);
    assert_runs();
}

Test(apps, a_cache_that_cannot_be_written_is_named) {
    put_file(".cache", "");
    assert_contains(GCLAB(1, "exec", APP)->errors, "Set XDG_CACHE_HOME");
    cr_assert_eq(calls(), 0);
}

Test(apps, what_a_killed_command_fetched_is_not_used_and_is_later_removed) {
    put_npm("WORD=half\n" INSTALL "kill -KILL $PPID");
    GCLAB(128 + 9, "exec", APP);
    put_npm(INSTALL);
    assert_runs();
    cr_assert_eq(cached_folders(), 2, "for all that it knows, another command is at work there");
    PROGRAM(0, "sh", "-c", "touch -d yesterday .cache/gclab/apps/*");
    assert_runs();
    cr_assert_eq(cached_folders(), 1);
    cr_assert_eq(calls(), 2);
}

Test(apps, two_commands_can_fetch_at_once) {
    put_npm(format_string(INSTALL "[ \"$SECOND\" ] || SECOND=yes %s exec " APP,
                          shell_word(GCLAB_PATH)));
    assert_runs();
    cr_assert_eq(calls(), 2);
    cr_assert_eq(cached_folders(), 1);
}

Test(apps, a_damaged_copy_says_what_to_delete) {
    assert_runs();
    PROGRAM(0, "sh", "-c", "rm -r .cache/gclab/apps/*/node_modules/marked");
    assert_contains(GCLAB(1, "exec", APP)->errors,
                    format_string("delete %s", path_absolute(".cache/gclab/apps/")));
}
