/* Java heap dumps: the counting rule, bad files, and what a JVM really writes. */
#include "harness/base/base.h"
#include "tests/traces/support.h"
#include "traces/hprof/classes.h"

TestSuite(dump, .init = enter_temporary_folder, .fini = leave_temporary_folder);

/* A file is written as words. A plain one is a byte in hexadecimal; s, n and i start a decimal
 * number of two bytes, of four, and of an id's size; ' starts text; and [ ] enclose a record's
 * body, whose time and length they add. */
static GString *assemble(const char *source, size_t id_bytes) {
    g_autoptr(GString) file = g_string_new(NULL);
    g_autofree string_list words = split_string(source, ' ');
    for (size_t i = 0, body = 0; i < words.count; i++) {
        const char *word = words.items[i];
        if (*word == '\'') {
            g_string_append(file, word + 1);
        } else if (*word == '[') {
            g_string_append_len(file, (char[8]){0}, (gssize)8);
            body = file->len;
        } else if (*word == ']' && body) {
            for (size_t byte = 0; byte < 4; byte++)
                file->str[body - 1 - byte] = (char)((file->len - body) >> 8 * byte);
        } else if (*word) {
            size_t bytes = *word == 'i' ? id_bytes : *word == 'n' ? 4 : *word == 's' ? 2 : 1;
            uint64_t number = bytes == 1 ? strtoull(word, NULL, 16) : strtoull(word + 1, NULL, 10);
            while (bytes--)
                g_string_append_c(file, (char)(number >> 8 * bytes));
        }
    }
    return g_steal_pointer(&file);
}

static void put_dump(const char *path, const char *records, size_t id_bytes) {
    const char *source =
        format_string("'JAVA 20 'PROFILE 20 '1.0.2 00 n%zu n0 n0 %s", id_bytes, records);
    g_autoptr(GString) file = assemble(source, id_bytes);
    put_text(path, file);
}

#define NAMES                                                                                      \
    "01 [ i1 'java/lang/ref/Reference ] 01 [ i2 'java/lang/ref/SoftReference ] "                   \
    "01 [ i3 'referent ] 01 [ i4 'discovered ] 01 [ i5 'next ] "
#define CLASS_NAMES "02 [ n1 i100 n0 i1 ] 02 [ n2 i101 n0 i2 ] 02 [ n3 i101 n0 i5 ] "
#define CLASS(id, super) "20 i" #id " n0 i" #super " i0 i0 i0 i0 i0 n0 "

/* 100 is Reference, and 101 SoftReference, which 102 extends. 103 extends Reference, and has a
 * `referent` of its own. 104 has a loader, a constant and two statics. */
#define CLASSES                                                                                    \
    "1C [ " CLASS(100, 0) "s0 s0 s3 i4 02 i5 02 i3 02 " CLASS(101, 100) "s0 s0 s1 i9 0A " CLASS(   \
        102, 101) "s0 s0 s0 " CLASS(103, 100) "s0 s0 s1 i3 02 "                                    \
                                              "20 i104 n0 i0 i16 i0 i0 i19 i19 n0 s1 s0 02 i17 "   \
                                              "s2 i9 05 s0 i9 02 i18 s0 ] "

/* 20 is the root, and holds a soft reference, 21, and a weak one, 22. The rest are primitives. */
#define OBJECTS(soft_bytes, weak_bytes)                                                            \
    "1C [ 22 i20 n0 n5 i104 i21 i22 i0 i777 i20 "                                                  \
    "21 i21 n0 i102 n" #soft_bytes " n0 i10 i0 i11 21 i22 n0 i103 n" #weak_bytes                   \
    " i13 i10 i14 i12 ] "                                                                          \
    "1C [ 23 i10 n0 n1 04 00 23 i11 n0 n1 09 s0 23 i12 n0 n1 06 n0 23 i13 n0 n1 07 n0 n0 "         \
    "23 i14 n0 n2 0B n0 n0 n0 n0 23 i16 n0 n0 08 23 i17 n0 n0 08 23 i18 n0 n0 08 23 i19 n0 n0 08 " \
    "] "
#define ROOTS "1C [ FF i20 01 i20 i0 02 i888 n0 n0 05 i0 ] "
#define UNKNOWN "05 [ n0 n0 n0 ] "
#define END "2C [ ] "
#define SMALL NAMES CLASS_NAMES UNKNOWN CLASSES OBJECTS(28, 32) ROOTS END

/* Dead are 10, which is only discovered; 12, a weak referent; and 19, in a class's unused ids. */
static figures small_figures(int64_t id) {
    int64_t classes = 2 * id + 2, references = 5 * id + (4 + 3 * id) + 4 * id, arrays = 2 + 8 + 16;
    return (figures){17, 14, 14 * 2 * id + classes + references + arrays};
}

Test(dump, follows_soft_referents_and_no_others) {
    put_dump("small", SMALL, 8);
    assert_figures_everywhere("small", (gc_config){.stress = 1, .verify = true}, small_figures(8));
    cr_assert_eq(run_file("small", (gc_config){0}).collections, 2);
}

