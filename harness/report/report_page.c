/* The report's page: the answer first, then the evidence, then how it was measured. */
#include "harness/report/views.h"
#include "harness/store/store.h"

enum {
    MOST_WORKLOADS = 24, /* the rest are in the tables alone, so that a report stays small */
    OPEN_PLOTS = 3,      /* that a section shows before it folds the rest */
    OPEN_PLOTS_BESIDE_TIMES = 1,
    MOST_LISTED = 40, /* commands, machines or builds */
    MOST_OPEN_COMMANDS = 3
};

/* A table of all the comparisons has the plain name, which scripts look for. */
static void add_table(page *p, const comparison_set *set, const comparison_list *part,
                      view_id view) {
    table *t = view_table(view, part);
    const char *subject = part->count > 1 ? part->items[0]->sweep->title : part->items[0]->title;
    if (t && part->count == set->comparisons.count)
        page_table(p, view_name(view), t);
    else if (t)
        page_table(p, format_string("%s of %s", view_name(view), subject), t);
}

static void add_answer(page *p, const comparison_set *set, const record_list *records) {
    page_section(p, "The answer");
    const char *interference = describe_interference(set);
    if (interference)
        page_paragraph(p, "Beware: %s.", interference);
    for (size_t i = 0; i < set->sweeps.count && i < MOST_WORKLOADS; i++) {
        const heap_sweep *s = set->sweeps.items[i];
        table *grid = sweep_grid(s);
        add_grid_key(grid, &s->comparisons);
        table_note(grid, "Blue is within 5%% of the best, and darker orange is slower.");
        page_card(p, s->title);
        if (*workload_summary(&s->sample->head))
            page_paragraph(p, "%s.", workload_summary(&s->sample->head));
        page_table(p, format_string("grid of %s", s->title), grid);
        table *causes = causes_table(s, records);
        if (causes) {
            page_subsection(p, "Why, at %s", s->focus->heap_name);
            page_table(p, format_string("why of %s", s->title), causes);
        }
    }
    page_end(p);
    if (set->sweeps.count > MOST_WORKLOADS)
        page_paragraph(p, "The other %zu workloads are under \"All the figures\".",
                       set->sweeps.count - MOST_WORKLOADS);
}

static void add_main_tables(page *p, const comparison_set *set, const comparison_list *part) {
    add_table(p, set, part, VIEW_SUMMARY);
    add_table(p, set, part, VIEW_GROWTH);
    add_table(p, set, part, VIEW_LATENCY);
}

/* One heap's main tables are open. Each other table is folded with the plots of its topic. */
static void add_workload(page *p, const comparison_set *set, const heap_sweep *s) {
    bool is_swept = s->comparisons.count > 1;
    page_section(p, "%s", s->title);
    if (is_swept)
        page_paragraph(p,
                       "What is shown for one size is at %s, the tightest at which the most "
                       "collectors finish.",
                       s->focus->heap_name);
    add_main_tables(p, set, &(comparison_list){(comparison **)&s->focus, 1, 0});
    page_limit_open_plots(p, OPEN_PLOTS_BESIDE_TIMES + (s->focus->request_rate > 0));
    add_figures(p, s, VIEW_LATENCY);
    add_figures(p, s, VIEW_GROWTH);
    add_figures(p, s, VIEW_SUMMARY);
    add_rate_sweep(p, s->focus);
    add_option_sweeps(p, s->focus);
    if (is_swept) {
        page_fold(p, "The comparison at every size");
        add_main_tables(p, set, &s->comparisons);
    }
    page_fold(p, "Verdict: which collectors fit, and why not");
    add_figures(p, s, VIEW_VERDICT);
    add_table(p, set, &s->comparisons, VIEW_VERDICT);
    for (view_id view = VIEW_TIME; view < VIEW_COUNT; view++) {
        page_fold(p, "%s", view_title(view));
        add_figures(p, s, view);
        add_table(p, set, &s->comparisons, view);
    }
    page_limit_open_plots(p, OPEN_PLOTS_BESIDE_TIMES);
}

/* The page has these rows already, workload by workload, unless there are too many workloads. */
static void add_figures_in_full(page *p, const comparison_set *set) {
    page_section(p, "All the figures");
    page_paragraph(p, "Each of these tables holds every workload.");
    for (view_id view = 0; view < VIEW_COUNT; view++) {
        table *t = view_table(view, &set->comparisons);
        if (t && set->sweeps.count > MOST_WORKLOADS) {
            page_fold(p, "%s", view_title(view));
            page_table(p, view_name(view), t);
        } else if (t) {
            page_table_files(p, view_name(view), t, view_title(view));
        }
    }
}

