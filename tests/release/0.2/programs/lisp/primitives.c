/* The built-in functions. Their arguments lie on the stack, so they are roots. */
#include "lisp.h"

typedef struct call {
    lisp *vm;
    const char *name;
    size_t count;
} call;

static gc_value argument(const call *c, size_t index) {
    return lisp_top(c->vm, c->count)[index];
}

static gc_value checked(const call *c, size_t index, bool (*test)(gc_value), const char *wanted) {
    if (!test(argument(c, index)))
        lisp_error(c->vm, "%s needs %s, not %s", c->name, wanted,
                   lisp_describe(argument(c, index)));
    return argument(c, index);
}

static bool is_pair(gc_value value) {
    return gc_is_pair(value);
}

static bool is_integer(gc_value value) {
    return gc_is_fixnum(value);
}

static gc_value pair(const call *c) {
    return checked(c, 0, is_pair, "a pair");
}

static int64_t integer(const call *c, size_t index) {
    return gc_fixnum_value(checked(c, index, is_integer, "an integer"));
}

static gc_value truth(const call *c, bool holds) {
    return holds ? c->vm->truth : GC_NIL;
}

static gc_value cons(const call *c) {
    return gc_cons(c->vm->heap, argument(c, 0), argument(c, 1));
}

static gc_value car(const call *c) {
    return car_of(c->vm, pair(c));
}

static gc_value cdr(const call *c) {
    return cdr_of(c->vm, pair(c));
}

static gc_value set_car(const call *c) {
    gc_set_car(c->vm->heap, pair(c), argument(c, 1));
    return argument(c, 1);
}

static gc_value set_cdr(const call *c) {
    gc_set_cdr(c->vm->heap, pair(c), argument(c, 1));
    return argument(c, 1);
}

static gc_value list(const call *c) {
    gc_value items = GC_NIL;
    for (size_t i = c->count; i-- > 0;)
        items = gc_cons(c->vm->heap, argument(c, i), items);
    return items;
}

static gc_value eq(const call *c) {
    return truth(c, argument(c, 0) == argument(c, 1));
}

static gc_value null(const call *c) {
    return truth(c, argument(c, 0) == GC_NIL);
}

static gc_value has_type(const call *c) {
    gc_value value = argument(c, 0);
    return truth(c, *c->name == 'p'   ? gc_is_pair(value)
                    : *c->name == 'n' ? gc_is_fixnum(value)
                                      : is_a(value, SYMBOL));
}

static gc_value compare(const call *c) {
    int64_t a = integer(c, 0), b = integer(c, 1);
    return truth(c, *c->name == '<' ? a < b : *c->name == '>' ? a > b : a == b);
}

static gc_value fixnum(const call *c, int64_t number, bool overflowed) {
    if (overflowed || gc_fixnum_value(gc_fixnum(number)) != number)
        lisp_error(c->vm, "the result of %s does not fit in 61 bits", c->name);
    return gc_fixnum(number);
}

static gc_value add(const call *c) {
    gc_value sum = gc_fixnum(0);
    for (size_t i = 0; i < c->count; i++)
        sum = fixnum(c, gc_fixnum_value(sum) + integer(c, i), false);
    return sum;
}

static gc_value subtract(const call *c) {
    int64_t from = integer(c, 0);
    return fixnum(c, c->count == 1 ? -from : from - integer(c, 1), false);
}

static gc_value multiply(const call *c) {
    gc_value product = gc_fixnum(1);
    for (size_t i = 0; i < c->count; i++) {
        int64_t next;
        bool overflowed = __builtin_mul_overflow(gc_fixnum_value(product), integer(c, i), &next);
        product = fixnum(c, next, overflowed);
    }
    return product;
}

static gc_value divide(const call *c) {
    int64_t a = integer(c, 0), b = integer(c, 1);
    if (b == 0)
        lisp_error(c->vm, "division by zero");
    return fixnum(c, *c->name == 'q' ? a / b : a % b, false);
}

static gc_value print(const call *c) {
    for (size_t i = 0; i < c->count; i++) {
        lisp_write(c->vm, i ? " " : "");
        lisp_print(c->vm, argument(c, i));
    }
    lisp_write(c->vm, "\n");
    return GC_NIL;
}

static gc_value error(const call *c) {
    gc_value message = argument(c, 0);
    lisp_error(c->vm, "%s", is_a(message, STRING) ? text_of(message) : "error needs a string");
}

static gc_value mark_request(const call *c) {
    gc_mark_request(c->vm->heap);
    return GC_NIL;
}

#define ANY SIZE_MAX

/* Where several share a function, the first letter of the name tells them apart. */
static const struct primitive {
    const char *name;
    gc_value (*function)(const call *c);
    size_t fewest, most;
} primitives[] = {{"cons", cons, 2, 2},
                  {"car", car, 1, 1},
                  {"cdr", cdr, 1, 1},
                  {"set-car!", set_car, 2, 2},
                  {"set-cdr!", set_cdr, 2, 2},
                  {"list", list, 0, ANY},
                  {"eq?", eq, 2, 2},
                  {"null?", null, 1, 1},
                  {"not", null, 1, 1},
                  {"pair?", has_type, 1, 1},
                  {"number?", has_type, 1, 1},
                  {"symbol?", has_type, 1, 1},
                  {"<", compare, 2, 2},
                  {">", compare, 2, 2},
                  {"=", compare, 2, 2},
                  {"+", add, 0, ANY},
                  {"-", subtract, 1, 2},
                  {"*", multiply, 0, ANY},
                  {"quotient", divide, 2, 2},
                  {"remainder", divide, 2, 2},
                  {"print", print, 0, ANY},
                  {"error", error, 1, 1},
                  {"mark-request", mark_request, 0, 0}};

void lisp_define_primitives(lisp *vm) {
    for (size_t i = 0; i < sizeof primitives / sizeof *primitives; i++)
        gc_set(vm->heap, lisp_symbol(vm, primitives[i].name), 0, GC_SPECIAL(FIRST_PRIMITIVE + i));
}

gc_value lisp_call_primitive(lisp *vm, gc_value primitive, size_t count) {
    const struct primitive *chosen = primitives + ((primitive >> GC_TAG_BITS) - FIRST_PRIMITIVE);
    if (count < chosen->fewest || count > chosen->most)
        lisp_error(vm, "too %s arguments for %s", count < chosen->fewest ? "few" : "many",
                   chosen->name);
    return chosen->function(&(call){vm, chosen->name, count});
}
