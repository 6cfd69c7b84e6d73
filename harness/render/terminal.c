#include "harness/render/terminal.h"

#include "harness/render/provenance.h"
#include "harness/render/tables.h"
#include "harness/render/verdict_table.h"

void print_table(FILE *out, const char *lead, table *t) {
    fputs(lead, out);
    table_write(t, TABLE_TERMINAL, out);
    table_free(t);
}

static table *machine_notes(const comparison *c) {
    table *t = table_new();
    for (size_t i = 0; i < c->machines.count; i++) {
        char *machine = describe_machine(c->machines.items[i]);
        table_note(t, "Machine %zu: %s", i + 1, machine);
        free(machine);
    }
    table_note(t, "Times are never pooled or compared across machines.");
    return t;
}

void print_comparison(FILE *out, const comparison *c) {
    print_table(out, "", summary_table(c));
    if (c->machines.count > 1)
        print_table(out, "\n", machine_notes(c));
    suite_list suites = find_suites(c);
    if (suites.count)
        print_table(out, "\n", means_table(&suites));
    suite_list_free(&suites);
    table *verdicts = verdict_table(c);
    if (table_row_count(verdicts))
        print_table(out, "\n", verdicts);
    else
        table_free(verdicts);
}
