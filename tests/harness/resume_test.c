/* Long experiments: resuming, interruptions, full disks, shared folders and jobs. */
#include "harness/store/store.h"
#include "tests/harness/plugins.h"

#define EXPERIMENT                                                                                 \
    "compare", "list:length=1000:rounds=20", "-c", "cheney,link", "--heap", "128K", "--out", "out"
#define SLOW_EXPERIMENT                                                                            \
    "compare", LOAD_SCRIPTED, "scripted:nap=20", "-c", "cheney", "--heap", "64K", "--out", "out"
#define BUILD_ID ".note.gnu.build-id"

/* Runs a shell script in which "$@" is gclab with these arguments. */
#define SCRIPT(status, script, ...)                                                                \
    PROGRAM(status, "sh", "-c", script, "sh", GCLAB_PATH, __VA_ARGS__)
#define SIGNAL_ONCE_A_RUN_IS_SAVED(name)                                                           \
    ("\"$@\" & until [ -s out/runs.jsonl ]; do sleep 0.01; done; kill -" name " $!; wait $!")

TestSuite(resume, .init = enter_folder_without_plots, .fini = leave_temporary_folder);

/* Also checks that the folder is whole, and that no run is there twice. */
static size_t runs_in(const char *folder) {
    record_list saved = {0};
    problem why;
    cr_assert(records_read_one(&saved, folder, &why), "%s", why.message);
    g_autofree record_list runs = records_of_type(&saved, &run_type);
    size_t count = runs.count;
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < i; j++)
            cr_assert_str_neq(runs.items[i]->id, runs.items[j]->id);
    records_free(&saved);
    return count;
}

Test(resume, the_same_command_adds_only_what_is_missing) {
    GCLAB(0, EXPERIMENT, "--runs", "2");
    const char *before = file_contents("out/runs.jsonl");
    const command_result *again = GCLAB(0, EXPERIMENT, "--runs", "2", "--json");
    cr_assert_eq(again->records.count, 4);
    assert_contains(again->errors, "4 of 4 runs are already in out");
    cr_assert_str_eq(file_contents("out/runs.jsonl"), before);
    GCLAB(0, EXPERIMENT, "--runs", "3");
    cr_assert(g_str_has_prefix(file_contents("out/runs.jsonl"), before));
    cr_assert_eq(runs_in("out"), 6);
}

Test(resume, a_torn_line_is_cut_off_and_run_again) {
    GCLAB(0, EXPERIMENT, "--runs", "2");
    PROGRAM(0, "truncate", "-s", "-100", "out/runs.jsonl");
    assert_contains(GCLAB(0, EXPERIMENT, "--runs", "2")->errors, "3 of 4 runs");
    cr_assert_eq(runs_in("out"), 4);
    const char *whole = file_contents("out/runs.jsonl");
    SCRIPT(0, "printf '{\"format\":1,\"rec' >>out/runs.jsonl; \"$@\"", EXPERIMENT, "--runs", "2");
    cr_assert_str_eq(file_contents("out/runs.jsonl"), whole);
}

Test(resume, other_settings_and_other_inputs_are_kept_apart) {
    GCLAB(0, EXPERIMENT, "--runs", "1");
    assert_contains(GCLAB(0, EXPERIMENT, "--runs", "1", "--trigger", "50%")->errors,
                    "2 runs with different settings");
    cr_assert_eq(runs_in("out"), 4);
    const char *traces[] = {"a T1 O1 S64 N1 C1\n+ T1 O1\n", "a T1 O1 S96 N1 C1\n+ T1 O1\n"};
    for (int i = 0; i < 2; i++) {
        put_file("t", traces[i]);
        const json_t *run = only_record(
            GCLAB(0, "compare", "t", "-ccheney", "--heap=64K", "--runs=1", "--out=out", "--json"));
        cr_assert_eq(json_get_integer(run, "result"), 64 + 32 * i);
    }
}

Test(resume, another_build_of_gclab_or_of_a_plug_in_is_refused) {
    PROGRAM(0, "cp", UNRULY_PATH, "mine.so");
    GCLAB(0, EXPERIMENT, "--runs", "1", "--load", "mine.so");
    PROGRAM(0, "objcopy", "--dump-section", (BUILD_ID "=id"), GCLAB_PATH, "other");
    PROGRAM(0, "sh", "-c", "printf another | dd of=id bs=1 seek=16 conv=notrunc");
    PROGRAM(0, "objcopy", "--update-section", (BUILD_ID "=id"), "other");
    assert_contains(PROGRAM(2, "./other", EXPERIMENT)->errors, "another build of gclab");
    assert_contains(SCRIPT(2, "echo >>mine.so; \"$@\"", EXPERIMENT, "--load", "mine.so")->errors,
                    "another build of mine.so");
    cr_assert_eq(runs_in("out"), 2);
}

