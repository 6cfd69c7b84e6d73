/* Turns a wire-frame cube at four sizes. Each step calls the next, and its registers keep its
 * matrices alive until it returns.
 */
#include "workloads/thesis/cube.h"

typedef struct globals {
    gc_value turns[3][2], points[POINTS];
    gc_value identity, pose, placing, origin, corner_lists, normals, traced;
    gc_value pixels;
} globals;

/* The locals of `trace`. Each pair is for x and y. */
enum {
    PLACE,
    MAJOR_MOVE = PLACE + 2,
    MINOR_MOVE = MAJOR_MOVE + 2,
    SPAN = MINOR_MOVE + 2,
    ERROR = SPAN + 2
};

static gc_value vector_of(const ejs_vm *vm, gc_value point) {
    return ejs_property(vm, point, 0);
}

static gc_value coordinate(const ejs_vm *vm, const globals *g, size_t point, size_t axis) {
    return ejs_at(vm, vector_of(vm, g->points[point]), axis);
}

static void advance(ejs_vm *vm, size_t move) {
    for (size_t axis = 0; axis < 2; axis++)
        ejs_set(vm, PLACE + axis, ejs_add(vm, ejs_get(vm, PLACE + axis), ejs_get(vm, move + axis)));
}

static void trace(ejs_vm *vm, globals *g, size_t from, size_t to) {
    ejs_call(vm, 17, 2, (gc_value[]){g->points[from], g->points[to]});
    int64_t direction[2];
    for (size_t axis = 0; axis < 2; axis++) {
        ejs_set(vm, PLACE + axis, coordinate(vm, g, from, axis));
        double span =
            ejs_double(ejs_subtract(vm, coordinate(vm, g, to, axis), ejs_get(vm, PLACE + axis)));
        ejs_set(vm, SPAN + axis, ejs_number(vm, fabs(span)));
        direction[axis] = span >= 0 ? 1 : -1;
    }
    size_t major = ejs_double(ejs_get(vm, SPAN)) < ejs_double(ejs_get(vm, SPAN + 1));
    for (size_t axis = 0; axis < 2; axis++) {
        ejs_set(vm, MAJOR_MOVE + axis, gc_fixnum(axis == major ? direction[axis] : 0));
        ejs_set(vm, MINOR_MOVE + axis, gc_fixnum(axis == major ? 0 : direction[axis]));
    }
    ejs_set(vm, ERROR, ejs_divide(vm, ejs_get(vm, SPAN + major), gc_fixnum(2)));
    int64_t end =
        (int64_t)floor(ejs_double(ejs_add(vm, g->pixels, ejs_get(vm, SPAN + major))) + 0.5);

    for (int64_t pixel = gc_fixnum_value(g->pixels); pixel < end; pixel++) {
        ejs_set(vm, ERROR, ejs_add(vm, ejs_get(vm, ERROR), ejs_get(vm, SPAN + 1 - major)));
        if (ejs_double(ejs_get(vm, ERROR)) >= ejs_double(ejs_get(vm, SPAN + major))) {
            ejs_set(vm, ERROR, ejs_subtract(vm, ejs_get(vm, ERROR), ejs_get(vm, SPAN + major)));
            advance(vm, MINOR_MOVE);
        }
        advance(vm, MAJOR_MOVE);
    }
    g->pixels = gc_fixnum(end);
    for (size_t axis = 0; axis < 2; axis++)
        ejs_mix(&vm->digest, (int64_t)floor(ejs_double(ejs_get(vm, PLACE + axis))));
    ejs_return(vm, GC_NIL);
}

static void clear_edges(ejs_vm *vm, globals *g) {
    g->traced = ejs_new_array(vm, EDGES);
    for (size_t edge = 0; edge < EDGES; edge++)
        ejs_put(vm, g->traced, edge, EJS_FALSE);
}

