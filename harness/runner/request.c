#include "harness/runner/request.h"

#include <dlfcn.h>
#include <sys/mman.h>

#include "gclab/gclab.h"
#include "gclab/plugin.h"
#include "harness/runner/profile/profiler.h"
#include "languages/languages.h"

/* The table of options points into these, whether it is being written or read. */
static run_request asked = {"time", "{}", .plan = {.conditions = DEFAULT_CONDITIONS}};
static chosen_workload workload;
static chosen_collector collector = {.spec = "cheney"};
static gboolean verify;
static char *resolved;

#define TEXT(name, place, about)                                                                   \
    { name, 0, 0, G_OPTION_ARG_FILENAME, (char **)&(place), about, "TEXT" }
#define NUMBER(name, place, about)                                                                 \
    { name, 0, 0, G_OPTION_ARG_INT64, &(place), about, "N" }

static const GOptionEntry options[] = {
    TEXT("workload", workload.spec, "A workload's name, with any options"),
    TEXT("file", workload.path, "In place of that, a program, trace, snapshot or dump"),
    TEXT("entry", workload.entry, "For an app, its first file in gclab's cache"),
    TEXT("workload-plugin", workload.plugin.path, "The plug-in that holds the workload"),
    TEXT("collector", collector.spec, "A collector's name, with any options (default cheney)"),
    TEXT("collector-plugin", collector.plugin.path, "The plug-in that holds the collector"),
    NUMBER("heap", asked.plan.heap_bytes, "The heap's size in bytes"),
    TEXT("grow", collector.grow, "As in gclab"),
    {"trigger", 0, 0, G_OPTION_ARG_DOUBLE, &asked.plan.conditions.trigger, "0.5 for 50%", "SHARE"},
    NUMBER("ballast", asked.plan.conditions.ballast.bytes, "As in gclab, in bytes"),
    TEXT("ballast-file", asked.plan.conditions.ballast.path, "Or a snapshot or dump"),
    NUMBER("word", asked.plan.conditions.word_bytes, "As in gclab"),
    {"verify", 0, 0, G_OPTION_ARG_NONE, &verify, "As in gclab", NULL},
    NUMBER("stress", asked.plan.conditions.stress, "As in gclab"),
    NUMBER("collections", asked.plan.conditions.collections, "As in gclab"),
    TEXT("rate", asked.plan.conditions.rates, "Requests a second, in rising order and with commas"),
    {"slowdown", 0, 0, G_OPTION_ARG_DOUBLE, &asked.plan.conditions.slowdown, "As in gclab", "F"},
    TEXT("probe", asked.probe, "What to measure (default time)"),
    TEXT("question", asked.question, "A JSON object for that probe"),
    TEXT("resolved", resolved, "The workload's options as gclab resolved them, in base 64"),
    NUMBER("shared-ballast", asked.plan.conditions.ballast.shared_file,
           "A descriptor of gclab's copy"),
    NUMBER("shared-sources", workload.shared_sources, "The same, for a program's files"),
    NUMBER("deadline", asked.deadline_ns, "When an answer is too late, on the monotonic clock"),
    {0}};

void write_request(const run_request *request, string_list *words) {
    asked = *request;
    workload = *request->plan.workload;
    collector = *request->plan.collector;
    resolved = g_base64_encode((const guchar *)&workload.args, sizeof workload.args);
    for (const GOptionEntry *option = options; option->long_name; option++) {
        const void *place = option->arg_data;
        const char *value = NULL;
        if (option->arg == G_OPTION_ARG_FILENAME)
            value = *(const char *const *)place;
        else if (option->arg == G_OPTION_ARG_INT64)
            value = format_string("%" PRId64, *(const int64_t *)place);
        else if (option->arg == G_OPTION_ARG_DOUBLE)
            value = exact_real(*(const double *)place);
        if (value)
            LIST_PUSH(*words, format_string("--%s=%s", option->long_name, value));
    }
    if (request->plan.conditions.verify)
        LIST_PUSH(*words, "--verify");
}

