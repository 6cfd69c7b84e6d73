#include "harness/results/rates.h"

static uint64_t row_key(const any_record *record) {
    return run_row_key(AS_RECORD(run, record));
}

/* On a target that is so many times slower. NAN if no run served requests. */
static double usual_request_ns(const record_list *runs, double slowdown) {
    g_autofree value_list times = {0};
    EACH_IN(record, *runs) {
        const run_record *run = AS_RECORD(run, record);
        if (has_time(run) && run->requests > 0 && run->service_ns != ABSENT)
            LIST_PUSH(times, slowdown / latency_slowdown_of(run) * (double)run->service_ns /
                                 (double)run->requests);
    }
    return stats_median_of(times).value;
}

void settle_rate(const record_list *runs) {
    double slowdown = 0, least_ns = NAN;
    bool all_can_move = true;
    EACH_IN(record, *runs) {
        const run_record *run = AS_RECORD(run, record);
        all_can_move &= run->rate_chosen || run->service_ns == ABSENT;
        slowdown = run->rate_chosen ? fmax(slowdown, latency_slowdown_of(run)) : slowdown;
    }
    if (slowdown == 0)
        return;
    g_auto(record_groups) rows = group_by(runs, row_key);
    EACH(own, rows)
        least_ns = fmin(least_ns, usual_request_ns(&own->records, slowdown));
    double rate =
        all_can_move && isfinite(least_ns) ? comfortable_rate(least_ns) : USUAL_REQUEST_RATE;
    EACH_IN(record, *runs)
        if (AS_RECORD(run, record)->rate_chosen)
            move_to_rate((run_record *)record, rate);
}

/* NULL if none served requests. */
static const run_record *serving_run(const comparison *c) {
    EACH_IN(r, c->rows)
        if (r->typical && r->typical->requests > 0 && r->typical->service_ns != ABSENT)
            return r->typical;
    return NULL;
}

bool has_lowered_rate(const comparison *c) {
    return serving_run(c) && serving_run(c)->rate_chosen && c->request_rate < USUAL_REQUEST_RATE;
}

rate_list swept_rates(const comparison *c) {
    if (serving_run(c) && strchr(serving_run(c)->rates, ','))
        return rates_from_text(serving_run(c)->rates);
    rate_list near = {0};
    if (!has_lowered_rate(c))
        return near;
    g_autofree rate_list ladder = rate_ladder(1e9 / c->request_rate);
    EACH(rate, ladder)
        if (fabs(log(*rate / c->request_rate)) < log(6))
            LIST_PUSH(near, *rate);
    return near;
}

estimate row_at_rate(const row *r, double rate, measure what) {
    g_autofree value_list values = {0};
    EACH_IN(run, r->served) {
        run_record moved = *run;
        moved.request_rate = rate;
        moved.latency_ns = latency_at_rate(run, rate);
        if (isfinite(measure_of(&moved.head, what)))
            LIST_PUSH(values, measure_of(&moved.head, what));
    }
    return scaled(stats_median_of(values), r->latency_scale);
}

measure tail_latency(const comparison *c) {
    const any_record *run = (const any_record *)serving_run(c);
    return !is_from_too_few(run, MEASURE_LATENCY_P999)  ? MEASURE_LATENCY_P999
           : !is_from_too_few(run, MEASURE_LATENCY_P99) ? MEASURE_LATENCY_P99
                                                        : MEASURE_LATENCY_MAX;
}
