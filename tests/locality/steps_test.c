/* The step view's records. */
#include "collectors/traced.h"
#include "gclab/gclab.h"
#include "harness/store/store.h"
#include "tests/support/command.h"

TestSuite(steps, .init = enter_temporary_folder, .fini = leave_temporary_folder);

enum {
    HEAP_WORDS = 2048
};

static void lay_out(const json_t *snapshot, const char **words, bool must_be_known) {
    const json_t *objects = json_object_get(snapshot, "objects");
    for (size_t i = 0; i < json_array_size(objects); i++) {
        const char **place = words + json_get_integer(json_array_get(objects, i), "at");
        const json_t *contents = json_object_get(json_array_get(objects, i), "words");
        for (size_t k = 0; k < json_array_size(contents); k++) {
            if (place[k] || must_be_known)
                cr_assert_str_eq(place[k], json_string_value(json_array_get(contents, k)));
            place[k] = json_string_value(json_array_get(contents, k));
        }
    }
}

/* g1 does not trace its table of regions, which is its last extent. */
static int64_t traced_words(const json_t *record) {
    if (!g_str_has_prefix(json_get_string(record, "collector"), "g1:"))
        return HEAP_WORDS;
    const json_t *extents = json_object_get(json_object_get(record, "after"), "extents");
    const json_t *last = json_array_get(extents, json_array_size(extents) - 1);
    cr_assert_str_eq(json_string_value(json_array_get(last, 2)), "table");
    return json_integer_value(json_array_get(last, 0));
}

/* Each step must find what the last left, and together they must give the heap afterwards. */
static void replay(const json_t *record) {
    const char *words[HEAP_WORDS] = {0};
    lay_out(json_object_get(record, "before"), words, false);
    const json_t *steps = json_object_get(record, "steps");
    for (size_t i = 0; i < json_array_size(steps); i++) {
        const json_t *step = json_array_get(steps, i);
        const char *action = json_string_value(json_array_get(step, 0));
        if (json_integer_value(json_array_get(step, 1)) < traced_words(record))
            cr_assert_str_neq(action, "untraced", "%s", json_get_string(record, "collector"));
        static const char *const of_words[] = {"load", "store", "mutator", "untraced", NULL};
        if (!g_strv_contains(of_words, action))
            continue;
        const char **word = &words[json_integer_value(json_array_get(step, 1))];
        if (*word)
            cr_assert_str_eq(*word, json_string_value(
                                        json_array_get(step, g_str_equal(action, "load") ? 2 : 3)));
        *word = json_string_value(json_array_get(step, 2));
    }
    /* Within a cycle, the mutator may allocate over words that already have the right value. */
    lay_out(json_object_get(record, "after"), words,
            !g_str_equal(json_get_string(record, "kind"), "cycle"));
}

Test(steps, replaying_them_gives_each_collectors_result) {
    GCLAB(0, "faults", "tree:arity=3:depth=3", "--heap", "16K", "--at", "2", "--steps", "--out",
          "o");
    record_list saved = {0};
    problem why;
    cr_assert(records_read_one(&saved, "o/steps.jsonl", &why));
    cr_expect_geq(saved.count, 13);
    for (size_t i = 0; i < saved.count; i++) {
        json_t *record = record_to_json(saved.items[i]);
        replay(record);
        json_decref(record);
    }
    records_free(&saved);

    remove_tree("o/steps.html");
    GCLAB(0, "report", "o");
    assert_contains(file_contents("o/steps.html"), "\"label\":\"incremental\"");
    assert_contains(file_contents("o/index.html"), "href=\"steps.html\"");
    assert_contains(file_contents("o/steps.html"), "href=\"index.html\"");
}

Test(steps, a_large_heap_is_refused_and_a_long_collection_left_out) {
    assert_contains(GCLAB(2, "faults", "tree:depth=11", "-c", "link", "--steps")->errors,
                    "at most 2,048 live words");
    cr_expect(!path_exists("gclab-steps.html"));
    const command_result *sweeping = GCLAB(0, "faults", "tree:depth=3:rounds=9999", "-c",
                                           "mark-sweep", "--heap", "1M", "--at", "1", "--steps");
    assert_contains(sweeping->errors, "more than 20,000 steps");
}

Test(steps, a_damaged_record_is_named_by_its_line) {
    put_file("o/steps.jsonl", "{\"format\":1,\"record\":\"steps\",\"workload\":\"w\","
                              "\"collector\":\"c\",\"outcome\":\"ok\",\"steps\":7}\n");
    assert_contains(GCLAB(2, "report", "o")->errors, "steps.jsonl:1");
}

