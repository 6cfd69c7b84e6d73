/* A child process's answer to gclab, from both ends. */
#include <sys/resource.h>

#include "harness/runner/crash.h"
#include "harness/runner/execute.h"

static int answer_file = STDOUT_FILENO;
static int64_t answer_deadline_ns;

void begin_answer(int64_t deadline_ns) {
    if (answer_file == STDOUT_FILENO) {
        answer_file = dup(STDOUT_FILENO);
        dup2(STDERR_FILENO, STDOUT_FILENO);
    }
    answer_deadline_ns = deadline_ns;
    report_crashes(answer_file, "");
    set_own_failure(STATUS_OWN_FAILURE);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0}); /* a dump would hold the whole heap */
}

static _Noreturn void give_answer(const json_t *answer, int status) {
    /* Late is late, even if the parent has yet to look. */
    while (answer_deadline_ns && monotonic_ns() > answer_deadline_ns)
        pause();
    GString *line = g_string_new(NULL);
    json_write(answer, line);
    g_string_append_c(line, '\n');
    fflush(NULL);
    if (!write_all(answer_file, line->str, line->len))
        fail_at_once("cannot pass on a run's answer: %s", strerror(errno));
    _exit(status);
}

void answer_with(const execution *ran) {
    json_t *answer = json_object();
    json_set(answer, "outcome", outcome_name(ran->outcome));
    json_set(answer, "message", ran->message);
    json_set(answer, "result", ran->result);
    json_set(answer, "unreachable_share", ran->unreachable_share);
    json_set(answer, "observed_collection", ran->observed_collection);
    json_set(answer, "threw", ran->threw);
    if (ran->findings)
        json_set(answer, "findings", ran->findings);
    give_answer(answer, STATUS_DONE);
}

void execution_stop(json_t *findings) {
    answer_with(&(execution){.message = "", .result = ABSENT, .findings = findings});
}

void answer_problem(const problem *why) {
    json_t *answer = json_object();
    json_set(answer, "problem", why->message);
    give_answer(answer, why->status);
}

bool read_answer(const json_t *answer, int status, execution *ran, problem *why) {
    if (status != STATUS_DONE) {
        *why = (problem){status, intern(json_get_string(answer, "problem")), false};
        return false;
    }
    outcome_named(json_get_string(answer, "outcome"), &ran->outcome);
    ran->message = intern(json_get_string(answer, "message"));
    ran->result = json_get_integer(answer, "result");
    ran->unreachable_share = json_get_real(answer, "unreachable_share");
    ran->observed_collection = json_get_bool(answer, "observed_collection");
    ran->threw = json_get_bool(answer, "threw");
    ran->findings = json_incref(json_object_get(answer, "findings"));
    return true;
}

static bool ask(const named_probe *probes, const run_request *request, execution *ran,
                problem *why) {
    const json_t *question = json_parse(request->question, strlen(request->question), why);
    for (const named_probe *probe = probes; question && probe->name; probe++)
        if (g_str_equal(probe->name, request->probe))
            return probe->run(&request->plan, question, ran, why);
    return question && bad_input(why, "there is no probe '%s'", request->probe);
}

void serve(int argc, char **argv, const named_probe *probes, const gc_collector *const *traced) {
    run_request request;
    execution ran = BLANK_EXECUTION;
    problem why;
    if (argc != 2 || !g_str_equal(argv[1], "--help"))
        begin_answer(0); /* before a plug-in's constructors can print */
    if (!read_request(argc, argv, traced, &request, &why))
        answer_problem(&why);
    begin_answer(request.deadline_ns);
    if (!ask(probes, &request, &ran, &why))
        answer_problem(&why);
    answer_with(&ran);
}
