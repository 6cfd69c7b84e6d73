#include "harness/report/untimed_figures.h"

#include "harness/report/cycles.h"
#include "harness/report/untimed_tables.h"
#include "harness/results/label.h"
#include "harness/results/measures.h"
#include "harness/results/record_groups.h"

enum {
    HEIGHT_STEPS = 20
};

static void plot_minheaps(page *p, const record_group *group) {
    plot *bars = plot_about(PLOT_BARS, "Minimum heap", group->title,
                            (plot_axis){"heap size", UNIT_BYTES, false}, (plot_axis){0});
    for (size_t i = 0; i < group->records.count; i++) {
        const any_record *m = group->records.items[i];
        const minheap_record *search = AS_RECORD(minheap, m);
        double heap = measure_of(m, MEASURE_MIN_HEAP), outside = measure_of(m, MEASURE_MIN_OUTSIDE);
        g_autoptr(GString) remark = g_string_new(NULL);
        if (m->outcome == OUTCOME_OK)
            g_string_append_printf(remark, "%s%s", search->unfinished ? "at most " : "",
                                   human_size(heap));
        else
            g_string_append(remark, ending_label(m));
        if (outside > heap / 100)
            g_string_append_printf(remark, " + %s outside", human_size(outside));
        plot_collector_row(bars, m->collector);
        plot_bar(bars, 0, heap);
        if (search->hole_bytes > 0) {
            plot_whisker(bars, heap, (double)search->hole_bytes);
            g_string_append_printf(remark, ", but fails in %s",
                                   human_size((double)search->hole_bytes));
        }
        plot_remark(bars, remark->str);
    }
    plot_limit(bars, measure_of(group->records.items[0], MEASURE_MIN_PEAK_LIVE),
               measures[MEASURE_MIN_PEAK_LIVE].name);
    page_plot(p, NULL, bars,
              "The smallest heap in which each collector was seen to finish. A whisker reaches to "
              "the largest in which it did not. Memory outside the heap is named where it is over "
              "1% of that.");
}

void plot_points(plot *figure, const json_t *points) {
    for (size_t i = 0; i < json_array_size(points); i++) {
        const json_t *pair = json_array_get(points, i);
        plot_point(figure, json_number_at(pair, 0), json_number_at(pair, 1));
    }
}

void plot_fault_curve(plot *figure, const faults_record *record) {
    plot_collector(figure, record->collector);
    if (record->outcome == OUTCOME_OK)
        plot_points(figure, record->curve);
    else
        plot_failure(figure, 1, outcome_name(record->outcome));
}

static void plot_faults(page *p, const record_group *group) {
    plot *curves = plot_about(PLOT_CURVES, "Page faults", group->title,
                              (plot_axis){"page frames", UNIT_COUNT, false},
                              (plot_axis){"extra faults", UNIT_COUNT, true});
    plot *maps = plot_about(PLOT_DOTS, "Address against time", group->title,
                            (plot_axis){"loads and stores so far", UNIT_COUNT, false},
                            (plot_axis){"page", UNIT_NUMBER, false});
    for (size_t i = 0; i < group->records.count; i++) {
        const faults_record *record = AS_RECORD(faults, group->records.items[i]);
        plot_fault_curve(curves, record);
        if (record->outcome != OUTCOME_OK)
            continue;
        plot_collector(maps, record->collector);
        plot_points(maps, json_object_get(record->address_map, "points"));
    }
    page_plot(
        p, NULL, curves,
        "Faults beyond each page's first touch in one collection, under LRU. A curve enters the "
        "shaded band where they reach zero.");
    page_plot(p, NULL, maps,
              "An even sample of the collection's accesses. Depth-first copying sweeps each space "
              "once; breadth-first copying sweeps from-space again for each level.");
}

static void plot_cache_count(page *p, const record_group *group, measure of_mutator,
                             measure of_gc) {
    plot *bars = plot_about(PLOT_BARS, measures[of_gc].name, group->title,
                            (plot_axis){"", UNIT_COUNT, false}, (plot_axis){0});
    for (size_t i = 0; i < group->records.count; i++) {
        const any_record *record = group->records.items[i];
        double mutator = measure_of(record, of_mutator),
               total = mutator + measure_of(record, of_gc);
        const char *label = collector_label(record->collector);
        plot_row(bars, label);
        plot_series(bars, "mutator", "#c3d5e6");
        plot_bar(bars, 0, mutator);
        plot_series(bars, "collector", "#1b2a4b");
        plot_bar(bars, mutator, total);
        plot_remark(bars, record->outcome == OUTCOME_OK ? quantity(UNIT_COUNT, total)
                                                        : outcome_name(record->outcome));
    }
    page_plot(p, NULL, bars, "Simulated by valgrind, so the same on a noisy machine.");
}