const void *exported_record(void *library, const char *name) {
    const gc_export *exported = dlsym(library, name);
    return exported && exported->interface_version == GC_INTERFACE_VERSION ? exported->record
                                                                           : NULL;
}

static const void *plugin_record(plugin_file file, const char *name) {
    void *library = dlopen(path_absolute(file.path), RTLD_NOW | RTLD_LOCAL);
    if (!library)
        fail_at_once("%s", dlerror());
    return exported_record(library, name);
}

static bool find_collector(const gc_collector *const *traced, problem *why) {
    gc_error error;
    if (collector.plugin.path) {
        collector.plain = plugin_record(collector.plugin, "gclab_collector");
        collector.traced = plugin_record(collector.plugin, "gclab_traced_collector");
    }
    for (size_t i = 0; !collector.plugin.path && gc_all_collectors[i]; i++) {
        if (gc_spec_names(collector.spec, gc_all_collectors[i]->name)) {
            collector.plain = gc_all_collectors[i];
            collector.traced = traced ? traced[i] : NULL;
        }
    }
    if (g_str_equal(collector.spec, profiler_collector.name) && !collector.plain)
        collector.plain = &profiler_collector;
    if (!collector.plain)
        return bad_input(why, "there is no collector '%s'", collector.spec);
    return gc_parse_args(collector.plain->options, collector.spec, &collector.args, &error) ||
           bad_input(why, "%s", error.message);
}

/* Its pages are all there at once, so that they are not taken for the run's. */
static void *map_shared(int64_t file, int flags, const char *what) {
    void *shared = mmap(NULL, (size_t)lseek((int)file, 0, SEEK_END),
                        PROT_READ | (flags & MAP_PRIVATE ? PROT_WRITE : 0), flags | MAP_POPULATE,
                        (int)file, 0);
    if (shared == MAP_FAILED)
        fail_at_once("cannot map %s: %s", what, strerror(errno));
    return shared;
}

static bool share_sources(chosen_workload *chosen, const char *path, problem *why) {
    gc_error error;
    g_autofree program_sources *sources = read_program(path, &error);
    if (!sources)
        return bad_input(why, "%s", error.message);
    int file = scratch_file_open(why);
    chosen->shared_sources = file;
    return (file >= 0 && write_all(file, sources, sources->bytes)) ||
           failure(why, "cannot keep %s in memory: %s", path, strerror(errno));
}

static bool open_sources(chosen_workload *chosen, const char *path, problem *why) {
    if (!chosen->shared_sources && !share_sources(chosen, path, why))
        return false;
    program_sources *sources = map_shared(chosen->shared_sources, MAP_PRIVATE, "the program");
    relocate_program(sources);
    chosen->sources = sources;
    return true;
}

bool open_workload_file(chosen_workload *chosen, problem *why) {
    gc_error error;
    chosen->spec = valid_utf8(chosen->path);
    chosen->program =
        is_source_file(chosen->path) ? &source_workload : trace_workload(chosen->path, &error);
    if (!chosen->program)
        return bad_input(why, "%s", error.message);
    chosen->args = gc_default_args(chosen->program->options);
    return chosen->program != &source_workload || open_sources(chosen, chosen->path, why);
}

bool open_app(chosen_workload *chosen, problem *why) {
    if (!chosen->entry || !is_source_file(chosen->entry))
        return bad_input(why, "%s needs --entry=FILE.mjs", chosen->spec);
    return open_sources(chosen, chosen->entry, why);
}

static const gc_workload *built_in_workload(const char *spec) {
    for (const gc_workload *const *program = gc_workloads; *program; program++)
        if (gc_spec_names(spec, (*program)->name))
            return *program;
    const gc_workload *bundled;
    for (size_t i = 0; (bundled = bundled_workload_at(i)) && !gc_spec_names(spec, bundled->name);)
        i++;
    return bundled;
}