static void add_descriptions(page *p, const record_list *records, bool of_workloads) {
    const char *kind = of_workloads ? "workload" : "collector";
    g_autoptr(table) t = table_new();
    g_autoptr(GHashTable) told = g_hash_table_new(g_str_hash, g_str_equal);
    table_text_column(t, kind);
    table_text_column(t, "what it is");
    EACH_IN(record, *records) {
        const char *name = of_workloads ? record->workload_name : record->collector_name;
        const char *summary = of_workloads ? workload_summary(record) : collector_summary(record);
        bool is_shown =
            of_workloads || record->type != &profile_type; /* the profiler is no rival */
        if (*summary && is_shown &&
            g_hash_table_add(told, (char *)format_string("%s %s", name, summary))) {
            table_text(t, "%s", name);
            table_text(t, "%s", summary);
        }
    }
    if (table_row_count(t))
        page_table(p, format_string("%ss", kind), g_steal_pointer(&t));
}

/* Unless the list is full. */
static void add_distinct(string_list *list, const char *string) {
    if (*string && list->count <= MOST_LISTED)
        add_once(list, string);
}

static void add_listed(page *p, const char *heading, const string_list *lines, bool numbered) {
    if (lines->count)
        page_subsection(p, "%s", heading);
    for (size_t i = 0; i < lines->count && i < MOST_LISTED; i++)
        if (numbered)
            page_paragraph(p, "Machine %zu: %s", i + 1, lines->items[i]);
        else
            page_code(p, lines->items[i]);
    if (lines->count > MOST_LISTED)
        page_paragraph(p, "The records name more.");
}

static void add_provenance(page *p, const record_list *records, const comparison_set *set) {
    g_autofree string_list commands = {0}, machines = {0}, collectors = {0}, builds = {0};
    EACH_IN(machine, set->machines)
        LIST_PUSH(machines, describe_machine(machine));
    for (int turn = 0; turn < 3;
         turn++) /* as the terminal has them: runs, searches, and the rest */
        EACH_IN(record, *records) {
            if (turn != (record->type == &run_type ? 0 : record->type == &minheap_type ? 1 : 2))
                continue;
            add_distinct(&commands, record->command);
            if (record->type == &run_type)
                add_distinct(&collectors, record->collector);
            if (*record->variant)
                add_distinct(&builds, format_string("@%s: %s", record->variant,
                                                    describe_machine(&record->machine)));
            else if (record->type != &run_type && *record->machine.id)
                add_distinct(&machines, describe_machine(&record->machine));
        }
    page_section(p, "How it was measured");
    add_descriptions(p, records, true);
    add_descriptions(p, records, false);
    if (set->machines.count > 1)
        page_paragraph(
            p, "The runs come from %zu machines. Times are never pooled or compared across them.",
            set->machines.count);
    if (set->command_line && !has_string(&commands, set->command_line)) {
        page_subsection(p, "The command that made this page");
        page_code(p, set->command_line);
    }
    if (commands.count > MOST_OPEN_COMMANDS)
        page_fold(p, "Commands, machines and builds");
    add_listed(p, "Commands", &commands, false);
    if (commands.count <= MOST_OPEN_COMMANDS)
        page_fold(p, "Machines and builds");
    add_listed(p, "Machines", &machines, true);
    add_listed(p, "Builds", &builds, false);
    if (collectors.count)
        page_paragraph(p, "The collectors in full: %s.", join_names(&collectors));
}

typedef struct {
    const record_list *records;
    const comparison_set *set;
} report_contents;

static bool write_report(const char *folder, void *context, problem *why) {
    const record_list *records = ((report_contents *)context)->records;
    const comparison_set *set = ((report_contents *)context)->set;
    g_autoptr(page) p = page_new("Garbage collectors compared");
    page_limit_open_plots(p, set->sweeps.count ? OPEN_PLOTS_BESIDE_TIMES : OPEN_PLOTS);
    if (set->sweeps.count)
        add_answer(p, set, records);
    add_paper_section(p, set);
    add_means_section(p, &set->suites);
    add_parameter_sweeps(p, set);
    for (size_t i = 0; i < set->sweeps.count && i < MOST_WORKLOADS; i++)
        add_workload(p, set, set->sweeps.items[i]);
    add_profile_section(p, records);
    add_untimed_sections(p, records, set->baseline);
    if (!add_steps_section(p, records, folder, why))
        return false;
    if (set->sweeps.count > 1)
        add_figures_in_full(p, set);
    add_provenance(p, records, set);
    return page_write(p, folder, NULL, why);
}

bool write_report_page(const record_list *records, const comparison_set *set, const char *folder,
                       problem *why) {
    report_contents contents = {records, set};
    return replace_own_files(folder, MADE_BY_REPORT, write_report, &contents, why);
}
