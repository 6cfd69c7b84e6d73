/* What a queue of requests would have seen, worked out from the time that each took to serve. */
#include "harness/runner/stopwatch.h"
#include "harness/store/rates.h"

/* A request starts when it has arrived and a thread is free (Lindley's recursion, as Kiefer and
 * Wolfowitz extended it to several servers). */
static void queue_up(int64_t *times, size_t count, double interval_ns, size_t threads) {
    g_autofree double *waits = must_alloc(threads, sizeof *waits);
    for (size_t i = 0, freest = 0; i < count; i++) {
        times[i] = llround(waits[freest] += (double)times[i]);
        for (size_t t = freest = 0; t < threads; t++) {
            waits[t] = fmax(0, waits[t] - interval_ns);
            freest = waits[t] < waits[freest] ? t : freest;
        }
    }
}

enum {
    ALL = 100000000 /* the requests, in the parts that percentiles are given in */
};

/* By nearest rank, the time that all but `slower` parts of the requests stay within. */
static int64_t percentile(const int64_t *sorted, size_t count, uint64_t slower) {
    return sorted[count - 1 - MIN(count * slower / ALL, count - 1)];
}

/* Five points to each further nine, as far as at least one request lies beyond. */
static json_t *curve_of(const int64_t *sorted, size_t count) {
    static const uint64_t tenths[] = {10, 7, 5, 3, 2};
    json_t *curve = json_array();
    for (uint64_t decade = ALL / 10; decade > 0; decade /= 10) {
        for (size_t i = 0; i < G_N_ELEMENTS(tenths) && count * tenths[i] * decade >= ALL; i++) {
            uint64_t slower = tenths[i] * decade;
            json_t *point = json_append(curve, json_array());
            json_append(point, (double)(ALL - slower) / ALL);
            json_append(point, percentile(sorted, count, slower));
        }
    }
    return curve;
}

void add_latencies(run_record *run, double rate, double slowdown, size_t threads,
                   int64_t *service_ns, size_t count) {
    if (count == 0)
        return;
    run->requests = (int64_t)count;
    run->request_rate = rate;
    run->latency_slowdown = slowdown == 1 ? NAN : slowdown;
    run->service_ns = 0;
    for (size_t i = 0; i < count; i++)
        run->service_ns += service_ns[i] = llround(slowdown * (double)service_ns[i]);
    run->service_ns /= (int64_t)threads;
    int64_t *latencies = service_ns;
    queue_up(latencies, count, 1e9 / rate, threads);
    qsort(latencies, count, sizeof *latencies, compare_times);
    run->latency_ns = (latency_summary){.p50 = percentile(latencies, count, ALL / 2),
                                        .p99 = percentile(latencies, count, ALL / 100),
                                        .p999 = percentile(latencies, count, ALL / 1000),
                                        .max = latencies[count - 1]};
    json_decref(run->latency_curve);
    run->latency_curve = curve_of(latencies, count);
}

void add_latencies_at(run_record *run, const char *rates, double slowdown, size_t threads,
                      const int64_t *service_ns, size_t count) {
    if (count == 0)
        return;
    double request_ns = 0;
    for (size_t i = 0; i < count; i++)
        request_ns += slowdown * (double)service_ns[i] / (double)(count * threads);
    g_autofree rate_list wanted = rates ? rates_from_text(rates) : rate_ladder(request_ns);
    EACH(rate, wanted) {
        g_autofree int64_t *times = g_memdup2(service_ns, count * sizeof *times);
        add_latencies(run, *rate, slowdown, threads, times, count);
        if (!rates || wanted.count > 1)
            keep_latency_at_rate(run);
    }
    if ((run->rate_chosen = !rates))
        move_to_rate(run, comfortable_rate(request_ns));
}
