/* Conducting a study, and keeping what it finds. lab_commands.c runs its commands. */
#include <fnmatch.h>

#include "harness/papers/lab/lab_data.h"
#include "harness/report/document/escape.h"

#define DEFAULT_FOLDER "gclab-results"

bool lab_open(lab *self, const settings *chosen, problem *why) {
    *self = (lab){.chosen = chosen, .out = chosen->out ? chosen->out : DEFAULT_FOLDER};
    return open_results(self->out, &run_type, why);
}

static void result_free(study_result *result) {
    free(result->findings.items);
    free(result->unselected.items);
    EACH(shown, result->exhibits) {
        if (shown->grid)
            table_free(shown->grid);
        if (shown->figure)
            plot_free(shown->figure);
    }
    free(result->exhibits.items);
    free(result->commands.items);
}

void lab_close(lab *self) {
    for (size_t i = 0; i < self->results.count; i++)
        result_free(&self->results.items[i]);
    EACH(answer, self->answers) {
        experiment_free(&(*answer)->design);
        settings_free(&(*answer)->chosen);
        free(*answer);
    }
    free(self->results.items);
    free(self->answers.items);
}

uint64_t lab_runs(const lab *self, const paper *source) {
    if (self->chosen->runs)
        return self->chosen->runs;
    return self->chosen->quick ? STATS_MIN_RUNS : source->runs;
}

study_result *lab_under_way(const lab *self) {
    return &self->results.items[self->results.count - 1];
}

static void explain_absence(const lab *self, finding *found) {
    const char *cause = self->trouble ? self->trouble : self->command_trouble;
    found->explanation =
        format_string("Not measured: %s.", cause ? cause : "no run gave this figure");
}

const study_result *lab_conduct(lab *self, const paper *source, const study *part) {
    const string_list *names = &self->chosen->arguments;
    study_result result = {.paper = source, .study = part, .headline = "", .remarks = ""};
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
    self->trouble = NULL;
    self->command_trouble = NULL;
    self->last_judged = NULL;
    note("%s: %s", source->name, part->title);
    part->conduct(self);
    EACH(found, result.findings) {
        if (!found->was_measured && !found->explanation)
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
    const char *pattern = printable(FORMATTED(format));
    const paper *source = lab_under_way(self)->paper;
    bool wanted = false;
    for (const study *part = source->studies; part->title; part++)
        EACH_CLAIM(part, row)
            wanted |= fnmatch(pattern, row->id, 0) == 0 &&
                      is_selected(&self->chosen->arguments, source, row->id);
    return wanted;
}

void lab_trouble(lab *self, const char *format, ...) {
    self->trouble = printable(FORMATTED(format));
}

static finding *find_in(const finding_list *findings, const char *id) {
    for (size_t i = 0; i < findings->count; i++)
        if (g_str_equal(findings->items[i].claim->id, id))
            return &findings->items[i];
    return NULL;
}

finding *lab_finding(const lab *self, const char *id) {
    finding *selected = find_in(&lab_under_way(self)->findings, id);
    return selected ? selected : find_in(&lab_under_way(self)->unselected, id);
}

static bool judge(lab *self, const char *id, estimate measured, bool timed, const char *words) {
    finding *found = lab_finding(self, id);
    bool is_wanted = find_in(&lab_under_way(self)->findings, id);
    self->last_judged = NULL;
    if (found && (words || isfinite(measured.value))) {
        const rule *by = &found->claim->rule;
        *found = (finding){found->claim, measured, words, timed, .was_measured = true};
        found->verdict = !words                          ? judge_number(by, measured, timed)
                         : g_str_equal(words, by->words) ? VERDICT_HOLDS
                                                         : VERDICT_DIFFERS;
        self->last_judged = is_wanted ? found : NULL;
    } else if (found) {
        explain_absence(self, found);
    }
    self->trouble = NULL;
    return self->last_judged && self->last_judged->verdict == VERDICT_DIFFERS;
}

bool judge_count(lab *self, double measured, const char *format, ...) {
    return judge(self, printable(FORMATTED(format)), counted(measured), false, NULL);
}

bool judge_time(lab *self, estimate measured, const char *format, ...) {
    return judge(self, printable(FORMATTED(format)), measured, true, NULL);
}

bool judge_words(lab *self, const char *measured, const char *format, ...) {
    return judge(self, printable(FORMATTED(format)), estimate_unknown(), false, measured);
}

static void add_sentence(const char **paragraph, const char *sentence) {
    *paragraph =
        *paragraph && **paragraph ? format_string("%s %s", *paragraph, sentence) : sentence;
}

void lab_explain(lab *self, const char *format, ...) {
    if (!self->last_judged)
        return;
    add_sentence(&self->last_judged->explanation, printable(FORMATTED(format)));
}

const claim *lab_last_claim(const lab *self) {
    return self->last_judged ? self->last_judged->claim : NULL;
}

void lab_headline(lab *self, const char *published, const char *format, ...) {
    study_result *result = lab_under_way(self);
    add_sentence(&result->headline, printable(FORMATTED(format)));
    result->published = published ? published : result->published;
}

void lab_remark(lab *self, const char *format, ...) {
    add_sentence(&lab_under_way(self)->remarks, printable(FORMATTED(format)));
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
    show(self, name, (exhibit){.caption = caption, .grid = grid});
}
