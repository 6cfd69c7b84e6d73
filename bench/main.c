/* gclab-bench: measures every speed target, and prints a table for each section. */
#include <unistd.h>

#include "bench/sections.h"
#include "harness/base/base.h"

static const struct {
    const char *name;
    void (*run)(void);
} sections[] = {
    {"hotspot", bench_hotspot},     {"gcbench", bench_gcbench},   {"suite", bench_suite},
    {"space", bench_space},         {"marking", bench_marking},   {"threads", bench_threads},
    {"latency", bench_latency},     {"paths", bench_paths},       {"scaling", bench_scaling},
    {"survivors", bench_survivors}, {"dispatch", bench_dispatch}, {"copying", bench_copying},
    {"thesis", bench_thesis},       {"tools", bench_tools},       {"dumps", bench_dumps},
    {"profiles", bench_profiles},   {"repeats", bench_repeats},   {"defaults", bench_defaults},
    {"growth", bench_growth},       {"features", bench_features}, {"mutators", bench_mutators},
    {"layouts", bench_layouts},     {"busy", bench_busy},         {"production", bench_production}};

static size_t section_named(const char *name) {
    for (size_t i = 0; i < G_N_ELEMENTS(sections); i++)
        if (g_str_equal(sections[i].name, name))
            return i;
    g_autoptr(GString) valid = g_string_new(NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(sections); i++)
        g_string_append_printf(valid, " %s", sections[i].name);
    exit(fail(STATUS_USAGE, "unknown benchmark '%s'. Valid:%s", name, valid->str));
}

int main(int argc, char **argv) {
    bool chosen[G_N_ELEMENTS(sections)] = {false};
    for (int i = 1; i < argc; i++)
        chosen[section_named(argv[i])] = true;
    show_detail(argc > 1);
    g_autofree char *folder = g_dir_make_tmp("gclab-XXXXXX", NULL);
    if (!folder || chdir(folder) != 0)
        return fail(STATUS_FAILED, "cannot make a temporary folder: %s", strerror(errno));
    for (size_t i = 0; i < G_N_ELEMENTS(sections); i++) {
        if (argc > 1 && !chosen[i])
            continue;
        printf("\n| `%s` | Measured | Target | |\n| --- | --- | --- | --- |\n", sections[i].name);
        sections[i].run();
    }
    remove_tree(folder);
    return STATUS_DONE;
}
