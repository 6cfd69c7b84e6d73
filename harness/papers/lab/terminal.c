/* What `gclab reproduce` prints: the papers' tables, and then the summary. */
#include "harness/papers/lab/lab_data.h"
#include "harness/report/document/escape.h"
#include "harness/report/report.h"

enum {
    COLUMNS = 100
};

static void print_labelled(const char *label, const char *words, FILE *out) {
    if (!words || !*words)
        return;
    fputs(label, out);
    put_wrapped(words, strlen(label), COLUMNS, out);
}

/* A figure cannot be printed, so its headline stands for it. Claims are listed only where some were
 * picked out by name. */
static void print_study(const study_result *result, FILE *out) {
    print_labelled("",
                   format_string("%s, %s (%s)", result->paper->name, result->study->title,
                                 describe_verdict_on(result)),
                   out);
    const char *absence = first_absence(result);
    if (!result->whole) {
        print_table(out, "", findings_table(result, true));
    } else {
        print_labelled("  paper: ", result->published, out);
        print_labelled("  gclab: ", absence ? absence : result->headline, out);
    }
    EACH(shown, result->exhibits)
        if (result->whole && shown->grid && !shown->caption && has_a_measurement(result)) {
            fputc('\n', out);
            table_write(shown->grid, TABLE_TERMINAL, out);
        }
    fputc('\n', out);
}

void print_results(const lab *self, FILE *out) {
    EACH(result, self->results)
        print_study(result, out);
    print_table(out, "", verdicts_table(self, false));
    fputc('\n', out);
    print_labelled("", describe_studies(self), out);
    print_labelled("", describe_claims(self), out);
    fflush(out);
}
