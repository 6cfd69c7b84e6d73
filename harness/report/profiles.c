/* What a workload's profile says, in words and in plots. */
#include "harness/report/views.h"

enum {
    USUAL_NURSERY_BYTES = 1 << 20,
    LARGE_OBJECT_BYTES = 8 << 10,
    DEEP_HEAP_LEVELS = 1000,
    NARROW_LEVEL_OBJECTS = 8,
    MOST_PLOTTED = 12,
    MOST_SIZE_ROWS = 16
};

static const double FEW = 0.1, MANY = 0.25, MOST = 0.5;

#define OBJECTS_COLOUR "#e69f00"
#define BYTES_COLOUR "#1b2a4b"

static const char *read_survival(const profile_record *profile) {
    if (profile->tracing_only)
        return "This is a heap at one instant, so only its sizes and shape mean anything. As "
               "--ballast, it lies under a workload that makes garbage.";
    uint64_t nursery = USUAL_NURSERY_BYTES;
    while (nursery && isnan(at_nursery(profile, profile->survival, nursery)))
        nursery /= 2;
    if (!nursery)
        return "It allocates too little to fill a nursery.";
    double survival = at_nursery(profile, profile->survival, nursery);
    const char *reading =
        format_string("%s of its bytes survive a nursery of %s, so %s.",
                      quantity(UNIT_SHARE, survival), human_size((double)nursery),
                      survival < FEW    ? "generations have little to trace"
                      : survival < MOST ? "minor collections trace a good part of what it allocates"
                                        : "a nursery mostly adds work");
    double remembered = at_nursery(profile, profile->old_to_young_stores, nursery) /
                        known(profile->allocated_objects);
    if (!(remembered >= FEW))
        return reading;
    return format_string(
        "%s A barrier must remember %s old-to-young stores for each object allocated.", reading,
        quantity(UNIT_NUMBER, remembered));
}

/* Which kinds of collector it favours. */
static const char *read_profile(const profile_record *profile) {
    const char *reading = read_survival(profile);
    double large = 0, all = known(profile->allocated_bytes);
    for (size_t i = 0; i < json_array_size(profile->sizes); i++)
        if (bucket_value(profile->sizes, i, BUCKET_BOUND) > LARGE_OBJECT_BYTES)
            large += bucket_value(profile->sizes, i, BUCKET_BYTES);
    if (all > 0 && large / all >= MANY)
        reading = format_string("%s %s of its bytes are in objects over %s, which are costly to "
                                "move and need large gaps if they stay.",
                                reading, quantity(UNIT_SHARE, large / all),
                                human_size(LARGE_OBJECT_BYTES));
    const shape_summary *shape = &profile->shape;
    if (shape->depth >= DEEP_HEAP_LEVELS && shape->objects / shape->depth < NARROW_LEVEL_OBJECTS)
        reading = format_string("%s Its heap is narrow and %s objects deep, which leaves parallel "
                                "marking little to share.",
                                reading, human_count(shape->depth));
    return reading;
}

void print_profiles(FILE *out, const char *lead, const record_list *records) {
    g_auto(record_groups) groups = group_records(records, &profile_type);
    if (!groups.count)
        return;
    table *shapes = profile_table(&groups, TOPIC_SHAPE);
    EACH(group, groups)
        if (profile_of(&group->records)->outcome == OUTCOME_OK)
            table_note(shapes, "%s: %s", group->title, read_profile(profile_of(&group->records)));
    print_table(out, lead, profile_table(&groups, TOPIC_LIFETIMES));
    print_table(out, "\n", shapes);
}

/* Exact sizes where they are few, and otherwise powers of two. */
static double class_bound(const json_t *sizes, size_t bucket) {
    double bound = bucket_value(sizes, bucket, BUCKET_BOUND);
    return json_array_size(sizes) > MOST_SIZE_ROWS ? exp2(ceil(log2(fmax(bound, 1)))) : bound;
}

static bool draw_sizes(plot *bars, const record_list *group) {
    const profile_record *profile = profile_of(group);
    for (size_t i = 0, count = json_array_size(profile->sizes); i < count;) {
        double bound = class_bound(profile->sizes, i), objects = 0, bytes = 0;
        for (; i < count && class_bound(profile->sizes, i) <= bound; i++) {
            objects += bucket_value(profile->sizes, i, BUCKET_OBJECTS);
            bytes += bucket_value(profile->sizes, i, BUCKET_BYTES);
        }
        const char *share = quantity(UNIT_SHARE, objects / known(profile->allocated_objects));
        plot_row(bars, format_string("up to %s", human_size(bound)));
        plot_series(bars, "bytes", BYTES_COLOUR);
        plot_bar(bars, 0, bytes / known(profile->allocated_bytes));
        plot_remark(bars, format_string("%s of objects", share));
    }
    return true;
}

