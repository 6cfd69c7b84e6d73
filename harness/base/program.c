#include "harness/base/program.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "harness/base/files.h"
#include "harness/base/process.h"

enum {
    STREAMS = 3,
    CANNOT_RUN = 127
};

bool program_is_installed(const char *name) {
    const char *search_path = getenv("PATH");
    string_list folders = {0};
    split_string(search_path ? search_path : "/bin:/usr/bin", ':', &folders);
    bool found = false;
    for (size_t i = 0; i < folders.count && !found; i++) {
        char *path = path_join(*folders.items[i] ? folders.items[i] : ".", name);
        found = access(path, X_OK) == 0 && !is_folder(path);
        free(path);
    }
    string_list_free(&folders);
    return found;
}

static _Noreturn void become(const program *what, const int streams[STREAMS]) {
    lseek(streams[STDIN_FILENO], 0, SEEK_SET);
    for (int i = 0; i < STREAMS; i++)
        dup2(streams[i], i);
    if (!what->folder || chdir(what->folder) == 0)
        execvp(what->arguments[0], (char *const *)what->arguments);
    dprintf(STDERR_FILENO, "cannot run %s: %s\n", what->arguments[0], strerror(errno));
    _exit(CANNOT_RUN);
}

static bool run_with(const program *what, const int streams[STREAMS], program_result *result,
                     problem *why) {
    if (what->input && !write_all(streams[STDIN_FILENO], what->input, strlen(what->input)))
        return failure(why, "cannot pass input to %s: %s", what->arguments[0], strerror(errno));
    pid_t child = process_fork(why);
    if (child < 0)
        return false;
    if (child == 0)
        become(what, streams);
    process_end end = process_wait(child, what->timeout_ns);
    result->status = end.signal ? 128 + end.signal : end.exit_status;
    result->timed_out = end.timed_out;
    return true;
}

bool run_program(const program *what, program_result *result, problem *why) {
    *result = (program_result){0};
    int streams[STREAMS];
    bool ready = true;
    for (int i = 0; i < STREAMS; i++) {
        streams[i] = scratch_file_open(why);
        ready &= streams[i] >= 0;
    }
    bool ran = ready && run_with(what, streams, result, why);
    close(streams[STDIN_FILENO]);
    scratch_file_take(streams[STDOUT_FILENO], &result->output);
    scratch_file_take(streams[STDERR_FILENO], &result->errors);
    return ran;
}

void program_result_free(program_result *result) {
    text_free(&result->output);
    text_free(&result->errors);
}
