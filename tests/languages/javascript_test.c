/* The self-checking programs of js/, under every collector, and the ten that are bundled. */
#include "tests/languages/node.h"
#include "tests/support/command.h"

#include <glob.h>

#define PROGRAMS BUILD_DIR "/tests/js"
#define NODE_SHIM (SOURCE_DIR "/languages/js/suites/node.js")
#define GENERATOR (SOURCE_DIR "/tests/languages/random_program.js")

TestSuite(javascript, .init = enter_temporary_folder, .fini = leave_temporary_folder);

static void each_program(void (*check)(const char *path, const char *collector),
                         const char *collector) {
    glob_t found;
    cr_assert_eq(glob(PROGRAMS "/*.js", 0, NULL, &found), 0);
    for (size_t i = 0; i < found.gl_pathc; i++)
        check(found.gl_pathv[i], collector);
    globfree(&found);
}

static void agrees_with_node(const char *path, const char *collector) {
    const char *output = GCLAB(0, "exec", path, "-c", collector, "--heap", "4M")->output;
    assert_contains(output, "checks passed");
    cr_assert_str_eq(output, PROGRAM(0, "node", NODE_SHIM, path)->output);
}

Test(javascript, the_programs_pass_here_and_under_node) {
    skip_without_node_20();
    each_program(agrees_with_node, "cheney");
}

static void assert_runs_alike(const command_result *compared) {
    static const char *const figures[] = {"result", "allocated_objects", "allocated_bytes"};
    cr_assert_geq(compared->records.count, 20);
    const json_t *first = compared->records.items[0];
    for (size_t i = 0; i < compared->records.count; i++) {
        const json_t *run = compared->records.items[i];
        const char *workload = json_get_string(run, "workload_name"),
                   *collector = json_get_string(run, "collector");
        cr_assert_str_eq(json_get_string(run, "outcome"), "ok", "%s under %s: %s", workload,
                         collector, json_get_string(run, "message"));
        for (size_t k = 0; k < G_N_ELEMENTS(figures); k++)
            cr_assert_eq(json_get_integer(run, figures[k]), json_get_integer(first, figures[k]),
                         "%s of %s under %s", figures[k], workload, collector);
    }
}

/* `none` never collects, so it shows anything that depends on when the others do. */
static void runs_alike(const char *path, const char *collectors) {
    assert_runs_alike(GCLAB(0, "compare", path, "-c", collectors, "--heap", "2M", "--stress", "211",
                            "--runs", "1", "--json"));
}

Test(javascript, the_programs_pass_and_allocate_alike_under_every_collector) {
    each_program(runs_alike, "all");
}

Test(javascript, what_would_differ_from_node_is_refused_by_name) {
    static const char *const cases[][2] = {
        {"1.5.toLocaleString('de-DE')", "locale 'de-DE'"},
        {"[1n].toLocaleString('en', {notation: 'compact'})", "notation: 'compact'"},
        {"new Date(0).toLocaleDateString(['en-GB'])", "locale 'en-GB'"},
        {"new Date(0).toLocaleString('en', {timeZone: 'Asia/Tokyo'})", "timeZone: 'Asia/Tokyo'"},
        {"new Date(0).toLocaleTimeString('en', {second: 'numeric'})", "only the options second"},
        {"'a'.localeCompare('z', 'sv')", "locale 'sv'"},
        {"'a'.localeCompare('z', 'de', {collation: 'phonebk'})", "option collation"},
        {"'i'.toLocaleUpperCase('tr')", "locale 'tr'"},
        {"var b = new ArrayBuffer(1); structuredClone(b, {transfer: [b]})", "option transfer"},
        {"console.dir(1, {colors: true})", "option colors"}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        put_file("a.js",
                 format_string("try { %s } catch (error) { print(error.message) }", cases[i][0]));
        assert_contains(GCLAB(0, "exec", "a.js", "--heap", "4M")->output, cases[i][1]);
    }
}

