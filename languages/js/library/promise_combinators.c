/* Promise.all, allSettled, any and race (27.2.4). */
#include "languages/js/library/library.h"
#include "languages/js/runtime/promises.h"

typedef enum {
    ALL,
    ALL_SETTLED,
    ANY,
    RACE
} combinator;

/* A gathering: what the elements of one call share. */
enum {
    GATHERING_KIND,
    GATHERING_CAPABILITY,
    GATHERING_OUTCOMES, /* an array, with a hole for each that has not come */
    GATHERING_REMAINING
};

/* What a call holds while it goes through its elements. */
enum {
    CALL_GATHERING,
    CALL_CONSTRUCTOR,
    CALL_ITERABLE,
    CALL_RESOLVE, /* the constructor's */
    CALL_SETTLERS /* the capability's two functions, once they are needed */
};

static combinator kind_of(const js_vm *vm, gc_value gathering) {
    return (combinator)js_count_value(js_slot(vm, gathering, GATHERING_KIND));
}

/* Otherwise such an outcome settles the whole at once. */
static bool is_gathered(combinator kind, bool rejected) {
    return kind == ALL_SETTLED || kind == (rejected ? ANY : ALL);
}

/* True if none remains. */
static bool count_remaining(js_vm *vm, gc_value gathering, int change) {
    int64_t remaining = gc_fixnum_value(js_slot(vm, gathering, GATHERING_REMAINING)) + change;
    js_set_slot(vm, gathering, GATHERING_REMAINING, gc_fixnum(remaining));
    return remaining == 0;
}

static gc_value all_rejected(js_vm *vm, const gc_value *gathering) {
    gc_value message = js_string_from_utf8(vm, "All promises were rejected");
    gc_value *error = js_hold(vm, js_new_error(vm, JS_AGGREGATE_ERROR, message));
    js_add_by_name(vm, error, "errors", js_slot(vm, *gathering, GATHERING_OUTCOMES), JS_HIDDEN);
    return js_leave(vm, error, *error);
}

static void conclude(js_vm *vm, const gc_value *gathering) {
    bool rejected = kind_of(vm, *gathering) == ANY;
    gc_value value =
        rejected ? all_rejected(vm, gathering) : js_slot(vm, *gathering, GATHERING_OUTCOMES);
    js_settle(vm, js_slot(vm, *gathering, GATHERING_CAPABILITY), value, rejected);
}

static gc_value describe_outcome(js_vm *vm, gc_value value, bool rejected) {
    gc_value *held = js_hold(vm, value), *outcome = js_hold(vm, js_new_plain_object(vm));
    js_add_by_name(vm, outcome, "status", js_key(vm, rejected ? "rejected" : "fulfilled"),
                   JS_PLAIN);
    js_add_by_name(vm, outcome, rejected ? "reason" : "value", *held, JS_PLAIN);
    return js_leave(vm, held, *outcome);
}

/* The data are the gathering and the element's index. */
static void gather(js_vm *vm, gc_value *data, gc_value value, bool rejected) {
    combinator kind = kind_of(vm, data[0]);
    if (!is_gathered(kind, rejected)) {
        js_settle(vm, js_slot(vm, data[0], GATHERING_CAPABILITY), value, rejected);
        return;
    }
    if (kind == ALL_SETTLED)
        value = describe_outcome(vm, value, rejected);
    js_set_element(vm, js_slot(vm, data[0], GATHERING_OUTCOMES), js_count_value(data[1]), value);
    if (count_remaining(vm, data[0], -1))
        conclude(vm, data);
}

/* An element's functions share its data, and only the first call counts. */
static gc_value gather_once(js_vm *vm, js_call_site call) {
    gc_value *data = js_hold(vm, js_slot(vm, CAPTURED, 0));
    js_hold(vm, js_slot(vm, CAPTURED, 1));
    js_set_slot(vm, CAPTURED, 0, JS_ABSENT);
    if (*data != JS_ABSENT)
        gather(vm, data, ARG(0), call.variant);
    return JS_UNDEFINED;
}

