/* What tables and plots call collectors. */
#include "harness/report/document/escape.h"
#include "tests/report/synthetic.h"

TestSuite(labels, .init = enter_temporary_folder, .fini = leave_temporary_folder);

static void save(const char *collector, const char *defaults, int64_t ms) {
    run_record run = synthetic_run("w", collector, ms * MS);
    run.collector_defaults = defaults;
    save_runs("out", run, 1);
}

static void expect_row(const char *label) {
    assert_contains(file_contents("out/tables/summary.md"), format_string("\n| %s |", label));
}

Test(labels, a_plug_in_shows_only_what_is_not_its_default) {
    save("mine:a=1:b=on:c=3", "mine:a=1:b=on:c=3", 10);
    save("mine:a=1:b=off:c=3", "mine:a=1:b=on:c=3", 20);
    save("older:a=1:b=2", "", 30);
    save("older:a=1:b=3", "", 40);
    REPORT(0, "out", "--baseline", "mine:b=off");
    expect_row("mine");
    expect_row("mine:b=off | 20.0 ms | base 1.00");
    expect_row("older:b=2");
}

Test(labels, two_collectors_never_share_one) {
    save("mine:a=1", "mine:a=1", 10);
    save("mine:a=2", "mine:a=2", 20);
    REPORT(0, "out");
    expect_row("mine:a=1");
    expect_row("mine:a=2");
}

Test(labels, a_sweep_names_its_default_and_its_plot_keeps_the_baseline) {
    save("cheney", "", 10);
    for (int line = 64; line <= 256; line *= 2)
        save(format_string("immix:block=auto:line=%d:traces=several", line), "", line);
    REPORT(0, "out");
    expect_row("immix:line=128");
    assert_contains(file_contents("out/plots/time-against-line-immix-w-heap-1-mib.dat"),
                    "cheney.\n64 10000000 10000000 10000000\n128 10000000 ");
}

Test(labels, a_sweep_of_times_is_plotted_in_their_order) {
    save("g1:pause=2ms:region=auto:threads=auto", "", 30);
    save("g1:pause=500us:region=auto:threads=auto", "", 20);
    save("g1:pause=1ms:region=auto:threads=auto", "", 10);
    REPORT(0, "out");
    assert_contains(file_contents("out/plots/time-against-pause-g1-w-heap-1-mib.dat"),
                    ".\n500000 2");
}

Test(labels, shortening_keeps_what_differs) {
    const char *names[] = {"g1:region=auto:pause=1ms:threads=auto:ihop=45:barrier=inline",
                           "g1:region=auto:pause=2ms:threads=auto:ihop=45:barrier=inline",
                           "a-long-name-with-no-options-1-whose-middle-is-all-that-differs",
                           "a-long-name-with-no-options-2-whose-middle-is-all-that-differs"};
    shorten_apart(&(string_list){names, G_N_ELEMENTS(names), 0}, 40, 40);
    cr_expect_str_eq(names[0], "g1\u2026:pause=1ms\u2026");
    cr_expect_str_eq(names[1], "g1\u2026:pause=2ms\u2026");
    assert_contains(names[2], "-1-");
    assert_contains(names[3], "-2-");
    cr_expect_leq(display_width(names[3]), 40);
}
