/* Akazawa's mark-sweep against his copier, on ten JavaScript programs (the thesis, chapter 5). */
#include "gclab/gclab.h"
#include "harness/papers/lab/exhibits.h"
#include "harness/papers/parts/code_size.h"

#define LARGE (10 << 20)
#define SMALL (1 << 20)

enum {
    MARK_SWEEP,
    COPIER
};

static const char *const collectors[] = {"mark-sweep", "recursive-copy"};
static const char *const short_names[] = {"mark-sweep", "copier"};

/* A quick run shortens the long programs, to what still collects in 10 MiB. */
static const struct {
    const char *name, *when_quick;
} programs[] = {{"3d-cube", ""},
                {"3d-morph", ":n=12"},
                {"base64", ":n=2000"},
                {"binary-tree", ""},
                {"bitops", ":n=400"},
                {"cordic", ""},
                {"fasta", ""},
                {"spectral-norm", ":n=120"},
                {"string-intensive", ":n=4000"},
                {"validate-input", ":n=350"}};

/* The caller frees them: those that a selected claim under `prefix` is about, with spaces first. */
static char *wanted_programs(const lab *self, const char *prefix, bool shortened) {
    text words = {0};
    for (size_t i = 0; i < COUNT_OF(programs); i++)
        if (lab_wants(self, "%s*/%s*", prefix, programs[i].name))
            text_addf(&words, " %s%s", programs[i].name, shortened ? programs[i].when_quick : "");
    return text_take(&words);
}

/* Figures 5.1 to 5.8 all come from one command. */
static series measured(lab *self, const char *program, int collector, int64_t heap) {
    char *wanted = wanted_programs(self, "figure", lab_is_quick(self));
    const run_list *runs = lab_time(
        self, "compare%s -c mark-sweep,recursive-copy --heap 10M,1M --trigger 50%%", wanted);
    free(wanted);
    return find_series(self, runs, program, collectors[collector], heap);
}

static estimate copier_over_mark_sweep(lab *self, const char *program, int64_t heap, measure what) {
    return ratio_of(measured(self, program, COPIER, heap),
                    measured(self, program, MARK_SWEEP, heap), what);
}

static estimate small_over_large(lab *self, const char *program, int collector, measure what) {
    return ratio_of(measured(self, program, collector, SMALL),
                    measured(self, program, collector, LARGE), what);
}

/* A sweep visits every object allocated since the last; a copier, only the living. */
static void explain_work(lab *self, const char *program, int collector, int64_t heap) {
    series of = measured(self, program, collector, heap);
    char *work = collector == COPIER
                     ? format_string("copying %s objects (%s)",
                                     AS(COUNT, per_collection(of, MEASURE_TRACED_OBJECTS)),
                                     AS(BYTES, per_collection(of, MEASURE_COPIED_BYTES)))
                     : format_string("marking %s objects and sweeping up about %s",
                                     AS(COUNT, per_collection(of, MEASURE_TRACED_OBJECTS)),
                                     AS(COUNT, per_collection(of, MEASURE_ALLOCATED_OBJECTS)));
    lab_explain(self, "In %d MiB %s pauses %s times for %s, %s.", (int)(heap >> 20),
                collector == COPIER ? "the copier" : "mark-sweep",
                AS(COUNT, value_of(of, MEASURE_COLLECTIONS)),
                AS(NS, value_of(of, MEASURE_PAUSE_MEAN)), work);
    free(work);
}

static void explain_both(lab *self, const char *program, int64_t heap) {
    explain_work(self, program, MARK_SWEEP, heap);
    explain_work(self, program, COPIER, heap);
}

static void explain_shrinking(lab *self, const char *program, int collector) {
    explain_work(self, program, collector, LARGE);
    explain_work(self, program, collector, SMALL);
}

typedef struct {
    const char *title, *axis, *caption;
    measure what;
} chart;

static void plot_chart(lab *self, const chart *kind, int64_t heap, int number) {
    char *name = format_string("figure 5.%d", number);
    char *title =
        format_string("Figure 5.%d: %s in %d MiB", number, kind->title, (int)(heap >> 20));
    plot *figure = plot_new(
        PLOT_BARS, title,
        (plot_axis){kind->axis, measures[kind->what].unit, kind->what == MEASURE_PAUSE_MEAN},
        (plot_axis){"", UNIT_COUNT, false});
    for (size_t i = 0; i < COUNT_OF(programs); i++) {
        for (int c = MARK_SWEEP; c <= COPIER; c++) {
            series of = measured(self, programs[i].name, c, heap);
            if (!of.count)
                continue;
            char *row = format_string("%s, %s", programs[i].name, short_names[c]);
            plot_row(figure, row);
            free(row);
            plot_collector(figure, collectors[c]);
            plot_reading(figure, of, kind->what);
        }
    }
    lab_figure(self, name, kind->caption, figure);
    free(title);
    free(name);
}