static void plot_deaths(plot *curves, const profile_record *profile, bucket_column column,
                        int64_t total) {
    double dead = 0, bound = 0;
    for (size_t i = 0; i < json_array_size(profile->lifetimes); i++) {
        double next = bucket_value(profile->lifetimes, i, BUCKET_BOUND);
        if (i > 0 && next > fmax(2 * bound, known(profile->word_bytes))) /* empty buckets between */
            plot_point(curves, next / 2, dead / known(total));
        dead += bucket_value(profile->lifetimes, i, column);
        plot_point(curves, bound = next, dead / known(total));
    }
    if (bound < known(profile->allocated_bytes))
        plot_point(curves, known(profile->allocated_bytes), dead / known(total));
}

static bool draw_lifetimes(plot *curves, const record_list *group) {
    const profile_record *profile = profile_of(group);
    plot_series(curves, "objects", OBJECTS_COLOUR);
    plot_deaths(curves, profile, BUCKET_OBJECTS, profile->allocated_objects);
    plot_series(curves, "bytes", BYTES_COLOUR);
    plot_deaths(curves, profile, BUCKET_BYTES, profile->allocated_bytes);
    return !profile->tracing_only;
}

static bool draw_survival(plot *curve, const record_list *group) {
    const profile_record *profile = profile_of(group);
    bool filled = false;
    plot_series(curve, "survival", BYTES_COLOUR);
    EACH_MEMBER(size, share, profile->survival)
        if (json_is_number(share)) {
            plot_point(curve, (double)strtoull(size, NULL, 10), json_number_value(share));
            filled = true;
        }
    return filled && !profile->tracing_only;
}

static bool draw_live_data(plot *curve, const record_list *group) {
    const profile_record *profile = profile_of(group);
    plot_series(curve, "live", BYTES_COLOUR);
    plot_points(curve, profile->live_curve);
    plot_limit(curve, known(profile->peak_live_bytes), "peak");
    return !profile->tracing_only;
}

static const record_figure figures[] = {
    {"Object sizes", draw_sizes, PLOT_BARS,
     .x = {"share of the bytes allocated", UNIT_SHARE, false},
     .caption = "Each row holds the objects that are too large for the row above."},
    {"Lifetimes", draw_lifetimes, PLOT_LINES,
     .x = {"age, in bytes allocated since birth", UNIT_BYTES, true},
     .y = {"dead by that age", UNIT_SHARE, false},
     "What a line lacks of 100% at its end was still live at the end."},
    {"Survival", draw_survival, PLOT_LINES, .x = {"nursery size", UNIT_BYTES, true},
     .y = {"bytes that survive", UNIT_SHARE, false},
     "The share of allocated bytes that is still reachable when a nursery of that size fills. "
     "Sizes that never filled are left out."},
    {"Live data", draw_live_data, PLOT_CURVES, .x = {"allocated", UNIT_BYTES, false},
     .y = {"live", UNIT_BYTES, false},
     "Reachable bytes at even steps. A cycle shorter than a step shows only as noise, or as a "
     "slower wave."},
    {0}};

void add_profile_section(page *p, const record_list *records) {
    g_auto(record_groups) groups = group_records(records, &profile_type);
    if (!groups.count)
        return;
    page_section(p, "Profiles");
    page_table(p, "profile-lifetimes", profile_table(&groups, TOPIC_LIFETIMES));
    page_table(p, "profile-shape", profile_table(&groups, TOPIC_SHAPE));
    for (size_t g = 0; g < groups.count && g < MOST_PLOTTED; g++) {
        const profile_record *profile = profile_of(&groups.items[g].records);
        if (profile->outcome != OUTCOME_OK || profile->allocated_bytes <= 0)
            continue;
        page_subsection(p, "%s", groups.items[g].title);
        page_paragraph(p, "%s", read_profile(profile));
        add_record_figures(p, &groups.items[g], figures);
    }
    note_unplotted(p, MOST_PLOTTED, groups.count);
}
