/* Programs of several files: finding them, linking them, and what is said when that fails. */
#include "tests/support/command.h"

#include <unistd.h>

TestSuite(imports, .init = enter_folder_without_plots, .fini = leave_temporary_folder);

/* Paths and their contents, in turn. */
#define PUT_FILES(...) put_files(__VA_ARGS__, NULL)

static void put_files(const char *path, ...) {
    va_list rest;
    va_start(rest, path);
    for (; path; path = va_arg(rest, const char *))
        put_file(path, va_arg(rest, const char *));
    va_end(rest);
}

static void assert_prints(const char *path, const char *expected) {
    static const char *const collectors[] = {"cheney", "generational", "baker"};
    for (size_t i = 0; i < G_N_ELEMENTS(collectors); i++)
        cr_assert_str_eq(
            GCLAB(0, "exec", path, "-c", collectors[i], "--heap", "1M", "--stress", "1", "--verify")
                ->output,
            expected);
}

static void assert_refused(const char *path, const char *place, const char *cause) {
    const command_result *ran = GCLAB(2, "exec", path);
    cr_assert_str_empty(ran->output);
    assert_contains(ran->errors, place);
    assert_contains(ran->errors, cause);
}

static const json_t *record_of(const char *path) {
    return only_record(GCLAB(0, "run", path, "--heap", "1M", "--json"));
}

Test(imports, bindings_are_live_and_cycles_see_functions) {
    PUT_FILES("a.mjs",
              "import {count, add, early} from './lib/b.mjs';\n"
              "import * as all from './all.mjs';\n"
              "export function hoisted() { return 'hoisted'; }\n"
              "export let late = 1;\n"
              "add();\n"
              "console.log(count, all.count, all.inner.count, early, Object.keys(all).join());",
              "lib/b.mjs",
              "import {hoisted, late} from '../a.mjs';\n"
              "export let count = 0, early = hoisted();\n"
              "try { late; } catch (error) { early += ' ' + error.name; }\n"
              "export const add = () => count++, twice = 1;\n"
              "export default 1;",
              "c.mjs", "export const twice = 2;", "all.mjs",
              "export * from './lib/b.mjs'; export * from './c.mjs'; export * from './all.mjs';\n"
              "export * as inner from './lib/b.mjs';");
    assert_prints("a.mjs", "1 1 1 hoisted ReferenceError add,count,early,inner\n");
}

Test(imports, an_index_of_many_stars_finds_names_as_one_of_few_does) {
    g_autoptr(GString) index = g_string_new("export * from './all.mjs'; export const own = 'all';");
    for (int i = 0; i < 12; i++) {
        put_file(format_string("%d.mjs", i),
                 format_string("export * from './%d/in.mjs'; export * from './shared.mjs';\n"
                               "export const a%d = %d, twice = 1, own = 1; export default 1;",
                               i, i, i));
        put_file(format_string("%d/in.mjs", i),
                 format_string("export * from '../all.mjs'; export {a%d as b%d} from '../all.mjs';",
                               i, i));
        g_string_append_printf(index, "export * from './%d.mjs';", i);
    }
    g_string_append(index, "export * from './old.mjs';");
    PUT_FILES("all.mjs", index->str, "shared.mjs", "export const shared = 's';", "old.mjs",
              "export * from './old.cjs';", "old.cjs", "exports.z = 'z'; exports.late = 'late';",
              "a.mjs",
              "import {a3, b11, shared, own, late} from './all.mjs';\n"
              "import * as all from './all.mjs';\n"
              "console.log(a3, b11, shared, own, late, all.z, Object.keys(all).length);");
    assert_prints("a.mjs", "3 11 s all late z 28\n");
    put_file("a.mjs", "import {twice} from './all.mjs';");
    assert_refused("a.mjs", "a.mjs:1", "conflicting star exports");
}

Test(imports, each_optional_file_keeps_its_own_syntax_error) {
    PUT_FILES("a.js",
              "for (const load of [() => require('./b.js'), () => require('./c.js'),\n"
              "                    () => require('./d.js')])\n"
              "    try { console.log(load()); } catch (error) { console.log(error.name); }",
              "b.js", "a b", "c.js", "module.exports = 1;", "d.js", "\n\nlet d, d;");
    assert_prints("a.js", "SyntaxError\n1\nSyntaxError\n");
    put_file("a.js", "try { require('./b.js'); } catch {} if (1) require('./d.js');");
    assert_contains(GCLAB(1, "exec", "a.js")->errors, "d.js:3");
}

