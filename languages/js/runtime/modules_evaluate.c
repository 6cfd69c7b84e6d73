/* Evaluating modules (16.2.1.5.3): depth first, a cycle as one, and with those that import a module
 * that awaits put off until it has finished. The functions follow the specification's. */
#include "languages/js/runtime/coroutines.h"
#include "languages/js/runtime/modules_records.h"
#include "languages/js/runtime/promises.h"

/* One call of Evaluate. The stack has the modules whose cycles are not yet complete. */
typedef struct {
    js_module *first, *stack;
    uint32_t count;
} evaluation;

static js_native on_fulfilled, on_rejected;

static js_module *module_of(const js_vm *vm, js_call_site call) {
    return js_module_at(vm, js_count_value(CAPTURED));
}

static bool has_failed(const js_vm *vm, const js_module *module) {
    return js_module_value(vm, module, MODULE_FAILURE) != JS_ABSENT;
}

static void check_not_failed(js_vm *vm, const js_module *module) {
    gc_value failure = js_module_value(vm, module, MODULE_FAILURE);
    if (failure != JS_ABSENT)
        js_throw_at(vm, gc_load_car(vm->heap, failure), gc_cdr(failure));
}

static gc_value new_failure(js_vm *vm, gc_value exception) {
    return gc_cons(vm->heap, exception, vm->thrown_at);
}

static void watch_promise(js_vm *vm, const js_module *module, const gc_value *promise) {
    static const js_builtin fulfilled = {"", .function = on_fulfilled};
    static const js_builtin rejected = {"", .function = on_rejected};
    gc_value *handlers = js_hold(vm, js_new_native(vm, &fulfilled, js_count(module->number)));
    js_hold(vm, js_new_native(vm, &rejected, js_count(module->number)));
    js_then(vm, *promise, handlers[0], handlers[1], JS_ABSENT);
    js_release(vm, handlers);
}

/* Every module's code settles a promise. If it has no await, a rejection is thrown at once, and is
 * watched only so that it counts as handled. */
static void execute(js_vm *vm, js_module *module) {
    if (!js_is_es_module(module)) {
        js_evaluate_synthetic(vm, module);
        js_bind_late_imports(vm, module);
        return;
    }
    js_check_late_imports(vm, module);
    gc_value *body = js_hold(vm, js_module_value(vm, module, MODULE_BODY));
    gc_value *promise = js_hold(vm, js_slot(vm, *body, COROUTINE_OWNER));
    js_set_module_value(vm, module, MODULE_BODY, JS_ABSENT);
    js_resume(vm, *body, JS_NEXT, JS_UNDEFINED);
    gc_value place = vm->thrown_at;
    bool threw = js_promise_state_of(vm, *promise) == JS_PROMISE_REJECTED;
    if (threw || module->compiled->awaits)
        watch_promise(vm, module, promise);
    if (threw && !module->compiled->awaits)
        js_throw_at(vm, js_promise_result(vm, *promise), place);
    js_release(vm, body);
}

static void wait_for(js_module *awaited, js_request *request) {
    request->importer->pending_dependencies++;
    *(awaited->last_waiting ? &awaited->last_waiting->next_waiting : &awaited->first_waiting) =
        request;
    awaited->last_waiting = request;
}

static void finish_cycle(evaluation *e, js_module *root) {
    for (const js_module *end = root->below_on_stack; e->stack != end;
         e->stack = e->stack->below_on_stack) {
        e->stack->status = e->stack->async_order ? MODULE_EVALUATING_ASYNC : MODULE_EVALUATED;
        e->stack->cycle_root = root;
    }
}

static void evaluate_inner(js_vm *vm, evaluation *e, js_module *module) {
    check_not_failed(vm, module);
    if (module->status != MODULE_LINKED)
        return;
    js_descend(vm, 0);
    module->status = MODULE_EVALUATING;
    module->index = module->ancestor_index = e->count++;
    module->below_on_stack = e->stack;
    e->stack = module->cycle_root = module;
    for (uint32_t i = 0; i < module->compiled->request_count; i++) {
        js_module *required = js_requested(vm, module, i);
        evaluate_inner(vm, e, required);
        if (required->status != MODULE_EVALUATING)
            check_not_failed(vm, required = required->cycle_root);
        else if (required->ancestor_index < module->ancestor_index)
            module->ancestor_index = required->ancestor_index;
        if (required->async_order)
            wait_for(required, &module->requests[i]);
    }
    if (module->pending_dependencies || module->compiled->awaits)
        module->async_order = ++vm->modules->stamps;
    if (!module->pending_dependencies)
        execute(vm, module);
    if (module->ancestor_index == module->index)
        finish_cycle(e, module);
    js_ascend(vm);
}