static void draw_face(ejs_vm *vm, globals *g, const struct cube_face *face) {
    for (size_t k = 0; k < 4; k++) {
        if (ejs_at(vm, g->traced, face->edges[k]) == EJS_FALSE) {
            trace(vm, g, face->corners[k], face->corners[(k + 1) % 4]);
            ejs_put(vm, g->traced, face->edges[k], EJS_TRUE);
        }
    }
}

static void draw(ejs_vm *vm, globals *g) {
    enum {
        TURNED
    };
    ejs_call(vm, 2, 0, NULL);
    ejs_set(vm, TURNED, ejs_new_array(vm, FACES));
    for (size_t face = 0; face < FACES; face++) {
        gc_value normal = cube_apply(vm, g->pose, ejs_at(vm, g->normals, face), 3);
        ejs_put(vm, ejs_get(vm, TURNED), face, normal);
    }
    g->pixels = gc_fixnum(0);
    for (size_t face = 0; face < FACES; face++)
        if (ejs_double(ejs_at(vm, ejs_at(vm, ejs_get(vm, TURNED), face), 2)) < 0)
            draw_face(vm, g, cube_faces + face);
    clear_edges(vm, g);
    ejs_mix(&vm->digest, gc_fixnum_value(g->pixels));
    for (size_t point = 0; point < POINTS; point++)
        for (size_t axis = 0; axis < 3; axis++)
            mix_fine(&vm->digest, ejs_double(coordinate(vm, g, point, axis)));
    ejs_return(vm, GC_NIL);
}

static void move(ejs_vm *vm, globals *g, const gc_value *matrix) {
    g->pose = cube_multiply(vm, *matrix, g->pose);
    for (size_t point = 0; point < POINTS; point++) {
        gc_value vector = cube_apply(vm, *matrix, vector_of(vm, g->points[point]), 4);
        ejs_set_property(vm, g->points[point], 0, vector);
    }
    draw(vm, g);
}

static void step(ejs_vm *vm, globals *g, int64_t steps_left) {
    ejs_call(vm, 2, 0, NULL);
    if (steps_left == 0) {
        ejs_return(vm, GC_NIL);
        return;
    }
    struct {
        gc_value matrices[STEP_MATRICES], centre, corner, back[3];
    } *r = ejs_registers(vm, sizeof *r);
    gc_value *m = r->matrices;
    r->centre = vector_of(vm, g->points[CENTRE]);
    r->corner = vector_of(vm, g->points[0]);
    for (size_t axis = 0; axis < 3; axis++)
        r->back[axis] = ejs_negate(vm, ejs_at(vm, r->centre, axis));
    m[0] = cube_shift(vm, g->identity, r->back[0], r->back[1], r->back[2]);
    for (size_t axis = 0; axis < 3; axis++)
        m[axis + 1] = cube_turn(vm, m[axis], axis, g->turns[axis]);
    m[4] = cube_shift(vm, m[3], ejs_at(vm, r->centre, 0), ejs_at(vm, r->centre, 1),
                      ejs_at(vm, r->centre, 2));
    m[5] = g->pose;
    move(vm, g, m + 4);

    step(vm, g, steps_left - 1);
    for (size_t i = 0; i < STEP_MATRICES; i++)
        mix_fine(&vm->digest, ejs_double(ejs_at(vm, ejs_at(vm, m[i], 0), 3)));
    ejs_return(vm, GC_NIL);
}

static gc_value new_vector(ejs_vm *vm, const int *numbers, int64_t scale) {
    gc_value vector = ejs_new_array(vm, 4);
    for (size_t i = 0; i < 4; i++)
        ejs_put(vm, vector, i, gc_fixnum(i < 3 ? numbers[i] * scale : 1));
    return vector;
}

/* The side of a face from its middle corner to corner `end` of its list. */
static gc_value side(ejs_vm *vm, const globals *g, size_t face, size_t end) {
    gc_value corners = ejs_at(vm, g->corner_lists, face);
    size_t to = (size_t)ejs_truncate(ejs_at(vm, corners, end));
    size_t from = (size_t)ejs_truncate(ejs_at(vm, corners, 1));
    int span[3];
    for (size_t axis = 0; axis < 3; axis++)
        span[axis] = (int)(ejs_truncate(coordinate(vm, g, to, axis)) -
                           ejs_truncate(coordinate(vm, g, from, axis)));
    return new_vector(vm, span, 1);
}

