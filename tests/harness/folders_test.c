/* What a results folder may hold beside one command's work: copies, and the user's own files. */
#include "tests/support/command.h"

TestSuite(folders, .init = enter_folder_without_plots, .fini = leave_temporary_folder);

#define TINY "list:length=10:rounds=1"
#define COMPARE "compare", TINY, "--heap=64K", "-ccheney,link", "--runs=3"
#define SHELL(line) PROGRAM(0, "sh", "-c", line)

static int64_t runs_of_link(const command_result *report) {
    return json_get_integer(record_with(report, "collector", "link"), "runs");
}

Test(folders, a_copy_of_a_run_counts_once_and_another_run_counts) {
    GCLAB(0, COMPARE, "--out=o");
    SHELL("cp o/runs.jsonl 'o/runs copy.jsonl' && cp -r o again && sed 's/Z\"/+00:00\"/' "
          "o/runs.jsonl "
          ">o/spaced.jsonl");
    const command_result *report = GCLAB(3, "report", "o", "again", "--fail-above=50%", "--json");
    cr_expect_eq(runs_of_link(report), 3);
    assert_contains(report->errors, "24 of the runs are copies");
    GCLAB(0, COMPARE, "--out=apart");
    cr_expect_eq(runs_of_link(GCLAB(0, "report", "o", "apart", "--json")), 6);
}

Test(folders, a_copy_without_its_pauses_gives_way_to_the_original) {
    GCLAB(0, "run", "list:length=1000:rounds=20", "--heap=128K", "--out=o");
    SHELL("mkdir o/backup && cp o/runs.jsonl o/backup");
    assert_lacks(GCLAB(0, "report", "o")->errors, "no file of pauses");
}

Test(folders, an_old_copy_of_a_search_does_not_undo_it) {
    GCLAB(0, "minheap", TINY, "-ccheney", "--budget=1ns", "--out=o");
    SHELL("cp o/minheap.jsonl o/old.jsonl");
    assert_contains(GCLAB(0, "report", "o")->output, "at most");
    GCLAB(0, "minheap", TINY, "-ccheney", "--out=o");
    assert_lacks(GCLAB(0, "report", "o")->output, "at most");
}

Test(folders, a_users_page_is_refused_before_anything_is_measured) {
    put_file("site/index.html", "mine");
    put_file("gclab-steps.html", "mine");
    GCLAB(0, COMPARE, "--out=o");
    assert_contains(GCLAB(2, COMPARE, "--out=site")->errors, "did not write site/index.html");
    GCLAB(2, "run", TINY, "--out=site");
    GCLAB(2, "minheap", TINY, "--out=site");
    GCLAB(2, "profile", TINY, "--out=site");
    GCLAB(2, "reproduce", "crowbar/forgotten-root", "--out=site");
    GCLAB(2, "report", "o", "--out=site");
    GCLAB(2, "faults", "tree:depth=2", "-ccheney", "--steps");
    cr_expect_str_eq(SHELL("ls -A site")->output, "index.html\n");
    cr_expect_str_eq(SHELL("cat site/index.html gclab-steps.html")->output, "minemine");
}

Test(folders, a_users_file_in_the_way_leaves_the_last_report_whole) {
    GCLAB(0, COMPARE, "--out=o");
    const char *before = file_contents("o/index.html");
    put_file("o/tables/verdict.csv", "mine");
    assert_contains(GCLAB(2, "report", "o", "--max-pause=1s")->errors, "o/tables/verdict.csv");
    cr_expect_str_eq(file_contents("o/index.html"), before);
    GCLAB(0, "report", "o");
    cr_expect_str_eq(file_contents("o/tables/verdict.csv"), "mine");
    put_file("papers/RESULTS.md", "mine");
    GCLAB(2, "reproduce", "crowbar/forgotten-root", "--out=papers");
    cr_expect_str_eq(file_contents("papers/RESULTS.md"), "mine");
}

/* A folder may lack the list of its files: it is hidden, and gclab 0.2.0 kept none. */
Test(folders, a_report_removes_the_tables_that_it_no_longer_makes_and_no_others) {
    GCLAB(0, COMPARE, "--out=o");
    for (int has_list = 0; has_list <= 1; has_list++) {
        GCLAB(0, "report", "o", "--max-pause=1s");
        SHELL("cd o/tables && cp verdict.csv paper.csv && cp verdict.tex paper.tex && echo "
              ">notes.md");
        if (!has_list)
            SHELL("rm o/.gclab-files");
        GCLAB(0, "report", "o");
        cr_expect_str_eq(SHELL("cd o/tables && echo verdict* paper* notes*")->output,
                         "verdict* paper.csv paper.tex notes.md\n");
    }
}

Test(folders, an_edited_file_is_never_lost) {
    GCLAB(0, COMPARE, "--out=o");
    GCLAB(0, "report", "o", "--max-pause=1s");
    const char *summary = file_contents("o/tables/summary.csv");
    put_file("o/tables/verdict.csv", "edited");
    put_file("o/tables/summary.csv", "first");
    assert_contains(GCLAB(0, "report", "o")->errors, "verdict.csv is no longer part of the report");
    put_file("o/tables/summary.csv", "second");
    SHELL("rm o/.gclab-files");
    assert_contains(GCLAB(0, "report", "o")->errors, "are kept in o/replaced-2");
    cr_expect_str_eq(file_contents("o/tables/summary.csv"), summary);
    cr_expect_str_eq(SHELL("cat o/replaced-?/*/* o/tables/verdict.*")->output, "firstsecondedited");
}

Test(folders, tables_that_no_page_links_to_any_more_go_too) {
    GCLAB(0, COMPARE, "--out=o");
    GCLAB(0, "report", "o", "--max-pause=1s");
    SHELL("rm o/.gclab-files o/index.html");
    GCLAB(0, "report", "o");
    cr_expect_str_eq(
        SHELL("cd o && echo */*/verdict.* tables/verdict.* replaced-1/*/time.*")->output,
        "replaced-1/tables/verdict.csv replaced-1/tables/verdict.md "
        "replaced-1/tables/verdict.tex tables/verdict.* replaced-1/*/time.*\n");
}

Test(folders, a_users_one_line_is_not_taken_for_a_torn_record) {
    put_file("o/runs.jsonl", "my notes");
    GCLAB(2, COMPARE, "--out=o");
    cr_expect_str_eq(file_contents("o/runs.jsonl"), "my notes");
}

Test(folders, a_report_leaves_the_papers_results_and_a_killed_ones_draft_goes) {
    GCLAB(0, "reproduce", "crowbar/forgotten-root", "--out=o");
    put_file("o/.gclab-staging/tables/half.csv", "");
    GCLAB(0, COMPARE, "--out=o");
    cr_expect(path_exists("o/RESULTS.md") && path_exists("o/claims.html"));
    cr_expect(!path_exists("o/.gclab-staging") && !path_exists("o/tables/half.csv"));
    SHELL("rm o/.gclab-files");
    GCLAB(0, "reproduce", "crowbar/forgotten-root", "--out=o");
}
