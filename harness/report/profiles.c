#include "harness/report/profiles.h"

#include "harness/report/tables.h"
#include "harness/report/terminal.h"
#include "harness/report/untimed_figures.h"
#include "harness/results/measures.h"
#include "harness/results/profile.h"
#include "harness/results/profile_reading.h"
#include "harness/results/record_groups.h"

enum {
    MOST_PLOTTED = 12,
    MOST_SIZE_ROWS = 16
};

#define OBJECTS_COLOUR "#e69f00"
#define BYTES_COLOUR "#1b2a4b"

/* The latest, if several builds made one. */
static const profile_record *profile_of(const record_group *group) {
    return AS_RECORD(profile, group->records.items[group->records.count - 1]);
}

static table *topic_of_profiles(const record_groups *groups, measure_topic topic) {
    table *t = table_new();
    table_text_column(t, "workload");
    add_topic_columns(t, topic);
    for (size_t g = 0; g < groups->count; g++) {
        const profile_record *profile = profile_of(&groups->items[g]);
        table_text(t, "%s", groups->items[g].title);
        if (profile->outcome != OUTCOME_OK)
            table_span(t, "%s", outcome_name(profile->outcome));
        for (measure what = 0; profile->outcome == OUTCOME_OK && what < MEASURE_COUNT; what++)
            if (is_column_of(what, topic))
                table_number(t, measure_of(&profile->head, what));
    }
    add_legend(t, topic);
    return t;
}

void print_profiles(FILE *out, const char *lead, const record_list *records) {
    record_groups groups = group_records(records, &profile_type);
    if (!groups.count)
        return;
    table *shapes = topic_of_profiles(&groups, TOPIC_SHAPE);
    for (size_t g = 0; g < groups.count; g++) {
        if (profile_of(&groups.items[g])->outcome != OUTCOME_OK)
            continue;
        const char *reading = profile_reading(profile_of(&groups.items[g]));
        table_note(shapes, "%s: %s", groups.items[g].title, reading);
    }
    print_table(out, lead, topic_of_profiles(&groups, TOPIC_LIFETIMES));
    print_table(out, "\n", shapes);
    record_groups_free(&groups);
}

typedef struct {
    double bound, objects, bytes;
} size_class;

typedef LIST(size_class) size_classes;

/* Exact sizes where they are few, and otherwise powers of two. */
static size_classes classes_of(const json_t *sizes) {
    size_classes classes = {0};
    for (size_t row = 0; row < json_array_size(sizes); row++) {
        double bound = bucket_cell(sizes, row, BUCKET_BOUND);
        if (json_array_size(sizes) > MOST_SIZE_ROWS)
            bound = exp2(ceil(log2(fmax(bound, 1))));
        if (!classes.count || classes.items[classes.count - 1].bound < bound)
            LIST_PUSH(classes, (size_class){.bound = bound});
        classes.items[classes.count - 1].objects += bucket_cell(sizes, row, BUCKET_OBJECTS);
        classes.items[classes.count - 1].bytes += bucket_cell(sizes, row, BUCKET_BYTES);
    }
    return classes;
}

static void plot_sizes(page *p, const profile_record *profile, const char *title) {
    plot *bars =
        plot_about(PLOT_BARS, "Object sizes", title,
                   (plot_axis){"share of the bytes allocated", UNIT_SHARE, false}, (plot_axis){0});
    size_classes classes = classes_of(profile->sizes);
    for (size_t i = 0; i < classes.count; i++) {
        const size_class *row = &classes.items[i];
        const char *name = format_string("up to %s", human_size(row->bound));
        const char *remark =
            format_string("%s of objects",
                          quantity(UNIT_SHARE, row->objects / known(profile->allocated_objects)));
        plot_row(bars, name);
        plot_series(bars, "bytes", BYTES_COLOUR);
        plot_bar(bars, 0, row->bytes / known(profile->allocated_bytes));
        plot_remark(bars, remark);
    }
    free(classes.items);
    page_plot(p, NULL, bars, "Each row holds the objects that are too large for the row above.");
}

