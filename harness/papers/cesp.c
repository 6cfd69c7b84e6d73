/* The two optimisations of the Common ESP system's compactor (Tanaka and others, 3.2 and 4). */
#include "harness/papers/lab/lab.h"

enum {
    BASIC,
    EARLY_RESET,
    DENSE_PREFIX,
    BOTH,
    VARIANTS,
    COLLECTIONS = 3
};

typedef struct {
    const char *name, *flags;
    int queries; /* enough for three collections */
    struct {
        double seconds[VARIANTS], reclaimed[EARLY_RESET + 1];
    } published[COLLECTIONS];
} area;

/* Beside its side table, the stack has 100K words. The heap has ten times that, so that its last 3%
 * can hold the solver's own data. */
// clang-format off
static const area stack_area = {"stack", "--heap 838K", 3, {
    {{7.60, 5.93, 8.37, 6.20}, {0.8063, 0.8921}},
    {{7.88, 6.33, 6.02, 5.77}, {0.7708, 0.8485}},
    {{8.55, 7.30, 6.13, 6.68}, {0.7294, 0.7958}}}};

static const area heap_area = {"heap", "--heap 8380K --ballast 7720K", 1, {
    {{12.97, 12.55, 12.45, 12.62}, {0.0330, 0.0330}},
    {{13.93, 13.40,  5.27,  5.33}, {0.0250, 0.0250}},
    {{14.20, 14.72,  4.98,  5.88}, {0.0279, 0.0279}}}};

static const claim stack_claims[] = {
    {"early-reset/reclaimed/off", "Share of the stack reclaimed without early reset", UNIT_SHARE, NEAR(0.8063, 1.1)},
    {"early-reset/reclaimed/on", "And with it", UNIT_SHARE, NEAR(0.8921, 1.1)},
    {"early-reset/gain", "The second share, over the first", UNIT_NUMBER, RATIO(89.21 / 80.63, 1.1)},
    {"early-reset/time", "The pause with it, over that without: 5.93 s over 7.60", UNIT_NUMBER, RATIO(5.93 / 7.60, 1.5)},
    {"dense-prefix/stack/1", "Speed-up of the first collection by skipping", UNIT_NUMBER, NEAR(1, 1.1)},
    {"dense-prefix/stack/2", "Of the second", UNIT_NUMBER, RATIO(1.31, 1.5)},
    {"dense-prefix/stack/3", "Of the third", UNIT_NUMBER, RATIO(1.39, 1.5)},
    {0}};

static const claim heap_claims[] = {
    {"early-reset/heap-area", "Share reclaimed with early reset, over that without", UNIT_NUMBER, NEAR(1, 1.02)},
    {"dense-prefix/heap/1", "Speed-up of the first collection by skipping", UNIT_NUMBER, NEAR(1, 1.1)},
    {"dense-prefix/heap/2", "Of the second", UNIT_NUMBER, RATIO(2.65, 1.5)},
    {"dense-prefix/heap/3", "Of the third", UNIT_NUMBER, RATIO(2.85, 1.5)},
    {0}};
// clang-format on

static const char *reset_option(int variant) {
    return variant & EARLY_RESET ? "early-reset=on" : "early-reset=off";
}

static const char *collector_of(int variant) {
    return variant & DENSE_PREFIX ? "morris:dense-prefix=on" : "morris:dense-prefix=off";
}

static series measured(lab *self, const area *in, int variant) {
    const experiment *runs =
        lab_time(self, "compare prolog:n=%d:early-reset=off/on -c morris:dense-prefix=off/on %s",
                 in->queries, in->flags);
    return find_series(self, runs, reset_option(variant), collector_of(variant), 0);
}

/* `nth` counts collections from 0, here and below. */
static double live_bytes(lab *self, const area *in, int variant, unsigned nth) {
    const record_list *records =
        lab_trace(self, "faults prolog:n=%d:%s -c %s %s --at %u", in->queries,
                  reset_option(variant), collector_of(variant), in->flags, nth + 1);
    return measure_of(find_record(self, records, collector_of(variant)), MEASURE_SURVIVING_BYTES);
}

/* As a share of the area, which was full. */
static double reclaimed(lab *self, const area *in, int variant, unsigned nth) {
    series timed = measured(self, in, variant);
    double heap = timed.count ? (double)timed.runs[0]->heap_bytes : NAN;
    return 1 - live_bytes(self, in, variant, nth) / (heap - value_of(timed, MEASURE_TABLES));
}

