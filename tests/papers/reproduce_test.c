/* gclab reproduce, as a user runs it. No verdict on a time is asserted. */
#include <math.h>

#include "tests/support/command.h"

TestSuite(reproduce, .init = enter_temporary_folder, .fini = leave_temporary_folder);

static const char *verdict_of(const command_result *result, const char *claim) {
    return json_get_string(record_with(result, "claim", claim), "verdict");
}

static void assert_exact(const command_result *result, const char *claim, int64_t count) {
    const json_t *record = record_with(result, "claim", claim);
    cr_assert_eq(json_get_integer(record, "published"), count, "%s", claim);
    cr_assert_eq(json_get_integer(record, "measured"), count, "%s", claim);
    cr_assert_str_eq(json_get_string(record, "verdict"), "exact");
}

static void assert_none_differs(const command_result *result, size_t claims) {
    cr_assert_eq(result->records.count, claims);
    for (size_t i = 0; i < claims; i++) {
        const json_t *record = result->records.items[i];
        cr_assert_str_neq(json_get_string(record, "verdict"), "differs", "%s",
                          json_get_string(record, "claim"));
        cr_assert_not(json_get_bool(record, "timed"));
    }
}

static void change_file(const char *path, const char *from, const char *to) {
    const char *old = file_contents(path), *at = strstr(old, from);
    cr_assert_not_null(at);
    const char *changed = format_string("%.*s%s%s", (int)(at - old), old, to, at + strlen(from));
    put_file(path, changed);
}

Test(reproduce, icots_paging_is_exact_until_a_measurement_is_wrong) {
    const command_result *first =
        GCLAB(0, "reproduce", "icot/table1", "icot/pages", "icot/walk", "icot/figure7", "--json");
    assert_none_differs(first, 12);
    assert_exact(first, "table1/cheney", 3585);
    assert_exact(first, "table1/link", 1026);
    assert_exact(first, "table1/reservation", 2050);
    assert_exact(first, "walk/cheney", 2047);
    cr_assert_eq(json_get_integer(record_with(first, "claim", "figure7/cheney"), "measured"),
                 17986);
    cr_assert_str_eq(json_get_string(first->records.items[0], "record"), "reproduce");
    cr_assert_str_eq(json_get_string(first->records.items[0], "paper"), "icot");
    cr_assert_str_eq(file_contents("gclab-results/reproduce.jsonl"), first->output);
    cr_assert_not(json_get_bool(first->records.items[0], "calibrated"));
    cr_assert_str_eq(json_get_string(first->records.items[0], "study_verdict"), "reproduced");
    assert_contains(file_contents("gclab-results/plots/icot-figure-7.dat"),
                    "# Published for cheney: x 2048, y 18000.");

    change_file("gclab-results/faults.jsonl", "\"frames_needed\":3585", "\"frames_needed\":3584");
    const command_result *second = GCLAB(0, "reproduce", "icot/table1", "--json");
    cr_assert_eq(second->records.count, 3);
    cr_assert_str_eq(verdict_of(second, "table1/cheney"), "differs");
    cr_assert_str_eq(verdict_of(second, "table1/link"), "exact");
    assert_contains(file_contents("gclab-results/CLAIMS.md"), "cheney needs 3,584 frames");
    assert_contains(file_contents("gclab-results/RESULTS.md"),
                    "| Frames for no extra fault | 3,585 | **3,584** | 1,026 | 1,026 |");
}

Test(reproduce, icots_access_counts_hold) {
    assert_none_differs(GCLAB(0, "reproduce", "icot/accesses", "icot/figure6/accesses", "--json"),
                        20);
}

Test(reproduce, the_thesis_has_its_bodiless_objects_at_full_size_even_when_quick) {
#ifdef GCLAB_SANITIZED
    const command_result *result =
        GCLAB(0, "reproduce", "thesis/table5.4/3d-cube", "thesis/table5.4/cordic", "thesis/padding",
              "--quick", "--json");
    assert_none_differs(result, 3);
#else
    const command_result *result =
        GCLAB(0, "reproduce", "thesis/table5.4", "thesis/padding", "--quick", "--json");
    assert_none_differs(result, 11);
#endif
    assert_exact(result, "table5.4/3d-cube", 20848);
    assert_exact(result, "table5.4/cordic", 25005);
    for (size_t i = 0; i < result->records.count; i++)
        cr_assert(json_get_bool(result->records.items[i], "calibrated"));
    assert_contains(file_contents("gclab-results/RESULTS.md"), "This is a quick run");
    assert_contains(file_contents("gclab-results/RESULTS.md"), "tested independently: 0.");
    assert_contains(file_contents("gclab-results/CLAIMS.md"), "0 are exact");
}

