#include "harness/render/steps.h"

#include <string.h>

#include "harness/analysis/label.h"
#include "harness/analysis/record_groups.h"
#include "harness/base/files.h"
#include "harness/render/document/embedded.h"

enum {
    MOST_BYTES = 8 << 20
};

/* With no "<", no text of a user's can end the script element. */
static void add_as_script_data(text *to, const any_record *record) {
    json *labelled = record_to_json(record);
    char *label = collector_label(record->collector);
    json_set(labelled, "label", json_string(label));
    text plain = {0};
    json_write(labelled, &plain);
    for (const char *at = text_string(&plain); *at; at++)
        if (*at == '<')
            text_add(to, "\\u003c");
        else
            text_add_char(to, *at);
    text_free(&plain);
    free(label);
    json_free(labelled);
}

static void add_records(text *to, const record_list *records) {
    size_t added = 0;
    for (; added < records->count && to->length < MOST_BYTES; added++) {
        text_add(to, added ? ",\n" : "");
        add_as_script_data(to, records->items[added]);
    }
    if (added < records->count)
        warning("the step view has room for only %zu of its %zu collections", added,
                records->count);
}

/* In the template, {{records}} stands for the records, {{report}} for the link to the report, and
 * {{NAME}} for another template. */
bool write_steps_file(const record_list *records, const char *path, bool has_report, problem *why) {
    text html = {0};
    const char *rest = embedded_file("steps.html");
    for (const char *open; (open = strstr(rest, "{{")); rest = strstr(open, "}}") + 2) {
        text_add_bytes(&html, rest, (size_t)(open - rest));
        char *name = copy_bytes(open + 2, strcspn(open + 2, "}"));
        if (same_string(name, "records"))
            add_records(&html, records);
        else if (same_string(name, "report"))
            text_add(&html,
                     has_report ? "<a id=\"report\" href=\"index.html\">The report</a>" : "");
        else
            text_add(&html, embedded_file(name));
        free(name);
    }
    text_add(&html, rest);
    bool written = write_file(path, html.chars, html.length, why);
    text_free(&html);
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
        char *path = path_join(folder, STEPS_PAGE);
        done = write_steps_file(&records, path, true, why);
        free(path);
        page_section(p, "Step view");
        page_link(p, STEPS_PAGE, "Walk through a collection, load by load and store by store");
    }
    free(records.items);
    record_groups_free(&groups);
    return done;
}
