/* Ogawa's closed regions against a whole-heap compactor, on the eight queens (his section 3). */
#include "harness/papers/lab/lab.h"

enum {
    CELLS = 12000,
    CELL_BYTES = 16,
    HEAP_BYTES = 201024, /* those cells and their side table */
    PUBLISHED_ALLOCATION = 71700,
    MOST_FREE = 9699,
    LEAST_FREE = 503,
    WHOLE = -1 /* as a work area: the compactor */
};

/* Cells free, then seconds, collections and the mean pause in ms for each of `columns`. */
// clang-format off
#define TABLE1(ROW) \
    ROW(9699,  32.86,  14, 240,  33.80,  71, 61,  30.38,   7, 126) \
    ROW(7699,  36.26,  18, 376,  34.68,  71, 73,  30.50,   9, 111) \
    ROW(5699,  41.87,  25, 495,  32.68,  71, 45,  30.70,  13,  92) \
    ROW(3699,  54.04,  40, 614,  34.68,  71, 73,  31.24,  22,  79) \
    ROW(1703,  96.28,  91, 734,  38.71, 149, 62,  34.83,  90,  59) \
    ROW(1203, 129.83, 133, 754,  43.27, 277, 50,  37.75, 147,  56) \
    ROW( 703, 229.81, 253, 792,  55.43, 520, 50,  45.21, 294,  53) \
    ROW( 503, 343.60, 391, 803,  52.31, 453, 50,  54.35, 454,  55)

/* The work area; seconds and the mean pause as measured, and then as calculated; and T/C. */
#define TABLE2(ROW) \
    ROW(4000, 30.92, 83.5, 30.945, 85.0, 1.05) \
    ROW(2000, 31.88, 68.0, 31.880, 68.0, 1.08) \
    ROW(1000, 33.80, 60.6, 33.725, 59.5, 1.14) \
    ROW( 500, 37.35, 54.9, 37.401, 55.3, 1.27) \
    ROW( 300, 42.09, 52.9, 42.245, 53.6, 1.43) \
    ROW( 200, 48.14, 52.1, 48.367, 52.7, 1.64)
#define UNLIMITED(ROW) ROW(0, 30.38, 125.7, 30.393, 127.5, 1.03)

#define FIRST(first, ...) first,
#define WHOLE_ROW(...) {__VA_ARGS__},
#define CELLS_OF(free, s, c, p, s1, c1, p1, s0, c0, p0) {{s, c, p}, {s1, c1, p1}, {s0, c0, p0}},
// clang-format on

static const int free_cells[] = {TABLE1(FIRST)}, work_areas[] = {TABLE2(FIRST)};
static const struct { double seconds, collections, pause_ms; } published[][3] = {TABLE1(CELLS_OF)};

static const struct {
    int work_area;
    double seconds, pause_ms, calculated_seconds, calculated_pause_ms, slowdown;
} published_areas[] = {UNLIMITED(WHOLE_ROW) TABLE2(WHOLE_ROW)};

/* One explanation serves a whole column, by giving its first row and its last. */
static const size_t ends[] = {0, G_N_ELEMENTS(free_cells) - 1};

static const struct {
    const char *id, *name;
    int work_area;
} columns[] = {{"whole", "Whole heap", WHOLE}, {"n1000", "n = 1000", 1000}, {"n0", "n = 0", 0}};

/* The paper describes no skipping of a dense prefix, so neither collector does it. */
#define COMPACTOR "morris:dense-prefix=off"
#define REGION "region:dense-prefix=off:work-area="

/* The interpreter's symbols and the program itself, which take cells as the ballast does. */
static int interpreter_cells(lab *self) {
    const experiment *runs =
        lab_count(self, "compare lisp-queens:n=1 -c " COMPACTOR " --heap %d", HEAP_BYTES);
    double bytes = value_of(find_series(self, runs, NULL, COMPACTOR, 0), MEASURE_LIVE_BYTES);
    return isfinite(bytes) ? (int)ceil(bytes / CELL_BYTES) : 0; /* then no other run ends well */
}

/* Table 2 is table 1's first row with more work areas, so one command gives both. */
static const experiment *run_row(lab *self, int free_count) {
    return lab_time(self,
                    "compare lisp-queens:n=%d -c " COMPACTOR "," REGION "%s --heap %d --ballast %d",
                    lab_is_quick(self) ? 6 : 8,
                    free_count == MOST_FREE ? "0/4000/2000/1000/500/300/200" : "0/1000", HEAP_BYTES,
                    (CELLS - free_count - interpreter_cells(self)) * CELL_BYTES);
}

