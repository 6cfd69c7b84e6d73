/* The evaluator: a machine with four registers and a stack, all of them roots.
 *
 * A form that needs a value first pushes a frame saying what to do with it. A form in tail position
 * pushes none, so loops take no stack. Each step returns true if it has left a value in vm->value,
 * and false if it has left the next expression in vm->expression.
 */
#include "lisp.h"

enum {
    PARAMETERS,
    BODY,
    CLOSED_OVER
};

enum {
    PARENT,
    NAMES,
    FIRST_VALUE
};

static gc_value second(lisp *vm, gc_value list) {
    return car_of(vm, cdr_of(vm, list));
}

static bool give(lisp *vm, gc_value value) {
    vm->value = value;
    return true;
}

static bool go_to(lisp *vm, gc_value expression) {
    vm->expression = expression;
    return false;
}

/* Evaluates `expression`, and then resumes the current form as `kind`, with `rest` still to do. */
static bool descend(lisp *vm, gc_value expression, lisp_keyword kind, gc_value rest) {
    lisp_push(vm, vm->form);
    lisp_push(vm, vm->environment);
    lisp_push(vm, rest);
    lisp_push(vm, gc_fixnum(kind));
    return go_to(vm, expression);
}

/* The slot that holds a variable, and in `holder` the object that has the slot. */
static gc_value *find_variable(lisp *vm, gc_value symbol, gc_value *holder) {
    for (*holder = vm->environment; *holder != GC_NIL; *holder = slot_of(vm, *holder, PARENT)) {
        gc_value *slot = gc_slots(*holder) + FIRST_VALUE;
        for (gc_value at = slot_of(vm, *holder, NAMES); at != GC_NIL; at = cdr_of(vm, at), slot++) {
            gc_value name = car_of(vm, at); /* a parameter, or a let's binding */
            if ((is_a(name, FORM) ? car_of(vm, items_of(vm, name)) : name) == symbol)
                return slot;
        }
    }
    if (slot_of(vm, symbol, 0) == UNBOUND)
        lisp_error(vm, "%s is not defined", text_of(symbol));
    *holder = symbol;
    return gc_slots(symbol);
}

/* For begin, and, or, and every body. */
static bool sequence(lisp *vm, lisp_keyword kind, gc_value items) {
    if (cdr_of(vm, items) == GC_NIL)
        return go_to(vm, car_of(vm, items));
    return descend(vm, car_of(vm, items), kind, cdr_of(vm, items));
}

static bool try_clause(lisp *vm, gc_value clauses) {
    if (clauses == GC_NIL)
        return give(vm, GC_NIL);
    return descend(vm, car_of(vm, items_of(vm, car_of(vm, clauses))), COND, clauses);
}

/* Moves the last `count` values from the stack into a new environment, with no names yet. */
static void extend(lisp *vm, size_t count) {
    gc_value inner = gc_alloc(vm->heap, ENVIRONMENT, 0, FIRST_VALUE + count);
    gc_set(vm->heap, inner, PARENT, vm->environment);
    for (size_t i = count; i-- > 0;)
        gc_set(vm->heap, inner, FIRST_VALUE + i, lisp_pop(vm));
    vm->environment = inner;
}

static bool next_binding(lisp *vm, gc_value bindings) {
    if (bindings != GC_NIL)
        return descend(vm, second(vm, items_of(vm, car_of(vm, bindings))), LET,
                       cdr_of(vm, bindings));
    extend(vm, length_of(second(vm, items_of(vm, vm->form))));
    gc_value operands = cdr_of(vm, items_of(vm, vm->form));
    gc_set(vm->heap, vm->environment, NAMES, items_of(vm, car_of(vm, operands)));
    return sequence(vm, BEGIN, cdr_of(vm, operands));
}

/* The function and its arguments are on the stack. */
static bool apply(lisp *vm) {
    size_t count = length_of(vm->form) - 1, wanted = 0;
    gc_value function = *lisp_top(vm, count + 1);
    if (is_primitive(function)) {
        gc_value result = lisp_call_primitive(vm, function, count);
        vm->stack.count -= count + 1;
        return give(vm, result);
    }
    if (!is_a(function, CLOSURE))
        lisp_error(vm, "cannot call %s", lisp_describe(function));
    for (gc_value at = slot_of(vm, function, PARAMETERS); at != GC_NIL; at = cdr_of(vm, at))
        wanted++;
    if (wanted != count) {
        gc_value name = car_of(vm, items_of(vm, vm->form));
        lisp_error(vm, "%s takes %zu argument%s, not %zu",
                   is_a(name, SYMBOL) ? text_of(name) : "the function", wanted,
                   wanted == 1 ? "" : "s", count);
    }
    vm->environment = slot_of(vm, function, CLOSED_OVER);
    extend(vm, count);
    function = lisp_pop(vm); /* `extend` may have moved it */
    gc_set(vm->heap, vm->environment, NAMES, slot_of(vm, function, PARAMETERS));
    return sequence(vm, BEGIN, slot_of(vm, function, BODY));
}

