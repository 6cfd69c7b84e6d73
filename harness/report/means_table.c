#include "harness/report/means_table.h"

#include "harness/report/tables.h"

/* As in the other tables, a script is never given a ratio to a stand-in as if to the baseline. */
static void add_end(table *t, const suite *u, double end) {
    table_number_as(t, u->reference == u->baseline ? end : NAN, quantity(UNIT_NUMBER, end));
}

static void add_means(table *t, const suite *u) {
    add_term(t, TERM_MEAN_RATIO);
    add_term(t, TERM_TIE);
    add_term(t, TERM_ENDS);
    table_group(t, "Geometric mean of time relative to %s, over %zu of %zu workloads%s",
                u->reference->label, u->counted.count, u->contests.count, u->title);
    for (size_t m = 0; m < u->means.count; m++) {
        const collector_mean *mean = &u->means.items[m];
        table_text(t, "%s", u->title + (*u->title ? 2 : 0));
        table_text(t, "%s", mean->named->label);
        add_ratio_cell(t, mean->ratio, g_str_equal(mean->named->label, u->reference->label),
                       u->reference == u->baseline ? mean->ratio.value : NAN);
        add_end(t, u, mean->ratio.low);
        add_end(t, u, mean->ratio.high);
    }
    if (suite_mean_count(u) < u->means.count)
        add_term(t, TERM_NO_MEAN);
}

static bool left_out_alike(const suite *a, const suite *b) {
    return a->family == b->family && !b->counted.count && a->left_out && b->left_out &&
           g_str_equal(a->left_out, b->left_out);
}

static void note_left_out(table *t, const suite *u, size_t more_sizes) {
    const char *more = more_sizes ? format_string(" and %zu more", more_sizes) : NULL;
    table_note(t, "%s%s%s: %s.",
               u->counted.count ? "Left out of the geometric mean"
                                : "No geometric mean, since too much is left out",
               u->title, more ? more : "", u->left_out);
}

table *means_table(const suite_list *suites) {
    table *t = table_new();
    table_csv_column(t, "settings");
    table_text_column(t, "collector");
    table_number_column(t, "ratio", UNIT_NUMBER);
    table_number_column(t, "95% from", UNIT_NUMBER);
    table_number_column(t, "to", UNIT_NUMBER);
    for (size_t n = 0; n < suites->count; n++) {
        const suite *u = &suites->items[n];
        if (u->counted.count)
            add_means(t, u);
        size_t alike = 0; /* in a sweep, the same is often left out at every size */
        while (!u->counted.count && n + 1 < suites->count && left_out_alike(u, u + alike + 1))
            alike++, n++;
        if (u->left_out)
            note_left_out(t, u, alike);
    }
    return t;
}
