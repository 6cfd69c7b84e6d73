/* Akazawa's mark-sweep against his copier, on ten JavaScript programs (the thesis, chapter 5). */
#include "harness/papers/parts/thesis.h"
#include "gclab/gclab.h"

// clang-format off
#define THE_SEVEN(ROW) ROW("base64"), ROW("bitops"), ROW("cordic"), ROW("fasta"), \
    ROW("spectral-norm"), ROW("string-intensive"), ROW("validate-input")
#define THE_TEN(ROW) ROW("3d-cube"), ROW("3d-morph"), ROW("binary-tree"), THE_SEVEN(ROW)
// clang-format on

static estimate copier_over_rival(lab *self, chart_kind kind, const char *program, int64_t heap) {
    return chart_ratio(self, kind, (thesis_run){program, COPIER, heap},
                       (thesis_run){program, MARK_SWEEP, heap});
}

static estimate growth(lab *self, chart_kind kind, const char *program, int collector) {
    return chart_ratio(self, kind, (thesis_run){program, collector, SMALL},
                       (thesis_run){program, collector, LARGE});
}

/* Of the copier over mark-sweep, on the programs that a chart shows and both finish. */
typedef struct {
    double least, most;
    int count, below_one;
} spread;

static spread spread_of(lab *self, chart_kind kind, int64_t heap) {
    spread all = {NAN, NAN, 0, 0};
    for (size_t i = 0; i < PROGRAM_COUNT; i++) {
        estimate measured = copier_over_rival(self, kind, thesis_program(i), heap);
        double ratio = measured.value;
        if (is_charted(thesis_program(i), heap) && isfinite(ratio))
            all = (spread){fmin(all.least, ratio), fmax(all.most, ratio), all.count + 1,
                           all.below_one + (measured.high < 1)};
    }
    return all;
}

/* A sweep visits every object allocated since the last; a copier, only the living. */
static void explain_work(lab *self, chart_kind kind, thesis_run run) {
    bool on_vm = kind == CHART_GC_RATIO && collects_on_vm(self, run.program);
    series of = on_vm ? timed_on_vm(self, run) : timed_on_model(self, run);
    const char *work =
        run.collector == COPIER
            ? format_string("copying %s objects (%s)",
                            AS(COUNT, per_collection(of, MEASURE_TRACED_OBJECTS)),
                            AS(BYTES, per_collection(of, MEASURE_COPIED_BYTES)))
            : format_string("marking %s objects and sweeping up about %s",
                            AS(COUNT, per_collection(of, MEASURE_TRACED_OBJECTS)),
                            AS(COUNT, per_collection(of, MEASURE_ALLOCATED_OBJECTS)));
    lab_explain(self, "On the %s in %d MiB, %s pauses %s times for %s, %s.", on_vm ? "VM" : "model",
                (int)(run.heap >> 20), run.collector == COPIER ? "the copier" : "mark-sweep",
                AS(COUNT, value_of(of, MEASURE_COLLECTIONS)),
                AS(NS, value_of(of, MEASURE_PAUSE_MEAN)), work);
}

static void explain_rivals(lab *self, chart_kind kind, const char *program, int64_t heap) {
    explain_work(self, kind, (thesis_run){program, MARK_SWEEP, heap});
    explain_work(self, kind, (thesis_run){program, COPIER, heap});
}

static void explain_growth(lab *self, chart_kind kind, const char *program, int collector) {
    explain_work(self, kind, (thesis_run){program, collector, LARGE});
    explain_work(self, kind, (thesis_run){program, collector, SMALL});
}

static void judge_rivals(lab *self, chart_kind kind, int64_t heap, const char *claims) {
    for (size_t i = 0; i < PROGRAM_COUNT; i++) {
        const char *name = thesis_program(i);
        estimate ratio = copier_over_rival(self, kind, name, heap);
        if (kind == CHART_COLLECTIONS ? judge_count(self, ratio.value, "%s/%s", claims, name)
                                      : judge_time(self, ratio, "%s/%s", claims, name))
            explain_rivals(self, kind, name, heap);
    }
}

