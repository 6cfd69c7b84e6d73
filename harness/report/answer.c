#include "harness/report/answer.h"

size_t text_add_collectors(GString *to, const contest *k, entry_test *passes) {
    const char **names = must_alloc(k->entries.count, sizeof *names);
    size_t count = 0;
    for (size_t i = 0; i < k->entries.count; i++)
        if (passes(&k->entries.items[i]))
            names[count++] = k->entries.items[i].label;
    g_string_append(to, join_names(&(string_list){names, count, 0}));
    free(names);
    return count;
}

void text_add_winners(GString *to, const contest *k, entry_test *passes) {
    const entry *best = contest_fastest(k, passes);
    if (!best) {
        g_string_append(to, k->sample->tracing_only ? "no collector traced it"
                                                    : "no collector finished");
        return;
    }
    string_list close = {0};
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
    g_string_append(to, judged ? join_names(&close) : best->label);
    g_string_append(to, rivals == 0       ? k->entries.count > 1 ? " alone finished" : " finished"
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

const char *suite_answer(const suite *u) {
    const collector_mean *best = suite_best(u);
    g_autoptr(GString) answer = g_string_new(NULL);
    g_string_append_printf(answer,
                           "Over %zu of %zu workloads%s: %s has the least geometric mean of time",
                           u->counted.count, u->contests.count, u->title, best->named->label);
    if (!g_str_equal(best->named->label, u->reference->label))
        g_string_append_printf(
            answer, ", %s of %s's%s", quantity(UNIT_NUMBER, best->ratio.value), u->reference->label,
            estimate_has_interval(best->ratio) && stats_is_tie(best->ratio) ? ", which is a tie"
                                                                            : "");
    g_string_append(answer,
                    estimate_has_interval(best->ratio) ? "." : " (too few runs to be sure).");
    return g_intern_string(answer->str);
}

const char *describe_interference(const comparison *c) {
    size_t runs = 0, disturbed = count_disturbed_runs(c, &runs);
    return disturbed == 0
               ? NULL
               : format_string("%zu of %zu runs were off the processor for over a tenth of their "
                               "time: something else is using this machine, or they slept",
                               disturbed, runs);
}

void text_add_heap_flags(GString *to, const entry *e) {
    g_string_append_printf(to, "--heap %s", exact_size((uint64_t)entry_heap_bytes(e)));
    if (*entry_run(e)->grow)
        g_string_append_printf(to, " --grow %s", entry_run(e)->grow);
}