Test(dump, takes_ids_of_four_bytes) {
    put_dump("small", NAMES CLASS_NAMES CLASSES OBJECTS(16, 16) ROOTS END, 4);
    assert_figures("small", (gc_config){0}, small_figures(4));
    assert_figures("small", (gc_config){.word_bytes = 4}, small_figures(4));
}

Test(dump, takes_records_in_any_order) {
    const char *const parts[] = {NAMES, CLASS_NAMES, CLASSES, OBJECTS(28, 32), ROOTS};
    for (uint64_t trial = 0, random = 0; trial < 60; trial++) {
        g_autoptr(GString) records = g_string_new(NULL);
        for (unsigned left = 31; left;) {
            uint64_t part = random_below(&random, 5);
            g_string_append(records, left >> part & 1 ? parts[part] : "");
            left &= ~(1U << part);
        }
        g_string_append(records, END);
        put_dump("shuffled", records->str, 8);
        assert_figures("shuffled", (gc_config){0}, small_figures(8));
    }
}

Test(dump, takes_every_kind_of_root_in_one_record_with_no_end) {
    const char *const roots[] = {"FF i1", "01 i1 i2", "02 i1 n0 n0", "03 i1 n0 n0", "04 i1 n0",
                                 "05 i1", "06 i1 n0", "07 i1",       "08 i1 n0 n0"};
    for (size_t i = 0; i < G_N_ELEMENTS(roots); i++) {
        const char *records = format_string("0C [ %s 23 i1 n0 n1 08 00 23 i2 n0 n0 08 ]", roots[i]);
        put_dump("rooted", records, 8);
        assert_figures("rooted", (gc_config){0}, (figures){2, 1, 17});
    }
}

Test(dump, takes_what_a_class_value_holds_as_live) {
    put_dump("held",
             "01 [ i1 'java/lang/ClassValue$ClassValueMap ] 02 [ n1 i100 n0 i1 ] "
             "0C [ " CLASS(100, 0) "s0 s0 s1 i9 02 21 i20 n0 i100 n8 i21 "
                                   "23 i21 n0 n1 08 00 23 i22 n0 n2 08 s0 ]",
             8);
    assert_figures("held", (gc_config){0}, (figures){4, 3, 16 + 24 + 17});
}

/* A list in the order of a walk, as ZGC writes one, and its class. Each array is as long as its
 * place in the list. */
Test(dump, is_laid_out_by_address_whatever_the_order_of_the_file) {
    put_dump(
        "walked",
        "0C [ FF i40 " CLASS(
            30,
            0) "s0 s0 s0 22 i40 n0 n1 i30 i10 "
               "22 i10 n0 n2 i30 i50 i0 22 i50 n0 n3 i30 i20 i0 i0 22 i20 n0 n4 i30 i0 i0 i0 i0 ]",
        8);
    heap_graph graph = {.word_bytes = 8};
    cr_assert(read_live_graph("walked", &graph, &(gc_error){0}));
    const uint64_t sizes[] = {16 + 2 * 8, 16 + 4 * 8, 16, 16 + 8, 16 + 3 * 8};
    cr_assert_eq(graph.node_count, G_N_ELEMENTS(sizes));
    cr_expect_arr_eq(graph.sizes, sizes, sizeof sizes);
    cr_expect_eq(graph.roots[0], 3);
    cr_expect_eq(graph_target(&graph, 3, 0), 2);
    cr_expect_eq(graph_target(&graph, 3, 1), 0);
    cr_expect_eq(graph_target(&graph, 0, 1), 4);
    cr_expect_eq(graph_target(&graph, 4, 1), 1);
    heap_graph_free(&graph);
}

static const struct {
    const char *records, *place, *cause;
} faults[] = {
    {"", "byte 31:", "ends before any heap"},
    {"1C [ FF i1 ]", "byte 49:", "truncated"},
    {"1C [ FF i1 ] " END, "byte 58:", "no objects"},
    {"1C [ FF i1 24 i1 ]", "byte 49:", "0x24 is not the tag"},
    {"1C [ FF n1 ] " END, "byte 41:", "the record ends at byte 45"},
    {"1C [ 23 i1 n0 n1 03 00 ]", "byte 57:", "3 is not a type"},
    {"1C [ 23 i1 n0 n1 02 i0 ]", "byte 40:", "primitives holds references"},
    {"1C [ 23 i1 n0 n9 08 00 ] " END, "byte 58:", "9 bytes are needed"},
    {"1C [ 22 i1 n0 n1000000000 i0 ] " END, "byte 65:", "8000000000 bytes are needed"},
    {"1C [ 23 i7 n0 n2000000000 0B ]", "byte 40:", "object 7 is too large"},
    {"1C [ 23 i0 n0 n0 08 ]", "byte 40:", "the id 0"},
    {"1C [ 23 i1 n0 n0 08 23 i1 n0 n0 08 ]", "byte 58:", "a second object has the id 0x1"},
    {"1C [ 21 i1 n0 i2 n4 n0 ] " END, "byte 40:", "class, 0x2, is not in it"},
    {"1C [ 21 i1 n0 i2 n4 n0 " CLASS(2, 0) "s0 s0 s1 i0 0B ] " END, "byte 40:", "declares 8"},
    {"1C [ 21 i1 n0 i2 n0 " CLASS(2, 2) "s0 s0 s0 ] " END, "byte 40:", "a circle"},
    {"01 [ n0 ]", "byte 40:", "the record ends at byte 44"},
    {"1C [ ] " END "1C [ ]", "byte 49:", "a second dump"},
    {"0C [ ] 0C [ ]", "byte 40:", "a second dump"},
    {"0C [ ] 1C [ ] " END, "byte 40:", "a second dump"},
    {"1C [ ] 0C [ ]", "byte 40:", "a second dump"},
    {"0C [ ] 'JAVA 20 'PROFILE 20 '1.0.2 00 n8 n0 n0 0C [ ]", "byte 40:", "a second dump"},
};