/* The sides lie along the axes, so their cross product's signs are its unit vector. */
static gc_value new_normal(ejs_vm *vm, const globals *g, size_t face) {
    gc_value *a = ejs_hold(vm, side(vm, g, face, 0)), b = side(vm, g, face, 2);
    int signs[3];
    for (size_t i = 0; i < 3; i++) {
        int64_t cross =
            ejs_truncate(ejs_at(vm, *a, (i + 1) % 3)) * ejs_truncate(ejs_at(vm, b, (i + 2) % 3)) -
            ejs_truncate(ejs_at(vm, *a, (i + 2) % 3)) * ejs_truncate(ejs_at(vm, b, (i + 1) % 3));
        signs[i] = (cross > 0) - (cross < 0);
    }
    ejs_release(vm, a);
    return new_vector(vm, signs, 1);
}

static void build_cube(ejs_vm *vm, globals *g, int64_t size) {
    static const int corners[FACES][3] = {{0, 1, 2}, {3, 2, 6}, {7, 6, 5},
                                          {4, 5, 1}, {4, 0, 3}, {1, 5, 6}};
    g->identity = cube_identity(vm);
    g->pose = cube_identity(vm);
    g->placing = cube_identity(vm);
    g->origin = new_vector(vm, cube_start, 1);
    for (size_t point = 0; point < POINTS; point++) {
        g->points[point] = ejs_new_object(vm);
        gc_value vector = new_vector(vm, cube_signs[point], size);
        ejs_set_property(vm, g->points[point], 0, vector);
    }
    g->corner_lists = ejs_new_array(vm, FACES);
    g->normals = ejs_new_array(vm, FACES);
    for (size_t face = 0; face < FACES; face++) {
        gc_value list = new_vector(vm, corners[face], 1);
        ejs_put(vm, g->corner_lists, face, list);
        gc_value normal = new_normal(vm, g, face);
        ejs_put(vm, g->normals, face, normal);
    }
    clear_edges(vm, g);
    for (int64_t pixel = 0; pixel < 18 * size; pixel++)
        ejs_new_array(vm, 4);
}

static void run_3d_cube(gc_run *run) {
    ejs_vm vm;
    int64_t n = ejs_start(&vm, run, 15, 17);
    globals *g = ejs_registers(&vm, sizeof *g);
    for (size_t axis = 0; axis < 3; axis++) {
        g->turns[axis][0] = ejs_number(&vm, cube_turns[axis].cosine);
        g->turns[axis][1] = ejs_number(&vm, cube_turns[axis].sine);
    }
    for (int i = 0; i < 4; i++) /* the globals' first values, which the first cube replaces */
        ejs_new_array(&vm, 0);

    for (int64_t size = SMALLEST; size <= LARGEST; size *= 2) {
        build_cube(&vm, g, size);
        g->placing = cube_shift(&vm, g->placing, ejs_at(&vm, g->origin, 0),
                                ejs_at(&vm, g->origin, 1), ejs_at(&vm, g->origin, 2));
        move(&vm, g, &g->placing);
        step(&vm, g, n);
    }
    ejs_finish(&vm, vm.digest);
}

extern GC_LOAD_BARRIER_BUILD(3d_cube);
GC_WORKLOAD(3d_cube) = {
    .name = "3d-cube",
    .summary = "Turns a wire-frame cube: small arrays, many held by a deep recursion",
    .group = "thesis",
    .options = EJS_SIZE_OPTIONS("turns at each of four sizes", 51, 1, MOST_STEPS, "steps"),
    .run = run_3d_cube,
    .expect = cube_expect,
    .load_barrier_build = &gc_load_barrier_3d_cube,
};
