/* The Lisp, run as a user would: by its own command, and by gclab. */
#include "gclab/gclab.h"
#include "tests/support/command.h"

#include <inttypes.h>
#include <stdio.h>

#define LISP(status, ...) PROGRAM(status, LISP_PATH, __VA_ARGS__)
#define EXAMPLE(name) SOURCE_DIR "/examples/lisp/programs/" name ".lisp"

TestSuite(lisp, .init = enter_temporary_folder, .fini = leave_temporary_folder);

static const char *const examples[][2] = {
    {EXAMPLE("queens"), "((5 3 1 6 4 2) (4 1 5 2 6 3) (3 6 2 5 1 4) (2 4 6 1 3 5))\n"},
    {EXAMPLE("deriv"), "(+ (* 3 (+ x x)) a)\n(48 112 208 288 264 120)\n"},
    {EXAMPLE("sort"), "(44 125 149 249 275 283 305 332 456 463 472 482 634 689 735 742 800 819 833 "
                      "836 838 901 944 978)\n"},
    {NULL}};

Test(lisp, programs_survive_a_collection_at_every_allocation) {
    for (size_t i = 0; examples[i][0]; i++)
        cr_assert_str_eq(
            LISP(0, "--heap", "256K", "--stress", "1", "--verify", examples[i][0])->output,
            examples[i][1]);
}

Test(lisp, programs_run_under_every_collector) {
    for (const gc_collector *const *known = gc_collectors; *known; known++)
        for (size_t i = 0; examples[i][0]; i++)
            cr_assert_str_eq(LISP(0, "-c", (*known)->name, "--heap", "1M", "--stress", "97",
                                  "--verify", examples[i][0])
                                 ->output,
                             examples[i][1], "%s under %s", examples[i][0], (*known)->name);
}

Test(lisp, programs_survive_stress_behind_a_load_barrier) {
    for (size_t i = 0; examples[i][0]; i++)
        cr_assert_str_eq(GCLAB(0, "exec", examples[i][0], "-c", "baker", "--heap", "256K",
                               "--stress", "1", "--verify")
                             ->output,
                         examples[i][1]);
}

static const command_result *interpret(int status, const char *source) {
    put_file("a.lisp", source);
    return LISP(status, "a.lisp");
}

Test(lisp, evaluates_and_prints) {
    const char *cases[][2] = {
        {"(print '(1 (2 . 3) () \"a b\" 'x . y) car)",
         "(1 (2 . 3) () a b (quote x) . y) #<function>\n"},
        {"(print (and) (or) (and 1 2) (or nil 3) (if nil 1) (cond (nil 1) (2)))",
         "t () 2 3 () 2\n"},
        {"(define x 1) (print (let ((x 2) (y x)) (set! x (+ x y)) x) x)", "3 1\n"},
        {"(print (- 5) (quotient -7 2) (remainder -7 2) (*) (quote (a (b))))",
         "-5 -3 -1 1 (a (b))\n"},
        {"\xef\xbb\xbf; note\r\n(print\t1)\r; note\r(print 2)", "1\n2\n"},
        {"", ""}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        cr_assert_str_eq(interpret(0, cases[i][0])->output, cases[i][1]);
        cr_assert_str_eq(
            GCLAB(0, "exec", "a.lisp", "-c", "baker", "--heap", "64K", "--stress", "1", "--verify")
                ->output,
            cases[i][1]);
    }
}

Test(lisp, errors_give_the_file_and_line) {
    const char *cases[][2] = {
        {"(define (f x)\n  (car x))\n(f 1)", "a.lisp:2: car needs a pair, not an integer"},
        {"\r\n\r\n(print y)", "a.lisp:3: y is not defined"},
        {"(define (f x) x)\n(f)", "a.lisp:2: f takes 1 argument, not 0"},
        {"1\n(print (+ 1\n2)\n\n", "a.lisp:2: this ( is never closed"},
        {"1\n\"a\nb", "a.lisp:2: this string is never closed"},
        {"())", "a.lisp:1: unexpected )"},
        {"'(1 . 2 3)", "only one item may follow a dot"},
        {"(f . x)", "a dot belongs"},
        {"(let (x) x)", "expected (let ((NAME VALUE)...) BODY...)"},
        {"(let () (define x 1))", "define is for the top level"},
        {"(1 2)", "cannot call an integer"},
        {"(cons 1)", "too few arguments for cons"},
        {"(quotient 1 0)", "division by zero"},
        {"(* 1000000000000 1000000000000)", "does not fit in 61 bits"},
        {"99999999999999999999", "does not fit in 61 bits"},
        {"(define x (list 1)) (set-cdr! x x) (print x)", "circular"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        assert_contains(interpret(1, cases[i][0])->errors, cases[i][1]);
        assert_contains(GCLAB(2, "run", "a.lisp", "--heap", "64K")->errors, cases[i][1]);
    }
    assert_contains(LISP(2, "missing.lisp")->errors, "missing.lisp: No such file");
    assert_contains(LISP(2, "-c", "chenney", "a.lisp")->errors, "cheney");
    assert_contains(LISP(2, "--heap", "0", "a.lisp")->errors, "--heap");
    assert_contains(LISP(2, "--record", "./a.lisp", "a.lisp")->errors, "overwrite");
}

Test(lisp, running_out_of_memory_is_an_error_with_a_line) {
    put_file("a.lisp", "(define (grow x)\n  (grow (cons x x)))\n(grow 1)");
    assert_contains(LISP(3, "--heap", "64K", "a.lisp")->errors, "a.lisp:2: out of memory");
}

static void put_many(FILE *file, const char *part, size_t count) {
    while (count-- > 0)
        fputs(part, file);
}

Test(lisp, depth_takes_no_c_stack) {
    const size_t depth = 50000;
    FILE *file = fopen("deep.lisp", "w");
    fputs("(define (down n) (if (= n 0) 0 (+ 1 (down (- n 1)))))\n(print (down 50000) ", file);
    put_many(file, "(+ 1 ", depth);
    put_many(file, ")", depth);
    fputs(" '", file);
    put_many(file, "(", depth);
    put_many(file, ")", depth + 1);
    cr_assert_eq(fclose(file), 0);
    const char *output =
        PROGRAM(0, "/bin/sh", "-c", "ulimit -s 256 && exec \"$0\" deep.lisp", LISP_PATH)->output;
    cr_assert_eq(strncmp(output, "50000 50000 (((", 15), 0);
    cr_assert_eq(strlen(output), strlen("50000 50000 \n") + 2 * depth);
}

Test(lisp, its_recording_replays_with_the_same_objects) {
    const char *program = EXAMPLE("sort");
    const char *counts = LISP(0, "--heap", "32K", "--stats", "--record", "t", program)->errors;
    const json_t *replay = only_record(GCLAB(0, "run", "./t", "--json"));
    char part[64];
    snprintf(part, sizeof part, "%" PRId64 " objects and",
             (int64_t)json_get_integer(replay, "allocated_objects"));
    cr_assert_eq(strstr(counts, part), counts, "%s, and not %s", counts, part);
    snprintf(part, sizeof part, " %" PRId64 " objects live",
             (int64_t)json_get_integer(replay, "live_objects"));
    assert_contains(counts, part);
    assert_contains(LISP(1, "--record", "/dev/full", program)->errors, "is incomplete");
}
