/* Records, pauses and results folders. */
#include <math.h>
#include <unistd.h>

#include "harness/store/pauses.h"
#include "harness/store/store.h"
#include "tests/support/command.h"

#define RUN_START "{\"format\":1,\"record\":\"run\",\"workload\":\"w\",\"collector\":\"c\","
#define RUN RUN_START "\"heap_bytes\":64,\"outcome\":\"ok\",\"total_ns\":9,\"gc_ns\":3}"
#define FIXTURE (SOURCE_DIR "/tests/harness/format1")

static record_list set;
static problem why;

static void tidy_up(void) {
    records_free(&set);
    leave_temporary_folder();
}

TestSuite(records, .init = enter_temporary_folder, .fini = tidy_up);

static size_t count_of(const record_type *type) {
    g_autofree record_list found = records_of_type(&set, type);
    return found.count;
}

static bool reads(const char *contents) {
    records_free(&set);
    put_file("out/runs.jsonl", contents);
    return records_read_one(&set, "out", &why);
}

static pause_summary summary_of_one_to(int64_t count) {
    pause_list pauses = {0};
    for (int64_t length = count; length > 0; length--)
        LIST_PUSH(pauses, (pause_row){.length_ns = length});
    pause_summary summary = pauses_summarise(&pauses);
    free(pauses.items);
    return summary;
}

Test(records, pause_percentiles_are_by_nearest_rank) {
    pause_summary none = summary_of_one_to(0), one = summary_of_one_to(1);
    cr_assert(none.count == 0 && none.max == ABSENT && isnan(none.mean));
    cr_assert(one.min == 1 && one.p50 == 1 && one.p99 == 1 && one.max == 1);
    pause_summary ten = summary_of_one_to(10), many = summary_of_one_to(257);
    cr_assert(ten.p50 == 5 && ten.p99 == 10 && ten.mean == 5.5);
    cr_assert(many.min == 1 && many.p50 == 129 && many.p99 == 255 && many.max == 257);
}

