#include "harness/render/verdict_table.h"

#include "harness/analysis/verdict.h"
#include "harness/render/answer.h"
#include "harness/render/tables.h"

static bool fits_without_collecting(const entry *e) {
    return entry_fits(e) && entry_never_collected(e);
}

static char *verdict_summary(const contest *k) {
    text summary = {0};
    text_addf(&summary, "Verdict for %s", k->title);
    if (k->pause_limit_ns)
        text_addf(&summary, ", pauses up to %s",
                  round_quantity(UNIT_NS, (double)k->pause_limit_ns).chars);
    if (k->pause_limit_ns && k->slowdown != 1)
        text_addf(&summary, " at a slowdown of %g", k->slowdown);
    text_add(&summary, ": ");
    size_t fitting = text_add_collectors(&summary, k, entry_fits);
    text_add(&summary, fitting == 0 ? "no collector fits" : fitting == 1 ? " fits" : " fit");
    if (fitting > 1) {
        text_add(&summary, "; ");
        text_add_winners(&summary, k, entry_fits);
    }
    bool may_be_unsure = fitting > 1 || has_too_few_runs(k, 1);
    text_addf(&summary, "%s.", may_be_unsure ? doubt_about(k, 1) : "");
    const entry *best = contest_fastest(k, entry_fits);
    if (best && k->sample->memory_bytes != ABSENT) {
        text_addf(&summary, " Use %s, with ", best->label);
        text_add_heap_flags(&summary, best);
        text_add(&summary, ".");
    }
    text doubtful = {0}, idle = {0};
    if (text_add_collectors(&doubtful, k, fits_only_by_its_median))
        text_addf(
            &summary,
            " Most runs of %s had a pause over the limit, perhaps because the system "
            "interrupted them. To be sure, make new runs on an idle machine, in a new folder.",
            doubtful.chars);
    text_free(&doubtful);
    if (k->pause_limit_ns && text_add_collectors(&idle, k, fits_without_collecting))
        text_addf(&summary, " No pause was tested for %s, which never collected.", idle.chars);
    text_free(&idle);
    return text_take(&summary);
}

static void describe_fit(text *to, const contest *k, const entry *e) {
    double outside = repeats_greatest(&e->ok, MEASURE_OUTSIDE);
    if (k->sample->memory_bytes != ABSENT) {
        text_add_heap_flags(to, e);
        text_add(to, "; ");
    }
    if (k->sample->tracing_only)
        text_add(to,
                 traced_nothing(e->typical) ? "it traced nothing" : "its pauses are not judged");
    else if (entry_never_collected(e))
        text_add(to, "it never had to collect");
    else
        text_addf(to, "longest pause %s", quantity(UNIT_NS, longest_pause(k, e)).chars);
    if (e->runs_over_limit)
        text_addf(to, " by its median, though a pause was over the limit in %zu of %zu runs",
                  e->runs_over_limit, e->ok.count);
    if (outside > 0)
        text_addf(to, "; set %s aside for use outside the heap", human_size(outside).chars);
}

static void add_verdict(table *t, const contest *k, const entry *e) {
    begin_entry_row(t, k, e);
    table_text(t, "%s", entry_fits(e) ? "yes" : "no");
    if (!entry_fits(e)) {
        table_text(t, "%s", e->why_not);
        return;
    }
    table_stress(t);
    text remarks = {0};
    describe_fit(&remarks, k, e);
    table_text(t, "%s", remarks.chars);
    text_free(&remarks);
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
        char *summary = verdict_summary(k);
        table_group(t, "%s", summary);
        free(summary);
        for (size_t i = 0; i < k->entries.count; i++)
            add_verdict(t, k, &k->entries.items[i]);
    }
    table_note(t, "Each pause is taken at its median over the runs, times any slowdown. Times "
                  "are this machine's, so a target with other caches will differ. Sizes are for "
                  "64-bit words, unless --word 4 was given.");
    return t;
}
