/* The two pages of `gclab reproduce`, each as Markdown and as HTML. */
#include "harness/papers/lab/lab_data.h"

#define RESULTS_PAGE "index.html", "RESULTS.md"
#define CLAIMS_PAGE "claims.html", "CLAIMS.md"

/* Frees the page. */
static bool write_page(page *p, const char *folder, const char *html_name,
                       const char *markdown_name, problem *why) {
    page_name_html(p, html_name);
    bool written = page_write(p, folder, markdown_name, why);
    page_free(p);
    return written;
}

static void add_scope(page *p, const lab *self) {
    if (self->chosen->quick)
        page_finding(p, "This is a quick run, with fewer repetitions and smaller inputs. Its "
                        "verdicts on times may not be those of a full run.");
    if (self->chosen->arguments.count)
        page_paragraph(p, "Only these were asked for: %s.",
                       join_strings(&self->chosen->arguments, ", "));
}

static void add_key(page *p) {
    const machine_record *machine = this_machine_record();
    page_paragraph(
        p,
        "\"Reproduced\" means that every published value is met, within a tolerance that was "
        "fixed before the run. \"Same shape\" means that every effect goes the published way, "
        "but some values are of another size, and \"in part\" that only some go that way. "
        "\"Calibrated\" means that the workload is a model which was built to give the figure, "
        "so that agreement is no evidence. \"Inconclusive\" means that the intervals of the "
        "times allow more than one verdict. The papers' machines are gone, so of times only ratios "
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
    g_autoptr(GString) command = g_string_new("gclab reproduce");
    for (size_t i = 0; i < names.count; i++)
        g_string_append_printf(command, " %s/%s", result->paper->name, names.items[i]);
    page_add_command(p, command->str);
}

static void add_study(page *p, study_result *result) {
    page_subsection(p, "%s (%s)", result->study->title, describe_verdict_on(result));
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
    page_finding(p, "%s", describe_studies(self));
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

static void add_claims_key(page *p) {
    page_paragraph(
        p, "A count that equals the published one is exact. Any other claim holds if it meets its "
           "rule, in the Accepted column, and otherwise differs. Where a paper gives only words, "
           "the bound under Published is gclab's reading of them.");
    page_paragraph(
        p, "A time is a median, with its 95%% interval in brackets. Where the paper says that one "
           "thing is faster than another, the whole interval must be on that side. A claim whose "
           "interval allows either answer is inconclusive. \"Same direction\" marks a ratio that "
           "is on the published side of 1, but of another size.");
    page_paragraph(
        p, "Each section ends with the commands behind its numbers. With --json they print every "
           "field, and with --out they keep each single pause. A claim can be run alone by its id, "
           "as in");
    page_add_command(p, "gclab reproduce icot/table1/cheney");
    page_paragraph(p, "The tables, the figures and the machine are on the");
    page_add_link(p, RESULTS_PAGE, "page of results");
}

/* Claims with one explanation share one paragraph. */
static void add_explanations(page *p, const study_result *result) {
    g_autofree string_list told = {0};
    EACH(first, result->findings) {
        if (first->verdict != VERDICT_DIFFERS || !first->explanation ||
            !add_once(&told, first->explanation))
            continue;
        g_autofree string_list ids = {0};
        EACH(found, result->findings)
            if (found->verdict == VERDICT_DIFFERS &&
                !g_strcmp0(found->explanation, first->explanation))
                LIST_PUSH(ids, found->claim->id);
        page_finding(p, "%s: %s", join_strings(&ids, ", "), first->explanation);
    }
}

static void add_claims(page *p, study_result *result) {
    page_subsection(p, "%s", result->study->title);
    page_paragraph(p, "%s", result->study->method);
    if (result->findings.count) {
        page_table(p, format_string("%s claims %s", result->paper->name, result->study->title),
                   findings_table(result, false));
        add_explanations(p, result);
    }
    EACH(shown, result->exhibits) {
        if (!shown->caption)
            continue;
        page_paragraph(p, "%s", shown->caption);
        page_table(p, shown->name, shown->grid);
        shown->grid = NULL;
    }
    if (result->commands.count)
        page_paragraph(p, "These numbers come from:");
    for (size_t i = 0; i < result->commands.count; i++)
        page_code(p, result->commands.items[i]);
}

bool write_claims(lab *self, const char *folder, problem *why) {
    page *p = page_new("The papers, claim by claim");
    page_finding(p, "%s", describe_claims(self));
    add_claims_key(p);
    for (size_t i = 0; i < self->results.count; i++) {
        study_result *result = &self->results.items[i];
        if (i == 0 || result->paper != result[-1].paper)
            page_section(p, "%s: %s", result->paper->name, result->paper->title);
        add_claims(p, result);
    }
    return write_page(p, folder, CLAIMS_PAGE, why);
}