Test(resume, a_stripped_copy_of_gclab_is_the_same_build) {
    GCLAB(0, EXPERIMENT, "--runs", "1");
    PROGRAM(0, "objcopy", "--strip-all", GCLAB_PATH, "stripped");
    PROGRAM(0, "objcopy", "--strip-all", RUNNER_PATH, "gclab-runner");
    assert_contains(PROGRAM(0, "./stripped", EXPERIMENT, "--runs", "1")->errors, "2 of 2 runs");
}

Test(resume, a_build_without_an_id_is_known_by_its_bytes) {
    PROGRAM(0, "objcopy", "--remove-section", BUILD_ID, GCLAB_PATH, "plain");
    PROGRAM(0, "cp", RUNNER_PATH, ".");
    PROGRAM(0, "./plain", EXPERIMENT, "--runs", "1");
    assert_contains(PROGRAM(0, "./plain", EXPERIMENT, "--runs", "1")->errors, "2 of 2 runs");
    PROGRAM(0, "sh", "-c", "echo >>plain");
    assert_contains(PROGRAM(2, "./plain", EXPERIMENT)->errors, "another build of gclab");
}

Test(resume, a_baseline_that_another_command_makes_up_is_still_the_baseline) {
    GCLAB(0, EXPERIMENT, "--runs", "1");
    PROGRAM(0, "sed", "-i", "/\"collector\":\"cheney\"/d", "out/runs.jsonl");
    GCLAB(0, EXPERIMENT, "--runs", "1", "--timeout", "60s");
    const json_t *row = record_with(GCLAB(0, "report", "out", "--json"), "collector", "link");
    cr_assert_str_eq(json_get_string(row, "baseline"), "cheney");
}

Test(resume, a_timeout_is_tried_again_only_under_a_longer_limit) {
    const char *limits[] = {"1ms", "1ms", "60s"}, *outcomes[] = {"timeout", "timeout", "ok"};
    for (size_t i = 0; i < G_N_ELEMENTS(limits); i++) {
        const command_result *ran =
            GCLAB(0, SLOW_EXPERIMENT, "--runs", "1", "--timeout", limits[i], "--json");
        cr_assert_str_eq(json_get_string(only_record(ran), "outcome"), outcomes[i]);
        cr_assert_eq(count_occurrences(ran->errors, "resuming"), i == 1);
    }
}

Test(resume, run_adds_a_repetition_and_overwrites_none) {
    for (int64_t i = 1; i <= 2; i++) {
        const json_t *run = only_record(
            GCLAB(0, "run", "list:length=1000:rounds=20", "--heap=128K", "--out=out", "--json"));
        cr_assert_eq(json_get_integer(run, "repetition"), i);
        const char *pauses = path_join("out", json_get_string(run, "pauses_file"));
        cr_assert(g_str_has_prefix(file_contents(pauses), "start_ns,length_ns"));
    }
    cr_assert_eq(runs_in("out"), 2);
}

Test(resume, ctrl_c_keeps_what_is_done_and_records_no_crash) {
    const command_result *stopped =
        SCRIPT(130, SIGNAL_ONCE_A_RUN_IS_SAVED("INT"), SLOW_EXPERIMENT, "--runs", "9999");
    assert_contains(stopped->errors, "the same command resumes");
    cr_assert_geq(runs_in("out"), 1);
    cr_assert_eq(count_occurrences(file_contents("out/runs.jsonl"), "\"outcome\":\"ok\""),
                 runs_in("out"));
}

Test(resume, kill_9_leaves_no_lock_behind) {
    SCRIPT(137, SIGNAL_ONCE_A_RUN_IS_SAVED("KILL"), SLOW_EXPERIMENT, "--runs", "9999");
    size_t wanted = runs_in("out") + 2;
    const char *runs = format_string("--runs=%zu", wanted);
    GCLAB(0, SLOW_EXPERIMENT, runs);
    cr_assert_eq(runs_in("out"), wanted);
}

