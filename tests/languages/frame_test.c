/* What every language gets from the frame: a source file in each command, and `exec`. */
#include "tests/support/command.h"

#include <unistd.h>

#include "languages/languages.h"

TestSuite(frame, .init = enter_temporary_folder, .fini = leave_temporary_folder);

/* The same programs in each language. Those that fail do so on their second line. */
typedef struct {
    const char *file, *sums, *unparsable, *raises, *hoards, *babbles;
} language;

static const language languages[] = {
    {"a.lisp",
     "(define (count n list) (if (= n 0) list (count (- n 1) (cons n list))))\n"
     "(define (sum list total) (if list (sum (cdr list) (+ total (car list))) total))\n"
     "(define (again n) (if (> n 1) (begin (count 100 nil) (again (- n 1))) (count 100 nil)))\n"
     "(print \"sum\" (sum (again 100) 0))",
     "(print 1)\n(print (+ 1", "(print 1)\n(error \"gave up\")",
     "(define (grow x) (grow (cons x x))) (grow 1)", "(define (say) (print 1) (say)) (say)"},
    {"a.js",
     "for (var round = 0; round < 200; round++)\n"
     "    for (var list = null, n = 100; n > 0; n--) list = {n: n, next: list};\n"
     "for (var total = 0; list; list = list.next) total += list.n;\n"
     "console.log('sum', total);",
     "print(1);\nprint(1 +;", "print(1);\nthrow new Error('gave up');",
     "for (var list; ; ) list = [list];", "for (;;) try { print(1); } catch (e) {}"},
    {0}};

static const char *put(const language *it, const char *source) {
    put_file(it->file, source);
    return it->file;
}

static const json_t *run_record_of(const char *file) {
    return only_record(GCLAB(0, "run", file, "--heap", "1M", "--json"));
}

Test(frame, exec_prints_and_ends_with_the_status_of_the_program) {
    for (const language *it = languages; it->file; it++) {
        const command_result *ran = GCLAB(0, "exec", put(it, it->sums));
        cr_assert_str_eq(ran->output, "sum 5050\n");
        cr_assert_str_empty(ran->errors);
        cr_assert_str_empty(GCLAB(0, "exec", put(it, ""))->output);

        ran = GCLAB(1, "exec", put(it, it->raises));
        cr_assert_str_eq(ran->output, "1\n");
        assert_contains(strstr(ran->errors, it->file), ":2: ");
        assert_contains(ran->errors, "gave up");

        ran = GCLAB(2, "exec", put(it, it->unparsable));
        cr_assert_str_empty(ran->output);
        assert_contains(strstr(ran->errors, it->file), ":2: ");

        assert_contains(GCLAB(3, "exec", put(it, it->hoards), "--heap", "1M")->errors, "--heap");
    }
}

Test(frame, a_failed_write_ends_the_program_and_is_said_once) {
    for (const language *it = languages; it->file; it++) {
        const char *sources[] = {it->sums, it->babbles};
        for (size_t i = 0; i < G_N_ELEMENTS(sources); i++) {
            const char *errors = PROGRAM(1, "sh", "-c", "exec \"$0\" exec \"$1\" >/dev/full",
                                         GCLAB_PATH, put(it, sources[i]))
                                     ->errors;
            cr_assert_eq(count_occurrences(errors, "cannot write"), 1, "%s", errors);
            assert_contains(errors, "No space left");
        }
    }
}

Test(frame, exec_refuses_what_it_cannot_run) {
    put_file("a.lisp", "");
    put_file("a.ts", "");
    assert_contains(GCLAB(2, "exec", "a.ts")->errors, ".js");
    assert_contains(GCLAB(2, "exec", "tree")->errors, "not a program");
    assert_contains(GCLAB(2, "exec", "missing.js")->errors, "No such file");
    assert_contains(GCLAB(2, "exec", "thesis-js")->errors, "10 programs");
    assert_contains(GCLAB(2, "exec", "a.lisp", "-c", "papers")->errors, "one collector");
    assert_contains(GCLAB(2, "exec", "a.lisp", "--heap", "3x")->errors, "takes a size");
    put_file("folder.js/a", "");
    assert_contains(GCLAB(2, "exec", "folder.js")->errors, "a folder");
}

Test(frame, a_file_past_the_limit_is_refused) {
    put_file("a.lisp", "");
    cr_assert_eq(truncate("a.lisp", MAX_SOURCE_BYTES + 1), 0);
    assert_contains(GCLAB(2, "exec", "a.lisp")->errors, "at most 64 MiB");
    assert_contains(GCLAB(2, "compare", "a.lisp")->errors, "at most 64 MiB");
}

Test(frame, a_small_stack_is_enlarged_or_refused) {
    put_file("a.js", "function down() { [1].map(down); }\n"
                     "try { down(); } catch (error) { print(error.name); }");
    const char *script = "ulimit $1 512 && exec \"$0\" exec a.js";
    cr_assert_str_eq(PROGRAM(0, "sh", "-c", script, GCLAB_PATH, "-Ss")->output, "RangeError\n");
    assert_contains(PROGRAM(2, "sh", "-c", script, GCLAB_PATH, "-s")->errors, "ulimit -s");
}