static void pass_functions(js_vm *vm, gc_value *call, const gc_value *promise, gc_value index) {
    static const js_builtin gatherers[] = {METHOD("", gather_once, 1, false),
                                           METHOD("", gather_once, 1, true)};
    gc_value *data = js_hold(vm, JS_TUPLE(vm, call[CALL_GATHERING], index));
    for (size_t rejects = 0; rejects < 2; rejects++) {
        gc_value *settler = &call[CALL_SETTLERS + rejects];
        if (is_gathered(kind_of(vm, call[CALL_GATHERING]), rejects)) {
            js_hold(vm, js_new_native(vm, &gatherers[rejects], *data));
            continue;
        }
        if (*settler == JS_ABSENT)
            *settler = js_settling_function(
                vm, js_slot(vm, call[CALL_GATHERING], GATHERING_CAPABILITY), rejects);
        js_hold(vm, *settler);
    }
    js_invoke(vm, *promise, JS_NAME(vm, then), 2, data + 1);
}

static gc_value add_hole(js_vm *vm, const gc_value *gathering) {
    gc_value *outcomes = js_hold(vm, js_slot(vm, *gathering, GATHERING_OUTCOMES));
    size_t index = js_array_length(vm, *outcomes);
    js_reserve_elements(vm, outcomes, index + 1);
    js_set_array_length(vm, *outcomes, index + 1);
    count_remaining(vm, *gathering, 1);
    return js_leave(vm, outcomes, js_count(index));
}

static void add_element(js_vm *vm, gc_value value, gc_value *call) {
    gc_value *promise = js_hold(vm, value);
    gc_value index = kind_of(vm, call[CALL_GATHERING]) == RACE
                         ? js_count(0)
                         : add_hole(vm, &call[CALL_GATHERING]);
    bool is_built_in = call[CALL_CONSTRUCTOR] == vm->roots.constructors[CLASS_Promise] &&
                       js_is_pristine(vm, CLASS_Promise);
    if (!is_built_in || js_is_object(*promise))
        *promise = js_call(vm, call[CALL_RESOLVE], call[CALL_CONSTRUCTOR], 1, promise);
    if (is_built_in && (!js_is_object(*promise) || js_is_plain_promise(vm, *promise)))
        js_when_settled(vm, JS_JOB(vm, gather, *promise, call[CALL_GATHERING], index));
    else
        pass_functions(vm, call, promise, index);
}

static gc_value add_elements(js_vm *vm, gc_value *call) {
    call[CALL_RESOLVE] = js_get(vm, call[CALL_CONSTRUCTOR], JS_NAME(vm, resolve));
    js_need_function(vm, call[CALL_RESOLVE]);
    js_iterate(vm, call[CALL_ITERABLE], JS_ABSENT, add_element, call);
    combinator kind = kind_of(vm, call[CALL_GATHERING]);
    if (kind == RACE || !count_remaining(vm, call[CALL_GATHERING], -1))
        return JS_UNDEFINED;
    if (kind == ANY)
        js_throw(vm, all_rejected(vm, &call[CALL_GATHERING]));
    conclude(vm, &call[CALL_GATHERING]);
    return JS_UNDEFINED;
}

static gc_value combine(js_vm *vm, js_call_site call) {
    gc_value *capability = js_hold(vm, js_new_capability(vm, THIS));
    gc_value *promise = js_hold(vm, js_promise_of(vm, *capability));
    if (*capability == *promise)
        *capability = JS_TUPLE(vm, *promise);
    gc_value outcomes = call.variant == RACE ? JS_ABSENT : js_new_array(vm, 0);
    gc_value *state =
        js_hold(vm, JS_TUPLE(vm, gc_fixnum(call.variant), *capability, outcomes, js_count(1)));
    js_hold(vm, THIS);
    js_hold(vm, ARG(0));
    for (size_t i = CALL_RESOLVE; i < CALL_SETTLERS + 2; i++)
        js_hold(vm, JS_ABSENT);
    if (js_try(vm, add_elements, state) == JS_ABSENT)
        js_settle(vm, *capability, js_caught(vm), true);
    return *promise;
}

const js_builtin js_promise_combinators[] = {
    METHOD("all", combine, 1, ALL), METHOD("allSettled", combine, 1, ALL_SETTLED),
    METHOD("any", combine, 1, ANY), METHOD("race", combine, 1, RACE), END_OF_LIST};