Test(reproduce, the_thesis_runs_out_of_memory_where_it_did) {
    assert_none_differs(GCLAB(0, "reproduce", "thesis/figure5.5/3d-cube",
                              "thesis/figure5.5/3d-morph", "thesis/figure5.4/twice/3d-cube",
                              "thesis/figure5.4/thrice", "--quick", "--json"),
                        4);
}

/* A field, or a field of a group, from the saved record of a workload and a collector. */
static double saved(const char *file, const char *workload, const char *collector,
                    const char *group, const char *field) {
    g_autofree string_list lines = split_string(file_contents(file), '\n');
    double found = NAN;
    for (size_t i = 0; i < lines.count && *lines.items[i]; i++) {
        problem why;
        json_t *record = json_parse(lines.items[i], strlen(lines.items[i]), &why);
        if (g_str_has_prefix(json_get_string(record, "workload"), workload) &&
            g_str_equal(json_get_string(record, "collector_name"), collector) &&
            json_get_integer(record, "heap_bytes") != 1 << 20)
            found = json_get_real(group ? json_object_get(record, group) : record, field);
        json_decref(record);
    }
    return found;
}

static double gc_ratio(const char *collecting, const char *running, const char *collector) {
    const char *file = "gclab-results/runs.jsonl";
    double gc = saved(file, collecting, collector, NULL, "gc_ns");
    return gc / (gc + saved(file, running, collector, NULL, "total_ns") -
                 saved(file, running, collector, NULL, "gc_ns"));
}

static void assert_measured(const command_result *result, const char *claim, double value) {
    cr_assert_float_eq(json_get_real(record_with(result, "claim", claim), "measured"), value,
                       value / 1e4, "%s", claim);
}

Test(reproduce, a_gc_ratio_is_the_vms_and_is_estimated_only_where_that_never_collects) {
    const command_result *result =
        GCLAB(0, "reproduce", "thesis/figure5.2/cordic", "thesis/figure5.2/bitops", "--quick",
              "--runs", "1", "--json");
    assert_measured(result, "figure5.2/cordic",
                    gc_ratio("js-cordic", "js-cordic", "recursive-copy") /
                        gc_ratio("js-cordic", "js-cordic", "mark-sweep"));
    assert_measured(result, "figure5.2/bitops",
                    gc_ratio("bitops", "js-bitops", "recursive-copy") /
                        gc_ratio("bitops", "js-bitops", "mark-sweep"));
    const char *figure = file_contents("gclab-results/plots/thesis-figure-5-2.dat");
    assert_contains(figure, "bitops*, copier");
    assert_contains(figure, "cordic, copier");
    assert_contains(file_contents("gclab-results/RESULTS.md"), ", by 2 of its 5 claims)");
}

#ifndef GCLAB_SANITIZED
/* A quick run copies the widest tree four times, besides building and checking it. */
static double cycles_of_a_copy(const char *collector) {
    const char *file = "gclab-results/cache.jsonl", *tree = "tree:arity=256";
    return saved(file, tree, collector, "gc", "cycles") /
               saved(file, tree, collector, NULL, "collections") +
           saved(file, tree, collector, "mutator", "cycles") / 6;
}

Test(reproduce, icots_times_are_simulated_cycles_for_a_copy_and_a_collection) {
    const command_result *result =
        GCLAB(0, "reproduce", "icot/figure6/time/link", "--quick", "--json");
    cr_assert_not(json_get_bool(only_record(result), "timed"));
    assert_measured(result, "figure6/time/link",
                    cycles_of_a_copy("link") / cycles_of_a_copy("cheney"));
    assert_contains(file_contents("gclab-results/cache.jsonl"), "\"sparcstation1\"");
    assert_contains(file_contents("gclab-results/RESULTS.md"),
                    "the same for any cost of a miss from 6 to 24");

    /* With instructions and misses that balance near the assumed cost, the page must say so. */
    const char *script =
        "sed -i -E '/arity=256/ { s/\"instructions\":[0-9]+/\"instructions\":1000/g; "
        "s/\"d1_misses\":[0-9]+/\"d1_misses\":10/g; /\"collector\":\"link/ { "
        "s/ions\":1000/ions\":1095/g; s/\"d1_misses\":10/\"d1_misses\":0/g } }' "
        "gclab-results/cache.jsonl";
    PROGRAM(0, "sh", "-c", script);
    GCLAB(0, "reproduce", "icot/figure6/time/link", "--quick");
    assert_contains(file_contents("gclab-results/RESULTS.md"),
                    "at 9 cycles it would be \"not reproduced\"");
}
#endif

Test(reproduce, early_reset_reclaims_more) {
    const command_result *result =
        GCLAB(0, "reproduce", "cesp/early-reset/gain", "--runs", "1", "--json");
    cr_assert_gt(json_get_real(only_record(result), "measured"), 1);
}

