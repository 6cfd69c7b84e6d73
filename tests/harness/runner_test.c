/* The runner, on its own and as gclab needs it. */
#include "tests/harness/plugins.h"

#define TINY "list:length=10:rounds=1"

TestSuite(runner, .init = enter_folder_without_plots, .fini = leave_temporary_folder);

static json_t *answer_of(const command_result *run) {
    problem why;
    json_t *answer = json_parse(run->output, strlen(run->output), &why);
    cr_assert(answer, "%s in: %s", why.message, run->output);
    return answer;
}

Test(runner, by_hand_it_makes_the_run_that_gclab_does) {
    const json_t *record =
        only_record(GCLAB(0, "run", "tree:depth=8", "-clink", "--heap=64K", "--json"));
    g_autoptr(json_t) answer = answer_of(
        PROGRAM(0, RUNNER_PATH, "--workload=tree:depth=8", "--collector=link", "--heap=65536"));
    cr_expect_str_eq(json_get_string(answer, "outcome"), "ok");
    cr_expect_eq(json_get_integer(answer, "result"), json_get_integer(record, "result"));
    cr_assert_gt(json_get_integer(record, "collections"), 0);
    cr_expect_eq(json_get_integer(json_object_get(answer, "findings"), "collections"),
                 json_get_integer(record, "collections"));
}

Test(runner, it_says_what_is_wrong_with_a_request) {
    const char *cases[][2] = {{"--collector=nobody", "no collector 'nobody'"},
                              {"--workload=nothing", "no workload 'nothing'"},
                              {"--probe=none", "no probe 'none'"},
                              {"--word=0", "4 or 8"},
                              {"--heap=0", "--heap=BYTES"},
                              {"--probe=profile", "--collector=profiler"},
                              {"--question={", "bad JSON"}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        assert_contains(
            PROGRAM(2, RUNNER_PATH, ("--workload=" TINY), "--heap=65536", cases[i][0])->output,
            cases[i][1]);
    assert_contains(PROGRAM(0, RUNNER_PATH, "--help")->output, "--collector-plugin");
}

Test(runner, gclab_alone_says_that_it_is_missing) {
    PROGRAM(0, "cp", GCLAB_PATH, ".");
    assert_contains(PROGRAM(1, "./gclab", "run", TINY)->errors, "gclab-runner is missing");
}

/* The stand-in for the runner changes the plug-in after the first run. */
Test(runner, a_plug_in_that_is_rebuilt_meanwhile_stops_the_command) {
    PROGRAM(0, "cp", GCLAB_PATH, UNRULY_PATH, ".");
    put_file("gclab-runner", "#!/bin/sh\n\"$REAL\" \"$@\" && echo >>unruly.so\n");
    PROGRAM(0, "chmod", "+x", "gclab-runner");
    setenv("REAL", RUNNER_PATH, true);
    const command_result *runs = PROGRAM(1, "./gclab", "compare", TINY, "--load=unruly.so",
                                         "-cunruly", "--heap=64K", "--runs=3", "--json");
    assert_contains(runs->errors, "unruly.so has changed since this command began");
    cr_expect_eq(runs->records.count, 1);
}