Test(javascript, chance_time_and_dead_names_are_alike_in_every_heap) {
    put_file("a.js", "for (var i = 0, kept = []; i < 3000; i++) {\n"
                     "    var object = {}, name = 'p' + Math.floor(Math.random() * 300);\n"
                     "    object[name] = object['q' + i % 7] = new Date().getTime() + ' ' + i;\n"
                     "    if (i % 50 === 0) kept.push(object, eval('/' + name + '/').test(name));\n"
                     "}\n"
                     "print(JSON.stringify(kept), Date.now(), Date());");
    assert_runs_alike(GCLAB(0, "compare", "a.js", "--heap", "1536K,16M", "--runs", "1", "--json"));
    put_file("a.js", "print(Math.random(), Math.random())");
    cr_assert_str_neq(GCLAB(0, "exec", "a.js")->output, GCLAB(0, "exec", "a.js")->output);
    put_file("a.js", "print(new Date().getUTCFullYear() >= 2024)");
    cr_assert_str_eq(GCLAB(0, "exec", "a.js")->output, "true\n");
}

static void survives_stress(const char *path, const char *collector) {
    assert_contains(
        GCLAB(0, "exec", path, "-c", collector, "--heap", "512K", "--stress", "1", "--verify")
            ->output,
        "checks passed");
}

Test(javascript, stress_under_a_moving_collector) {
    each_program(survives_stress, "cheney");
}

Test(javascript, stress_under_a_generational_collector) {
    each_program(survives_stress, "generational");
}

Test(javascript, stress_under_an_incremental_collector) {
    each_program(survives_stress, "incremental");
}

Test(javascript, stress_behind_a_load_barrier) {
    each_program(survives_stress, "baker");
}

Test(javascript, random_programs_print_what_node_does) {
    static const char *const collectors[] = {"cheney", "generational", "incremental", "baker"};
    for (size_t i = 0; i < G_N_ELEMENTS(collectors); i++) {
        const char seed[] = {(char)('1' + i), 0};
        put_file("a.js", PROGRAM(0, "node", GENERATOR, seed, "40")->output);
        const char *expected = PROGRAM(0, "node", NODE_SHIM, "a.js")->output;
        assert_contains(expected, "\n39 ");
        cr_assert_str_eq(
            GCLAB(0, "exec", "a.js", "-c", collectors[i], "--heap", "1M", "--stress", "3")->output,
            expected, "seed %s", seed);
    }
}

Test(javascript, the_bundled_ten_print_the_results_of_the_thesis) {
    static const char *const cases[][2] = {{"js-3d-cube", "1815445524\n"},
                                           {"js-3d-morph:n=3", "2320192598\n"},
                                           {"js-base64", "3954070878\n"},
                                           {"js-binary-tree", "-1482\n"},
                                           {"js-bitops:n=50", "51200\n"},
                                           {"js-cordic", "831948800\n"},
                                           {"js-fasta:n=1", "1303059136\n"},
                                           {"js-spectral-norm:n=30", "1274097380\n"},
                                           {"js-string-intensive:n=1000", "968076770\n"},
                                           {"js-validate-input", "4003763974\n"}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        cr_assert_str_eq(GCLAB(0, "exec", cases[i][0], "--heap", "16M")->output, cases[i][1]);
}

/* A run that is ok has also given the result that its twin in C expects. */
Test(javascript, the_bundled_ten_are_workloads) {
    const command_result *compared = GCLAB(0, "compare", "thesis-js:n=4", "-c", "baker", "--heap",
                                           "16M", "--runs", "1", "--json");
    cr_assert_eq(compared->records.count, 10);
    for (size_t i = 0; i < compared->records.count; i++) {
        cr_assert_str_eq(json_get_string(compared->records.items[i], "outcome"), "ok");
        cr_assert_str_not_empty(json_get_string(compared->records.items[i], "input_hash"));
    }
    const char *file = SOURCE_DIR "/languages/js/programs/binary-tree.js";
    cr_assert_eq(
        json_get_integer(only_record(GCLAB(0, "run", file, "--json")), "result"),
        json_get_integer(only_record(GCLAB(0, "run", "js-binary-tree", "--json")), "result"));
}
