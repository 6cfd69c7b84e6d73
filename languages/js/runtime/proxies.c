#include "languages/js/runtime/proxies.h"

#include "languages/js/runtime/convert.h"
#include "languages/js/runtime/errors.h"
#include "languages/js/runtime/keys.h"

/* An internal method in progress. It lies on the stack. A trap's arguments are the last four. */
typedef struct {
    gc_value name, handler, trap; /* the trap is undefined if the handler has none */
    js_descriptor existing;       /* the target's property */
    gc_value result, target, key, value, receiver;
} operation;

/* It descends, since the target may be a proxy too. */
static operation *begin(js_vm *vm, gc_value proxy, js_name name, gc_value key, gc_value value,
                        gc_value receiver) {
    gc_value handler = js_slot(vm, proxy, PROXY_HANDLER);
    if (handler == JS_NULL)
        js_throw_type_error(vm, "Cannot perform '%s' on a proxy that has been revoked",
                            js_describe_key(vm, vm->roots.names[name]));
    js_descend(vm, 0);
    operation *op = (operation *)js_top(vm);
    *op = (operation){.name = vm->roots.names[name],
                      .handler = handler,
                      .target = js_slot(vm, proxy, PROXY_TARGET),
                      .key = key,
                      .value = value,
                      .receiver = receiver};
    vm->stack.count += sizeof *op / sizeof(gc_value);
    op->trap = js_get_method(vm, handler, op->name);
    return op;
}

static operation *begin_on_key(js_vm *vm, gc_value proxy, js_name name, gc_value key) {
    return begin(vm, proxy, name, key, JS_ABSENT, JS_ABSENT);
}

static gc_value end(js_vm *vm, const operation *op, gc_value result) {
    js_ascend(vm);
    return js_leave(vm, &op->name, result);
}

static bool answer(js_vm *vm, const operation *op, bool truth) {
    end(vm, op, JS_ABSENT);
    return truth;
}

static bool lacks_trap(const operation *op) {
    return op->trap == JS_UNDEFINED;
}

/* Where there is no key, the value takes its place. */
static gc_value call_trap(js_vm *vm, operation *op, size_t count) {
    gc_value key = op->key == JS_ABSENT ? op->value : js_key_value(vm, op->key);
    return op->result = js_call(vm, op->trap, op->handler, count,
                                (gc_value[]){op->target, key, op->value, op->receiver});
}

static void require(js_vm *vm, const operation *op, bool holds, const char *fault) {
    if (holds)
        return;
    char trap[32];
    js_text name = js_text_of(vm, op->name);
    js_to_utf8(&name, trap, sizeof trap);
    if (op->key == JS_ABSENT)
        js_throw_type_error(vm, "'%s' on proxy: trap %s", trap, fault);
    js_throw_type_error(vm, "'%s' on proxy: trap %s for property '%s'", trap, fault,
                        js_describe_key(vm, op->key));
}

/* For the traps that may refuse. */
static bool trap_agrees(js_vm *vm, operation *op, size_t count, bool strict) {
    bool agrees = js_is_truthy(call_trap(vm, op, count));
    require(vm, op, agrees || !strict, "returned falsish");
    return agrees;
}

static void require_agreement(js_vm *vm, const operation *op, bool holds) {
    require(vm, op, holds, "contradicts the proxy's target");
}

static bool target_has(js_vm *vm, operation *op) {
    return js_describe_own(vm, op->target, op->key, &op->existing);
}

static bool is_fixed_in_target(js_vm *vm, operation *op) {
    js_property found;
    if ((js_has_type(op->target, TYPE_OBJECT) || js_has_type(op->target, TYPE_ARRAY)) &&
        (!js_find_own(vm, op->target, op->key, &found) || found.attributes & JS_CONFIGURABLE))
        return false;
    return target_has(vm, op) && op->existing.configurable == JS_FALSE;
}

/* The trap has said that there is no such property. */
static void check_absence(js_vm *vm, operation *op) {
    if (target_has(vm, op))
        require_agreement(vm, op,
                          op->existing.configurable == JS_TRUE && js_is_extensible(vm, op->target));
}

/* The trap has said that the property is like that. */
static void check_claim(js_vm *vm, operation *op, bool exists, bool is_extensible,
                        const js_descriptor *claim) {
    const js_descriptor *existing = &op->existing;
    if (!exists) {
        require_agreement(vm, op, is_extensible && claim->configurable != JS_FALSE);
        return;
    }
    require_agreement(vm, op, js_may_change(vm, existing, claim));
    require_agreement(vm, op,
                      existing->configurable == JS_TRUE
                          ? claim->configurable != JS_FALSE
                          : claim->writable != JS_FALSE || existing->writable != JS_TRUE);
}

static void fill_in(gc_value *field, gc_value usual) {
    if (*field == JS_ABSENT)
        *field = usual;
}

