#include "harness/report/grid.h"

#include "harness/report/headlines.h"
#include "harness/report/tables.h"
#include "harness/results/label.h"
#include "harness/results/verdict.h"

static const struct {
    const char *mark, *meaning;
} standings[] = {
    [STANDING_BEHIND] = {"", NULL},
    [STANDING_IN_DOUBT] =
        {"~", "It looks much slower, but the times are too noisy to be sure: give more runs"},
    [STANDING_LEADS] = {"*",
                        "The fastest, or so close that the runs cannot tell it from the fastest"},
};

static void explain_standing(table *t, standing place) {
    if (standings[place].meaning)
        table_term(t, standings[place].mark, standings[place].meaning);
}

static table_shade shade_for(double over_best) {
    static const double steps[SHADE_WORST - SHADE_BEST] = {1.05, 1.25, 1.5, 2, 4};
    size_t passed = 0;
    while (passed < G_N_ELEMENTS(steps) && over_best > steps[passed])
        passed++;
    return (table_shade)(SHADE_BEST + passed);
}

/* Marks come before the figure, so that the figures line up. */
static void add_cell(table *t, double over_best, standing place, const char *marks) {
    const char *rank = standings[place].mark;
    const char *shown = format_string("%s%s%s%s", rank, marks, *rank || *marks ? " " : "",
                                      quantity(UNIT_NUMBER, over_best));
    table_number_as(t, over_best, shown);
    if (place == STANDING_LEADS)
        table_stress(t);
}

static const char *failure_mark(const entry *e) {
    return !e->failure                                    ? "idle"
           : e->failure->outcome == OUTCOME_OUT_OF_MEMORY ? "OOM"
           : e->failure->outcome == OUTCOME_THRASHING     ? "thrash"
                                                          : ending_label(&e->failure->head);
}

static void add_entry_cell(table *t, const contest *k, const entry *e) {
    if (!e) {
        table_number(t, NAN);
    } else if (!entry_is_ranked(e)) {
        table_number_as(t, NAN, failure_mark(e));
        table_colour(t, SHADE_FAILED, false,
                     e->why_not   ? e->why_not
                     : e->failure ? ending_label(&e->failure->head)
                                  : "");
    } else {
        add_cell(t, e->over_best, e->place,
                 !entry_fits(e)             ? "!"
                 : entry_never_collected(e) ? "?"
                                            : "");
        const char *hint =
            format_string("%s in %s: %s; longest pause %s", e->label, k->heap_name,
                          human_time(e->time.value), quantity(UNIT_NS, longest_pause(k, e)));
        table_colour(t, shade_for(e->over_best), !entry_fits(e), hint);
    }
}

static table *new_grid(void) {
    table *t = table_new();
    table_text_column(t, "collector");
    table_allow_bands(t);
    return t;
}

table *sweep_grid(const heap_sweep *s, bool with_title) {
    const contest *first = s->contests.items, *end = first + s->contests.count;
    table *t = new_grid();
    for (const contest *k = first; k < end; k++)
        table_number_column(t, heap_heading(k), UNIT_NUMBER);
    if (with_title)
        table_group(t, "%s", s->title);
    entry_list collectors = sweep_collectors(s);
    for (size_t i = 0; i < collectors.count; i++) {
        table_text(t, "%s", collectors.items[i]->label);
        for (const contest *k = first; k < end; k++)
            add_entry_cell(t, k, contest_entry(k, collectors.items[i]->collector));
    }
    free(collectors.items);
    table_text(t, "best time");
    for (const contest *k = first; k < end; k++) {
        double best = k->fastest ? k->fastest->time.value : NAN;
        table_number_as(t, best, quantity(UNIT_NS, best));
    }
    add_headlines(t, s);
    return t;
}

static void explain_marks(table *t, const contest *k, const entry *e) {
    static const char *const failures[] = {
        [OUTCOME_OUT_OF_MEMORY] = "Out-of-memory, so the heap is too small for it",
        [OUTCOME_THRASHING] = "Collection after collection freed almost nothing",
        [OUTCOME_TIMEOUT] = "It was stopped for taking too long",
        [OUTCOME_WRONG] = "The result or the heap was wrong",
        [OUTCOME_CRASHED] = "Its process died"};
    explain_standing(t, e->place);
    if (!entry_is_ranked(e))
        table_term(t, failure_mark(e),
                   e->failure ? failures[e->failure->outcome] : "It traced nothing");
    else if (!entry_fits(e))
        table_term(t, "!",
                   k->sample->memory_bytes == ABSENT
                       ? "Its longest pause is over the limit"
                       : "It is over the memory, or any limit on pauses");
    else if (entry_never_collected(e))
        table_term(t, "?", "It never collected, so this says nothing about its collector");
}

