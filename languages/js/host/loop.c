/* The event loop, in Node's order. After each task come the ticks, then the promises' jobs, and
 * then the rejections that nothing has handled. */
#include "languages/js/host/host.h"
#include "languages/js/library/weak.h"
#include "languages/js/runtime/modules.h"
#include "languages/js/runtime/promises.h"
#include "languages/program.h"

gc_value js_new_call(js_vm *vm, gc_value function, const gc_value *rooted, size_t count) {
    gc_value *held = js_hold(vm, function), call = js_new_vector(vm, TYPE_VECTOR, 1 + count);
    js_set_slot(vm, call, 0, *held);
    for (size_t i = 0; i < count; i++)
        js_set_slot(vm, call, 1 + i, rooted[i]);
    return js_leave(vm, held, call);
}

void js_make_call(js_vm *vm, gc_value call, gc_value receiver) {
    js_check_stack(vm, js_capacity(call));
    gc_value *base = js_hold(vm, js_slot(vm, call, 0));
    js_hold(vm, receiver);
    for (size_t i = 1; i < js_capacity(call); i++)
        js_hold(vm, js_slot(vm, call, i));
    js_finish_call(vm, base, false);
}

static void run_callback(js_vm *vm, gc_value *data, gc_value call, bool rejected) {
    (void)data, (void)rejected;
    js_make_call(vm, call, JS_UNDEFINED);
}

static gc_value queue_callback(js_vm *vm, js_call_site call, gc_value *queue, size_t count) {
    js_need_callback(vm, ARG(0));
    gc_value callback = js_new_call(vm, ARG(0), &ARG(1), count);
    js_enqueue(vm, queue, JS_JOB(vm, run_callback, callback));
    return JS_UNDEFINED;
}

gc_value js_queue_microtask(js_vm *vm, js_call_site call) {
    return queue_callback(vm, call, vm->roots.jobs, 0);
}

static gc_value next_tick(js_vm *vm, js_call_site call) {
    return queue_callback(vm, call, vm->roots.ticks, call.count ? call.count - 1 : 0);
}

/* Calls one of process.js's exports, if the program has used `process`. */
static bool tell_process(js_vm *vm, const char *export, size_t count, const gc_value *rooted) {
    if (js_host_slot(vm, SCRIPT_process) == JS_ABSENT)
        return false;
    gc_value place = vm->thrown_at, function = js_script_export(vm, SCRIPT_process, export);
    bool was_heard = js_call(vm, function, JS_UNDEFINED, count, rooted) == JS_TRUE;
    vm->thrown_at = place;
    return was_heard;
}

static gc_value announce_uncaught(js_vm *vm, gc_value *exception) {
    return js_boolean(tell_process(vm, "onUncaught", 1, exception));
}

void js_handle_uncaught(js_vm *vm, gc_value exception) {
    gc_value *held = js_hold(vm, exception), was_heard = js_try(vm, announce_uncaught, held);
    if (was_heard != JS_TRUE)
        js_report_uncaught(vm, was_heard == JS_ABSENT ? js_caught(vm) : *held);
    js_release(vm, held);
}

static bool report_rejections(js_vm *vm) {
    bool any = false;
    for (gc_value promise; (promise = js_take_unhandled(vm)) != JS_ABSENT; any = true) {
        gc_value *reason = js_hold(vm, js_promise_result(vm, promise));
        js_hold(vm, promise);
        if (!tell_process(vm, "onUnhandled", 2, reason))
            js_handle_uncaught(vm, *reason);
        js_release(vm, reason);
    }
    return any;
}

static void drain(js_vm *vm, gc_value *queue) {
    while (js_run_job(vm, queue))
        continue;
}

static void finish_jobs(js_vm *vm) {
    do {
        drain(vm, vm->roots.ticks);
        drain(vm, vm->roots.jobs);
    } while (vm->roots.ticks[0] != JS_ABSENT || report_rejections(vm));
    vm->roots.kept_objects = JS_ABSENT;
}

/* Finalizers have one turn, since a callback that registers again could hold up the timers. */
void js_end_task(js_vm *vm) {
    finish_jobs(vm);
    if (js_run_finalizers(vm))
        finish_jobs(vm);
}

static gc_value run_tasks(js_vm *vm, gc_value *jobs_come_first) {
    if (*jobs_come_first == JS_TRUE) {
        *jobs_come_first = JS_FALSE;
        drain(vm, vm->roots.jobs);
    }
    js_end_task(vm);
    do {
        while (js_run_timers(vm))
            continue;
        tell_process(vm, "onIdle", 0, NULL);
        js_end_task(vm);
    } while (js_has_timers(vm));
    tell_process(vm, "onEnd", 0, NULL);
    return JS_UNDEFINED;
}

/* Node runs an ES module from within a job, so the jobs that it leaves come before its ticks. */
void js_run_event_loop(js_vm *vm) {
    gc_value *is_module = js_hold(vm, js_boolean(vm->program->files[0].format == FORMAT_MODULE));
    while (js_try(vm, run_tasks, is_module) == JS_ABSENT)
        js_handle_uncaught(vm, js_caught(vm));
    js_release(vm, is_module);
}

/* endRun(code) */
static gc_value end_run(js_vm *vm, js_call_site call) {
    unsigned code = js_to_uint32(vm, ARG(0)) % 256;
    if (code == 0)
        program_done(vm->program);
    char cause[60];
    snprintf(cause, sizeof cause, "the program exited with code %u", code);
    js_fail_at(vm, js_current_place(vm), cause);
}

static gc_value entry_name(js_vm *vm, js_call_site call) {
    (void)call;
    return js_string_from_utf8(vm, js_file_name(vm, 0));
}

const js_builtin js_loop_helpers[] = {METHOD("nextTick", next_tick, 1),
                                      METHOD("endRun", end_run, 1),
                                      METHOD("entryName", entry_name, 0), END_OF_LIST};
