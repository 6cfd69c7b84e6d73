/* The fuzzers' seeds and findings, as ordinary tests. A file's name says whether it is accepted. */
#include "tests/fuzz/targets.h"
#include "tests/support/command.h"

#include <glob.h>

static void check_corpus(const char *name, bool (*target)(const char *, size_t)) {
    const char *pattern = format_string("%s/tests/fuzz/corpus/%s/*", SOURCE_DIR, name);
    glob_t files;
    cr_assert_eq(glob(pattern, 0, NULL, &files), 0, "nothing matches %s", pattern);
    for (size_t i = 0; i < files.gl_pathc; i++) {
        const char *path = files.gl_pathv[i];
        g_autoptr(GString) contents = g_string_new(NULL);
        problem why;
        cr_assert(read_file(path, contents, &why), "%s", why.message);
        cr_expect_eq(target(contents->str, contents->len),
                     g_str_has_prefix(path_name(path), "good-"), "%s", path);
    }
    globfree(&files);
}

Test(corpus, trace) {
    check_corpus("trace", fuzz_trace);
}

Test(corpus, snapshot) {
    check_corpus("snapshot", fuzz_snapshot);
}

Test(corpus, dump) {
    check_corpus("dump", fuzz_dump);
}

Test(corpus, records) {
    check_corpus("records", fuzz_records);
}

Test(corpus, options) {
    check_corpus("options", fuzz_options);
}

Test(corpus, syntax) {
    check_corpus("syntax", fuzz_syntax);
}

Test(corpus, script) {
    check_corpus("script", fuzz_script);
}