static bool next_argument(lisp *vm, gc_value items) {
    return items == GC_NIL ? apply(vm)
                           : descend(vm, car_of(vm, items), NO_KEYWORD, cdr_of(vm, items));
}

static bool make_closure(lisp *vm, gc_value parameters, gc_value body) {
    gc_value slots[] = {[PARAMETERS] = parameters, [BODY] = body, [CLOSED_OVER] = vm->environment};
    return give(vm, gc_make(vm->heap, CLOSURE, 0, 3, slots));
}

static bool start_definition(lisp *vm, gc_value operands) {
    gc_value target = car_of(vm, operands);
    if (vm->environment != GC_NIL)
        lisp_error(vm, "define is for the top level; use let inside a function");
    if (!is_a(target, FORM))
        return descend(vm, second(vm, operands), DEFINE, target);
    descend(vm, GC_NIL, DEFINE, car_of(vm, items_of(vm, target)));
    return make_closure(vm, cdr_of(vm, items_of(vm, target)), cdr_of(vm, operands));
}

static bool start(lisp *vm) {
    gc_value expression = vm->expression, holder;
    if (is_a(expression, SYMBOL))
        return give(vm, gc_load(vm->heap, find_variable(vm, expression, &holder)));
    if (!is_a(expression, FORM))
        return give(vm, expression);

    vm->form = expression;
    lisp_check_syntax(vm, expression);
    gc_value items = items_of(vm, expression), operands = cdr_of(vm, items);
    lisp_keyword keyword = keyword_of(car_of(vm, items));
    switch (keyword) {
    case QUOTE:
        return give(vm, car_of(vm, operands));
    case IF:
        return descend(vm, car_of(vm, operands), IF, cdr_of(vm, operands));
    case COND:
        return try_clause(vm, operands);
    case AND:
    case OR:
    case BEGIN:
        if (operands == GC_NIL)
            return give(vm, keyword == AND ? vm->truth : GC_NIL);
        return sequence(vm, keyword, operands);
    case LET:
        return next_binding(vm, items_of(vm, car_of(vm, operands)));
    case LAMBDA:
        return make_closure(vm, items_of(vm, car_of(vm, operands)), cdr_of(vm, operands));
    case DEFINE:
        return start_definition(vm, operands);
    case SET:
        return descend(vm, second(vm, operands), SET, car_of(vm, operands));
    default:
        return next_argument(vm, items);
    }
}

static bool assign(lisp *vm, gc_value symbol) {
    gc_value holder, *slot = find_variable(vm, symbol, &holder);
    gc_store(vm->heap, holder, slot, vm->value);
    return true;
}

/* Gives vm->value to the frame on top of the stack. */
static bool resume(lisp *vm) {
    lisp_keyword kind = (lisp_keyword)gc_fixnum_value(lisp_pop(vm));
    gc_value rest = lisp_pop(vm);
    vm->environment = lisp_pop(vm);
    vm->form = lisp_pop(vm);
    bool holds = vm->value != GC_NIL;
    switch (kind) {
    case IF:
        return holds ? go_to(vm, car_of(vm, rest))
                     : cdr_of(vm, rest) == GC_NIL || go_to(vm, second(vm, rest));
    case COND:
        if (!holds)
            return try_clause(vm, cdr_of(vm, rest));
        rest = cdr_of(vm, items_of(vm, car_of(vm, rest)));
        return rest == GC_NIL || sequence(vm, BEGIN, rest);
    case AND:
        return !holds || sequence(vm, AND, rest);
    case OR:
        return holds || sequence(vm, OR, rest);
    case BEGIN:
        return sequence(vm, BEGIN, rest);
    case DEFINE:
        gc_set(vm->heap, rest, 0, vm->value);
        return give(vm, rest);
    case SET:
        return assign(vm, rest);
    default:
        lisp_push(vm, vm->value);
        return kind == LET ? next_binding(vm, rest) : next_argument(vm, rest);
    }
}

void lisp_eval(lisp *vm) {
    vm->environment = GC_NIL;
    for (bool has_value = false; !has_value || vm->stack.count > 0;)
        has_value = has_value ? resume(vm) : start(vm);
}