#define WITH_UNRULY "list:length=10:rounds=1", LOAD_UNRULY, "-c", "unruly,cheney", "--out=out"

Test(resume, a_run_killed_from_outside_is_no_result_and_is_made_again) {
    put_file("once", "");
    setenv("UNRULY_IS_KILLED", "once", true);
    const char *errors = GCLAB(1, "compare", WITH_UNRULY, "--heap=64K", "--runs=3")->errors;
    assert_contains(errors, "killed from outside, by signal 9");
    cr_assert_eq(runs_in("out"), 5);
    GCLAB(0, "compare", WITH_UNRULY, "--heap=64K", "--runs=3");
    cr_assert_eq(runs_in("out"), 6);
    assert_lacks(file_contents("out/runs.jsonl"), "crashed");
}

Test(resume, a_collector_that_is_always_killed_holds_up_no_other) {
    setenv("UNRULY_IS_KILLED", "*", true);
    assert_contains(GCLAB(1, "compare", WITH_UNRULY, "--heap=64K", "--runs=4")->errors,
                    "2 runs were lost");
    cr_assert_eq(runs_in("out"), 4);
    const json_t *found = only_record(GCLAB(1, "minheap", WITH_UNRULY, "--json"));
    cr_assert_str_eq(json_get_string(found, "collector"), "cheney");
    assert_lacks(file_contents("out/minheap.jsonl"), "crashed");
}

Test(resume, a_failure_of_gclabs_own_is_no_crash) {
    const command_result *limited =
        SCRIPT(1, "ulimit -f 20; \"$@\"", "compare", LOAD_SCRIPTED, "scripted:collections=2000",
               "-ccheney", "--heap=64K", "--runs=1", "--out=out");
    assert_contains(limited->errors, "gclab itself failed");
    cr_assert_eq(runs_in("out"), 0);
}

Test(resume, a_damaged_file_of_pauses_is_noted_and_then_mended) {
    static const char *const damage[] = {"truncate -s 0 \"$file\"", "truncate -s -3 \"$file\"",
                                         "sed -i '$d' \"$file\""};
    GCLAB(0, EXPERIMENT, "--runs=3");
    for (size_t i = 0; i < G_N_ELEMENTS(damage); i++) {
        const char *script = format_string("set -- out/pauses/*; file=$%zu; %s", i + 1, damage[i]);
        PROGRAM(0, "sh", "-c", script);
        assert_contains(GCLAB(0, "report", "out")->errors, "damaged for 1 of the runs");
        assert_contains(GCLAB(0, EXPERIMENT, "--runs=3")->errors, "5 of 6 runs");
        cr_assert_eq(runs_in("out"), 6);
        assert_lacks(GCLAB(0, "report", "out")->errors, "damaged");
    }
}

Test(resume, faults_steps_and_heap_maps_are_saved_once) {
    for (int i = 0; i < 2; i++) {
        GCLAB(0, "faults", "tree:depth=3", "-ccheney,link", "--steps", "--out=out");
        GCLAB(0, EXPERIMENT, "--runs=1", "--heap-map=1");
    }
    const char *files[] = {"out/faults.jsonl", "out/steps.jsonl", "out/heap_maps.jsonl"};
    for (size_t i = 0; i < G_N_ELEMENTS(files); i++)
        cr_expect_eq(count_occurrences(file_contents(files[i]), "\n"), 2, "%s", files[i]);
}

Test(resume, a_dead_commands_temporary_files_are_removed_and_a_live_ones_are_not) {
    const char *dead[] = {"out/.gclab-99999999-0.tmp", "out/pauses/.gclab-99999999-1.tmp",
                          "out/tables/.gclab-99999999-2.tmp"};
    GCLAB(0, EXPERIMENT, "--runs=1");
    for (size_t i = 0; i < G_N_ELEMENTS(dead); i++)
        put_file(dead[i], "half");
    atomic_file live;
    problem why;
    cr_assert(atomic_file_open(&live, "out/plots/mine", &why));
    GCLAB(0, EXPERIMENT, "--runs=1");
    for (size_t i = 0; i < G_N_ELEMENTS(dead); i++)
        cr_expect_not(path_exists(dead[i]), "%s", dead[i]);
    cr_assert(atomic_file_commit(&live, &why), "%s", why.message);
}

