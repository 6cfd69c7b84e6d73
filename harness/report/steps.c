#include "harness/report/steps.h"

#include "harness/report/document/escape.h"
#include "harness/results/label.h"
#include "harness/results/record_groups.h"

enum {
    MOST_BYTES = 8 << 20
};

/* With no "<", no text of a user's can end the script element. */
static void add_as_script_data(GString *to, const any_record *record) {
    json_t *labelled = record_to_json(record);
    const char *label = collector_label(record->collector);
    json_set(labelled, "label", label);
    g_autoptr(GString) plain = g_string_new(NULL);
    json_write(labelled, plain);
    for (const char *at = plain->str; *at; at++)
        if (*at == '<')
            g_string_append(to, "\\u003c");
        else
            g_string_append_c(to, *at);
    json_decref(labelled);
}

static void add_records(GString *to, const record_list *records) {
    size_t added = 0;
    for (; added < records->count && to->len < MOST_BYTES; added++) {
        g_string_append(to, added ? ",\n" : "");
        add_as_script_data(to, records->items[added]);
    }
    if (added < records->count)
        warning("the step view has room for only %zu of its %zu collections", added,
                records->count);
}

/* In the template, {{records}} stands for the records, {{report}} for the link to the report, and
 * {{NAME}} for another template. */
bool write_steps_file(const record_list *records, const char *path, bool has_report, problem *why) {
    g_autoptr(GString) html = g_string_new(NULL);
    const char *rest = embedded_file("steps.html");
    for (const char *open; (open = strstr(rest, "{{")); rest = strstr(open, "}}") + 2) {
        g_string_append_len(html, rest, (gssize)((size_t)(open - rest)));
        const char *name = text_before(open + 2, "}");
        if (g_str_equal(name, "records"))
            add_records(html, records);
        else if (g_str_equal(name, "report"))
            g_string_append(html, has_report ? "<a id=\"report\" href=\"index.html\">The report</a>"
                                             : "");
        else
            g_string_append(html, embedded_file(name));
    }
    g_string_append(html, rest);
    bool written = write_file(path, html->str, html->len, why);
    return written;
}

bool add_steps_section(page *p, const record_set *set, const char *folder, problem *why) {
    record_groups groups = group_records(&set->others, &steps_type);
    record_list records = {0};
    bool done = true;
    for (size_t g = groups.count; g-- > 0;) /* the page opens on the newest */
        for (size_t i = 0; i < groups.items[g].records.count; i++)
            LIST_PUSH(records, groups.items[g].records.items[i]);
    if (records.count > 0) {
        const char *path = path_join(folder, STEPS_PAGE);
        done = write_steps_file(&records, path, true, why);
        page_section(p, "Step view");
        page_link(p, STEPS_PAGE, "Walk through a collection, load by load and store by store");
    }
    free(records.items);
    record_groups_free(&groups);
    return done;
}
