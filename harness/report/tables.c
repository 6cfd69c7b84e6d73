#include "harness/report/tables.h"

table *new_entry_table(void) {
    table *t = table_new();
    table_csv_column(t, "workload");
    table_csv_column(t, "heap (bytes)");
    table_text_column(t, "collector");
    return t;
}

void begin_entry_row(table *t, const contest *k, const entry *e) {
    table_text(t, "%s", k->workload_title);
    table_number(t, entry_heap_bytes(e));
    table_text(t, "%s", e->label);
}

bool add_outcome_if_failed(table *t, const entry *e) {
    if (e->typical)
        return false;
    if (e->failure->cut_off)
        table_span(t, "cut off: %s", e->failure->message);
    else
        table_span(t, "%s", outcome_name(e->failure->outcome));
    return true;
}

void add_ratio_cell(table *t, estimate ratio, bool is_base, double value) {
    bool tie = estimate_has_interval(ratio) && stats_is_tie(ratio);
    const char *shown = format_string("%s%.2f", is_base ? "base " : tie ? "tie " : "", ratio.value);
    table_number_as(
        t, value,
        isfinite(ratio.value) && ratio.value >= 0.1 ? shown : quantity(UNIT_NUMBER, ratio.value));
}

void add_measure_column(table *t, measure what, const char *heading) {
    heading = heading ? heading : measures[what].heading;
    table_number_column(t, heading, measures[what].unit);
    table_term(t, heading, measures[what].meaning);
}

void add_topic_columns(table *t, measure_topic topic) {
    for (measure what = 0; what < MEASURE_COUNT; what++)
        if (is_column_of(what, topic))
            add_measure_column(t, what, NULL);
}

void add_legend(table *t, measure_topic topic) {
    for (measure what = 0; what < MEASURE_COUNT; what++)
        if (is_column_of(what, topic))
            table_term(t, measures[what].heading, measures[what].meaning);
}

void add_term(table *t, term which) {
    table_term(t, terms[which].heading, terms[which].meaning);
}

/* CSV has even a percentile that a reader is not shown. */
static void add_median(table *t, const entry *e, measure what) {
    double value = entry_median(e, what).value;
    bool is_shown = !is_from_too_few(&e->typical->head, what);
    table_number_as(t, value, quantity(measures[what].unit, is_shown ? value : NAN));
}

void add_medians(table *t, const entry *e, measure_topic topic) {
    for (measure what = 0; what < MEASURE_COUNT; what++)
        if (is_column_of(what, topic))
            add_median(t, e, what);
}

void add_entry_rows(table *t, const contest_list *contests, cell_filler *fill) {
    for (size_t n = 0; n < contests->count; n++) {
        const contest *k = contests->items[n];
        table_group(t, "%s", k->title);
        for (size_t i = 0; i < k->entries.count; i++) {
            begin_entry_row(t, k, &k->entries.items[i]);
            if (!add_outcome_if_failed(t, &k->entries.items[i]))
                fill(t, k, &k->entries.items[i]);
        }
    }
}

static bool has_rivals(const contest_list *contests) {
    for (size_t n = 0; n < contests->count; n++)
        if (contests->items[n]->entries.count > 1)
            return true;
    return false;
}

static bool any_times_differ(const contest_list *contests) {
    for (size_t n = 0; n < contests->count; n++)
        for (size_t i = 0; i < contests->items[n]->entries.count; i++)
            if (entry_times_differ(&contests->items[n]->entries.items[i]))
                return true;
    return false;
}

/* A reader sees which row is the base. A script takes CSV's ratios to be to the baseline, so those
 * to a stand-in have columns of their own. */
static void add_relative(table *t, const contest *k, quantity_unit unit, double value) {
    table_number_as(t, k->reference == k->baseline ? value : NAN, quantity(unit, value));
}

static void add_stand_in(table *t, const contest *k, const entry *e) {
    bool stands_in = contest_has_stand_in(k);
    table_text(t, "%s", stands_in ? k->reference->label : "");
    table_number(t, stands_in ? e->to_reference.value : NAN);
}

/* CSV has the column even if it is not shown. */
static void add_term_column(table *t, term which, quantity_unit unit, bool is_shown) {
    if (!is_shown) {
        table_csv_column(t, terms[which].heading);
        return;
    }
    table_number_column(t, terms[which].heading, unit);
    add_term(t, which);
}

static void fill_summary(table *t, const contest *k, const entry *e) {
    if (traced_nothing(e->typical)) {
        table_span(t, "it traced nothing, so it is not ranked");
        return;
    }
    table_number(t, e->time.value);
    if (e == k->fastest && k->entries.count > 1)
        table_stress(t);
    table_number(t, entry_median(e, MEASURE_CPU_TIME).value);
    estimate time = e->time;
    table_number(t, fmax(time.high - time.value, time.value - time.low) / time.value);
    add_ratio_cell(t, e->to_reference, e == k->reference, e->ratio.value);
    add_relative(t, k, UNIT_SHARE, e == k->reference ? NAN : estimate_width(e->to_reference));
    table_number(t, entry_median(e, MEASURE_GC_SHARE).value);
    table_number(t, e->lbo);
    table_number(t, entry_median(e, MEASURE_COLLECTIONS).value);
    table_number(t, entry_median(e, MEASURE_PAUSE_MEAN).value);
    table_number(t, entry_median(e, MEASURE_PAUSE_MAX).value);
    table_number(t, entry_median(e, MEASURE_OVERHEAD).value);
    add_stand_in(t, k, e);
}

