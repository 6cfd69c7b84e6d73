/* gclab reproduce */
#include "harness/commands/commands.h"
#include "harness/papers/lab/lab_data.h"

static void print_records(const lab *self, const study_result *result, FILE *stream) {
    for (size_t i = 0; i < result->findings.count; i++) {
        g_autoptr(json_t) record = finding_to_json(self, result, &result->findings.items[i]);
        json_print_line(record, stream);
    }
}

static bool conduct_studies(lab *self, problem *why) {
    for (const paper *const *source = papers; *source; source++) {
        for (const study *part = (*source)->studies; part->title; part++) {
            const study_result *result = lab_conduct(self, *source, part);
            if (self->stopped) {
                note("what was measured is kept in %s: the same command resumes from there",
                     self->out);
                *why = self->why;
                return false;
            }
            if (result && self->chosen->json)
                print_records(self, result, stdout);
            fflush(stdout);
        }
    }
    return true;
}

/* Verdicts are worked out afresh each time, so the file is replaced along with the page. */
static bool save_records(const lab *self, const char *folder, problem *why) {
    atomic_file file;
    bool opened = atomic_file_open(&file, path_join(folder, "reproduce.jsonl"), why);
    for (size_t i = 0; opened && i < self->results.count; i++)
        print_records(self, &self->results.items[i], file.stream);
    return opened && atomic_file_commit(&file, why);
}

static bool write_findings(const char *folder, void *self, problem *why) {
    return save_records(self, folder, why) && write_claims(self, folder, why) &&
           write_results(self, folder, why);
}

static void say_where(const lab *self) {
    if (self->chosen->quick)
        note("this was a quick run, with fewer repetitions and smaller inputs for timed claims");
    note("the tables and figures are in %s/RESULTS.md and index.html, and each claim is explained "
         "in CLAIMS.md",
         self->out);
}

int reproduce_command(const settings *chosen) {
    problem why;
    if (!check_selection(&chosen->arguments, &why))
        return fail_with(&why);

    show_measuring(SHOW_LEAST);
    lab self;
    bool done = lab_open(&self, chosen, &why) && conduct_studies(&self, &why);
    if (done && !chosen->json)
        print_results(&self, stdout);
    done = done && replace_own_files(self.out, MADE_BY_REPRODUCE, write_findings, &self, &why);
    if (done)
        say_where(&self);
    int status = !done         ? fail_with(&why)
                 : self.faulty ? fail(STATUS_FAILED, "a run crashed or gave a wrong result")
                               : STATUS_DONE;
    lab_close(&self);
    return status;
}
