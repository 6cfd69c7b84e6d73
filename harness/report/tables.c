/* The tables of comparisons: a group of rows for each, and a row for each collector. */
#include "harness/report/views.h"

/* What a column holds. */
typedef enum {
    NOTHING,
    MEDIAN, /* of a measure */
    TOPIC,  /* stands for the medians of all of a topic's columns */
    RUNS,
    TIME_LOW,
    TIME_HIGH,
    TIME_WIDTH,
    RATIO,
    RATIO_LOW,
    RATIO_HIGH,
    RATIO_WIDTH,
    TIE,
    STAND_IN,
    RATIO_TO_STAND_IN,
    LBO,
    LBO_LOW,
    LBO_HIGH,
    WORST_PAUSE,
    VERDICT,
    WHY
} content;

/* When a reader is shown a column. CSV has it regardless. */
typedef enum {
    ALWAYS,
    NEVER,
    WITH_RIVALS,
    WITHOUT_RIVALS,
    IF_TIMES_DIFFER, /* processor time and wall time */
    IF_TIMES_AGREE
} showing;

typedef struct {
    content holds;
    const char *heading;
    measure what; /* or, for a ratio or an overhead, its clock */
    measure_topic topic;
    quantity_unit unit; /* these two are the measure's own, for a median */
    const char *meaning;
    const char *term[2]; /* another word that is explained with it, and its meaning */
    showing shown;
    bool not_in_csv;
} column;

#define RATIO_MEANING "Time over that of the collector marked base, within each round"

/* There is room for only one interval, and processor time takes the room of the mean pause. */
static const column summary_columns[] = {
    {MEDIAN, "time", .what = MEASURE_TIME},
    {MEDIAN, "CPU", MEASURE_CPU_TIME, .shown = IF_TIMES_DIFFER, .not_in_csv = true},
    {TIME_WIDTH, "\u00b195%", .unit = UNIT_SHARE, .shown = WITHOUT_RIVALS,
     .meaning = "The wider side of the time's 95% confidence interval"},
    {RATIO, "ratio", .unit = UNIT_NUMBER, .meaning = RATIO_MEANING},
    {RATIO_WIDTH, "\u00b1ratio", .unit = UNIT_SHARE, .shown = WITH_RIVALS,
     .term = {"tie", TIE_MEANING},
     .meaning = "The wider side of that interval, or its ends if it is wide. It is never narrower "
                "than the --precision "
                "that ended the rounds"},
    {MEDIAN, "GC", .what = MEASURE_GC_SHARE},
    {LBO, "LBO", .unit = UNIT_SHARE, .meaning = LBO_MEANING},
    {MEDIAN, "GCs", .what = MEASURE_COLLECTIONS},
    {MEDIAN, "mean pause", MEASURE_PAUSE_MEAN, .shown = IF_TIMES_AGREE},
    {MEDIAN, "max pause", .what = MEASURE_PAUSE_MAX},
    {MEDIAN, "overhead", .what = MEASURE_OVERHEAD},
    {STAND_IN, "stand-in", .shown = NEVER},
    {RATIO_TO_STAND_IN, "ratio to stand-in", .shown = NEVER},
    {0}};

static const column verdict_columns[] = {
    {VERDICT, "fits",
     .meaning = "Every run finished, within any --memory, --max-pause and --max-latency"},
    {WHY, .heading = "why"},
    {0}};

static const column growth_columns[] = {
    {MEDIAN, "time", .what = MEASURE_TIME},
    {RATIO, "ratio", .unit = UNIT_NUMBER, .meaning = RATIO_MEANING},
    {MEDIAN, "in pauses", .what = MEASURE_GC_TIME},
    {MEDIAN, "full", .what = MEASURE_FULL_COLLECTIONS},
    {MEDIAN, "mean heap", .what = MEASURE_MEAN_HEAP},
    {MEDIAN, "peak heap", .what = MEASURE_PEAK_HEAP},
    {MEDIAN, "peak RSS", .what = MEASURE_RSS},
    {0}};

static const column latency_columns[] = {
    {TOPIC, .topic = TOPIC_REQUESTS},
    {MEDIAN, "requests a second", MEASURE_REQUEST_RATE, .shown = NEVER},
    {0}};

