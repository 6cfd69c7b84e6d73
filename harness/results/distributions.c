#include "harness/results/distributions.h"

#include "harness/store/pauses.h"

static pause_class class_of(const pause_row *row) {
    if (g_str_equal(row->kind, "partial"))
        return PAUSES_MINOR;
    if (g_str_equal(row->kind, "step") || g_str_equal(row->kind, "cycle"))
        return PAUSES_STEPS;
    return g_str_equal(row->kind, "full") ? PAUSES_MAJOR : PAUSES_OTHER;
}

/* Each point has a twentieth fewer above it than the last, which is even on a plot of the tail. */
static distribution rank_class(const pause_list *pauses, pause_class wanted) {
    double *lengths = must_alloc(pauses->count, sizeof *lengths);
    size_t count = 0;
    for (size_t i = 0; i < pauses->count; i++)
        if (class_of(&pauses->items[i]) == wanted)
            lengths[count++] = (double)pauses->items[i].length_ns;
    stats_sort(lengths, count);
    distribution ranked = {0};
    for (size_t i = 0; i < count; i += MAX(1, (count - i) / 20))
        LIST_PUSH(ranked, (ranked_time){(double)i / (double)count, lengths[i]});
    free(lengths);
    return ranked;
}

void pause_distributions(const entry *e, distribution classes[PAUSE_CLASSES]) {
    pause_list pauses = {0};
    problem unread;
    if (!e->typical || !pauses_of_run(e->typical, &pauses, &unread))
        pauses.count = 0;
    if (e->has_steady_pauses)
        take_steady_lengths(&e->as_run, &pauses);
    for (pause_class each = 0; each < PAUSE_CLASSES; each++)
        classes[each] = rank_class(&pauses, each);
    free(pauses.items);
}

static ranked_time latency_point(const run_record *run, size_t index) {
    if (index >= json_array_size(run->latency_curve))
        return (ranked_time){NAN, NAN};
    const json_t *pair = json_array_get(run->latency_curve, index);
    return (ranked_time){json_number_at(pair, 0), json_number_at(pair, 1)};
}

distribution latency_distribution(const entry *e) {
    distribution ranked = {0};
    double *latencies = must_alloc(e->ok.count, sizeof *latencies);
    for (size_t i = 0; e->typical && i < json_array_size(e->typical->latency_curve); i++) {
        double share = latency_point(e->typical, i).share;
        size_t count = 0;
        for (size_t r = 0; r < e->ok.count; r++)
            if (latency_point(e->ok.items[r], i).share == share)
                latencies[count++] = latency_point(e->ok.items[r], i).ns;
        stats_sort(latencies, count);
        LIST_PUSH(ranked, (ranked_time){share, stats_median(latencies, count).value});
    }
    free(latencies);
    return ranked;
}
