/* RESULTS.md and index.html. */

#include "harness/papers/lab/pages.h"

static void add_scope(page *p, const lab *self) {
    if (self->chosen->quick)
        page_finding(p, "This is a quick run, with fewer repetitions and smaller inputs. Its "
                        "verdicts on times may not be those of a full run.");
    g_autoptr(GString) names = g_string_new(NULL);
    for (size_t i = 0; i < self->chosen->arguments.count; i++)
        g_string_append_printf(names, "%s%s", i ? ", " : "", self->chosen->arguments.items[i]);
    if (names->len)
        page_paragraph(p, "Only these were asked for: %s.", names->str);
}

static void add_key(page *p) {
    const machine_record *machine = this_machine_record();
    page_paragraph(
        p, "\"Reproduced\" means that every published value is met, within a tolerance that was "
           "fixed before the run. \"Same shape\" means that every effect goes the published way, "
           "but some values are of another size, and \"in part\" that only some go that way. "
           "\"Calibrated\" means that the workload is a model which was built to give the figure, "
           "so that agreement is no evidence. A question mark means that the intervals of the "
           "times allow another verdict. The papers' machines are gone, so of times only ratios "
           "are compared. In a table, bold marks a value that differs.");
    page_paragraph(p,
                   "gclab %s wrote this page on %s with %" PRId64
                   " cores (%s; %s %s). Each claim's rule, interval and commands are on the",
                   machine->version, *machine->cpu ? machine->cpu : "an unknown processor",
                   machine->cores, machine->kernel, machine->compiler, machine->flags);
    page_add_link(p, CLAIMS_PAGE, "page of claims");
}

static void add_command(page *p, const study_result *result) {
    g_autofree string_list names = split_string(result->study->names, ' ');
    g_autoptr(GString) command = g_string_new(NULL);
    g_string_append(command, "gclab reproduce");
    for (size_t i = 0; i < names.count; i++)
        g_string_append_printf(command, " %s/%s", result->paper->name, names.items[i]);
    page_add_command(p, command->str);
}

/* NULL if everything was measured. */
static const char *first_absence(const study_result *result) {
    for (size_t i = 0; i < result->findings.count; i++)
        if (!result->findings.items[i].was_measured)
            return result->findings.items[i].explanation;
    return verdict_on(result) == STUDY_UNMEASURED ? "Not measured: some runs failed." : NULL;
}

static bool has_a_measurement(const study_result *result) {
    for (size_t i = 0; i < result->findings.count; i++)
        if (result->findings.items[i].was_measured)
            return true;
    return result->findings.count == 0;
}

static void add_study(page *p, study_result *result) {
    const char *given = describe_verdict_on(result);
    page_subsection(p, "%s (%s)", result->study->title, given);
    for (size_t i = 0; i < result->exhibits.count && has_a_measurement(result); i++) {
        exhibit *shown = &result->exhibits.items[i];
        if (shown->caption)
            continue;
        if (shown->figure)
            page_plot(p, shown->name, shown->figure, "");
        else
            page_table(p, shown->name, shown->grid);
        shown->figure = NULL;
        shown->grid = NULL;
    }
    const char *absence = first_absence(result);
    const char *remarks = absence ? absence : result->remarks;
    page_paragraph(p, "%s%sMade by", remarks, *remarks ? " " : "");
    add_command(p, result);
}

static void add_paper(page *p, const lab *self, const paper *source) {
    page_section(p, "%s: %s", source->name, source->title);
    uint64_t runs = lab_runs(self, source);
    if (source->runs)
        page_paragraph(p, "%s A time is the median of %" PRIu64 " run%s.", source->citation, runs,
                       runs == 1 ? "" : "s");
    else
        page_paragraph(p, "%s", source->citation);
}

bool write_results(lab *self, const char *folder, problem *why) {
    page *p = page_new("The papers, reproduced");
    const char *line = describe_studies(self);
    page_finding(p, "%s", line);
    add_scope(p, self);
    page_table(p, "summary", verdicts_table(self, true));
    add_key(p);
    for (size_t i = 0; i < self->results.count; i++) {
        study_result *result = &self->results.items[i];
        const paper *source = result->paper;
        if (i == 0 || source != result[-1].paper)
            add_paper(p, self, source);
        add_study(p, result);
    }
    return write_page(p, folder, RESULTS_PAGE, why);
}
