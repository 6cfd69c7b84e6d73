/* The rules of a GarCoSim trace, one by one. */
#include "harness/results/groups.h"
#include "tests/traces/support.h"
#include "traces/garcosim/lines.h"
#include "traces/shape.h"

#include <sys/stat.h>
#include <unistd.h>

TestSuite(garcosim, .init = enter_temporary_folder, .fini = leave_temporary_folder);

#define ONE "a T0 O1 S24 N1\n"
#define TWO "a T0 O2 S33 N2\n"
#define ROOTED ONE "+ T0 O1\n"

static const gc_config harsh = {.heap_bytes = 64 << 10, .stress = 1, .verify = true};

static const struct {
    const char *name, *lines;
    figures expected;
} rules[] = {
    {"comments-alone", "% nothing\n", {0, 0, 0}},
    {"never-rooted", ONE TWO, {2, 0, 0}},
    {"held-until-rooted", ONE TWO "a O3 S8 N0\n+ O1\n", {3, 1, 24}},
    {"held-as-parent", ONE TWO "w P1 #0 O2\na O3 S8 N0\n+ O1\n", {3, 2, 57}},
    {"minus-ends-no-hold", ONE "- O1\n" TWO "+ O1\n", {2, 1, 24}},
    {"multiset", ROOTED "+ O1\n- O1\n" TWO, {2, 1, 24}},
    {"multiset-emptied", ROOTED "+ O1\n- O1\n- O1\n- O1\n- O9\n- O0\n", {1, 0, 0}},
    {"other-thread", ROOTED "- T1 O1\n" TWO, {2, 1, 24}},
    {"latest-thread", ONE "r T5 O1\n+ O1\n- T0 O1\n" TWO "+ T7 O2\n- O2\n", {2, 1, 24}},
    {"overwritten", ROOTED TWO "w P1 #0 O2 F16 S8 V0\nw P1 #0 O0\n", {2, 1, 24}},
    {"dead-cycle", ROOTED TWO "w P1 #0 O2\nw P2 #1 O1\n- O1\n", {2, 0, 0}},
    {"static-replaced", ONE "c C1 F8 O1\nc C1 F8 O1\n" TWO "c C1 F8 O2\n", {2, 1, 33}},
    {"static-nulled", ONE "c C1 F8 O1\nc C1 F8 O0\nc C2 F0 O0\n", {1, 0, 0}},
    {"static-by-index", ONE "c C1 F8 O1\n" TWO "c C1 I8 O2\nc C2 F8 O0\n", {2, 2, 57}},
    {"field-before-index", ONE "c C1 F8 O1\nc C1 I3 F8 O0\n", {1, 0, 0}},
    {"any-order-last-counts", "a N9 S1 O7 N0 S13 O1 L4\n+ O1", {1, 1, 13}},
    {"smaller-than-its-slots", "a O1 S4 N3\n+ O1\na O2 S0 N0\nw P1 #2 O2\n", {2, 2, 4}},
    {"no-effect", ROOTED "x L1\nr O9 F999 S8\ns P9 F999\nr\ns\nx\n", {1, 1, 24}},
    {"largest-id", "a O18446744073709551615 S8 N0\n+ O000018446744073709551615\n", {1, 1, 8}},
    {"unneeded-need-be-no-number",
     "a O1 S24 N1 C-1 Vx\n+ O1 S\nr O1 I-1 F99999999999999999999\n",
     {1, 1, 24}},
    {"last-is-a-number", "a O1 S-1 N1 S24\nc C1 I-1 F8 O1\n", {1, 1, 24}},
    {"pairs", "a O1 S16 N2\n+ O1\na O2 S16 N2\nw P1 #0 O2\nw P2 #1 O1\n", {2, 2, 32}},
    {"joined-files", ONE "\xEF\xBB\xBF+ O1\n", {1, 1, 24}},
};

Test(garcosim, follows_each_rule_under_every_collector) {
    for (size_t i = 0; i < sizeof rules / sizeof *rules; i++) {
        put_file(rules[i].name, rules[i].lines);
        assert_figures_everywhere(rules[i].name, harsh, rules[i].expected);
    }
}

#define RECLAIMED ROOTED "- O1\n" TWO

