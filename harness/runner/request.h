/* One run, as the harness asks the runner for it. */
#pragma once

#include "gclab/collector.h"
#include "gclab/workload.h"
#include "harness/store/record_types.h"
#include "languages/files.h"
#include "traces/formats.h"

typedef struct {
    const char *name; /* its key in machine.plugins */
    const char *path;
    bool has_layouts; /* gclab compiled it, so PATH.1, PATH.2 and so on are its other layouts */
} plugin_file;

typedef struct {
    const gc_collector *plain;
    const gc_collector *traced; /* NULL for a plug-in built without it */
    bool loaded;                /* it came from --load */
    plugin_file plugin;         /* {0} if it is built in */
    gc_args args;
    const char *spec; /* with every option spelled out */
    bool implied;     /* it was not asked for by name */
    const char *grow; /* one of the rules of --grow, or NULL for a fixed heap */
} chosen_collector;

typedef struct {
    const gc_workload *program;
    plugin_file plugin;
    gc_args args;
    const char *spec;       /* with every option spelled out, or the path, in valid UTF-8 */
    const char *name;       /* the bare name, or the file's */
    const char *path;       /* NULL unless it is a file */
    const char *input_hash; /* of that file and its imports, or of a bundled program, or "" */
    const char *entry;      /* of an app, the source file that it starts from; otherwise NULL */
    const program_sources *sources; /* NULL unless it is a source file or an app */
    int64_t shared_sources;         /* a scratch file that holds those for every run, or 0 */
} chosen_workload;

static inline size_t threads_of(const chosen_workload *workload) {
    return gc_workload_threads(workload->program, &workload->args);
}

/* `server` is made for the usual rate. Any other workload's is chosen to suit it. */
static inline const char *own_rate_of(const chosen_workload *workload) {
    bool is_server =
        !workload->path && !workload->plugin.path && g_str_equal(workload->program->name, "server");
    return is_server ? format_string("%d", USUAL_REQUEST_RATE) : NULL;
}

/* Long-lived data under a workload: a list of pairs, or the live part of a snapshot or a dump. */
typedef struct {
    uint64_t bytes;
    const char *path, *hash; /* NULL for a list */
    const heap_graph *graph; /* once the file has been read */
    int64_t shared_file;     /* a scratch file that then holds the graph for every run, or 0 */
} ballast_request;

typedef struct {
    double trigger; /* 0.5 for 50% */
    ballast_request ballast;
    uint64_t word_bytes; /* of the target, in whose bytes every size is */
    bool verify;
    uint64_t stress;      /* 0 for none */
    uint64_t collections; /* of a snapshot or a dump */
    const char *rates;    /* of requests, as in a record; NULL if none was given */
    double slowdown;      /* of the target, for their latency */
    int64_t timeout_ns;
    int64_t layout; /* of the code, from 1; or 0 for the plain runner, which has every probe */
    bool cuts_off;  /* a collector that is far slower than the rest */
    const char *command_line; /* for the records: "gclab ...", quoted for a shell */
} run_conditions;

#define DEFAULT_CONDITIONS                                                                         \
    {                                                                                              \
        .trigger = 1, .word_bytes = sizeof(uint64_t), .collections = 10, .slowdown = 1,            \
        .timeout_ns = INT64_C(300000000000)                                                        \
    }

/* Each of the target's words takes one of this machine's. */
static inline uint64_t host_bytes_per_byte(const run_conditions *conditions) {
    return sizeof(uint64_t) / conditions->word_bytes;
}

typedef struct {
    const chosen_workload *workload;
    const chosen_collector *collector;
    uint64_t heap_bytes;
    run_conditions conditions;
} run_plan;

typedef struct {
    const char *probe;    /* its name in main.c */
    const char *question; /* a JSON object, for that probe */
    int64_t deadline_ns;  /* on the monotonic clock, or 0 */
    run_plan plan;
} run_request;

/* Appends the runner's arguments. */
void write_request(const run_request *request, string_list *words);

/* Reads them, and loads the plug-ins and the ballast that they name. `traced` has the built-in
 * collectors' traced builds, or is NULL. */
bool read_request(int argc, char **argv, const gc_collector *const *traced, run_request *request,
                  problem *why);

/* What a plug-in exports under that name, or NULL if it was built for another version. */
const void *exported_record(void *library, const char *name);

/* Gives a workload that has a path its program, options and sources. A source file is known by its
 * name's suffix, and any other file by its content. A runner takes the shared copy of sources. */
bool open_workload_file(chosen_workload *chosen, problem *why);

/* Gives an app that has an entry its sources, likewise. */
bool open_app(chosen_workload *chosen, problem *why);

/* Reads the ballast's file, if it has one, and sets its size. A runner takes the shared copy. */
bool read_ballast_file(run_conditions *conditions, problem *why);