/* Total time (figures 5.1 and 5.5) */

static void measure_times(lab *self, int64_t heap) {
    draw_chart(self, CHART_TIME, heap, NULL);
    spread all = spread_of(self, CHART_TIME, heap);
    if (all.count == 0)
        return;
    lab_headline(self, "The picture is lost.", "The copier takes %s to %s of mark-sweep's time.",
                 AS(NUMBER, all.least), AS(NUMBER, all.most));
    lab_remark(
        self,
        "On the %d programs that both finish, the copier takes %s to %s of mark-sweep's time.",
        all.count, AS(NUMBER, all.least), AS(NUMBER, all.most));
}

static void measure_large_times(lab *self) {
    measure_times(self, LARGE);
    series rival = timed_on_vm(self, (thesis_run){"spectral-norm", MARK_SWEEP, LARGE}),
           copier = timed_on_vm(self, (thesis_run){"spectral-norm", COPIER, LARGE});
    lab_remark(self,
               "The thesis takes the time outside pauses to be the same under both. Here it is %s "
               "times as long under mark-sweep on spectral-norm, as each number is allocated from "
               "a free list and not by moving a pointer.",
               AS(NUMBER, ratio_of(rival, copier, MEASURE_MUTATOR_TIME).value));
}

static void measure_small_times(lab *self) {
    measure_times(self, SMALL);
    if (spread_of(self, CHART_TIME, SMALL).count < 7)
        lab_remark(self,
                   "The thesis finished seven. gclab's VM keeps the pieces of a joined string, "
                   "where eJS copies them, so it can run out of memory where eJS did not.");
}

/* GC ratio (figures 5.2 and 5.6) */

// clang-format off
#define FAR_LESS_GC(name) \
    {"figure5.2/" name, "The copier's GC ratio, over mark-sweep's", UNIT_NUMBER, RATIOS(0.13, 0.19, 1.5)}
#define GROWS_MORE(name) \
    {"figure5.6/more/" name, "Growth of the copier's GC ratio, over mark-sweep's", UNIT_NUMBER, ABOVE(1)}

static const claim large_ratio_claims[] = {
    FAR_LESS_GC("bitops"), FAR_LESS_GC("cordic"), FAR_LESS_GC("fasta"), FAR_LESS_GC("spectral-norm"),
    {"figure5.2/3d-morph", "The copier's GC ratio, over mark-sweep's", UNIT_NUMBER, RATIO(1.5, 1.5)},
    {0}};

static const claim small_ratio_claims[] = {
    THE_SEVEN(GROWS_MORE),
    {"figure5.6/growth/fasta/mark-sweep", "GC ratio, over that in 10 MiB", UNIT_NUMBER, RATIO(1.4, 1.5)},
    {"figure5.6/growth/fasta/recursive-copy", "GC ratio, over that in 10 MiB", UNIT_NUMBER, RATIO(13, 1.5)},
    {0}};
// clang-format on

