#include "harness/papers/parts/thesis.h"

#define BOTH_IN_BOTH "-c mark-sweep,recursive-copy --heap 10M,1M --trigger 50%%"

const char *const thesis_collectors[] = {"mark-sweep", "recursive-copy"};

typedef enum {
    FULL_SIZE,
    WHEN_TIMED, /* the three longest are cut, so that a full run takes minutes */
    WHEN_QUICK  /* enough to collect in 10 MiB, and to fail in 1 MiB as at full size */
} size;

static const struct {
    const char *name, *sizes[3];
} programs[PROGRAM_COUNT] = {{"3d-cube", {"", "", ""}},
                             {"3d-morph", {"", ":n=25", ":n=12"}},
                             {"base64", {"", "", ":n=2000"}},
                             {"binary-tree", {"", "", ""}},
                             {"bitops", {"", ":n=1000", ":n=150"}},
                             {"cordic", {"", "", ":n=15000"}},
                             {"fasta", {"", "", ":n=4"}},
                             {"spectral-norm", {"", ":n=350", ":n=70"}},
                             {"string-intensive", {"", "", ":n=2200"}},
                             {"validate-input", {"", "", ":n=350"}}};

const char *thesis_program(size_t index) {
    return programs[index].name;
}

/* Those that a whole study or a selected claim needs, with spaces first.  */
static const char *wanted_programs(const lab *self, const char *language, size chosen) {
    g_autoptr(GString) words = g_string_new(NULL);
    for (size_t i = 0; i < PROGRAM_COUNT; i++)
        if (lab_is_whole(self) || lab_wants(self, "*/%s*", programs[i].name))
            g_string_append_printf(words, " %s%s%s", language, programs[i].name,
                                   programs[i].sizes[chosen]);
    return intern(words->str);
}

static series measured(lab *self, thesis_run run, const char *language, bool timed) {
    size chosen = lab_is_quick(self) ? WHEN_QUICK : timed ? WHEN_TIMED : FULL_SIZE;
    const char *wanted = wanted_programs(self, language, chosen);
    const char *workload = format_string("%s%s", language, run.program);
    const experiment *runs =
        (timed ? lab_time : lab_count)(self, "compare%s " BOTH_IN_BOTH, wanted);
    return find_series(self, runs, workload, thesis_collectors[run.collector], run.heap);
}

series timed_on_vm(lab *self, thesis_run run) {
    return measured(self, run, "js-", true);
}

series timed_on_model(lab *self, thesis_run run) {
    return measured(self, run, "", true);
}

series counted_on_model(lab *self, thesis_run run) {
    return measured(self, run, "", false);
}

series padded_on_model(lab *self, const char *program) {
    const char *wanted = wanted_programs(self, "", FULL_SIZE);
    const experiment *runs = lab_count(self, "compare%s -c recursive-copy --heap 10M", wanted);
    return find_series(self, runs, program, thesis_collectors[COPIER], 0);
}

bool collects_on_vm(lab *self, const char *program) {
    bool collects = true;
    for (int c = MARK_SWEEP; c <= COPIER; c++)
        collects &=
            value_of(timed_on_vm(self, (thesis_run){program, c, LARGE}), MEASURE_COLLECTIONS) > 0;
    return collects;
}

/* The VM may not fit the smaller heap, so its time is taken from the larger. */
static double estimated_time(lab *self, thesis_run run) {
    series interpreted = timed_on_vm(self, (thesis_run){run.program, run.collector, LARGE});
    return value_of(interpreted, MEASURE_MUTATOR_TIME) +
           value_of(timed_on_model(self, run), MEASURE_GC_TIME);
}

estimate gc_ratio(lab *self, thesis_run run) {
    if (collects_on_vm(self, run.program))
        return median_of(timed_on_vm(self, run), MEASURE_GC_SHARE);
    return scaled(median_of(timed_on_model(self, run), MEASURE_GC_TIME),
                  1 / estimated_time(self, run));
}

estimate gc_ratio_over(lab *self, thesis_run run, thesis_run base) {
    if (collects_on_vm(self, run.program))
        return ratio_of(timed_on_vm(self, run), timed_on_vm(self, base), MEASURE_GC_SHARE);
    return scaled(ratio_of(timed_on_model(self, run), timed_on_model(self, base), MEASURE_GC_TIME),
                  estimated_time(self, base) / estimated_time(self, run));
}

static const struct {
    const char *part;
    double bytes;
} sizes[] = {
#include "code_sizes.inc"
    {NULL, NAN}};

double code_size(const char *part) {
    size_t i = 0;
    while (sizes[i].part && !g_str_equal(sizes[i].part, part))
        i++;
    return sizes[i].bytes;
}

static const struct {
    const char *title, *axis;
    measure what;
    series (*runs)(lab *, thesis_run);
} charts[] = {
    [CHART_TIME] = {"total time", "Time on the JavaScript VM", MEASURE_TIME, timed_on_vm},
    [CHART_GC_RATIO] = {"GC ratio", "Share of the time in pauses (* estimated)", MEASURE_GC_SHARE,
                        timed_on_vm},
    [CHART_PAUSES] = {"pauses", "Mean pause, and the range from shortest to longest",
                      MEASURE_PAUSE_MEAN, timed_on_model},
    [CHART_COLLECTIONS] = {"collections", "Collections", MEASURE_COLLECTIONS, counted_on_model}};