Test(imports, a_module_that_awaits_holds_up_only_its_importers) {
    PUT_FILES("a.mjs",
              "import './b.mjs'; import './c.mjs'; console.log('a');\n"
              "for (let i = 0; i < 2; i++)\n"
              "    await import('./fails.mjs').catch(error => console.log(error));\n"
              "for (const name of ['./c.mjs']) console.log((await import(name)).default);",
              "b.mjs", "import './slow.mjs'; console.log('b');", "slow.mjs",
              "console.log('begun'); await 0; console.log('slow');", "c.mjs",
              "console.log('c'); export default 3;", "fails.mjs",
              "console.log('once'); await 0; throw 'no';");
    assert_prints("a.mjs", "begun\nc\nslow\nb\na\nonce\nno\nno\n3\n");
    put_file("a.mjs", "await new Promise(() => {});");
    assert_contains(GCLAB(1, "exec", "a.mjs")->errors, "top-level await");
}

Test(imports, require_has_a_cache_and_allows_cycles) {
    PUT_FILES("a.js",
              "exports.early = 1;\n"
              "const b = require('./lib');\n"
              "console.log(b.saw, b === require('./lib/index.js'), require.main === module,\n"
              "            this === exports, require('./data').n, "
              "Object.keys(require('./e.mjs')).join());\n"
              "delete require.cache[require.resolve('./lib')];\n"
              "console.log(b === require('./lib'));\n"
              "for (let i = 0; i < 2; i++) try { require('./throws'); } catch (n) { print(n); }",
              "lib/index.js", "module.exports = {saw: Object.keys(require('../a')).join()};",
              "data.json", "\xEF\xBB\xBF{\"n\": 7}", "e.mjs", "export default 8;", "throws.js",
              "throw globalThis.tries = (globalThis.tries ?? 0) + 1;");
    assert_prints("a.js", "early true true true 7 __esModule,default\nfalse\n1\n2\n");
}

Test(imports, a_module_imports_commonjs_and_json) {
    PUT_FILES(
        "a.mjs",
        "import whole, {x} from './b.cjs';\n"
        "import * as through from './star.mjs';\n"
        "import data from './data.json' with {type: 'json'};\n"
        "console.log(whole.x, x, Object.keys(through).join(), through.x, through.y, data[0]);",
        "b.cjs", "exports.y = 2; exports.x = 1; exports.default = 0;", "star.mjs",
        "export * from './b.cjs'; export const y = 3;", "data.json", "[4]");
    assert_prints("a.mjs", "1 1 x,y 1 3 4\n");
    put_file("a.mjs", "\nimport {z} from './b.cjs';");
    assert_contains(GCLAB(1, "exec", "a.mjs")->errors, "a.mjs:2: SyntaxError");
}

Test(imports, packages_give_their_portable_builds) {
    PUT_FILES(
        "package.json",
        "{\"name\": \"me\", \"type\": \"module\", \"exports\": {\"./own\": \"./own.js\"},\n"
        " \"imports\": {\"#old\": \"old\", \"#lib/*\": \"./*.js\"}}",
        "own.js", "export default 'own';", "src/a.js",
        "import a from '@s/p'; import b from '@s/p/deep/x'; import c from '#old';\n"
        "import d from 'me/own'; import e from '#lib/own';\n"
        "console.log(a, b, c, d, e);\n"
        "await import('@s/p/deep/hidden/x').catch(error => console.log(error.code));",
        "node_modules/@s/p/package.json",
        "{\"exports\": {\".\": {\"node\": \"./no.js\", \"browser\": \"./no.js\",\n"
        "  \"require\": \"./r.js\", \"default\": [{\"other\": \"./no.js\"}, \"./i.mjs\"]},\n"
        " \"./deep/*\": \"./d/*.mjs\", \"./deep/hidden/*\": null}}",
        "node_modules/@s/p/i.mjs", "export default 'import';", "node_modules/@s/p/r.js",
        "module.exports = 'require';", "node_modules/@s/p/d/x.mjs", "export default 'deep';",
        "node_modules/old/package.json", "\xEF\xBB\xBF{\"main\": \"lib\", \"browser\": \"no.js\"}",
        "node_modules/old/lib/index.js", "module.exports = require('@s/p') + require('near');",
        "node_modules/old/node_modules/near.js", "module.exports = ' near';",
        "node_modules/near.js", "module.exports = ' far';");
    assert_prints("src/a.js", "import deep require near own own\nERR_PACKAGE_PATH_NOT_EXPORTED\n");
}

