#include "harness/render/provenance.h"

#include "harness/render/answer.h"

enum {
    MOST_LISTED = 40,
    MOST_OPEN = 3
};

/* Takes the string, and keeps it unless the list has it or is full. */
static void add_distinct(string_list *list, char *string) {
    bool wanted = *string && list->count <= MOST_LISTED;
    for (size_t i = 0; wanted && i < list->count; i++)
        wanted = !same_string(list->items[i], string);
    if (wanted)
        LIST_PUSH(*list, string);
    else
        free(string);
}

char *describe_machine(const machine_record *machine) {
    text line = {0};
    text_add(&line, *machine->cpu ? machine->cpu : "An unknown processor");
    if (machine->cores > 0)
        text_addf(&line, ", %lld cores", (long long)machine->cores);
    if (machine->usable_cores > 0 && machine->usable_cores != machine->cores)
        text_addf(&line, ", of which it could use %lld", (long long)machine->usable_cores);
    text_addf(&line, "; %s; host %.8s; gclab %s, build %.8s; %s %s", machine->kernel, machine->id,
              machine->version, machine->build, machine->compiler, machine->flags);
    if (same_string(machine->huge_pages, "never"))
        text_add(&line, "; no huge pages");
    for (size_t i = 0; i < machine->environment->children.count; i++) {
        const char *name = machine->environment->children.items[i]->key;
        text_addf(&line, "; %s=%s", name, json_get_string(machine->environment, name));
    }
    for (size_t i = 0; i < machine->libraries->children.count; i++) {
        const char *name = machine->libraries->children.items[i]->key;
        text_addf(&line, "; %s %.8s", name, json_get_string(machine->libraries, name));
    }
    for (size_t i = 0; machine->plugins && i < machine->plugins->children.count; i++) {
        const char *name = machine->plugins->children.items[i]->key;
        text_addf(&line, "; plug-in %s %.8s", name, json_get_string(machine->plugins, name));
    }
    return text_take(&line);
}

static void add_build(string_list *builds, const any_record *record) {
    if (!*record->variant)
        return;
    char *machine = describe_machine(&record->machine);
    add_distinct(builds, format_string("@%s: %s", record->variant, machine));
    free(machine);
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
    string_list_free(lines);
}

void add_provenance(page *p, const record_set *records, const comparison *c) {
    string_list commands = {0}, machines = {0}, collectors = {0}, builds = {0};
    for (size_t i = 0; i < c->machines.count; i++)
        LIST_PUSH(machines, describe_machine(c->machines.items[i]));
    for (size_t i = 0; i < records->runs.count; i++) {
        add_distinct(&commands, copy_string(records->runs.items[i].command));
        add_distinct(&collectors, copy_string(records->runs.items[i].collector));
        add_build(&builds, &records->runs.items[i].head);
    }
    const record_list *untimed[] = {&records->minheaps, &records->others};
    for (size_t n = 0; n < COUNT_OF(untimed); n++)
        for (size_t i = 0; i < untimed[n]->count; i++) {
            add_distinct(&commands, copy_string(untimed[n]->items[i]->command));
            add_build(&builds, untimed[n]->items[i]);
            if (*untimed[n]->items[i]->machine.id && !*untimed[n]->items[i]->variant)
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
    text names = {0};
    text_add_names(&names, (const char *const *)collectors.items, collectors.count);
    if (names.length)
        page_paragraph(p, "The collectors in full: %s.", names.chars);
    text_free(&names);
    string_list_free(&collectors);
}
