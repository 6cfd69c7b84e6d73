/* The generated lists in docs/, in Markdown. */
#include <string.h>

#include "harness/cli/cli.h"
#include "harness/run/catalogue.h"
#include "packaging/describe.h"

enum {
    PAGE_COLUMNS = 125
};

void put_item(FILE *out, int indent, GString *item) {
    g_autofree string_list words = split_string(item->str, ' ');
    int column = fprintf(out, "%*s-", indent, "");
    for (size_t i = 0; i < words.count; i++) {
        if (column + 1 + (int)strlen(words.items[i]) > PAGE_COLUMNS)
            column = fprintf(out, "\n%*s", indent + 1, "") - 1;
        column += fprintf(out, " %s", words.items[i]);
    }
    fputc('\n', out);
    g_string_truncate(item, 0);
}

static void list_commands(FILE *out) {
    for (const command *row = commands; row->name; row++) {
        g_autoptr(GString) item = g_string_new(NULL);
        g_string_append_printf(item, "`%s`: %s.", row->name, row->summary);
        put_item(out, 0, item);
    }
}

static void list_flags(FILE *out) {
    for (const flag *row = flags; row < flags + FLAG_COUNT; row++) {
        g_autoptr(GString) item = g_string_new(NULL);
        if (row->letter)
            g_string_append_printf(item, "`%s`, ", row->letter);
        g_string_append_printf(item, "`%s%s%s`: %s.", row->name, row->value ? " " : "",
                               row->value ? row->value : "", row->help);
        put_item(out, 0, item);
    }
}

/* NAME=DEFAULT and its summary, with the choices, or with a unit that it does not already name. */
static void add_option(GString *item, const char *owner, const gc_option *option) {
    char fallback[256];
    gc_format_option(option, option->fallback, fallback, sizeof fallback);
    const char *summary = option->summary ? option->summary : "";
    g_string_append_printf(item, "`%s:%s=%s`", owner, option->name, fallback);
    if (option->kind == GC_OPTION_CHOICE)
        g_string_append_printf(item, " (`%s`)", option->choices);
    else if (option->unit && !strstr(summary, option->unit) &&
             !g_str_equal(option->name, option->unit))
        g_string_append_printf(item, " (%s)", option->unit);
    g_string_append_printf(item, ": %s.", summary);
}

static void list_options(FILE *out, int indent, const char *owner, const gc_option *options) {
    for (size_t i = 0; i < gc_option_count(options); i++) {
        g_autoptr(GString) item = g_string_new(NULL);
        add_option(item, owner, &options[i]);
        put_item(out, indent, item);
    }
}

static void list_collector_options(FILE *out) {
    const chosen_collector *known;
    for (size_t i = 0; (known = known_collector_at(i)); i++)
        list_options(out, 0, known->plain->name, known->plain->options);
}

/* Those of one group, or with "", those that are in none. */
static void list_workloads(FILE *out, const char *group) {
    const gc_workload *workload;
    for (size_t i = 0; (workload = known_workload_at(i)); i++) {
        if (!g_str_equal(workload->group ? workload->group : "", group))
            continue;
        g_autoptr(GString) item = g_string_new(NULL);
        g_string_append_printf(item, "`%s`: %s.", workload->name, workload->summary);
        put_item(out, 0, item);
        list_options(out, 2, workload->name, workload->options);
    }
}

bool write_list(FILE *out, const char *line) {
    char name[32];
    if (g_str_equal(line, "<!-- commands -->"))
        list_commands(out);
    else if (g_str_equal(line, "<!-- flags -->"))
        list_flags(out);
    else if (g_str_equal(line, "<!-- collector-options -->"))
        list_collector_options(out);
    else if (g_str_equal(line, "<!-- workloads -->"))
        list_workloads(out, "");
    else if (sscanf(line, "<!-- workloads: %31s -->", name) == 1)
        list_workloads(out, name);
    else if (sscanf(line, "<!-- measures: %31s -->", name) == 1)
        list_measures(out, name);
    else if (sscanf(line, "<!-- fields: %31s -->", name) == 1)
        list_fields(out, name);
    else
        return false;
    return true;
}
