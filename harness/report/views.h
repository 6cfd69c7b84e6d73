/* The views of a report, and the parts that they share. */
#pragma once

#include "harness/report/report.h"

#define BALLAST_ADVICE                                                                             \
    "For pauses and a verdict, put it under a workload: gclab compare splay --ballast FILE"
#define OVERLOAD_ADVICE                                                                            \
    "The load is over 100%, so the queue grows without end: give a lower --rate."
#define PAIRED_TIME_CAPTION                                                                        \
    "Wall time. A whisker is the 95% confidence interval of its ratio to the "                     \
    "baseline."
#define STARVED_MEANING "other processes had the cores that its threads need"

/* tables.c: the tables of comparisons. From VIEW_TIME on, the page gives each a fold of its own. */

typedef enum {
    VIEW_SUMMARY,
    VIEW_VERDICT,
    VIEW_GROWTH,
    VIEW_LATENCY,
    VIEW_TIME,
    VIEW_OVERHEAD,
    VIEW_PAUSES,
    VIEW_WORK,
    VIEW_MEMORY,
    VIEW_COUNT
} view_id;

const char *view_name(view_id view); /* of its files */
const char *view_title(view_id view);

/* A group of rows for each comparison that the view is about. NULL if there is none. */
table *view_table(view_id view, const comparison_list *comparisons);

/* With only the rows that pass, and their reference. */
table *view_table_of(view_id view, const comparison_list *comparisons, row_test *passes);

#define TIE_MEANING "The runs cannot tell it from the base, as the ratio's 95% interval holds 1"
#define LBO_MEANING                                                                                \
    "Lower-bound overhead: the run is at least this much slower than if collecting cost nothing"
#define CPU_RATIO_MEANING "The ratio in processor time, with that of a collector's own threads"
#define CPU_LBO_MEANING "The same in processor time"
#define ENDS_MEANING "The ends of the 95% confidence interval"

/* Its processor time and its wall time, by enough to show both. */
bool times_differ(const row *r);

/* As in "base 1.00" or "tie 1.02". A script takes CSV's ratios to be to the baseline, so it is not
 * given one to a stand-in. */
void add_ratio_cell(table *t, estimate ratio, bool is_base, bool to_stand_in);

/* caveats.c: what a reader must know before trusting a row. A grid has no ratios. */

/* Says of those collectors' runs of one workload that their results were not checked. */
void note_observers(table *t, const char *workload, const string_list *collectors);

bool had_huge_pages(const row *r);
bool had_small_pages(const row *r);

void add_caveats(table *t, const comparison_list *comparisons, bool has_ratios);
void add_builds_note(table *t);
void note_latency(table *t, const comparison *c);

/* sentences.c: the findings in words. */

/* The labels of those that pass, as "a, b and c"; NULL if none does. */
const char *row_names(const row_list *rows, row_test *passes);

void add_headlines(table *t, const heap_sweep *s);
const char *verdict_summary(const comparison *c);
const char *verdict_reason(const row *r);
const char *at_slowdown(const comparison *c); /* " at a slowdown of 50", or "" */
const char *arrival_rate(double rate);        /* requests a second */
const char *describe_machine(const machine_record *machine);

/* grid.c: collectors against heap sizes, with each time over the best there. */

table *sweep_grid(const heap_sweep *s); /* with its headlines, but no key */
void add_grid_key(table *t, const comparison_list *comparisons);

/* One for each family that has means, if any was sought at several sizes. */
typedef LIST(table *) table_list;
table_list means_grids(const suite_list *suites);

/* causes.c: where each collector's time went, beside the counts that explain it. */

/* For the heap that is in focus. NULL if no run has a time. A profile may be among the records. */
table *causes_table(const heap_sweep *s, const record_list *records);

/* phases.c: the collectors' phases as parts of a bar. */

typedef struct {
    const char *name, *colour;
    double ns;
} time_part;

typedef LIST(time_part) time_parts;

/* Those in pauses, and then those between. `others` numbers the phases that have no colour of their
 * own, as for number_of. */
time_parts phases_of(const row *r, GHashTable *others);

/* In a few words, for a row that finished. */
const char *excuse_for_no_time(const row *r);

/* means.c: geometric means across workloads. */

#define NO_MEAN_MEANING                                                                            \
    "It has no mean, since it did not finish every one of these workloads, or lacked its cores"

table *means_table(const suite_list *suites);
void note_missing_means(table *t, const suite_list *suites, const suite *like); /* in its family */
table *mean_overheads_table(const suite_list *suites); /* NULL if there are no means */
void add_means_section(page *p, const suite_list *suites);

table *cycle_means_table(const record_groups *groups, const char *baseline); /* or NULL */

/* rates.c: latency against the rate. There is no table, and no plot, unless that was swept. */

table *rates_table(const comparison *c);
void add_rate_sweep(page *p, const comparison *c);

/* paper.c: the main figures and table, and the LaTeX document that holds them. */

void add_paper_section(page *p, const comparison_set *set);

/* figures.c: the plots of one workload. */

enum {
    MOST_SERIES = 48 /* more collectors than this are in the tables alone */
};

void add_figures(page *p, const heap_sweep *s, view_id beside);

plot_axis measure_axis(measure what);
plot_axis heap_size_axis(const run_record *sample);

/* The row's median with its interval, or its failure, in the current series. A time is as
 * paired_time gives it. */
void plot_median(plot *figure, double x, const row *r, measure what);

/* A bar from zero, with its interval and its value, in the latest row. */
void plot_estimate_bar(plot *figure, estimate value, quantity_unit unit);

/* `unit` is UNIT_BYTES for a size, and UNIT_NUMBER for a multiple of the live data. */
void plot_heap_tick(plot *figure, quantity_unit unit, double at);

/* sweeps.c: plots against whatever the records vary. */

typedef struct {
    double value;
    const char *spec;
    const void *results;
} sweep_point;

typedef LIST(sweep_point) sweep_points;

/* Sorts the points. A sweep is drawn once: when it is met at the results with its least value. */
bool begins_sweep(sweep_points *points, const void *results);

void add_option_sweeps(page *p, const comparison *c);
void add_parameter_sweeps(page *p, const comparison_set *set);
void add_cycles_sweeps(page *p, const record_groups *groups);

/* untimed_tables.c, untimed_figures.c, profiles.c and steps.c: records other than runs. */

table *cache_table(const record_list *records);
table *cycles_table(const record_groups *groups, const char *baseline);
table *profile_table(const record_groups *groups, measure_topic topic);

/* The first that names its machine, as those of version 0.1 do not. */
const cache_record *cache_sample(const record_group *group);

/* The latest, if several builds made one. */
const profile_record *profile_of(const record_list *group);

typedef struct {
    const char *title;
    bool (*draw)(plot *figure, const record_list *group); /* false leaves the plot out */
    plot_kind kind;
    plot_axis x, y;
    const char *caption;
    measure mutator, collector; /* with no function, a bar of these two for each record */
} record_figure;

/* The figures end with one that has no title. */
void add_record_figures(page *p, const record_group *group, const record_figure *figures);
void note_unplotted(page *p, size_t most, size_t groups);

/* Adds each [x, y] of an array to the current series. */
void plot_points(plot *figure, const json_t *points);

void add_profile_section(page *p, const record_list *records);
void add_untimed_sections(page *p, const record_list *records, const char *baseline);
bool add_steps_section(page *p, const record_list *records, const char *folder, problem *why);
