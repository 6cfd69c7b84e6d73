/* A figure of cost against a structure's size or shape, with a line for each collector. The first
 * collector is the one that the others are taken over. */
#pragma once

#include "harness/papers/lab/exhibits.h"
#include "harness/papers/parts/structures.h"

enum {
    MOST_SWEPT = 9
};

typedef struct {
    const char *name, *title; /* of the file, and of the figure */
    plot_axis x;
    const char *unit;            /* what 1 stands for */
    void (*mark)(lab *, plot *); /* adds the published values, or is NULL */
    bool has_own_base; /* each point is over the first collector's there, not at the start */
    structure structures[MOST_SWEPT];
    int at[MOST_SWEPT];
    size_t count;
} sweep;

void sweep_add(sweep *along, int x, structure of);

/* Draws the simulation and, in a full run, this processor's times. */
void show_sweep(lab *self, const sweep *along);
