/* 3d-cube's matrix arithmetic, with every product and every sum boxed. */
#include "workloads/thesis/cube.h"

enum {
    RESULT,
    SUM
};

static gc_value entry(const ejs_vm *vm, gc_value matrix, size_t row, size_t column) {
    return ejs_at(vm, ejs_at(vm, matrix, row), column);
}

static void set_entry(ejs_vm *vm, size_t row, size_t column, gc_value value) {
    ejs_put(vm, ejs_at(vm, ejs_get(vm, RESULT), row), column, value);
}

gc_value cube_identity(ejs_vm *vm) {
    gc_value *matrix = ejs_hold(vm, ejs_new_array(vm, 4));
    for (size_t i = 0; i < 4; i++) {
        gc_value row = ejs_new_array(vm, 4);
        for (size_t j = 0; j < 4; j++)
            ejs_put(vm, row, j, gc_fixnum(i == j));
        ejs_put(vm, *matrix, i, row);
    }
    ejs_release(vm, matrix);
    return *matrix;
}

static void add_term(ejs_vm *vm, size_t k, gc_value a, gc_value b) {
    gc_value term = ejs_multiply(vm, a, b);
    ejs_set(vm, SUM, k == 0 ? term : ejs_add(vm, ejs_get(vm, SUM), term));
}

gc_value cube_multiply(ejs_vm *vm, gc_value a, gc_value b) {
    ejs_call(vm, 3, 2, (gc_value[]){a, b});
    ejs_set(vm, RESULT, cube_identity(vm));
    for (size_t i = 0; i < 4; i++) {
        for (size_t j = 0; j < 4; j++) {
            for (size_t k = 0; k < 4; k++)
                add_term(vm, k, entry(vm, ejs_argument(vm, 0), i, k),
                         entry(vm, ejs_argument(vm, 1), k, j));
            set_entry(vm, i, j, ejs_get(vm, SUM));
        }
    }
    return ejs_return(vm, ejs_get(vm, RESULT));
}

gc_value cube_apply(ejs_vm *vm, gc_value matrix, gc_value vector, size_t size) {
    ejs_call(vm, 2, 2, (gc_value[]){matrix, vector});
    ejs_set(vm, RESULT, ejs_new_array(vm, size));
    for (size_t i = 0; i < size; i++) {
        for (size_t k = 0; k < size; k++)
            add_term(vm, k, entry(vm, ejs_argument(vm, 0), i, k),
                     ejs_at(vm, ejs_argument(vm, 1), k));
        ejs_put(vm, ejs_get(vm, RESULT), i, ejs_get(vm, SUM));
    }
    return ejs_return(vm, ejs_get(vm, RESULT));
}

gc_value cube_shift(ejs_vm *vm, gc_value matrix, gc_value x, gc_value y, gc_value z) {
    ejs_call(vm, 2, 4, (gc_value[]){matrix, x, y, z});
    ejs_set(vm, RESULT, cube_identity(vm));
    for (size_t i = 0; i < 3; i++)
        set_entry(vm, i, 3, ejs_argument(vm, 1 + i));
    return ejs_return(vm, cube_multiply(vm, ejs_get(vm, RESULT), ejs_argument(vm, 0)));
}

gc_value cube_turn(ejs_vm *vm, gc_value matrix, size_t axis, const gc_value *constants) {
    ejs_call(vm, 5, 2, (gc_value[]){matrix, gc_fixnum((int64_t)axis)});
    ejs_set(vm, RESULT, cube_identity(vm));
    for (size_t i = 0; i < 3; i++) {
        for (size_t j = 0; j < 4; j++) {
            char cell = cube_turns[axis].cells[i][j];
            set_entry(vm, i, j,
                      cell == 'c'   ? constants[0]
                      : cell == 's' ? constants[1]
                      : cell == '-' ? ejs_negate(vm, constants[1])
                                    : gc_fixnum(cell == '1'));
        }
    }
    return ejs_return(vm, cube_multiply(vm, ejs_get(vm, RESULT), ejs_argument(vm, 0)));
}
