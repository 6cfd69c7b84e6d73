#include "harness/results/comparison.h"

/* A folder and its copy hold one measurement, and counting it twice would narrow the intervals. */
static bool is_copy(const run_record *run, GHashTable *first_seen) {
    uint64_t key = hash_number((uint64_t)run->total_ns, hash_number(0, (uint64_t)run->repetition));
    key = hash_string(hash_string(key, run->id), run->started);
    const run_record *first = g_hash_table_lookup(first_seen, GSIZE_TO_POINTER(key));
    if (!first)
        g_hash_table_insert(first_seen, GSIZE_TO_POINTER(key), (void *)run);
    return first && !g_str_equal(first->folder, run->folder);
}

static int gravity(const run_record *failure) {
    return outcome_is_fault(failure->outcome) ? 2 : failure->cut_off ? 0 : 1;
}

static int by_time(const void *a, const void *b) {
    return ORDER_OF((*(const run_record *const *)a)->total_ns,
                    (*(const run_record *const *)b)->total_ns);
}

static void choose_served(row *r) {
    double slowdown = r->typical ? latency_slowdown_of(r->typical) : 1;
    EACH_IN(run, r->ok)
        slowdown = latency_slowdown_of(run) == r->in->slowdown ? r->in->slowdown : slowdown;
    EACH_IN(run, r->ok)
        if (latency_slowdown_of(run) == slowdown)
            LIST_PUSH(r->served, run);
    r->latency_scale = r->in->slowdown / slowdown;
}

static row *row_new(const comparison *c, const record_list *runs) {
    const run_record *first = AS_RECORD(run, runs->items[0]);
    row *r = must_alloc(1, sizeof *r);
    *r = (row){c, first->collector, label_of(&first->head), .position = first->collector_position};
    g_autofree repeats all = {0};
    g_autoptr(GHashTable) first_seen = g_hash_table_new(NULL, NULL);
    bool had_cores = false;
    EACH_IN(record, *runs)
        had_cores |= record->outcome == OUTCOME_OK && !AS_RECORD(run, record)->starved;
    EACH_IN(record, *runs) {
        const run_record *run = AS_RECORD(run, record);
        LIST_PUSH(all, run);
        if (run->outcome != OUTCOME_OK) {
            r->failures++;
            r->failure = !r->failure || gravity(run) > gravity(r->failure) ? run : r->failure;
        } else if (run->starved != had_cores && !is_copy(run, first_seen)) {
            LIST_PUSH(r->ok, run);
            LIST_PUSH(r->as_run, run);
        }
    }
    EACH_IN(run, r->ok) /* another command may have waited for one that was cut off */
        if (r->failure && r->failure->cut_off && !g_str_equal(run->command, r->failure->command)) {
            r->failure = NULL;
            r->failures = 0;
        }
    if (r->ok.count) {
        qsort(r->ok.items, r->ok.count, sizeof *r->ok.items, by_time);
        r->typical = r->ok.items[(r->ok.count - 1) / 2];
    }
    r->as_reference =
        row_has_time(r) ? eligibility_of(r->failure ? &all : &r->ok) : ELIGIBILITY_NO_TIME;
    r->pauses = find_steady_pauses(&r->as_run);
    choose_served(r);
    return r;
}

/* It keeps its place if it fails, so that a sweep has one baseline. A single --memory often leaves
 * it too little. */
static bool may_be_default_baseline(const row *r, bool is_swept) {
    bool stays = is_swept || r->in->sample->memory_bytes == ABSENT;
    return !row_has_minority_pages(r) && (row_has_time(r) || (!r->typical && stays));
}

static void choose_baseline_and_reference(comparison *c, const char *named, bool is_swept) {
    g_autofree candidate_list candidates = {0};
    g_autofree LIST(eligibility) offered = {0};
    EACH_IN(r, c->rows) {
        LIST_PUSH(candidates, (baseline_candidate){r->collector, r->position,
                                                   may_be_default_baseline(r, is_swept), r->label});
        LIST_PUSH(offered, r->as_reference);
    }
    size_t baseline = find_baseline(&candidates, named);
    size_t reference = best_reference(offered.items, offered.count, baseline);
    c->baseline = baseline < c->rows.count ? c->rows.items[baseline] : NULL;
    c->reference = reference < c->rows.count ? c->rows.items[reference] : NULL;
}

