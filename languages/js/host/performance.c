/* `performance`, on the clock that Date reads. */
#include "languages/js/host/host.h"
#include "languages/js/library/clock.h"
#include "languages/program.h"

static gc_value elapsed(js_vm *vm, js_call_site call) {
    return js_number(vm, js_now(vm) - js_number_value(CAPTURED));
}

/* A run that is not measured counts from when it first asks, less what its timers have skipped. */
gc_value js_make_performance(js_vm *vm) {
    static const js_builtin now = METHOD("now", elapsed, 0);
    if (js_host_slot(vm, HOST_PERFORMANCE) != JS_ABSENT)
        return js_host_slot(vm, HOST_PERFORMANCE);
    double start = vm->program->measured ? JS_MEASURED_START : js_now(vm) - vm->waited;
    gc_value *origin = js_hold(vm, js_number(vm, start));
    gc_value *performance = js_hold(vm, js_new_plain_object(vm));
    js_add_value(vm, performance, "timeOrigin", *origin, JS_ENUMERABLE);
    js_add_value(vm, performance, "now", js_new_native(vm, &now, *origin), JS_PLAIN);
    js_set_host_slot(vm, HOST_PERFORMANCE, *performance);
    return js_leave(vm, origin, *performance);
}