Test(imports, a_package_gives_its_build_for_node_unless_that_needs_node) {
    static const char manifest[] = "{\"exports\": {\"node\": \"./node.js\", \"edge-light\": "
                                   "\"./edge.js\", \"default\": \"./node.js\"}}";
    PUT_FILES("a.js", "console.log(require('lazy'), require('eager'));",
              "node_modules/lazy/package.json", manifest, "node_modules/lazy/edge.js", "",
              "node_modules/lazy/node.js",
              "require('eager'); module.exports = 'node'; function read() { require('fs'); }",
              "node_modules/eager/package.json", manifest, "node_modules/eager/edge.js",
              "module.exports = 'portable';", "node_modules/eager/node.js",
              "if (!process.env.SMALL) require('./full.js');", "node_modules/eager/full.js",
              "require('lazy'); require('util');");
    assert_prints("a.js", "node portable\n");
}

Test(imports, the_browser_field_replaces_only_what_needs_node) {
    PUT_FILES("a.js", "console.log(require('p'), require('q'), __filename);",
              "node_modules/p/package.json",
              "{\"browser\": {\"fs\": false, \"./disk\": \"./web.js\", \"./plain.js\": false}}",
              "node_modules/p/index.js",
              "module.exports = [require('fs'), require('./disk'), require('./plain')];",
              "node_modules/p/disk.js", "require('os');", "node_modules/p/web.js",
              "module.exports = 'web';", "node_modules/p/plain.js", "module.exports = 'plain';",
              "node_modules/q/package.json", "{\"browser\": \"web.js\"}", "node_modules/q/index.js",
              "require('os');", "node_modules/q/web.js", "module.exports = 'main';");
    assert_prints("a.js", "[ {}, 'web', 'plain' ] main /a.js\n");
}

Test(imports, a_lone_file_has_the_format_that_its_text_needs) {
    static const char *const cases[][2] = {
        {"", "script"},
        {"// import a from 'a'; require('a')\n/require('a')/; ({require: "
         "print}).length?.require('a');",
         "script"},
        {"if (typeof module === 'object') module.exports = 1;", "script"},
        {"module.exports = 1;", "commonjs"},
        {"export {};", "module"},
        {"await 0;", "module"}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        put_file("a.js", format_string("%s\nprint(!this ? 'module' : this === globalThis ? "
                                       "'script' : 'commonjs');",
                                       cases[i][0]));
        cr_assert_str_eq(GCLAB(0, "exec", "a.js")->output, format_string("%s\n", cases[i][1]));
    }
}

Test(imports, an_import_is_found_wherever_it_stands) {
    static const char *const imports[] = {"import b from'./b.mjs'", "import b from /**/ './b.mjs'",
                                          "import b from\n\"./\\x62.mjs\"",
                                          "const {default: b} = await import (`./b.mjs`)"};
    put_file("b.mjs", "export default 1;");
    for (size_t i = 0; i < G_N_ELEMENTS(imports); i++) {
        put_file("a.mjs", format_string("setTimeout(() => print(b));\n%s;\n"
                                        "(() => { /import 'a'/, \"from 'a'\"; })();",
                                        imports[i]));
        cr_assert_str_eq(GCLAB(0, "exec", "a.mjs")->output, "1\n");
    }
}

Test(imports, files_may_have_odd_names_and_come_from_windows) {
    PUT_FILES("my app/a.mjs",
              "\xEF\xBB\xBF#!/usr/bin/env node\r\nimport b from './caf\xC3\xA9 %231.mjs';\r\n"
              "console.log(b);\r\n",
              "my app/caf\xC3\xA9 #1.mjs", "\xEF\xBB\xBF#!node\r\nexport default import.meta.url");
    assert_prints("my app/a.mjs", "file:///caf%C3%A9%20%231.mjs\n");
}

Test(imports, what_is_certain_to_be_missing_is_named_before_the_run) {
    static const char *const cases[][2] = {
        {"import 'absent';", "Cannot find module 'absent'"},
        {"import fs from 'fs';", "'fs': it is built into Node"},
        {"export * from 'node:path';", "'node:path': it is built into Node"},
        {"const {a} = require('fs');", "'fs': it is built into Node"},
        {"import './c';", "suffix"},
        {"import '../lib';", "Directory import"},
        {"import './c.txt';", "Unknown file extension"},
        {"import 'broken';", "broken/package.json: line 1 is not JSON"},
        {"import 'leaves';", "Invalid target"},
        {"import {none} from './c.js';", "SyntaxError: The requested module './c.js' does not"},
        {"export {none} from './c.js';", "an export named 'none'"},
        {"import {c} from './both.js';", "conflicting star exports for name 'c'"},
        {"export let = ;", "SyntaxError"}};
    PUT_FILES("a.mjs", "import './lib/b.js'; print('ran');", "lib/c.js", "export let c;",
              "lib/d.js", "export let c;", "lib/c.txt", "", "lib/both.js",
              "export * from './c.js'; export * from './d.js';", "node_modules/broken/package.json",
              "{", "node_modules/leaves/package.json", "{\"exports\": \"./../../lib/c.js\"}");
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        put_file("lib/b.js", format_string("\n%s", cases[i][0]));
        assert_refused("a.mjs", "lib/b.js:2: ", cases[i][1]);
    }
}

