#include "tests/fuzz/targets.h"

#include "gclab/gclab.h"
#include "harness/cli/cli.h"
#include "harness/report/report.h"
#include "harness/run/catalogue.h"
#include "harness/store/store.h"
#include "traces/formats.h"

#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#define HEAP_BYTES ((size_t)64 << 10)

void require(bool condition, const char *promise, const char *detail) {
    if (condition)
        return;
    fprintf(stderr, "broken promise: %s: %s\n", promise, detail);
    abort();
}

const gc_collector *collector_for(size_t number) {
    size_t count = 1;
    while (gc_collectors[count])
        count++;
    return gc_collectors[number % count];
}

typedef struct {
    int descriptor;
    char path[32];
} memory_file;

static memory_file file_of(const char *bytes, size_t length) {
    memory_file file = {.descriptor = memfd_create("input", 0)};
    require(write_all(file.descriptor, bytes, length), "the input can be saved", "memfd");
    snprintf(file.path, sizeof file.path, "/proc/self/fd/%d", file.descriptor);
    return file;
}

/* The result, or -1 if the run did not finish. */
static int64_t result_of(const gc_workload *workload, const char *path, gc_config config) {
    gc_error error;
    gc_run run = {.heap = gc_heap_create(&config, &error), .path = path, .collections = 1};
    require(run.heap, "a small heap can be made", error.message);
    gc_ending ending = gc_run_workload(&run, workload);
    gc_heap_destroy(run.heap);
    require(ending != GC_RUN_WRONG, "no file corrupts the heap", run.message);
    require(ending != GC_RUN_BAD_INPUT || g_str_has_prefix(run.message, path),
            "a refusal names the file", run.message);
    return ending == GC_RUN_DONE ? run.result : -1;
}

/* As ballast, a file gives the objects that are live as a workload. */
static void check_live_graph(const gc_workload *workload, const char *path, int64_t result) {
    gc_error error;
    if (trace_workload(path, &error) != workload || !workload->only_traces || result < 0)
        return;
    heap_graph graph = {.word_bytes = GC_WORD_BYTES};
    require(read_live_graph(path, &graph, &error), "a still heap can be ballast", error.message);
    for (size_t node = 0; node < graph.node_count; node++)
        result -= (int64_t)graph.sizes[node];
    require(result == 0, "ballast is what is live", path);
    heap_graph_free(&graph);
}

/* Once calmly, and once under a collector that the input's length picks, collecting all the time.
 */
static bool fuzz_file(const gc_workload *workload, const char *bytes, size_t length) {
    memory_file file = file_of(bytes, length);
    gc_config calm = {.collector = gc_collectors[0], .heap_bytes = HEAP_BYTES};
    gc_config harsh = {.collector = collector_for(length),
                       .heap_bytes = HEAP_BYTES,
                       .word_bytes = length % 2 ? 4 : 8,
                       .stress = 1,
                       .verify = true};
    int64_t first = result_of(workload, file.path, calm);
    int64_t second = first < 0 ? first : result_of(workload, file.path, harsh);
    require(second < 0 || first == second, "collectors agree", harsh.collector->name);
    check_live_graph(workload, file.path, first);
    close(file.descriptor);
    return first >= 0;
}

bool fuzz_trace(const char *bytes, size_t length) {
    return fuzz_file(&garcosim_workload, bytes, length);
}

bool fuzz_snapshot(const char *bytes, size_t length) {
    return fuzz_file(&snapshot_workload, bytes, length);
}

bool fuzz_dump(const char *bytes, size_t length) {
    return fuzz_file(&hprof_workload, bytes, length);
}

/* What the reader accepts, the tables must be able to show. */
bool fuzz_records(const char *bytes, size_t length) {
    memory_file file = file_of(bytes, length);
    record_list set = {0};
    problem why;
    bool accepted = records_read_one(&set, file.path, &why);
    require(accepted || g_str_has_prefix(why.message, file.path), "a refusal names the file",
            why.message);
    FILE *nowhere = fopen("/dev/null", "we");
    if (accepted) {
        comparison_set c = compare_runs(&set, NULL);
        print_comparison(nowhere, &c, &(record_list){0}, false);
        comparison_set_free(&c);
    }
    g_autofree record_list searches = records_of_type(&set, &minheap_type);
    if (accepted && searches.count)
        print_table(nowhere, "", minheap_table(&searches));
    if (accepted)
        print_profiles(nowhere, "", &set);
    fclose(nowhere);
    records_free(&set);
    close(file.descriptor);
    return accepted;
}

static bool parse_spec(const char *name, const gc_option *options, const char *spec) {
    gc_args args, again;
    gc_error error;
    if (!gc_spec_names(spec, name) || !gc_parse_args(options, spec, &args, &error))
        return false;
    char spelled[GC_MESSAGE_SIZE];
    gc_format_spec(name, options, &args, spelled, sizeof spelled);
    require(gc_parse_args(options, spelled, &again, &error) &&
                memcmp(&args, &again, gc_option_count(options) * sizeof *args.values) == 0,
            "a spec reads back as it was written", spelled);
    return true;
}

/* Not through the catalogue, which would open whatever file a word happens to name. */
static bool parse_workloads(const char *sweep) {
    g_autofree string_list specs = {0};
    problem why;
    size_t parsed = 0;
    bool expanded = expand_sweep(sweep, &specs, &why);
    for (size_t i = 0; i < specs.count; i++)
        for (const gc_workload *const *workload = gc_workloads; *workload; workload++)
            parsed += parse_spec((*workload)->name, (*workload)->options, specs.items[i]);
    bool accepted = expanded && parsed == specs.count;
    return accepted;
}

static bool parse_collectors(const string_list *specs) {
    collector_list collectors = {0};
    problem why;
    bool accepted = choose_collectors(specs, &collectors, &why);
    for (size_t i = 0; i < collectors.count; i++) {
        const chosen_collector *chosen = &collectors.items[i];
        require(parse_spec(chosen->plain->name, chosen->plain->options, chosen->spec),
                "a chosen collector's spec is valid", chosen->spec);
    }
    free(collectors.items);
    return accepted;
}

bool fuzz_options(const char *bytes, size_t length) {
    const char *line = first_bytes(bytes, length - (length && bytes[length - 1] == '\n'));
    g_autofree string_list words = split_string(line, '\n');
    settings chosen;
    problem why;
    bool accepted =
        parse_command_line(words.count, (const char *const *)words.items, &chosen, &why) &&
        parse_collectors(&chosen.collectors);
    for (size_t i = 0; accepted && i < chosen.arguments.count; i++)
        accepted = parse_workloads(chosen.arguments.items[i]);
    settings_free(&chosen);
    return accepted;
}