static void plot_charts(lab *self, int64_t heap, int first_number) {
    static const chart charts[] = {
        {"total time", "Time", "Medians, with their 95% intervals.", MEASURE_TIME},
        {"GC ratio", "Share of the time in pauses",
         "Compiled C leaves a collector a larger share than an interpreter does.",
         MEASURE_GC_SHARE},
        {"pauses", "Pause",
         "The marker and the number are the mean, on a logarithmic scale. The line runs from the "
         "shortest pause to the longest.",
         MEASURE_PAUSE_MEAN},
        {"collections", "Collections", "These are the same on every run and every machine.",
         MEASURE_COLLECTIONS}};
    for (size_t i = 0; i < COUNT_OF(charts); i++)
        plot_chart(self, &charts[i], heap, first_number + (int)i);
}

// clang-format off
#define THE_SEVEN(ROW) ROW("base64"), ROW("bitops"), ROW("cordic"), ROW("fasta"), \
    ROW("spectral-norm"), ROW("string-intensive"), ROW("validate-input")
#define THE_TEN(ROW) ROW("3d-cube"), ROW("3d-morph"), ROW("binary-tree"), THE_SEVEN(ROW)

#define FAR_LESS_GC(name) {"figure5.2/" name, "GC time", UNIT_NUMBER, RATIOS(0.13, 0.19, 1.5)}
#define SHORTER_PAUSES(name) {"figure5.3/" name, "Mean pause", UNIT_NUMBER, BELOW(1)}
#define TWICE_AS_OFTEN(name) {"figure5.4/twice/" name, "Collections", UNIT_NUMBER, AT_LEAST(2)}

static const claim large_claims[] = {
    FAR_LESS_GC("bitops"), FAR_LESS_GC("cordic"), FAR_LESS_GC("fasta"), FAR_LESS_GC("spectral-norm"),
    {"figure5.2/3d-morph", "GC time", UNIT_NUMBER, RATIO(1.5, 1.5)},
    THE_TEN(SHORTER_PAUSES),
    THE_TEN(TWICE_AS_OFTEN),
    {"figure5.4/thrice/3d-morph", "Collections", UNIT_NUMBER, NEAR(3, 1.25)},
    {0}};
// clang-format on

static void measure_large(lab *self) {
    int shorter = 0;
    for (size_t i = 0; i < COUNT_OF(programs); i++) {
        const char *name = programs[i].name;
        if (judge_time(self, copier_over_mark_sweep(self, name, LARGE, MEASURE_GC_TIME),
                       "figure5.2/%s", name)) {
            explain_both(self, name, LARGE);
            lab_explain(
                self, "The GC ratios themselves are %s and %s.",
                AS(SHARE, value_of(measured(self, name, MARK_SWEEP, LARGE), MEASURE_GC_SHARE)),
                AS(SHARE, value_of(measured(self, name, COPIER, LARGE), MEASURE_GC_SHARE)));
        }
        estimate pause = copier_over_mark_sweep(self, name, LARGE, MEASURE_PAUSE_MEAN);
        shorter += pause.high < 1;
        if (judge_time(self, pause, "figure5.3/%s", name))
            explain_both(self, name, LARGE);
        for (int thrice = 0; thrice <= 1; thrice++)
            if (judge_count(self,
                            copier_over_mark_sweep(self, name, LARGE, MEASURE_COLLECTIONS).value,
                            "figure5.4/%s/%s", thrice ? "thrice" : "twice", name))
                explain_both(self, name, LARGE);
    }
    lab_headline(self, "The copier's pauses are shorter on %d of 10 programs (all 10)", shorter);
    plot_charts(self, LARGE, 1);
}

// clang-format off
#define GROWS_MORE(name) \
    {"figure5.6/more/" name, "Growth of the copier's GC time, over mark-sweep's", UNIT_NUMBER, ABOVE(1)}
#define PAUSES_SHRINK(name) \
    {"figure5.7/shrink/" name "/mark-sweep", "Mean pause, over that in 10 MiB", UNIT_NUMBER, BELOW(1)}, \
    {"figure5.7/shrink/" name "/recursive-copy", "Mean pause, over that in 10 MiB", UNIT_NUMBER, BELOW(1)}
