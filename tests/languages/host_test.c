/* The console and the event loop, against Node. */
#include "tests/languages/node.h"
#include "tests/support/command.h"

#define RANDOM_CALLS (SOURCE_DIR "/tests/languages/random_calls.js")
#define RANDOM_VALUES (SOURCE_DIR "/tests/languages/random_values.js")

TestSuite(host, .init = enter_temporary_folder, .fini = leave_temporary_folder);

static void prints_as_node_does(const char *path, const char *stress, const char *last_words) {
    skip_without_node_20();
    const char *expected = PROGRAM(0, "node", path)->output;
    assert_contains(expected, last_words);
    cr_assert_str_eq(
        GCLAB(0, "exec", path, "-c", "cheney", "--heap", "8M", "--stress", stress)->output,
        expected);
}

Test(host, random_values_print_as_under_node) {
    prints_as_node_does(RANDOM_VALUES, "97", "\n299 ");
}

Test(host, random_calls_of_every_built_in_ignore_collections) {
    const char *calm = GCLAB(0, "exec", RANDOM_CALLS, "-c", "cheney", "--heap", "8M")->output;
    assert_contains(calm, "\nthe end\n");
    cr_assert_str_eq(
        GCLAB(0, "exec", RANDOM_CALLS, "-c", "cheney", "--heap", "8M", "--stress", "53")->output,
        calm);
}

Test(host, groups_and_tables_print_as_under_node) {
    put_file("a.js", "console.group('a', {b: 1}); console.log('x\\ny', ['\\n']); console.count();\n"
                     "console.table([{a: 1, b: 'x'}, {a: [1, 2, 3, 4]}, 3]); console.groupEnd();\n"
                     "console.table(new Map([[1, {}]])); console.log('%j', {a: [1]}, 'end');");
    prints_as_node_does("a.js", "1", "end");
}

Test(host, buffers_behave_as_under_node) {
    prints_as_node_does(SOURCE_DIR "/tests/languages/random_buffers.js", "997", "\n1499 ");
}

Test(host, an_heir_of_a_proxy_prints_as_under_node) {
    put_file("a.js", "class A {} const heirOf = target => Object.create(new Proxy(target, {}));\n"
                     "console.log(heirOf({}), heirOf(new A()), 'end');");
    prints_as_node_does("a.js", "1", "end");
}

/* An ES module's jobs come before its ticks, and a script's come after. */
Test(host, tasks_run_in_the_order_of_node) {
    static const char *const paths[] = {"a.js", "a.mjs"};
    for (size_t i = 0; i < G_N_ELEMENTS(paths); i++) {
        put_file(paths[i],
                 "const log = console.log; let left = 3;\n"
                 "process.on('exit', code => log('exit', code));\n"
                 "process.on('unhandledRejection', reason => log('unhandled', reason));\n"
                 "process.once('uncaughtException', error => log('uncaught', error));\n"
                 "Promise.resolve('job').then(log); process.nextTick(log, 'tick', 1);\n"
                 "queueMicrotask(() => Promise.reject(2));\n"
                 "clearTimeout(+setTimeout(log, 1, 'cleared')); setTimeout(log, 1e6).unref();\n"
                 "setTimeout(() => {\n"
                 "    setImmediate(() => {\n"
                 "        const id = setInterval(() => left-- ? log(left) : clearInterval(id));\n"
                 "        process.nextTick(log, 'between'); });\n"
                 "    setImmediate(log, 'immediate'); throw 3; });");
        prints_as_node_does(paths[i], "1", "0\nexit 0\n");
    }
}

Test(host, timers_skip_their_waits_and_the_clock_shows_them) {
    put_file("a.js", "const start = Date.now(), day = 864e5, fired = [];\n"
                     "const timers = Array.from({length: 500}, (_, i) => i * 7919 % 500)\n"
                     "    .map(n => setTimeout(() => fired.push(n), 1 + n * 1000));\n"
                     "timers.forEach((timer, i) => i % 2 && clearTimeout(timer));\n"
                     "setTimeout(() => print(fired.length, fired.every((n, i) => n === 2 * i),\n"
                     "    Math.round((Date.now() - start) / day)), 20 * day);");
    cr_assert_str_eq(GCLAB(0, "exec", "a.js")->output, "250 true 20\n");
}

Test(host, what_nothing_handles_ends_the_run_at_its_line) {
    static const char *const cases[][2] = {
        {"(async () => {\nawait 1;\nthrow new Error('x'); })().then(print);", "a.js:3: Error: x"},
        {"\nPromise.reject(new Error('x')).finally(() => {});", "a.js:2: Error: x"},
        {"setTimeout(() =>\nnull.x);", "a.js:2: TypeError"},
        {"\nprocess.exit(3);", "a.js:2: the program exited with code 3"}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        put_file("a.js", cases[i][0]);
        assert_contains(GCLAB(1, "exec", "a.js")->errors, cases[i][1]);
    }
}

Test(host, standard_error_is_no_part_of_the_output) {
    put_file("a.js", "console.error('%d', 1, {}); console.log(2); process.exit(); print(3);");
    const command_result *result = GCLAB(0, "exec", "a.js");
    cr_assert_str_eq(result->output, "2\n");
    assert_contains(result->errors, "1 {}\n");
}