/* There is room for only one interval, and processor time takes the room of the mean pause. */
table *summary_table(const contest_list *contests) {
    bool rivals = has_rivals(contests), two_times = any_times_differ(contests);
    table *t = new_entry_table();
    add_measure_column(t, MEASURE_TIME, "time");
    if (two_times)
        add_measure_column(t, MEASURE_CPU_TIME, "CPU");
    else
        table_csv_column(t, "CPU");
    table_keep_from_csv(t);
    add_term_column(t, TERM_TIME_WIDTH, UNIT_SHARE, !rivals);
    add_term_column(t, TERM_RATIO, UNIT_NUMBER, true);
    if (rivals)
        add_term(t, TERM_TIE);
    add_term_column(t, TERM_RATIO_WIDTH, UNIT_SHARE, rivals);
    add_measure_column(t, MEASURE_GC_SHARE, "GC");
    add_term_column(t, TERM_LBO, UNIT_SHARE, true);
    add_measure_column(t, MEASURE_COLLECTIONS, "GCs");
    if (two_times)
        table_csv_column(t, "mean pause (ns)");
    else
        add_measure_column(t, MEASURE_PAUSE_MEAN, "mean pause");
    add_measure_column(t, MEASURE_PAUSE_MAX, "max pause");
    add_measure_column(t, MEASURE_OVERHEAD, "overhead");
    table_csv_column(t, "stand-in");
    table_csv_column(t, "ratio to stand-in");
    add_entry_rows(t, contests, fill_summary);
    add_caveats(t, contests, true);
    return t;
}

static void fill_times(table *t, const contest *k, const entry *e) {
    table_number(t, (double)e->ok.count);
    table_number(t, e->time.value);
    table_number(t, e->time.low);
    table_number(t, e->time.high);
    add_ratio_cell(t, e->to_reference, e == k->reference, e->ratio.value);
    add_relative(t, k, UNIT_NUMBER, e->to_reference.low);
    add_relative(t, k, UNIT_NUMBER, e->to_reference.high);
    table_text(t, "%s",
               !estimate_has_interval(e->ratio) ? ""
               : stats_is_tie(e->ratio)         ? "yes"
                                                : "no");
    add_medians(t, e, TOPIC_TIME);
}

table *time_table(const contest_list *contests) {
    table *t = new_entry_table();
    table_number_column(t, "runs", UNIT_COUNT);
    add_measure_column(t, MEASURE_TIME, "time");
    table_number_column(t, "time from", UNIT_NS);
    table_number_column(t, "time to", UNIT_NS);
    add_term(t, TERM_ENDS);
    add_term_column(t, TERM_RATIO, UNIT_NUMBER, true);
    table_number_column(t, "ratio from", UNIT_NUMBER);
    table_number_column(t, "ratio to", UNIT_NUMBER);
    table_csv_column(t, "tie");
    add_term(t, TERM_TIE);
    add_topic_columns(t, TOPIC_TIME);
    add_entry_rows(t, contests, fill_times);
    table_note(t, "Each is the median over the runs that finished.");
    return t;
}

static void fill_pauses(table *t, const contest *k, const entry *e) {
    (void)k;
    add_medians(t, e, TOPIC_PAUSES);
    table_number(t, repeats_greatest(&e->ok, MEASURE_PAUSE_MAX));
}

table *pause_table(const contest_list *contests) {
    table *t = new_entry_table();
    add_topic_columns(t, TOPIC_PAUSES);
    add_term_column(t, TERM_WORST_PAUSE, UNIT_NS, true);
    add_entry_rows(t, contests, fill_pauses);
    table_note(t, "Each pause is taken at its median over the runs, where they all made the same "
                  "pauses. Otherwise each figure is the median of the runs' own.");
    return t;
}

static void fill_work(table *t, const contest *k, const entry *e) {
    (void)k;
    add_medians(t, e, TOPIC_WORK);
}

table *work_table(const contest_list *contests) {
    table *t = new_entry_table();
    add_topic_columns(t, TOPIC_WORK);
    add_entry_rows(t, contests, fill_work);
    table_note(t,
               "A serial collector's counts do not depend on the clock, so they carry to another "
               "machine. Those of a collector with threads, such as concurrent, depend on "
               "timing, and are medians over the runs.");
    return t;
}

static void fill_memory(table *t, const contest *k, const entry *e) {
    (void)k;
    add_medians(t, e, TOPIC_MEMORY);
}

table *memory_table(const contest_list *contests) {
    table *t = new_entry_table();
    add_topic_columns(t, TOPIC_MEMORY);
    add_entry_rows(t, contests, fill_memory);
    table_note(t, "Each is the median over the runs.");
    return t;
}
