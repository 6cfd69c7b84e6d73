#include "harness/render/answer.h"

#include <math.h>

enum {
    MOST_CLAUSES = 20
};

size_t text_add_collectors(text *to, const contest *k, entry_test *passes) {
    const char **names = must_alloc(k->entries.count, sizeof *names);
    size_t count = 0;
    for (size_t i = 0; i < k->entries.count; i++)
        if (passes(&k->entries.items[i]))
            names[count++] = k->entries.items[i].label;
    text_add_names(to, names, count);
    free(names);
    return count;
}

static const entry *least(const contest *k, entry_test *passes, measure what) {
    const entry *best = NULL;
    double lowest = INFINITY;
    for (size_t i = 0; i < k->entries.count; i++) {
        const entry *e = &k->entries.items[i];
        double value = entry_median(e, what).value;
        if (passes(e) && value < lowest) {
            best = e;
            lowest = value;
        }
    }
    return best;
}

void text_add_winners(text *to, const contest *k, entry_test *passes) {
    const entry *best = contest_fastest(k, passes);
    if (!best) {
        text_add(to, k->sample->tracing_only ? "no collector traced it" : "no collector finished");
        return;
    }
    LIST(const char *) tied = {0};
    size_t rivals = 0;
    bool judged = true;
    LIST_PUSH(tied, best->label);
    for (size_t i = 0; i < k->entries.count; i++) {
        const entry *e = &k->entries.items[i];
        if (e == best || !passes(e) || !entry_is_ranked(e))
            continue;
        estimate ratio = entry_ratio(e, best);
        rivals++;
        judged &= estimate_has_interval(ratio);
        if (stats_is_tie(ratio))
            LIST_PUSH(tied, e->label);
    }
    text_add_names(to, tied.items, judged ? tied.count : 1);
    text_add(to, rivals == 0      ? k->entries.count > 1 ? " alone finished" : " finished"
                 : !judged        ? " looks fastest"
                 : tied.count > 1 ? " tie for fastest"
                                  : " is fastest");
    free(tied.items);
}

static bool did_not_finish(const entry *e) {
    return !entry_finished(e);
}

static void add_times(text *to, const contest *k) {
    text_add_winners(to, k, entry_finished);
    if (!k->fastest)
        return;
    text_addf(to, ", in %s", human_time(k->fastest->time.value).chars);
    if (entry_is_ranked(k->baseline) && !stats_is_tie(k->fastest->ratio))
        text_addf(to, ", which is %s of %s's time",
                  quantity(UNIT_NUMBER, k->fastest->ratio.value).chars, k->baseline->label);
}

/* Neighbouring heap sizes with the same winners share a clause. */
static void add_winners_by_heap(text *to, const heap_sweep *s) {
    text winners = {0};
    const contest *first = s->contests.items, *end = first + s->contests.count;
    size_t clauses = 0;
    text_add_winners(&winners, first, entry_finished);
    for (const contest *k = first + 1; k <= end && clauses < MOST_CLAUSES; k++) {
        text next = {0};
        if (k < end)
            text_add_winners(&next, k, entry_finished);
        if (!same_string(text_string(&next), text_string(&winners))) {
            text_addf(to, "%s%s %s", clauses++ ? "; " : "", first == k - 1 ? "in" : "from",
                      first->heap_name);
            if (first != k - 1)
                text_addf(to, " to %s", k[-1].heap_name);
            text_addf(to, ", %s", winners.chars);
            first = k;
        }
        text_free(&winners);
        winners = next;
    }
    text_free(&winners);
}

static void add_pauses_and_failures(text *to, const heap_sweep *s) {
    const contest *k = sweep_focus(s);
    text where = {0}, failed = {0}, idle = {0};
    if (s->contests.count > 1)
        text_addf(&where, " in %s", k->heap_name);
    text_add_collectors(&failed, k, did_not_finish);
    text_add_collectors(&idle, k, entry_never_collected);
    const entry *calmest = least(k, entry_is_ranked, MEASURE_PAUSE_MAX);
    if (calmest && k->entries.count > 1)
        text_addf(to, " The longest pause%s is least under %s: %s.", text_string(&where),
                  calmest->label, human_time(entry_median(calmest, MEASURE_PAUSE_MAX).value).chars);
    if (k->fastest && failed.length)
        text_addf(to, " Did not finish%s: %s.", text_string(&where), failed.chars);
    if (idle.length)
        text_addf(to, " Never collected%s: %s.", text_string(&where), idle.chars);
    text_free(&where);
    text_free(&failed);
    text_free(&idle);
}

void text_add_doubt(text *to, const contest *contests, size_t count) {
    bool few = false;
    for (const contest *k = contests; k < contests + count; k++)
        for (size_t i = 0; i < k->entries.count; i++)
            few |= entry_is_ranked(&k->entries.items[i]) &&
                   !estimate_has_interval(k->entries.items[i].time);
    text_add(to, few ? " (too few runs to be sure)." : ".");
}

char *sweep_answer(const heap_sweep *s) {
    text answer = {0};
    text_addf(&answer, "%s: ", s->contests.count == 1 ? s->contests.items[0].title : s->title);
    if (s->contests.count == 1)
        add_times(&answer, &s->contests.items[0]);
    else
        add_winners_by_heap(&answer, s);
    text_add_doubt(&answer, s->contests.items, s->contests.count);
    add_pauses_and_failures(&answer, s);
    return text_take(&answer);
}

char *suite_answer(const suite *u) {
    const collector_mean *best = u->means.items;
    for (size_t m = 1; m < u->means.count; m++)
        if (u->means.items[m].ratio.value < best->ratio.value)
            best = &u->means.items[m];
    text answer = {0};
    text_addf(&answer, "Over %zu of %zu workloads%s: %s has the least geometric mean of time",
              u->counted.count, u->contests.count, u->title, best->named->label);
    if (!same_string(best->named->label, u->baseline->label))
        text_addf(&answer, ", %s of %s's%s", quantity(UNIT_NUMBER, best->ratio.value).chars,
                  u->baseline->label,
                  estimate_has_interval(best->ratio) && stats_is_tie(best->ratio)
                      ? ", which is a tie"
                      : "");
    text_add(&answer, estimate_has_interval(best->ratio) ? "." : " (too few runs to be sure).");
    return text_take(&answer);
}

char *describe_interference(const comparison *c) {
    size_t runs = 0, disturbed = count_disturbed_runs(c, &runs);
    return disturbed == 0
               ? NULL
               : format_string("%zu of %zu runs were off the processor for over a tenth of their "
                               "time: something else is using this machine, or they slept",
                               disturbed, runs);
}