bool is_charted(const char *program, int64_t heap) {
    return heap == LARGE ||
           !(g_str_has_prefix(program, "3d-") || g_str_equal(program, "binary-tree"));
}

estimate chart_value(lab *self, chart_kind kind, thesis_run run) {
    return kind == CHART_GC_RATIO ? gc_ratio(self, run)
                                  : median_of(charts[kind].runs(self, run), charts[kind].what);
}

estimate chart_ratio(lab *self, chart_kind kind, thesis_run run, thesis_run base) {
    if (kind == CHART_GC_RATIO)
        return gc_ratio_over(self, run, base);
    return ratio_of(charts[kind].runs(self, run), charts[kind].runs(self, base), charts[kind].what);
}

static void add_remark(lab *self, plot *figure, chart_kind kind, thesis_run run, double value) {
    g_autoptr(GString) remark = g_string_new(NULL);
    if (kind == CHART_GC_RATIO) /* some are under a tenth of a percent */
        g_string_append_printf(remark, "%s%%", AS(NUMBER, 100 * value));
    else
        g_string_append(remark, quantity(measures[charts[kind].what].unit, value));
    thesis_run rival = {run.program, MARK_SWEEP, run.heap},
               larger = {run.program, run.collector, LARGE};
    if (kind == CHART_GC_RATIO && run.heap == SMALL)
        g_string_append_printf(remark, " (%s× that in 10 MiB)",
                               AS(NUMBER, chart_ratio(self, kind, run, larger).value));
    else if (run.collector == COPIER && isfinite(chart_ratio(self, kind, run, rival).value))
        g_string_append_printf(remark, " (%s×)",
                               AS(NUMBER, chart_ratio(self, kind, run, rival).value));
    plot_remark(figure, remark->str);
}

/* In the larger heap a claim is the copier over mark-sweep, and in the smaller a growth. */
static void mark_published(lab *self, plot *figure, chart_kind kind, thesis_run run,
                           const published_ratios *marks) {
    if (run.heap == LARGE && run.collector == MARK_SWEEP)
        return;
    estimate ratio = run.heap == LARGE
                         ? published_value(self, "%s/%s", marks->claims, run.program)
                         : published_value(self, "%s/%s/%s", marks->claims, run.program,
                                           thesis_collectors[run.collector]);
    thesis_run base = {run.program, run.heap == LARGE ? MARK_SWEEP : run.collector, LARGE};
    double ours = chart_value(self, kind, base).value;
    plot_published(figure, ours * ratio.low, 0, marks->meaning);
    if (ratio.high > ratio.low)
        plot_published(figure, ours * ratio.high, 0, marks->meaning);
}

static void add_row(lab *self, plot *figure, chart_kind kind, thesis_run run,
                    const published_ratios *marks) {
    series of = charts[kind].runs(self, run);
    if (!of.count)
        return;
    bool is_estimated = kind == CHART_GC_RATIO && !collects_on_vm(self, run.program);
    const char *name = format_string("%s%s, %s", run.program, is_estimated ? "*" : "",
                                     run.collector == COPIER ? "copier" : "mark-sweep");
    plot_row(figure, name);
    plot_collector(figure, thesis_collectors[run.collector]);
    estimate value = chart_value(self, kind, run);
    if (isnan(value.value)) {
        outcome ending = series_ending(of)->outcome;
        plot_remark(figure, ending == OUTCOME_OK ? "never collected" : outcome_name(ending));
        return;
    }
    plot_bar(figure, 0, value.value);
    if (kind == CHART_PAUSES)
        plot_whisker(figure, value_of(of, MEASURE_PAUSE_MIN), value_of(of, MEASURE_PAUSE_MAX));
    else
        plot_whisker(figure, value.low, value.high);
    if (marks)
        mark_published(self, figure, kind, run, marks);
    add_remark(self, figure, kind, run, value.value);
}

void draw_chart(lab *self, chart_kind kind, int64_t heap, const published_ratios *marks) {
    int number = (heap == LARGE ? 1 : 5) + (int)kind;
    const char *name = format_string("figure 5.%d", number);
    const char *title =
        format_string("Figure 5.%d: %s in %d MiB", number, charts[kind].title, (int)(heap >> 20));
    plot *figure = plot_new(PLOT_BARS, title,
                            (plot_axis){charts[kind].axis, measures[charts[kind].what].unit, true},
                            (plot_axis){0});
    for (size_t i = 0; i < PROGRAM_COUNT; i++)
        for (int c = MARK_SWEEP; c <= COPIER && is_charted(thesis_program(i), heap); c++)
            add_row(self, figure, kind, (thesis_run){thesis_program(i), c, heap}, marks);
    lab_figure(self, name, figure);
}
