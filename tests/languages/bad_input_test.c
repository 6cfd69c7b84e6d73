/* JavaScript that is wrong, too deep or too greedy. */
#include "tests/support/command.h"

TestSuite(bad_javascript, .init = enter_temporary_folder, .fini = leave_temporary_folder);

static const command_result *execute(int status, const char *source) {
    put_file("a.js", source);
    return GCLAB(status, "exec", "a.js", "--heap", "32M");
}

static void assert_errors(int status, const char *const cases[][3], size_t count) {
    for (size_t i = 0; i < count; i++) {
        const char *errors = execute(status, cases[i][0])->errors;
        assert_contains(errors, cases[i][1]);
        assert_contains(errors, cases[i][2]);
    }
}

Test(bad_javascript, a_syntax_error_gives_its_line_and_cause) {
    static const char *const cases[][3] = {
        {"1;\nvar a = ;", "a.js:2: ", "';'"},
        {"\r\n\r\n'open\n'", "a.js:3: ", "string"},
        {"/* one\ntwo */ 'three\\\nfour';\n/(/", "a.js:4: ", "SyntaxError"},
        {"\xEF\xBB\xBF\n/* open\n\n", "a.js:2: ", "comment"},
        {"function never() {\n  break;\n}", "a.js:2: ", "break"},
        {"'use strict';\n\nwith (a) ;", "a.js:3: ", "strict"},
        {"let a;\n{\n  var a;\n}", "a.js:3: ", "'a' has already been declared"},
        {"class A {\n  m() { this.#b; }\n}", "a.js:2: ", "#b"},
        {"`one\n${({\n  a = 1\n})}`", "a.js:3: ", "shorthand"},
        {"\n`open\n\n", "a.js:2: ", "template"},
        {"\n\xFF\xFE", "a.js:2: ", "SyntaxError"}};
    assert_errors(2, cases, G_N_ELEMENTS(cases));
}

Test(bad_javascript, an_uncaught_exception_gives_its_line_and_cause) {
    static const char *const cases[][3] = {
        {"function f(o) {\n  return o.field;\n}\nf(null);", "a.js:2: TypeError", "field"},
        {"\n\nmissing();", "a.js:3: ReferenceError", "missing"},
        {"var o = {};\no.method();", "a.js:2: TypeError", "function"},
        {"[1].map(function () {\n  throw 'only text';\n});", "a.js:2: ", "only text"},
        {"try {\n  throw new RangeError('why');\n} finally {\n  1;\n}", "a.js:2: RangeError",
         "why"},
        {"\nJSON.parse('{');", "a.js:2: SyntaxError", "JSON"},
        {"\n\n\neval('var = 1');", "a.js:4: ", "SyntaxError"},
        {"\nthrow {toString: function () { throw this; }};", "a.js:2: ", ""},
        {"throw 'a\\n\\0\\x1b[b';", "a.js:1: ", "a   [b"},
        {"\xEF\xBB\xBF#!/bin/node\n[require('fs')];", "a.js:2: Error", "built into Node"},
        {"throw '%s%n \\u4e16';", "a.js:1: ", "%s%n \xE4\xB8\x96"}};
    assert_errors(1, cases, G_N_ELEMENTS(cases));
}

Test(bad_javascript, endless_recursion_is_a_range_error) {
    const char *source =
        "var depth;\n"
        "function deepest(action) {\n"
        "    depth = 0;\n"
        "    try { action(); } catch (error) { if (error instanceof RangeError) return depth; }\n"
        "}\n"
        "print(deepest(function f() { depth++; f(); }) >= 5000,\n"
        "      deepest(function F() { depth++; new F(); }) >= 5000,\n"
        "      deepest(function f() { depth++; f.call(null); }) >= 5000,\n"
        "      deepest(function f() { depth++; f.apply(null, arguments); }) >= 5000);\n"
        "print([function f() { depth++; [1].forEach(f); },\n"
        "       function f() { depth++; [1, 2].sort(f); },\n"
        "       function f() { depth++; 'a'.replace(/a/, f); },\n"
        "       function f() { depth++; return {valueOf: f} + 1; },\n"
        "       function () { return {get a() { depth++; return this.a; }}.a; },\n"
        "       function f() { depth++; JSON.stringify({toJSON: f}); },\n"
        "       function f() { depth++; eval('f()'); },\n"
        "       function f() { depth++; f.bind(null)(); }\n"
        "      ].map(deepest).every(function (calls) { return calls > 100; }));";
    cr_assert_str_eq(execute(0, source)->output, "true true true true\ntrue\n");
    assert_contains(execute(1, "\nfunction f() { f(); } f();")->errors, "a.js:2: RangeError");
}

