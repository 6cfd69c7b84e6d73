/* The table that says why: the parts of each time, the counts, and the descriptions. */
#include "tests/report/synthetic.h"

TestSuite(causes, .init = enter_temporary_folder, .fini = leave_temporary_folder);

#define WHY(ending) file_contents("out/tables/why-of-w." ending)

/* Times are in milliseconds, and the sweep is between pauses. */
static void save(const char *collector, int64_t mutator, int64_t mark, int64_t sweep,
                 int64_t collections, int64_t traced_words) {
    run_record run = synthetic_run("w", collector, (mutator + mark + sweep) * MS);
    run.gc_ns = mark * MS;
    json_set(run.phase_ns, "mark", mark * MS);
    json_set(run.between_pauses_ns, "sweep", sweep * MS);
    json_set(run.work, "traced_words", traced_words);
    run.collections = collections;
    run.copied_bytes = 0;
    save_runs("out", run, 1);
}

Test(causes, each_time_is_split_and_the_furthest_count_stands_out) {
    save("slow", 14, 6, 4, 20, 384);
    save_runs("out", synthetic_failure("w", "broken", OUTCOME_OUT_OF_MEMORY), 1);
    save("quick", 10, 2, 0, 10, 128);
    save("close", 12, 3, 0, 2, 130);
    REPORT(0, "out");
    assert_contains(WHY("md"), "| collector | time | program alone | allocation and barriers | "
                               "mark | sweep, between pauses | GCs | traced | copied |");
    assert_contains(
        WHY("md"),
        "| quick | 12.0 ms | 10.0 ms | 0 ns | 2.00 ms | 0 ns | 10 | 1 KiB | 0 B |\n"
        "| close | 15.0 ms | 10.0 ms | 2.00 ms | 3.00 ms | 0 ns | 2 | 1.02 KiB | 0 B |\n"
        "| slow | 24.0 ms | 10.0 ms | 4.00 ms | 6.00 ms | 4.00 ms | 20 | **3 KiB** | 0 B |\n"
        "| broken | out-of-memory |");
    assert_contains(WHY("md"), "Survival: not measured");
    assert_contains(file_contents("out/index.html"),
                    "<i style=\"width:41.67%;background:#c3d5e6\"></i><i "
                    "style=\"width:8.33%;background:#1b2a4b\"></i></div>");
}

Test(causes, one_collector_cannot_tell_the_program_from_its_allocation) {
    save_at_multiple("w", "only", 2, 12 * MS);
    save_at_multiple("w", "only", 3, 10 * MS);
    REPORT(0, "out");
    assert_contains(WHY("md"), "| program, with allocation and barriers |");
    assert_lacks(WHY("md"), "program alone");
}

Test(causes, it_says_what_a_bar_leaves_out_and_why_one_is_missing) {
    run_record helped = synthetic_run("w", "helped", MS),
               starved = synthetic_run("w", "starved", MS);
    helped.cores = starved.cores = 2;
    starved.starved = true;
    save_runs("out", helped, 1);
    save_runs("out", starved, 1);
    save("alone", 10, 2, 0, 10, 128);
    REPORT(0, "out");
    assert_contains(WHY("md"), "For helped, work on other cores is in the counts but not");
    assert_contains(WHY("md"), "| starved | did not get its cores |");
}

Test(causes, no_two_phases_of_the_built_in_collectors_share_a_colour) {
    static const char *const phases[] = {"cards",   "cleanup", "select",    "relocate",
                                         "barrier", "assist",  "increment", "decrement",
                                         "cycles",  "weak",    "ephemerons"};
    run_record run = synthetic_run("w", "all", 200 * MS);
    for (size_t i = 0; i < G_N_ELEMENTS(phases); i++)
        json_set(run.phase_ns, phases[i], MS);
    save_runs("out", run, 1);
    REPORT(0, "out");
    const char *before = "<span><i style=\"background:", *at = file_contents("out/index.html");
    g_autofree string_list colours = {0};
    while ((at = strstr(at + 1, before)))
        cr_expect(add_once(&colours, text_before(at + strlen(before), "\"")), "%.60s", at);
    cr_expect_gt(colours.count, G_N_ELEMENTS(phases));
}

#define PROFILE(workload, share)                                                                   \
    "{\"format\":1,\"record\":\"profile\",\"workload\":\"" workload                                \
    "\",\"collector\":\"profiler\","                                                               \
    "\"outcome\":\"ok\",\"allocated_bytes\":2000000,\"sizes\":[],\"lifetimes\":[],\"live_curve\":" \
    "[],\"survival\":{\"65536\":" share ",\"1048576\":0.1}}\n"

Test(causes, survival_comes_from_the_same_workloads_profile) {
    save("only", 10, 2, 0, 10, 128);
    put_file("out/profiles.jsonl", PROFILE("w", "0.25") PROFILE("other", "0.75"));
    REPORT(0, "out");
    assert_contains(WHY("md"), "survive a nursery: 25.0% in 64K, 10.0% in 1M.");
}

Test(causes, descriptions_come_from_the_records_or_else_from_the_built_ins) {
    run_record own = synthetic_run("splay", "mine", MS), old = synthetic_run("splay", "cheney", MS);
    own.collector_summary = "Keeps <b>all</b>";
    own.workload_name = old.workload_name = "splay";
    old.collector_name = "cheney";
    save_runs("out", own, 1);
    save_runs("out", old, 1);
    REPORT(0, "out");
    const char *html = file_contents("out/index.html");
    assert_contains(html, ">Keeps &lt;b&gt;all&lt;/b&gt;</td>");
    assert_contains(html, ">Breadth-first copying between two semispaces</td>");
    assert_contains(html, "<p>A large splay tree");
}
