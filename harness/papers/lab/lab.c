/* Conducting a study, and keeping what it finds. lab_commands.c runs its commands. */
#include <fnmatch.h>

#include "harness/cli/flags.h"
#include "harness/measure/results.h"
#include "harness/papers/lab/lab_data.h"
#include "harness/papers/lab/selection.h"
#include "harness/render/document/escape.h"

#define DEFAULT_FOLDER "gclab-results"

bool lab_open(lab *self, const settings *chosen, problem *why) {
    *self = (lab){.chosen = chosen, .out = copy_string(chosen->out ? chosen->out : DEFAULT_FOLDER)};
    record_set runs = {0};
    bool opened = results_open(self->out, &run_type, &runs, why);
    record_set_free(&runs);
    return opened;
}

static void findings_free(finding_list *findings) {
    for (size_t i = 0; i < findings->count; i++) {
        free(findings->items[i].words);
        text_free(&findings->items[i].explanation);
    }
    free(findings->items);
}

static void result_free(study_result *result) {
    findings_free(&result->findings);
    findings_free(&result->unselected);
    for (size_t i = 0; i < result->exhibits.count; i++) {
        exhibit *shown = &result->exhibits.items[i];
        free(shown->name);
        free(shown->caption);
        if (shown->grid)
            table_free(shown->grid);
        if (shown->figure)
            plot_free(shown->figure);
    }
    free(result->exhibits.items);
    string_list_free(&result->commands);
    text_free(&result->headline);
    text_free(&result->remarks);
}

void lab_close(lab *self) {
    for (size_t i = 0; i < self->results.count; i++)
        result_free(&self->results.items[i]);
    for (size_t i = 0; i < self->answers.count; i++) {
        command_answer *answer = self->answers.items[i];
        free(answer->line);
        run_list_free(&answer->runs);
        record_list_free(&answer->records);
        free(answer->trouble);
        free(answer);
    }
    free(self->results.items);
    free(self->answers.items);
    free(self->trouble);
    free(self->out);
}

uint64_t lab_runs(const lab *self, const paper *source) {
    if (self->chosen->given & FLAG_BIT(RUNS))
        return self->chosen->runs;
    return self->chosen->quick ? STATS_MIN_RUNS : source->runs;
}

study_result *lab_under_way(const lab *self) {
    return &self->results.items[self->results.count - 1];
}

static void forget_trouble(lab *self) {
    free(self->trouble);
    self->trouble = NULL;
}

static void explain_absence(const lab *self, finding *found) {
    const char *cause = self->trouble ? self->trouble : self->command_trouble;
    text_addf(&found->explanation, "Not measured: %s.", cause ? cause : "no run gave this figure");
}

const study_result *lab_conduct(lab *self, const paper *source, const study *part) {
    const string_list *names = &self->chosen->arguments;
    study_result result = {.paper = source, .study = part};
    EACH_CLAIM(part, row) {
        finding_list *list =
            is_selected(names, source, row->id) ? &result.findings : &result.unselected;
        LIST_PUSH(*list, (finding){row, estimate_unknown(), .verdict = VERDICT_DIFFERS});
    }
    result.whole = result.unselected.count == 0;
    if (part->claims ? result.findings.count == 0 : !is_selected(names, source, part->names)) {
        result_free(&result);
        return NULL;
    }
    LIST_PUSH(self->results, result);
    forget_trouble(self);
    self->command_trouble = NULL;
    self->last_judged = NULL;
    note("%s: %s", source->name, part->title);
    part->conduct(self);
    for (size_t i = 0; i < result.findings.count; i++) {
        finding *found = &result.findings.items[i];
        if (!found->was_measured && !found->explanation.length)
            explain_absence(self, found);
    }
    return self->stopped ? NULL : lab_under_way(self);
}

bool lab_is_quick(const lab *self) {
    return self->chosen->quick;
}

bool lab_is_whole(const lab *self) {
    return lab_under_way(self)->whole;
}