static void measure_large_ratios(lab *self) {
    judge_rivals(self, CHART_GC_RATIO, LARGE, "figure5.2");
    draw_chart(self, CHART_GC_RATIO, LARGE,
               &(published_ratios){"figure5.2", "The thesis's multiple of mark-sweep's ratio"});
    if (!lab_is_whole(self))
        return;
    static const char *const short_lived[] = {"bitops", "cordic", "fasta", "spectral-norm"};
    double least = NAN, most = NAN;
    for (size_t i = 0; i < G_N_ELEMENTS(short_lived); i++) {
        double ratio = copier_over_rival(self, CHART_GC_RATIO, short_lived[i], LARGE).value;
        least = fmin(least, ratio), most = fmax(most, ratio);
    }
    double morph = copier_over_rival(self, CHART_GC_RATIO, "3d-morph", LARGE).value;
    lab_headline(self,
                 "The copier's is 0.13 to 0.19 of mark-sweep's on four programs, and 1.5 times it "
                 "on 3d-morph.",
                 "%s to %s, and %s.", AS(NUMBER, least), AS(NUMBER, most), AS(NUMBER, morph));
    series of = timed_on_vm(self, (thesis_run){"spectral-norm", MARK_SWEEP, LARGE});
    lab_remark(
        self,
        "A sweep visits the dead and a copier only the living, and on spectral-norm about %s "
        "objects die for each that lives.",
        AS(COUNT, value_of(of, MEASURE_ALLOCATED_OBJECTS) / value_of(of, MEASURE_TRACED_OBJECTS)));
    series copier = timed_on_vm(self, (thesis_run){"3d-morph", COPIER, LARGE}),
           rival = timed_on_vm(self, (thesis_run){"3d-morph", MARK_SWEEP, LARGE});
    lab_remark(
        self,
        "On 3d-morph the thesis puts its 1.5 down to GC time alone, and has the same collector "
        "ahead in GC ratio and in total time. Here the copier takes %s of mark-sweep's GC time and "
        "%s of its total time, so its GC ratio owes much to a faster mutator.",
        AS(NUMBER, ratio_of(copier, rival, MEASURE_GC_TIME).value),
        AS(NUMBER, ratio_of(copier, rival, MEASURE_TIME).value));
}

static void measure_small_ratios(lab *self) {
    int more = 0;
    for (size_t i = 0; i < PROGRAM_COUNT; i++) {
        const char *name = thesis_program(i);
        if (!is_charted(name, SMALL))
            continue;
        estimate grown[2];
        for (int c = MARK_SWEEP; c <= COPIER; c++) {
            grown[c] = growth(self, CHART_GC_RATIO, name, c);
            if (judge_time(self, grown[c], "figure5.6/growth/%s/%s", name, thesis_collectors[c]))
                explain_growth(self, CHART_GC_RATIO, name, c);
        }
        estimate excess = quotient(growth(self, CHART_GC_RATIO, name, COPIER),
                                   growth(self, CHART_GC_RATIO, name, MARK_SWEEP));
        more += excess.low > 1;
        if (judge_time(self, excess, "figure5.6/more/%s", name)) {
            explain_growth(self, CHART_GC_RATIO, name, MARK_SWEEP);
            explain_growth(self, CHART_GC_RATIO, name, COPIER);
        }
    }
    draw_chart(
        self, CHART_GC_RATIO, SMALL,
        &(published_ratios){"figure5.6/growth", "The thesis's multiple of the ratio in 10 MiB"});
    if (!lab_is_whole(self))
        return;
    lab_headline(self,
                 "The copier's grows more on all 7 programs. On fasta it grows 13 times, and "
                 "mark-sweep's 1.4.",
                 "On %d of them. %s and %s times.", more,
                 AS(NUMBER, growth(self, CHART_GC_RATIO, "fasta", COPIER).value),
                 AS(NUMBER, growth(self, CHART_GC_RATIO, "fasta", MARK_SWEEP).value));
    series cramped = timed_on_vm(self, (thesis_run){"fasta", COPIER, SMALL}),
           roomy = timed_on_vm(self, (thesis_run){"fasta", COPIER, LARGE});
    lab_remark(self,
               "In a tenth of the memory the copier copies the same live data far more often, "
               "while mark-sweep sweeps the same garbage in smaller pieces. On fasta the copier "
               "collects %s times as often as in 10 MiB, in pauses that are %s times as long. This "
               "is weaker evidence than it looks, since the ratios marked * are estimates, and the "
               "thesis's 13 is among the factors from which the copier's trigger was inferred.",
               AS(NUMBER, ratio_of(cramped, roomy, MEASURE_COLLECTIONS).value),
               AS(NUMBER, ratio_of(cramped, roomy, MEASURE_PAUSE_MEAN).value));
}

/* Pauses (figures 5.3 and 5.7) */

