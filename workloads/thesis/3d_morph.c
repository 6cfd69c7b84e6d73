/* Ripples a 200 by 200 mesh: one large array, whose flonums are all replaced in every pass. */
#include "workloads/thesis/ejs.h"

#define SIDE 200
#define PROBE 100

enum {
    WAVE,
    MINUS_HEIGHT
};

static size_t y_index(int64_t i, int64_t j) {
    return (size_t)(3 * (SIDE * i + j) + 1);
}

static void mix_micro(uint32_t *digest, double number) {
    ejs_mix(digest, (int64_t)floor(number * 1e6 + 0.5));
}

GC_INLINE gc_value sine(ejs_vm *vm, gc_value angle) {
    return ejs_number(vm, sin(ejs_double(angle)));
}

static void morph(ejs_vm *vm, const gc_value *pi, gc_value mesh, gc_value phase) {
    ejs_call(vm, 6, 2, (gc_value[]){mesh, phase});
    ejs_set(vm, WAVE, ejs_divide(vm, ejs_multiply(vm, *pi, gc_fixnum(8)), gc_fixnum(SIDE)));
    gc_value angle = ejs_multiply(vm, ejs_multiply(vm, ejs_argument(vm, 1), *pi), gc_fixnum(2));
    ejs_set(vm, MINUS_HEIGHT, ejs_negate(vm, ejs_multiply(vm, sine(vm, angle), gc_fixnum(50))));

    gc_value *ripple = ejs_hold(vm, GC_NIL);
    for (int64_t i = 0; i < SIDE; i++) {
        for (int64_t j = 0; j < SIDE; j++) {
            *ripple = sine(vm, ejs_multiply(vm, gc_fixnum(j - 1), ejs_get(vm, WAVE)));
            gc_value height = ejs_negate(vm, ejs_get(vm, MINUS_HEIGHT));
            gc_value y = ejs_multiply(vm, *ripple, height);
            ejs_put(vm, ejs_argument(vm, 0), y_index(i, j), y);
        }
    }
    ejs_return(vm, GC_NIL);
}

static void run_3d_morph(gc_run *run) {
    ejs_vm vm;
    int64_t n = ejs_start(&vm, run, 1, 1);
    gc_value *pi = ejs_hold(&vm, ejs_number(&vm, M_PI));
    gc_value *mesh = ejs_hold(&vm, ejs_new_array(&vm, 3 * SIDE * SIDE));
    for (size_t i = 0; i < ejs_array_length(*mesh); i++)
        ejs_put(&vm, *mesh, i, gc_fixnum(0));

    for (int64_t pass = 0; pass < n; pass++) {
        gc_value phase = ejs_divide(&vm, gc_fixnum(1), gc_fixnum(n));
        morph(&vm, pi, *mesh, phase);
        mix_micro(&vm.digest, ejs_double(ejs_at(&vm, *mesh, PROBE)));
    }
    for (int64_t i = 0; i < SIDE; i++)
        for (int64_t j = 0; j < SIDE; j++)
            mix_micro(&vm.digest, ejs_double(ejs_at(&vm, *mesh, y_index(i, j))));
    ejs_finish(&vm, vm.digest);
}

static bool expect(const gc_args *args, int64_t *result) {
    double height = 50 * sin(1 / (double)args->values[0] * M_PI * 2), row[SIDE];
    for (int j = 0; j < SIDE; j++)
        row[j] = sin((j - 1) * (M_PI * 8 / SIDE)) * height;
    uint32_t digest = 0;
    for (int64_t pass = 0; pass < args->values[0]; pass++)
        mix_micro(&digest, row[PROBE / 3]);
    for (int i = 0; i < SIDE * SIDE; i++)
        mix_micro(&digest, row[i % SIDE]);
    *result = digest;
    return true;
}

extern GC_LOAD_BARRIER_BUILD(3d_morph);
GC_WORKLOAD(3d_morph) = {
    .name = "3d-morph",
    .summary = "Ripples a mesh: one large array whose flonums are replaced in every pass",
    .group = "thesis",
    .options = EJS_SIZE_OPTIONS("passes over the mesh", 500, 1, 100000000, "passes"),
    .run = run_3d_morph,
    .expect = expect,
    .load_barrier_build = &gc_load_barrier_3d_morph,
};
