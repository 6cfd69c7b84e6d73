/* compare --emit-jobs. */
#include "harness/cli/cli.h"

enum {
    LARGEST_ARRAY = 1000 /* from index 1, under Slurm's default MaxArraySize */
};

/* Flags take no exponents. */
static const char *size_word(heap_request size) {
    if (size.bytes)
        return format_string("%s%s", exact_size(size.bytes), size.bytes < 1024 ? "B" : "");
    const char *digits = exact_real(size.multiple);
    return format_string("%s%s",
                         strchr(digits, 'e') ? format_string("%.40f", size.multiple) : digits,
                         size.is_xmin ? "xmin" : "x");
}

/* A job finds its workload's least heap, and so has all the multiples of that. */
static size_t jobs_of_a_workload(const settings *chosen) {
    return chosen->has_xmin ? 1 : MAX(chosen->heaps.count, 1);
}

static const char *size_flag(const settings *chosen, size_t index) {
    g_autofree string_list words = {0};
    for (size_t i = 0; i < chosen->heaps.count; i++)
        if (chosen->has_xmin || i == index)
            LIST_PUSH(words, size_word(chosen->heaps.items[i]));
    return words.count ? format_string(" --%s=%s", chosen->limits_memory ? "memory" : "heap",
                                       join_strings(&words, ","))
                       : "";
}

/* It changes to this folder first, so that every path means what it means here. */
static const char *job_line(const experiment *self, size_t index, size_t heaps) {
    const chosen_workload *workload = &self->workloads.items[index / heaps];
    const char *out = path_join(self->chosen->out, format_string("job-%04zu", index + 1));
    return format_string("cd %s && %s compare %s%s --out=%s -- %s", shell_word(path_absolute("")),
                         shell_word(own_executable()), join_strings(&self->chosen->job_flags, " "),
                         size_flag(self->chosen, index % heaps), shell_word(out),
                         shell_word(workload->path ? workload->path : workload->spec));
}

bool emit_jobs(const experiment *self, problem *why) {
    const settings *chosen = self->chosen;
    size_t heaps = jobs_of_a_workload(chosen), count = self->workloads.count * heaps;
    g_autoptr(GString) lines = g_string_new(NULL);
    for (size_t i = 0; i < count; i++) {
        const char *line = job_line(self, i, heaps);
        if (strchr(line, '\n'))
            return bad_input(why, "a path holds a newline, so a job would not be one line");
        g_string_append_printf(lines, "%s\n", line);
    }
    if (!make_folders(chosen->out, why) ||
        !write_file(chosen->emit_jobs, lines->str, lines->len, why))
        return false;
    note("wrote %zu jobs to %s; once they have run, `gclab report` merges the folder %s", count,
         chosen->emit_jobs, chosen->out);
    if (count > LARGEST_ARRAY)
        note("that is more than a Slurm array holds by default. Use --array=1-%d, and have task N "
             "run every %dth line from line N, as \"Many machines\" in the manual shows",
             LARGEST_ARRAY, LARGEST_ARRAY);
    return true;
}
