/* gclab report */
#include "harness/commands/commands.h"

static bool read_arguments(record_list *records, const settings *chosen, problem *why) {
    if (!records_read(records, &chosen->arguments, why))
        return false;
    count_each_run_once(records);
    return records->count > 0 ||
           bad_input(why, "no records in %s%s: a command saves them with --out DIR",
                     chosen->arguments.items[0],
                     chosen->arguments.count > 1 ? " or the other folders" : "");
}

static bool check_baseline(const record_list *records, const comparison_set *c, problem *why) {
    const char *baseline = c->baseline;
    g_auto(record_groups) groups = group_records(records, &cache_type);
    bool has_cycles = groups.count > 0, is_found = false;
    for (size_t g = 0; g < groups.count; g++)
        is_found |= cycles_baseline(&groups.items[g].records, baseline) != NULL;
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

static void print_findings(const record_list *records, const comparison_set *c, bool as_json) {
    if (as_json) {
        print_report_records(stdout, c);
        print_cycles_records(stdout, records, c->baseline);
        return;
    }
    print_comparison(stdout, c, records, true);
    g_autofree record_list searches = records_of_type(records, &minheap_type);
    if (searches.count)
        print_table(stdout, c->comparisons.count ? "\n" : "", minheap_table(&searches));
    print_cycles(stdout, searches.count || c->comparisons.count ? "\n" : "", records, c->baseline);
    print_profiles(stdout, "\n", records);
    fflush(stdout);
}

static const char *report_folder(const settings *chosen) {
    const char *first = chosen->arguments.items[0];
    return chosen->out ? chosen->out : is_folder(first) ? first : path_folder(first);
}

/* In the records' spelling, if they have that collector under no closer name. */
static const char *baseline_as_recorded(const record_list *records, const char *given) {
    const char *name = NULL;
    EACH(record, *records) {
        const char *own = (*record)->collector_name;
        if (given && (gc_spec_names(given, own) || (!name && spec_resembles(given, own))))
            name = own;
    }
    const chosen_collector *known = name ? find_collector(name, &(problem){0}) : NULL;
    return name ? respell(given, name, known ? known->plain->options : NULL) : given;
}

static int report_on(const record_list *records, const settings *chosen) {
    problem why;
    const char *baseline = baseline_as_recorded(records, chosen->baseline);
    report_options options = {baseline, chosen->max_pause_ns,
                              chosen->given & FLAG_BIT(SLOWDOWN) ? chosen->conditions.slowdown : 0,
                              chosen->max_latency_ns, chosen->conditions.command_line};
    g_auto(comparison_set) c = compare_runs(records, &options);
    const char *folder = report_folder(chosen);
    /* Saved first, since a pipe into `head` ends the process as it prints. */
    bool done = check_baseline(records, &c, &why) && save_report(records, &c, folder, &why);
    if (done || why.status != STATUS_USAGE)
        print_findings(records, &c, chosen->json);
    if (done)
        warn_of_interference(&c);
    if (done)
        say_where_the_report_is(folder);
    int status = done ? STATUS_DONE : fail_with(&why);
    if (chosen->is_gated) {
        gate judged = {.margin = chosen->fail_above};
        gate_times(&judged, &c);
        gate_cycles(&judged, records, baseline);
        status = end_with_gate(status, &judged);
    }
    return status;
}

int report_command(const settings *chosen) {
    g_auto(record_list) records = {0};
    problem why;
    return read_arguments(&records, chosen, &why) ? report_on(&records, chosen) : fail_with(&why);
}
