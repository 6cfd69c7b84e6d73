#include "harness/report/caveats.h"

#include "harness/report/answer.h"
#include "harness/results/label.h"
#include "harness/results/verdict.h"

enum {
    MOST_NOTES = 12
};

void add_builds_note(table *t) {
    table_note(t, "NAME@BUILD: the records come from several builds or environments, each named "
                  "after its folder or by a hash. The report's last section describes them.");
}

typedef struct {
    size_t fewest_runs, most_runs, notes;
    bool never_collected, tracing_only, stand_in, unpaired, pauses_unjudged;
    bool builds, strays;
} caveats;

static void note_failure(table *t, const contest *k, const entry *e) {
    const char *name = outcome_name(e->failure->outcome), *message = e->failure->message;
    table_note(t, "%s, %s: %s in %zu of %zu runs, which are not in the figures%s%s", k->title,
               e->label, name, e->failures, e->failures + e->ok.count, *message ? ": " : ".",
               message);
}

static bool had_small_pages(const entry *e) {
    return e->typical && !e->typical->huge_pages && e->typical->huge_page_bytes != ABSENT;
}

/* Once, for the first table in which it matters. */
static void note_small_pages(table *t, const contest_list *contests) {
    bool told = false;
    for (size_t n = 0; n < contests->count && !told; n++) {
        const contest *k = contests->items[n];
        bool some_had_huge = false;
        for (const entry *e = k->entries.items; e < k->entries.items + k->entries.count; e++)
            some_had_huge |= e->typical && e->typical->huge_pages;
        g_autoptr(GString) names = g_string_new(NULL);
        told = some_had_huge && text_add_collectors(names, k, had_small_pages);
        if (told)
            table_note(t,
                       "Without the huge pages that the others had: %s. Memory from malloc "
                       "usually lacks them.",
                       names->str);
    }
}

/* Adds "2 for parallel" once, and nothing for a serial entry. */
static void list_cores(string_list *list, const entry *e) {
    long long cores = e->typical ? e->typical->cores : ABSENT;
    if (cores < 1 || (cores == 1 && !is_built_in_with_threads(e->collector)))
        return;
    add_once(list, format_string("%lld for %s", cores, e->label));
}

/* A collector's name does not say how many cores its threads were allowed. */
static void note_cores(table *t, const contest_list *contests) {
    g_autofree string_list cores = {0};
    for (size_t n = 0; n < contests->count; n++)
        for (size_t i = 0; i < contests->items[n]->entries.count; i++)
            list_cores(&cores, &contests->items[n]->entries.items[i]);
    g_autoptr(GString) names = g_string_new(NULL);
    g_string_append(names, join_names(&cores));
    if (cores.count)
        table_note(t, "Cores: %s. A serial collector has one.", names->str);
}

static void gather_caveats(table *t, const contest *k, caveats *found) {
    found->tracing_only |= k->sample->tracing_only;
    found->pauses_unjudged |= k->pauses_unjudged;
    found->stand_in |= contest_has_stand_in(k);
    for (size_t i = 0; i < k->entries.count; i++) {
        const entry *e = &k->entries.items[i];
        if (e->failure && (e->typical || outcome_is_fault(e->failure->outcome)) &&
            found->notes++ < MOST_NOTES)
            note_failure(t, k, e);
        double leaked = leaked_by(entry_run(e));
        if (leaked > 0 && found->notes++ < MOST_NOTES)
            table_note(t, "%s, %s: it leaks cycles, and held %s of garbage when it %s.", k->title,
                       e->label, human_size(leaked), e->typical ? "finished" : "ran out of memory");
        if (!e->typical || traced_nothing(e->typical))
            continue;
        found->strays |= entry_is_stray(e);
        found->builds |= *e->typical->variant && !entry_is_stray(e);
        found->unpaired |= e != k->reference && !repeats_are_paired(&e->ok, &k->reference->ok);
        found->never_collected |= entry_never_collected(e) && !g_str_equal(e->collector, "none");
        if (e->ok.count < found->fewest_runs)
            found->fewest_runs = e->ok.count;
        if (e->ok.count > found->most_runs)
            found->most_runs = e->ok.count;
    }
}

void add_caveats(table *t, const contest_list *contests, bool has_ratios) {
    caveats found = {.fewest_runs = SIZE_MAX};
    for (size_t n = 0; n < contests->count; n++)
        gather_caveats(t, contests->items[n], &found);
    if (found.notes > MOST_NOTES)
        table_note(t, "And %zu more like these.", found.notes - MOST_NOTES);
    if (found.most_runs == 0)
        return;
    const char *runs = format_string(found.fewest_runs < found.most_runs ? "%zu to %zu runs"
                                     : found.most_runs == 1              ? "%zu run"
                                                                         : "%zu runs",
                                     found.fewest_runs, found.most_runs);
    table_note(t, "Medians of %s.", runs);
    if (found.fewest_runs < STATS_MIN_RUNS)
        table_note(t,
                   "Too few runs for a confidence interval, or to tell collectors apart: that "
                   "takes %d.",
                   STATS_MIN_RUNS);
    if (found.builds)
        add_builds_note(t);
    if (found.strays)
        table_note(t, "The kernel gave huge pages to only some of a collector's runs. The fewer "
                      "have a row of their own.");
    note_small_pages(t, contests);
    note_cores(t, contests);
    if (found.unpaired)
        table_note(t, "Some runs were not interleaved with the baseline's, so their ratio is that "
                      "of two medians, which a machine's changes of speed can move.");
    if (found.pauses_unjudged)
        table_note(t, "There is no verdict on pauses where the workload makes no garbage, since "
                      "its collections were all forced.");
    if (found.stand_in && has_ratios)
        table_note(t, "Where the baseline has no time, the first collector that finished stands in "
                      "as the base.");
    if (found.never_collected && has_ratios)
        table_note(t,
                   "A run with 0 GCs never collected, and says nothing about its collector: try "
                   "a %s.",
                   *contests->items[0]->sample->grow ? "larger workload" : "smaller --heap");
    if (found.tracing_only)
        table_note(t, "A heap snapshot or dump makes no garbage: its time is tracing alone, not "
                      "throughput. " BALLAST_ADVICE);
}