// clang-format off
#define SHORTER_PAUSES(name) \
    {"figure5.3/" name, "The copier's mean pause, over mark-sweep's", UNIT_NUMBER, BELOW(1)}
#define PAUSES_SHRINK(name) \
    {"figure5.7/shrink/" name "/mark-sweep", "Mean pause, over that in 10 MiB", UNIT_NUMBER, BELOW(1)}, \
    {"figure5.7/shrink/" name "/recursive-copy", "Mean pause, over that in 10 MiB", UNIT_NUMBER, BELOW(1)}
#define LONGER_PAUSES(name) \
    {"figure5.7/longer/" name, "The copier's mean pause, over mark-sweep's", UNIT_NUMBER, ABOVE(1)}

static const claim large_pause_claims[] = {THE_TEN(SHORTER_PAUSES), {0}};

static const claim small_pause_claims[] = {
    THE_SEVEN(PAUSES_SHRINK),
    LONGER_PAUSES("base64"), LONGER_PAUSES("string-intensive"), LONGER_PAUSES("validate-input"),
    {0}};
// clang-format on

static void measure_large_pauses(lab *self) {
    judge_rivals(self, CHART_PAUSES, LARGE, "figure5.3");
    draw_chart(self, CHART_PAUSES, LARGE, NULL);
    if (!lab_is_whole(self))
        return;
    spread all = spread_of(self, CHART_PAUSES, LARGE);
    lab_headline(self, "The copier's are shorter on all 10 programs.", "On %d of them.",
                 all.below_one);
    lab_remark(self,
               "The thesis gives only the order: the copier's pauses are shorter on all ten. Here "
               "they are %s to %s of mark-sweep's, which has half of the heap to sweep each time.",
               AS(NUMBER, all.least), AS(NUMBER, all.most));
}

static void measure_small_pauses(lab *self) {
    int shrunk = 0;
    for (size_t i = 0; i < PROGRAM_COUNT; i++) {
        const char *name = thesis_program(i);
        for (int c = MARK_SWEEP; c <= COPIER && is_charted(name, SMALL); c++) {
            estimate ratio = growth(self, CHART_PAUSES, name, c);
            shrunk += ratio.high < 1;
            if (judge_time(self, ratio, "figure5.7/shrink/%s/%s", name, thesis_collectors[c]))
                explain_growth(self, CHART_PAUSES, name, c);
        }
    }
    judge_rivals(self, CHART_PAUSES, SMALL, "figure5.7/longer");
    draw_chart(self, CHART_PAUSES, SMALL, NULL);
    if (!lab_is_whole(self))
        return;
    static const char *const of_strings[] = {"base64", "string-intensive", "validate-input"};
    double ratios[G_N_ELEMENTS(of_strings)];
    int longer = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(of_strings); i++) {
        estimate ratio = copier_over_rival(self, CHART_PAUSES, of_strings[i], SMALL);
        ratios[i] = ratio.value;
        longer += ratio.low > 1;
    }
    lab_headline(
        self, "Pauses shrink in all 14 cases, and mark-sweep's are the shorter on 3 programs.",
        "Beyond a tie, they shrink in %d cases, and are the shorter on %d.", shrunk, longer);
    lab_remark(self,
               "The thesis says that every pause shrinks, and that the copier's become the longer "
               "on base64, string-intensive and validate-input: here they are %s, %s and %s times "
               "mark-sweep's. The copier copies much the same data in either heap, so its pauses "
               "have little cause to shrink but the cache.",
               AS(NUMBER, ratios[0]), AS(NUMBER, ratios[1]), AS(NUMBER, ratios[2]));
}

/* Collections (figures 5.4 and 5.8) */

// clang-format off
#define TWICE_AS_OFTEN(name) \
    {"figure5.4/twice/" name, "The copier's collections, over mark-sweep's", UNIT_NUMBER, AT_LEAST(2)}

static const claim collection_claims[] = {
    THE_TEN(TWICE_AS_OFTEN),
    {"figure5.4/thrice/3d-morph", "The copier's collections, over mark-sweep's", UNIT_NUMBER, NEAR(3, 1.25)},
    {0}};