#define LONGER_PAUSES(name) \
    {"figure5.7/longer/" name, "The copier's mean pause, over mark-sweep's", UNIT_NUMBER, ABOVE(1)}

static const claim small_claims[] = {
    {"figure5.5/3d-cube", "Which finish", UNIT_COUNT, SAYS("mark-sweep")},
    {"figure5.5/3d-morph", "Which finish", UNIT_COUNT, SAYS("neither")},
    {"figure5.5/binary-tree", "Which finish", UNIT_COUNT, SAYS("mark-sweep")},
    THE_SEVEN(GROWS_MORE),
    {"figure5.6/growth/fasta/mark-sweep", "GC time, over that in 10 MiB", UNIT_NUMBER, RATIO(1.4, 1.5)},
    {"figure5.6/growth/fasta/recursive-copy", "GC time, over that in 10 MiB", UNIT_NUMBER, RATIO(13, 1.5)},
    THE_SEVEN(PAUSES_SHRINK),
    LONGER_PAUSES("base64"), LONGER_PAUSES("string-intensive"), LONGER_PAUSES("validate-input"),
    {0}};
// clang-format on

/* A timeout or a crash says nothing about memory. */
static void judge_finishing(lab *self, const char *name) {
    static const char *const answers[] = {"neither", "mark-sweep", "the copier", "both"};
    const run_record *endings[2];
    int finishers = 0;
    bool known = true;
    for (int c = MARK_SWEEP; c <= COPIER; c++) {
        series of = measured(self, name, c, SMALL);
        endings[c] = series_ending(of);
        bool finished = isfinite(value_of(of, MEASURE_COLLECTIONS));
        finishers |= finished << c;
        known &= finished || (endings[c] && outcome_wants_memory(endings[c]->outcome));
    }
    if (!judge_words(self, known ? answers[finishers] : NULL, "figure5.5/%s", name))
        return;
    for (int c = MARK_SWEEP; c <= COPIER; c++)
        if (finishers >> c & 1)
            explain_work(self, name, c, SMALL);
        else if (endings[c])
            lab_explain(self, "%s: %s.", collectors[c], endings[c]->message);
}

static void judge_shrinking(lab *self, const char *name) {
    for (int c = MARK_SWEEP; c <= COPIER; c++) {
        if (judge_time(self, small_over_large(self, name, c, MEASURE_GC_TIME),
                       "figure5.6/growth/%s/%s", name, collectors[c]))
            explain_shrinking(self, name, c);
        if (judge_time(self, small_over_large(self, name, c, MEASURE_PAUSE_MEAN),
                       "figure5.7/shrink/%s/%s", name, collectors[c]))
            explain_shrinking(self, name, c);
    }
    estimate more = quotient(small_over_large(self, name, COPIER, MEASURE_GC_TIME),
                             small_over_large(self, name, MARK_SWEEP, MEASURE_GC_TIME));
    if (judge_time(self, more, "figure5.6/more/%s", name)) {
        explain_shrinking(self, name, MARK_SWEEP);
        explain_shrinking(self, name, COPIER);
    }
}

static void measure_small(lab *self) {
    for (size_t i = 0; i < COUNT_OF(programs); i++) {
        const char *name = programs[i].name;
        judge_finishing(self, name);
        judge_shrinking(self, name);
        if (judge_time(self, copier_over_mark_sweep(self, name, SMALL, MEASURE_PAUSE_MEAN),
                       "figure5.7/longer/%s", name))
            explain_both(self, name, SMALL);
    }
    lab_headline(self,
                 "On fasta GC time grows %s times for the copier, %s for mark-sweep (13 and 1.4)",
                 AS(NUMBER, small_over_large(self, "fasta", COPIER, MEASURE_GC_TIME).value),
                 AS(NUMBER, small_over_large(self, "fasta", MARK_SWEEP, MEASURE_GC_TIME).value));
    plot_charts(self, SMALL, 5);
}

// clang-format off
static const claim size_claims[] = {
    {"table5.3/ratio", "The copier's build over mark-sweep's: 132 KB over 136", UNIT_NUMBER, RATIO(132.0 / 136, 1.1)},
    {"table5.3/saving", "What the copier's build saves", UNIT_BYTES, NEAR(4096, 2)},
    {0}};
// clang-format on

static void explain_sizes(lab *self) {
    lab_explain(self,
                "The copier is %s of code and mark-sweep %s, on top of the %s that they share.",
                AS(BYTES, code_size("recursive-copy")), AS(BYTES, code_size("mark-sweep")),
                AS(BYTES, code_size("heap")));
}

