#include "harness/results/measures.h"

#include "harness/results/profile.h"
#include "harness/store/pauses.h"
#include "harness/store/record_types.h"

const measure_row measures[] = {
#define MEASURE(id, type, topic, unit, field, name, heading, reading, meaning)                     \
    {&type##_type, TOPIC_##topic, UNIT_##unit, field, name, heading, meaning},
#include "harness/results/measures.def"
#undef MEASURE
};

double known(int64_t count) {
    return count == ABSENT ? NAN : (double)count;
}

static double share_of(int64_t part, int64_t whole) {
    return whole > 0 ? known(part) / (double)whole : NAN;
}

static double summed_overhead(const run_record *run) {
    const overhead_summary *part = &run->overhead_bytes;
    return known(part->reserve) + known(part->tables) + known(part->fragmentation) +
           known(part->outside) + known(part->padding);
}

/* A record may predate the field. Its parts' peaks then bound it, unless objects were padded. */
static double peak_overhead(const run_record *run) {
    if (run->peak_overhead_bytes != ABSENT || run->overhead_bytes.padding != 0)
        return known(run->peak_overhead_bytes);
    return fmin(summed_overhead(run), known(run->heap_bytes) + known(run->overhead_bytes.outside));
}

static double phase_share(const run_record *run, const char *phase) {
    return json_get_real(run->phase_ns, phase) / known(run->gc_ns);
}

static pause_row nth_pause(const run_record *run, size_t index) {
    pause_list pauses = {0};
    problem unread;
    bool found = pauses_of_run(run, &pauses, &unread) && index < pauses.count;
    pause_row row = found ? pauses.items[index] : (pause_row){ABSENT, ABSENT, ABSENT, "", 0, 0};
    free(pauses.items);
    return row;
}

double measure_of(const any_record *record, measure what) {
    switch (record && record->type == measures[what].type ? what : MEASURE_COUNT) {
#define MEASURE(id, type, topic, unit, field, name, heading, reading, meaning)                     \
    case MEASURE_##id: {                                                                           \
        const type##_record *r = AS_RECORD(type, record);                                          \
        return reading;                                                                            \
    }
#include "harness/results/measures.def" // NOLINT(readability-duplicate-include)
    default:
        return NAN;
    }
}

bool is_column_of(measure what, measure_topic topic) {
    return measures[what].topic == topic && measures[what].heading;
}

bool is_from_too_few(const any_record *record, measure what) {
    switch (what) {
    case MEASURE_PAUSE_P99:
        return measure_of(record, MEASURE_PAUSES) < 100;
    case MEASURE_LATENCY_P99:
        return measure_of(record, MEASURE_REQUESTS) < 100;
    case MEASURE_LATENCY_P999:
        return measure_of(record, MEASURE_REQUESTS) < 1000;
    default:
        return false;
    }
}
