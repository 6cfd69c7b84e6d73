/* WeakRef (26.1). */
#include "languages/js/library/weak_entries.h"
#include "languages/program.h"

enum {
    REF_EPHEMERON = JS_INTERNAL,
    REF_JOB /* the last in which it kept its target */
};

/* AddToKeptObjects. They are a pair of the job's serial number, and a list. */
static void keep_for_job(js_vm *vm, const gc_value *ref, const gc_value *target) {
    gc_value *kept = &vm->roots.kept_objects;
    if (*kept == JS_ABSENT)
        *kept = gc_cons(vm->heap, js_next_serial(vm), JS_ABSENT);
    if (js_slot(vm, *ref, REF_JOB) == gc_car(*kept))
        return;
    js_set_slot(vm, *ref, REF_JOB, gc_car(*kept));
    gc_value list = gc_cons(vm->heap, *target, gc_load_cdr(vm->heap, *kept));
    gc_set_cdr(vm->heap, *kept, list);
}

static gc_value construct(js_vm *vm, js_call_site call) {
    if (call.constructing && !js_can_be_held_weakly(ARG(0)))
        js_refuse_call(vm, call, "an object or an unregistered symbol", ARG(0));
    gc_value *ref = js_hold(vm, js_new_this(vm, call, TYPE_WEAK_REF, CLASS_WeakRef));
    gc_value ephemeron = js_new_ephemeron(vm, ARG(0), GC_NIL);
    js_set_slot(vm, *ref, REF_EPHEMERON, ephemeron);
    keep_for_job(vm, ref, &ARG(0));
    return *ref;
}

static gc_value deref(js_vm *vm, js_call_site call) {
    js_need_this(vm, call, TYPE_WEAK_REF, "a WeakRef");
    gc_value *target = js_hold(vm, gc_ephemeron_key(vm->heap, js_slot(vm, THIS, REF_EPHEMERON)));
    if (*target == GC_NIL) {
        vm->program->run->observed_collection = true;
        return JS_UNDEFINED;
    }
    keep_for_job(vm, &THIS, target);
    return *target;
}

static const js_builtin methods[] = {METHOD("deref", deref, 0), END_OF_LIST};

const js_class js_class_WeakRef = {
    .constructor = CONSTRUCTOR("WeakRef", construct, 1), .methods = {methods}, .tag = "WeakRef"};