static const column time_columns[] = {
    {RUNS, "runs", .unit = UNIT_COUNT},
    {MEDIAN, "time", .what = MEASURE_TIME},
    {TIME_LOW, "time from", .unit = UNIT_NS, .term = {"from, to", ENDS_MEANING}},
    {TIME_HIGH, "time to", .unit = UNIT_NS},
    {RATIO, "ratio", .unit = UNIT_NUMBER, .meaning = RATIO_MEANING},
    {RATIO_LOW, "ratio from", .unit = UNIT_NUMBER, .term = {"tie", TIE_MEANING}},
    {RATIO_HIGH, "ratio to", .unit = UNIT_NUMBER},
    {TIE, "tie", .shown = NEVER},
    {TOPIC, .topic = TOPIC_TIME},
    {0}};

static const column overhead_columns[] = {
    {MEDIAN, "CPU", MEASURE_CPU_TIME, .shown = NEVER},
    {RATIO, "CPU ratio", MEASURE_CPU_TIME, .unit = UNIT_NUMBER, .meaning = CPU_RATIO_MEANING},
    {RATIO_LOW, "from", MEASURE_CPU_TIME, .unit = UNIT_NUMBER, .term = {"from, to", ENDS_MEANING}},
    {RATIO_HIGH, "to", MEASURE_CPU_TIME, .unit = UNIT_NUMBER},
    {LBO, "LBO", .unit = UNIT_SHARE, .meaning = LBO_MEANING},
    {LBO_LOW, "LBO from", .unit = UNIT_SHARE},
    {LBO_HIGH, "LBO to", .unit = UNIT_SHARE},
    {LBO, "CPU LBO", MEASURE_CPU_TIME, .unit = UNIT_SHARE, .meaning = CPU_LBO_MEANING},
    {LBO_LOW, "CPU LBO from", MEASURE_CPU_TIME, .unit = UNIT_SHARE},
    {LBO_HIGH, "CPU LBO to", MEASURE_CPU_TIME, .unit = UNIT_SHARE},
    {0}};

static const column pause_columns[] = {
    {TOPIC, .topic = TOPIC_PAUSES},
    {WORST_PAUSE, "worst of any run", .unit = UNIT_NS,
     .meaning = "The longest pause seen, which may be an interruption by the system"},
    {0}};

static const column work_columns[] = {{TOPIC, .topic = TOPIC_WORK}, {0}};
static const column memory_columns[] = {
    {TOPIC, .topic = TOPIC_MEMORY}, {MEDIAN, "runtime", .what = MEASURE_RUNTIME}, {0}};

static const char *growth_heading(const comparison *c) {
    return *c->sample->grow ? c->title : NULL;
}

static const char *overhead_heading(const comparison *c) {
    return format_string("Processor time: %s", c->title);
}

static const char *latency_heading(const comparison *c) {
    if (!(c->request_rate > 0))
        return NULL;
    return format_string("Latency: %s, at %s requests a second%s", c->title,
                         arrival_rate(c->request_rate), at_slowdown(c));
}

static const struct {
    const char *name, *title;
    const column *columns;
    const char *(*heading_of)(const comparison *c); /* if not its title. NULL leaves it out */
    const char *note;
} views[] = {
    [VIEW_SUMMARY] = {"summary", "Comparison", .columns = summary_columns},
    [VIEW_VERDICT] = {"verdict", "Verdict", verdict_columns, verdict_summary,
                      "Times are this machine's, times any slowdown, so a target with other caches "
                      "will differ. Sizes are "
                      "for 64-bit words, unless --word 4 was given."},
    [VIEW_GROWTH] =
        {"growth", "Growth", growth_columns, growth_heading,
         "Heaps that grow have different sizes, so read each time beside its mean heap."},
    [VIEW_LATENCY] = {"latency", "Latency", latency_columns, .heading_of = latency_heading},
    [VIEW_TIME] = {"time", "Time", time_columns,
                   .note = "Each time is tied to the others by ratios within rounds, and its parts "
                           "are their median shares of it."},
    [VIEW_OVERHEAD] = {"overhead", "Processor time and overhead", overhead_columns,
                       .heading_of = overhead_heading},
    [VIEW_PAUSES] = {"pauses", "Pauses", pause_columns,
                     .note =
                         "Each pause is taken at its median over the runs, where they all made the "
                         "same pauses. Otherwise each figure is the median of the runs' own."},
    [VIEW_WORK] = {"work", "Work", work_columns,
                   .note = "A serial collector's counts do not depend on the clock, so they carry "
                           "to another machine. Those of a collector with threads, such as "
                           "concurrent, depend on timing, and are medians over the runs."},
    [VIEW_MEMORY] = {"memory", "Memory", memory_columns,
                     .note = "Each is the median over the runs."},
};

