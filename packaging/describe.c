/* gclab-describe TEMPLATE OUTPUT: a step of the build. It copies the template, and puts a generated
 * part in the place of each line that ends in a marker. In a page of the manual, it rewrites the
 * list under each marker such as <!-- flags -->.
 */
#include "packaging/describe.h"

#include "harness/run/catalogue.h"

static const struct {
    const char *marker;
    void (*write)(FILE *out);
} parts[] = {
    {"@manual_title@", manual_title},
    {"@manual_synopsis@", manual_synopsis},
    {"@manual_commands@", manual_commands},
    {"@manual_flags@", manual_flags},
    {"@manual_collectors@", manual_collectors},
    {"@manual_workloads@", manual_workloads},
    {"@manual_examples@", manual_examples},
    {"@completion_commands@", completion_commands},
    {"@completion_arguments@", completion_arguments},
    {"@completion_flags@", completion_flags},
    {"@completion_collectors@", completion_collectors},
    {"@completion_workloads@", completion_workloads},
    {"@completion_claims@", completion_claims},
};

void each_collector(FILE *out, entry_writer *write) {
    const chosen_collector *known;
    for (size_t i = 0; (known = known_collector_at(i)); i++)
        write(out, known->plain->name, known->plain->summary, known->plain->options);
}

static bool ends_group(size_t index) {
    const gc_workload *workload = named_workload_at(index), *next = named_workload_at(index + 1);
    return workload->group && !(next && next->group && g_str_equal(next->group, workload->group));
}

/* A group's name follows its members. */
void each_workload(FILE *out, entry_writer *write) {
    const gc_workload *workload;
    size_t members = 0;
    for (size_t i = 0; (workload = named_workload_at(i)); i++) {
        write(out, workload->name, workload->summary, workload->options);
        members += workload->group != NULL;
        if (ends_group(i)) {
            const char *summary = format_string("All of the %zu above", members);
            write(out, workload->group, summary, NULL);
            members = 0;
        }
    }
}

static void write_line(FILE *out, const char *line) {
    for (size_t i = 0; i < G_N_ELEMENTS(parts); i++) {
        if (g_str_has_suffix(line, parts[i].marker)) {
            parts[i].write(out);
            return;
        }
    }
    fprintf(out, "%s\n", line);
}

static bool fill_in(const char *template, const char *path, problem *why) {
    atomic_file output;
    if (!atomic_file_open(&output, path, why))
        return false;
    g_autofree string_list lines = split_string(template, '\n');
    bool in_old_list = false;
    for (size_t i = 0; i + 1 < lines.count; i++) {
        if (in_old_list && *lines.items[i]) /* a list ends at a blank line */
            continue;
        write_line(output.stream, lines.items[i]);
        in_old_list = write_list(output.stream, lines.items[i]);
    }
    return atomic_file_commit(&output, why);
}

int main(int argc, char **argv) {
    if (argc != 3)
        return fail(STATUS_USAGE, "usage: gclab-describe TEMPLATE OUTPUT");
    g_autoptr(GString) template = g_string_new(NULL);
    problem why;
    bool done = load_plugins(&(string_list){0}, &why) && read_file(argv[1], template, &why) &&
                fill_in(template->str, argv[2], &why);
    return done ? STATUS_DONE : fail_with(&why);
}
