/* Findings as records, as tables and as sums. */
#include "harness/papers/lab/lab_data.h"

static const char *difference_of(const finding *found) {
    bool differs = found->timed && found->verdict == VERDICT_DIFFERS;
    return differs ? how_it_differs(found->claim, found->measured) : NULL;
}

json_t *finding_to_json(const lab *self, const study_result *result, const finding *found) {
    const claim *of = found->claim;
    json_t *record = record_new("reproduce");
    json_set(record, "paper", result->paper->name);
    json_set(record, "claim", of->id);
    json_set(record, "about", of->about);
    json_set(record, "published",
             is_one_number(&of->rule) ? json_of_real(of->rule.least)
                                      : json_of(describe_published(of)));
    json_set(record, "measured",
             found->words ? json_of_string(found->words) : json_of_real(found->measured.value));
    json_set(record, "ci95", found->timed ? interval_to_json(found->measured) : NULL);
    json_set(record, "accepted", describe_rule(of));
    json_set(record, "verdict", verdict_name(found->verdict));
    json_set(record, "timed", found->timed);
    json_set(record, "settled",
             json_of_bool(found->was_measured && found->verdict != VERDICT_INCONCLUSIVE));
    json_set(record, "calibrated", result->study->calibrated);
    json_set(record, "study", result->study->title);
    json_set(record, "study_verdict", study_verdict_name(verdict_on(result)));
    json_set(record, "explanation", found->explanation);
    json_set(record, "quick", self->chosen->quick);
    json_set(record, "machine", this_machine());
    return record;
}

static const char *describe_verdict(const finding *found, bool calibrated, bool briefly) {
    if (!found->was_measured)
        return "not measured";
    const char *how = calibrated ? "calibrated" : briefly ? NULL : difference_of(found);
    const char *name = verdict_name(found->verdict);
    return how ? format_string("%s (%s)", name, how) : name;
}

static void add_row(table *grid, const study_result *result, const finding *found,
                    bool for_terminal) {
    const claim *of = found->claim;
    if (for_terminal) {
        table_text(grid, "%s/%s", result->paper->name, of->id);
    } else {
        table_text(grid, "%s", of->id);
        table_text(grid, "%s", of->about);
    }
    table_text(grid, "%s", describe_published(of));
    table_text(grid, "%s",
               found->words ? found->words : describe_estimate(of->unit, found->measured));
    if (!for_terminal)
        table_text(grid, "%s", describe_rule(of));
    table_text(grid, "%s", describe_verdict(found, result->study->calibrated, for_terminal));
    if (found->verdict == VERDICT_DIFFERS)
        table_stress(grid);
}

table *findings_table(const study_result *result, bool for_terminal) {
    table *grid = table_new();
    table_text_column(grid, "Claim");
    if (!for_terminal)
        table_text_column(grid, "What");
    table_number_column(grid, "Published", UNIT_NUMBER);
    table_number_column(grid, "Measured", UNIT_NUMBER);
    if (!for_terminal)
        table_number_column(grid, "Accepted", UNIT_NUMBER);
    table_text_column(grid, "Verdict");
    const char *last_cause = "";
    EACH(found, result->findings) {
        add_row(grid, result, found, for_terminal);
        if (for_terminal && !found->was_measured && !g_str_equal(found->explanation, last_cause))
            table_note(grid, "%s", last_cause = found->explanation);
    }
    return grid;
}

static agreement agreement_of(const study_result *result) {
    agreement sum = {.unmeasured = !result->study->claims && !result->published};
    EACH(found, result->findings)
        if (found->was_measured)
            agreement_add(&sum, found->claim, found->verdict, found->measured);
        else
            sum.unmeasured++;
    return sum;
}

study_verdict verdict_on(const study_result *result) {
    return judge_study(agreement_of(result), result->study->calibrated);
}

const char *first_absence(const study_result *result) {
    for (size_t i = 0; i < result->findings.count; i++)
        if (!result->findings.items[i].was_measured)
            return result->findings.items[i].explanation;
    return verdict_on(result) == STUDY_UNMEASURED ? "Not measured: some runs failed." : NULL;
}

bool has_a_measurement(const study_result *result) {
    for (size_t i = 0; i < result->findings.count; i++)
        if (result->findings.items[i].was_measured)
            return true;
    return result->findings.count == 0;
}

