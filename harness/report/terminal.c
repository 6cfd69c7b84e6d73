/* Results as a terminal shows them: comparisons as tables, and one run as a list. */
#include "harness/report/views.h"

enum {
    MOST_GRIDS = 6
};

void print_table(FILE *out, const char *lead, table *t) {
    if (!t)
        return;
    fputs(lead, out);
    table_write(t, TABLE_TERMINAL, out);
    table_free(t);
}

static table *machine_notes(const comparison_set *set) {
    table *t = table_new();
    for (size_t i = 0; i < set->machines.count; i++)
        table_note(t, "Machine %zu: %s", i + 1, describe_machine(set->machines.items[i]));
    table_note(t, "Times are never pooled or compared across machines.");
    return t;
}

/* The grids share one key, under the last. */
static void print_grids(FILE *out, const comparison_list *swept, bool is_first, bool has_page) {
    for (size_t i = 0; i < swept->count; is_first = false) {
        const heap_sweep *s = swept->items[i]->sweep;
        table *grid = sweep_grid(s);
        i += s->comparisons.count;
        if (i == swept->count) {
            add_grid_key(grid, swept);
            add_caveats(grid, swept, false);
            table_note(
                grid, has_page
                          ? "The report's page has every figure."
                          : "For every figure, give one size, or --out DIR for a page, or --json.");
        }
        print_table(out, is_first ? "" : "\n", grid);
    }
}

/* With many workloads, their grids would bury the answer. A verdict has no mean, so it needs them.
 */
static bool print_means_alone(FILE *out, const comparison_set *set) {
    EACH_IN(c, set->comparisons)
        if (c->has_verdict || has_own_rate(c->sample) || c->sweep->comparisons.count == 1)
            return false;
    g_autofree table_list grids =
        set->sweeps.count > MOST_GRIDS ? means_grids(&set->suites) : (table_list){0};
    EACH(grid, grids) {
        if (grid == grids.items + grids.count - 1) {
            add_caveats(*grid, &set->comparisons, false);
            table_note(*grid, "The report's page has each workload's times, pauses and latency.");
        }
        print_table(out, grid == grids.items ? "" : "\n", *grid);
    }
    return grids.count > 0;
}

void print_comparison(FILE *out, const comparison_set *set, const record_list *searches,
                      bool has_page) {
    if (has_page && print_means_alone(out, set))
        return;
    g_autofree comparison_list single = {0}, swept = {0}, in_focus = {0};
    EACH_IN(c, set->comparisons) {
        LIST_PUSH(*(c->sweep->comparisons.count == 1 ? &single : &swept), c);
        if (c == c->sweep->focus)
            LIST_PUSH(in_focus, c);
    }
    print_table(out, "", view_table(VIEW_SUMMARY, &single));
    print_grids(out, &swept, single.count == 0, has_page);
    print_table(out, "\n", view_table_of(VIEW_OVERHEAD, &single, times_differ));
    print_table(out, "\n", view_table(VIEW_GROWTH, &set->comparisons));
    print_table(out, "\n", view_table(VIEW_LATENCY, &in_focus));
    EACH_IN(c, in_focus)
        if (has_own_rate(c->sample))
            print_table(out, "\n", rates_table(c));
    if (set->machines.count > 1)
        print_table(out, "\n", machine_notes(set));
    print_table(out, "\n", least_heaps_table(searches));
    g_autofree table_list grids = means_grids(&set->suites);
    EACH_IN(grid, grids)
        print_table(out, "\n", grid);
    if (set->suites.count && !grids.count)
        print_table(out, "\n", means_table(&set->suites));
    if (count_rows(&set->rows, times_differ) && !grids.count)
        print_table(out, "\n", mean_overheads_table(&set->suites));
    print_table(out, "\n", view_table(VIEW_VERDICT, &single));
}

void print_cycles(FILE *out, const char *lead, const record_list *records, const char *baseline) {
    g_auto(record_groups) groups = group_records(records, &cache_type);
    if (groups.count > 0) {
        print_table(out, lead, cache_table(records));
        print_table(out, "\n", cycles_table(&groups, baseline));
        print_table(out, "\n", cycle_means_table(&groups, baseline));
    }
}

#define SIZE(bytes) human_size((double)(bytes))
#define TIME(ns) human_time((double)(ns))
#define COUNT(count) human_count(count)

static PRINTF_LIKE(2) void print_line(const char *label, const char *format, ...) {
    printf("%-12s %s\n", label, FORMATTED(format));
}

static void print_heap(const run_record *run) {
    g_autoptr(GString) to = g_string_new(NULL);
    if (*run->grow)
        g_string_append_printf(to, "grows by the rule %s, up to ", run->grow);
    g_string_append(to, SIZE(run->heap_bytes));
    if (run->memory_bytes != ABSENT)
        g_string_append_printf(to, " (--heap %s) of %s of memory",
                               exact_size((uint64_t)run->heap_bytes), SIZE(run->memory_bytes));
    if (run->xmin.multiple > 0)
        g_string_append_printf(to, ", where 1xmin is %s", SIZE(run->xmin.bytes));
    if (run->peak_live_bytes != ABSENT)
        g_string_append_printf(to, ", for a peak of %s live", SIZE(run->peak_live_bytes));
    if (run->trigger < 1)
        g_string_append_printf(to, ", trigger %g%%", 100 * run->trigger);
    if (run->word_bytes != USUAL_WORD_BYTES)
        g_string_append_printf(to, ", words of %s bytes", COUNT(run->word_bytes));
    if (run->ballast_bytes > 0)
        g_string_append_printf(to, ", ballast %s", SIZE(run->ballast_bytes));
    if (run->stress > 0)
        g_string_append_printf(to, ", stress %s", COUNT(run->stress));
    print_line("heap", "%s%s", to->str, run->verify ? ", verified" : "");
}

