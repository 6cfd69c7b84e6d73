/* The printer. The stack holds what is left of each list that has been opened. */
#include "lisp.h"

#include <inttypes.h>
#include <string.h>

void lisp_write(lisp *vm, const char *text) {
    vm->write(vm, text, strlen(text));
}

static void print_atom(lisp *vm, gc_value value) {
    if (gc_is_fixnum(value)) {
        char digits[24];
        snprintf(digits, sizeof digits, "%" PRId64, gc_fixnum_value(value));
        lisp_write(vm, digits);
    } else if (is_a(value, SYMBOL) || is_a(value, STRING)) {
        lisp_write(vm, text_of(value));
    } else {
        lisp_write(vm, value == GC_NIL ? "()" : "#<function>");
    }
}

/* Floyd's test, along the cdrs. A cycle through a car ends at the limit of the stack. */
static bool is_circular(lisp *vm, gc_value list) {
    for (gc_value fast = list; gc_is_pair(fast) && gc_is_pair(cdr_of(vm, fast));) {
        fast = cdr_of(vm, cdr_of(vm, fast));
        list = cdr_of(vm, list);
        if (fast == list)
            return true;
    }
    return false;
}

void lisp_print(lisp *vm, gc_value value) {
    for (size_t base = vm->stack.count;;) {
        for (; gc_is_pair(value); value = car_of(vm, value)) {
            if (is_circular(vm, value))
                lisp_error(vm, "cannot print a circular list");
            lisp_write(vm, "(");
            lisp_push(vm, cdr_of(vm, value));
        }
        print_atom(vm, value);
        while (vm->stack.count > base && !gc_is_pair(*lisp_top(vm, 1))) {
            gc_value tail = lisp_pop(vm);
            if (tail != GC_NIL) {
                lisp_write(vm, " . ");
                print_atom(vm, tail);
            }
            lisp_write(vm, ")");
        }
        if (vm->stack.count == base)
            return;
        lisp_write(vm, " ");
        gc_value *rest = lisp_top(vm, 1);
        value = car_of(vm, *rest);
        *rest = cdr_of(vm, *rest);
    }
}