static void take_settings(comparison *c, const run_record *asked, const report_options *options) {
    const char *size = quantity(UNIT_BYTES, (double)run_given_bytes(asked));
    c->size = asked_size_of(&asked->head);
    const char *multiple =
        format_string("%s%s", round_quantity(UNIT_NUMBER, shown_multiple(c->size)), c->size.suffix);
    int64_t limit = options->max_pause_ns > 0 ? options->max_pause_ns : asked->pause_limit_ns;
    c->sample = asked;
    c->heading = *c->size.suffix ? multiple : size;
    c->heap_name = *c->size.suffix ? format_string("%s (%s)", size, multiple) : size;
    c->slowdown = options->slowdown > 0 ? options->slowdown
                  : asked->slowdown > 0 ? asked->slowdown
                                        : 1;
    c->pause_limit_ns = MAX(limit, 0);
    c->latency_limit_ns =
        options->max_latency_ns > 0 ? options->max_latency_ns : MAX(asked->latency_limit_ns, 0);
    c->has_verdict = c->pause_limit_ns || c->latency_limit_ns || asked->memory_bytes != ABSENT;
}

static uint64_t collector_key(const any_record *record) {
    return hash_string(0, record->collector);
}

comparison *comparison_new(const record_list *runs, bool is_swept, const report_options *options) {
    comparison *c = must_alloc(1, sizeof *c);
    const run_record *asked = AS_RECORD(run, runs->items[0]);
    EACH_IN(record, *runs) {
        const run_record *run = AS_RECORD(run, record);
        asked =
            *run->baseline || run->pause_limit_ns > 0 || run->latency_limit_ns > 0 ? run : asked;
    }
    take_settings(c, asked, options);
    g_auto(record_groups) collectors = group_by(runs, collector_key);
    EACH(own, collectors)
        LIST_PUSH(c->rows, row_new(c, &own->records));
    choose_baseline_and_reference(c, options->baseline ? options->baseline : asked->baseline,
                                  is_swept);
    c->request_rate = NAN;
    EACH_IN(r, c->rows)
        if (isnan(c->request_rate) && r->typical && r->typical->requests > 0)
            c->request_rate = r->typical->request_rate;
    return c;
}

void comparison_free(comparison *c) {
    EACH_IN(r, c->rows) {
        free(r->ok.items);
        free(r->as_run.items);
        free(r->served.items);
        free(r->curves.windows.items);
        free(r->curves.timeline.items);
        free(r);
    }
    free(c->rows.items);
    free(c);
}

const row *find_row(const comparison *c, const char *collector) {
    EACH_IN(r, c->rows)
        if (g_str_equal(r->collector, collector))
            return r;
    return NULL;
}

bool has_stand_in(const comparison *c) {
    return c->reference && c->reference != c->baseline;
}

bool baseline_dropped_out(const comparison *c) {
    return has_stand_in(c) && row_has_time(c->baseline);
}

estimate row_median(const row *r, measure what) {
    const steady_pauses *steady = &r->pauses;
    if (what == MEASURE_TIME)
        return r->time;
    if (measures[what].topic == TOPIC_TIME && measures[what].unit == UNIT_NS &&
        what != MEASURE_PREEMPTED)
        return estimate_moved(repeats_median(&r->ok, what),
                              what == MEASURE_CPU_TIME ? r->cpu.ns
                                                       : r->wall.ns * repeats_share(&r->ok, what));
    if (measures[what].topic == TOPIC_REQUESTS && what != MEASURE_REQUESTS &&
        what != MEASURE_REQUEST_RATE)
        return scaled(repeats_median(&r->served, what), r->latency_scale);
    return !steady->is_known            ? repeats_median(&r->ok, what)
           : what == MEASURE_PAUSE_MIN  ? steady->min
           : what == MEASURE_PAUSE_MEAN ? steady->mean
           : what == MEASURE_PAUSE_P50  ? steady->p50
           : what == MEASURE_PAUSE_P99  ? steady->p99
           : what == MEASURE_PAUSE_MAX  ? steady->max
                                        : repeats_median(&r->ok, what);
}

const run_record *row_run(const row *r) {
    return r->typical ? r->typical : r->failure;
}

bool row_has_time(const row *r) {
    return r && r->typical && has_time(r->typical);
}

bool row_was_starved(const row *r) {
    return r->typical && r->typical->starved;
}

bool row_is_unmeasured(const row *r) {
    return r->typical && is_unmeasured(r->typical);
}

bool row_finished(const row *r) {
    return r && r->typical && !r->failure;
}

bool row_is_ranked(const row *r) {
    return row_finished(r) && row_has_time(r);
}

bool row_has_minority_pages(const row *r) {
    return r->typical && has_minority_page_size(r->typical);
}

bool row_never_collected(const row *r) {
    return r->typical && r->typical->collections == 0 && r->typical->pause_ns.count <= 0;
}

bool row_finished_within_memory(const row *r) {
    return row_finished(r) && !row_exceeds_memory(r);
}

bool row_leads(const row *r) {
    return r && r->place == STANDING_LEADS;
}

bool row_is_overloaded(const row *r) {
    return row_median(r, MEASURE_LOAD).value > 1;
}

size_t count_rows(const row_list *rows, row_test *passes) {
    size_t count = 0;
    EACH_IN(r, *rows)
        count += passes(r);
    return count;
}
