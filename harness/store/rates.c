#include "harness/store/rates.h"

enum {
    COMFORTABLE_PARTS = 3,
    LADDER_PARTS = 50 /* so that a run that is quicker than the median one has the rung too */
};

rate_list rates_from_text(const char *rates) {
    rate_list found = {0};
    g_autofree string_list words = split_string(rates, ',');
    EACH_IN(word, words)
        LIST_PUSH(found, g_ascii_strtod(word, NULL));
    return found;
}

double highest_rate(const char *rates) {
    const char *comma = strrchr(rates, ',');
    return g_ascii_strtod(comma ? comma + 1 : rates, NULL);
}

/* 20,000, 10,000, 5,000, 2,000 and so on. */
static double rung(int step) {
    static const double divisors[] = {1, 2, 4};
    int decades = step / 3;
    return USUAL_REQUEST_RATE / (divisors[step % 3] * pow(10, decades));
}

static int first_step_within(double request_ns, double parts) {
    int step = 0;
    while (rung(step) * request_ns * parts > 1e9)
        step++;
    return step;
}

rate_list rate_ladder(double request_ns) {
    rate_list rungs = {0};
    for (int step = first_step_within(request_ns, LADDER_PARTS); step >= 0; step--)
        LIST_PUSH(rungs, rung(step));
    return rungs;
}

double comfortable_rate(double request_ns) {
    return rung(first_step_within(request_ns, COMFORTABLE_PARTS));
}

void keep_latency_at_rate(run_record *run) {
    if (json_is_null(run->latency_by_rate))
        run->latency_by_rate = json_array();
    json_t *entry = json_append(run->latency_by_rate, json_object());
    json_set(entry, "rate", run->request_rate);
    fields_to_json(latency_summary_fields, &run->latency_ns, entry);
    json_object_set(entry, "curve", run->latency_curve);
}

static const json_t *entry_at(const run_record *run, double rate) {
    for (size_t i = 0; i < json_array_size(run->latency_by_rate); i++)
        if (json_get_real(json_array_get(run->latency_by_rate, i), "rate") == rate)
            return json_array_get(run->latency_by_rate, i);
    return NULL;
}

latency_summary latency_at_rate(const run_record *run, double rate) {
    latency_summary found = {ABSENT, ABSENT, ABSENT, ABSENT};
    if (entry_at(run, rate))
        fields_from_json(latency_summary_fields, &found, entry_at(run, rate), &(problem){0});
    return found;
}

void move_to_rate(run_record *run, double rate) {
    json_t *curve = json_object_get(entry_at(run, rate), "curve");
    run->request_rate = rate;
    run->latency_ns = latency_at_rate(run, rate);
    json_decref(run->latency_curve);
    run->latency_curve = curve ? json_incref(curve) : json_null();
}
