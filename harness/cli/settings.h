/* What a command line asks for, checked and with its defaults filled in. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "harness/base/alloc.h"

/* A heap size as the user gave it. Exactly one member is not 0, or neither for the default. */
typedef struct {
    uint64_t bytes;
    double multiple; /* of the workload's peak live bytes */
} heap_request;

typedef LIST(heap_request) heap_list;
typedef LIST(uint64_t) number_list;

/* What a run needs beyond its workload, collector and heap size. */
typedef struct {
    double trigger; /* 0.5 for 50% */
    uint64_t ballast_bytes;
    bool verify;
    uint64_t stress;      /* 0 for none */
    uint64_t collections; /* of a heap snapshot */
    int64_t timeout_ns;
} run_conditions;

typedef struct command command;

/* A path or name that was not given is NULL, and a number 0 unless it has a default. */
typedef struct {
    const command *command; /* NULL if none was named */
    char *command_line;     /* "gclab ...", quoted for a shell */
    string_list arguments;  /* workloads, folders or claims */
    uint64_t given;         /* a FLAG_BIT for each flag on the line */

    string_list collectors; /* -c, split at commas */
    string_list plugins;    /* --load; loaded before the command's function is called */
    heap_list heaps;
    run_conditions conditions;

    bool help, version, json;
    bool quiet; /* no flag: for a command that fills one folder from many experiments */
    char *out;
    char *pauses;
    char *output; /* -o */

    uint64_t runs;
    uint64_t seed;
    char *baseline;
    int64_t max_pause_ns;
    double slowdown;
    uint64_t heap_map;
    char *emit_jobs;

    uint64_t page_words;
    number_list frames;
    uint64_t at;
    bool steps;
    char *d1, *ll;
    bool in_process;
    bool quick;
} settings;

/* Every default, and no command. */
settings default_settings(void);
void settings_free(settings *chosen);
