/* Collectors against heap sizes, with each time over the best there: a comparison at a glance. */
#include "harness/report/views.h"

static const struct {
    const char *mark, *meaning;
} standings[] = {
    [STANDING_BEHIND] = {"", NULL},
    [STANDING_UNCERTAIN] =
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
    const char *rank = standings[place].mark, *figure = quantity(UNIT_NUMBER, over_best);
    table_number_as(t, over_best,
                    *rank || *marks ? format_string("%s%s %s", rank, marks, figure) : figure);
    if (place == STANDING_LEADS)
        table_stress(t);
}

/* What a row's cell says besides its standing, and what that means. */
typedef struct {
    const char *mark, *meaning;
} cell_mark;

static cell_mark mark_of(const row *r) {
    static const cell_mark failures[] = {
        [OUTCOME_OUT_OF_MEMORY] = {"OOM", "Out-of-memory, so the heap is too small for it"},
        [OUTCOME_THRASHING] = {"thrash", "Collection after collection freed almost nothing"},
        [OUTCOME_TIMEOUT] = {NULL, "It was stopped for taking too long"},
        [OUTCOME_WRONG] = {NULL, "The result or the heap was wrong"},
        [OUTCOME_CRASHED] = {NULL, "Its process died"},
        [OUTCOME_UNSUPPORTED] = {NULL, "The program needs what this collector lacks"}};
    if (r->failure) {
        cell_mark own = failures[r->failure->outcome];
        return (cell_mark){own.mark ? own.mark : ending_label(&r->failure->head), own.meaning};
    }
    if (row_was_starved(r))
        return (cell_mark){"starved", "It has no time, since " STARVED_MEANING};
    if (row_is_unmeasured(r))
        return (cell_mark){"untimed", "It has no time, since " UNFAIR_REPLAY_MEANING};
    if (!row_has_time(r))
        return (cell_mark){"idle", "It traced nothing"};
    if (r->fits == DOES_NOT_FIT)
        return (cell_mark){"!", "It is over a limit on memory, pauses or latency"};
    if (row_is_untested(r))
        return (cell_mark){"#", "The runs did not test whether it is within the limits"};
    if (row_never_collected(r))
        return (cell_mark){"?", "It never collected, so this says nothing about its collector"};
    return (cell_mark){"", NULL};
}

static void add_row_cell(table *t, const row *r) {
    if (!r) {
        table_number(t, NAN);
    } else if (!row_is_ranked(r)) {
        const char *ending = r->failure ? ending_label(&r->failure->head) : "";
        table_number_as(t, NAN, mark_of(r).mark);
        table_colour(t, SHADE_FAILED, false, r->why_not ? r->why_not : ending);
    } else {
        add_cell(t, r->over_best, r->place, mark_of(r).mark);
        table_colour(t, shade_for(r->over_best), r->fits == DOES_NOT_FIT,
                     format_string("%s in %s: %s; longest pause %s", r->label, r->in->heap_name,
                                   human_time(r->time.value), quantity(UNIT_NS, longest_pause(r))));
    }
}

static table *new_grid(const comparison_list *heaps) {
    table *t = table_new();
    table_text_column(t, "collector");
    table_allow_bands(t);
    EACH_IN(c, *heaps)
        table_number_column(t, c->heading, UNIT_NUMBER);
    return t;
}

/* In CSV, where a cell holds only a number, this says what its mark would. */
static const char *troubles_of(const heap_sweep *s, const char *collector) {
    g_autofree string_list troubles = {0};
    EACH_IN(c, s->comparisons) {
        const row *r = find_row(c, collector);
        const char *trouble = !r           ? NULL
                              : r->failure ? ending_label(&r->failure->head)
                                           : mark_of(r).meaning;
        if (trouble)
            LIST_PUSH(troubles, format_string("%s: %c%s", c->heading, g_ascii_tolower(*trouble),
                                              trouble + 1));
    }
    return join_strings(&troubles, "; ");
}

