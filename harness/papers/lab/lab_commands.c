/* Running a study's commands. The line that RESULTS.md shows is the very one that is parsed. */

#include "harness/cli/commands.h"
#include "harness/cli/flags.h"
#include "harness/cli/parse.h"
#include "harness/cli/requests.h"
#include "harness/papers/lab/lab_data.h"
#include "harness/report/document/escape.h"

static void set_trouble(command_answer *answer, const char *message) {
    if (!answer->trouble)
        answer->trouble = text_before(message, "\n");
}

static void stop(lab *self, const problem *why) {
    self->stopped = true;
    self->why = *why;
}

static bool is_built(const char *spec) {
    const known_collector *known;
    for (size_t i = 0; (known = known_collector_at(i)); i++)
        if (gc_spec_names(spec, known->plain->name))
            return true;
    return false;
}

/* Takes out of a -c list what this build lacks. False if nothing is left. */
static bool keep_built_collectors(const char **list, GString *missing) {
    g_autofree string_list specs = {0};
    g_autoptr(GString) kept = g_string_new(NULL);
    specs = split_string(*list, ',');
    for (size_t i = 0; i < specs.count; i++) {
        const char *spec = specs.items[i];
        if (is_built(spec)) {
            g_string_append_printf(kept, "%s%s", kept->len ? "," : "", spec);
            continue;
        }
        spec = text_before(spec, ":");
        if (!g_str_has_suffix(missing->str, spec))
            g_string_append_printf(missing, "%s%s", missing->len ? ", " : "this build leaves out ",
                                   spec);
    }
    *list = g_intern_string(kept->str);
    return **list;
}

static void note_fault(lab *self, const any_record *record) {
    if (outcome_is_fault(record->outcome) && !self->faulty)
        warning("%s under %s: %s: %s", record->workload, record->collector,
                outcome_name(record->outcome), record->message);
    self->faulty |= outcome_is_fault(record->outcome);
}

static bool answer_command(const settings *chosen, command_answer *answer, problem *why) {
    if (g_str_equal(chosen->command->name, "compare"))
        return records_of_compare(chosen, &answer->runs, why);
    return g_str_equal(chosen->command->name, "cache")
               ? records_of_cache(chosen, &answer->records, why)
               : records_of_faults(chosen, &answer->records, NULL, why);
}

static void run_words(lab *self, const string_list *words, command_answer *answer) {
    settings chosen;
    problem why;
    bool done = parse_command_line(words->count, (const char *const *)words->items, &chosen, &why);
    chosen.out = g_intern_string(self->out);
    if (!done || !answer_command(&chosen, answer, &why)) {
        if (why.status == STATUS_USAGE)
            set_trouble(answer, why.message);
        else
            stop(self, &why);
    }
    for (size_t i = 0; i < answer->runs.count; i++)
        note_fault(self, &answer->runs.items[i].head);
    for (size_t i = 0; i < answer->records.count; i++)
        note_fault(self, answer->records.items[i]);
    settings_free(&chosen);
}

static void list_under_study(lab *self, const char *line) {
    string_list *commands = &lab_under_way(self)->commands;
    for (size_t i = 0; i < commands->count; i++)
        if (g_str_equal(commands->items[i], line))
            return;
    LIST_PUSH(*commands, g_intern_string(line));
}

/* Takes `written` over. `runs` is 0 for a command that repeats nothing. */
static string_list command_words(const lab *self, const char *written, uint64_t runs) {
    g_autoptr(GString) line = g_string_new(NULL);
    g_string_append(line, written);
    if (runs)
        g_string_append_printf(line, " --runs %" PRIu64, runs);
    if (runs > 1 && self->chosen->given & FLAG_BIT(SEED))
        g_string_append_printf(line, " --seed %" PRIu64, self->chosen->seed);
    if (self->chosen->given & FLAG_BIT(TIMEOUT))
        g_string_append_printf(line, " --timeout %" PRId64 "ns",
                               self->chosen->conditions.timeout_ns);
    string_list words = split_string(line->str, ' ');
    return words;
}

static command_answer *answer_for(lab *self, const char *line, bool *is_new) {
    for (size_t i = 0; i < self->answers.count; i++)
        if (g_str_equal(self->answers.items[i]->line, line))
            return self->answers.items[i];
    command_answer *answer = must_alloc(1, sizeof *answer);
    *answer = (command_answer){.line = g_intern_string(line)};
    LIST_PUSH(self->answers, answer);
    *is_new = true;
    return answer;
}

/* False if the command is left with no collector. */
static bool keep_runnable(string_list *words, GString *missing) {
    bool runnable = true;
    for (size_t i = 1; i < words->count; i++)
        if (g_str_equal(words->items[i - 1], "-c"))
            runnable = keep_built_collectors(&words->items[i], missing);
    return runnable;
}

/* Whatever goes wrong here is met again, and reported, when the whole command is asked. */
static void run_up_to(lab *self, const char *written, uint64_t runs) {
    string_list words = command_words(self, g_intern_string(written), runs);
    g_autoptr(GString) missing = g_string_new(NULL);
    command_answer unused = {0};
    if (keep_runnable(&words, missing) && !self->stopped && !interrupted())
        run_words(self, &words, &unused);
    run_list_free(&unused.runs);
    free(words.items);
}

static uint64_t repetitions(const lab *self) {
    return lab_runs(self, lab_under_way(self)->paper);
}

void lab_interleave(lab *self, string_list *commands) {
    for (uint64_t runs = 1; runs <= repetitions(self); runs++)
        for (size_t i = 0; i < commands->count; i++)
            run_up_to(self, commands->items[i], runs);
    free(commands->items);
}

static const command_answer *ask(lab *self, const char *written, uint64_t runs) {
    string_list words = command_words(self, written, runs);
    g_autoptr(GString) missing = g_string_new(NULL);
    bool runnable = keep_runnable(&words, missing), is_new = false;
    const char *line = quoted_command(words.count, (const char *const *)words.items);
    command_answer *answer = answer_for(self, line, &is_new);
    if (missing->len)
        set_trouble(answer, missing->str);
    if (runnable && is_new && !self->stopped && !interrupted())
        run_words(self, &words, answer);
    if (interrupted())
        stop(self, &(problem){.status = STATUS_INTERRUPTED, .message = "interrupted"});
    if (answer->runs.count + answer->records.count > 0)
        list_under_study(self, line);
    if (answer->trouble)
        self->command_trouble = answer->trouble;
    free(words.items);
    return answer;
}

const run_list *lab_time(lab *self, const char *format, ...) {
    const char *written = printable(FORMATTED(format));
    return &ask(self, written, repetitions(self))->runs;
}

const run_list *lab_count(lab *self, const char *format, ...) {
    const char *written = printable(FORMATTED(format));
    return &ask(self, written, 1)->runs;
}

const record_list *lab_trace(lab *self, const char *format, ...) {
    const char *written = printable(FORMATTED(format));
    return &ask(self, written, 0)->records;
}