bool lab_wants(const lab *self, const char *format, ...) {
    char *pattern;
    SET_PRINTABLE(pattern, format);
    const paper *source = lab_under_way(self)->paper;
    bool wanted = false;
    for (const study *part = source->studies; part->title; part++)
        EACH_CLAIM(part, row)
            wanted |= fnmatch(pattern, row->id, 0) == 0 &&
                      is_selected(&self->chosen->arguments, source, row->id);
    free(pattern);
    return wanted;
}

void lab_trouble(lab *self, const char *format, ...) {
    forget_trouble(self);
    SET_PRINTABLE(self->trouble, format);
}

static finding *find_in(const finding_list *findings, const char *id) {
    for (size_t i = 0; i < findings->count; i++)
        if (same_string(findings->items[i].claim->id, id))
            return &findings->items[i];
    return NULL;
}

finding *lab_finding(const lab *self, const char *id) {
    finding *selected = find_in(&lab_under_way(self)->findings, id);
    return selected ? selected : find_in(&lab_under_way(self)->unselected, id);
}

/* Takes the id over. */
static bool judge(lab *self, char *id, estimate measured, bool timed, const char *words) {
    finding *found = lab_finding(self, id);
    bool is_wanted = find_in(&lab_under_way(self)->findings, id);
    free(id);
    self->last_judged = NULL;
    if (found && (words || isfinite(measured.value))) {
        const rule *by = &found->claim->rule;
        *found = (finding){found->claim, measured, words ? copy_string(words) : NULL, timed,
                           .was_measured = true};
        found->verdict = !words                          ? judge_number(by, measured, timed)
                         : same_string(words, by->words) ? VERDICT_HOLDS
                                                         : VERDICT_DIFFERS;
        self->last_judged = is_wanted ? found : NULL;
    } else if (found) {
        explain_absence(self, found);
    }
    forget_trouble(self);
    return self->last_judged && self->last_judged->verdict == VERDICT_DIFFERS;
}

bool judge_count(lab *self, double measured, const char *format, ...) {
    char *id;
    SET_PRINTABLE(id, format);
    return judge(self, id, counted(measured), false, NULL);
}

bool judge_time(lab *self, estimate measured, const char *format, ...) {
    char *id;
    SET_PRINTABLE(id, format);
    return judge(self, id, measured, true, NULL);
}

bool judge_words(lab *self, const char *measured, const char *format, ...) {
    char *id;
    SET_PRINTABLE(id, format);
    return judge(self, id, estimate_unknown(), false, measured);
}

static void add_sentence(text *paragraph, char *sentence) {
    text_addf(paragraph, "%s%s", paragraph->length ? " " : "", sentence);
    free(sentence);
}

void lab_explain(lab *self, const char *format, ...) {
    if (!self->last_judged)
        return;
    char *sentence;
    SET_PRINTABLE(sentence, format);
    add_sentence(&self->last_judged->explanation, sentence);
}

const claim *lab_last_claim(const lab *self) {
    return self->last_judged ? self->last_judged->claim : NULL;
}

void lab_headline(lab *self, const char *published, const char *format, ...) {
    study_result *result = lab_under_way(self);
    char *sentence;
    SET_PRINTABLE(sentence, format);
    add_sentence(&result->headline, sentence);
    result->published = published ? published : result->published;
}

void lab_remark(lab *self, const char *format, ...) {
    char *sentence;
    SET_PRINTABLE(sentence, format);
    add_sentence(&lab_under_way(self)->remarks, sentence);
}

static void show(lab *self, const char *name, exhibit shown) {
    study_result *result = lab_under_way(self);
    shown.name = format_string("%s %s", result->paper->name, name);
    LIST_PUSH(result->exhibits, shown);
}

void lab_table(lab *self, const char *name, table *grid) {
    show(self, name, (exhibit){.grid = grid});
}

void lab_figure(lab *self, const char *name, plot *figure) {
    show(self, name, (exhibit){.figure = figure});
}

void lab_detail(lab *self, const char *name, const char *caption, table *grid) {
    show(self, name, (exhibit){.caption = copy_string(caption), .grid = grid});
}