// clang-format on

static void measure_large_counts(lab *self) {
    judge_rivals(self, CHART_COLLECTIONS, LARGE, "figure5.4/twice");
    judge_rivals(self, CHART_COLLECTIONS, LARGE, "figure5.4/thrice");
    draw_chart(
        self, CHART_COLLECTIONS, LARGE,
        &(published_ratios){"figure5.4/thrice", "The thesis's multiple of mark-sweep's count"});
    if (!lab_is_whole(self))
        return;
    lab_headline(self,
                 "The copier collects at least twice as often, and 3 times as often on 3d-morph.",
                 "%s and %s times, with a trigger inferred from those factors.",
                 AS(NUMBER, spread_of(self, CHART_COLLECTIONS, LARGE).least),
                 AS(NUMBER, copier_over_rival(self, CHART_COLLECTIONS, "3d-morph", LARGE).value));
    lab_remark(self,
               "The copier allocates in half of the heap, so it collects at least twice as often, "
               "and more often still when live data fill much of that half. That it too collects "
               "when its space is half full is an inference from these factors.");
}

static void measure_small_counts(lab *self) {
    draw_chart(self, CHART_COLLECTIONS, SMALL, NULL);
    spread all = spread_of(self, CHART_COLLECTIONS, SMALL);
    if (all.count == 0)
        return;
    lab_headline(self, "The picture is lost.", "The copier collects %s to %s times as often.",
                 AS(NUMBER, all.least), AS(NUMBER, all.most));
    lab_remark(self,
               "The copier collects %s to %s times as often as mark-sweep. The factor is greatest "
               "where the live data come nearest to filling its half of the heap.",
               AS(NUMBER, all.least), AS(NUMBER, all.most));
}

/* The programs that figure 5.5 leaves out */

static const claim finishing_claims[] = {
    {"figure5.5/3d-cube", "Which finish", UNIT_COUNT, SAYS("mark-sweep")},
    {"figure5.5/3d-morph", "Which finish", UNIT_COUNT, SAYS("neither")},
    {"figure5.5/binary-tree", "Which finish", UNIT_COUNT, SAYS("mark-sweep")},
    {0}};

/* A timeout or a crash says nothing about memory. */
static const char *judge_finishing(lab *self, const char *name) {
    static const char *const answers[] = {"neither", "mark-sweep", "the copier", "both"};
    const run_record *endings[2];
    int finishers = 0;
    bool known = true;
    for (int c = MARK_SWEEP; c <= COPIER; c++) {
        series of = counted_on_model(self, (thesis_run){name, c, SMALL});
        endings[c] = series_ending(of);
        bool finished = isfinite(value_of(of, MEASURE_COLLECTIONS));
        finishers |= finished << c;
        known &= finished || (endings[c] && outcome_wants_memory(endings[c]->outcome));
    }
    if (judge_words(self, known ? answers[finishers] : NULL, "figure5.5/%s", name))
        for (int c = MARK_SWEEP; c <= COPIER; c++)
            lab_explain(self, "%s: %s.", thesis_collectors[c],
                        endings[c] && !(finishers >> c & 1) ? endings[c]->message : "it finishes");
    return answers[finishers];
}

static void measure_finishing(lab *self) {
    const char *cube = judge_finishing(self, "3d-cube"), *morph = judge_finishing(self, "3d-morph"),
               *tree = judge_finishing(self, "binary-tree");
    if (!lab_is_whole(self))
        return;
    lab_headline(self, "Two programs fit only under mark-sweep, and one under neither.",
                 "The model was built to hold what eJS holds.");
    lab_remark(self,
               "In the thesis, 3d-cube and binary-tree finish only under mark-sweep, and 3d-morph "
               "under neither. Here the answers are %s, %s and %s.",
               cube, tree, morph);
}

/* Code size (table 5.3) */