Test(dump, names_the_offset_and_the_cause_of_each_fault) {
    for (size_t i = 0; i < G_N_ELEMENTS(faults); i++) {
        put_dump("bad", faults[i].records, 8);
        assert_refused("bad", faults[i].place, faults[i].cause);
    }
    put_dump("bad", "", 5);
    assert_refused("bad", "byte 19:", "4 or 8 bytes, not 5");
    put_file("bad", "JAVA PROFILE 2.0.0 and so on, and so on");
    assert_refused("bad", "byte 0:", "starts with JAVA PROFILE 1.0.1");
}

Test(dump, refuses_a_file_cut_anywhere) {
    g_autoptr(GString) whole = g_string_new(NULL);
    put_dump("small", SMALL, 8);
    cr_assert(read_file("small", whole, &(problem){0}));
    for (size_t length = 1; length < whole->len; length++) {
        char place[32];
        snprintf(place, sizeof place, "byte %zu:", length);
        put_bytes("cut", whole->str, length);
        assert_refused("cut", place, "truncated");
    }
    append_gzip_member("members", whole->str, 100);
    append_gzip_member("members", whole->str + 100, whole->len - 100);
    assert_figures("members", (gc_config){0}, small_figures(8));
    g_string_truncate(whole, 0);
    cr_assert(read_file("members", whole, &(problem){0}));
    put_bytes("cut", whole->str, whole->len - 1);
    assert_refused("cut", "byte ", "gzip stream is truncated");
}

Test(dump, takes_superclasses_up_to_the_limit) {
    for (int depth = MAX_CLASS_DEPTH; depth <= MAX_CLASS_DEPTH + 1; depth++) {
        g_autoptr(GString) records = g_string_new(NULL);
        g_string_append(records, "0C [ ");
        for (int id = 1; id <= depth; id++)
            g_string_append_printf(records, "20 i%d n0 i%d i0 i0 i0 i0 i0 n0 s0 s0 s0 ", id,
                                   id - 1);
        g_string_append_printf(records, "21 i9999 n0 i%d n0 ]", depth);
        put_dump("deep", records->str, 8);
        if (depth == MAX_CLASS_DEPTH)
            assert_figures("deep", (gc_config){0}, (figures){MAX_CLASS_DEPTH + 1, 0, 0});
        else
            assert_refused("deep", "byte ", "over the limit of 1024");
    }
}

Test(dump, agrees_with_a_count_made_in_java) {
    if (!program_is_installed("javac"))
        cr_skip_test("no JDK (default-jdk-headless) is installed");
    const char *source = SOURCE_DIR "/tests/traces/DumpHeap.java";
    PROGRAM(0, "javac", "-J-XX:TieredStopAtLevel=1", "-d", ".", source);
    const command_result *counts =
        PROGRAM(0, "java", "-Xms256m", "-XX:TieredStopAtLevel=1", "-cp", ".", "DumpHeap", "--json");
    cr_assert_eq(counts->records.count, 2);
    for (size_t i = 0; i < 2; i++) {
        const json_t *count = counts->records.items[i];
        const char *file = json_get_string(count, "file");
        figures expected = {(uint64_t)json_get_integer(count, "allocations"),
                            (uint64_t)json_get_integer(count, "live_objects"),
                            json_get_integer(count, "live_bytes")};
        /* The soft referent and the ClassValue have 1 MiB each, and the weak referent 8. */
        cr_assert(expected.live_objects > 20000 && expected.result > 2 * (int64_t)MIB &&
                  expected.result < 8 * (int64_t)MIB);
        assert_figures(file, (gc_config){.heap_bytes = 64 * MIB}, expected);
        const json_t *run = only_record(GCLAB(0, "run", file, "-c", "mark-sweep", "--json"));
        cr_assert_eq(json_get_integer(run, "result"), expected.result);
        cr_assert_eq(json_get_integer(run, "allocated_objects"), (int64_t)expected.allocations);
        cr_assert_eq(json_get_integer(run, "allocated_bytes"), json_get_integer(run, "live_bytes"));
    }
}
