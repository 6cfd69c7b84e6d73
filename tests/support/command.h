/* Running the gclab command from a test, as a user would.
 *
 *     TestSuite(run, .init = enter_temporary_folder, .fini = leave_temporary_folder);
 *
 *     Test(run, counts_the_cells) {
 *         const command_result *run = GCLAB(0, "run", "list:length=10", "--json");
 *         cr_assert_eq(json_get_integer(only_record(run), "result"), 10);
 *     }
 *
 * All that these functions return is freed by leave_temporary_folder.
 */
#pragma once

#include <criterion/criterion.h>
#include <string.h>

#include "harness/base/base.h"

#define GCLAB_PATH (BUILD_DIR "/gclab")
#define RUNNER_PATH (BUILD_DIR "/gclab-runner")

enum {
    ANY_STATUS = -1
};

typedef struct {
    int status; /* 128 plus the signal, if one ended it */
    const char *output, *errors;
    LIST(const json_t *) records; /* each line of the output, if --json was given */
} command_result;

/* Makes an empty folder the current one, and removes it. */
void enter_temporary_folder(void);
void leave_temporary_folder(void);

/* The same, with a stand-in for gnuplot, which spares a test of records the cost of drawing. */
void enter_folder_without_plots(void);

/* Each fails the test unless the program ends with the given status. */
#define GCLAB(status, ...) PROGRAM(status, GCLAB_PATH, __VA_ARGS__)
#define PROGRAM(status, ...) run_expecting(status, (const char *const[]){__VA_ARGS__, NULL})
const command_result *run_expecting(int status, const char *const *arguments);

const json_t *only_record(const command_result *result);

/* The first record whose string member has this value. */
const json_t *record_with(const command_result *result, const char *key, const char *value);

void put_file(const char *path, const char *contents); /* and makes its folder */
const char *file_contents(const char *path);
size_t count_occurrences(const char *string, const char *part);

#define assert_contains(string, part)                                                              \
    cr_assert(strstr(string, part), "\"%s\" is missing from:\n%s", part, string)
#define assert_lacks(string, part)                                                                 \
    cr_assert(!strstr(string, part), "\"%s\" should not be in:\n%s", part, string)
