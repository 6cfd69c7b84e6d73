/* One run, as `gclab run` shows it to a person. */
#include "harness/report/caveats.h"
#include "harness/report/latency_table.h"
#include "harness/report/terminal.h"

#define SIZE(bytes) human_size((double)(bytes))
#define TIME(ns) human_time((double)(ns))
#define COUNT(count) human_count(count)

static void begin_line(const char *label) {
    printf("%-12s ", label);
}

static void print_settings(const run_record *run) {
    begin_line("workload");
    puts(run->workload);
    begin_line("collector");
    puts(run->collector);
    begin_line("heap");
    if (*run->grow)
        printf("grows by the rule %s, up to ", run->grow);
    printf("%s", SIZE(run->heap_bytes));
    if (run->memory_bytes != ABSENT)
        printf(" (--heap %s) of %s of memory", exact_size((uint64_t)run->heap_bytes),
               SIZE(run->memory_bytes));
    if (run->peak_live_bytes != ABSENT)
        printf(", for a peak of %s live", SIZE(run->peak_live_bytes));
    if (run->trigger < 1)
        printf(", trigger %g%%", 100 * run->trigger);
    if (run->word_bytes != USUAL_WORD_BYTES)
        printf(", words of %s bytes", COUNT(run->word_bytes));
    if (run->ballast_bytes > 0)
        printf(", ballast %s", SIZE(run->ballast_bytes));
    if (run->stress > 0)
        printf(", stress %s", COUNT(run->stress));
    puts(run->verify ? ", verified" : "");
}

static void print_percentile(const run_record *run, measure what) {
    if (!is_from_too_few(&run->head, what))
        printf("%s %s, ", measures[what].heading, human_time(measure_of(&run->head, what)));
}

static void print_times(const run_record *run) {
    begin_line("time");
    printf("%s, of which %s (%.1f%%) in pauses; %s on the processor\n", TIME(run->total_ns),
           TIME(run->gc_ns), 100 * run->gc_ratio, TIME(run->cpu_ns));
    begin_line("collections");
    printf("%s, of which %s full\n", COUNT(run->collections), COUNT(run->full_collections));
    const pause_summary *pauses = &run->pause_ns;
    if (pauses->count == 0)
        return;
    begin_line("pauses");
    printf("%s: mean %s, median %s, ", COUNT(pauses->count), TIME(pauses->mean), TIME(pauses->p50));
    print_percentile(run, MEASURE_PAUSE_P99);
    printf("longest %s\n", TIME(pauses->max));
    begin_line("phases");
    size_t i = 0;
    EACH_MEMBER(name, phase, run->phase_ns) {
        printf("%s%s %.1f%%", i++ ? ", " : "", name,
               100 * json_number_value(phase) / (double)run->gc_ns);
    }
    putchar('\n');
    begin_line("work");
    printf("%s objects traced, %s copied, at most %s words in a pause\n",
           COUNT(run->traced_objects), SIZE(run->copied_bytes), COUNT(run->max_pause_words));
}

static void print_requests(const run_record *run) {
    if (run->requests <= 0)
        return;
    double load = measure_of(&run->head, MEASURE_LOAD);
    begin_line("requests");
    printf("%s, arriving at %s a second; load %s\n", COUNT(run->requests),
           arrival_rate(run->request_rate), quantity(UNIT_SHARE, load));
    const latency_summary *latency = &run->latency_ns;
    begin_line("latency");
    printf("median %s, ", TIME(latency->p50));
    print_percentile(run, MEASURE_LATENCY_P99);
    print_percentile(run, MEASURE_LATENCY_P999);
    printf("longest %s\n", TIME(latency->max));
    if (load > 1) {
        begin_line("");
        puts(OVERLOAD_ADVICE);
    }
}

static void print_collectors_own(const run_record *run) {
    size_t i = 0;
    EACH_MEMBER(name, phase, run->between_pauses_ns) {
        begin_line(i++ ? "" : "not paused");
        printf("%s %s, as part of the mutator's time\n", name, TIME(json_integer_value(phase)));
    }
    i = 0;
    EACH_MEMBER(name, counter, run->counters) {
        begin_line(i++ ? "" : "counters");
        printf("%s %s\n", name, COUNT(json_integer_value(counter)));
    }
}

static void print_memory(const run_record *run) {
    begin_line("allocated");
    printf("%s in %s objects\n", SIZE(run->allocated_bytes), COUNT(run->allocated_objects));
    begin_line("live at end");
    printf("%s in %s objects; the collector retains %s\n", SIZE(run->live_bytes),
           COUNT(run->live_objects), SIZE(run->retained_bytes));
    if (*run->grow) {
        begin_line("heap size");
        printf("%s on average, %s at its greatest\n", SIZE(run->mean_heap_bytes),
               SIZE(run->peak_heap_bytes));
    }
    const overhead_summary *peak = &run->overhead_bytes;
    begin_line("overhead");
    printf("%s at its peak\n", human_size(measure_of(&run->head, MEASURE_OVERHEAD)));
    begin_line("");
    printf("reserve %s, tables %s, fragmentation %s, outside %s; padding ever added %s\n",
           SIZE(peak->reserve), SIZE(peak->tables), SIZE(peak->fragmentation), SIZE(peak->outside),
           SIZE(peak->padding));
    if (run->peak_rss_bytes != ABSENT) {
        begin_line("peak RSS");
        puts(SIZE(run->peak_rss_bytes));
    }
}

void print_run_summary(const run_record *run) {
    print_settings(run);
    begin_line("outcome");
    puts(outcome_name(run->outcome));
    if (run->outcome != OUTCOME_OK)
        return;
    begin_line("result");
    printf("%lld\n", (long long)run->result);
    print_times(run);
    print_requests(run);
    print_collectors_own(run);
    print_memory(run);
    if (run->tracing_only)
        puts("This workload makes no garbage: it measures tracing and locality, not "
             "throughput.\n" BALLAST_ADVICE);
}