static void measure_sizes(lab *self) {
    static const char *const unknown = "this build has no code size for one of the two";
    double shared = code_size("heap"), copier = code_size("recursive-copy"),
           mark_sweep = code_size("mark-sweep");
    lab_trouble(self, "%s", unknown);
    if (judge_count(self, (shared + copier) / (shared + mark_sweep), "table5.3/ratio"))
        explain_sizes(self);
    lab_trouble(self, "%s", unknown);
    if (judge_count(self, mark_sweep - copier, "table5.3/saving"))
        explain_sizes(self);
    lab_headline(self, "libgclab is %s with mark-sweep alone, %s with the copier (136 and 132 KB)",
                 AS(BYTES, shared + mark_sweep), AS(BYTES, shared + copier));

    table *grid = table_new();
    table_text_column(grid, "Collector");
    table_number_column(grid, "Its own code", UNIT_BYTES);
    table_number_column(grid, "libgclab with it alone", UNIT_BYTES);
    for (const gc_collector *const *one = gc_all_collectors; *one; one++) {
        table_text(grid, "%s", (*one)->name);
        table_number(grid, code_size((*one)->name));
        table_number(grid, shared + code_size((*one)->name));
    }
    lab_table(self, "table 5.3", "Every collector in this build:", grid);
}

// clang-format off
#define BODILESS(name, count) {"table5.4/" name, "Objects with no body", UNIT_COUNT, EQUALS(count)}

static const claim padding_claims[] = {
    BODILESS("3d-cube", 20848), BODILESS("3d-morph", 5), BODILESS("base64", 5),
    BODILESS("binary-tree", 4), BODILESS("bitops", 4), BODILESS("cordic", 25005),
    BODILESS("fasta", 7), BODILESS("spectral-norm", 7), BODILESS("string-intensive", 5),
    BODILESS("validate-input", 8),
    {"padding/cordic", "Bytes that the copier adds to each", UNIT_COUNT, EQUALS(8)},
    {0}};
// clang-format on

static void measure_padding(lab *self) {
    char *wanted = wanted_programs(self, "[tp]a", false); /* table5.4 and padding */
    const run_list *runs = lab_count(self, "compare%s -c recursive-copy --heap 10M", wanted);
    free(wanted);
    double most = 0;
    for (size_t i = 0; i < COUNT_OF(programs); i++) {
        const char *name = programs[i].name;
        series of = find_series(self, runs, name, "recursive-copy", 0);
        judge_count(self, value_of(of, MEASURE_BODILESS_OBJECTS), "table5.4/%s", name);
        lab_explain(self, "They cost the copier %s bytes.",
                    AS(COUNT, value_of(of, MEASURE_PADDING)));
        judge_count(self, value_of(of, MEASURE_PADDING) / value_of(of, MEASURE_BODILESS_OBJECTS),
                    "padding/%s", name);
        most = fmax(most, value_of(of, MEASURE_PADDING));
    }
    lab_headline(self, "Giving each a body costs the copier at most %s in a run", AS(BYTES, most));
}

static const study studies[] = {
    {"In 10 MiB (figures 5.1 to 5.4)",
     "Each claim is the copier's figure over mark-sweep's. Both collect when half their space is "
     "in use, as eJS's source has mark-sweep do. The thesis compares GC ratios, in an interpreter "
     "that takes nearly all of the time under either collector; for compiled programs, the like "
     "figure is the ratio of GC times.",
     large_claims, measure_large},
    {"In 1 MiB (figures 5.5 to 5.8)",
     "The same programs in a tenth of the memory. Growth is a figure in 1 MiB over that in 10 MiB.",
     small_claims, measure_small},
    {"Code size (table 5.3)",
     "Code and data in the object files, recorded when gclab was built. The library stands for the "
     "thesis's whole virtual machine. cmake -DGCLAB_COLLECTORS=mark-sweep builds it with that "
     "collector alone.",
     size_claims, measure_sizes},
    {"Bodiless objects (table 5.4)",
     "The copier keeps its forwarding address in an object's first body word, so an object with no "
     "body must be given one. The programs run at their full size, in a quick run too.",
     padding_claims, measure_padding},
    {0}};

const paper thesis_paper = {
    "thesis", "mark-sweep against copying in a small virtual machine",
    "Akazawa, master's thesis on a customisable garbage collection module for a language virtual "
    "machine, University of Electro-Communications, academic year 2017. The claims are from its "
    "text, and the ten programs are ported to a model of how its virtual machine, eJS, allocates.",
    studies};
