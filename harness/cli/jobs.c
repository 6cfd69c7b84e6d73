/* compare --emit-jobs. */
#include "harness/cli/cli.h"

enum {
    LARGEST_ARRAY = 1000 /* from index 1, under Slurm's default MaxArraySize */
};

/* Flags take no exponents. */
static const char *heap_flag(heap_request heap) {
    if (heap.bytes)
        return format_string(" --heap=%s%s", exact_size(heap.bytes), heap.bytes < 1024 ? "B" : "");
    const char *digits = exact_real(heap.multiple);
    return heap.multiple == 0    ? ""
           : strchr(digits, 'e') ? format_string(" --heap=%.40fx", heap.multiple)
                                 : format_string(" --heap=%sx", digits);
}

/* It changes to this folder first, so that every path means what it means here. */
static const char *job_line(const experiment *self, size_t index, size_t heaps) {
    const chosen_workload *workload = &self->workloads.items[index / heaps];
    const char *out = path_join(self->chosen->out, format_string("job-%04zu", index + 1));
    return format_string("cd %s && %s compare %s%s --out=%s -- %s", shell_word(path_absolute("")),
                         shell_word(own_executable()), join_strings(&self->chosen->job_flags, " "),
                         heap_flag(experiment_heap(self, index % heaps)), shell_word(out),
                         shell_word(workload->path ? workload->path : workload->spec));
}

bool emit_jobs(const experiment *self, problem *why) {
    const settings *chosen = self->chosen;
    size_t heaps = MAX(chosen->heaps.count, 1), count = self->workloads.count * heaps;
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
