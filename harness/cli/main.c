/* The gclab command. */
#include <errno.h>
#include <signal.h>
#include <string.h>

#include "harness/cli/help.h"
#include "harness/cli/parse.h"
#include "harness/records/machine.h"
#include "harness/run/plugins.h"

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
    problem why;
    if (!load_plugins(&chosen->plugins, &why))
        return fail_with(&why);
    return chosen->command->run(chosen);
}

int main(int argc, char **argv) {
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