Test(frame, the_result_is_of_the_output_and_the_identity_is_of_the_source) {
    const json_t *first = run_record_of(put(languages, languages->sums));
    for (const language *it = languages + 1; it->file; it++)
        cr_assert_eq(json_get_integer(run_record_of(put(it, it->sums)), "result"),
                     json_get_integer(first, "result"));
    const json_t *other = run_record_of(put(languages, "(print \"sum\" 5051)"));
    cr_assert_neq(json_get_integer(other, "result"), json_get_integer(first, "result"));
    cr_assert_str_neq(json_get_string(other, "input_hash"), json_get_string(first, "input_hash"));
}

Test(frame, a_program_that_prints_nothing_is_said_to_be_unchecked) {
#define COMPARE "compare", "-c", "cheney,immix", "--heap", "1M", "--runs", "2"
    const char *errors = GCLAB(0, COMPARE, put(languages, "(cons 1 2)"))->errors;
    cr_expect_eq(count_occurrences(errors, "a.lisp prints nothing"), 1, "%s", errors);
    assert_lacks(GCLAB(0, COMPARE, put(languages, "(print 1)"))->errors, "prints nothing");
#undef COMPARE
    errors = GCLAB(0, "minheap", "-c", "cheney,immix", put(languages, "(cons 1 2)"))->errors;
    cr_expect_eq(count_occurrences(errors, "a.lisp prints nothing"), 1, "%s", errors);
}

/* Reading it allocates, and so collects at every step, but running it does neither. */
Test(frame, a_run_whose_source_alone_is_past_the_memory_is_said_not_to_fit) {
    put_file("a.js", format_string("print(1);%*s", 1 << 20, ""));
    assert_contains(GCLAB(0, "run", "a.js", "--memory", "1M")->errors, "does not fit in --memory");
    cr_assert_null(strstr(GCLAB(0, "run", "a.js", "--memory", "8M")->errors, "does not fit"));
}

Test(frame, parsing_is_off_the_clock) {
    const json_t *run = only_record(GCLAB(0, "run", put(languages, "'(1 2 3 4 5 6 7 8)"), "--heap",
                                          "64K", "--stress", "1", "--json"));
    cr_assert_eq(json_get_integer(run, "collections"), 0);
    run = only_record(GCLAB(0, "run", put(languages, "(list 1 2 3)"), "--heap", "64K", "--stress",
                            "1", "--json"));
    cr_assert_eq(json_get_integer(run, "collections"), 3);
}

Test(frame, every_command_takes_a_source_file) {
    for (const language *it = languages; it->file; it++) {
        const char *file = put(it, it->sums);
        const json_t *run = run_record_of(file);
        const command_result *compared = GCLAB(0, "compare", file, "-c", "cheney,baker", "--heap",
                                               "4x", "--runs", "1", "--json");
        const json_t *under_baker = record_with(compared, "collector_name", "baker");
        cr_assert_eq(json_get_integer(under_baker, "result"), json_get_integer(run, "result"));
        cr_assert_gt(json_get_integer(under_baker, "collections"), 0);

        const json_t *least = only_record(GCLAB(0, "minheap", file, "-c", "cheney", "--json"));
        cr_assert_geq(json_get_integer(least, "min_heap_bytes"),
                      2 * json_get_integer(run, "live_bytes"));
        const json_t *faults = only_record(GCLAB(0, "faults", file, "-c", "cheney", "--json"));
        cr_assert_str_eq(json_get_string(faults, "outcome"), "ok");

        GCLAB(0, "record", file, "-o", "a.trace");
        const json_t *replay = only_record(GCLAB(0, "run", "a.trace", "--json"));
        cr_assert_eq(json_get_integer(replay, "allocated_objects"),
                     json_get_integer(run, "allocated_objects"));
    }
}

Test(frame, cache_takes_a_source_file) {
#ifdef GCLAB_SANITIZED
    cr_skip_test("valgrind cannot run a build that has the sanitizers");
#endif
    for (const language *it = languages; it->file; it++) {
        const json_t *counts = only_record(
            GCLAB(0, "cache", put(it, it->sums), "-c", "cheney", "--heap", "512K", "--json"));
        cr_assert_gt(json_get_integer(json_object_get(counts, "gc"), "instructions"), 0);
    }
}

Test(frame, an_error_in_a_measured_run_is_reported_once) {
    for (const language *it = languages; it->file; it++) {
        const char *sources[] = {it->unparsable, it->raises};
        for (size_t i = 0; i < G_N_ELEMENTS(sources); i++) {
            const char *file = put(it, sources[i]);
            const command_result *ran[] = {
                GCLAB(2, "run", file),
                GCLAB(2, "compare", file, "--heap", "1M"),
                GCLAB(2, "minheap", file),
                GCLAB(2, "faults", file),
                GCLAB(2, "record", file, "-o", "a.trace"),
                GCLAB(2, "compare", file, "--heap", "1M", "--load", TWO_SPACE, "-c", "two-space")};
            for (size_t k = 0; k < G_N_ELEMENTS(ran); k++) {
                cr_assert_eq(count_occurrences(ran[k]->errors, ":2: "), 1, "%s", ran[k]->errors);
                cr_assert_str_empty(ran[k]->output);
            }
        }
    }
}

Test(frame, the_bundled_queens_are_lisp_with_the_answers_of_their_twin) {
    cr_assert_str_eq(GCLAB(0, "exec", "lisp-queens:n=6")->output, "4\n");
    const json_t *run = only_record(GCLAB(0, "run", "lisp-queens:n=7", "-c", "region", "--json"));
    cr_assert_str_eq(json_get_string(run, "outcome"), "ok");
    assert_contains(GCLAB(2, "run", "lisp-queens:mutate=on")->errors, "mutate");
}