static double reset_gain(lab *self, const area *in) {
    return reclaimed(self, in, EARLY_RESET, 0) / reclaimed(self, in, BASIC, 0);
}

/* Two variants that do the same work differ steadily by a percent or so, as they run different
 * code. So however narrow its interval, a speed-up of under 3% is a tie. */
static estimate speed_up(lab *self, const area *in, int variant, unsigned nth) {
    return estimate_widened(
        ratio_of(measured(self, in, BASIC), measured(self, in, variant), MEASURE_FIRST_PAUSE + nth),
        0.03);
}

static void explain_reset(lab *self, const area *in) {
    lab_explain(
        self,
        "The first collection keeps %s without early reset and %s with it, reclaiming %s and %s of "
        "its area.",
        AS(BYTES, live_bytes(self, in, BASIC, 0)), AS(BYTES, live_bytes(self, in, EARLY_RESET, 0)),
        AS(SHARE, reclaimed(self, in, BASIC, 0)), AS(SHARE, reclaimed(self, in, EARLY_RESET, 0)));
}

static void judge_prefix(lab *self, const area *in) {
    series plain = measured(self, in, BASIC), skipping = measured(self, in, DENSE_PREFIX);
    for (unsigned i = 0; i < COLLECTIONS; i++) {
        double plain_words = value_of(plain, MEASURE_FIRST_WORDS + i),
               skipping_words = value_of(skipping, MEASURE_FIRST_WORDS + i);
        bool differs = judge_time(self, speed_up(self, in, DENSE_PREFIX, i), "dense-prefix/%s/%u",
                                  in->name, i + 1);
        lab_explain(self,
                    "Skipping takes the words traced, moved and passed over from %s to %s, and "
                    "compaction from %s of the run's GC time to %s.",
                    AS(COUNT, plain_words), AS(COUNT, skipping_words),
                    AS(SHARE, value_of(plain, MEASURE_COMPACTING_SHARE)),
                    AS(SHARE, value_of(skipping, MEASURE_COMPACTING_SHARE)));
        if (plain_words == skipping_words)
            lab_explain(self, "There is no dense prefix to skip, so any difference is noise.");
        if (differs && i == 0 && plain.count && plain.runs[0]->ballast_bytes > 0)
            lab_explain(self,
                        "This is the stand-in's doing: its %s of ballast is dense from the start, "
                        "where the paper's heap is first made so by this collection.",
                        AS(BYTES, (double)plain.runs[0]->ballast_bytes));
    }
}

static void add_published_row(table *grid, const area *in, unsigned nth) {
    table_number(grid, nth + 1);
    table_text(grid, "paper");
    const double *seconds = in->published[nth].seconds;
    for (int variant = BASIC; variant < VARIANTS; variant++) {
        table_with_ratio(grid, UNIT_NS, seconds[variant] * 1e9,
                         variant == BASIC ? NAN : seconds[BASIC] / seconds[variant]);
        if (variant <= EARLY_RESET)
            table_number(grid, in->published[nth].reclaimed[variant]);
    }
}

static void add_measured_row(table *grid, lab *self, const area *in, unsigned nth) {
    table_number_as(grid, nth + 1, "");
    table_text(grid, "gclab");
    for (int variant = BASIC; variant < VARIANTS; variant++) {
        table_with_ratio(grid, UNIT_NS,
                         value_of(measured(self, in, variant), MEASURE_FIRST_PAUSE + nth),
                         variant == BASIC ? NAN : speed_up(self, in, variant, nth).value);
        if (variant == DENSE_PREFIX)
            stress_if_differs(grid, self, "dense-prefix/%s/%u", in->name, nth + 1);
        if (variant == EARLY_RESET && nth == 0)
            stress_if_differs(grid, self, "early-reset/time");
        if (variant > EARLY_RESET)
            continue;
        bool is_spared = nth > 0 && lab_is_quick(self); /* no claim needs it */
        table_number(grid, is_spared ? NAN : reclaimed(self, in, variant, nth));
        if (nth == 0)
            stress_if_differs(grid, self, "early-reset/reclaimed/%s", variant ? "on" : "off");
        if (variant == EARLY_RESET && nth == 0)
            stress_if_differs(grid, self, "early-reset/heap-area");
    }
}

