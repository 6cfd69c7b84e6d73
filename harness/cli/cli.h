/* The command line: its tables of commands and flags, and what is made from them. */
#pragma once

#include "harness/run/experiment.h"

typedef enum {
    TAKES_NOTHING,
    TAKES_ONE,
    TAKES_SEVERAL, /* at least one */
    TAKES_ANY
} argument_rule;

/* One row gives its help and what it accepts. */
struct command {
    const char *name;
    const char *summary;
    const char *usage;    /* what follows the name */
    const char *argument; /* what one is called in a message */
    argument_rule takes;
    uint64_t flags;     /* a FLAG_BIT for each */
    uint64_t required;  /* likewise */
    bool several_heaps; /* --heap may be a list or a range */
    const char *example;
};

/* Ends with a row of zeros. */
extern const command commands[];

/* The flags, which flags.def lists. */

typedef enum {
#define FLAG(id, ...) FLAG_##id,
#include "harness/cli/flags.def"
#undef FLAG
    FLAG_COUNT
} flag_id;

#define FLAG_BIT(name) (UINT64_C(1) << FLAG_##name)

typedef struct {
    const char *name;
    const char *letter; /* such as "-c", or NULL */
    const char *value;  /* its name in help, or NULL for a switch */
    bool (*read)(const char *value, void *member, problem *why);
    size_t member; /* the offset in `settings` that `read` fills */
    const char *help;
} flag;

extern const flag flags[FLAG_COUNT];

/* From a command line to settings. It neither prints, exits nor touches a file. */

/* Every default, and no command. */
settings default_settings(void);
void settings_free(settings *chosen);

/* `words` leaves out the program's name. The settings need freeing whatever the result. */
bool parse_command_line(size_t count, const char *const *words, settings *chosen, problem *why);

/* "gclab" and the words, as a line for a shell.  */
const char *quoted_command(size_t count, const char *const *words);

/* Help, made from the tables of commands and flags. */

/* For one command, or with NULL for gclab as a whole. */
void print_help(FILE *stream, const command *about);

/* compare --emit-jobs: an experiment as shell lines, for GNU parallel or a Slurm array. */

/* A job is one workload in one heap under every collector: the runs whose times are divided by one
 * another, and so must share a machine. With xmin, it has all that workload's heaps. */
bool emit_jobs(const experiment *self, problem *why);

/* What measuring tells, shown on standard error: a bar with an estimate on a terminal, and plain
 * lines elsewhere. A collector that takes most of the time is named, with the way to leave it out.
 */

typedef enum {
    SHOW_PROGRESS,
    SHOW_RECORDS, /* as well, as JSON on standard output */
    SHOW_LEAST    /* no remarks: for a command that fills one folder from many experiments */
} progress_style;

void show_measuring(progress_style wanted);

/* Flags' values as people type them. Each function reads one kind into a member of `settings`. */

typedef bool value_reader(const char *value, void *member, problem *why);

value_reader read_switch;       /* bool */
value_reader read_string;       /* const char * */
value_reader read_another;      /* string_list, a string at a time */
value_reader read_names;        /* string_list, from A,B,... */
value_reader read_growth_rules; /* string_list, from 2x,balanced,... */
value_reader read_whole;        /* uint64_t, 0 or more */
value_reader read_positive;     /* uint64_t, 1 or more */
value_reader read_positives;    /* number_list, from N,N,... */
value_reader read_rates;        /* const char *, in rising order, from numbers and ranges */
value_reader read_ballast;      /* ballast_request, from a size, 0 or a path */
value_reader read_word;         /* uint64_t, 4 or 8 */
value_reader read_time;         /* int64_t, in ns */
value_reader read_factor;       /* double, from 2.5 or 2.5x */
value_reader read_share;        /* double, 0.5 from 50% or 0.5 */
value_reader read_percentage;   /* double, 0.5 from 50% alone */
value_reader read_margin;       /* double, the same from 0% up */
value_reader read_heaps;        /* heap_list, from sizes, multiples and ranges of either */
value_reader read_memories;     /* the same, in place of any earlier ones */
