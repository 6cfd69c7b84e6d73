/* The generated lists in docs/, in Markdown. */
#include <string.h>

#include "harness/cli/commands.h"
#include "harness/cli/flags.h"
#include "harness/measure/plugins.h"
#include "packaging/describe.h"

enum {
    PAGE_COLUMNS = 125
};

void put_item(FILE *out, int indent, text *item) {
    string_list words = {0};
    split_string(text_string(item), ' ', &words);
    int column = fprintf(out, "%*s-", indent, "");
    for (size_t i = 0; i < words.count; i++) {
        if (column + 1 + (int)strlen(words.items[i]) > PAGE_COLUMNS)
            column = fprintf(out, "\n%*s", indent + 1, "") - 1;
        column += fprintf(out, " %s", words.items[i]);
    }
    fputc('\n', out);
    string_list_free(&words);
    text_free(item);
}

static void list_commands(FILE *out) {
    for (const command *row = commands; row->name; row++) {
        text item = {0};
        text_addf(&item, "`%s`: %s.", row->name, row->summary);
        put_item(out, 0, &item);
    }
}

static void list_flags(FILE *out) {
    for (const flag *row = flags; row < flags + FLAG_COUNT; row++) {
        text item = {0};
        if (row->letter)
            text_addf(&item, "`%s`, ", row->letter);
        text_addf(&item, "`%s%s%s`: %s.", row->name, row->value ? " " : "",
                  row->value ? row->value : "", row->help);
        put_item(out, 0, &item);
    }
}

/* NAME=DEFAULT and its summary, with the choices, or with a unit that it does not already name. */
static void add_option(text *item, const char *owner, const gc_option *option) {
    char fallback[256];
    gc_format_option(option, option->fallback, fallback, sizeof fallback);
    const char *summary = option->summary ? option->summary : "";
    text_addf(item, "`%s:%s=%s`", owner, option->name, fallback);
    if (option->kind == GC_OPTION_CHOICE)
        text_addf(item, " (`%s`)", option->choices);
    else if (option->unit && !strstr(summary, option->unit) &&
             !same_string(option->name, option->unit))
        text_addf(item, " (%s)", option->unit);
    text_addf(item, ": %s.", summary);
}

static void list_options(FILE *out, int indent, const char *owner, const gc_option *options) {
    for (size_t i = 0; i < gc_option_count(options); i++) {
        text item = {0};
        add_option(&item, owner, &options[i]);
        put_item(out, indent, &item);
    }
}

static void list_collector_options(FILE *out) {
    const known_collector *known;
    for (size_t i = 0; (known = known_collector_at(i)); i++)
        list_options(out, 0, known->plain->name, known->plain->options);
}

/* Those of one group, or with "", those that are in none. */
static void list_workloads(FILE *out, const char *group) {
    const gc_workload *workload;
    for (size_t i = 0; (workload = known_workload_at(i)); i++) {
        if (!same_string(workload->group ? workload->group : "", group))
            continue;
        text item = {0};
        text_addf(&item, "`%s`: %s.", workload->name, workload->summary);
        put_item(out, 0, &item);
        list_options(out, 2, workload->name, workload->options);
    }
}

bool write_list(FILE *out, const char *line) {
    char name[32];
    if (same_string(line, "<!-- commands -->"))
        list_commands(out);
    else if (same_string(line, "<!-- flags -->"))
        list_flags(out);
    else if (same_string(line, "<!-- collector-options -->"))
        list_collector_options(out);
    else if (same_string(line, "<!-- workloads -->"))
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
