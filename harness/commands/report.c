/* gclab report */
#include "harness/report/report.h"
#include "harness/cli/endings.h"
#include "harness/cli/flags.h"
#include "harness/commands/functions.h"
#include "harness/measure/catalogue.h"
#include "harness/measure/spelling.h"

static bool read_arguments(record_set *records, const settings *chosen, problem *why) {
    for (size_t i = 0; i < chosen->arguments.count; i++)
        if (!records_read(records, chosen->arguments.items[i], why))
            return false;
    count_each_run_once(records);
    if (records->runs.count + records->minheaps.count + records->others.count > 0)
        return true;
    return bad_input(why, "no records in %s%s: a command saves them with --out DIR",
                     chosen->arguments.items[0],
                     chosen->arguments.count > 1 ? " or the other folders" : "");
}

static bool check_baseline(const record_set *records, const comparison_set *c, problem *why) {
    const char *baseline = c->baseline;
    record_groups groups = group_records(&records->others, &cache_type);
    bool has_cycles = groups.count > 0, is_found = false;
    for (size_t g = 0; g < groups.count; g++)
        is_found |= cycles_baseline(&groups.items[g].records, baseline) != NULL;
    record_groups_free(&groups);
    for (size_t n = 0; n < c->comparisons.count; n++)
        is_found |= c->comparisons.items[n]->baseline != NULL;
    if (!baseline || is_found)
        return true;
    if (c->comparisons.count == 0)
        return !has_cycles || bad_input(why, "--baseline %s is in none of the records", baseline);
    bad_input(why, "--baseline %s is in none of the runs; the first workload has:", baseline);
    const comparison *k = c->comparisons.items[0];
    for (size_t i = 0; i < k->rows.count; i++)
        bad_input(why, "%s %s", why->message, k->rows.items[i]->label);
    return false;
}

static void print_findings(const record_set *records, const comparison_set *c, bool as_json) {
    if (as_json) {
        print_report_records(stdout, c);
        print_cycles_records(stdout, &records->others, c->baseline);
        return;
    }
    print_comparison(stdout, c);
    if (records->minheaps.count && records->runs.count)
        putchar('\n');
    print_table(stdout, "", minheap_table(&records->minheaps));
    print_cycles(stdout, records->minheaps.count || records->runs.count ? "\n" : "",
                 &records->others, c->baseline);
    print_profiles(stdout, "\n", &records->others);
    fflush(stdout);
}

static const char *report_folder(const settings *chosen) {
    const char *first = chosen->arguments.items[0];
    return chosen->out || is_folder(first) ? g_intern_string(chosen->out ? chosen->out : first)
                                           : path_folder(first);
}

/* A copy, in the records' spelling if they have that collector under no closer name. */
static const char *baseline_as_recorded(const record_set *records, const char *given) {
    const char *name = NULL;
    size_t runs = records->runs.count;
    for (size_t i = 0; given && i < runs + records->others.count; i++) {
        const char *own = i < runs ? records->runs.items[i].collector_name
                                   : records->others.items[i - runs]->collector_name;
        if (gc_spec_names(given, own) || (!name && spec_resembles(given, own)))
            name = own;
    }
    problem unknown;
    const known_collector *known = name ? find_collector(name, &unknown) : NULL;
    return name    ? respell(given, name, known ? known->plain->options : NULL)
           : given ? g_intern_string(given)
                   : NULL;
}

static int report_on(const record_set *records, const settings *chosen) {
    problem why;
    const char *baseline = baseline_as_recorded(records, chosen->baseline);
    report_options options = {baseline, chosen->max_pause_ns,
                              chosen->given & FLAG_BIT(SLOWDOWN) ? chosen->slowdown : 0};
    g_autofree record_list all = records_of_set(records);
    comparison_set c = compare_runs(&all, &options);
    const char *folder = report_folder(chosen);
    /* Saved first, since a pipe into `head` ends the process as it prints. */
    bool done = check_baseline(records, &c, &why) && save_report(&all, &c, folder, &why);
    if (done || why.status != STATUS_USAGE)
        print_findings(records, &c, chosen->json);
    if (done)
        warn_of_interference(&c);
    if (done)
        say_where_the_report_is(folder);
    int status = done ? STATUS_DONE : fail_with(&why);
    if (chosen->given & FLAG_BIT(FAIL_ABOVE)) {
        gate judged = {.margin = chosen->fail_above};
        gate_times(&judged, &c);
        gate_cycles(&judged, &records->others, baseline);
        status = end_with_gate(status, &judged);
    }
    comparison_set_free(&c);
    return status;
}

int report_command(const settings *chosen) {
    record_set records = {0};
    problem why;
    int status =
        read_arguments(&records, chosen, &why) ? report_on(&records, chosen) : fail_with(&why);
    record_set_free(&records);
    return status;
}
