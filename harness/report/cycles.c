#include "harness/report/cycles.h"

#include "harness/report/swept_option.h"
#include "harness/report/tables.h"
#include "harness/report/terminal.h"
#include "harness/report/untimed_tables.h"
#include "harness/results/cycles.h"
#include "harness/results/label.h"

static const plot_axis cycles_axis = {"simulated cycles", UNIT_COUNT, false};
static const char caption[] =
    "Simulated by valgrind, so every run gives the same figures, unless the collector has threads.";

/* The first that names its machine, as those of version 0.1 do not. */
static const cache_record *sample_of(const record_group *group) {
    size_t i = 0;
    while (i + 1 < group->records.count &&
           !*AS_RECORD(cache, group->records.items[i])->simulated_machine)
        i++;
    return AS_RECORD(cache, group->records.items[i]);
}

static void add_cycles_row(table *t, const record_group *group, const any_record *record,
                           const any_record *baseline) {
    table_text(t, "%s", group->title);
    table_number(t, known(record->heap_bytes));
    if (!add_untimed_row(t, record, TOPIC_CYCLES))
        return;
    double ratio = cycles_ratio(record, baseline);
    const char *shown = format_string("%s%.3f", record == baseline ? "base " : "", ratio);
    table_number_as(t, ratio, isnan(ratio) ? "-" : shown);
}

static void note_formula(table *t, const record_groups *groups, size_t index) {
    const cache_record *own = sample_of(&groups->items[index]);
    for (size_t g = 0; g < index; g++)
        if (g_str_equal(sample_of(&groups->items[g])->simulated_machine, own->simulated_machine))
            return;
    if (*own->simulated_machine)
        table_note(t,
                   "On %s, cycles = instructions + %.0f \u00d7 D1 misses + %.0f \u00d7 LL misses.",
                   own->simulated_machine, known(own->d1_miss_cycles), known(own->ll_miss_cycles));
    else
        table_note(t, "Records from before cycles were counted have none.");
}

static table *cycles_table(const record_groups *groups, const char *baseline) {
    table *t = table_new();
    table_csv_column(t, "workload");
    table_csv_column(t, "heap (bytes)");
    table_text_column(t, "collector");
    add_topic_columns(t, TOPIC_CYCLES);
    table_number_column(t, "ratio", UNIT_NUMBER);
    bool has_builds = false;
    for (size_t g = 0; g < groups->count; g++) {
        const record_group *group = &groups->items[g];
        const any_record *base = cycles_baseline(group, baseline);
        table_group(t, "%s", group->title);
        for (size_t i = 0; i < group->records.count; i++) {
            add_cycles_row(t, group, group->records.items[i], base);
            has_builds |= *group->records.items[i]->variant != '\0';
        }
        note_formula(t, groups, g);
    }
    table_note(t, "ratio: cycles over the baseline's. A serial collector's counts are exact, and "
                  "need no interval. Those of one with threads, such as parallel or concurrent, "
                  "vary from run to run.");
    if (has_builds)
        add_builds_note(t);
    return t;
}

void print_cycles(FILE *out, const char *lead, const record_list *records, const char *baseline) {
    record_groups groups = group_records(records, &cache_type);
    if (groups.count > 0) {
        print_table(out, lead, cache_table(records));
        print_table(out, "\n", cycles_table(&groups, baseline));
    }
    record_groups_free(&groups);
}

void print_cycles_records(FILE *out, const record_list *records, const char *baseline) {
    record_groups groups = group_records(records, &cache_type);
    for (size_t g = 0; g < groups.count; g++) {
        const any_record *base = cycles_baseline(&groups.items[g], baseline);
        for (size_t i = 0; i < groups.items[g].records.count; i++) {
            const any_record *record = groups.items[g].records.items[i];
            json_t *line = record_to_json(record);
            json_set(line, "baseline", base ? base->collector : NULL);
            json_set(line, "cycles", measure_of(record, MEASURE_CYCLES));
            json_set(line, "ratio", cycles_ratio(record, base));
            json_print_line(line, out);
            json_decref(line);
        }
    }
    record_groups_free(&groups);
}

/* The machine and the conditions, to free. */
static const char *setting_of(const cache_record *sample) {
    g_autoptr(GString) setting = g_string_new(NULL);
    g_string_append_printf(setting, "D1 %s, LL %s, %s", sample->d1, sample->ll,
                           sample->simulated_machine);
    text_add_conditions(setting, &sample->head);
    return g_intern_string(setting->str);
}

static bool is_comparable(const cache_record *a, const cache_record *b) {
    const char *one = setting_of(a), *other = setting_of(b);
    bool same = *a->simulated_machine && g_str_equal(one, other) &&
                g_str_equal(a->input_hash, b->input_hash) &&
                g_str_equal(a->ballast_hash, b->ballast_hash);
    return same;
}

