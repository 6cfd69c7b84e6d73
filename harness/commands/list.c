/* gclab list */

#include "harness/commands/commands.h"
#include "harness/report/document/escape.h"

enum {
    NAME_COLUMNS = 18,
    SETTING_COLUMNS = 22,
    PAGE_COLUMNS = 100
};

typedef struct {
    const char *kind, *name, *summary;
    const char *citation, *group; /* NULL where there is none */
    const gc_option *options;
    const gc_collector *collector; /* NULL for a workload */
} listed;

static const char *default_of(const gc_option *option) {
    char value[256];
    gc_format_option(option, option->fallback, value, sizeof value);
    return intern(value);
}

static const char *unit_of(const gc_option *option) {
    return option->unit                         ? option->unit
           : option->kind == GC_OPTION_SIZE     ? "bytes"
           : option->kind == GC_OPTION_TIME     ? "time"
           : option->kind == GC_OPTION_FRACTION ? "fraction"
                                                : NULL;
}

static json_t *option_to_json(const gc_option *option) {
    json_t *object = json_object();
    json_set(object, "name", option->name);
    json_set(object, "summary", option->summary);
    json_set(object, "default", default_of(option));
    json_set(object, "unit", unit_of(option));
    if (option->kind != GC_OPTION_CHOICE) {
        json_set(object, "min", option->min);
        json_set(object, "max", option->max);
        return object;
    }
    json_t *choices = json_set(object, "choices", json_array());
    g_autofree string_list names = split_string(option->choices, '|');
    for (size_t i = 0; i < names.count; i++)
        json_append(choices, names.items[i]);
    return object;
}

static void print_record(const listed *item) {
    g_autoptr(json_t) record = record_new("list");
    json_set(record, "kind", item->kind);
    json_set(record, "name", item->name);
    json_set(record, "summary", item->summary);
    json_set(record, "citation", item->citation);
    json_set(record, "group", item->group);
    json_t *options = json_set(record, "options", json_array());
    for (size_t i = 0; item->options && i < gc_option_count(item->options); i++)
        json_append(options, option_to_json(&item->options[i]));
    json_t *counters = json_set(record, "counters", json_object());
    for (size_t i = 0; item->collector && i < gc_counter_count(item->collector); i++)
        json_set(counters, item->collector->counters[i].name, item->collector->counters[i].summary);
    json_print_line(record, stdout);
}

/* `column` is where the line stands now; every line of the words starts at `indent`. */
static void print_wrapped(int column, int indent, const char *words) {
    printf("%*s", MAX(indent - column, 1), "");
    put_wrapped(printable(words), (size_t)MAX(indent, column + 1), PAGE_COLUMNS, stdout);
}

static void print_option(const gc_option *option) {
    int column = printf("%*s%s=%s", NAME_COLUMNS + 4, "", option->name, default_of(option));
    const char *detail = option->kind == GC_OPTION_CHOICE ? option->choices : unit_of(option);
    g_autoptr(GString) about = g_string_new(option->summary ? option->summary : "");
    if (detail)
        g_string_append_printf(about, " [%s]", detail);
    print_wrapped(column, NAME_COLUMNS + 4 + SETTING_COLUMNS, about->str);
}

static void print_lines(const listed *item) {
    g_autoptr(GString) about = g_string_new(item->summary);
    if (item->group)
        g_string_append_printf(about, " (in `%s`)", item->group);
    print_wrapped(printf("  %s", item->name), NAME_COLUMNS + 2, about->str);
    for (size_t i = 0; item->options && i < gc_option_count(item->options); i++)
        print_option(&item->options[i]);
}

int list_command(const settings *chosen) {
    void (*print)(const listed *) = chosen->json ? print_record : print_lines;
    if (!chosen->json)
        puts("Collectors, with their options at their defaults");
    const chosen_collector *known;
    for (size_t i = 0; (known = known_collector_at(i)); i++)
        print(&(listed){"collector", known->plain->name, known->plain->summary,
                        known->plain->citation, NULL, known->plain->options, known->plain});
    if (!chosen->json)
        puts("\nWorkloads");
    const gc_workload *workload;
    for (size_t i = 0; (workload = named_workload_at(i)); i++)
        print(&(listed){"workload", workload->name, workload->summary, NULL, workload->group,
                        workload->options, NULL});
    if (!chosen->json)
        print_lines(&(listed){.name = "FILE",
                              .summary = "A program (.js or .lisp); or a GarCoSim trace, a V8 "
                                         "heap snapshot or a Java heap dump, plain or gzipped"});
    return STATUS_DONE;
}
