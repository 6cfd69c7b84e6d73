/* The page's sections on minimum heaps, heap maps, page faults and simulated caches. */
#include "harness/report/views.h"

enum {
    HEIGHT_STEPS = 20,
    MOST_MAPS_SHOWN = 12
};

static bool draw_minheaps(plot *bars, const record_list *group) {
    EACH_IN(record, *group) {
        const minheap_record *search = AS_RECORD(minheap, record);
        double heap = known(search->min_heap_bytes), outside = known(search->outside_bytes);
        const char *remark =
            format_string("%s%s", search->unfinished ? "at most " : "", human_size(heap));
        if (record->outcome != OUTCOME_OK)
            remark = ending_label(record);
        if (outside > heap / 100)
            remark = format_string("%s + %s outside", remark, human_size(outside));
        plot_collector_row(bars, label_of(record));
        plot_bar(bars, 0, heap);
        if (search->hole_bytes > 0) {
            plot_whisker(bars, heap, (double)search->hole_bytes);
            remark = format_string("%s, but fails in %s", remark,
                                   human_size((double)search->hole_bytes));
        }
        plot_remark(bars, remark);
    }
    plot_limit(bars, measure_of(group->items[0], MEASURE_MIN_PEAK_LIVE), "peak live");
    return true;
}

void plot_points(plot *figure, const json_t *points) {
    for (size_t i = 0; i < json_array_size(points); i++) {
        const json_t *pair = json_array_get(points, i);
        plot_point(figure, json_number_at(pair, 0), json_number_at(pair, 1));
    }
}

void plot_fault_curve(plot *figure, const faults_record *record) {
    plot_collector(figure, label_of(&record->head));
    if (record->outcome == OUTCOME_OK)
        plot_points(figure, record->curve);
    else
        plot_failure(figure, 1, outcome_name(record->outcome));
}

static bool draw_fault_curves(plot *curves, const record_list *group) {
    EACH_IN(record, *group)
        plot_fault_curve(curves, AS_RECORD(faults, record));
    return true;
}

static bool draw_addresses(plot *maps, const record_list *group) {
    EACH_IN(record, *group)
        if (record->outcome == OUTCOME_OK) {
            plot_collector(maps, label_of(record));
            plot_points(maps, json_object_get(AS_RECORD(faults, record)->address_map, "points"));
        }
    return true;
}