/* CompletePropertyDescriptor. */
static void complete(js_descriptor *d) {
    bool is_accessor = js_is_accessor_descriptor(d);
    fill_in(is_accessor ? &d->get : &d->value, JS_UNDEFINED);
    fill_in(is_accessor ? &d->set : &d->writable, is_accessor ? JS_UNDEFINED : JS_FALSE);
    fill_in(&d->enumerable, JS_FALSE);
    fill_in(&d->configurable, JS_FALSE);
}

static bool describe(js_vm *vm, gc_value proxy, gc_value key, js_descriptor *descriptor) {
    operation *op = begin_on_key(vm, proxy, NAME_getOwnPropertyDescriptor, key);
    if (lacks_trap(op))
        return answer(vm, op, js_describe_own(vm, op->target, op->key, descriptor));
    if (call_trap(vm, op, 2) == JS_UNDEFINED) {
        check_absence(vm, op);
        return answer(vm, op, false);
    }
    require(vm, op, js_is_object(op->result), "returned neither object nor undefined");
    bool exists = target_has(vm, op), is_extensible = js_is_extensible(vm, op->target);
    js_to_descriptor(vm, op->result, descriptor);
    complete(descriptor);
    check_claim(vm, op, exists, is_extensible, descriptor);
    return answer(vm, op, true);
}

static bool define(js_vm *vm, gc_value proxy, gc_value key, const js_descriptor *wanted,
                   bool strict) {
    operation *op = begin_on_key(vm, proxy, NAME_defineProperty, key);
    if (lacks_trap(op))
        return answer(vm, op, js_define(vm, op->target, op->key, wanted, strict));
    op->value = js_from_descriptor(vm, wanted);
    if (!trap_agrees(vm, op, 3, strict))
        return answer(vm, op, false);
    bool exists = target_has(vm, op);
    check_claim(vm, op, exists, js_is_extensible(vm, op->target), wanted);
    return answer(vm, op, true);
}

static bool has(js_vm *vm, gc_value proxy, gc_value key) {
    operation *op = begin_on_key(vm, proxy, NAME_has, key);
    if (lacks_trap(op))
        return answer(vm, op, js_has(vm, op->target, op->key));
    if (js_is_truthy(call_trap(vm, op, 2)))
        return answer(vm, op, true);
    check_absence(vm, op);
    return answer(vm, op, false);
}

static gc_value get(js_vm *vm, gc_value proxy, gc_value key, gc_value receiver) {
    operation *op = begin(vm, proxy, NAME_get, key, receiver, JS_ABSENT);
    if (lacks_trap(op))
        return end(vm, op, js_get_for(vm, op->target, op->key, op->value));
    call_trap(vm, op, 3);
    if (is_fixed_in_target(vm, op))
        require_agreement(vm, op,
                          op->existing.writable == JS_FALSE
                              ? js_same_value(vm, op->result, op->existing.value)
                              : op->existing.get != JS_UNDEFINED || op->result == JS_UNDEFINED);
    return end(vm, op, op->result);
}

static bool set(js_vm *vm, gc_value proxy, gc_value key, gc_value value, gc_value receiver,
                bool strict) {
    operation *op = begin(vm, proxy, NAME_set, key, value, receiver);
    if (lacks_trap(op))
        return answer(vm, op, js_put_for(vm, op->target, op->key, op->value, op->receiver, strict));
    if (!trap_agrees(vm, op, 4, strict))
        return answer(vm, op, false);
    if (is_fixed_in_target(vm, op))
        require_agreement(vm, op,
                          op->existing.writable == JS_FALSE
                              ? js_same_value(vm, op->value, op->existing.value)
                              : op->existing.set != JS_UNDEFINED);
    return answer(vm, op, true);
}

static bool remove_property(js_vm *vm, gc_value proxy, gc_value key, bool strict) {
    operation *op = begin_on_key(vm, proxy, NAME_deleteProperty, key);
    if (lacks_trap(op))
        return answer(vm, op, js_delete(vm, op->target, op->key, strict));
    if (!trap_agrees(vm, op, 2, strict))
        return answer(vm, op, false);
    check_absence(vm, op);
    return answer(vm, op, true);
}

const js_exotic js_proxy_methods = {describe, define, has, get, set, remove_property};

/* The trap has said that the prototype is that root. */
static void check_prototype(js_vm *vm, const operation *op, const gc_value *claim) {
    if (js_is_extensible(vm, op->target))
        return;
    gc_value prototype = js_get_prototype(vm, op->target);
    require_agreement(vm, op, prototype == *claim);
}