Test(reproduce, a_work_area_of_n_cells_makes_about_one_collection_in_n) {
    assert_none_differs(
        GCLAB(0, "reproduce", "ogawa/model/collections", "--quick", "--runs", "1", "--json"), 1);
}

Test(reproduce, it_prints_a_papers_table_and_the_summary_and_no_claims_ids) {
    const char *output = GCLAB(0, "reproduce", "icot/table1", "icot/pages", "icot/walk")->output;
    assert_contains(output, "Frames for no extra fault");
    assert_contains(output, "Verdicts: reproduced 1,");
    assert_lacks(output, "table1/cheney");
    assert_contains(file_contents("gclab-results/CLAIMS.md"), "table1/cheney");
    assert_contains(GCLAB(0, "reproduce", "icot/table1/cheney")->output, "icot/table1/cheney");
}

Test(reproduce, crowbars_claims_hold_and_a_second_run_measures_nothing) {
    assert_none_differs(GCLAB(0, "reproduce", "crowbar", "--out", "kept", "--json"), 8);
    const char *runs = file_contents("kept/runs.jsonl");
    assert_contains(GCLAB(0, "reproduce", "crowbar", "--out", "kept")->output,
                    "Of 8 claims, 2 are exact, 6 hold and 0 differ.");
    cr_assert_str_eq(file_contents("kept/runs.jsonl"), runs);
    cr_assert_not(path_exists("gclab-results"));
    assert_lacks(GCLAB(0, "list")->output, "forgetful");
}

Test(reproduce, the_page_shows_commands_that_run_and_no_path) {
    const char *out = path_absolute("page");
    GCLAB(0, "reproduce", "ogawa/table2", "--quick", "--runs", "1", "--out", out);
    assert_lacks(file_contents("page/RESULTS.md"), out);
    assert_contains(file_contents("page/index.html"), "<a href=\"claims.html\">");
    const char *page = file_contents("page/CLAIMS.md");
    assert_lacks(page, out);
    assert_lacks(file_contents("page/index.html"), out);
    const char *line = strstr(page, "    gclab compare lisp-queens:n=6");
    cr_assert_not_null(line);
    line += strlen("    gclab ");
    const char *again = format_string("\"$0\" %.*s --out page", (int)strcspn(line, "\n"), line);
    assert_contains(PROGRAM(0, "sh", "-c", again, GCLAB_PATH)->errors, "8 of 8 runs are already");
}

Test(reproduce, a_run_that_fails_gives_a_row_with_no_number) {
    const command_result *result =
        GCLAB(0, "reproduce", "thesis/table5.4/bitops", "--timeout", "1ms", "--json");
    const json_t *record = only_record(result);
    cr_assert_eq(json_object_get(record, "measured")->type, JSON_NULL);
    cr_assert_str_eq(json_get_string(record, "verdict"), "differs");
    assert_contains(json_get_string(record, "explanation"), "ended as timeout");
    assert_contains(file_contents("gclab-results/CLAIMS.md"), "1 could not be measured");
}

Test(reproduce, an_unknown_claim_gets_the_nearest_and_writes_nothing) {
    assert_contains(GCLAB(2, "reproduce", "icto")->errors, "'icot'");
    assert_contains(GCLAB(2, "reproduce", "icot/tabel1")->errors, "'icot/table1'");
    assert_contains(GCLAB(2, "reproduce", "icot/table1/chenney")->errors, "'icot/table1/cheney'");
    GCLAB(2, "reproduce", "icot/table1/cheney/more");
    GCLAB(2, "reproduce", "");
    cr_assert_not(path_exists("gclab-results"));
}

Test(reproduce, a_folder_that_cannot_be_written_fails) {
    put_file("taken", "");
    assert_contains(GCLAB(1, "reproduce", "crowbar", "--out", "taken/out")->errors, "taken");
}

Test(reproduce, damaged_pauses_in_two_commands_replace_just_those_runs) {
    GCLAB(0, "reproduce", "crowbar", "--quick", "--out=d");
    const char *ids = "grep -o '\"id\":\"[0-9a-f]*\",\"workload\"' d/runs.jsonl | sort";
    const char *before = PROGRAM(0, "sh", "-c", ids)->output;
    cr_assert_geq(count_occurrences(before, "\n"), 4);
    PROGRAM(0, "sh", "-c",
            "for f in $(sed -n '1p;3p' d/runs.jsonl | grep -o 'pauses/[0-9a-f]*.csv'); do echo "
            "junk >d/$f; done");
    GCLAB(0, "reproduce", "crowbar", "--quick", "--out=d");
    cr_expect_str_eq(PROGRAM(0, "sh", "-c", ids)->output, before);
    PROGRAM(1, "grep", "-rq", "junk", "d/pauses");
}