/* "p99 1.20 ms, ", or "" if it would be from too few. */
static const char *percentile(const run_record *run, measure what) {
    const char *time = human_time(measure_of(&run->head, what));
    return is_from_too_few(&run->head, what)
               ? ""
               : format_string("%s %s, ", measures[what].heading, time);
}

static void print_pauses(const run_record *run) {
    const pause_summary *pauses = &run->pause_ns;
    print_line("pauses", "%s: mean %s, median %s, %slongest %s", COUNT(pauses->count),
               TIME(pauses->mean), TIME(pauses->p50), percentile(run, MEASURE_PAUSE_P99),
               TIME(pauses->max));
    g_autofree string_list phases = {0};
    EACH_MEMBER(name, ns, run->phase_ns)
        LIST_PUSH(phases, format_string("%s %.1f%%", name,
                                        100 * json_number_value(ns) / (double)run->gc_ns));
    print_line("phases", "%s", join_strings(&phases, ", "));
    print_line("work", "%s objects traced, %s copied, at most %s words in a pause",
               COUNT(run->traced_objects), SIZE(run->copied_bytes), COUNT(run->max_pause_words));
}

static void print_requests(const run_record *run) {
    if (run->service_ns == ABSENT) {
        print_line("requests", "%s; their latency is not measured%s", COUNT(run->requests),
                   is_unmeasured(run) ? "" : " with more threads than cores");
        return;
    }

    double load = measure_of(&run->head, MEASURE_LOAD);
    print_line("requests", "%s, arriving at %s a second; load %s", COUNT(run->requests),
               arrival_rate(run->request_rate), quantity(UNIT_SHARE, load));
    print_line("latency", "median %s, %s%slongest %s", TIME(run->latency_ns.p50),
               percentile(run, MEASURE_LATENCY_P99), percentile(run, MEASURE_LATENCY_P999),
               TIME(run->latency_ns.max));
    if (load > 1)
        print_line("", "%s", OVERLOAD_ADVICE);
}

static void print_memory(const run_record *run) {
    print_line("allocated", "%s in %s objects", SIZE(run->allocated_bytes),
               COUNT(run->allocated_objects));
    print_line("live at end", "%s in %s objects; the collector retains %s", SIZE(run->live_bytes),
               COUNT(run->live_objects), SIZE(run->retained_bytes));
    if (*run->grow)
        print_line("heap size", "%s on average, %s at its greatest", SIZE(run->mean_heap_bytes),
                   SIZE(run->peak_heap_bytes));
    const overhead_summary *peak = &run->overhead_bytes;
    print_line("overhead", "%s at its peak", human_size(measure_of(&run->head, MEASURE_OVERHEAD)));
    print_line("", "reserve %s, tables %s, fragmentation %s, outside %s; padding ever added %s",
               SIZE(peak->reserve), SIZE(peak->tables), SIZE(peak->fragmentation),
               SIZE(peak->outside), SIZE(peak->padding));
    if (run->runtime_bytes > 0)
        print_line("runtime", "%s outside the heap, for code, stacks and matching",
                   SIZE(run->runtime_bytes));
    if (run->peak_rss_bytes != ABSENT)
        print_line("peak RSS", "%s", SIZE(run->peak_rss_bytes));
}

void print_run_summary(const run_record *run) {
    print_line("workload", "%s", run->workload);
    print_line("collector", "%s", run->collector);
    print_heap(run);
    print_line("outcome", "%s", outcome_name(run->outcome));
    if (run->outcome != OUTCOME_OK)
        return;
    print_line("result", "%" PRId64 "%s", run->result,
               run->observed_collection ? ", but the program " OBSERVED_MEANING : "");
    if (run->starved)
        print_line("time", "not measured: " STARVED_MEANING);
    else if (run->unfair_replay)
        print_line("time", "not measured: " UNFAIR_REPLAY_MEANING);
    else
        print_line("time", "%s, of which %s (%.1f%%) collecting; %s on the processor",
                   TIME(run->total_ns), TIME(collecting_ns(run)), 100 * run->gc_ratio,
                   TIME(run->cpu_ns));
    print_line("collections", "%s, of which %s full", COUNT(run->collections),
               COUNT(run->full_collections));
    if (run->pause_ns.count != 0 && !is_unmeasured(run))
        print_pauses(run);
    if (run->requests > 0)
        print_requests(run);
    size_t phases = 0, counters = 0;
    EACH_MEMBER(name, ns, run->between_pauses_ns)
        print_line(phases++ ? "" : "not paused", "%s %s", name, TIME(json_integer_value(ns)));
    EACH_MEMBER(name, count, run->counters)
        print_line(counters++ ? "" : "counters", "%s %s", name, COUNT(json_integer_value(count)));
    print_memory(run);
    if (run->tracing_only)
        puts("This workload makes no garbage: it measures tracing and locality, not "
             "throughput.\n" BALLAST_ADVICE);
}