// clang-format off
static const claim size_claims[] = {
    {"table5.3/ratio", "The copier's build over mark-sweep's: 132 KB over 136", UNIT_NUMBER, RATIO(132.0 / 136, 1.1)},
    {"table5.3/saving", "What the copier's build saves", UNIT_BYTES, NEAR(4096, 2)},
    {0}};
// clang-format on

static void explain_sizes(lab *self) {
    lab_explain(self,
                "The copier is %s of code and mark-sweep %s, on top of the %s that they share.",
                AS(BYTES, code_size("recursive-copy")), AS(BYTES, code_size("fixed-mark-sweep")),
                AS(BYTES, code_size("heap")));
}

static void tabulate_all_sizes(lab *self) {
    table *grid = table_new();
    table_text_column(grid, "Collector");
    table_number_column(grid, "Its own code", UNIT_BYTES);
    table_number_column(grid, "libgclab with it alone", UNIT_BYTES);
    for (const gc_collector *const *one = gc_all_collectors; *one; one++) {
        table_text(grid, "%s", (*one)->name);
        table_number(grid, code_size((*one)->name));
        table_number(grid, code_size("heap") + code_size((*one)->name));
    }
    lab_detail(self, "code sizes", "Every collector in this build:", grid);
}

static void measure_sizes(lab *self) {
    static const char *const unknown = "this build has no code size for one of the two";
    double shared = code_size("heap"), copier = code_size("recursive-copy"),
           mark_sweep = code_size("fixed-mark-sweep");
    lab_trouble(self, "%s", unknown);
    if (judge_count(self, (shared + copier) / (shared + mark_sweep), "table5.3/ratio"))
        explain_sizes(self);
    lab_trouble(self, "%s", unknown);
    if (judge_count(self, mark_sweep - copier, "table5.3/saving"))
        explain_sizes(self);

    table *grid = table_new();
    table_paired_columns(grid, "Mark-sweep", UNIT_BYTES);
    table_paired_columns(grid, "Copier", UNIT_BYTES);
    table_number_as(grid, 136 << 10, "136 KB");
    table_number(grid, shared + mark_sweep);
    table_number_as(grid, 132 << 10, "132 KB");
    table_number(grid, shared + copier);
    stress_if_differs(grid, self, "table5.3/ratio");
    lab_table(self, "table 5.3", grid);
    tabulate_all_sizes(self);
    lab_headline(self, "The copier is 4 KB smaller.",
                 "The copier is %s of code, and mark-sweep %s.", AS(BYTES, copier),
                 AS(BYTES, mark_sweep));
    lab_remark(self,
               "The thesis gives its whole VM with each collector, and gclab its library. gclab's "
               "mark-sweep is only %s of code, so the copier cannot save 4 KB on it.",
               AS(BYTES, mark_sweep));
}

/* Objects with no body (table 5.4) */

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
    table *grid = table_new();
    table_text_column(grid, "Program");
    table_paired_columns(grid, "Objects", UNIT_COUNT);
    table_paired_columns(grid, "Bytes", UNIT_COUNT);
    for (size_t i = 0; i < PROGRAM_COUNT; i++) {
        const char *name = thesis_program(i);
        series of = padded_on_model(self, name);
        judge_count(self, value_of(of, MEASURE_BODILESS_OBJECTS), "table5.4/%s", name);
        lab_explain(self, "They cost the copier %s bytes.",
                    AS(COUNT, value_of(of, MEASURE_PADDING)));
        judge_count(self, value_of(of, MEASURE_PADDING) / value_of(of, MEASURE_BODILESS_OBJECTS),
                    "padding/%s", name);
        if (!of.count)
            continue;
        table_text(grid, "%s", name);
        table_claim(grid, self, "table5.4/%s", name);
        table_number(grid, published_value(self, "table5.4/%s", name).value *
                               published_value(self, "padding/cordic").value);
        table_number(grid, value_of(of, MEASURE_PADDING));
    }
    lab_table(self, "table 5.4", grid);
    lab_headline(self, "4 to 25,005 objects have no body.",
                 "The model was built to allocate these objects.");
    lab_remark(self, "The copier keeps its forwarding address in an object's first body word, so "
                     "an object with no body must be given one. The model was built to match eJS, "
                     "so this table checks the model, and is no evidence about the thesis.");
}