Test(imports, what_may_not_be_reached_throws_only_when_it_is) {
    PUT_FILES("a.cjs",
              "if (globalThis.never) require('fs');\n"
              "globalThis.never && require('./broken.js');\n"
              "const attempts = [() => require('fs'), () => require('./broken.js'),\n"
              "    () => require('./se' + 'cret.json'), () => import('absent'),\n"
              "    () => import('./lacks.mjs'), () => require('./awaits.mjs')];\n"
              "(async () => { for (const attempt of attempts)\n"
              "    try { await attempt(); } catch (error) { print(error.code ?? error.name); }\n"
              "})();",
              "broken.js", "var = 1", "secret.json", "1", "lacks.mjs", "import 'fs';", "awaits.mjs",
              "await 0;");
    assert_prints("a.cjs", "MODULE_NOT_FOUND\nSyntaxError\nMODULE_NOT_FOUND\nERR_MODULE_NOT_FOUND\n"
                           "ERR_MODULE_NOT_FOUND\nERR_REQUIRE_ASYNC_MODULE\n");
}

Test(imports, an_uncaught_error_names_its_own_file) {
    static const char *const sources[] = {"\nnull.x;", "await 0;\nnull.x;", "exports;\nnull.x;"};
    put_file("a.mjs", "import './lib/b.js';");
    for (size_t i = 0; i < G_N_ELEMENTS(sources); i++) {
        put_file("lib/b.js", sources[i]);
        assert_contains(GCLAB(1, "exec", "a.mjs")->errors, "lib/b.js:2: TypeError");
    }
}

Test(imports, a_fault_in_json_names_its_line) {
    PUT_FILES("a.mjs", "import './b.json' with {type: 'json'};", "b.json",
              "{\n\"a\": 1,\n\"b\": ,\n}");
    assert_contains(GCLAB(1, "exec", "a.mjs")->errors, "b.json:3: SyntaxError");
    put_file("b.json", "[1,\n2 3]");
    assert_contains(GCLAB(1, "exec", "a.mjs")->errors, "b.json:2: SyntaxError");
}

Test(imports, an_error_cannot_steer_the_terminal) {
    put_file("a.mjs", "throw 'a\\x1Bb\\x9Bc\\xA3';");
    assert_contains(GCLAB(1, "exec", "a.mjs")->errors, "a b  c\xC2\xA3");
}

Test(imports, a_data_file_is_not_read_for_being_named_in_a_string) {
    PUT_FILES("a.cjs",
              "const paths = ['./b.min', './data.csv', './notes'];\n"
              "for (const path of paths)\n"
              "    try { print(require(path)); } catch (error) { print(error.code); }",
              "b.min.js", "module.exports = 1;", "data.csv", "", "notes", "print('read');");
    cr_assert(truncate("data.csv", 65 << 20) == 0);
    assert_prints("a.cjs", "1\nMODULE_NOT_FOUND\nMODULE_NOT_FOUND\n");
}

Test(imports, limits_are_refused) {
    PUT_FILES("a.mjs", "import './b.js'; import './c.js';", "b.js", "", "c.js", "");
    cr_assert(truncate("b.js", 1 << 20) == 0 && truncate("c.js", 63 << 20) == 0);
    assert_refused("a.mjs", "c.js", "at most 64 MiB");
    g_autoptr(GString) source = g_string_new(NULL);
    for (int i = 0; i < 10000; i++) {
        put_file(format_string("%d.js", i), "");
        g_string_append_printf(source, "import './%d.js';\n", i);
    }
    put_file("a.mjs", source->str);
    assert_refused("a.mjs", "a.mjs", "at most 10000 files");
}

