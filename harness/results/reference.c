#include "harness/results/reference.h"

#include "harness/results/groups.h"
#include "harness/results/measures.h"

/* 0 if it does not answer to the name, and more if it answers better. A bare name means that
 * collector at its defaults or, failing that, with other options. A name also stands for each of
 * its builds. */
static int match_name(const char *collector, const char *named) {
    const char *own = collector_label(collector), *wanted = collector_label(named);
    size_t name = strcspn(wanted, ":");
    if (strncmp(own, wanted, name) != 0 || !strchr("@:", own[name]))
        return 0;
    bool same_options = g_str_equal(strchrnul(own, ':'), wanted + name);
    return same_options || !strchr(named, ':') ? 1 + 2 * same_options + (own[name] != '@') : 0;
}

size_t find_baseline(const candidate_list *candidates, const char *named) {
    bool is_named = named && *named;
    size_t found = is_named ? SIZE_MAX : 0;
    int64_t best = 0;
    for (size_t i = 0; i < candidates->count; i++) {
        const baseline_candidate *own = &candidates->items[i];
        int64_t merit =
            is_named ? MAX(match_name(own->collector, named), g_strcmp0(own->label, named) ? 0 : 4)
            : own->may_be_default ? INT64_MAX - MAX(own->position, 0)
                                  : 0;
        found = merit > best ? i : found;
        best = MAX(best, merit);
    }
    return found;
}

const any_record *cycles_baseline(const record_list *records, const char *named) {
    g_autofree candidate_list candidates = {0};
    const char *recorded = NULL;
    EACH_IN(record, *records) {
        const cache_record *own = AS_RECORD(cache, record);
        LIST_PUSH(candidates, (baseline_candidate){own->collector, own->collector_position, true,
                                                   label_of(record)});
        recorded = *own->baseline ? own->baseline : recorded;
    }
    size_t found = find_baseline(&candidates, named ? named : recorded);
    return found < records->count ? records->items[found] : NULL;
}

double cycles_ratio(const any_record *record, const any_record *baseline) {
    if (!baseline || baseline->outcome != OUTCOME_OK || record->outcome != OUTCOME_OK)
        return NAN;
    return measure_of(record, MEASURE_CYCLES) / measure_of(baseline, MEASURE_CYCLES);
}

/* A run that finished comes after a failure in the same place, which it was made to replace. */
static bool comes_after(const run_record *a, const run_record *b) {
    if (a->repetition != b->repetition)
        return a->repetition > b->repetition;
    return a->heat != b->heat ? a->heat > b->heat : a->outcome == OUTCOME_OK;
}

/* Rounds that stop at a precision leave a collector out once it fails. Under --runs, it stays in
 * every round unless it is cut off. */
eligibility eligibility_of(const repeats *runs) {
    const run_record *last = NULL;
    bool is_timed = false, is_flawed = false;
    EACH_IN(run, *runs) {
        last = !last || comes_after(run, last) ? run : last;
        is_timed |= has_time(run);
        is_flawed |= run->outcome != OUTCOME_OK || has_minority_page_size(run);
    }
    if (last && !is_timed)
        return ELIGIBILITY_NO_TIME;
    if (last && last->outcome != OUTCOME_OK && (last->precision > 0 || last->cut_off))
        return ELIGIBILITY_DROPPED_OUT;
    return is_flawed ? ELIGIBILITY_FLAWED : ELIGIBILITY_SOUND;
}

size_t best_reference(const eligibility *rows, size_t count, size_t named) {
    size_t best = 0;
    for (size_t i = 1; i < count; i++)
        best = rows[i] > rows[best] ? i : best;
    if (count == 0 || rows[best] == ELIGIBILITY_NO_TIME)
        return SIZE_MAX;
    return named < count && rows[named] >= MIN(rows[best], ELIGIBILITY_FLAWED) ? named : best;
}

size_t choose_reference(const repeats *const *rows, size_t count, size_t named) {
    g_autofree eligibility *offered = must_alloc(count, sizeof *offered);
    for (size_t i = 0; i < count; i++)
        offered[i] = rows[i] ? eligibility_of(rows[i]) : ELIGIBILITY_NO_TIME;
    size_t chosen = best_reference(offered, count, named);
    return chosen < count && offered[chosen] >= ELIGIBILITY_FLAWED ? chosen : SIZE_MAX;
}
