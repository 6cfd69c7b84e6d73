#include "harness/report/verdict_table.h"

#include "harness/report/answer.h"
#include "harness/report/tables.h"
#include "harness/results/verdict.h"

static bool fits_without_collecting(const entry *e) {
    return entry_fits(e) && entry_never_collected(e);
}

static const char *verdict_summary(const contest *k) {
    g_autoptr(GString) summary = g_string_new(NULL);
    g_string_append_printf(summary, "Verdict for %s", k->title);
    if (k->pause_limit_ns)
        g_string_append_printf(summary, ", pauses up to %s",
                               round_quantity(UNIT_NS, (double)k->pause_limit_ns));
    if (k->pause_limit_ns && k->slowdown != 1)
        g_string_append_printf(summary, " at a slowdown of %g", k->slowdown);
    g_string_append(summary, ": ");
    size_t fitting = text_add_collectors(summary, k, entry_fits);
    g_string_append(summary, fitting == 0 ? "no collector fits" : fitting == 1 ? " fits" : " fit");
    if (fitting > 1) {
        g_string_append(summary, "; ");
        text_add_winners(summary, k, entry_fits);
    }
    bool may_be_unsure = fitting > 1 || has_too_few_runs(k, 1);
    g_string_append_printf(summary, "%s.", may_be_unsure ? doubt_about(k, 1) : "");
    const entry *best = contest_fastest(k, entry_fits);
    if (best && k->sample->memory_bytes != ABSENT) {
        g_string_append_printf(summary, " Use %s, with ", best->label);
        text_add_heap_flags(summary, best);
        g_string_append(summary, ".");
    }
    g_autoptr(GString) doubtful = g_string_new(NULL), idle = g_string_new(NULL);
    if (text_add_collectors(doubtful, k, fits_only_by_its_median))
        g_string_append_printf(
            summary,
            " Most runs of %s had a pause over the limit, perhaps because the system "
            "interrupted them. To be sure, make new runs on an idle machine, in a new folder.",
            doubtful->str);
    if (k->pause_limit_ns && text_add_collectors(idle, k, fits_without_collecting))
        g_string_append_printf(summary, " No pause was tested for %s, which never collected.",
                               idle->str);
    return g_intern_string(summary->str);
}

static void describe_fit(GString *to, const contest *k, const entry *e) {
    double outside = repeats_greatest(&e->ok, MEASURE_OUTSIDE);
    if (k->sample->memory_bytes != ABSENT) {
        text_add_heap_flags(to, e);
        g_string_append(to, "; ");
    }
    if (k->sample->tracing_only)
        g_string_append(to, traced_nothing(e->typical) ? "it traced nothing"
                                                       : "its pauses are not judged");
    else if (entry_never_collected(e))
        g_string_append(to, "it never had to collect");
    else
        g_string_append_printf(to, "longest pause %s", quantity(UNIT_NS, longest_pause(k, e)));
    if (e->runs_over_limit)
        g_string_append_printf(
            to, " by its median, though a pause was over the limit in %zu of %zu runs",
            e->runs_over_limit, e->ok.count);
    if (outside > 0)
        g_string_append_printf(to, "; set %s aside for use outside the heap", human_size(outside));
}

static void add_verdict(table *t, const contest *k, const entry *e) {
    begin_entry_row(t, k, e);
    table_text(t, "%s", entry_fits(e) ? "yes" : "no");
    if (!entry_fits(e)) {
        table_text(t, "%s", e->why_not);
        return;
    }
    table_stress(t);
    g_autoptr(GString) remarks = g_string_new(NULL);
    describe_fit(remarks, k, e);
    table_text(t, "%s", remarks->str);
}

table *verdict_table(const contest_list *contests) {
    table *t = new_entry_table();
    table_text_column(t, "fits");
    table_text_column(t, "why");
    add_term(t, TERM_FITS);
    for (size_t n = 0; n < contests->count; n++) {
        const contest *k = contests->items[n];
        if (!k->has_verdict)
            continue;
        const char *summary = verdict_summary(k);
        table_group(t, "%s", summary);
        for (size_t i = 0; i < k->entries.count; i++)
            add_verdict(t, k, &k->entries.items[i]);
    }
    table_note(t, "Each pause is taken at its median over the runs, times any slowdown. Times "
                  "are this machine's, so a target with other caches will differ. Sizes are for "
                  "64-bit words, unless --word 4 was given.");
    return t;
}
