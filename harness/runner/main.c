/* gclab-runner: the heap, the collectors, the workloads and the languages, with the probes that
 * watch them. gclab starts it afresh for every measured run. */
#include "harness/runner/execute.h"

static const struct {
    const char *name;
    runner_probe *run;
} probes[] = {{"time", probe_time},       {"survey", probe_survey}, {"building", probe_building},
              {"faults", probe_faults},   {"steps", probe_steps},   {"heap_map", probe_heap_map},
              {"profile", probe_profile}, {"peak", probe_peak},     {"recording", probe_recording},
              {"cache", probe_cache}};

static bool run(const run_request *request, execution *ran, problem *why) {
    const json_t *question = json_parse(request->question, strlen(request->question), why);
    for (size_t i = 0; question && i < G_N_ELEMENTS(probes); i++)
        if (g_str_equal(probes[i].name, request->probe))
            return probes[i].run(&request->plan, question, ran, why);
    return question && bad_input(why, "there is no probe '%s'", request->probe);
}

int main(int argc, char **argv) {
    run_request request;
    execution ran;
    problem why;
    if (argc != 2 || !g_str_equal(argv[1], "--help"))
        begin_answer(0); /* before a plug-in's constructors can print */
    if (!read_request(argc, argv, &request, &why))
        answer_problem(&why);
    begin_answer(request.deadline_ns);
    if (!run(&request, &ran, &why))
        answer_problem(&why);
    answer_with(&ran);
}
