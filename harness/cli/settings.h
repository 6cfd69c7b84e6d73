/* What a command line asks for, checked and with its defaults filled in. */
#pragma once

#include "harness/measure/conditions.h"

typedef LIST(uint64_t) number_list;
typedef struct command command;

/* A path or name that was not given is NULL, and a number 0 unless it has a default. */
typedef struct {
    const command *command;   /* NULL if none was named */
    const char *command_line; /* "gclab ...", quoted for a shell */
    string_list arguments;    /* workloads, folders or claims */
    uint64_t given;           /* a FLAG_BIT for each flag on the line */

    string_list collectors; /* -c, split at commas */
    string_list plugins;    /* --load; loaded before the command's function is called */
    heap_list heaps;
    uint64_t memory_bytes;
    string_list growth_rules; /* --grow */
    run_conditions conditions;

    bool help, version, json;
    const char *out;
    const char *pauses;
    const char *output; /* -o */

    uint64_t runs;
    double precision;
    int64_t budget_ns;
    uint64_t seed;
    const char *baseline;
    double fail_above;
    int64_t max_pause_ns;
    double slowdown;
    uint64_t heap_map;
    const char *emit_jobs;

    uint64_t page_words;
    number_list frames;
    uint64_t at;
    bool steps;
    const char *machine, *d1, *ll;
    bool in_process;
    bool quick;
} settings;

/* Every default, and no command. */
settings default_settings(void);
void settings_free(settings *chosen);