static bool draw_split(plot *bars, const record_list *group, measure of_mutator, measure of_gc) {
    EACH_IN(record, *group) {
        double mutator = measure_of(record, of_mutator),
               total = mutator + measure_of(record, of_gc);
        plot_row(bars, label_of(record));
        plot_series(bars, "mutator", "#c3d5e6");
        plot_bar(bars, 0, mutator);
        plot_series(bars, "collector", "#1b2a4b");
        plot_bar(bars, mutator, total);
        plot_remark(bars, record->outcome == OUTCOME_OK ? quantity(UNIT_COUNT, total)
                                                        : outcome_name(record->outcome));
    }
    return of_gc != MEASURE_GC_CYCLES || *AS_RECORD(cache, group->items[0])->simulated_machine;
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
static void plot_picture(plot *strips, const json_t *picture, double slice_bytes) {
    size_t slices = json_array_size(json_object_get(picture, "live"));
    g_autofree double *heights = must_alloc(slices, sizeof *heights);
    for (size_t l = 0; l < G_N_ELEMENTS(layers); l++) {
        for (size_t i = 0; i < slices; i++) {
            double bytes = json_number_at(json_object_get(picture, layers[l].field), i);
            for (size_t under = l + 1; bytes > 0 && under < G_N_ELEMENTS(layers); under++)
                bytes += json_number_at(json_object_get(picture, layers[under].field), i);
            heights[i] = fmin(1, ceil(HEIGHT_STEPS * bytes / slice_bytes) / HEIGHT_STEPS);
        }
        plot_series(strips, layers[l].name, layers[l].colour);
        plot_strip(strips, heights, slices, slice_bytes);
    }
}

static bool draw_heap_maps(plot *strips, const record_list *group) {
    EACH_IN(record, *group) {
        const heap_map_record *map = AS_RECORD(heap_map, record);
        bool is_ok = map->outcome == OUTCOME_OK;
        if (is_ok && !json_is_null(map->before) && !json_is_null(map->after)) {
            plot_row(strips, format_string("%s, before", label_of(&map->head)));
            plot_picture(strips, map->before, known(map->cell_bytes));
            plot_row(strips, "after");
            plot_picture(strips, map->after, known(map->cell_bytes));
        } else {
            plot_row(strips, label_of(&map->head));
            plot_remark(strips, is_ok ? map->message : outcome_name(map->outcome));
        }
    }
    return true;
}

static const record_figure minheap_figures[] = {
    {"Minimum heap", draw_minheaps, PLOT_BARS, .x = {"heap size", UNIT_BYTES, false},
     .caption = "The smallest heap in which each collector was seen to finish. A whisker reaches "
                "to the largest in which it did not. Memory outside the heap is named where it is "
                "over 1% of that."},
    {0}};

static const record_figure heap_map_figures[] = {
    {"Heap map", draw_heap_maps, PLOT_STRIPS, .x = {"address", UNIT_BYTES, false},
     .caption = "The heap from its first address to its last, in a separate untimed run. Each thin "
                "column is filled in proportion to what it holds."},
    {0}};

static const record_figure faults_figures[] = {
    {"Page faults", draw_fault_curves, PLOT_CURVES, .x = {"page frames", UNIT_COUNT, false},
     .y = {"extra faults", UNIT_COUNT, true},
     "Faults beyond each page's first touch in one collection, under LRU. A curve enters the "
     "shaded band where they reach zero."},
    {"Address against time", draw_addresses, PLOT_DOTS,
     .x = {"loads and stores so far", UNIT_COUNT, false}, .y = {"page", UNIT_NUMBER, false},
     "An even sample of the collection's accesses. Depth-first copying sweeps each space once; "
     "breadth-first copying sweeps from-space again for each level."},
    {0}};

#define SIMULATED                                                                                  \
    .kind = PLOT_BARS, .caption = "Simulated by valgrind, so the same on a noisy machine."

static const record_figure cache_figures[] = {
    {"Cycles", SIMULATED, MEASURE_MUTATOR_CYCLES, MEASURE_GC_CYCLES},
    {"Instructions", SIMULATED, MEASURE_MUTATOR_INSTRUCTIONS, MEASURE_GC_INSTRUCTIONS},
    {"D1 misses", SIMULATED, MEASURE_MUTATOR_D1, MEASURE_GC_D1},
    {"Last-level misses", SIMULATED, MEASURE_MUTATOR_LL, MEASURE_GC_LL},
    {0}};

void add_record_figures(page *p, const record_group *group, const record_figure *figures) {
    for (const record_figure *view = figures; view->title; view++) {
        g_autoptr(plot) figure =
            plot_about(view->kind, view->title, group->title, view->x, view->y);
        if (view->draw ? view->draw(figure, &group->records)
                       : draw_split(figure, &group->records, view->mutator, view->collector))
            page_plot(p, NULL, g_steal_pointer(&figure), view->caption);
    }
}

void note_unplotted(page *p, size_t most, size_t groups) {
    if (groups > most)
        page_paragraph(p, "Only the first %zu of these %zu are plotted.", most, groups);
}

/* False if there are no such records. `tabulate` gives each group a table, unless it is NULL. */
static bool add_section(page *p, const record_list *records, const record_type *type,
                        const char *heading, table *(*tabulate)(const record_list *group),
                        const record_figure *figures, size_t most_plotted) {
    g_auto(record_groups) groups = group_records(records, type);
    if (groups.count)
        page_section(p, "%s", heading);
    EACH(group, groups) {
        if (tabulate)
            page_table(p, format_string("%s %s", type->name, group->title),
                       tabulate(&group->records));
        if ((size_t)(group - groups.items) < most_plotted)
            add_record_figures(p, group, figures);
    }
    note_unplotted(p, most_plotted, groups.count);
    return groups.count > 0;
}

/* A map is in no table, so every one is drawn. */
static void add_heap_maps(page *p, const record_list *records) {
    g_auto(record_groups) groups = group_records(records, &heap_map_type);
    if (groups.count)
        page_section(p, "Heap maps");
    for (size_t g = 0; g < groups.count; g++) {
        page_link_plots(p, g >= MOST_MAPS_SHOWN);
        add_record_figures(p, &groups.items[g], heap_map_figures);
    }
    page_link_plots(p, false);
}

void add_untimed_sections(page *p, const record_list *records, const char *baseline) {
    if (add_section(p, records, &minheap_type, "Minimum heap", NULL, minheap_figures, 24))
        page_table(p, "minheap", minheap_table(records));
    table *least = least_heaps_table(records);
    if (least) {
        page_section(p, "The least heaps");
        page_table(p, "least-heaps", least);
    }
    add_heap_maps(p, records);
    add_section(p, records, &faults_type, "Page faults", faults_table, faults_figures, 12);
    g_auto(record_groups) simulated = group_records(records, &cache_type);
    if (simulated.count) {
        page_section(p, "Simulated cycles");
        page_table(p, "cycles", cycles_table(&simulated, baseline));
        table *means = cycle_means_table(&simulated, baseline);
        if (means)
            page_table(p, "cycle-means", means);
        add_cycles_sweeps(p, &simulated);
    }
    add_section(p, records, &cache_type, "Cache misses", cache_table, cache_figures, 12);
}