static const struct {
    const char *lines, *place, *cause;
} faults[] = {
    {"", ":1:", "empty"},
    {"\n% fine\nq T0\n", ":3:", "'q' is an unknown operation"},
    {"alloc O1 S8 N0\n", ":1:", "'alloc' is an unknown operation"},
    {"\x1B[2J\n", ":1:", "'\\x1B[2J'"},
    {"r Z1\n", ":1:", "'Z1' is an unknown attribute"},
    {"a T0 O1 S8 N0 R1\n", ":1:", "obsolete"},
    {"a O1 S-8 N0\n", ":1:", "'S-8' needs a value that is all digits"},
    {"a O1 S8x N0\n", ":1:", "all digits"},
    {ONE "+ O", ":2:", "all digits"},
    {"r T-1\n", ":1:", "'T-1' needs a value"},
    {ONE "c C1 I-1 O1\n", ":2:", "'I-1' needs a value"},
    {ONE "c C1 I1 F-1 O1\n", ":2:", "'F-1' needs a value"},
    {"a O1 S8 N0 S-8\n", ":1:", "'S-8' needs a value"},
    {"a O18446744073709551616 S8 N0\n", ":1:", "overflows"},
    {"a O1 S8\n", ":1:", "missing the attribute N"},
    {ONE "+ T0\n", ":2:", "missing the attribute O"},
    {ONE "- T0\n", ":2:", "missing the attribute O"},
    {ONE "w P1 O1\n", ":2:", "missing the attribute #"},
    {ONE "c C1 O1\n", ":2:", "missing the attribute F"},
    {"a O0 S8 N0\n", ":1:", "object 0 is null"},
    {ONE ONE, ":2:", "object 1 was allocated before"},
    {"+ O0\n", ":1:", "unknown object 0"},
    {TWO "+ O1\n", ":2:", "unknown object 1"},
    {ONE "w P1 #0 O5\n", ":2:", "unknown object 5"},
    {ONE "w P0 #0 O1\n", ":2:", "unknown object 0"},
    {"c C1 F1 O5\n", ":1:", "unknown object 5"},
    {ONE "w P1 #1 O0\n", ":2:", "slot 1 is out of range"},
    {ONE "w P1 #4294967296 O0\n", ":2:", "slot 4294967296 is out of range"},
    {"a O1 S8589934585 N0\n", ":1:", "object 1 is too large"},
    {"a O1 S8 N1073741823\n", ":1:", "over the limit"},
    {RECLAIMED "+ O1\nbad\n", ":5:", "object 1 was unreachable"},
    {RECLAIMED "w P1 #0 O2\n", ":5:", "object 1 was unreachable"},
    {RECLAIMED "w P2 #0 O1\n", ":5:", "object 1 was unreachable"},
    {RECLAIMED "c C0 F0 O1\n", ":5:", "object 1 was unreachable"},
    {"% title\ra O1 S8 N0\r+ O1\r", ":1:", "CR alone"},
};

Test(garcosim, names_the_line_and_the_cause_of_each_fault) {
    for (size_t i = 0; i < sizeof faults / sizeof *faults; i++) {
        put_file("bad", faults[i].lines);
        assert_refused("bad", faults[i].place, faults[i].cause);
    }
}

Test(garcosim, remembers_an_id_long_after_its_object) {
    const char *const last_lines[][2] = {{"+ O1", "reclaimed"}, {ONE, "allocated before"}};
    for (size_t i = 0; i < 2; i++) {
        g_autoptr(GString) trace = g_string_new(NULL);
        for (int id = 1; id <= 5000; id++)
            g_string_append_printf(trace, "a O%d S8 N0\nc C0 F0 O%d\n", id, id);
        g_string_append(trace, last_lines[i][0]);
        put_text("late", trace);
        assert_refused("late", ":10001:", last_lines[i][1]);
    }
}

Test(garcosim, gives_no_time_to_a_collector_that_works_beside_the_program) {
    GCLAB(0, "record", "tree:depth=6:rounds=100", "-o", "t.trace");
    const command_result *compared =
        GCLAB(0, "compare", "t.trace", "--heap=128K", "--runs=1", "--json", "--out=o",
              "-cimmix,concurrent,go,g1,zgc,lxr,parallel,incremental,g1:threads=1");
    const char *const unfair[] = {"concurrent", "go", "g1", "zgc", "lxr", NULL};
    cr_assert_geq(compared->records.count, 9);
    EACH_IN(run, compared->records) {
        const char *label = collector_label(json_get_string(run, "collector"));
        bool is_unfair = g_strv_contains(unfair, label);
        cr_expect_eq(json_get_bool(run, "unfair_replay"), is_unfair, "%s", label);
        cr_expect_eq(json_is_null(json_object_get(run, "total_ns")),
                     is_unfair || json_get_bool(run, "starved"), "%s", label);
        cr_expect_gt(json_get_integer(run, "allocated_objects"), 0);
    }
    assert_contains(GCLAB(3, "report", "o", "--fail-above=5%")->output, "not measured: replaying");
    assert_contains(GCLAB(0, "run", "t.trace", "-clxr", "--heap=128K")->output,
                    "not measured: replaying");
}

Test(garcosim, revives_an_object_that_no_collection_has_found_dead) {
    put_file("zombie", RECLAIMED "+ O1\n");
    assert_figures_everywhere("zombie", (gc_config){0}, (figures){2, 1, 24});
}

Test(garcosim, reads_a_file_however_it_was_saved) {
    assert_any_saving_gives("% a title\n" ROOTED TWO "w T0 P1 #0 O2\n", (figures){2, 2, 57});
}