static void tabulate(lab *self, const area *in, const char *name) {
    table *grid = table_new();
    table_number_column(grid, "Collection", UNIT_COUNT);
    table_text_column(grid, "From");
    table_number_column(grid, "Basic: time", UNIT_NS);
    table_number_column(grid, "Reclaimed", UNIT_SHARE);
    table_number_column(grid, "Early reset: time", UNIT_NS);
    table_number_column(grid, "Reclaimed", UNIT_SHARE);
    table_number_column(grid, "Dense prefix: time", UNIT_NS);
    table_number_column(grid, "Both: time", UNIT_NS);
    for (unsigned nth = 0; nth < COLLECTIONS; nth++) {
        add_published_row(grid, in, nth);
        add_measured_row(grid, self, in, nth);
    }
    lab_table(self, name, grid);
}

static void measure_stack(lab *self) {
    const area *in = &stack_area;
    judge_count(self, reclaimed(self, in, BASIC, 0), "early-reset/reclaimed/off");
    explain_reset(self, in);
    judge_count(self, reclaimed(self, in, EARLY_RESET, 0), "early-reset/reclaimed/on");
    explain_reset(self, in);
    judge_count(self, reset_gain(self, in), "early-reset/gain");
    explain_reset(self, in);
    judge_time(
        self,
        ratio_of(measured(self, in, EARLY_RESET), measured(self, in, BASIC), MEASURE_FIRST_PAUSE),
        "early-reset/time");
    explain_reset(self, in);
    judge_prefix(self, in);
    tabulate(self, in, "table 1");
    lab_headline(self,
                 "Early reset reclaims 89.2%, not 80.6%. Skipping makes the second and third "
                 "collections 1.31 and 1.39 times as fast.",
                 "%s, not %s. %s and %s times.", AS(SHARE, reclaimed(self, in, EARLY_RESET, 0)),
                 AS(SHARE, reclaimed(self, in, BASIC, 0)),
                 AS(NUMBER, speed_up(self, in, DENSE_PREFIX, 1).value),
                 AS(NUMBER, speed_up(self, in, DENSE_PREFIX, 2).value));
    lab_remark(self,
               "Brackets give the speed-up over the basic collector, and since early reset moves "
               "the later collections, only its first is judged. The stand-in keeps %s of the "
               "stack alive where the paper's compiler kept 19.4%%, so the shares differ. Skipping "
               "gains nothing when a word near the bottom has died, which depends on the program.",
               AS(SHARE, 1 - reclaimed(self, in, BASIC, 0)));
}

static void measure_heap(lab *self) {
    const area *in = &heap_area;
    judge_count(self, reset_gain(self, in), "early-reset/heap-area");
    explain_reset(self, in);
    lab_explain(self, "CESP keeps terms in an area of their own, where here they share one.");
    judge_prefix(self, in);
    tabulate(self, in, "table 2");
    lab_headline(self, "Skipping makes the three collections 1.04, 2.65 and 2.85 times as fast.",
                 "%s, %s and %s times.", AS(NUMBER, speed_up(self, in, DENSE_PREFIX, 0).value),
                 AS(NUMBER, speed_up(self, in, DENSE_PREFIX, 1).value),
                 AS(NUMBER, speed_up(self, in, DENSE_PREFIX, 2).value));
    lab_remark(self, "The ballast that keeps this area full is dense from the start, so skipping "
                     "helps the first collection too, where the paper's heap is first made dense "
                     "by that collection. The stand-in keeps its terms in this area, where CESP "
                     "does not, so early reset can reclaim more of it.");
}

static const study studies[] = {
    {"Table 1: the global stack",
     "An area of 100K words. Early reset unbinds, during marking, the variables that only a choice "
     "point still reaches. Skipping leaves out of the compaction the live words below the first "
     "dead one, which cannot move. It is judged with early reset off, and a speed-up of under 3% "
     "counts as a tie.",
     stack_claims, measure_stack,
     .names = "early-reset/reclaimed early-reset/gain early-reset/time dense-prefix/stack"},
    {"Table 2: the heap area", "The same, in an area that ballast keeps 97% live.", heap_claims,
     measure_heap, .names = "early-reset/heap-area dense-prefix/heap"},
    {0}};

const paper cesp_paper = {
    "cesp", "two optimisations of a Prolog compactor",
    "Tanaka, Sanechika and Tanaka, on the garbage collector of the Common ESP system, convention "
    "paper 5J-5. It measured a compilation on a Sun-3. That compiler is not available and the "
    "prolog workload stands in for it, so direction and rough size can be compared, not digits.",
    studies, .runs = 40};
