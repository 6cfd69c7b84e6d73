#include "harness/cli/jobs.h"

#include "harness/cli/flags.h"

enum {
    LARGEST_ARRAY = 1000 /* from index 1, under Slurm's default MaxArraySize */
};

/* As --flag=value, which reads back whatever the value begins with. */
PRINTF_LIKE(3) static void add_flag(GString *line, flag_id id, const char *format, ...) {
    g_autoptr(GString) value = g_string_new(NULL);
    g_string_append(value, FORMATTED(format));
    g_string_append_printf(line, " %s=", flags[id].name);
    g_string_append(line, shell_word(value->str));
}

/* Flags take no exponents. */
static void add_real_flag(GString *line, flag_id id, double value, const char *unit) {
    const char *digits = exact_real(value);
    if (strchr(digits, 'e'))
        add_flag(line, id, "%.40f%s", value, unit);
    else
        add_flag(line, id, "%s%s", digits, unit);
}

static void add_percentage(GString *line, flag_id id, double share) {
    add_real_flag(line, id, round(share * 1e12) / 1e10, "%");
}

static void add_size(GString *line, flag_id id, uint64_t bytes) {
    add_flag(line, id, "%s%s", exact_size(bytes), bytes < 1024 ? "B" : "");
}

static void add_conditions(GString *line, const settings *chosen) {
    const run_conditions *conditions = &chosen->conditions;
    if (chosen->given & FLAG_BIT(TRIGGER))
        add_real_flag(line, FLAG_TRIGGER, conditions->trigger, "");
    if (conditions->ballast.path)
        add_flag(line, FLAG_BALLAST, "%s", conditions->ballast.path);
    else if (conditions->ballast.bytes)
        add_size(line, FLAG_BALLAST, conditions->ballast.bytes);
    if (chosen->given & FLAG_BIT(WORD))
        add_flag(line, FLAG_WORD, "%" PRIu64, conditions->word_bytes);
    if (conditions->verify)
        g_string_append(line, " --verify");
    if (conditions->stress)
        add_flag(line, FLAG_STRESS, "%" PRIu64, conditions->stress);
    if (chosen->given & FLAG_BIT(COLLECTIONS))
        add_flag(line, FLAG_COLLECTIONS, "%" PRIu64, conditions->collections);
    if (chosen->given & FLAG_BIT(RATE))
        add_flag(line, FLAG_RATE, "%" PRIu64, conditions->request_rate);
    if (chosen->given & FLAG_BIT(TIMEOUT))
        add_flag(line, FLAG_TIMEOUT, "%" PRId64 "ns", conditions->timeout_ns);
}

static void add_method(GString *line, const experiment *self, const settings *chosen) {
    for (size_t i = 0; i < chosen->plugins.count; i++)
        add_flag(line, FLAG_LOAD, "%s", chosen->plugins.items[i]);
    for (size_t i = 0; i < chosen->collectors.count; i++)
        add_flag(line, FLAG_COLLECTORS, "%s", chosen->collectors.items[i]);
    for (size_t i = 0; i < chosen->growth_rules.count; i++)
        add_flag(line, FLAG_GROW, "%s", chosen->growth_rules.items[i]);
    if (chosen->memory_bytes)
        add_size(line, FLAG_MEMORY, chosen->memory_bytes);
    if (chosen->given & FLAG_BIT(RUNS))
        add_flag(line, FLAG_RUNS, "%" PRIu64, chosen->runs);
    if (chosen->given & FLAG_BIT(PRECISION))
        add_percentage(line, FLAG_PRECISION, chosen->precision);
    if (chosen->given & FLAG_BIT(BUDGET))
        add_flag(line, FLAG_BUDGET, "%" PRId64 "ns", chosen->budget_ns);
    add_flag(line, FLAG_SEED, "%" PRIu64, chosen->seed);
    if (self->baseline)
        add_flag(line, FLAG_BASELINE, "%s", self->baseline_name);
    if (chosen->max_pause_ns)
        add_flag(line, FLAG_MAX_PAUSE, "%" PRId64 "ns", chosen->max_pause_ns);
    if (chosen->given & FLAG_BIT(SLOWDOWN))
        add_real_flag(line, FLAG_SLOWDOWN, chosen->slowdown, "");
    if (chosen->given & FLAG_BIT(FAIL_ABOVE))
        add_percentage(line, FLAG_FAIL_ABOVE, chosen->fail_above);
    if (chosen->heap_map)
        add_flag(line, FLAG_HEAP_MAP, "%" PRIu64, chosen->heap_map);
}

/* It changes to this folder first, so that every path means what it means here. */
static const char *common_start(const experiment *self, const settings *chosen) {
    const char *folder = path_absolute(""), *executable = own_executable();
    g_autoptr(GString) line = g_string_new(NULL);
    g_string_append(line, "cd ");
    g_string_append(line, shell_word(folder));
    g_string_append(line, " && ");
    g_string_append(line, shell_word(executable));
    g_string_append(line, " compare");
    add_method(line, self, chosen);
    add_conditions(line, chosen);
    return g_intern_string(line->str);
}

static void add_job(GString *line, const chosen_workload *workload, heap_request heap,
                    const char *out, size_t number) {
    if (heap.bytes)
        add_size(line, FLAG_HEAP, heap.bytes);
    if (heap.multiple > 0)
        add_real_flag(line, FLAG_HEAP, heap.multiple, "x");
    add_flag(line, FLAG_OUT, "%s%sjob-%04zu", out, g_str_has_suffix(out, "/") ? "" : "/", number);
    g_string_append(line, " -- ");
    g_string_append(line, shell_word(workload->path ? workload->path : workload->spec));
}

bool emit_jobs(const experiment *self, const settings *chosen, problem *why) {
    size_t heaps = MAX(chosen->heaps.count, 1), count = self->workloads.count * heaps;
    const char *start = common_start(self, chosen);
    g_autoptr(GString) lines = g_string_new(NULL);
    bool one_line_each = true;
    for (size_t i = 0; i < count && one_line_each; i++) {
        size_t line_start = lines->len;
        g_string_append(lines, start);
        add_job(lines, &self->workloads.items[i / heaps], experiment_heap(self, i % heaps),
                chosen->out, i + 1);
        one_line_each = !strchr(lines->str + line_start, '\n');
        g_string_append_c(lines, '\n');
    }
    bool written = one_line_each
                       ? make_folders(chosen->out, why) &&
                             write_file(chosen->emit_jobs, lines->str, lines->len, why)
                       : bad_input(why, "a path holds a newline, so a job would not be one line");
    if (written)
        note("wrote %zu jobs to %s; once they have run, `gclab report` merges the folder %s", count,
             chosen->emit_jobs, chosen->out);
    if (written && count > LARGEST_ARRAY)
        note("that is more than a Slurm array holds by default. Use --array=1-%d, and have task N "
             "run every %dth line from line N, as \"Many machines\" in the manual shows",
             LARGEST_ARRAY, LARGEST_ARRAY);
    return written;
}