static void put_program(const char *folder, const char *number) {
    put_file(path_join(folder, "src/a.mjs"),
             "import b from 'b';\n"
             "for (var i = 0, list; i < 20000; i++) list = {next: i % 100 && list};\n"
             "console.log(b, import.meta.url, new Error().stack);");
    put_file(path_join(folder, "node_modules/b/index.js"),
             format_string("module.exports = __filename + %s;", number));
}

Test(imports, a_run_depends_on_every_file_and_not_on_its_folder) {
    put_program("here", "1");
    put_program("somewhere/further off", "1");
    put_program("changed", "2");
    assert_contains(GCLAB(0, "exec", "here/src/a.mjs")->output,
                    "/node_modules/b/index.js1 file:///a.mjs");
    const json_t *first = record_of("here/src/a.mjs");
    const json_t *moved = record_of("somewhere/further off/src/a.mjs");
    static const char *const fields[] = {"input_hash", "result", "allocated_bytes"};
    for (size_t i = 0; i < G_N_ELEMENTS(fields); i++)
        cr_assert(json_equal(json_object_get(first, fields[i]), json_object_get(moved, fields[i])));
    cr_assert_str_neq(json_get_string(record_of("changed/src/a.mjs"), "input_hash"),
                      json_get_string(first, "input_hash"));
}

Test(imports, a_lone_file_keeps_the_hash_of_its_bytes_while_it_is_a_script) {
    put_file("a.js", "print(1)");
    uint64_t hash;
    cr_assert(hash_file("a.js", &hash, &(problem){0}));
    cr_assert_str_eq(json_get_string(record_of("a.js"), "input_hash"), hash_digits(hash));
    put_file("package.json", "{\"type\": \"module\"}");
    cr_assert_str_neq(json_get_string(record_of("a.js"), "input_hash"), hash_digits(hash));
}

Test(imports, every_command_takes_a_program_with_imports) {
    put_program(".", "1");
    int64_t result = json_get_integer(record_of("src/a.mjs"), "result");
    const command_result *compared =
        GCLAB(0, "compare", "src/a.mjs", "-c", "cheney,baker", "--heap", "4x", "--ballast", "64K",
              "--runs", "1", "--json");
    cr_assert_eq(json_get_integer(record_with(compared, "collector_name", "baker"), "result"),
                 result);
    cr_assert_eq(
        json_get_integer(only_record(GCLAB(0, "profile", "src/a.mjs", "--json")), "result"),
        result);
    GCLAB(0, "minheap", "src/a.mjs", "-c", "cheney");
    GCLAB(0, "faults", "src/a.mjs", "-c", "cheney");
    GCLAB(0, "record", "src/a.mjs", "-o", "a.trace");
    PROGRAM(0, RUNNER_PATH, "--file=src/a.mjs", "--heap=1000000");
}

/* Under `none` it never sees a collection, so those runs are still checked. */
Test(imports, a_program_that_observes_collection_is_said_to_be_unchecked) {
    put_file("a.mjs", "const weak = new WeakRef({});\n"
                      "await new Promise(resolve => setTimeout(resolve));\n"
                      "for (var i = 0, kept; i < 100000; i++) kept = [i];\n"
                      "console.log(weak.deref() ? 'kept' : 'gone');");
#define COMPARE                                                                                    \
    "compare", "a.mjs", "-c", "cheney,none", "--heap", "16M", "--stress", "9000", "--runs", "1"
    const command_result *compared = GCLAB(0, COMPARE, "--json");
    const json_t *saw = record_with(compared, "collector_name", "cheney");
    const json_t *other = record_with(compared, "collector_name", "none");
    cr_assert(json_get_bool(saw, "observed_collection"));
    cr_assert_not(json_get_bool(other, "observed_collection"));
    cr_assert_neq(json_get_integer(saw, "result"), json_get_integer(other, "result"));
    cr_assert_str_eq(json_get_string(other, "outcome"), "ok");
    assert_contains(GCLAB(0, COMPARE)->output, "not checked");
#undef COMPARE
}

/* The stand-in for the runner changes the file after the first run. */
Test(imports, an_imported_file_that_changes_meanwhile_stops_the_command) {
    put_program(".", "1");
    put_file("gclab-runner", "#!/bin/sh\n\"$REAL\" \"$@\" && echo >>node_modules/b/index.js\n");
    PROGRAM(0, "cp", GCLAB_PATH, ".");
    PROGRAM(0, "chmod", "+x", "gclab-runner");
    setenv("REAL", RUNNER_PATH, true);
    assert_contains(
        PROGRAM(1, "./gclab", "compare", "src/a.mjs", "-ccheney", "--heap=1M", "--runs=3")->errors,
        "node_modules/b/index.js has changed since this command began");
}
