/* JSON, text, units and files. */
#include <dirent.h>

#include "tests/support/command.h"

TestSuite(base, .init = enter_temporary_folder, .fini = leave_temporary_folder);

static void assert_written_as(json_t *value, const char *expected) {
    g_autoptr(GString) written = g_string_new(NULL);
    json_write(value, written);
    cr_assert_str_eq(written->str, expected);
    json_decref(value);
}

Test(base, json_keeps_every_bit_of_a_number) {
    const char *line = "{\"a\":[9007199254740993,9223372036854775807,-5,0.1,null,true],\"b\":{}}";
    problem why;
    assert_written_as(json_parse(line, strlen(line), &why), line);
    assert_written_as(json_of_real(1.0 / 3), "0.3333333333333333");
}

Test(base, json_replaces_what_is_not_utf8) {
    assert_written_as(json_of_string("\"\n\xE6\x97\xA5"), "\"\\\"\\n\xE6\x97\xA5\"");
    assert_written_as(json_of_string("a\xFFz"), "\"a\xEF\xBF\xBDz\"");
    assert_written_as(json_of_string("\xC0\x80"), "\"\xEF\xBF\xBD\xEF\xBF\xBD\"");
    assert_written_as(json_of_string("\xE6\x97"), "\"\xEF\xBF\xBD\xEF\xBF\xBD\"");
    assert_written_as(json_of_string("\xED\xA0\x80"), "\"\xEF\xBF\xBD\xEF\xBF\xBD\xEF\xBF\xBD\"");
}

Test(base, json_refuses_damage_and_deep_nesting) {
    const char *bad[] = {"", "{\"a\":", "{} x", "{\"a\":1e999}", "{\"a\"}", "nul"};
    problem why;
    for (size_t i = 0; i < G_N_ELEMENTS(bad); i++)
        cr_assert_null(json_parse(bad[i], strlen(bad[i]), &why), "%s", bad[i]);
    char deep[3000];
    memset(deep, '[', sizeof deep);
    cr_assert_null(json_parse(deep, sizeof deep, &why));
    assert_contains(why.message, "maximum parsing depth");
}

Test(base, a_quoted_word_survives_the_shell) {
    const char *words[] = {"", "a b", "it's", "$(touch x)`y`", "*", "~", "\\\"", "a\nb", "#;&|"};
    for (size_t i = 0; i < G_N_ELEMENTS(words); i++) {
        g_autoptr(GString) line = g_string_new(NULL);
        g_string_append(line, "printf '[%s]' ");
        g_string_append(line, shell_word(words[i]));
        const char *expected = format_string("[%s]", words[i]);
        cr_assert_str_eq(PROGRAM(0, "sh", "-c", line->str)->output, expected);
    }
}

#define assert_reads(value, expected) cr_assert(g_str_equal(value, expected), "%s", expected)

Test(base, units_turn_over_without_a_fourth_digit) {
    assert_reads(human_time(999), "999 ns");
    assert_reads(human_time(999600), "1.00 ms");
    assert_reads(human_time(9996), "10.0 us");
    assert_reads(human_size(65536), "64 KiB");
    assert_reads(human_size(1572864), "1.50 MiB");
    assert_reads(human_count(-1048575), "-1,048,575");
    assert_reads(human_count(100), "100");
    assert_reads(exact_size(1572864), "1536K");
}

static size_t entries_here(void) {
    DIR *folder = opendir(".");
    cr_assert(folder);
    size_t count = 0;
    while (folder && readdir(folder))
        count++;
    if (folder)
        closedir(folder);
    return count - 2;
}

Test(base, a_file_is_replaced_whole_or_not_at_all) {
    put_file("kept", "old");
    atomic_file file;
    problem why;
    cr_assert(atomic_file_open(&file, "kept", &why));
    fputs("new", file.stream);
    fflush(file.stream);
    cr_assert_str_eq(file_contents("kept"), "old");
    atomic_file_abandon(&file);
    cr_assert_str_eq(file_contents("kept"), "old");
    cr_assert_eq(entries_here(), 1);

    cr_assert_not(write_file("/dev/full", "x", 1, &why));
    assert_contains(why.message, "No space left");
    cr_assert_not(make_folders("kept/under", &why));
    assert_contains(why.message, "Not a directory");
}

Test(base, a_program_gets_its_input_and_its_time_limit) {
    program_result ran;
    problem why;
    cr_assert(
        run_program(&(program_call){(const char *[]){"cat", NULL}, .input = "hi"}, &ran, &why));
    cr_assert_str_eq(ran.output->str, "hi");
    program_result_free(&ran);
    program_call sleeper = {(const char *[]){"sleep", "60", NULL}, .timeout_ns = 1000000};
    cr_assert(run_program(&sleeper, &ran, &why));
    cr_assert(ran.timed_out);
    program_result_free(&ran);
    cr_assert(program_is_installed("sh"));
    cr_assert_not(program_is_installed("no-such-program"));
}