const char *view_name(view_id view) {
    return views[view].name;
}

const char *view_title(view_id view) {
    return views[view].title;
}

typedef LIST(column) column_list;

static column_list columns_of(view_id view) {
    column_list columns = {0};
    for (const column *own = views[view].columns; own->holds; own++) {
        if (own->holds != TOPIC)
            LIST_PUSH(columns, *own);
        for (measure what = 0; own->holds == TOPIC && what < MEASURE_COUNT; what++)
            if (is_column_of(what, own->topic))
                LIST_PUSH(columns, (column){MEDIAN, measures[what].heading, .what = what});
    }
    EACH(own, columns)
        if (own->holds == MEDIAN) {
            own->unit = measures[own->what].unit;
            own->meaning = measures[own->what].meaning;
        }
    return columns;
}

bool times_differ(const row *r) {
    const double least_share = 0.05, least_ns = 1e5; /* reading the two clocks takes time too */
    double apart = fabs(row_median(r, MEASURE_CPU_TIME).value - r->time.value);
    return apart > least_share * r->time.value && apart > least_ns;
}

static bool is_shown(showing when, const comparison_list *comparisons) {
    bool rivals = false, differ = false;
    EACH_IN(c, *comparisons) {
        rivals |= c->rows.count > 1;
        differ |= when >= IF_TIMES_DIFFER && count_rows(&c->rows, times_differ) > 0;
    }
    return when == ALWAYS || when == (rivals ? WITH_RIVALS : WITHOUT_RIVALS) ||
           when == (differ ? IF_TIMES_DIFFER : IF_TIMES_AGREE);
}

static void add_column(table *t, const column *own, bool shown) {
    if (own->holds == VERDICT || own->holds == WHY)
        table_text_column(t, own->heading);
    else
        table_number_column(t, own->heading, own->unit);
    if (own->not_in_csv)
        table_keep_from_csv(t);
    if (!shown)
        table_keep_to_csv(t);
    if (shown && own->term[0])
        table_term(t, own->term[0], own->term[1]);
    if (shown && own->meaning)
        table_term(t, own->heading, own->meaning);
}

void add_ratio_cell(table *t, estimate ratio, bool is_base, bool to_stand_in) {
    bool tie = estimate_has_interval(ratio) && stats_is_tie(ratio);
    const char *shown = format_string("%s%.2f", is_base ? "base " : tie ? "tie " : "", ratio.value);
    bool is_plain = isfinite(ratio.value) && ratio.value >= 0.1;
    table_number_as(t, to_stand_in ? NAN : ratio.value,
                    is_plain ? shown : quantity(UNIT_NUMBER, ratio.value));
}

static double number_in(const row *r, const column *own) {
    const clock_estimates *clock = row_clock(r, own->what);
    switch (own->holds) {
    case RUNS:
        return (double)r->ok.count;
    case TIME_LOW:
        return r->time.low;
    case TIME_HIGH:
        return r->time.high;
    case TIME_WIDTH:
        return fmax(r->time.high - r->time.value, r->time.value - r->time.low) / r->time.value;
    case RATIO_LOW:
        return clock->ratio.low;
    case RATIO_HIGH:
        return clock->ratio.high;
    case RATIO_WIDTH:
        return r == r->in->reference ? NAN : estimate_width(clock->ratio);
    case RATIO_TO_STAND_IN:
        return has_stand_in(r->in) ? clock->ratio.value : NAN;
    case LBO:
        return clock->lbo.value;
    case LBO_LOW:
        return clock->lbo.low;
    case LBO_HIGH:
        return clock->lbo.high;
    case WORST_PAUSE:
        return repeats_greatest(&r->ok, MEASURE_PAUSE_MAX);
    default:
        return row_median(r, own->what).value;
    }
}

/* A share of a wide interval would not be the same to each side. */
static const char *shown_as(const row *r, const column *own, double value) {
    const double wide = 0.2;
    if (own->holds == RATIO_WIDTH && value > wide)
        return format_string("%.2f\u2013%.2f", r->wall.ratio.low, r->wall.ratio.high);
    if (own->holds == TIME_WIDTH && value > wide)
        return format_string("%s\u2013%s", human_time(r->time.low), human_time(r->time.high));
    return quantity(own->unit, is_from_too_few(&r->typical->head, own->what) ? NAN : value);
}