#define ON_THE_VM                                                                                  \
    "The programs run in JavaScript on gclab's VM. When timed, here or as the model, 3d-morph "    \
    "and bitops make a twentieth of their passes, and spectral-norm has vectors of half the "      \
    "length."
#define ON_THE_MODEL                                                                               \
    "The programs run as the model of eJS, since a pause depends on what the heap holds and not "  \
    "on the interpreter."

static const study studies[] = {
    {"Figure 5.1: total time in 10 MiB", ON_THE_VM, NULL, measure_large_times,
     .names = "figure5.1"},
    {"Figure 5.2: GC ratio in 10 MiB",
     ON_THE_VM " Where a collector never collects on the VM, the ratio is estimated from the "
               "model's GC time and the VM's time outside pauses.",
     large_ratio_claims, measure_large_ratios, .names = "figure5.2"},
    {"Figure 5.3: pauses in 10 MiB", ON_THE_MODEL, large_pause_claims, measure_large_pauses,
     .names = "figure5.3"},
    {"Figure 5.4: collections in 10 MiB", "The programs run as the model of eJS, at full size.",
     collection_claims, measure_large_counts, .names = "figure5.4", .calibrated = true},
    {"Figure 5.5: total time in 1 MiB", "As for figure 5.1.", NULL, measure_small_times,
     .names = "figure5.5"},
    {"Figure 5.6: GC ratio in 1 MiB",
     "As for figure 5.2. Growth is the ratio in 1 MiB over that in 10 MiB.", small_ratio_claims,
     measure_small_ratios, .names = "figure5.6"},
    {"Figure 5.7: pauses in 1 MiB", "As for figure 5.3.", small_pause_claims, measure_small_pauses,
     .names = "figure5.7"},
    {"Figure 5.8: collections in 1 MiB", "As for figure 5.4.", NULL, measure_small_counts,
     .names = "figure5.8"},
    {"Section 5.2: what fits in 1 MiB",
     "The three programs that figure 5.5 leaves out, as the model of eJS.", finishing_claims,
     measure_finishing, .names = "figure5.5/3d-cube figure5.5/3d-morph figure5.5/binary-tree",
     .calibrated = true},
    {"Table 5.3: code size",
     "Code and data in the object files, recorded when gclab was built. The library stands for the "
     "thesis's whole virtual machine. cmake -DGCLAB_COLLECTORS=mark-sweep builds it with that "
     "collector alone. Mark-sweep's code for a heap that grows is left out.",
     size_claims, measure_sizes, .names = "table5.3"},
    {"Table 5.4: memory overhead",
     "The programs run as the model of eJS, at their full size, in a quick run too.",
     padding_claims, measure_padding, .names = "table5.4 padding", .calibrated = true},
    {0}};

const paper thesis_paper = {
    "thesis", "mark-sweep against copying in a small virtual machine",
    "Akazawa, master's thesis on a customisable garbage collection module for a language virtual "
    "machine, University of Electro-Communications, academic year 2017. Its pictures are lost, so "
    "the published values are those in its text. Times and GC ratios come from the ten programs on "
    "gclab's JavaScript VM. Pauses and counts come from a model in C of what the thesis's VM, eJS, "
    "allocates. gclab's VM allocates less, and never collects on some programs. Their GC ratios, "
    "marked *, are estimated from the model's GC time and the VM's running time. That overstates "
    "them on the string programs, since the VM does not copy strings as eJS did. Both collectors "
    "collect when half their space is in use. In a chart, the factor in brackets is the copier's "
    "value over mark-sweep's, unless it says otherwise. It is the median of the ratios within "
    "rounds, so it need not be the ratio of the two medians.",
    studies, .runs = 20};
