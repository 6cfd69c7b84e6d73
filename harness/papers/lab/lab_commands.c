/* Running a study's commands. The line that RESULTS.md shows is the very one that is parsed, once.
 */
#include "harness/papers/lab/lab_data.h"
#include "harness/probes/probes.h"

/* A refusal spoils only the command's own figures. */
static void take_problem(lab *self, command_answer *answer, const problem *why) {
    answer->is_due = false;
    if (why->status != STATUS_USAGE) {
        self->stopped = true;
        self->why = *why;
    } else if (!answer->trouble) {
        answer->trouble = text_before(why->message, "\n");
    }
}

/* Takes out of a -c list what this build lacks, and adds those names to `missing`. */
static const char *built_collectors(const char *list, string_list *missing) {
    g_autofree string_list specs = split_string(list, ',');
    g_autofree string_list kept = {0};
    EACH(spec, specs) {
        if (find_collector(*spec, &(problem){0}))
            LIST_PUSH(kept, *spec);
        else
            add_once(missing, text_before(*spec, ":"));
    }
    return join_strings(&kept, ",");
}

/* `runs` is 0 for a command that repeats nothing. */
static string_list command_words(const lab *self, const char *written, uint64_t runs,
                                 string_list *missing) {
    g_autoptr(GString) line = g_string_new(written);
    if (runs)
        g_string_append_printf(line, " --runs %" PRIu64, runs);
    if (runs > 1 && self->chosen->given & FLAG_BIT(SEED))
        g_string_append_printf(line, " --seed %" PRIu64, self->chosen->seed);
    if (self->chosen->given & FLAG_BIT(TIMEOUT))
        g_string_append_printf(line, " --timeout %" PRId64 "ns",
                               self->chosen->conditions.timeout_ns);
    string_list words = split_string(line->str, ' ');
    for (size_t i = 1; i < words.count; i++)
        if (g_str_equal(words.items[i - 1], "-c"))
            words.items[i] = built_collectors(words.items[i], missing);
    return words;
}

/* The one that the line had before, or a new one whose rows are laid out if it has `runs`. */
static command_answer *answer_for(lab *self, const char *written, uint64_t runs) {
    g_autofree string_list missing = {0};
    g_autofree string_list words = command_words(self, written, runs, &missing);
    const char *line = quoted_command(words.count, words.items);
    EACH(answer, self->answers)
        if (g_str_equal((*answer)->line, line))
            return *answer;

    command_answer *answer = g_new0(command_answer, 1);
    LIST_PUSH(self->answers, answer);
    answer->line = line;
    if (missing.count)
        answer->trouble = format_string("this build leaves out %s", join_strings(&missing, ", "));
    if (has_string(&words, "") || self->stopped)
        return answer;
    problem why;
    answer->is_due = parse_command_line(words.count, words.items, &answer->chosen, &why);
    answer->chosen.out = self->out;
    if (!answer->is_due || !experiment_choose(&answer->design, &answer->chosen, NULL, &why) ||
        (runs && !lay_out_rows(&answer->design, &why)))
        take_problem(self, answer, &why);
    return answer;
}

static uint64_t repetitions(const lab *self) {
    return lab_runs(self, lab_under_way(self)->paper);
}

/* After a problem they stay due, so that each meets it alone when it is asked. */
void lab_interleave(lab *self, const string_list *commands) {
    g_autofree LIST(command_answer *) due = {0};
    g_autofree LIST(experiment *) designs = {0};
    EACH(written, *commands) {
        command_answer *answer = answer_for(self, *written, repetitions(self));
        if (answer->is_due) {
            LIST_PUSH(due, answer);
            LIST_PUSH(designs, &answer->design);
        }
        answer->is_due = false;
    }
    problem why;
    bool done =
        !due.count ||
        (!self->stopped && run_rounds(designs.items, designs.count, 0, &why) && check_losses(&why));
    EACH(answer, due)
        (*answer)->is_due = !done;
}

static bool submit(experiment *design, problem *why) {
    if (design->chosen->runs)
        return run_rounds(&design, 1, 0, why) && check_losses(why);
    return (g_str_equal(design->chosen->command->name, "cache") ? count_cycles
                                                                : count_faults)(design, why);
}

static const experiment *ask(lab *self, const char *written, uint64_t runs) {
    command_answer *answer = answer_for(self, written, runs);
    problem why;
    if (interrupted() ? !interruption(&why)
                      : answer->is_due && !self->stopped && !submit(&answer->design, &why))
        take_problem(self, answer, &why);
    answer->is_due = false;
    EACH(record, answer->design.answers) {
        if (outcome_is_fault((*record)->outcome) && !self->faulty)
            warning("%s under %s: %s: %s", (*record)->workload, (*record)->collector,
                    outcome_name((*record)->outcome), (*record)->message);
        self->faulty |= outcome_is_fault((*record)->outcome);
    }
    if (answer->design.answers.count > 0)
        add_once(&lab_under_way(self)->commands, answer->line);
    if (answer->trouble)
        self->command_trouble = answer->trouble;
    return &answer->design;
}

const experiment *lab_time(lab *self, const char *format, ...) {
    return ask(self, FORMATTED(format), repetitions(self));
}

const experiment *lab_count(lab *self, const char *format, ...) {
    return ask(self, FORMATTED(format), 1);
}

const record_list *lab_trace(lab *self, const char *format, ...) {
    return &ask(self, FORMATTED(format), 0)->answers;
}