static void add_cell(table *t, const row *r, const column *own) {
    bool stands_in = has_stand_in(r->in);
    const clock_estimates *clock = row_clock(r, own->what);
    if (own->holds == RATIO) {
        add_ratio_cell(t, clock->ratio, r == r->in->reference, stands_in);
    } else if (own->holds == TIE) {
        bool is_known = !stands_in && estimate_has_interval(clock->ratio);
        table_text(t, "%s", !is_known ? "" : stats_is_tie(clock->ratio) ? "yes" : "no");
    } else if (own->holds == STAND_IN) {
        table_text(t, "%s", stands_in ? r->in->reference->label : "");
    } else if (own->holds == VERDICT) {
        table_text(t, "%s", row_fits(r) ? "yes" : row_is_untested(r) ? "not tested" : "no");
    } else if (own->holds == WHY) {
        table_text(t, "%s", verdict_reason(r));
    } else { /* CSV has even a percentile of too few, but nothing relative to a stand-in */
        double value = number_in(r, own);
        bool is_relative = own->holds >= RATIO_LOW && own->holds <= RATIO_WIDTH;
        table_number_as(t, is_relative && stands_in ? NAN : value, shown_as(r, own, value));
    }
}

/* What takes the place of a row's figures, or NULL. */
static const char *excuse_of(view_id view, const row *r) {
    if (view != VIEW_VERDICT && !r->typical)
        return r->failure->cut_off ? format_string("cut off: %s", r->failure->message)
                                   : outcome_name(r->failure->outcome);
    if (row_is_unmeasured(r) && view != VIEW_VERDICT && view < VIEW_WORK)
        return row_was_starved(r) ? "not measured: " STARVED_MEANING
                                  : "not measured: " UNFAIR_REPLAY_MEANING;
    return view == VIEW_SUMMARY && !row_has_time(r) ? "it traced nothing, so it is not ranked"
                                                    : NULL;
}

static void add_row(table *t, view_id view, const column_list *columns, const row *r) {
    table_text(t, "%s", r->in->sweep->title);
    table_number(t, (double)row_run(r)->heap_bytes);
    table_text(t, "%s", r->label);
    if (excuse_of(view, r)) {
        table_span(t, "%s", excuse_of(view, r));
        return;
    }
    bool stands_out = view == VIEW_VERDICT
                          ? row_fits(r)
                          : view == VIEW_SUMMARY && r == r->in->fastest && r->in->rows.count > 1;
    EACH(own, *columns) {
        add_cell(t, r, own);
        if (stands_out && own == columns->items)
            table_stress(t);
    }
}

table *view_table(view_id view, const comparison_list *comparisons) {
    return view_table_of(view, comparisons, NULL);
}

table *view_table_of(view_id view, const comparison_list *comparisons, row_test *passes) {
    g_autoptr(table) t = table_new();
    g_autofree column_list columns = columns_of(view);
    table_csv_column(t, "workload");
    table_csv_column(t, "heap (bytes)");
    table_text_column(t, "collector");
    EACH(own, columns)
        add_column(t, own, is_shown(own->shown, comparisons));
    EACH_IN(c, *comparisons) {
        const char *heading = views[view].heading_of ? views[view].heading_of(c) : c->title;
        if (!heading || (passes && !count_rows(&c->rows, passes)))
            continue;
        table_group(t, "%s", heading);
        EACH_IN(r, c->rows)
            if (!passes || passes(r) || r == c->reference)
                add_row(t, view, &columns, r);
        const char *overloaded =
            view == VIEW_LATENCY ? row_names(&c->rows, row_is_overloaded) : NULL;
        if (view == VIEW_LATENCY)
            note_latency(t, c);
        if (overloaded)
            table_note(t, "%s, %s: too slow for this rate. %s", c->title, overloaded,
                       OVERLOAD_ADVICE);
    }
    if (view == VIEW_SUMMARY)
        add_caveats(t, comparisons, true);
    if (views[view].note)
        table_note(t, "%s", views[view].note);
    return table_row_count(t) ? g_steal_pointer(&t) : NULL;
}
