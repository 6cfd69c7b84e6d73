/* gclab list */

#include "harness/commands/functions.h"
#include "harness/measure/catalogue.h"
#include "harness/records/record.h"
#include "harness/render/document/escape.h"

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
} entry;

typedef struct {
    char chars[256];
} option_value;

static option_value default_of(const gc_option *option) {
    option_value value;
    gc_format_option(option, option->fallback, value.chars, sizeof value.chars);
    return value;
}

static const char *unit_of(const gc_option *option) {
    return option->unit                         ? option->unit
           : option->kind == GC_OPTION_SIZE     ? "bytes"
           : option->kind == GC_OPTION_TIME     ? "time"
           : option->kind == GC_OPTION_FRACTION ? "fraction"
                                                : NULL;
}

static json *option_to_json(const gc_option *option) {
    json *object = json_object();
    json_set(object, "name", json_string(option->name));
    json_set(object, "summary", json_string(option->summary));
    json_set(object, "default", json_string(default_of(option).chars));
    json_set(object, "unit", json_string(unit_of(option)));
    if (option->kind != GC_OPTION_CHOICE) {
        json_set(object, "min", json_integer(option->min));
        json_set(object, "max", json_integer(option->max));
        return object;
    }
    json *choices = json_set(object, "choices", json_array());
    string_list names = {0};
    split_string(option->choices, '|', &names);
    for (size_t i = 0; i < names.count; i++)
        json_append(choices, json_string(names.items[i]));
    string_list_free(&names);
    return object;
}

static void print_record(const entry *item) {
    json *record = record_new("list");
    json_set(record, "kind", json_string(item->kind));
    json_set(record, "name", json_string(item->name));
    json_set(record, "summary", json_string(item->summary));
    json_set(record, "citation", json_string(item->citation));
    json_set(record, "group", json_string(item->group));
    json *options = json_set(record, "options", json_array());
    for (size_t i = 0; item->options && i < gc_option_count(item->options); i++)
        json_append(options, option_to_json(&item->options[i]));
    json *counters = json_set(record, "counters", json_object());
    for (size_t i = 0; item->collector && i < gc_counter_count(item->collector); i++)
        json_set(counters, item->collector->counters[i].name,
                 json_string(item->collector->counters[i].summary));
    json_print_line(record, stdout);
    json_free(record);
}

/* `column` is where the line stands now; every line of the words starts at `indent`. */
static void print_wrapped(int column, int indent, const char *words) {
    printf("%*s", MAX(indent - column, 1), "");
    char *shown = printable(words);
    put_wrapped(shown, (size_t)MAX(indent, column + 1), PAGE_COLUMNS, stdout);
    free(shown);
}

static void print_option(const gc_option *option) {
    int column = printf("%*s%s=%s", NAME_COLUMNS + 4, "", option->name, default_of(option).chars);
    const char *detail = option->kind == GC_OPTION_CHOICE ? option->choices : unit_of(option);
    text about = {0};
    text_add(&about, option->summary ? option->summary : "");
    if (detail)
        text_addf(&about, " [%s]", detail);
    print_wrapped(column, NAME_COLUMNS + 4 + SETTING_COLUMNS, text_string(&about));
    text_free(&about);
}

static void print_lines(const entry *item) {
    text about = {0};
    text_add(&about, item->summary);
    if (item->group)
        text_addf(&about, " (in `%s`)", item->group);
    print_wrapped(printf("  %s", item->name), NAME_COLUMNS + 2, about.chars);
    text_free(&about);
    for (size_t i = 0; item->options && i < gc_option_count(item->options); i++)
        print_option(&item->options[i]);
}

int list_command(const settings *chosen) {
    void (*print)(const entry *) = chosen->json ? print_record : print_lines;
    if (!chosen->json)
        puts("Collectors, with their options at their defaults");
    const known_collector *known;
    for (size_t i = 0; (known = known_collector_at(i)); i++)
        print(&(entry){"collector", known->plain->name, known->plain->summary,
                       known->plain->citation, NULL, known->plain->options, known->plain});
    if (!chosen->json)
        puts("\nWorkloads");
    const gc_workload *workload;
    for (size_t i = 0; (workload = named_workload_at(i)); i++)
        print(&(entry){"workload", workload->name, workload->summary, NULL, workload->group,
                       workload->options, NULL});
    if (!chosen->json)
        print_lines(&(entry){.name = "FILE",
                             .summary = "A program (.js or .lisp); or a GarCoSim trace, a V8 "
                                        "heap snapshot or a Java heap dump, plain or gzipped"});
    return STATUS_DONE;
}
