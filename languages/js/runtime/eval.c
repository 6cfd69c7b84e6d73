/* The code of eval and Function, which lies outside the heap until its last closure has died. */
#include "languages/held.h"
#include "languages/js/runtime/caches.h"
#include "languages/js/runtime/code.h"
#include "languages/js/runtime/environments.h"
#include "languages/js/runtime/errors.h"

enum {
    LEAST_ALLOWANCE = 64 << 10,
    HEAP_BYTES_PER_BYTE = 16
};

typedef struct js_evaluated {
    gc_value strings; /* weak */
    js_unit *unit;
    struct js_evaluated *next;
} js_evaluated;

static void free_evaluated(js_vm *vm, js_evaluated **link) {
    js_evaluated *dead = *link;
    *link = dead->next;
    vm->evaluated_bytes -= dead->unit->bytes;
    js_free_unit(dead->unit);
    held_free(dead);
}

static void sweep_units(void *context, gc_weak *weak) {
    js_vm *vm = context;
    size_t before = vm->evaluated_bytes;
    for (js_evaluated **link = &vm->evaluated; *link;) {
        if (gc_weak_keep(weak, &(*link)->strings))
            link = &(*link)->next;
        else
            free_evaluated(vm, link);
    }
    if (vm->evaluated_bytes != before)
        js_forget_shared_sites(vm);
}

/* The heap does not feel this memory, so code that has piled up asks for a collection. */
static void limit_dead_code(js_vm *vm) {
    if (vm->evaluated_bytes < vm->evaluated_limit)
        return;
    if (vm->evaluated_limit) {
        gc_collect(vm->heap);
    } else {
        vm->unit_hook = (gc_weak_hook){.name = "code", .sweep = sweep_units, .context = vm};
        gc_add_weak_hook(vm->heap, &vm->unit_hook);
    }
    vm->evaluated_limit = 2 * vm->evaluated_bytes + LEAST_ALLOWANCE +
                          gc_heap_stats(vm->heap).heap_bytes / HEAP_BYTES_PER_BYTE;
}

static js_evaluated *compile_string(js_vm *vm, const js_source *source) {
    js_compile_error error;
    js_unit *unit = js_compile(source, 1, vm->stack_floor, &error);
    if (!unit && error.kind != JS_NO_MEMORY)
        js_throw_error(vm, error.kind == JS_PAST_LIMIT ? JS_RANGE_ERROR : JS_SYNTAX_ERROR,
                       "%s (line %u of the evaluated code)", error.cause, error.line);
    js_evaluated *evaluated = unit ? held_alloc(sizeof *evaluated) : NULL;
    if (!evaluated) {
        if (unit)
            js_free_unit(unit);
        js_out_of_memory(vm, "the system has no memory to compile the evaluated code");
    }
    *evaluated = (js_evaluated){JS_ABSENT, unit, vm->evaluated};
    vm->evaluated_bytes += unit->bytes;
    return vm->evaluated = evaluated;
}

/* For a direct eval: where its caller's private names are. */
typedef struct {
    const js_vm *vm;
    gc_value environment;
} surroundings;

static bool declares(const void *scope, js_text name) {
    const surroundings *s = scope;
    return js_is_declared(s->vm, s->environment, name);
}

gc_value js_load_string(js_vm *vm, gc_value string, js_source source, gc_value environment) {
    gc_value *outer = js_hold(vm, environment);
    gc_value *text = js_hold(vm, js_detach(vm, js_flatten(vm, string)));
    limit_dead_code(vm);
    source.text = js_text_of(vm, *text);
    source.declares = declares;
    source.scope = &(surroundings){vm, *outer};
    js_evaluated *evaluated = compile_string(vm, &source);
    gc_value strings = js_new_strings(vm, evaluated->unit);
    js_set_slot(vm, strings, UNIT_SOURCE, *text);
    gc_weak_store(vm->heap, &evaluated->strings, strings);
    gc_value template = js_new_template(vm, evaluated->unit->files[0].code, strings);
    return js_leave(vm, outer, js_new_closure(vm, template, *outer));
}

void js_free_evaluated(js_vm *vm) {
    while (vm->evaluated)
        free_evaluated(vm, &vm->evaluated);
}
