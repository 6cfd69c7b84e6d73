/* Why the winner won: where each collector's time went, beside the counts of its work. */
#include "harness/report/views.h"

#define PROGRAM_ALONE "program alone"
#define ALLOCATION "allocation and barriers"
#define WHOLE_MUTATOR "program, with allocation and barriers"
#define COLLECTING "collect"
#define BAR_HEADING "where it went"

static const struct {
    measure what;
    const char *heading;
} counts[] = {{MEASURE_COLLECTIONS, "GCs"},
              {MEASURE_TRACED_BYTES, "traced"},
              {MEASURE_COPIED_BYTES, "copied"}};

static const measure survivals[] = {MEASURE_SURVIVAL_64K, MEASURE_SURVIVAL_1M, MEASURE_SURVIVAL_4M};

/* One collector cannot tell its allocation from the program, in however many heaps it runs. */
static bool knows_program_alone(const row *r) {
    EACH_IN(other, r->in->sweep->rows)
        if (row_has_time(other) && !g_str_equal(other->collector, r->collector))
            return isfinite(r->wall.program_ns);
    return false;
}

/* They add up to the row's time. Medians need not, so the phases are scaled to the time left. */
static time_parts parts_of(const row *r, GHashTable *others) {
    time_parts parts = {0};
    if (!row_has_time(r))
        return parts;
    double mutator = row_median(r, MEASURE_MUTATOR_TIME).value, named = 0;
    if (knows_program_alone(r)) {
        double alone = fmin(r->wall.program_ns, mutator);
        LIST_PUSH(parts, (time_part){PROGRAM_ALONE, "#c3d5e6", alone});
        LIST_PUSH(parts, (time_part){ALLOCATION, "#8fae9b", mutator - alone});
    } else {
        LIST_PUSH(parts, (time_part){WHOLE_MUTATOR, "#c3d5e6", mutator});
    }
    g_autofree time_parts phases = phases_of(r, others);
    EACH(phase, phases)
        named += phase->ns;
    double collecting = r->wall.ns - mutator;
    EACH(phase, phases)
        if (phase->ns > 0)
            LIST_PUSH(parts,
                      (time_part){phase->name, phase->colour, phase->ns / named * collecting});
    if (!(named > 0) && collecting > 0)
        LIST_PUSH(parts, (time_part){COLLECTING, "#6a737d", collecting});
    return parts;
}

static time_part *find_part(const time_parts *parts, const char *name) {
    EACH(part, *parts)
        if (g_str_equal(part->name, name))
            return part;
    return NULL;
}

/* The index of the count that most exceeds the winner's, or -1: less work cannot explain a loss.
 * Each has the winner's whole work added, or a little copying against none would always stand out.
 */
static int furthest_count(const row *r, const row *winner) {
    int furthest = -1;
    double most = 1.05;
    for (int i = 0; i < (int)G_N_ELEMENTS(counts); i++) {
        double own = row_median(r, counts[i].what).value,
               best = row_median(winner, counts[i].what).value;
        double work = counts[i].what == MEASURE_COLLECTIONS
                          ? best
                          : row_median(winner, MEASURE_TRACED_BYTES).value;
        double apart = (own + fmax(work, 1)) / (best + fmax(work, 1));
        furthest = apart > most ? i : furthest;
        most = fmax(most, apart);
    }
    return furthest;
}

static void add_row(table *t, const row *r, const time_parts *columns, GHashTable *others) {
    table_text(t, "%s", r->in->sweep->title);
    table_number(t, (double)row_run(r)->heap_bytes);
    table_text(t, "%s", r->label);
    table_hint(t, collector_summary(&row_run(r)->head));
    if (!row_is_ranked(r)) {
        table_span(t, "%s", r->failure ? ending_label(&r->failure->head) : excuse_for_no_time(r));
        return;
    }
    table_number(t, r->wall.ns);
    g_autofree time_parts parts = parts_of(r, others);
    EACH(column, *columns) {
        const time_part *own = find_part(&parts, column->name);
        table_number(t, own ? own->ns : 0);
    }
    int furthest = furthest_count(r, r->in->fastest);
    for (int i = 0; i < (int)G_N_ELEMENTS(counts); i++) {
        double own = row_median(r, counts[i].what).value;
        double times = own / row_median(r->in->fastest, counts[i].what).value;
        table_number(t, own);
        if (isfinite(times) && r != r->in->fastest)
            table_hint(t, format_string("%s times the fastest's", quantity(UNIT_NUMBER, times)));
        if (i == furthest)
            table_stress(t);
    }
}