Test(garcosim, takes_a_line_up_to_the_limit) {
    for (int excess = 0; excess <= 1; excess++) {
        g_autoptr(GString) trace = g_string_new(NULL);
        g_string_append_printf(trace, ONE "+%*s\n", (int)MAX_LINE_BYTES - 1 + excess, "O1");
        put_text("long", trace);
        if (excess)
            assert_refused("long", ":2:", "longer than the limit");
        else
            assert_figures("long", (gc_config){0}, (figures){1, 1, 24});
    }
}

Test(garcosim, refuses_gzip_cut_or_damaged_anywhere) {
    g_autoptr(GString) whole = g_string_new(NULL);
    problem why;
    append_gzip_member("whole", ROOTED, strlen(ROOTED));
    cr_assert(read_file("whole", whole, &why));
    size_t first_member = whole->len;
    append_gzip_member("whole", TWO, strlen(TWO));
    g_string_truncate(whole, 0);
    cr_assert(read_file("whole", whole, &why));
    for (size_t length = 2; length < whole->len; length++) {
        put_bytes("cut", whole->str, length);
        if (length != first_member)
            assert_refused("cut", "at its byte", "gzip stream is truncated");
    }
    g_string_append_len(whole, "\0\0\0", (gssize)3);
    put_bytes("padded", whole->str, whole->len);
    assert_figures("padded", (gc_config){0}, (figures){2, 1, 24});
    whole->str[first_member] ^= 2;
    put_text("damaged", whole);
    assert_refused("damaged", ":3:", "gzip stream is damaged");
}

Test(garcosim, refuses_what_cannot_be_read_twice) {
    cr_assert(mkfifo("fifo", 0600) == 0 && mkdir("folder", 0700) == 0);
    assert_refused("fifo", "fifo:", "is a pipe");
    assert_refused("folder", "folder:", "is a directory");
    assert_refused("absent", "absent:", "No such file");
}

Test(garcosim, holds_an_object_with_both_parts_huge) {
    put_file("huge", "a O1 S9600001 N600000\n+ O1\n" TWO "w P1 #599999 O2\n");
    gc_config config = {.heap_bytes = 20 * MIB, .stress = 1};
    assert_figures("huge", config, (figures){2, 2, 9600034});
    cr_assert_eq(run_file("huge", config).live_bytes, 9600008 + 40);
    object_shape largest = shape_of(GC_MAX_OBJECT_WORDS * 8, MAX_DECLARED_SLOTS / 2, 8);
    cr_assert(gc_shape_is_valid(largest.raw_words, largest.slots));
}

Test(garcosim, takes_the_size_that_is_declared) {
    static const struct {
        int bytes, slots;
        uint64_t with_8, with_4;
    } objects[] = {{24, 1, 24, 24}, {16, 2, 16, 16}, {8, 2, 24, 8},
                   {8, 1, 16, 8},   {15, 2, 24, 16}, {13, 0, 16, 16},
                   {0, 0, 8, 4},    {4, 3, 32, 16},  {33, 2, 40, 36}};
    for (size_t i = 0; i < G_N_ELEMENTS(objects); i++) {
        g_autoptr(GString) trace = g_string_new(NULL);
        g_string_append_printf(trace, "a O1 S%d N%d\n+ O1\n", objects[i].bytes, objects[i].slots);
        put_text("one", trace);
        cr_expect_eq(run_file("one", (gc_config){0}).live_bytes, objects[i].with_8, "%zu", i);
        cr_expect_eq(run_file("one", (gc_config){.word_bytes = 4}).live_bytes, objects[i].with_4,
                     "%zu", i);
    }
}

Test(garcosim, ignores_a_negative_index_on_a_read) {
    assert_figures(SOURCE_DIR "/tests/traces/negative-ignored.trace", (gc_config){0},
                   (figures){1, 1, 32});
}

Test(garcosim, finds_a_legal_object_too_large_for_the_heap) {
    put_file("large", "a O1 S8589934584 N0\n");
    cr_assert_eq(run_file("large", (gc_config){0}).ending, GC_RUN_OUT_OF_MEMORY);
}

Test(garcosim, gives_the_figures_of_garcosims_own_samples) {
    const struct {
        const char *name;
        figures expected;
    } samples[] = {{"thousand", {54, 24, 1754}}, {"tenthousand", {319, 124, 9718}},
                   {"cycle", {2, 0, 0}},         {"indirect", {3, 2, 256}},
                   {"child", {3, 0, 0}},         {"merging", {6, 6, 14336}},
                   {"array", {3, 0, 0}}};
    const char *folder = SOURCE_DIR "/../shared/traces/garcosim";
    if (!is_folder(folder))
        cr_skip_test("GarCoSim's sample traces are not in %s", folder);
    for (size_t i = 0; i < sizeof samples / sizeof *samples; i++) {
        const char *path = format_string("%s/%s.trace", folder, samples[i].name);
        assert_figures_everywhere(path, (gc_config){.stress = 7, .verify = true},
                                  samples[i].expected);
    }
}