const char *describe_verdict_on(const study_result *result) {
    g_autoptr(GString) words = g_string_new(study_verdict_name(verdict_on(result)));
    study_verdict worst = worst_verdict(agreement_of(result), result->study->calibrated);
    if (verdict_on(result) == STUDY_INCONCLUSIVE && worst != STUDY_NOT_REPRODUCED)
        g_string_append_printf(words, ", at least %s", study_verdict_name(worst));
    if (!result->whole)
        g_string_append_printf(words, ", by %zu of its %zu claims", result->findings.count,
                               result->findings.count + result->unselected.count);
    return intern(words->str);
}

table *verdicts_table(const lab *self, bool with_reasons) {
    table *grid = table_new();
    table_text_column(grid, "Paper");
    table_text_column(grid, "Table or figure");
    table_text_column(grid, "Verdict");
    if (with_reasons) {
        table_text_column(grid, "Published");
        table_text_column(grid, "gclab");
    }
    EACH(result, self->results) {
        table_text(grid, "%s", result->paper->name);
        table_text(grid, "%s", result->study->title);
        table_text(grid, "%s", describe_verdict_on(result));
        if (!with_reasons)
            continue;
        table_text(grid, "%s", result->published ? result->published : "");
        table_text(grid, "%s", verdict_on(result) == STUDY_UNMEASURED ? "" : result->headline);
    }
    return grid;
}

const char *describe_studies(const lab *self) {
    size_t counts[STUDY_VERDICTS] = {0}, independent = 0, partial = 0;
    EACH(result, self->results) {
        study_verdict given = verdict_on(result);
        if (given < STUDY_CALIBRATED && result->study->calibrated)
            given = STUDY_CALIBRATED;
        counts[given]++;
        partial += !result->whole;
        independent += given < STUDY_CALIBRATED;
    }
    g_autoptr(GString) line = g_string_new(NULL);
    g_string_append_printf(line, "Tables, figures and statements tested independently: %zu",
                           independent);
    const char *lead = ". Verdicts: ";
    for (study_verdict given = 0; given < STUDY_VERDICTS; given++) {
        if (given == STUDY_CALIBRATED)
            lead = ". Counted apart: ";
        if (counts[given] || (independent && given < STUDY_CALIBRATED)) {
            g_string_append_printf(line, "%s%s %zu", lead, study_verdict_name(given),
                                   counts[given]);
            lead = ", ";
        }
    }
    g_string_append_c(line, '.');
    if (partial)
        g_string_append_printf(line, " Judged by only some of their claims: %zu.", partial);
    return intern(line->str);
}

typedef struct {
    size_t exact, holds, differs, inconclusive, unmeasured, calibrated;
} tally;

static void tally_add(tally *sum, const study_result *result) {
    EACH(found, result->findings) {
        if (!found->was_measured) {
            sum->unmeasured++;
        } else if (result->study->calibrated) {
            sum->calibrated++;
        } else {
            sum->exact += found->verdict == VERDICT_EXACT;
            sum->holds += found->verdict == VERDICT_HOLDS;
            sum->differs += found->verdict == VERDICT_DIFFERS;
            sum->inconclusive += found->verdict == VERDICT_INCONCLUSIVE;
        }
    }
}

const char *describe_claims(const lab *self) {
    tally sum = {0};
    for (size_t i = 0; i < self->results.count; i++)
        tally_add(&sum, &self->results.items[i]);
    size_t all = sum.exact + sum.holds + sum.differs + sum.inconclusive + sum.unmeasured;
    g_autoptr(GString) line = g_string_new(NULL);
    g_string_append_printf(line, "Of %zu claim%s, %zu %s exact, %zu hold%s and %zu differ%s", all,
                           all == 1 ? "" : "s", sum.exact, sum.exact == 1 ? "is" : "are", sum.holds,
                           sum.holds == 1 ? "s" : "", sum.differs, sum.differs == 1 ? "s" : "");
    if (sum.inconclusive)
        g_string_append_printf(line, "; %zu %s inconclusive", sum.inconclusive,
                               sum.inconclusive == 1 ? "is" : "are");
    if (sum.unmeasured)
        g_string_append_printf(line, "; %zu could not be measured", sum.unmeasured);
    g_string_append_c(line, '.');
    if (sum.calibrated)
        g_string_append_printf(line, " That leaves out %zu measured on a calibrated model.",
                               sum.calibrated);
    return intern(line->str);
}
