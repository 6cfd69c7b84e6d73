/* The gclab command. */
#include <fcntl.h>
#include <signal.h>

#include "harness/commands/commands.h"

static const struct {
    const char *name;
    command_function *run;
    bool tidies_up; /* after Ctrl-C */
} functions[] = {{"list", list_command, false},      {"run", run_command, true},
                 {"compare", compare_command, true}, {"minheap", minheap_command, true},
                 {"faults", faults_command, true},   {"cache", cache_command, true},
                 {"report", report_command, false},  {"reproduce", reproduce_command, true},
                 {"record", record_command, true},   {"check", check_command, true},
                 {"exec", exec_command, false},      {"profile", profile_command, true}};

static bool spares_its_input(const settings *chosen, problem *why) {
    const char *outputs[] = {chosen->output, chosen->pauses, chosen->emit_jobs};
    for (size_t i = 0; i < G_N_ELEMENTS(outputs); i++)
        for (size_t k = 0; outputs[i] && k < chosen->arguments.count; k++)
            if (!is_workload_name(chosen->arguments.items[k]) &&
                is_same_file(outputs[i], chosen->arguments.items[k]))
                return bad_input(why, "%s is the workload's own file: write to another",
                                 outputs[i]);
    return true;
}

static int obey(const settings *chosen) {
    if (chosen->version) {
        printf("gclab %s\n", gclab_version());
        return STATUS_DONE;
    }
    if (chosen->help || !chosen->command) {
        print_help(chosen->help ? stdout : stderr, chosen->command);
        return chosen->help ? STATUS_DONE : STATUS_USAGE;
    }
    if (chosen->out) /* a reader that leaves early, as `head` does, must not cost the folder */
        signal(SIGPIPE, SIG_IGN);
    show_measuring(chosen->json ? SHOW_RECORDS : SHOW_PROGRESS);
    problem why;
    if (!load_plugins(&chosen->plugins, &why) || !spares_its_input(chosen, &why))
        return fail_with(&why);
    size_t i = 0;
    while (!g_str_equal(functions[i].name, chosen->command->name))
        i++;
    if (functions[i].tidies_up && !chosen->in_process)
        catch_interrupts();
    return functions[i].run(chosen);
}

/* A file opened later would take a closed stream's number, and with it what is printed. These are
 * read-only, so that printing still fails. */
static void fill_closed_streams(void) {
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
        if (fcntl(stream, F_GETFD) < 0)
            open("/dev/null", O_RDONLY);
}

int main(int argc, char **argv) {
    fill_closed_streams();
    set_own_failure(STATUS_FAILED);
    signal(SIGXFSZ, SIG_IGN); /* so that a limit on file size is a failed write like any other */

    settings chosen;
    problem why;
    size_t count = argc > 0 ? (size_t)argc - 1 : 0;
    bool parsed = parse_command_line(count, (const char *const *)argv + 1, &chosen, &why);
    int status = parsed ? obey(&chosen) : fail_with(&why);
    settings_free(&chosen);

    errno = 0;
    if (fflush(stdout) != 0 || ferror(stdout))
        return fail(STATUS_FAILED, "cannot write to standard output%s%s", errno ? ": " : "",
                    errno ? strerror(errno) : "");
    return status;
}
