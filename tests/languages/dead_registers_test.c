/* What a frame no longer needs must not stay alive, and a variable that is in scope must. */
#include "tests/support/command.h"

TestSuite(dead_registers, .init = enter_temporary_folder, .fini = leave_temporary_folder);

/* Each `load` takes most of the heap, so two results cannot be alive at once. */
static void execute(int status, const char *body) {
    put_file("a.js", format_string("function load() { return new Array(300000).fill(0); }\n"
                                   "function fail() { throw load(); }\n"
                                   "var box = {};\n"
                                   "async function main() { %s }\n"
                                   "main().then(() => print('done'));",
                                   body));
    const command_result *ran = GCLAB(status, "exec", "a.js", "-c", "mark-sweep", "--heap", "4M");
    cr_assert_str_eq(ran->output, status ? "" : "done\n", "%s", body);
}

Test(dead_registers, what_is_out_of_scope_is_dropped) {
    static const char *const bodies[] = {
        "[1, 2, load()].length; load();",
        "Math.max(1, 2, load().length) + load().length;",
        "{ const a = 1, b = 2, c = load(); } load();",
        "{ const a = load(); box.size = (() => a.length)(); } load();",
        "for (let i = 0; i < 3; i++) { const a = load(); }",
        "for (let i = 0; i < 3; i++) { const [a, b] = [1, load()]; }",
        "for (const a of [load()]) break; load();",
        "for (const a of function* () { yield load(); yield load(); }()) { const b = a; }",
        "for (const {length} of function* () { yield load(); }()) load();",
        "for (var a of function* () { yield load(); }()) { a = null; load(); }",
        "try { fail(); } catch {} load();",
        "try { fail(); } catch ({length}) { load(); }",
        "try { try { fail(); } finally { box.seen = true; } } catch (error) {} load();",
        "[1, 2, load()].length; await null; load();",
        "(function (a) { box.read = () => a; a = null; load(); })(load());",
        "{ const a = load(); box.read = () => a; box.other = () => 1; box.read = 0; } load();"};
    for (size_t i = 0; i < G_N_ELEMENTS(bodies); i++)
        execute(0, bodies[i]);
}

Test(dead_registers, a_variable_keeps_its_value_to_the_end_of_its_scope) {
    execute(3, "const ballast = load(); load();");
    execute(3, "{ let ballast = load(); for (let i = 0; i < 2; i++) load(); }");
}

/* The loops make no call, and the first entry would keep all the others. */
Test(dead_registers, a_loop_does_not_keep_the_head_of_a_list) {
    static const char *const bodies[] = {
        "box.last = {}; [box.a, box.b, box.c, box.d, box.last].length;"
        "for (let i = 0; i < 500000; i++) box.last = box.last.next = {};",
        "box.last = {}; for (let i = 0; i < 500000; i++) {"
        "    if (i === 5) [box.a, box.b, box.c, box.d, box.last].length;"
        "    box.last = box.last.next = {};"
        "}"};
    for (size_t i = 0; i < G_N_ELEMENTS(bodies); i++)
        execute(0, bodies[i]);
}