static gc_value evaluate_graph(js_vm *vm, gc_value *state) {
    evaluation *e = (evaluation *)state;
    evaluate_inner(vm, e, e->first);
    return JS_UNDEFINED;
}

static void mark_evaluated(js_vm *vm, js_module *module, gc_value failure) {
    module->status = MODULE_EVALUATED;
    module->async_order = 0;
    js_set_module_value(vm, module, MODULE_FAILURE, failure);
    gc_value completion = js_module_value(vm, module, MODULE_COMPLETION);
    js_set_module_value(vm, module, MODULE_COMPLETION, JS_ABSENT);
    if (completion != JS_ABSENT && failure == JS_ABSENT) {
        js_resolve_promise(vm, completion, JS_UNDEFINED);
    } else if (completion != JS_ABSENT) {
        vm->thrown_at = gc_cdr(failure);
        js_reject_promise(vm, completion, gc_load_car(vm->heap, failure));
    }
}

gc_value js_evaluate_module(js_vm *vm, js_module *module) {
    evaluation e = {.first = module->cycle_root ? module->cycle_root : module};
    if (js_try(vm, evaluate_graph, (gc_value *)&e) == JS_ABSENT) {
        gc_value *failure = js_hold(vm, new_failure(vm, js_caught(vm)));
        for (; e.stack; e.stack = e.stack->below_on_stack)
            mark_evaluated(vm, e.stack, *failure);
        js_throw_at(vm, gc_load_car(vm->heap, *failure), gc_cdr(*failure));
    }
    if (e.first->status != MODULE_EVALUATING_ASYNC)
        return JS_ABSENT;
    if (js_module_value(vm, e.first, MODULE_COMPLETION) == JS_ABSENT)
        js_set_module_value(vm, e.first, MODULE_COMPLETION, js_new_promise(vm));
    return js_module_value(vm, e.first, MODULE_COMPLETION);
}

static void reject_async(js_vm *vm, js_module *module, const gc_value *failure) {
    if (module->status == MODULE_EVALUATED)
        return;
    mark_evaluated(vm, module, *failure);
    js_descend(vm, 0);
    for (const js_request *each = module->first_waiting; each; each = each->next_waiting)
        reject_async(vm, each->importer, failure);
    js_ascend(vm);
}

static gc_value on_rejected(js_vm *vm, js_call_site call) {
    gc_value *failure = js_hold(vm, new_failure(vm, ARG(0)));
    reject_async(vm, module_of(vm, call), failure);
    return JS_UNDEFINED;
}

/* GatherAvailableAncestors, into a list that is in the order in which they were put off. */
static void gather_ready(js_vm *vm, const js_module *module, js_module **ready) {
    js_descend(vm, 0);
    for (const js_request *each = module->first_waiting; each; each = each->next_waiting) {
        js_module *parent = each->importer, **place = ready;
        if (has_failed(vm, parent) || has_failed(vm, parent->cycle_root) ||
            --parent->pending_dependencies)
            continue;
        while (*place && (*place)->async_order < parent->async_order)
            place = &(*place)->next_ready;
        parent->next_ready = *place;
        *place = parent;
        if (!parent->compiled->awaits)
            gather_ready(vm, parent, ready);
    }
    js_ascend(vm);
}

static gc_value execute_ready(js_vm *vm, gc_value *number) {
    execute(vm, js_module_at(vm, js_count_value(*number)));
    return JS_UNDEFINED;
}

static gc_value on_fulfilled(js_vm *vm, js_call_site call) {
    js_module *module = module_of(vm, call), *ready = NULL;
    if (module->status == MODULE_EVALUATED)
        return JS_UNDEFINED;
    mark_evaluated(vm, module, JS_ABSENT);
    for (gather_ready(vm, module, &ready); ready; ready = ready->next_ready) {
        if (ready->status == MODULE_EVALUATED)
            continue;
        if (js_try(vm, execute_ready, &(gc_value){js_count(ready->number)}) == JS_ABSENT)
            reject_async(vm, ready, js_hold(vm, new_failure(vm, js_caught(vm))));
        else if (!ready->compiled->awaits)
            mark_evaluated(vm, ready, JS_ABSENT);
    }
    return JS_UNDEFINED;
}