/* A run outlasts the machine's changes of speed, which are larger than most effects here. So all
 * are scaled to one time outside pauses, the paper's C. */
static series measured(lab *self, int free_count, int work_area) {
    char region[64];
    snprintf(region, sizeof region, REGION "%d", work_area);
    series found = find_series(self, run_row(self, free_count), NULL,
                               work_area == WHOLE ? COMPACTOR : region, 0);
    found.mutator_ns = value_of(find_series(self, run_row(self, MOST_FREE), NULL, REGION "0", 0),
                                MEASURE_MUTATOR_TIME);
    return found;
}

static double cells_allocated(series of) {
    return value_of(of, MEASURE_ALLOCATED_BYTES) / CELL_BYTES;
}

// clang-format off
#define COLLECTION_CLAIMS(free, s, whole, p, s1, n1000, p1, s0, n0, p0) \
    {"table1/collections/" #free "/whole", "Collections, scaled", UNIT_COUNT, NEAR(whole, 1.5)}, \
    {"table1/collections/" #free "/n1000", "Collections, scaled", UNIT_COUNT, NEAR(n1000, 1.5)}, \
    {"table1/collections/" #free "/n0", "Collections, scaled", UNIT_COUNT, NEAR(n0, 1.5)},
#define TIME_CLAIMS(free, whole, c, p, n1000, c1, p1, n0, c0, p0) \
    {"table1/time/" #free "/n1000", "Total time, over the whole heap's", UNIT_NUMBER, NEAR((n1000) / (whole), 1.5)}, \
    {"table1/time/" #free "/n0", "Total time, over the whole heap's", UNIT_NUMBER, NEAR((n0) / (whole), 1.5)},
#define PAUSE_CLAIMS(free, s, c, whole, s1, c1, n1000, s0, c0, n0) \
    {"table1/pause/" #free "/n1000", "Mean pause, over the whole heap's", UNIT_NUMBER, RATIO(1.0 * (n1000) / (whole), 1.5)}, \
    {"table1/pause/" #free "/n0", "Mean pause, over the whole heap's", UNIT_NUMBER, RATIO(1.0 * (n0) / (whole), 1.5)},

static const claim occupancy_claims[] = {
    {"allocation", "Cells allocated, N", UNIT_COUNT, NEAR(PUBLISHED_ALLOCATION, 1.1)},
    TABLE1(COLLECTION_CLAIMS)
    {"table1/level", "Pauses do not grow: with n = 1000, at 503 cells free over 9,699", UNIT_NUMBER, BELOW(1.25)},
    TABLE1(TIME_CLAIMS)
    TABLE1(PAUSE_CLAIMS)
    {0}};
// clang-format on

static void explain_counts(lab *self, size_t column) {
    int work_area = columns[column].work_area;
    for (size_t i = 0; i < G_N_ELEMENTS(ends); i++) {
        int free_count = free_cells[ends[i]];
        series of = measured(self, free_count, work_area);
        lab_explain(
            self,
            "With %s cells free about %s are allocated between collections, and in the paper %s.",
            AS(COUNT, free_count),
            AS(COUNT, cells_allocated(of) / (value_of(of, MEASURE_COLLECTIONS) + 1)),
            AS(COUNT, PUBLISHED_ALLOCATION / (published[ends[i]][column].collections + 1)));
    }
    lab_explain(self, "A likely cause is that the paper's Lisp shares its free cells with its "
                      "stack, which here takes none.");
}

static double scaled_collections(series of) {
    return value_of(of, MEASURE_COLLECTIONS) * PUBLISHED_ALLOCATION / cells_allocated(of);
}

static void judge_counts(lab *self) {
    const experiment *runs =
        lab_count(self, "compare lisp-queens:n=8 -c " COMPACTOR " --heap %d", HEAP_BYTES);
    series first = find_series(self, runs, NULL, COMPACTOR, 0);
    judge_count(self, cells_allocated(first), "allocation");
    lab_explain(self,
                "The paper does not print its program. This one allocates %s times its cells, as "
                "gclab's Lisp puts the variables of each call on the heap.",
                AS(NUMBER, cells_allocated(first) / PUBLISHED_ALLOCATION));
    for (size_t row = 0; row < G_N_ELEMENTS(free_cells); row++) {
        for (size_t i = 0; i < G_N_ELEMENTS(columns); i++) {
            series of = measured(self, free_cells[row], columns[i].work_area);
            if (judge_count(self, scaled_collections(of), "table1/collections/%d/%s",
                            free_cells[row], columns[i].id))
                explain_counts(self, i);
        }
    }
}

static double published_gc_share(size_t row, size_t column) {
    return published[row][column].collections * published[row][column].pause_ms / 1000 /
           published[row][column].seconds;
}

static void explain_column(lab *self, size_t column, measure what) {
    for (size_t i = 0; i < G_N_ELEMENTS(ends); i++) {
        int free_count = free_cells[ends[i]];
        series whole = measured(self, free_count, WHOLE),
               ours = measured(self, free_count, columns[column].work_area);
        if (what == MEASURE_TIME)
            lab_explain(self,
                        "With %s cells free, pauses take %s of the whole-heap run and %s of this "
                        "one (in the paper's interpreter, %s and %s).",
                        AS(COUNT, free_count), AS(SHARE, value_of(whole, MEASURE_GC_SHARE)),
                        AS(SHARE, value_of(ours, MEASURE_GC_SHARE)),
                        AS(SHARE, published_gc_share(ends[i], 0)),
                        AS(SHARE, published_gc_share(ends[i], column)));
        else
            lab_explain(
                self, "With %s cells free, a whole-heap pause traces %s cells and one of these %s.",
                AS(COUNT, free_count), AS(COUNT, per_collection(whole, MEASURE_TRACED_OBJECTS)),
                AS(COUNT, per_collection(ours, MEASURE_TRACED_OBJECTS)));
    }
    if (what != MEASURE_TIME)
        lab_explain(self, "The paper's pauses each have a fixed cost, I, of 51 ms, which is 6%% of "
                          "its longest whole-heap pause.");
}

static void judge_column(lab *self, size_t column, const char *kind, measure what) {
    int work_area = columns[column].work_area;
    for (size_t row = 0; row < G_N_ELEMENTS(free_cells); row++) {
        estimate ratio = ratio_of(measured(self, free_cells[row], work_area),
                                  measured(self, free_cells[row], WHOLE), what);
        if (judge_time(self, ratio, "table1/%s/%d/%s", kind, free_cells[row], columns[column].id))
            explain_column(self, column, what);
    }
}

static void add_published_row(table *grid, size_t row) {
    table_number(grid, free_cells[row]);
    table_text(grid, "paper");
    for (size_t i = 0; i < G_N_ELEMENTS(columns); i++) {
        double seconds = published[row][i].seconds, pause_ms = published[row][i].pause_ms;
        table_with_ratio(grid, UNIT_NS, seconds * 1e9,
                         i ? seconds / published[row][0].seconds : NAN);
        table_number(grid, published[row][i].collections);
        table_with_ratio(grid, UNIT_NS, pause_ms * 1e6,
                         i ? pause_ms / published[row][0].pause_ms : NAN);
    }
}

static void add_measured_row(table *grid, lab *self, int free_count) {
    table_number_as(grid, free_count, "");
    table_text(grid, "gclab");
    series whole = measured(self, free_count, WHOLE);
    for (size_t i = 0; i < G_N_ELEMENTS(columns); i++) {
        series of = measured(self, free_count, columns[i].work_area);
        table_with_ratio(grid, UNIT_NS, value_of(of, MEASURE_TIME),
                         i ? ratio_of(of, whole, MEASURE_TIME).value : NAN);
        stress_if_differs(grid, self, "table1/time/%d/%s", free_count, columns[i].id);
        table_number(grid, scaled_collections(of));
        stress_if_differs(grid, self, "table1/collections/%d/%s", free_count, columns[i].id);
        table_with_ratio(grid, UNIT_NS, value_of(of, MEASURE_PAUSE_MEAN),
                         i ? ratio_of(of, whole, MEASURE_PAUSE_MEAN).value : NAN);
        stress_if_differs(grid, self, "table1/pause/%d/%s", free_count, columns[i].id);
    }
}

static void tabulate_occupancy(lab *self) {
    table *grid = table_new();
    table_number_column(grid, "Free cells", UNIT_COUNT);
    table_text_column(grid, "From");
    for (size_t i = 0; i < G_N_ELEMENTS(columns); i++) {
        table_number_column(grid, format_string("%s: time", columns[i].name), UNIT_NS);
        table_number_column(grid, "GCs", UNIT_COUNT);
        table_number_column(grid, "Pause", UNIT_NS);
    }
    for (size_t row = 0; row < G_N_ELEMENTS(free_cells); row++) {
        add_published_row(grid, row);
        add_measured_row(grid, self, free_cells[row]);
    }
    lab_table(self, "table 1", grid);
}

static void measure_occupancy(lab *self) {
    judge_counts(self);
    series fullest = measured(self, LEAST_FREE, 1000), whole = measured(self, LEAST_FREE, WHOLE);
    if (judge_time(self, ratio_of(fullest, measured(self, MOST_FREE, 1000), MEASURE_PAUSE_MEAN),
                   "table1/level"))
        explain_column(self, 1, MEASURE_PAUSE_MEAN);
    for (size_t i = 1; i < G_N_ELEMENTS(columns); i++) {
        judge_column(self, i, "time", MEASURE_TIME);
        judge_column(self, i, "pause", MEASURE_PAUSE_MEAN);
    }
    tabulate_occupancy(self);
    lab_headline(
        self,
        "In the fullest heap, n = 1000 takes 0.15 of the whole-heap time, with 0.062 of its pause.",
        "%s and %s.", AS(NUMBER, ratio_of(fullest, whole, MEASURE_TIME).value),
        AS(NUMBER, ratio_of(fullest, whole, MEASURE_PAUSE_MEAN).value));
    lab_remark(
        self,
        "Brackets give the ratio to the whole-heap run, and gclab's collections are scaled to the "
        "paper's allocation, which is %s of ours. The paper's Lisp collected up to about twice as "
        "often with the whole heap, probably because it shared its free cells with its stack. Each "
        "of its pauses also had a fixed cost of 51 ms, which set a floor under the partial ones.",
        AS(NUMBER, PUBLISHED_ALLOCATION / cells_allocated(fullest)));
}

// clang-format off
#define AREA_TIME(n, seconds, ...) \
    {"table2/time/" #n, "Total time, over that with n = 0", UNIT_NUMBER, NEAR((seconds) / 30.38, 1.25)},
#define AREA_PAUSE(n, seconds, pause, ...) \
    {"table2/pause/" #n, "Mean pause, over that with n = 0", UNIT_NUMBER, RATIO((pause) / 125.7, 1.5)},

static const claim area_claims[] = {
    {"model/collections", "Collections with n = 1000, over N/n", UNIT_NUMBER, NEAR(1, 1.1)},
    {"model/linear", "Share of the pauses' variance that I + αn accounts for", UNIT_SHARE, ABOVE(0.9)},
    {"model/fit", "I/α, in cells: 51 ms over 0.0085", UNIT_COUNT, NEAR(6000, 2)},
    {"table2/falling", "Mean pause with n = 200, over that with 4000", UNIT_NUMBER, BELOW(1)},
    {"table2/rising", "Total time with n = 200, over that with 4000", UNIT_NUMBER, ABOVE(1)},
    TABLE2(AREA_TIME)
    TABLE2(AREA_PAUSE)
    {0}};
// clang-format on

/* The straight line through mean pauses as a setting varies, by least squares. */

typedef struct {
    estimate intercept, slope;
    estimate crossing;  /* the one over the other: where the two terms are equal */
    estimate explained; /* the share of the variance */
} pause_line;

enum {
    INTERCEPT,
    SLOPE,
    CROSSING,
    EXPLAINED,
    PARTS
};

static double fit_once(const int *settings, const series *at, size_t count, size_t repetition,
                       int part) {
    double n = (double)count, x = 0, y = 0, xx = 0, xy = 0, yy = 0;
    for (size_t i = 0; i < count; i++) {
        if (repetition >= at[i].count || isnan(value_of(at[i], MEASURE_PAUSE_MEAN)))
            return NAN;
        double setting = settings[i], pause = value_in_run(at[i], repetition, MEASURE_PAUSE_MEAN);
        x += setting, y += pause;
        xx += setting * setting, xy += setting * pause, yy += pause * pause;
    }
    double covariance = n * xy - x * y, fit[PARTS];
    fit[SLOPE] = covariance / (n * xx - x * x);
    fit[INTERCEPT] = (y - fit[SLOPE] * x) / n;
    fit[CROSSING] = fit[INTERCEPT] / fit[SLOPE];
    fit[EXPLAINED] = fit[SLOPE] * covariance / (n * yy - y * y);
    return fit[part];
}

static estimate median_fit(const int *x, const series *at, size_t count, int part) {
    g_autofree value_list values = {0};
    for (size_t i = 0; i < at[0].count; i++) {
        LIST_PUSH(values, fit_once(x, at, count, i, part));
        if (!isfinite(values.items[i]))
            return estimate_unknown();
    }
    return stats_median_of(values);
}

/* `at[i]` ran with the setting `x[i]`. Each repetition gives a line of its own, and their spread
 * gives the intervals. */
static pause_line fit_pause_line(const int *x, const series *at, size_t count) {
    return (pause_line){median_fit(x, at, count, INTERCEPT), median_fit(x, at, count, SLOPE),
                        median_fit(x, at, count, CROSSING), median_fit(x, at, count, EXPLAINED)};
}

static pause_line fitted(lab *self) {
    series at[G_N_ELEMENTS(work_areas)];
    for (size_t i = 0; i < G_N_ELEMENTS(work_areas); i++)
        at[i] = measured(self, MOST_FREE, work_areas[i]);
    return fit_pause_line(work_areas, at, G_N_ELEMENTS(at));
}

static void explain_areas(lab *self) {
    series small = measured(self, MOST_FREE, 200), large = measured(self, MOST_FREE, 0);
    lab_explain(self,
                "Here I is %s and α %s ns a cell. A pause traces %s cells with n = 200 and %s with "
                "n = 0, and pauses take %s and %s of those runs.",
                AS(NS, fitted(self).intercept.value), AS(NUMBER, fitted(self).slope.value),
                AS(COUNT, per_collection(small, MEASURE_TRACED_OBJECTS)),
                AS(COUNT, per_collection(large, MEASURE_TRACED_OBJECTS)),
                AS(SHARE, value_of(small, MEASURE_GC_SHARE)),
                AS(SHARE, value_of(large, MEASURE_GC_SHARE)));
}

static void judge_area(lab *self, int work_area, int baseline, measure what, const char *id) {
    estimate ratio =
        ratio_of(measured(self, MOST_FREE, work_area), measured(self, MOST_FREE, baseline), what);
    if (baseline ? judge_time(self, ratio, "table2/%s", id)
                 : judge_time(self, ratio, "table2/%s/%d", id, work_area))
        explain_areas(self);
}

/* The paper's equations (1) to (4), with our own constants. */
static void add_calculated_cells(table *grid, lab *self, size_t row) {
    int n = published_areas[row].work_area ? published_areas[row].work_area : MOST_FREE;
    series unlimited = measured(self, MOST_FREE, 0);
    double computing = value_of(unlimited, MEASURE_MUTATOR_TIME);
    double pause = fitted(self).intercept.value + fitted(self).slope.value * n;
    double total = computing + ceil(cells_allocated(unlimited) / n) * pause;
    table_number(grid, published_areas[row].calculated_seconds * 1e9);
    table_number(grid, total);
    table_number(grid, published_areas[row].calculated_pause_ms * 1e6);
    table_number(grid, pause);
    table_number(grid, published_areas[row].slowdown);
    table_number(grid, total / computing);
}

static void tabulate_areas(lab *self) {
    table *grid = table_new();
    table_number_column(grid, "n", UNIT_COUNT);
    table_paired_columns(grid, "Time", UNIT_NS);
    table_paired_columns(grid, "Pause", UNIT_NS);
    table_paired_columns(grid, "Calculated time", UNIT_NS);
    table_paired_columns(grid, "Calculated pause", UNIT_NS);
    table_paired_columns(grid, "T/C", UNIT_NUMBER);
    series unlimited = measured(self, MOST_FREE, 0);
    for (size_t row = 0; row < G_N_ELEMENTS(published_areas); row++) {
        int n = published_areas[row].work_area;
        double seconds = published_areas[row].seconds, pause_ms = published_areas[row].pause_ms;
        series of = measured(self, MOST_FREE, n);
        table_number(grid, n);
        table_with_ratio(grid, UNIT_NS, seconds * 1e9,
                         n ? seconds / published_areas->seconds : NAN);
        table_with_ratio(grid, UNIT_NS, value_of(of, MEASURE_TIME),
                         n ? ratio_of(of, unlimited, MEASURE_TIME).value : NAN);
        stress_if_differs(grid, self, "table2/time/%d", n);
        table_with_ratio(grid, UNIT_NS, pause_ms * 1e6,
                         n ? pause_ms / published_areas->pause_ms : NAN);
        table_with_ratio(grid, UNIT_NS, value_of(of, MEASURE_PAUSE_MEAN),
                         n ? ratio_of(of, unlimited, MEASURE_PAUSE_MEAN).value : NAN);
        stress_if_differs(grid, self, "table2/pause/%d", n);
        add_calculated_cells(grid, self, row);
    }
    lab_table(self, "table 2", grid);
}

static void measure_areas(lab *self) {
    series usual = measured(self, MOST_FREE, 1000);
    if (judge_count(self, value_of(usual, MEASURE_COLLECTIONS) * 1000 / cells_allocated(usual),
                    "model/collections"))
        explain_counts(self, 1);
    judge_time(self, fitted(self).explained, "model/linear");
    lab_explain(self,
                "A pause follows the cells that survive, and those are not in proportion to n: %s "
                "with n = 200, %s with 1000 and %s with 4000.",
                AS(COUNT, per_collection(measured(self, MOST_FREE, 200), MEASURE_TRACED_OBJECTS)),
                AS(COUNT, per_collection(usual, MEASURE_TRACED_OBJECTS)),
                AS(COUNT, per_collection(measured(self, MOST_FREE, 4000), MEASURE_TRACED_OBJECTS)));
    judge_time(self, fitted(self).crossing, "model/fit");
    explain_areas(self);
    judge_area(self, 200, 4000, MEASURE_PAUSE_MEAN, "falling");
    judge_area(self, 200, 4000, MEASURE_TIME, "rising");
    for (size_t i = 0; i < G_N_ELEMENTS(work_areas); i++) {
        judge_area(self, work_areas[i], 0, MEASURE_TIME, "time");
        judge_area(self, work_areas[i], 0, MEASURE_PAUSE_MEAN, "pause");
    }
    tabulate_areas(self);
    lab_headline(self,
                 "From n = 0 to 200, pauses fall to 0.41 and the time rises to 1.58. A pause is "
                 "linear in n.",
                 "%s and %s. A line explains %s of the pauses' variance.",
                 AS(NUMBER, ratio_of(measured(self, MOST_FREE, 200), measured(self, MOST_FREE, 0),
                                     MEASURE_PAUSE_MEAN)
                                .value),
                 AS(NUMBER, ratio_of(measured(self, MOST_FREE, 200), measured(self, MOST_FREE, 0),
                                     MEASURE_TIME)
                                .value),
                 AS(SHARE, fitted(self).explained.value));
    lab_remark(self,
               "Brackets give the ratio to n = 0, and the calculated columns follow the paper's "
               "model, T = C + N/n (I + αn), where here I is %s and α is %s ns a cell (51 ms and "
               "8,500 ns). Our pauses lie on a curve and not a line, because the cells that "
               "survive do not grow in proportion to n. A small work area costs time in proportion "
               "to I, which is as long as allocating 124 cells takes in the paper, and %s here.",
               AS(NS, fitted(self).intercept.value), AS(NUMBER, fitted(self).slope.value),
               AS(COUNT, fitted(self).intercept.value * cells_allocated(usual) /
                             value_of(usual, MEASURE_MUTATOR_TIME)));
}

static const study studies[] = {
    {"Table 1: a filling heap",
     "All solutions of the eight queens in 12,000 cells, of which the interpreter and ballast "
     "leave fewer and fewer free. morris stands for the whole-heap compactor, and region has a "
     "work area of n cells, where 0 is all that is free. Collections are scaled to the paper's N. "
     "With fewer than 2n cells free, region asks for less room after a collection than the paper's "
     "step 3 does.",
     occupancy_claims, measure_occupancy, .names = "table1 allocation"},
    {"Table 2: the size of the work area",
     "With 9,699 cells free. The paper's model is N/n collections of I + αn each. The line is "
     "fitted by least squares, to each repetition's mean pauses from n = 200 to 4000.",
     area_claims, measure_areas, .names = "table2 model"},
    {0}};

const paper ogawa_paper = {
    "ogawa", "pauses bounded by a work area",
    "T. Ogawa, Pseudo real-time garbage collection, Tsuda College. It timed the eight queens in a "
    "Lisp interpreter on an 80286, and does not print the program. Here they run in gclab's Lisp, "
    "under morris for the whole heap and under region with a work area of n cells. Neither skips a "
    "dense prefix. To take out the machine's changes of speed, each run's times are scaled so that "
    "all spend equally long outside pauses.",
    studies, .runs = 10};
