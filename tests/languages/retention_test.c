/* The VM keeps nothing alive that the program has dropped, and little for itself. */
#include "tests/support/command.h"

TestSuite(retention, .init = enter_temporary_folder, .fini = leave_temporary_folder);

static json_int_t figure_of(const char *program, const char *name) {
    put_file("a.js", program);
    return json_get_integer(
        only_record(GCLAB(0, "run", "a.js", "-c", "generational", "--heap", "16M", "--json")),
        name);
}

/* Beyond what an empty program has. */
static json_int_t kept_by(const char *program) {
    return figure_of(program, "live_bytes") - figure_of("", "live_bytes");
}

Test(retention, an_empty_program_keeps_under_64_kib) {
    cr_assert_lt(figure_of("", "live_bytes"), 64 << 10);
}

Test(retention, what_the_program_holds_is_counted) {
    cr_assert_gt(kept_by("var rows = new Array(100000).fill(0);"), 800000);
}

/* Each makes 800,000 bytes or more, and drops them. */
Test(retention, what_the_program_drops_is_not) {
    static const char *const programs[] = {
        /* an inline cache */
        "function load() { var rows = new Array(100000).fill(0); function T() {}"
        "    T.prototype.count = () => rows.length; return new T(); }"
        "function use() { return load().count(); } use(); use();",
        /* a name that was cut from a text */
        "var seen = {}, map = new Map(); (function () { var text = 'x'.repeat(400000);"
        "    seen[text.substr(0, 40)] = seen[text.substr(1, 600)] = 1;"
        "    map.set(text.substr(2, 600), text.substr(3, 40)); })();",
        /* hidden classes */
        "for (var i = 0; i < 50000; i++) ({})['id' + i] = 1;",
        "for (var i = 0; i < 50000; i++) JSON.parse('{\"a\": 1, \"id' + i + '\": 1}');",
        /* a function's name that was cut from a text */
        "var named = (text => ({[text.slice(0, 600)]() {}}))('x'.repeat(400000));",
        /* the table of properties that were deleted */
        "var table = {}; for (var i = 0; i < 50000; i++) table['id' + i] = 1;"
        "for (var key in table) delete table[key];",
        /* the front of a queue */
        "var queue = new Array(100000).fill(0); while (queue.length > 1) queue.shift();",
        /* a generator that has ended, or is waiting */
        "function* g() { var rows = new Array(100000).fill(0); yield 1; rows = null; yield 2; }"
        "var ended = g(), waiting = g(); ended.next(); ended.return(); waiting.next(); "
        "waiting.next();",
        /* an exception */
        "try { throw new Array(100000).fill(0); } catch (error) {}"};
    for (size_t i = 0; i < G_N_ELEMENTS(programs); i++)
        cr_assert_lt(kept_by(programs[i]), 80000, "%s", programs[i]);
}

/* A record takes 64 bytes, and 8 to 12 in the array. With a class of its own it takes over 200. */
Test(retention, dead_classes_do_not_stop_live_objects_from_sharing_one) {
    static const char *const kinds[] = {"1", "1000"};
    for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++)
        cr_assert_lt(kept_by(format_string(
                         "for (var i = 0; i < 20000; i++) ({})['id' + i] = 1;"
                         "for (var rows = [], row, i = 0; i < 50000; i++) {"
                         "    rows.push(row = {}); row['k' + i %% %s] = row['y'] = row.z = 1; }",
                         kinds[i])),
                     50000 * 110, "%s kinds", kinds[i]);
}

/* Each object has a class that is new, and together those would fill the heap many times. */
Test(retention, classes_for_random_sets_of_keys_do_not_pile_up) {
    cr_assert_lt(kept_by("for (var i = 0; i < 50000; i++)"
                         "    for (var set = {}, j = 0; j < 30; j++)"
                         "        if (Math.random() < 0.5) set['id' + j] = 1;"),
                 2 << 20);
}

/* They would take 20 MB, and the heap that they lie outside would never have filled. */
Test(retention, dead_code_is_freed) {
    cr_assert_lt(figure_of("for (var ring = [], i = 0; i < 20000; i++)"
                           "    ring[i % 100] = new Function('a', 'return a + ' + i);",
                           "runtime_bytes"),
                 2 << 20);
}