Test(resume, a_run_dies_with_its_command) {
    /* `cat` ends only when the hanging run, which shares the pipe, is gone. */
    SCRIPT(0, "timeout --foreground -s KILL 0.3 \"$@\" 2>&1 | timeout 20 cat", "run", "list",
           LOAD_UNRULY, "-c", "unruly:act=hang", "--heap", "64K");
}

Test(resume, two_commands_on_one_folder_take_turns) {
    SCRIPT(0, "\"$@\" & \"$@\" && wait $!", SLOW_EXPERIMENT, "--runs", "8");
    cr_assert_eq(runs_in("out"), 8);
}

Test(resume, a_full_disk_is_an_error_and_leaves_whole_records) {
    const command_result *full = SCRIPT(1, "ulimit -f 10; \"$@\"", EXPERIMENT);
    assert_contains(full->errors, "cannot write out/runs.jsonl");
    cr_assert(g_str_has_suffix(file_contents("out/runs.jsonl"), "}\n"));
    cr_assert_geq(runs_in("out"), 1);
    GCLAB(0, EXPERIMENT, "--runs", "10");
    cr_assert_eq(runs_in("out"), 20);
}

Test(resume, a_reader_that_leaves_early_costs_no_runs) {
    SCRIPT(0, "\"$@\" --json | head -n 1", SLOW_EXPERIMENT, "--runs", "4");
    cr_assert_eq(runs_in("out"), 4);
    cr_assert(path_exists("out/index.html"));
}

Test(resume, a_terminal_gets_a_bar_and_a_file_plain_lines) {
    assert_lacks(GCLAB(0, SLOW_EXPERIMENT, "--runs", "2")->errors, "\r");
    if (!program_is_installed("script"))
        cr_skip_test("script, which gives a command a terminal, is not installed");
    setenv("TERM", "xterm", true);
    setenv("GCLAB", GCLAB_PATH, true);
    setenv("PLUGIN", SCRIPTED_PATH, true);
    const char *line =
        "\"$GCLAB\" compare --load \"$PLUGIN\" scripted:nap=30 -c cheney --heap 64K --runs 10";
    const char *screen = PROGRAM(0, "script", "-qec", line, "/dev/null")->output;
    assert_contains(screen, "\r[--------------------] 0/10 runs");
    assert_contains(screen, "ETA");
}

Test(resume, jobs_run_under_gnu_parallel_from_anywhere_with_any_names) {
    const char *trace = "-it's \"a\" $(touch oops) {}.trace", *out = "re sults `x`";
    put_file(trace, "a T1 O1 S64 N1 C1\n+ T1 O1\n");
    GCLAB(0, "compare", "-c", "cheney,link", "--heap", "128K,4x", "--runs", "2", "--trigger", "50%",
          "--timeout", "90s", "--emit-jobs", "jobs", "--out", out, "--", trace,
          "list:length=1000:rounds=20");
    cr_assert_eq(count_occurrences(file_contents("jobs"), "\n"), 4);
    cr_assert_eq(runs_in(out), 0);
    if (!program_is_installed("parallel"))
        cr_skip_test("GNU parallel is not installed");
    PROGRAM(0, "sh", "-c", "cd bin && HOME=$PWD parallel -j2 <../jobs");
    cr_assert_eq(runs_in(out), 16);
    cr_assert_not(path_exists("oops") || path_exists("bin/oops"));
    const char *first = file_contents("re sults `x`/job-0001/runs.jsonl");
    cr_assert_eq(count_occurrences(first, "\"trigger\":0.5,"), 4);
    cr_assert_eq(count_occurrences(first, "\"timeout_ns\":90000000000,"), 4);
    cr_assert_eq(GCLAB(0, "report", out, "--json")->records.count, 8);
}

Test(resume, jobs_need_a_folder_and_paths_that_fit_a_line) {
    assert_contains(GCLAB(2, "compare", "list", "--emit-jobs", "jobs")->errors, "needs --out");
    assert_contains(GCLAB(2, "compare", "list", "--emit-jobs", "jobs", "--out", "a\nb")->errors,
                    "newline");
}

Test(resume, more_jobs_than_a_slurm_array_holds_come_with_advice) {
    g_autoptr(GString) sweep = g_string_new(NULL);
    for (int length = 1; length <= 501; length++)
        g_string_append_printf(sweep, "%s%d", length == 1 ? "list:length=" : "/", length);
    assert_contains(
        GCLAB(0, "compare", sweep->str, "--heap=1M,2M", "--emit-jobs=jobs", "--out=out")->errors,
        "--array=1-1000");
}