static bool find_workload(problem *why) {
    gc_error error;
    if (workload.path)
        return open_workload_file(&workload, why);
    workload.program = workload.plugin.path ? plugin_record(workload.plugin, "gclab_workload")
                                            : built_in_workload(workload.spec);
    if (!workload.program)
        return bad_input(why, "there is no workload '%s'", workload.spec);
    if (is_app(workload.program) && !open_app(&workload, why))
        return false;
    size_t length = 0;
    const guchar *args = resolved && *resolved ? g_base64_decode_inplace(resolved, &length) : NULL;
    if (length == sizeof workload.args) /* which need not be values that a user could type */
        return memcpy(&workload.args, args, length);
    return gc_workload_args(workload.program, workload.spec, &workload.args, &error) ||
           bad_input(why, "%s", error.message);
}

/* The struct, and then its arrays in order. */
static bool share_graph(const heap_graph *graph, int file) {
    size_t nodes = graph->node_count;
    return file >= 0 && write_all(file, graph, sizeof *graph) &&
           write_all(file, graph->sizes, nodes * sizeof *graph->sizes) &&
           write_all(file, graph->first_edge, (nodes + 1) * sizeof *graph->first_edge) &&
           write_all(file, graph->targets, graph->first_edge[nodes] * sizeof *graph->targets) &&
           write_all(file, graph->roots, graph->root_count * sizeof *graph->roots);
}

static const heap_graph *shared_graph(int64_t file) {
    static heap_graph graph;
    heap_graph *shared = map_shared(file, MAP_SHARED, "the ballast");
    graph = *shared;
    graph.sizes = (uint64_t *)(shared + 1);
    graph.first_edge = (uint32_t *)(graph.sizes + graph.node_count);
    graph.targets = graph.first_edge + graph.node_count + 1;
    graph.roots = graph.targets + graph.first_edge[graph.node_count];
    return &graph;
}

static bool read_and_share(ballast_request *ballast, uint64_t word_bytes, problem *why) {
    heap_graph graph = {.word_bytes = word_bytes};
    gc_error error;
    bool shared =
        (read_live_graph(ballast->path, &graph, &error) ||
         bad_input(why, "--ballast: %s", error.message)) &&
        (graph.node_count || bad_input(why, "--ballast: nothing in %s is live", ballast->path)) &&
        (share_graph(&graph, (int)(ballast->shared_file = scratch_file_open(why))) ||
         failure(why, "cannot keep the ballast in memory: %s", strerror(errno)));
    heap_graph_free(&graph);
    return shared;
}

bool read_ballast_file(run_conditions *conditions, problem *why) {
    ballast_request *ballast = &conditions->ballast;
    if (!ballast->path)
        return true;
    if (!ballast->shared_file && !read_and_share(ballast, conditions->word_bytes, why))
        return false;
    ballast->graph = shared_graph(ballast->shared_file);
    ballast->bytes = graph_heap_bytes(ballast->graph);
    return true;
}

bool read_request(int argc, char **argv, const gc_collector *const *traced, run_request *request,
                  problem *why) {
    g_autoptr(GOptionContext) parser = g_option_context_new(NULL);
    g_autoptr(GError) error = NULL;
    g_option_context_set_summary(parser, "Makes one run for gclab, and prints what it found.");
    g_option_context_add_main_entries(parser, options, NULL);
    if (!g_option_context_parse(parser, &argc, &argv, &error))
        return bad_input(why, "%s", error->message);
    run_conditions *conditions = &asked.plan.conditions;
    if (argc > 1 || !(workload.spec || workload.path) || !asked.plan.heap_bytes)
        return bad_input(why, "expected --workload=NAME and --heap=BYTES: see gclab-runner --help");
    if (conditions->word_bytes != 4 && conditions->word_bytes != 8)
        return bad_input(why, "--word: a word has 4 or 8 bytes");
    conditions->verify = verify;
    asked.plan.workload = &workload;
    asked.plan.collector = &collector;
    *request = asked;
    return find_collector(traced, why) && find_workload(why) &&
           read_ballast_file(&request->plan.conditions, why);
}
