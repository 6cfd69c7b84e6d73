/* A sine and cosine by CORDIC, in fixed point but for the fractions that its constants leave. */
#include "workloads/thesis/ejs.h"

#define STEPS 12
#define ONE 65536
#define GAIN 0.607252935
#define DEGREES 28.027

static const double angles[STEPS] = {45,       26.565,   14.0362,  7.12502,  3.57633,  1.78991,
                                     0.895174, 0.447614, 0.223811, 0.111906, 0.055953, 0.027977};

typedef struct globals {
    gc_value angles, gain, degrees;
} globals;

enum {
    X,
    Y,
    NEW_X,
    ANGLE,
    GOAL
};

GC_INLINE gc_value add_or_subtract(ejs_vm *vm, bool add, gc_value a, gc_value b) {
    return add ? ejs_add(vm, a, b) : ejs_subtract(vm, a, b);
}

GC_INLINE gc_value shifted(gc_value number, size_t places) {
    return gc_fixnum(ejs_truncate(number) >> places);
}

static void mix_place(uint32_t *digest, double x, double y, double angle) {
    ejs_mix(digest, (int64_t)floor(x));
    ejs_mix(digest, (int64_t)y);
    ejs_mix(digest, (int64_t)floor(angle));
}

static void sine_and_cosine(ejs_vm *vm, const globals *g) {
    ejs_call(vm, 6, 0, NULL);
    ejs_set(vm, X, ejs_multiply(vm, g->gain, gc_fixnum(ONE)));
    ejs_set(vm, Y, gc_fixnum(0));
    ejs_set(vm, ANGLE, gc_fixnum(0));
    ejs_set(vm, GOAL, ejs_multiply(vm, g->degrees, gc_fixnum(ONE)));
    for (size_t k = 0; k < STEPS; k++) {
        bool up = ejs_double(ejs_get(vm, GOAL)) > ejs_double(ejs_get(vm, ANGLE));
        ejs_set(vm, NEW_X, add_or_subtract(vm, !up, ejs_get(vm, X), shifted(ejs_get(vm, Y), k)));
        ejs_set(vm, Y, add_or_subtract(vm, up, ejs_get(vm, Y), shifted(ejs_get(vm, X), k)));
        ejs_set(vm, X, ejs_get(vm, NEW_X));
        ejs_set(vm, ANGLE, add_or_subtract(vm, up, ejs_get(vm, ANGLE), ejs_at(vm, g->angles, k)));
    }
    mix_place(&vm->digest, ejs_double(ejs_get(vm, X)), ejs_double(ejs_get(vm, Y)),
              ejs_double(ejs_get(vm, ANGLE)));
    ejs_return(vm, GC_NIL);
}

static void run_cordic(gc_run *run) {
    ejs_vm vm;
    int64_t n = ejs_start(&vm, run, 5, 1);
    globals *g = ejs_registers(&vm, sizeof *g);
    g->gain = ejs_number(&vm, GAIN);
    g->degrees = ejs_number(&vm, DEGREES);
    g->angles = ejs_new_array(&vm, STEPS);
    for (size_t k = 0; k < STEPS; k++) {
        gc_value angle = ejs_number(&vm, angles[k] * ONE);
        ejs_put(&vm, g->angles, k, angle);
    }
    for (int64_t call = 0; call < n; call++)
        sine_and_cosine(&vm, g);
    ejs_finish(&vm, vm.digest);
}

static bool expect(const gc_args *args, int64_t *result) {
    double x = GAIN * ONE, angle = 0;
    int64_t y = 0;
    for (size_t k = 0; k < STEPS; k++) {
        int64_t sign = DEGREES * ONE > angle ? 1 : -1, old_x = (int64_t)x;
        x -= (double)(sign * (y >> k));
        y += sign * (old_x >> k);
        angle += (double)sign * angles[k] * ONE;
    }
    uint32_t digest = 0;
    for (int64_t call = 0; call < args->values[0]; call++)
        mix_place(&digest, x, (double)y, angle);
    *result = digest;
    return true;
}

extern GC_LOAD_BARRIER_BUILD(cordic);
GC_WORKLOAD(cordic) = {
    .name = "cordic",
    .summary = "A sine and cosine by CORDIC: frames and flonums that die at once",
    .group = "thesis",
    .options = EJS_SIZE_OPTIONS("repetitions of the computation", 25000, 1, 1000000000, "calls"),
    .run = run_cordic,
    .expect = expect,
    .load_barrier_build = &gc_load_barrier_cordic,
};
