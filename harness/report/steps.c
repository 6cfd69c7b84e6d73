/* The step view: one self-contained page that replays `steps` records. */
#include "harness/report/document/escape.h"
#include "harness/report/views.h"

enum {
    MOST_BYTES = 32 << 20
};

static void add_records(GString *to, const record_list *records) {
    g_autofree record_list steps = records_of_type(records, &steps_type);
    label_collectors(&steps);
    size_t added = 0;
    for (; added < steps.count && to->len < MOST_BYTES; added++) {
        g_autoptr(json_t) labelled = record_to_json(steps.items[added]);
        g_autoptr(GString) line = g_string_new(added ? ",\n" : "");
        json_set(labelled, "label", label_of(steps.items[added]));
        json_write(labelled, line);
        g_string_replace(line, "<", "\\u003c", 0); /* so that no user's text can end the script */
        g_string_append(to, line->str);
    }
    if (added < steps.count)
        warning("the step view has room for only %zu of its %zu collections", added, steps.count);
}

/* In the template, {{records}} stands for the records, {{report}} for the link to the report, and
 * {{NAME}} for another template. */
bool write_steps_file(const record_list *records, const char *path, bool has_report, problem *why) {
    g_autoptr(GString) html = g_string_new(NULL);
    const char *rest = embedded_file("steps.html");
    for (const char *open; (open = strstr(rest, "{{")); rest = strstr(open, "}}") + 2) {
        g_string_append_len(html, rest, open - rest);
        const char *name = text_before(open + 2, "}");
        if (g_str_equal(name, "records"))
            add_records(html, records);
        else if (!g_str_equal(name, "report"))
            g_string_append(html, embedded_file(name));
        else if (has_report)
            g_string_append(html, "<a id=\"report\" href=\"index.html\">The report</a>");
    }
    g_string_append(html, rest);
    return write_file(path, html->str, html->len, why);
}

bool add_steps_section(page *p, const record_list *records, const char *folder, problem *why) {
    g_auto(record_groups) groups = group_records(records, &steps_type);
    g_autofree record_list shown = {0};
    for (size_t g = groups.count; g-- > 0;) /* the page opens on the newest */
        EACH_IN(record, groups.items[g].records)
            LIST_PUSH(shown, record);
    if (shown.count == 0)
        return true;
    page_section(p, "Step view");
    page_link(p, STEPS_PAGE, "Walk through a collection, load by load and store by store");
    return write_steps_file(&shown, path_join(folder, STEPS_PAGE), true, why);
}
