/* 3d-cube's digest, worked out on plain doubles. */
#include "workloads/thesis/cube.h"

#include <stdlib.h>

typedef struct matrix {
    double at[4][4];
} matrix;

typedef struct scene {
    matrix pose;
    double points[POINTS][4];
    uint32_t digest;
} scene;

static const matrix identity = {{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}};

static const double normals[FACES][4] = {{0, 0, 1},  {1, 0, 0},  {0, 0, -1},
                                         {-1, 0, 0}, {0, -1, 0}, {0, 1, 0}};

static double dot(const double *a, const double *b) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3];
}

static matrix product(matrix a, matrix b) {
    matrix c;
    for (size_t i = 0; i < 4; i++)
        for (size_t j = 0; j < 4; j++)
            c.at[i][j] = dot(a.at[i], (double[]){b.at[0][j], b.at[1][j], b.at[2][j], b.at[3][j]});
    return c;
}

static matrix shift(double x, double y, double z) {
    return (matrix){{{1, 0, 0, x}, {0, 1, 0, y}, {0, 0, 1, z}, {0, 0, 0, 1}}};
}

static matrix turn(const struct cube_turn *by) {
    matrix m = identity;
    for (size_t i = 0; i < 3; i++) {
        for (size_t j = 0; j < 4; j++) {
            char cell = by->cells[i][j];
            m.at[i][j] = cell == 'c'   ? by->cosine
                         : cell == 's' ? by->sine
                         : cell == '-' ? -by->sine
                                       : cell == '1';
        }
    }
    return m;
}

static double trace(scene *s, const double *from, const double *to, double pixels) {
    double place[] = {from[0], from[1]}, span[] = {fabs(to[0] - from[0]), fabs(to[1] - from[1])};
    size_t major = span[0] < span[1], minor = 1 - major;
    double end = floor(pixels + span[major] + 0.5), error = span[major] / 2;
    for (int64_t left = (int64_t)(end - pixels); left > 0; left--) {
        error += span[minor];
        if (error >= span[major]) {
            error -= span[major];
            place[minor] += to[minor] >= from[minor] ? 1 : -1;
        }
        place[major] += to[major] >= from[major] ? 1 : -1;
    }
    ejs_mix(&s->digest, (int64_t)floor(place[0]));
    ejs_mix(&s->digest, (int64_t)floor(place[1]));
    return end;
}

static void draw(scene *s) {
    bool traced[EDGES] = {false};
    double pixels = 0;
    for (size_t i = 0; i < FACES; i++) {
        const struct cube_face *face = cube_faces + i;
        for (size_t k = 0; k < 4 && dot(s->pose.at[2], normals[i]) < 0; k++) {
            if (!traced[face->edges[k]])
                pixels = trace(s, s->points[face->corners[k]],
                               s->points[face->corners[(k + 1) % 4]], pixels);
            traced[face->edges[k]] = true;
        }
    }
    ejs_mix(&s->digest, (int64_t)pixels);
    for (size_t point = 0; point < POINTS; point++)
        for (size_t axis = 0; axis < 3; axis++)
            mix_fine(&s->digest, s->points[point][axis]);
}

static void move(scene *s, matrix m) {
    s->pose = product(m, s->pose);
    for (size_t point = 0; point < POINTS; point++) {
        double old[4];
        memcpy(old, s->points[point], sizeof old);
        for (size_t i = 0; i < 4; i++)
            s->points[point][i] = dot(m.at[i], old);
    }
    draw(s);
}

static void step(scene *s, double *kept) {
    const double *centre = s->points[CENTRE];
    matrix m = shift(-centre[0], -centre[1], -centre[2]);
    kept[0] = m.at[0][3];
    for (size_t axis = 0; axis < 3; axis++) {
        m = product(turn(cube_turns + axis), m);
        kept[axis + 1] = m.at[0][3];
    }
    m = product(shift(centre[0], centre[1], centre[2]), m);
    kept[4] = m.at[0][3];
    kept[5] = s->pose.at[0][3];
    move(s, m);
}

bool cube_expect(const gc_args *args, int64_t *result) {
    size_t n = (size_t)args->values[0];
    double(*kept)[STEP_MATRICES] = malloc(n * sizeof *kept);
    if (!kept)
        return false;
    scene s = {.digest = 0};
    for (int size = SMALLEST; size <= LARGEST; size *= 2) {
        s.pose = identity;
        for (size_t point = 0; point < POINTS; point++)
            for (size_t i = 0; i < 4; i++)
                s.points[point][i] = i < 3 ? cube_signs[point][i] * size : 1;
        move(&s, shift(cube_start[0], cube_start[1], cube_start[2]));
        for (size_t i = 0; i < n; i++)
            step(&s, kept[i]);
        for (size_t i = n; i-- > 0;)
            for (size_t k = 0; k < STEP_MATRICES; k++)
                mix_fine(&s.digest, kept[i][k]);
    }
    free(kept);
    *result = s.digest;
    return true;
}