Test(bad_javascript, the_depth_of_recursion_is_the_same_behind_a_load_barrier) {
#ifdef GCLAB_SANITIZED
    cr_skip_test("these frames are so large that the C stack fills first");
#endif
    const char *source =
        "var depth;\n"
        "[function f() { depth++; JSON.stringify([[[{toJSON: f}]]]); },\n"
        " function f() { depth++; JSON.parse('[[1]]', f); },\n"
        " function f() { depth++; [{toString: f}, 2].sort(); },\n"
        " function f() { depth++; [{toLocaleString: f}].toLocaleString(); },\n"
        " function f() { depth++; 'a'.replace(/a/, f); },\n"
        " function f() { depth++; new Date(1, {valueOf: f}); },\n"
        " function f() { depth++; (1).toFixed({valueOf: f}); },\n"
        " function f() { depth++; [].length = {valueOf: f}; },\n"
        " function f() { depth++; print({toString: f}); }\n"
        "].forEach(function (f) { depth = 0; try { f(); } catch (error) { print(depth); } });";
    const char *plain = execute(0, source)->output;
    cr_assert_str_eq(plain, GCLAB(0, "exec", "a.js", "-c", "baker")->output);
}

/* The opening so many times, the middle, and the closing as often. */
static const command_result *execute_nested(int status, const char *const parts[3], size_t depth) {
    g_autoptr(GString) source = g_string_new(NULL);
    for (size_t i = 0; i <= 2 * depth; i++)
        g_string_append(source, parts[i < depth ? 0 : i == depth ? 1 : 2]);
    const command_result *ran = execute(status, source->str);
    return ran;
}

Test(bad_javascript, deep_source_is_refused) {
    static const char *const cases[][3] = {{"(", "1", ")"},
                                           {"[", "", "]"},
                                           {"{", "", "}"},
                                           {"!", "1", ""},
                                           {"a = ", "1", ""},
                                           {"if (1) ", ";", ""},
                                           {"0 ? 1 : ", "2", ""},
                                           {"function f() {", "", "}"},
                                           {"({a: ", "1", "})"},
                                           {"a => ", "1", ""},
                                           {"(a = ", "1", ") => 0"},
                                           {"`${", "1", "}`"},
                                           {"(class extends ", "Object", " {})"}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        execute_nested(0, cases[i], 100);
        assert_contains(execute_nested(2, cases[i], 100000)->errors, "nest");
    }
}

/* These are long rather than deep, and generated code has them. */
Test(bad_javascript, long_chains_run_or_are_refused) {
    static const char *const cases[][3] = {
        {"'a' + ", "1", ""}, {"0, ", "1", ""}, {"0 || ", "1", ""}, {"", "Object", ".constructor"}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        execute_nested(0, cases[i], 900);
        const command_result *ran = execute_nested(ANY_STATUS, cases[i], 200000);
        cr_assert(ran->status == 0 || ran->status == 2, "%d for %s", ran->status, cases[i][0]);
    }
}

Test(bad_javascript, deep_data_and_patterns_are_errors) {
    const char *source =
        "function repeat(text, count) { return Array(count + 1).join(text); }\n"
        "function nested(depth) { for (var a = []; depth--; ) a = [a]; return a; }\n"
        "[function (n) { JSON.parse(repeat('[', n) + repeat(']', n)); },\n"
        " function (n) { JSON.parse(repeat('{\"a\":', n) + 1 + repeat('}', n)); },\n"
        " function (n) { JSON.stringify(nested(n)); },\n"
        " function (n) { String(nested(n)); },\n"
        " function (n) { RegExp(repeat('(', n) + repeat(')', n)).test(''); },\n"
        " function (n) { eval(repeat('(', n) + 1 + repeat(')', n)); }\n"
        "].forEach(function (action) {\n"
        "    action(100);\n"
        "    try { action(100000); } catch (error) {\n"
        "        print(error instanceof RangeError || error instanceof SyntaxError);\n"
        "    }\n"
        "});";
    cr_assert_str_eq(execute(0, source)->output, "true\ntrue\ntrue\ntrue\ntrue\ntrue\n");
}

Test(bad_javascript, no_catch_hides_a_full_heap) {
    static const char *const hoards[] = {"for (var list; ; ) list = {next: list};",
                                         "for (var list = []; ; ) list.push(1);",
                                         "for (var table = {}, i = 0; ; ) table['k' + i++] = 1;",
                                         "Array(2000000).join('abcd').charAt(5);",
                                         "[1, 2].sort(function () { for (var a; ; ) a = [a]; });"};
    for (size_t i = 0; i < G_N_ELEMENTS(hoards); i++) {
        const char *source = format_string(
            "try { %s } catch (error) { print('caught'); } finally { print('finally'); }",
            hoards[i]);
        put_file("a.js", source);
        cr_assert_str_empty(GCLAB(3, "exec", "a.js", "--heap", "1M")->output);
    }
    put_file("a.js", "try { Array(2000000).join('abcd').charAt(5); } catch (error) {}");
    const json_t *run = only_record(GCLAB(3, "run", "a.js", "--heap", "1M", "--json"));
    cr_assert_str_eq(json_get_string(run, "outcome"), "out-of-memory");
}