Test(records, damage_is_reported_with_its_file_and_line) {
    const char *cases[][2] = {
        {RUN "\n{\"format\":1,\n" RUN "\n", "bad JSON"},
        {RUN "\n" RUN "\r" RUN "\r", "bad JSON"},
        {RUN "\n[1]\n", "not a gclab record"},
        {RUN "\n{\"format\":2,\"record\":\"run\"}\n", "format 2"},
        {RUN "\n" RUN_START "\"outcome\":\"ok\"}\n", "\"heap_bytes\" is missing"},
        {RUN "\n" RUN_START "\"heap_bytes\":-1}\n", "0 or more"},
        {RUN "\n" RUN_START "\"heap_bytes\":\"1M\"}\n", "whole number"},
        {RUN "\n" RUN_START "\"heap_bytes\":1,\"outcome\":\"fine\"}\n", "known outcome"},
        {RUN "\n" RUN_START "\"heap_bytes\":1,\"outcome\":\"ok\"}\n", "total_ns"},
        {RUN "\n" RUN_START "\"heap_bytes\":1,\"outcome\":\"wrong\",\"pauses_file\":\"../x\"}\n",
         "outside the record's folder"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        cr_assert_not(reads(cases[i][0]), "%s", cases[i][0]);
        assert_contains(why.message, "out/runs.jsonl:2: ");
        assert_contains(why.message, cases[i][1]);
    }
}

Test(records, files_as_editors_save_them_are_read) {
    cr_assert(reads("\xEF\xBB\xBF" RUN "\r\n\r\n  " RUN " \n\xEF\xBB\xBF" RUN), "%s", why.message);
    cr_assert_eq(count_of(&run_type), 3);
    cr_assert(reads(RUN_START "\"new\":[{}],\"heap_bytes\":1e+06,\"outcome\":\"timeout\"}\n"
                              "{\"format\":1,\"record\":\"novel\"}\n"));
    cr_assert_eq(AS_RECORD(run, set.items[0])->heap_bytes, 1000000);
    cr_assert_eq(AS_RECORD(run, set.items[0])->total_ns, ABSENT);
    cr_assert_str_eq(set.items[1]->place, "out/runs.jsonl:2");
}

Test(records, a_line_torn_at_any_byte_is_left_out_and_then_cut_off) {
    cr_assert(freopen("notes", "w", stderr));
    json_t *record = json_parse(RUN, strlen(RUN), &why);
    for (size_t length = 1; length <= strlen(RUN); length++) {
        bool is_whole = length == strlen(RUN);
        const char *contents = format_string(RUN "\n%.*s", (int)length, RUN);
        cr_assert(reads(contents));
        cr_assert_eq(count_of(&run_type), is_whole ? 2 : 1);
        cr_assert(records_append("out", "runs.jsonl", record, &why));
        cr_assert_str_eq(file_contents("out/runs.jsonl"),
                         is_whole ? RUN "\n" RUN "\n" RUN "\n" : RUN "\n" RUN "\n");
    }
    json_decref(record);
    fflush(stderr);
    assert_contains(file_contents("notes"), "out/runs.jsonl:2: leaving out a torn last line");
}

Test(records, subfolders_are_read_and_none_twice) {
    put_file("out/a/runs.jsonl", RUN "\n");
    put_file("out/b/c/runs.jsonl", RUN "\n");
    put_file("out/b/notes.txt", "not records");
    cr_assert_eq(symlink("..", "out/b/loop"), 0);
    cr_assert(records_read(&set, &(string_list){(const char *[]){"out", "out/a"}, 2, 0}, &why));
    cr_assert_eq(count_of(&run_type), 2);
    cr_assert_str_eq(AS_RECORD(run, set.items[1])->folder, "out/b/c");
}

Test(records, a_line_past_the_limit_is_refused) {
    put_file("out/runs.jsonl", "");
    cr_assert_eq(truncate("out/runs.jsonl", 4 * (off_t)RECORD_MAX_BYTES), 0);
    cr_assert_not(records_read_one(&set, "out", &why));
    assert_contains(why.message, "longer than 16 MiB");
}

Test(records, damaged_pauses_are_reported_with_their_line) {
    const char *cases[] = {"start_ns,length_ns\n1,2\nx,4\n", "start_ns,length_ns\n1,2\n5\n",
                           "start_ns,length_ns\n1,5\n4,1\n", "start_ns,length_ns\n1,2\n5,1.5\n"};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        pause_list pauses = {0};
        put_file("p.csv", cases[i]);
        cr_assert_not(pauses_read("p.csv", &pauses, &why));
        assert_contains(why.message, "p.csv:3: ");
        free(pauses.items);
    }
}

Test(records, a_pauses_file_cut_short_is_refused) {
    cr_assert(reads(RUN_START "\"heap_bytes\":1,\"outcome\":\"wrong\",\"pauses_file\":\"p.csv\","
                              "\"pause_ns\":{\"count\":2}}\n"));
    put_file("out/p.csv", "start_ns,length_ns\n1,2\n");
    pause_list pauses = {0};
    cr_assert_not(pauses_of_run(AS_RECORD(run, set.items[0]), &pauses, &why));
    assert_contains(why.message, "1 of its run's 2 pauses");
    free(pauses.items);
}

/* Never regenerate the fixture: it stands for the results that users have already saved. */
Test(records, a_folder_of_format_1_still_opens) {
    cr_assert(records_read_one(&set, FIXTURE, &why), "%s", why.message);
    cr_assert_eq(count_of(&run_type), 8);
    cr_assert_eq(count_of(&minheap_type), 2);
    size_t finished = 0;
    g_autofree record_list runs = records_of_type(&set, &run_type);
    EACH(record, runs) {
        const run_record *run = AS_RECORD(run, *record);
        pause_list pauses = {0};
        cr_assert(pauses_of_run(run, &pauses, &why), "%s", why.message);
        cr_assert_eq(pauses_summarise(&pauses).max, run->pause_ns.max);
        finished += run->outcome == OUTCOME_OK && run->result == 1000 && pauses.count > 0;
        free(pauses.items);
    }
    cr_assert_eq(finished, 4);
    assert_contains(GCLAB(0, "report", FIXTURE, "--out", "report")->output, "out-of-memory");
}