table *sweep_grid(const heap_sweep *s) {
    table *t = new_grid(&s->comparisons);
    table_csv_column(t, "workload");
    table_csv_column(t, "note");
    table_group(t, "%s", s->title);
    table_keep_groups_from_page(t);
    g_autofree row_list collectors = collectors_in(&s->comparisons);
    EACH_IN(named, collectors) {
        table_text(t, "%s", named->label);
        EACH_IN(c, s->comparisons)
            add_row_cell(t, find_row(c, named->collector));
        table_text(t, "%s", s->title);
        table_text(t, "%s", troubles_of(s, named->collector));
    }
    table_text(t, "best time");
    EACH_IN(c, s->comparisons) {
        double best = c->fastest ? c->fastest->time.value : NAN;
        table_number_as(t, best, quantity(UNIT_NS, best));
    }
    table_text(t, "%s", s->title);
    table_text(t, "in nanoseconds");
    add_headlines(t, s);
    return t;
}

static void explain_multiple(table *t, const comparison *c) {
    if (c->size.multiple > 0)
        table_term(t, c->heading,
                   format_string("The %s over %s", c->size.what, unit_name(c->size)));
}

void add_grid_key(table *t, const comparison_list *comparisons) {
    table_term(t, "Each cell", "Time over the best in its column");
    explain_multiple(t, comparisons->items[0]);
    explain_standing(t, STANDING_LEADS);
    bool has_gaps = false;
    EACH_IN(c, *comparisons) {
        g_autofree row_list collectors = collectors_in(&c->sweep->comparisons);
        has_gaps |= c->rows.count < collectors.count;
        EACH_IN(r, c->rows) {
            explain_standing(t, r->place);
            if (mark_of(r).meaning)
                table_term(t, mark_of(r).mark, mark_of(r).meaning);
        }
    }
    if (has_gaps)
        table_term(t, "-", "It was not run at that size");
}

static void add_mean_cell(table *t, const suite *u, const char *label) {
    const collector_mean *best = suite_best(u), *own = find_mean(u, label);
    if (!own || !own->has_mean) {
        table_number(t, NAN);
        table_term(t, "-", NO_MEAN_MEANING);
        return;
    }
    estimate over_best = quotient(own->ratio, best->ratio);
    standing place = own == best ? STANDING_LEADS : standing_of(over_best);
    add_cell(t, over_best.value, place, own->idle ? "?" : "");
    if (own->idle)
        table_term(t, "?",
                   "It never collected on some workload, so part of this is allocation alone");
    explain_standing(t, place);
    table_colour(t, shade_for(over_best.value), false, "");
}

/* NULL unless the family has means, and `first` is its first suite. */
static table *family_grid(const suite_list *suites, const suite *first) {
    g_autofree LIST(const suite *) columns = {0};
    g_autofree comparison_list heaps = {0};
    g_autofree string_list labels = {0};
    size_t sizes = 0;
    EACH(u, *suites) {
        if (u->family == first->family && u < first)
            return NULL;
        sizes += u->family == first->family;
        if (u->family != first->family || !u->counted.count)
            continue;
        LIST_PUSH(columns, u);
        LIST_PUSH(heaps, u->counted.items[0]);
        EACH(mean, u->means) /* one that was cut off at one size still has a mean at the others */
            add_once(&labels, mean->named->label);
    }
    if (columns.count == 0)
        return NULL;
    const suite *last = columns.items[columns.count - 1];
    const char *conditions = strchrnul(last->title + (*last->title != 0), ','); /* after the heap */
    table *t = new_grid(&heaps);
    table_group(t, "Geometric mean over %zu of %zu workloads%s", last->counted.count,
                last->comparisons.count, conditions);
    table_term(t, "Each cell", "The mean time over the best in its column");
    explain_multiple(t, heaps.items[0]);
    explain_standing(t, STANDING_LEADS);
    EACH_IN(label, labels) {
        table_text(t, "%s", label);
        EACH_IN(u, columns)
            add_mean_cell(t, u, label);
    }
    note_missing_means(t, suites, first);
    if (last->left_out)
        table_note(t, "Left out: %s.", last->left_out);
    if (columns.count < sizes)
        table_note(t, "A size is left out if no collector finished all these workloads in it.");
    return t;
}

table_list means_grids(const suite_list *suites) {
    bool is_swept = false;
    EACH(u, *suites)
        EACH(other, *suites)
            is_swept |= u->counted.count && other != u && other->family == u->family;
    table_list grids = {0};
    EACH(u, *suites) {
        table *grid = is_swept ? family_grid(suites, u) : NULL;
        if (grid)
            LIST_PUSH(grids, grid);
    }
    return grids;
}
