#include "harness/results/verdict.h"

#include "harness/results/label.h"

/* An overhead under this share of the heap is not named as the reason for running out of it. */
#define NOTABLE_SHARE 0.02

static double or_zero(int64_t count) {
    return count == ABSENT ? 0 : (double)count;
}

/* A copier gives up at half the heap, so it takes the others to show that nothing would fit. */
static double least_live_bytes(const contest *k) {
    double live = or_zero(k->sample->peak_live_bytes);
    for (size_t i = 0; i < k->entries.count; i++) {
        const run_record *run = k->entries.items[i].failure;
        if (run && !k->fastest && run->collections > 0)
            live = fmax(live, or_zero(run->failed.live_bytes) + or_zero(run->failed.request_bytes));
    }
    return live;
}

/* Padding is counted over all that was ever allocated: the live objects have their share. */
static double live_padding(const run_record *run) {
    return or_zero(run->overhead_bytes.padding) *
           fmin(1, (double)run->failed.live_bytes / known(run->allocated_bytes));
}

static double idle_at_failure(const run_record *run) {
    return (double)run->heap_bytes - (double)run->failed.live_bytes -
           or_zero(run->overhead_bytes.reserve) - or_zero(run->overhead_bytes.tables) -
           live_padding(run);
}

double leaked_by(const run_record *run) {
    if (!g_str_equal(run->collector, "refcount:backup=off"))
        return 0;
    if (run->outcome == OUTCOME_OK)
        return fmax(measure_of(&run->head, MEASURE_LEAKED_BYTES), 0);
    double idle = run->failed.live_bytes == ABSENT ? 0 : idle_at_failure(run);
    return idle > fmax(2 * or_zero(run->overhead_bytes.fragmentation), live_padding(run)) &&
                   idle > NOTABLE_SHARE * (double)run->heap_bytes
               ? idle
               : 0;
}

/* Names whatever took the most of the heap from the live data when the allocation failed. */
static void name_greatest_overhead(GString *why, const run_record *run) {
    const overhead_summary *overhead = &run->overhead_bytes;
    double heap = (double)run->heap_bytes, live = (double)run->failed.live_bytes;
    double reserve = or_zero(overhead->reserve), tables = or_zero(overhead->tables);
    double padding = live_padding(run), idle = idle_at_failure(run);
    double most = fmax(fmax(reserve, tables), fmax(padding, idle));
    const char *size = human_size(most), *request = human_size(or_zero(run->failed.request_bytes));
    if (most < NOTABLE_SHARE * heap)
        g_string_append_printf(why, "live data: %s leave no room for %s more", human_size(live),
                               request);
    else if (most == reserve)
        g_string_append_printf(why, "copy reserve: it keeps %s of the heap empty", size);
    else if (most == tables)
        g_string_append_printf(why, "side tables: they take %s of the heap", size);
    else if (most == padding)
        g_string_append_printf(why, "padding: it adds about %s to the live objects", size);
    else if (leaked_by(run) > 0)
        g_string_append_printf(why, "leaked cycles: %s hold nothing live", size);
    else
        g_string_append_printf(
            why, "fragmentation: %s hold nothing live, yet a request for %s failed%s", size,
            request,
            run->memory_bytes == ABSENT
                ? ""
                : "; this depends on the exact size, and gclab minheap finds one that works");
}

static void explain_exhaustion(GString *why, const contest *k, const run_record *run) {
    double needed = fmax(or_zero(run->failed.request_bytes), least_live_bytes(k));
    if (needed > (double)run_given_bytes(run))
        g_string_append_printf(why, "live data: at least %s at once, more than the %s",
                               human_size(needed), given_as(run));
    else if (needed > (double)run->heap_bytes)
        g_string_append_printf(why, "memory outside the heap: it leaves a heap of only %s",
                               human_size((double)run->heap_bytes));
    else if (g_str_equal(run->collector, "none"))
        g_string_append(why, "it never collects");
    else if (run->failed.live_bytes != ABSENT)
        name_greatest_overhead(why, run);
    g_string_append(why, why->len ? " (out-of-memory)" : "out-of-memory");
}

static void explain_failure(GString *why, const contest *k, const entry *e) {
    const run_record *run = e->failure;
    if (run->outcome == OUTCOME_OUT_OF_MEMORY)
        explain_exhaustion(why, k, run);
    else if (run->outcome == OUTCOME_THRASHING)
        g_string_append(why, "thrashing: collection after collection frees almost nothing");
    else if (run->cut_off)
        g_string_append_printf(why, "timeout: cut off as %s", run->message);
    else
        g_string_append(why, outcome_name(run->outcome));
    if (e->ok.count)
        g_string_append_printf(why, " in %zu of %zu runs", e->failures, e->failures + e->ok.count);
}

static void check_memory(GString *why, const contest *k, const entry *e) {
    double outside = repeats_greatest(&e->ok, MEASURE_OUTSIDE), heap = entry_heap_bytes(e);
    if (heap + outside > known(k->sample->memory_bytes))
        g_string_append_printf(why, "%smemory outside the heap: %s, beside a heap of %s",
                               why->len ? "; " : "", human_size(outside), human_size(heap));
}

double longest_pause(const contest *k, const entry *e) {
    return k->slowdown * entry_median(e, MEASURE_PAUSE_MAX).value;
}

static size_t count_runs_over_limit(const contest *k, const entry *e) {
    size_t over = 0;
    for (size_t i = 0; k->pause_limit_ns && i < e->ok.count; i++)
        over += k->slowdown * known(e->ok.items[i]->pause_ns.max) > (double)k->pause_limit_ns;
    return over;
}

bool fits_only_by_its_median(const entry *e) {
    return entry_fits(e) && 2 * e->runs_over_limit > e->ok.count;
}

static const char *why_it_does_not_fit(const contest *k, const entry *e) {
    g_autoptr(GString) why = g_string_new(NULL);
    if (e->failure)
        explain_failure(why, k, e);
    check_memory(why, k, e);
    if (k->pause_limit_ns && longest_pause(k, e) > (double)k->pause_limit_ns)
        g_string_append_printf(why, "%spause: %s, over the limit in %zu of %zu runs",
                               why->len ? "; " : "", human_time(longest_pause(k, e)),
                               e->runs_over_limit, e->ok.count);
    return why->len ? g_intern_string(why->str) : NULL;
}

void judge_contest(contest *k) {
    for (size_t i = 0; k->has_verdict && i < k->entries.count; i++) {
        entry *e = &k->entries.items[i];
        e->runs_over_limit = count_runs_over_limit(k, e);
        e->why_not = why_it_does_not_fit(k, e);
    }
}