static int64_t measure(const char *figure, int count, const char *heap, const char *source) {
    const char *sized = format_string("var n = %d; %s", count, source);
    put_file("a.js", sized);
    return json_get_integer(only_record(GCLAB(0, "run", "a.js", "--heap", heap, "--json")), figure);
}

/* Copying would show as allocation, which unlike time is the same in every run. */
Test(bad_javascript, appending_to_a_string_is_linear) {
    const char *source = "for (var text = ''; text.length < n; ) text += 'ab';\n"
                         "print(text.charAt(n - 1));";
    cr_assert_lt(measure("allocated_bytes", 400000, "64M", source),
                 5 * measure("allocated_bytes", 100000, "64M", source));
}

Test(bad_javascript, eating_a_string_by_replace_is_linear) {
    const char *source =
        "for (var text = 'ab '.repeat(n); text; ) text = text.replace(/^ab /, '');";
    cr_assert_lt(measure("allocated_bytes", 8000, "8M", source),
                 5 * measure("allocated_bytes", 2000, "8M", source));
}

Test(bad_javascript, timers_that_have_fired_leave_nothing) {
    const char *source = "setTimeout(() => {}, 99).unref(); while (n--) +setTimeout(() => {});";
    cr_assert_lt(measure("live_bytes", 10000, "8M", source), 64 << 10);
}

Test(bad_javascript, numbers_as_keys_take_room_by_how_many_there_are) {
    const char *spread = "for (var table = {}; n--; ) table[1000 * (10000 - n)] = 1;";
    const char *window =
        "for (var table = {}, i = 0; i < n; i++) table[i] = 1, delete table[i - 9];";
    const char *copies =
        "var a = []; a[n] = 1; var kept = [a.map(String), a.slice(), a.concat(a)];";
    cr_assert_lt(measure("live_bytes", 100000, "8M", copies), 64 << 10);
    cr_assert_lt(measure("live_bytes", 10000, "8M", spread), 1 << 20);
    cr_assert_lt(measure("live_bytes", 100000, "8M", window), 64 << 10);
}

Test(bad_javascript, popping_a_sparse_array_is_linear) {
    const char *source = "for (var list = []; n--; ) list[20 * n] = 1;\n"
                         "while (list.length) list.pop();";
    cr_assert_lt(measure("allocated_bytes", 2000, "8M", source),
                 5 * measure("allocated_bytes", 500, "8M", source));
}

Test(bad_javascript, records_from_json_share_shapes_after_maps_were_made) {
    const char *source =
        "for (var i = 0; i < n; i++) ({})['k' + i] = 1;\n"
        "for (var kept = []; kept.length < 5000; ) kept.push(JSON.parse('{\"a\":1,\"b\":2}'));";
    cr_assert_lt(measure("live_bytes", 300, "8M", source),
                 2 * measure("live_bytes", 0, "8M", source));
}

Test(bad_javascript, code_and_patterns_that_die_are_freed) {
#ifdef GCLAB_SANITIZED
    cr_skip_test("AddressSanitizer keeps freed memory");
#endif
    const char *source = "for (var i = 0; i < n; i++) {\n"
                         "    eval('(function (o) { return o.p' + i + ' + 1.5; })')({});\n"
                         "    new RegExp('(a|b)+' + i).test('ab');\n"
                         "}";
    cr_assert_lt(measure("peak_rss_bytes", 30000, "1M", source),
                 measure("peak_rss_bytes", 5000, "1M", source) + (2 << 20));
}

Test(bad_javascript, a_program_has_only_the_standard_globals_and_ways_to_print_and_mark) {
    const char *source = "print(Object.getOwnPropertyNames(this).sort().join(' '));";
    cr_assert_str_eq(
        execute(0, source)->output,
        "AbortController AbortSignal AggregateError Array ArrayBuffer BigInt BigInt64Array "
        "BigUint64Array Boolean Buffer CustomEvent DOMException DataView Date Error EvalError "
        "Event "
        "EventTarget FinalizationRegistry Float32Array Float64Array Function Infinity "
        "Int16Array Int32Array Int8Array JSON Map Math NaN Number Object Promise Proxy "
        "RangeError ReferenceError Reflect RegExp Set String Symbol SyntaxError TextDecoder "
        "TextEncoder TypeError URIError URL URLSearchParams Uint16Array Uint32Array Uint8Array "
        "Uint8ClampedArray WeakMap WeakRef WeakSet atob btoa clearImmediate clearInterval "
        "clearTimeout console crypto decodeURI decodeURIComponent encodeURI encodeURIComponent "
        "escape eval global globalThis isFinite isNaN markRequest parseFloat parseInt "
        "performance print process queueMicrotask setImmediate setInterval setTimeout "
        "structuredClone undefined unescape\n");
}
