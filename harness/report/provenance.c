#include "harness/report/provenance.h"

#include "harness/report/answer.h"

enum {
    MOST_LISTED = 40,
    MOST_OPEN = 3
};

/* Unless the list is full. */
static void add_distinct(string_list *list, const char *string) {
    if (*string && list->count <= MOST_LISTED)
        add_once(list, string);
}

const char *describe_machine(const machine_record *machine) {
    g_autoptr(GString) line = g_string_new(NULL);
    g_string_append(line, *machine->cpu ? machine->cpu : "An unknown processor");
    if (machine->cores > 0)
        g_string_append_printf(line, ", %lld cores", (long long)machine->cores);
    if (machine->usable_cores > 0 && machine->usable_cores != machine->cores)
        g_string_append_printf(line, ", of which it could use %lld",
                               (long long)machine->usable_cores);
    g_string_append_printf(line, "; %s; host %.8s; gclab %s, build %.8s; %s %s", machine->kernel,
                           machine->id, machine->version, machine->build, machine->compiler,
                           machine->flags);
    if (g_str_equal(machine->huge_pages, "never"))
        g_string_append(line, "; no huge pages");
    EACH_MEMBER(name, value, machine->environment) {
        g_string_append_printf(line, "; %s=%s", name, json_get_string(machine->environment, name));
    }
    EACH_MEMBER(name, value, machine->libraries) {
        g_string_append_printf(line, "; %s %.8s", name, json_get_string(machine->libraries, name));
    }
    EACH_MEMBER(name, value, machine->plugins) {
        g_string_append_printf(line, "; plug-in %s %.8s", name,
                               json_get_string(machine->plugins, name));
    }
    return g_intern_string(line->str);
}

static void add_build(string_list *builds, const any_record *record) {
    if (!*record->variant)
        return;
    const char *machine = describe_machine(&record->machine);
    add_distinct(builds, format_string("@%s: %s", record->variant, machine));
}

static void add_listed(page *p, const char *heading, string_list *lines, bool numbered) {
    if (lines->count)
        page_subsection(p, "%s", heading);
    for (size_t i = 0; i < lines->count && i < MOST_LISTED; i++)
        if (numbered)
            page_paragraph(p, "Machine %zu: %s", i + 1, lines->items[i]);
        else
            page_code(p, lines->items[i]);
    if (lines->count > MOST_LISTED)
        page_paragraph(p, "The records name more.");
    free(lines->items);
}

void add_provenance(page *p, const record_list *records, const comparison *c) {
    string_list commands = {0}, machines = {0}, collectors = {0}, builds = {0};
    for (size_t i = 0; i < c->machines.count; i++)
        LIST_PUSH(machines, describe_machine(c->machines.items[i]));
    for (size_t i = 0; i < records->count; i++) {
        if (records->items[i]->type != &run_type)
            continue;
        add_distinct(&commands, g_intern_string(records->items[i]->command));
        add_distinct(&collectors, g_intern_string(records->items[i]->collector));
        add_build(&builds, records->items[i]);
    }
    const record_list *untimed[] = {records};
    for (size_t n = 0; n < G_N_ELEMENTS(untimed); n++)
        for (size_t i = 0; i < untimed[n]->count; i++) {
            add_distinct(&commands, g_intern_string(untimed[n]->items[i]->command));
            add_build(&builds, untimed[n]->items[i]);
            if (untimed[n]->items[i]->type != &run_type && *untimed[n]->items[i]->machine.id &&
                !*untimed[n]->items[i]->variant)
                add_distinct(&machines, describe_machine(&untimed[n]->items[i]->machine));
        }
    page_section(p, "How it was measured");
    if (c->machines.count > 1)
        page_paragraph(p,
                       "The runs come from %zu machines. Times are never pooled or "
                       "compared across them.",
                       c->machines.count);
    bool commands_are_open = commands.count <= MOST_OPEN;
    if (!commands_are_open)
        page_fold(p, "Commands, machines and builds");
    add_listed(p, "Commands", &commands, false);
    if (commands_are_open)
        page_fold(p, "Machines and builds");
    add_listed(p, "Machines", &machines, true);
    add_listed(p, "Builds", &builds, false);
    g_autoptr(GString) names = g_string_new(NULL);
    g_string_append(names, join_names(&collectors));
    if (names->len)
        page_paragraph(p, "The collectors in full: %s.", names->str);
    free(collectors.items);
}
