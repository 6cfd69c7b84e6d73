/* The shape and the motion of 3d-cube's cube, shared by the program and its `expect`. */
#ifndef WORKLOADS_THESIS_CUBE_H
#define WORKLOADS_THESIS_CUBE_H

#include "workloads/thesis/ejs.h"

enum {
    POINTS = 9,
    CENTRE = 8,
    FACES = 6,
    EDGES = 12,
    SMALLEST = 20,
    LARGEST = 160,
    MOST_STEPS = 10000,
    STEP_MATRICES = 6 /* five of its own, and the pose before its move */
};

static const int cube_signs[POINTS][3] = {{-1, -1, 1}, {-1, 1, 1},   {1, 1, 1},
                                          {1, -1, 1},  {-1, -1, -1}, {-1, 1, -1},
                                          {1, 1, -1},  {1, -1, -1},  {0, 0, 0}};
static const int cube_start[3] = {150, 150, 20};

/* Edge k runs from corner k to the next. */
static const struct cube_face {
    size_t corners[4], edges[4];
} cube_faces[FACES] = {{{0, 1, 2, 3}, {0, 1, 2, 3}},   {{3, 2, 6, 7}, {2, 9, 6, 10}},
                       {{4, 5, 6, 7}, {4, 5, 6, 7}},   {{4, 5, 1, 0}, {4, 8, 0, 11}},
                       {{4, 0, 3, 7}, {11, 3, 10, 7}}, {{1, 5, 6, 2}, {8, 5, 9, 1}}};

/* Turns of 1, 3 and 5 degrees. `cells` are the first three rows, with 'c' for the cosine, 's' for
 * the sine and '-' for its negation. X's third row is not a rotation's, but is the original's. */
static const struct cube_turn {
    double cosine, sine;
    char cells[3][5];
} cube_turns[3] = {{0.99984769515639127, 0.017452406437283512, {"1000", "0c-0", "00sc"}},
                   {0.99862953475457383, 0.052335956242943835, {"c0s0", "0100", "-0c0"}},
                   {0.99619469809174555, 0.087155742747658166, {"c-00", "sc00", "0010"}}};

GC_INLINE void mix_fine(uint32_t *digest, double number) {
    ejs_mix(digest, (int64_t)floor(1024 * number));
}

bool cube_expect(const gc_args *args, int64_t *result);

/* Matrices on the heap: arrays of 4 rows, each an array of 4 numbers. */

gc_value cube_identity(ejs_vm *vm);
gc_value cube_multiply(ejs_vm *vm, gc_value a, gc_value b);
/* The first `size` rows and columns, times a vector. */
gc_value cube_apply(ejs_vm *vm, gc_value matrix, gc_value vector, size_t size);
gc_value cube_shift(ejs_vm *vm, gc_value matrix, gc_value x, gc_value y, gc_value z);
/* `constants` are registers that hold the turn's cosine and sine. */
gc_value cube_turn(ejs_vm *vm, gc_value matrix, size_t axis, const gc_value *constants);

#endif
