#include "harness/run/debugging.h"

#include "harness/run/events.h"
#include "harness/store/machine.h"

#define UNDER_GDB "To repeat it under gdb:\n    gdb -q -ex run --args "

const char *how_to_debug(const char *command_line) {
    return format_string(UNDER_GDB "%s%s", shell_word(own_executable()),
                         command_line + strlen("gclab"));
}

/* Without the deadline, and the files that only this process has open. */
static const char *how_to_debug_runner(run_request request) {
    g_autoptr(json_t) question = json_loads(request.question, 0, NULL);
    g_autoptr(GString) line = g_string_new(NULL);
    bool records = json_object_get(question, "descriptor");
    json_object_del(question, "pauses_file");
    if (records)
        json_set(question, "descriptor", INT64_C(9));
    json_write(question, line);
    request.question = intern(line->str);
    request.deadline_ns = request.plan.conditions.ballast.shared_file = 0;
    chosen_workload workload = *request.plan.workload;
    workload.shared_sources = 0;
    request.plan.workload = &workload;
    g_autofree string_list words = {0};
    write_request(&request, &words);
    g_string_printf(line, UNDER_GDB "%s", shell_word(runner_path()));
    EACH_IN(word, words)
        if (!g_str_has_suffix(word, "=0") || strchr(word, ':')) /* the rest are defaults */
            g_string_append_printf(line, " %s", shell_word(word));
    return format_string("%s%s", line->str, records ? " 9>/dev/null" : "");
}

const char *tell_of_crash(const run_request *request, const char *cause, const char *written) {
    static string_list told;
    const char *frames = strchr(written, '\n');
    if (!frames || *written == '{') /* it had answered */
        return cause;
    cause = format_string("%s %s", cause, text_before(written, "\n"));
    const run_plan *plan = &request->plan;
    if (!plan->collector)
        tell_words(EVENT_WARNING, "a plug-in was %s:%s", cause,
                   first_bytes(frames, strlen(frames) - 1));
    else if (add_once(&told, plan->collector->spec))
        tell_words(EVENT_WARNING, "%s under %s was %s:%s%s", plan->workload->spec,
                   plan->collector->spec, cause, frames,
                   request->probe ? how_to_debug_runner(*request)
                                  : how_to_debug(plan->conditions.command_line));
    return cause;
}