static void draw_points(page *p, plot *figure, const point_list *points) {
    for (const sweep_point *at = points->items; at < points->items + points->count; at++) {
        const record_list *records = &((const record_group *)at->results)->records;
        for (size_t i = 0; i < records->count; i++) {
            const any_record *record = records->items[i];
            plot_collector(figure, record->collector);
            if (record->outcome == OUTCOME_OK)
                plot_point(figure, at->value, measure_of(record, MEASURE_CYCLES));
            else
                plot_failure(figure, at->value, outcome_name(record->outcome));
        }
    }
    page_plot(p, NULL, figure, caption);
}

/* This and plot_parameter draw a sweep only if it begins at `from`, and return whether it did. */
static bool plot_heaps(page *p, const record_groups *groups, const cache_record *from) {
    point_list points = {0};
    for (size_t g = 0; g < groups->count; g++) {
        const cache_record *other = sample_of(&groups->items[g]);
        if (g_str_equal(other->workload, from->workload) && is_comparable(from, other))
            LIST_PUSH(points,
                      (sweep_point){known(other->heap_bytes), other->workload, &groups->items[g]});
    }
    bool begins = begins_sweep(&points, &(option_place){.spec = from->workload});
    if (begins) {
        const char *setting = setting_of(from),
                   *subject = format_string("%s, %s", from->workload, setting);
        plot *figure = plot_about(PLOT_LINES, "Cycles against heap size", subject,
                                  (plot_axis){"heap size", UNIT_BYTES, true}, cycles_axis);
        for (const sweep_point *at = points.items; at < points.items + points.count; at++)
            plot_tick(figure, at->value, round_quantity(UNIT_BYTES, at->value));
        draw_points(p, figure, &points);
    }
    free(points.items);
    return begins;
}

static bool has_one_heap(const record_groups *groups, const cache_record *sample) {
    size_t heaps = 0;
    for (size_t g = 0; g < groups->count; g++) {
        const cache_record *other = sample_of(&groups->items[g]);
        heaps += g_str_equal(other->workload, sample->workload) && is_comparable(sample, other);
    }
    return heaps == 1;
}

static bool has_like_heap(const cache_record *a, const cache_record *b) {
    return a->heap_multiple > 0 ? a->heap_multiple == b->heap_multiple
                                : a->heap_bytes == b->heap_bytes;
}

static const char *heap_setting(const cache_record *from, bool is_shared) {
    const char *setting = setting_of(from);
    const char *whole =
        !is_shared ? format_string("each in its own heap, %s", setting)
        : from->heap_multiple > 0
            ? format_string("heap %.3gx, %s", from->heap_multiple, setting)
            : format_string("heap %s, %s", human_size(known(from->heap_bytes)), setting);
    return whole;
}

static bool plot_parameter(page *p, const record_groups *groups, const cache_record *from,
                           const option_place *at) {
    point_list points = {0};
    bool is_shared = true, alone = has_one_heap(groups, from);
    for (size_t g = 0; g < groups->count; g++) {
        const cache_record *other = sample_of(&groups->items[g]);
        sweep_point point = {value_in(at, other->workload), other->workload, &groups->items[g]};
        if (isnan(point.value) || !is_comparable(from, other) ||
            !(has_like_heap(from, other) || (alone && has_one_heap(groups, other))))
            continue;
        is_shared &= has_like_heap(from, other);
        LIST_PUSH(points, point);
    }
    bool begins = begins_sweep(&points, at);
    if (begins) {
        const char *setting = heap_setting(from, is_shared);
        draw_points(p, plot_along(at, &points, "Cycles", cycles_axis, setting), &points);
    }
    free(points.items);
    return begins;
}

void add_cycles_section(page *p, const record_list *records, const char *baseline) {
    record_groups groups = group_records(records, &cache_type);
    if (groups.count > 0) {
        page_section(p, "Simulated cycles");
        page_table(p, "cycles", cycles_table(&groups, baseline));
    }
    size_t of_heaps = 0, of_parameters = 0;
    for (size_t g = 0; g < groups.count && g < MOST_SEARCHED; g++) {
        const cache_record *from = sample_of(&groups.items[g]);
        if (of_heaps < MOST_SWEEPS)
            of_heaps += plot_heaps(p, &groups, from);
        for (option_place at = {.spec = from->workload, .rest = from->workload};
             of_parameters < MOST_SWEEPS && next_option(&at);)
            of_parameters += plot_parameter(p, &groups, from, &at);
    }
    record_groups_free(&groups);
}
