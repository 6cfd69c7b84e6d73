/* The spectral norm of an infinite matrix, by the power method: three flonums a term. */
#include "workloads/thesis/ejs.h"

#include <stdlib.h>

#define ITERATIONS 10

enum {
    SUM
};

GC_INLINE int64_t denominator(size_t row, size_t column, bool transposed) {
    return (int64_t)((row + column) * (row + column + 1) / 2 + (transposed ? column : row) + 1);
}

static int64_t scaled_norm(double u_dot_v, double v_dot_v) {
    return (int64_t)floor(1e9 * sqrt(u_dot_v / v_dot_v));
}

GC_INLINE void multiply(ejs_vm *vm, gc_value from, gc_value to, bool transposed) {
    size_t n = ejs_array_length(from);
    ejs_call(vm, 3, 2, (gc_value[]){from, to});
    gc_value *vector = ejs_hold(vm, ejs_argument(vm, 0));
    for (size_t i = 0; i < n; i++) {
        ejs_set(vm, SUM, gc_fixnum(0));
        for (size_t j = 0; j < n; j++) {
            gc_value entry = ejs_divide(vm, gc_fixnum(1), gc_fixnum(denominator(i, j, transposed)));
            gc_value term = ejs_multiply(vm, entry, ejs_at(vm, *vector, j));
            ejs_set(vm, SUM, ejs_add(vm, ejs_get(vm, SUM), term));
        }
        ejs_put(vm, ejs_argument(vm, 1), i, ejs_get(vm, SUM));
    }
    ejs_return(vm, GC_NIL);
}

static void multiply_both_ways(ejs_vm *vm, const gc_value *from, const gc_value *between,
                               const gc_value *to) {
    multiply(vm, *from, *between, false);
    multiply(vm, *between, *to, true);
}

static gc_value *filled_array(ejs_vm *vm, size_t length, int64_t number) {
    gc_value array = ejs_new_array(vm, length);
    for (size_t i = 0; i < length; i++)
        ejs_put(vm, array, i, gc_fixnum(number));
    return ejs_hold(vm, array);
}

static double dot(ejs_vm *vm, const gc_value *a, const gc_value *b) {
    gc_value *sum = ejs_hold(vm, gc_fixnum(0));
    for (size_t i = 0; i < ejs_array_length(*a); i++) {
        gc_value term = ejs_multiply(vm, ejs_at(vm, *a, i), ejs_at(vm, *b, i));
        *sum = ejs_add(vm, *sum, term);
    }
    return ejs_double(*sum);
}

static void run_spectral_norm(gc_run *run) {
    ejs_vm vm;
    size_t n = (size_t)ejs_start(&vm, run, 5, 1);
    gc_value *u = filled_array(&vm, n, 1), *v = filled_array(&vm, n, 0);
    gc_value *w = filled_array(&vm, n, 0);
    for (int i = 0; i < ITERATIONS; i++) {
        multiply_both_ways(&vm, u, w, v);
        multiply_both_ways(&vm, v, w, u);
    }
    double u_dot_v = dot(&vm, u, v);
    ejs_finish(&vm, scaled_norm(u_dot_v, dot(&vm, v, v)));
}

static void plain_multiply(size_t n, const double *from, double *to, bool transposed) {
    for (size_t i = 0; i < n; i++) {
        double sum = 0;
        for (size_t j = 0; j < n; j++)
            sum += 1 / (double)denominator(i, j, transposed) * from[j];
        to[i] = sum;
    }
}

static bool expect(const gc_args *args, int64_t *result) {
    size_t n = (size_t)args->values[0];
    double *u = calloc(3 * n, sizeof *u), u_dot_v = 0, v_dot_v = 0;
    if (!u)
        return false;
    double *v = u + n, *w = v + n;
    for (size_t i = 0; i < n; i++)
        u[i] = 1;
    for (int i = 0; i < 2 * ITERATIONS; i++) {
        plain_multiply(n, i % 2 ? v : u, w, false);
        plain_multiply(n, w, i % 2 ? u : v, true);
    }
    for (size_t i = 0; i < n; i++) {
        u_dot_v += u[i] * v[i];
        v_dot_v += v[i] * v[i];
    }
    free(u);
    *result = scaled_norm(u_dot_v, v_dot_v);
    return true;
}

extern GC_LOAD_BARRIER_BUILD(spectral_norm);
GC_WORKLOAD(spectral_norm) = {
    .name = "spectral-norm",
    .summary = "A matrix norm by the power method: a flood of short-lived flonums",
    .group = "thesis",
    .options = EJS_SIZE_OPTIONS("length of the vectors", 700, 1, 1000000, "elements"),
    .run = run_spectral_norm,
    .expect = expect,
    .load_barrier_build = &gc_load_barrier_spectral_norm,
};