static void plot_deaths(plot *curves, const profile_record *profile, bucket_column column,
                        int64_t total) {
    double dead = 0, bound = 0;
    for (size_t row = 0; row < json_array_size(profile->lifetimes); row++) {
        double next = bucket_cell(profile->lifetimes, row, BUCKET_BOUND);
        if (row > 0 &&
            next > fmax(2 * bound, known(profile->word_bytes))) /* the buckets between are empty */
            plot_point(curves, next / 2, dead / known(total));
        dead += bucket_cell(profile->lifetimes, row, column);
        plot_point(curves, bound = next, dead / known(total));
    }
    if (bound < known(profile->allocated_bytes))
        plot_point(curves, known(profile->allocated_bytes), dead / known(total));
}

static void plot_lifetimes(page *p, const profile_record *profile, const char *title) {
    plot *curves = plot_about(PLOT_LINES, "Lifetimes", title,
                              (plot_axis){"age, in bytes allocated since birth", UNIT_BYTES, true},
                              (plot_axis){"dead by that age", UNIT_SHARE, false});
    plot_series(curves, "objects", OBJECTS_COLOUR);
    plot_deaths(curves, profile, BUCKET_OBJECTS, profile->allocated_objects);
    plot_series(curves, "bytes", BYTES_COLOUR);
    plot_deaths(curves, profile, BUCKET_BYTES, profile->allocated_bytes);
    page_plot(p, NULL, curves, "What a line lacks of 100% at its end was still live at the end.");
}

static void plot_survival(page *p, const profile_record *profile, const char *title) {
    plot *curve =
        plot_about(PLOT_LINES, "Survival", title, (plot_axis){"nursery size", UNIT_BYTES, true},
                   (plot_axis){"bytes that survive", UNIT_SHARE, false});
    plot_series(curve, "survival", BYTES_COLOUR);
    size_t filled = 0;
    EACH_MEMBER(size, value, profile->survival) {
        double share = json_get_real(profile->survival, size);
        if (isnan(share))
            continue;
        plot_point(curve, (double)strtoull(size, NULL, 10), share);
        filled++;
    }
    if (filled)
        page_plot(p, NULL, curve,
                  "The share of allocated bytes that is still reachable when a nursery of that "
                  "size fills. Sizes that never filled are left out.");
    else
        plot_free(curve);
}

static void plot_live_curve(page *p, const profile_record *profile, const char *title) {
    plot *curve =
        plot_about(PLOT_CURVES, "Live data", title, (plot_axis){"allocated", UNIT_BYTES, false},
                   (plot_axis){"live", UNIT_BYTES, false});
    plot_series(curve, "live", BYTES_COLOUR);
    plot_points(curve, profile->live_curve);
    if (profile->peak_live_bytes != ABSENT)
        plot_limit(curve, known(profile->peak_live_bytes), "peak");
    page_plot(p, NULL, curve,
              "Reachable bytes at even steps. A cycle shorter than a step shows only as noise, or "
              "as a slower wave.");
}

static void add_profile(page *p, const profile_record *profile, const char *title) {
    if (profile->outcome != OUTCOME_OK || profile->allocated_bytes <= 0)
        return;
    const char *reading = profile_reading(profile);
    page_subsection(p, "%s", title);
    page_paragraph(p, "%s", reading);
    plot_sizes(p, profile, title);
    if (profile->tracing_only)
        return;
    plot_lifetimes(p, profile, title);
    plot_survival(p, profile, title);
    plot_live_curve(p, profile, title);
}

void add_profile_section(page *p, const record_list *records) {
    record_groups groups = group_records(records, &profile_type);
    if (groups.count) {
        page_section(p, "Profiles");
        page_table(p, "profile-lifetimes", topic_of_profiles(&groups, TOPIC_LIFETIMES));
        page_table(p, "profile-shape", topic_of_profiles(&groups, TOPIC_SHAPE));
    }
    for (size_t g = 0; g < groups.count && g < MOST_PLOTTED; g++)
        add_profile(p, profile_of(&groups.items[g]), groups.items[g].title);
    if (groups.count > MOST_PLOTTED)
        page_paragraph(p, "Only the first %d of these %zu are plotted.", MOST_PLOTTED,
                       groups.count);
    record_groups_free(&groups);
}