static void plot_cache(page *p, const record_group *group) {
    if (*AS_RECORD(cache, group->records.items[0])->simulated_machine)
        plot_cache_count(p, group, MEASURE_MUTATOR_CYCLES, MEASURE_GC_CYCLES);
    plot_cache_count(p, group, MEASURE_MUTATOR_INSTRUCTIONS, MEASURE_GC_INSTRUCTIONS);
    plot_cache_count(p, group, MEASURE_MUTATOR_D1, MEASURE_GC_D1);
    plot_cache_count(p, group, MEASURE_MUTATOR_LL, MEASURE_GC_LL);
}

/* From the top of a strip down. */
static const struct {
    const char *field, *name, *colour;
} layers[] = {
    {"reserve", "copy reserve", "#cfdeec"}, {"free", "free", "#f1f2f4"},
    {"tables", "side tables", "#6b8f7b"},   {"waste", "unusable", "#b3261e"},
    {"garbage", "garbage", "#e9b35b"},      {"live", "live", "#1b2a4b"},
};

/* Heights are rounded up, so that a lone survivor still shows. */
static void plot_picture(plot *strips, const json_t *picture, double cell_bytes) {
    size_t cells = json_array_size(json_object_get(picture, "live"));
    double *heights = must_alloc(cells, sizeof *heights);
    for (size_t l = 0; l < G_N_ELEMENTS(layers); l++) {
        for (size_t i = 0; i < cells; i++) {
            double bytes =
                json_number_value(json_array_get(json_object_get(picture, layers[l].field), i));
            for (size_t under = l + 1; bytes > 0 && under < G_N_ELEMENTS(layers); under++)
                bytes += json_number_value(
                    json_array_get(json_object_get(picture, layers[under].field), i));
            heights[i] = fmin(1, ceil(HEIGHT_STEPS * bytes / cell_bytes) / HEIGHT_STEPS);
        }
        plot_series(strips, layers[l].name, layers[l].colour);
        plot_strip(strips, heights, cells, cell_bytes);
    }
    free(heights);
}

static void plot_heap_map(plot *strips, const heap_map_record *map) {
    bool is_ok = map->outcome == OUTCOME_OK;
    bool mapped = is_ok && map->before->type != JSON_NULL && map->after->type != JSON_NULL;
    const char *label = collector_label(map->collector);
    const char *name = format_string("%s%s", label, mapped ? ", before" : "");
    plot_row(strips, name);
    if (mapped) {
        plot_picture(strips, map->before, known(map->cell_bytes));
        plot_row(strips, "after");
        plot_picture(strips, map->after, known(map->cell_bytes));
    } else {
        plot_remark(strips, is_ok ? map->message : outcome_name(map->outcome));
    }
}

static void plot_heap_maps(page *p, const record_group *group) {
    plot *strips = plot_about(PLOT_STRIPS, "Heap map", group->title,
                              (plot_axis){"address", UNIT_BYTES, false}, (plot_axis){0});
    for (size_t i = 0; i < group->records.count; i++)
        plot_heap_map(strips, AS_RECORD(heap_map, group->records.items[i]));
    page_plot(p, NULL, strips,
              "The heap from its first address to its last, in a separate untimed run. Each thin "
              "column is filled in proportion to what it holds.");
}

typedef struct {
    const record_type *type;
    const char *heading;
    table *(*tabulate)(const record_list *records);
    void (*draw)(page *p, const record_group *group);
    size_t most_plotted;
} section;

static void add_section(page *p, const record_list *records, section kind) {
    record_groups groups = group_records(records, kind.type);
    if (groups.count)
        page_section(p, "%s", kind.heading);
    for (size_t g = 0; g < groups.count; g++) {
        const record_group *group = &groups.items[g];
        if (kind.tabulate) {
            const char *name = format_string("%s %s", kind.type->name, group->title);
            page_table(p, name, kind.tabulate(&group->records));
        }
        if (g < kind.most_plotted)
            kind.draw(p, group);
    }
    if (groups.count > kind.most_plotted)
        page_paragraph(p, "Only the first %zu of these %zu are plotted.", kind.most_plotted,
                       groups.count);
    record_groups_free(&groups);
}

void add_untimed_sections(page *p, const record_list *records, const char *baseline) {
    const record_list *others = records;
    g_autofree record_list mh = records_of_type(records, &minheap_type);
    add_section(p, &mh, (section){&minheap_type, "Minimum heap", NULL, plot_minheaps, 24});
    if (mh.count)
        page_table(p, "minheap", minheap_table(&mh));
    add_section(p, others, (section){&heap_map_type, "Heap maps", NULL, plot_heap_maps, 12});
    add_section(p, others, (section){&faults_type, "Page faults", faults_table, plot_faults, 12});
    add_cycles_section(p, others, baseline);
    add_section(p, others, (section){&cache_type, "Cache misses", cache_table, plot_cache, 12});
}
