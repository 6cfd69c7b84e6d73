/* The manual's generated lists, against the tables that they come from. */
#include <string.h>

#include "harness/results/measures.h"
#include "harness/store/record_types.h"
#include "tests/report/synthetic.h"

#define DESCRIBE (BUILD_DIR "/gclab-describe")
#define RECORDS_PAGE SOURCE_DIR "/docs/records.md"

TestSuite(manual, .init = enter_temporary_folder, .fini = leave_temporary_folder);

Test(manual, no_generated_list_is_stale) {
    static const char *const pages[] = {SOURCE_DIR "/docs/commands.md", RECORDS_PAGE,
                                        SOURCE_DIR "/docs/workloads.md"};
    for (size_t i = 0; i < G_N_ELEMENTS(pages); i++) {
        PROGRAM(0, DESCRIBE, pages[i], "page.md");
        cr_expect(g_str_equal(file_contents("page.md"), file_contents(pages[i])),
                  "%s is out of date: run cmake --build build --target docs", pages[i]);
    }
}

Test(manual, a_stale_list_is_replaced_and_the_prose_is_kept) {
    FILE *page = fopen("old.md", "w");
    cr_assert(page);
    fputs("Before.\n<!-- flags -->\n- `--gone`: It\n  wrapped.\n\n- After.\n", page);
    fclose(page);
    PROGRAM(0, DESCRIBE, "old.md", "new.md");
    const char *fresh = file_contents("new.md");
    cr_expect(g_str_has_prefix(fresh, "Before.\n<!-- flags -->\n- `-c`, `--collector"));
    cr_expect(g_str_has_suffix(fresh, ".\n\n- After.\n"));
    cr_expect(!strstr(fresh, "--gone") && !strstr(fresh, "wrapped"));
}

static bool names(const char *page, const char *name) {
    const char *quoted = format_string("`%s`", name);
    bool found = strstr(page, quoted) != NULL;
    return found;
}

/* A member of a group is named as `group.member`, or as `member` in the group's own item. */
static void expect_field(const char *page, const char *name, const json_t *value) {
    cr_expect(json_object_size(value) || names(page, name),
              "add %s to packaging/field_notes.def, and refresh the manual", name);
    EACH_MEMBER(member, inner, value) {
        const char *path = format_string("%s.%s", name, member);
        cr_expect(names(page, path) || (names(page, name) && names(page, member)),
                  "add %s to packaging/field_notes.def, and refresh the manual", path);
    }
}

Test(manual, every_field_and_measure_is_named) {
    static const record_type *const types[] = {&run_type,    &minheap_type,  &faults_type,
                                               &cache_type,  &heap_map_type, &steps_type,
                                               &profile_type};
    const char *page = file_contents(RECORDS_PAGE);
    for (size_t i = 0; i < G_N_ELEMENTS(types); i++) {
        any_record *record = record_create(types[i]);
        json_t *fields = record_to_json(record);
        EACH_MEMBER(name, value, fields)
            expect_field(page, name, value);
        json_decref(fields);
        record_free(record);
    }
    for (const measure_row *row = measures; row < measures + MEASURE_COUNT; row++)
        cr_expect(row->topic == TOPIC_DETAIL || names(page, row->field), "%s", row->field);
}
