/* Every command: one row gives its help, what it accepts and the function that does it. */
#pragma once

#include "harness/cli/settings.h"

typedef enum {
    TAKES_NOTHING,
    TAKES_ONE,
    TAKES_SEVERAL, /* at least one */
    TAKES_ANY
} argument_rule;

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
    int (*run)(const settings *chosen); /* returns the exit status */
};

/* Ends with a row of zeros. */
extern const command commands[];

int list_command(const settings *chosen);
int run_command(const settings *chosen);
int compare_command(const settings *chosen);
int minheap_command(const settings *chosen);
int faults_command(const settings *chosen);
int cache_command(const settings *chosen);
int report_command(const settings *chosen);
int reproduce_command(const settings *chosen);
int record_command(const settings *chosen);
int check_command(const settings *chosen);
