/* CLAIMS.md and claims.html. */
#include "harness/papers/lab/pages.h"

static void add_key(page *p) {
    page_paragraph(
        p, "A count that equals the published one is exact. Any other claim holds if it meets its "
           "rule, in the Accepted column, and otherwise differs. Where a paper gives only words, "
           "the bound under Published is gclab's reading of them.");
    page_paragraph(
        p, "A time is a median, with its 95%% interval in brackets. Where the paper says that one "
           "thing is faster than another, the whole interval must be on that side, so a tie "
           "differs. \"Same direction\" marks a ratio that is on the published side of 1, but of "
           "another size. A question mark means that the interval lies across an edge of what is "
           "accepted, so that another run could give the other verdict.");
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
    const finding *all = result->findings.items;
    bool *told = must_alloc(result->findings.count, sizeof *told);
    for (size_t i = 0; i < result->findings.count; i++) {
        if (told[i] || all[i].verdict != VERDICT_DIFFERS || !all[i].explanation)
            continue;
        g_autoptr(GString) ids = g_string_new(NULL);
        for (size_t j = i; j < result->findings.count; j++) {
            if (all[j].verdict != VERDICT_DIFFERS || all[j].explanation != all[i].explanation)
                continue;
            g_string_append_printf(ids, "%s%s", ids->len ? ", " : "", all[j].claim->id);
            told[j] = true;
        }
        page_finding(p, "%s: %s", ids->str, all[i].explanation);
    }
    free(told);
}

static void add_study(page *p, study_result *result) {
    page_subsection(p, "%s", result->study->title);
    page_paragraph(p, "%s", result->study->method);
    if (result->findings.count) {
        const char *name = format_string("%s claims %s", result->paper->name, result->study->title);
        page_table(p, name, findings_table(result, false));
        add_explanations(p, result);
    }
    for (size_t i = 0; i < result->exhibits.count; i++) {
        exhibit *shown = &result->exhibits.items[i];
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
    const char *line = describe_claims(self);
    page_finding(p, "%s", line);
    add_key(p);
    for (size_t i = 0; i < self->results.count; i++) {
        study_result *result = &self->results.items[i];
        if (i == 0 || result->paper != result[-1].paper)
            page_section(p, "%s: %s", result->paper->name, result->paper->title);
        add_study(p, result);
    }
    return write_page(p, folder, CLAIMS_PAGE, why);
}