Test(steps, the_output_says_when_nothing_moved) {
    const char *collectors = "cheney,mark-sweep,morris,jonkers:dense-prefix=off,compressor";
    const char *built = GCLAB(0, "faults", "tree:depth=3", "-c", collectors)->output;
    assert_contains(built, "Nothing moved under morris and compressor,");
    assert_lacks(
        GCLAB(0, "faults", "tree:depth=3", "-c", "morris", "--heap", "16K", "--at", "1")->output,
        "Nothing moved");
}

static int64_t count_of(const json_t *steps, const char *action) {
    int64_t count = 0;
    bool is_paused = true;
    for (size_t i = 0; i < json_array_size(steps); i++) {
        const char *own = json_string_value(json_array_get(json_array_get(steps, i), 0));
        is_paused = g_str_equal(own, "resume") || (is_paused && !g_str_equal(own, "suspend"));
        count += is_paused && g_str_equal(own, action);
    }
    return count;
}

Test(steps, the_faults_are_those_of_the_collection_that_is_shown) {
    const char *collectors = "-cmorris,cheney,immix,baker:step=8,incremental:step=8";
    for (int later = 0; later < 2; later++) {
        const char *out = later ? "later" : "forced";
        const command_result *faults =
            GCLAB(0, "faults", "tree:depth=3", collectors, "--steps", "--json", "--out", out,
                  later ? "--at=1" : NULL, "--heap=16K");
        g_auto(record_list) saved = {0};
        problem why;
        cr_assert(records_read_one(&saved, path_join(out, "steps.jsonl"), &why));
        cr_assert(saved.count == 5 && faults->records.count == 5);
        for (size_t i = 0; i < saved.count; i++) {
            const json_t *steps = AS_RECORD(steps, saved.items[i])->steps,
                         *counted = faults->records.items[i];
            cr_expect_eq(count_of(steps, "load"), json_get_integer(counted, "loads"));
            cr_expect_eq(count_of(steps, "store"), json_get_integer(counted, "stores"));
        }
    }
    const char *printed =
        GCLAB(0, "faults", "tree:depth=3", "-cmorris", "--steps", "--out=o")->output;
    assert_contains(printed, "with 8 dead pairs");
    assert_lacks(printed, "Nothing moved");
    assert_lacks(file_contents("o/index.html"), "Nothing moved");
}

Test(steps, a_collector_with_no_arena_has_steps_only_if_it_has_notes) {
    const command_result *both =
        GCLAB(0, "faults", "tree:depth=2", "-cmalloc-sweep,refcount", "--steps");
    assert_contains(both->errors, "leaving out refcount");
    assert_contains(file_contents("gclab-steps.html"), "\"label\":\"malloc-sweep\"");
    assert_lacks(file_contents("gclab-steps.html"), "\"label\":\"refcount\"");
    GCLAB(2, "faults", "tree:depth=2", "-crefcount", "--steps");
    GCLAB(2, "faults", "tree:depth=2", "-cmalloc-sweep");
}

static void count_note(void *count, gc_heap *heap, const gc_event *event) {
    (void)heap;
    *(size_t *)count += event->kind == GC_EVENT_NOTE;
}

static size_t notes_heard(const gc_collector *collector, bool takes_notes) {
    gc_error error;
    gc_heap *heap =
        gc_heap_create(&(gc_config){.collector = collector, .heap_bytes = 1 << 16}, &error);
    cr_assert(heap, "%s", error.message);
    size_t count = 0;
    gc_listener listener = {.hear = count_note, .context = &count};
    gc_add_listener(heap, &listener);
    gc_take_notes(heap, takes_notes);
    gc_collect(heap);
    gc_heap_destroy(heap);
    return count;
}

Test(steps, only_the_traced_build_has_notes_and_only_when_asked) {
    size_t cheney = 0;
    while (!g_str_equal(gc_all_collectors[cheney]->name, "cheney"))
        cheney++;
    cr_expect_gt(notes_heard(gc_traced_collectors[cheney], true), 0);
    cr_expect_eq(notes_heard(gc_traced_collectors[cheney], false), 0);
    cr_expect_eq(notes_heard(gc_all_collectors[cheney], true), 0);
}

Test(steps, a_files_name_stays_text) {
    const char *name = "a<!--<script>\"{{page.css}}.trace";
    put_file(name, "a T0 O1 S16 N1 C1\n+ T0 O1\n");
    GCLAB(0, "faults", name, "-c", "cheney", "--steps");
    const char *html = file_contents("gclab-steps.html");
    assert_contains(html, "a\\u003c!--\\u003cscript>\\\"{{page.css}}.trace");
    assert_lacks(html, "<!--");
    assert_lacks(html, "index.html");
}