static const any_record *profile_for(const run_record *run, const record_list *records) {
    const any_record *latest = NULL;
    EACH_IN(record, *records)
        if (record->type == &profile_type && record->outcome == OUTCOME_OK &&
            g_str_equal(record->workload, run->workload) &&
            g_str_equal(record->input_hash, run->input_hash) &&
            record->word_bytes == run->word_bytes)
            latest = record;
    return latest;
}

static void add_survival(table *t, const any_record *profile) {
    g_autofree string_list shares = {0};
    for (size_t i = 0; i < G_N_ELEMENTS(survivals); i++) {
        double share = measure_of(profile, survivals[i]);
        if (isfinite(share))
            LIST_PUSH(shares, format_string("%s in %s", quantity(UNIT_SHARE, share),
                                            measures[survivals[i]].heading));
    }
    if (shares.count)
        table_finding(t, "Bytes that survive a nursery: %s.", join_strings(&shares, ", "));
    else if (profile)
        table_note(t, "Survival: not known, since the workload fills no nursery of 64K.");
    else
        table_note(
            t, "Survival: not measured. Run gclab profile on this workload, with the same --out.");
}

static void add_terms(table *t, const row *winner) {
    table_term(t, "time", "Wall time, as in the other tables");
    table_term(t, BAR_HEADING,
               "The parts of that time. \"" COLLECTING
               "\" is time in pauses that the collector gave no other name");
    if (knows_program_alone(winner)) {
        table_term(t, PROGRAM_ALONE,
                   "The least time outside the collector, under any of them and in any heap, so it "
                   "includes the cheapest allocation");
        table_term(t, ALLOCATION,
                   "What this one spent there beyond that, which includes any loss of locality, "
                   "and noise");
    }
    for (size_t i = 0; i < G_N_ELEMENTS(counts); i++)
        table_term(t, counts[i].heading, measures[counts[i].what].meaning);
    if (count_rows(&winner->in->rows, row_is_ranked) > 1)
        table_term(t, "bold",
                   format_string(
                       "The count that most exceeds that of the fastest, %s, if any does by much",
                       winner->label));
}

static void note_other_cores(table *t, const row_list *rows) {
    g_autofree string_list labels = {0};
    EACH_IN(r, *rows)
        if (row_is_ranked(r) && r->typical->cores > MAX(r->typical->threads, 1))
            LIST_PUSH(labels, r->label);
    if (labels.count)
        table_note(t, "For %s, work on other cores is in the counts but not in the time.",
                   join_names(&labels));
}

static int by_time(const void *a, const void *b) {
    const row *one = *(row *const *)a, *other = *(row *const *)b;
    if (row_is_ranked(one) && row_is_ranked(other) && one->wall.ns != other->wall.ns)
        return ORDER_OF(one->wall.ns, other->wall.ns);
    int ranked = ORDER_OF(row_is_ranked(other), row_is_ranked(one));
    return ranked ? ranked : ORDER_OF(one->position, other->position);
}

table *causes_table(const heap_sweep *s, const record_list *records) {
    const comparison *c = s->focus;
    if (!c->fastest)
        return NULL;
    g_autoptr(GHashTable) others = g_hash_table_new(NULL, NULL);
    g_autofree row_list rows = {0};
    g_autofree time_parts columns = {0};
    EACH_IN(r, c->rows) {
        LIST_PUSH(rows, r);
        g_autofree time_parts parts = parts_of(row_is_ranked(r) ? r : c->fastest, others);
        EACH(part, parts)
            if (!find_part(&columns, part->name))
                LIST_PUSH(columns, *part);
    }
    if (rows.count)
        qsort(rows.items, rows.count, sizeof *rows.items, by_time);

    table *t = table_new();
    table_csv_column(t, "workload");
    table_csv_column(t, "heap (bytes)");
    table_text_column(t, "collector");
    table_number_column(t, "time", UNIT_NS);
    EACH(column, columns)
        table_part_column(t, column->name, UNIT_NS, BAR_HEADING, column->colour);
    for (size_t i = 0; i < G_N_ELEMENTS(counts); i++)
        table_number_column(t, counts[i].heading, measures[counts[i].what].unit);
    table_group(t, "%s", c->title);
    table_keep_groups_from_page(t);
    EACH_IN(r, rows)
        add_row(t, r, &columns, others);
    add_terms(t, c->fastest);
    note_other_cores(t, &rows);
    if (!s->sample->tracing_only)
        add_survival(t, profile_for(s->sample, records));
    return t;
}
