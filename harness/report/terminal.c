#include "harness/report/terminal.h"

#include "harness/report/grid.h"
#include "harness/report/growth.h"
#include "harness/report/latency_table.h"
#include "harness/report/means_table.h"
#include "harness/report/provenance.h"
#include "harness/report/tables.h"
#include "harness/report/verdict_table.h"

void print_table(FILE *out, const char *lead, table *t) {
    fputs(lead, out);
    table_write(t, TABLE_TERMINAL, out);
    table_free(t);
}

static table *machine_notes(const comparison *c) {
    table *t = table_new();
    for (size_t i = 0; i < c->machines.count; i++) {
        const char *machine = describe_machine(c->machines.items[i]);
        table_note(t, "Machine %zu: %s", i + 1, machine);
    }
    table_note(t, "Times are never pooled or compared across machines.");
    return t;
}

static void print_unless_empty(FILE *out, table *t) {
    if (table_row_count(t))
        print_table(out, "\n", t);
    else
        table_free(t);
}

/* The grids share one key, under the last. */
static void print_grids(FILE *out, const comparison *c, const contest_list *swept, bool is_first) {
    for (size_t i = 0; i < c->sweeps.count; i++) {
        const heap_sweep *s = &c->sweeps.items[i];
        if (s->contests.count == 1)
            continue;
        table *grid = sweep_grid(s, true);
        if (s->contests.items + s->contests.count - 1 == swept->items[swept->count - 1]) {
            add_grid_key(grid, swept);
            add_caveats(grid, swept, false);
            table_note(grid,
                       "For every figure, give one size, or --out DIR for a page, or --json.");
        }
        print_table(out, is_first ? "" : "\n", grid);
        is_first = false;
    }
}

static void print_means(FILE *out, const comparison *c) {
    suite_list suites = find_suites(c);
    bool gridded = has_means_grids(&suites);
    for (size_t n = 0; gridded && n < suites.count; n++) {
        table *grid = means_grid(&suites, n);
        if (grid)
            print_table(out, "\n", grid);
    }
    if (suites.count && !gridded)
        print_table(out, "\n", means_table(&suites));
    suite_list_free(&suites);
}

void print_comparison(FILE *out, const comparison *c) {
    contest_list single = {0}, swept = {0}, in_focus = {0};
    for (size_t i = 0; i < c->sweeps.count; i++) {
        const heap_sweep *s = &c->sweeps.items[i];
        contest_list *list = s->contests.count == 1 ? &single : &swept;
        for (size_t h = 0; h < s->contests.count; h++)
            LIST_PUSH(*list, &s->contests.items[h]);
        LIST_PUSH(in_focus, sweep_focus(s));
    }
    if (single.count)
        print_table(out, "", summary_table(&single));
    if (swept.count)
        print_grids(out, c, &swept, single.count == 0);
    print_unless_empty(out, growth_table(&c->contests));
    print_unless_empty(out, latency_table(&in_focus));
    if (c->machines.count > 1)
        print_table(out, "\n", machine_notes(c));
    print_means(out, c);
    print_unless_empty(out, verdict_table(&single));
    free(single.items);
    free(swept.items);
    free(in_focus.items);
}