static bool has_gaps(const contest_list *contests) {
    for (size_t n = 1; n < contests->count; n++) {
        const contest *before = contests->items[n - 1], *k = contests->items[n];
        bool differs = k->entries.count != before->entries.count;
        for (size_t i = 0; i < k->entries.count; i++)
            differs |= !contest_entry(before, k->entries.items[i].collector);
        if (differs && k->workload_title == before->workload_title)
            return true;
    }
    return false;
}

void add_grid_key(table *t, const contest_list *contests) {
    add_term(t, TERM_OVER_BEST);
    if (contests->items[0]->sample->heap_multiple > 0)
        table_term(t, heap_heading(contests->items[0]), "The heap over the peak live bytes");
    explain_standing(t, STANDING_LEADS);
    for (size_t n = 0; n < contests->count; n++)
        for (size_t i = 0; i < contests->items[n]->entries.count; i++)
            explain_marks(t, contests->items[n], &contests->items[n]->entries.items[i]);
    if (has_gaps(contests))
        table_term(t, "-", "It was not run at that size");
}

static const collector_mean *mean_of(const suite *u, const char *label) {
    for (size_t m = 0; m < u->means.count; m++)
        if (g_str_equal(u->means.items[m].named->label, label))
            return &u->means.items[m];
    return NULL;
}

static void add_mean_cell(table *t, const suite *u, const char *label) {
    const collector_mean *best = suite_best(u), *own = mean_of(u, label);
    if (!own || !own->has_mean) {
        table_number(t, NAN);
        add_term(t, TERM_NO_MEAN);
        return;
    }
    estimate over_best = quotient(own->ratio, best->ratio);
    standing place = own == best ? STANDING_LEADS : standing_of(over_best);
    add_cell(t, over_best.value, place, "");
    explain_standing(t, place);
    table_colour(t, shade_for(over_best.value), false, "");
}

/* A collector that was cut off at one size still has a mean at the others. */
static void add_mean_rows(table *t, const suite_list *columns) {
    for (size_t n = 0; n < columns->count; n++)
        for (size_t m = 0; m < columns->items[n].means.count; m++) {
            const char *label = columns->items[n].means.items[m].named->label;
            size_t first = 0;
            while (!mean_of(&columns->items[first], label))
                first++;
            if (first < n)
                continue;
            table_text(t, "%s", label);
            for (size_t c = 0; c < columns->count; c++)
                add_mean_cell(t, &columns->items[c], label);
        }
}

static table *family_grid(const suite_list *columns, size_t sizes) {
    const suite *last = &columns->items[columns->count - 1];
    const char *conditions = strchrnul(last->title + 1, ','); /* after the heap */
    table *t = new_grid();
    for (size_t n = 0; n < columns->count; n++)
        table_number_column(t, heap_heading(columns->items[n].counted.items[0]), UNIT_NUMBER);
    table_group(t, "Geometric mean over %zu of %zu workloads%s", last->counted.count,
                last->contests.count, conditions);
    table_term(t, terms[TERM_OVER_BEST].heading, "The mean time over the best in its column");
    explain_standing(t, STANDING_LEADS);
    add_mean_rows(t, columns);
    if (last->left_out)
        table_note(t, "Left out: %s.", last->left_out);
    if (columns->count < sizes)
        table_note(t, "A size is left out if no collector finished all these workloads in it.");
    return t;
}

bool has_means_grids(const suite_list *suites) {
    for (size_t n = 0; n < suites->count; n++)
        for (size_t other = 0; other < suites->count && suites->items[n].counted.count; other++)
            if (other != n && suites->items[other].family == suites->items[n].family)
                return true;
    return false;
}

table *means_grid(const suite_list *suites, size_t n) {
    suite_list columns = {0}; /* shallow copies */
    size_t sizes = 0;
    for (size_t i = 0; i < suites->count; i++) {
        if (suites->items[i].family != suites->items[n].family)
            continue;
        if (i < n)
            return NULL;
        sizes++;
        if (suites->items[i].counted.count)
            LIST_PUSH(columns, suites->items[i]);
    }
    table *t = columns.count ? family_grid(&columns, sizes) : NULL;
    free(columns.items);
    return t;
}
