#include "harness/render/answer.h"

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

void text_add_winners(text *to, const contest *k, entry_test *passes) {
    const entry *best = contest_fastest(k, passes);
    if (!best) {
        text_add(to, k->sample->tracing_only ? "no collector traced it" : "no collector finished");
        return;
    }
    LIST(const char *) close = {0};
    size_t rivals = 0;
    bool judged = true, noisy = false;
    LIST_PUSH(close, best->label);
    for (size_t i = 0; i < k->entries.count; i++) {
        const entry *e = &k->entries.items[i];
        if (e == best || !passes(e) || !entry_is_ranked(e))
            continue;
        rivals++;
        standing place = standing_against(k, e, best);
        judged &= estimate_has_interval(entry_ratio(e, best));
        noisy |= place == STANDING_IN_DOUBT;
        if (place == STANDING_LEADS)
            LIST_PUSH(close, e->label);
    }
    text_add_names(to, close.items, judged ? close.count : 1);
    text_add(to, rivals == 0       ? k->entries.count > 1 ? " alone finished" : " finished"
                 : !judged         ? " looks fastest"
                 : close.count > 1 ? noisy ? " look fastest, too close to call"
                                           : " are fastest, too close to call"
                 : noisy           ? " looks fastest"
                                   : " is fastest");
    free(close.items);
}

static bool lacks_interval(const entry *e) {
    return entry_is_ranked(e) && !estimate_has_interval(e->time);
}

static bool any_entry(const contest *contests, size_t count, entry_test *passes) {
    for (const contest *k = contests; k < contests + count; k++)
        for (size_t i = 0; i < k->entries.count; i++)
            if (passes(&k->entries.items[i]))
                return true;
    return false;
}

bool has_too_few_runs(const contest *contests, size_t count) {
    return any_entry(contests, count, lacks_interval);
}

const char *doubt_about(const contest *contests, size_t count) {
    return has_too_few_runs(contests, count)               ? " (too few runs to be sure)"
           : any_entry(contests, count, entry_is_in_doubt) ? " (the times are too noisy to be sure)"
                                                           : "";
}

char *suite_answer(const suite *u) {
    const collector_mean *best = suite_best(u);
    text answer = {0};
    text_addf(&answer, "Over %zu of %zu workloads%s: %s has the least geometric mean of time",
              u->counted.count, u->contests.count, u->title, best->named->label);
    if (!same_string(best->named->label, u->reference->label))
        text_addf(&answer, ", %s of %s's%s", quantity(UNIT_NUMBER, best->ratio.value).chars,
                  u->reference->label,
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

void text_add_heap_flags(text *to, const entry *e) {
    text_addf(to, "--heap %s", exact_size((uint64_t)entry_heap_bytes(e)).chars);
    if (*entry_run(e)->grow)
        text_addf(to, " --grow %s", entry_run(e)->grow);
}
