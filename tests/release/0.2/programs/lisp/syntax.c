/* The shapes of the special forms, checked in one place so that the evaluator can trust them. */
#include "lisp.h"

static bool is_name(lisp *vm, gc_value item) {
    (void)vm;
    return is_a(item, SYMBOL) && keyword_of(item) == NO_KEYWORD;
}

static bool is_clause(lisp *vm, gc_value item) {
    (void)vm;
    return is_a(item, FORM);
}

static bool is_binding(lisp *vm, gc_value item) {
    return is_a(item, FORM) && length_of(item) == 2 && is_name(vm, car_of(vm, items_of(vm, item)));
}

static bool all(lisp *vm, gc_value items, bool (*test)(lisp *, gc_value)) {
    while (items != GC_NIL && test(vm, car_of(vm, items)))
        items = cdr_of(vm, items);
    return items == GC_NIL;
}

static bool is_list_of(lisp *vm, gc_value item, bool (*test)(lisp *, gc_value)) {
    return (item == GC_NIL || is_a(item, FORM)) && all(vm, items_of(vm, item), test);
}

/* NULL if the form is well made, or else how it should look. */
static const char *fault(lisp *vm, gc_value form) {
    size_t operands = length_of(form) - 1;
    gc_value rest = cdr_of(vm, items_of(vm, form)), first = operands ? car_of(vm, rest) : GC_NIL;
    switch (keyword_of(car_of(vm, items_of(vm, form)))) {
    case QUOTE:
        return operands == 1 ? NULL : "(quote DATUM)";
    case IF:
        return operands == 2 || operands == 3 ? NULL : "(if TEST THEN [ELSE])";
    case COND:
        return all(vm, rest, is_clause) ? NULL : "(cond (TEST BODY...)...)";
    case LET:
        return operands > 1 && is_list_of(vm, first, is_binding)
                   ? NULL
                   : "(let ((NAME VALUE)...) BODY...)";
    case LAMBDA:
        return operands > 1 && is_list_of(vm, first, is_name) ? NULL : "(lambda (NAME...) BODY...)";
    case DEFINE:
        return (is_a(first, FORM) ? operands > 1 && is_list_of(vm, first, is_name)
                                  : operands == 2 && is_name(vm, first))
                   ? NULL
                   : "(define NAME VALUE) or (define (NAME PARAMETER...) BODY...)";
    case SET:
        return operands == 2 && is_name(vm, first) ? NULL : "(set! NAME VALUE)";
    default:
        return NULL;
    }
}

void lisp_check_syntax(lisp *vm, gc_value form) {
    const char *shape = fault(vm, form);
    if (shape)
        lisp_error(vm, "expected %s", shape);
}