gc_value js_proxy_get_prototype(js_vm *vm, gc_value proxy) {
    operation *op = begin_on_key(vm, proxy, NAME_getPrototypeOf, JS_ABSENT);
    if (lacks_trap(op))
        return end(vm, op, js_get_prototype(vm, op->target));
    call_trap(vm, op, 1);
    require(vm, op, js_is_object(op->result) || op->result == JS_NULL,
            "returned neither object nor null");
    check_prototype(vm, op, &op->result);
    return end(vm, op, op->result);
}

bool js_proxy_set_prototype(js_vm *vm, gc_value proxy, gc_value prototype, bool strict) {
    operation *op = begin(vm, proxy, NAME_setPrototypeOf, JS_ABSENT, prototype, JS_ABSENT);
    if (lacks_trap(op))
        return answer(vm, op, js_set_prototype(vm, op->target, op->value, strict));
    if (!trap_agrees(vm, op, 2, strict))
        return answer(vm, op, false);
    check_prototype(vm, op, &op->value);
    return answer(vm, op, true);
}

bool js_proxy_is_extensible(js_vm *vm, gc_value proxy) {
    operation *op = begin_on_key(vm, proxy, NAME_isExtensible, JS_ABSENT);
    bool claim = !lacks_trap(op) && js_is_truthy(call_trap(vm, op, 1));
    bool truth = js_is_extensible(vm, op->target);
    require_agreement(vm, op, lacks_trap(op) || claim == truth);
    return answer(vm, op, truth);
}

bool js_proxy_prevent_extensions(js_vm *vm, gc_value proxy, bool strict) {
    operation *op = begin_on_key(vm, proxy, NAME_preventExtensions, JS_ABSENT);
    if (lacks_trap(op))
        return answer(vm, op, js_prevent_extensions(vm, op->target, strict));
    if (!trap_agrees(vm, op, 1, strict))
        return answer(vm, op, false);
    require_agreement(vm, op, !js_is_extensible(vm, op->target));
    return answer(vm, op, true);
}

/* Converts what the trap gave to an array of keys, and gives a table of the same. */
static gc_value take_keys(js_vm *vm, operation *op) {
    gc_value *list = js_top(vm);
    size_t count = js_hold_list(vm, op->result);
    for (size_t i = 0; i < count; i++) {
        if (!js_is_string(list[i]) && !js_is_symbol(list[i]))
            js_throw_type_error(vm, "%s is not a valid property name", js_describe(vm, list[i]));
        list[i] = js_to_key(vm, list[i]);
    }
    op->result = js_array_of(vm, count, list);
    gc_value table = js_new_table(vm, count);
    for (size_t i = 0; i < count; i++) {
        op->key = list[i];
        require(vm, op, js_table_find(vm, table, op->key) == JS_NO_ENTRY,
                "returned duplicate entries");
        js_table_append(vm, table, op->key, 0);
    }
    return js_leave(vm, list, table);
}

gc_value js_proxy_own_keys(js_vm *vm, gc_value proxy) {
    operation *op = begin_on_key(vm, proxy, NAME_ownKeys, JS_ABSENT);
    if (lacks_trap(op))
        return end(vm, op, js_own_keys(vm, op->target, JS_ALL_KEYS));
    call_trap(vm, op, 1);
    gc_value *listed = js_hold(vm, take_keys(vm, op));
    bool is_extensible = js_is_extensible(vm, op->target);
    gc_value *keys = js_hold(vm, js_own_keys(vm, op->target, JS_ALL_KEYS));
    size_t count = js_array_length(vm, *keys);
    for (size_t i = 0; i < count; i++) {
        op->key = js_element(vm, *keys, i);
        if (is_fixed_in_target(vm, op) || !is_extensible)
            require(vm, op, js_table_find(vm, *listed, op->key) != JS_NO_ENTRY,
                    "returned no entry");
    }
    op->key = JS_ABSENT;
    require(vm, op, is_extensible || js_array_length(vm, op->result) == count,
            "returned extra keys but proxy target is non-extensible");
    return end(vm, op, op->result);
}

gc_value js_proxy_call(js_vm *vm, js_call_site call) {
    operation *op = begin_on_key(vm, JS_CALLEE_OF(call),
                                 call.constructing ? NAME_construct : NAME_apply, JS_ABSENT);
    if (lacks_trap(op)) {
        js_check_stack(vm, call.count);
        gc_value *base = js_hold(vm, op->target);
        js_hold(vm, JS_THIS_OF(call));
        for (size_t i = 0; i < call.count; i++)
            js_hold(vm, call.args[i]);
        return end(vm, op, js_finish_call(vm, base, call.constructing));
    }
    gc_value list = js_array_of(vm, call.count, call.args), receiver = JS_THIS_OF(call);
    op->result = js_call(vm, op->trap, op->handler, 3,
                         (gc_value[]){op->target, call.constructing ? list : receiver,
                                      call.constructing ? receiver : list});
    require(vm, op, !call.constructing || js_is_object(op->result), "returned no object");
    return end(vm, op, op->result);
}
