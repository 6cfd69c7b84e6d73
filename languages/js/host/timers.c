/* setTimeout, setInterval and setImmediate.
 *
 * The loop never sleeps. It adds each wait to vm->waited, which is the only clock that timers read,
 * so their order never depends on how long anything took. Each queue is a binary heap.
 */
#include "languages/js/host/host.h"
#include "languages/js/library/arrays.h"
#include "languages/js/library/collections.h"
#include "languages/js/runtime/promises.h"

#include <math.h>

typedef enum {
    TIMEOUT,
    IMMEDIATE,
    INTERVAL /* a TIMEOUT that repeats */
} timer_kind;

enum {
    TIMER_CALL = JS_INTERNAL, /* JS_ABSENT once it is cleared */
    TIMER_DELAY,              /* in milliseconds, and 0 for an immediate */
    TIMER_DUE,
    TIMER_ORDER,    /* among those that are due together */
    TIMER_POSITION, /* in its queue, or JS_ABSENT */
    TIMER_FLAGS,
    TIMER_ID /* its primitive value, once that has been asked for */
};

enum {
    REPEATS = 1,
    UNREFERENCED = 2 /* it does not keep the program running */
};

/* The slots of roots.timers. The first three are each two, by timer_kind. */
enum {
    QUEUES = 0, /* arrays, or JS_ABSENT when empty */
    REFERENCED_COUNTS = 2,
    PROTOTYPES = 4,
    TIMERS_BY_ID = 6, /* a Map */
    TIMERS_SLOTS
};

#define MAX_DELAY INT32_MAX
/* What a turn of the loop takes, so that a chain of immediates cannot hold back a timeout. The
 * first takes a millisecond, as it usually does under Node. */
#define TURN_MILLISECONDS (1.0 / 256)

static size_t count_at(const js_vm *vm, gc_value object, size_t slot) {
    return js_count_value(js_slot(vm, object, slot));
}

static timer_kind queue_of(const js_vm *vm, gc_value timer) {
    return count_at(vm, timer, TIMER_DELAY) ? TIMEOUT : IMMEDIATE;
}

static bool is_queued(const js_vm *vm, gc_value timer) {
    return js_slot(vm, timer, TIMER_POSITION) != JS_ABSENT;
}

static bool is_referenced(const js_vm *vm, gc_value timer) {
    return !(count_at(vm, timer, TIMER_FLAGS) & UNREFERENCED);
}

static void count_reference(js_vm *vm, gc_value timer, int change) {
    size_t slot = REFERENCED_COUNTS + queue_of(vm, timer);
    if (is_queued(vm, timer) && is_referenced(vm, timer))
        js_set_slot(vm, vm->roots.timers, slot,
                    gc_fixnum(gc_fixnum_value(js_slot(vm, vm->roots.timers, slot)) + change));
}

/* The queues */

static bool comes_before(const js_vm *vm, gc_value a, gc_value b) {
    size_t slot = js_slot(vm, a, TIMER_DUE) == js_slot(vm, b, TIMER_DUE) ? TIMER_ORDER : TIMER_DUE;
    return count_at(vm, a, slot) < count_at(vm, b, slot);
}

static void place(js_vm *vm, gc_value queue, size_t position, gc_value timer) {
    js_set_element(vm, queue, position, timer);
    js_set_slot(vm, timer, TIMER_POSITION, js_count(position));
}

/* Moves the gap up or down until the timer fits in it. */
static void sift(js_vm *vm, gc_value queue, size_t gap, gc_value timer) {
    for (; gap > 0 && comes_before(vm, timer, js_element(vm, queue, (gap - 1) / 2));
         gap = (gap - 1) / 2)
        place(vm, queue, gap, js_element(vm, queue, (gap - 1) / 2));
    size_t length = js_array_length(vm, queue);
    for (size_t child; (child = 2 * gap + 1) < length; gap = child) {
        if (child + 1 < length &&
            comes_before(vm, js_element(vm, queue, child + 1), js_element(vm, queue, child)))
            child++;
        if (!comes_before(vm, js_element(vm, queue, child), timer))
            break;
        place(vm, queue, gap, js_element(vm, queue, child));
    }
    place(vm, queue, gap, timer);
}

static void unschedule(js_vm *vm, gc_value timer) {
    if (!is_queued(vm, timer))
        return;
    count_reference(vm, timer, -1);
    gc_value queue = js_slot(vm, vm->roots.timers, QUEUES + queue_of(vm, timer));
    size_t length = js_array_length(vm, queue) - 1;
    gc_value last = js_element(vm, queue, length);
    js_set_element(vm, queue, length, JS_ABSENT);
    js_set_array_length(vm, queue, length);
    if (last != timer)
        sift(vm, queue, count_at(vm, timer, TIMER_POSITION), last);
    js_set_slot(vm, timer, TIMER_POSITION, JS_ABSENT);
    if (length == 0)
        js_set_slot(vm, vm->roots.timers, QUEUES + queue_of(vm, timer), JS_ABSENT);
    gc_value *held = js_hold(vm, queue);
    js_shorten(vm, held, length);
    js_release(vm, held);
}

static void schedule(js_vm *vm, const gc_value *timer) {
    unschedule(vm, *timer);
    double due = floor(vm->waited) + (double)count_at(vm, *timer, TIMER_DELAY);
    js_set_slot(vm, *timer, TIMER_DUE, js_count((size_t)fmin(due, (double)JS_MAX_INTEGER)));
    js_set_slot(vm, *timer, TIMER_ORDER, js_next_serial(vm));
    size_t slot = QUEUES + queue_of(vm, *timer);
    gc_value *queue = js_hold(vm, js_slot(vm, vm->roots.timers, slot));
    if (*queue == JS_ABSENT)
        *queue = js_new_array(vm, 0);
    size_t length = js_array_length(vm, *queue);
    js_reserve_elements(vm, queue, length + 1);
    js_set_array_length(vm, *queue, length + 1);
    js_set_slot(vm, vm->roots.timers, slot, *queue);
    sift(vm, *queue, length, *timer);
    count_reference(vm, *timer, 1);
    js_release(vm, queue);
}

static gc_value first_in(const js_vm *vm, timer_kind kind) {
    gc_value queue = js_slot(vm, vm->roots.timers, QUEUES + kind);
    return queue == JS_ABSENT ? JS_ABSENT : js_element(vm, queue, 0);
}

static gc_value *hold_ids(js_vm *vm) {
    return js_hold(vm, js_slot(vm, vm->roots.timers, TIMERS_BY_ID));
}

static void forget_id(js_vm *vm, gc_value timer) {
    if (js_slot(vm, timer, TIMER_ID) == JS_ABSENT)
        return;
    gc_value *by_id = hold_ids(vm);
    js_collection_remove(vm, by_id, js_slot(vm, timer, TIMER_ID));
    js_release(vm, by_id);
}

static void clear(js_vm *vm, const gc_value *timer) {
    unschedule(vm, *timer);
    js_set_slot(vm, *timer, TIMER_CALL, JS_ABSENT);
    forget_id(vm, *timer);
}

/* Running */

static gc_value call_back(js_vm *vm, gc_value *timer) {
    js_make_call(vm, js_slot(vm, *timer, TIMER_CALL), *timer);
    return JS_UNDEFINED;
}

static void fire(js_vm *vm, gc_value timer) {
    gc_value *held = js_hold(vm, timer);
    unschedule(vm, timer);
    if (js_try(vm, call_back, held) == JS_ABSENT)
        js_handle_uncaught(vm, js_caught(vm));
    if (queue_of(vm, *held) == IMMEDIATE)
        clear(vm, held);
    else if (count_at(vm, *held, TIMER_FLAGS) & REPEATS &&
             js_slot(vm, *held, TIMER_CALL) != JS_ABSENT)
        schedule(vm, held);
    else if (!is_queued(vm, *held))
        forget_id(vm, *held);
    js_release(vm, held);
}

/* Those that are added meanwhile wait for the next turn. */
static void fire_all_due(js_vm *vm, timer_kind kind) {
    uint64_t newest = vm->serials;
    for (gc_value timer; (timer = first_in(vm, kind)) != JS_ABSENT;) {
        if ((double)count_at(vm, timer, TIMER_DUE) > vm->waited ||
            count_at(vm, timer, TIMER_ORDER) > newest)
            return;
        fire(vm, timer);
        js_end_task(vm);
    }
}

static bool has_referenced(const js_vm *vm, timer_kind kind) {
    return count_at(vm, vm->roots.timers, REFERENCED_COUNTS + kind) > 0;
}

bool js_has_timers(const js_vm *vm) {
    return vm->roots.timers != JS_ABSENT &&
           (has_referenced(vm, TIMEOUT) || has_referenced(vm, IMMEDIATE));
}

bool js_run_timers(js_vm *vm) {
    if (!js_has_timers(vm))
        return false;
    vm->waited += vm->waited == 0 ? 1 : TURN_MILLISECONDS;
    if (!has_referenced(vm, IMMEDIATE))
        vm->waited = fmax(vm->waited, (double)count_at(vm, first_in(vm, TIMEOUT), TIMER_DUE));
    fire_all_due(vm, TIMEOUT);
    fire_all_due(vm, IMMEDIATE);
    return true;
}

/* Timeout and Immediate */

static void need_timer(js_vm *vm, js_call_site call) {
    js_need_this(vm, call, TYPE_TIMER, "a timer");
}

static gc_value set_referenced(js_vm *vm, js_call_site call) {
    need_timer(vm, call);
    size_t flags = (count_at(vm, THIS, TIMER_FLAGS) & REPEATS) | (size_t)call.variant;
    count_reference(vm, THIS, -1);
    js_set_slot(vm, THIS, TIMER_FLAGS, js_count(flags));
    count_reference(vm, THIS, 1);
    return THIS;
}

static gc_value has_ref(js_vm *vm, js_call_site call) {
    need_timer(vm, call);
    return js_boolean(is_referenced(vm, THIS) &&
                      (queue_of(vm, THIS) == TIMEOUT || is_queued(vm, THIS)));
}

static gc_value refresh(js_vm *vm, js_call_site call) {
    need_timer(vm, call);
    if (js_slot(vm, THIS, TIMER_CALL) != JS_ABSENT)
        schedule(vm, &THIS);
    return THIS;
}

static gc_value close_timer(js_vm *vm, js_call_site call) {
    need_timer(vm, call);
    clear(vm, &THIS);
    return THIS;
}

static gc_value to_primitive(js_vm *vm, js_call_site call) {
    need_timer(vm, call);
    if (js_slot(vm, THIS, TIMER_ID) != JS_ABSENT)
        return js_slot(vm, THIS, TIMER_ID);
    gc_value id = js_slot(vm, THIS, TIMER_ORDER);
    js_set_slot(vm, THIS, TIMER_ID, id);
    if (js_slot(vm, THIS, TIMER_CALL) != JS_ABSENT)
        js_collection_put(vm, hold_ids(vm), id, THIS);
    return id;
}

static gc_value refuse_construction(js_vm *vm, js_call_site call) {
    (void)call;
    js_throw_type_error(vm, "Illegal constructor");
}

static void open_timers(js_vm *vm) {
    static const js_builtin constructors[] = {CONSTRUCTOR("Timeout", refuse_construction, 0),
                                              CONSTRUCTOR("Immediate", refuse_construction, 0)};
    static const js_builtin common[] = {METHOD("ref", set_referenced, 0, 0),
                                        METHOD("unref", set_referenced, 0, UNREFERENCED),
                                        METHOD("hasRef", has_ref, 0), END_OF_LIST};
    static const js_builtin of_timeouts[] = {
        METHOD("refresh", refresh, 0), METHOD("close", close_timer, 0),
        METHOD("[Symbol.toPrimitive]", to_primitive, 0), END_OF_LIST};
    gc_value *timers = js_hold(vm, js_new_vector(vm, TYPE_VECTOR, TIMERS_SLOTS));
    for (size_t kind = TIMEOUT; kind <= IMMEDIATE; kind++) {
        gc_value *prototype = js_hold(vm, js_new_plain_object(vm));
        gc_value *constructor = js_hold(vm, js_new_native(vm, &constructors[kind], JS_ABSENT));
        js_add_value(vm, constructor, "prototype", *prototype, 0);
        js_add_value(vm, prototype, "constructor", *constructor, JS_HIDDEN);
        js_add_builtins(vm, prototype, common);
        if (kind == TIMEOUT)
            js_add_builtins(vm, prototype, of_timeouts);
        js_set_slot(vm, *timers, PROTOTYPES + kind, *prototype);
        js_set_slot(vm, *timers, REFERENCED_COUNTS + kind, js_count(0));
    }
    gc_value by_id = js_new_object(vm, TYPE_MAP, JS_NULL);
    js_set_slot(vm, *timers, TIMERS_BY_ID, by_id);
    vm->roots.timers = js_leave(vm, timers, *timers);
}

static gc_value set_timer(js_vm *vm, js_call_site call) {
    js_need_callback(vm, ARG(0));
    timer_kind kind = call.variant == IMMEDIATE ? IMMEDIATE : TIMEOUT;
    size_t delay = 0, first = kind == IMMEDIATE ? 1 : 2;
    if (kind == TIMEOUT) {
        double wanted = js_to_number(vm, ARG(1));
        delay = wanted >= 1 && wanted <= MAX_DELAY ? (size_t)wanted : 1;
    }
    if (vm->roots.timers == JS_ABSENT)
        open_timers(vm);
    ARG(0) = js_new_call(vm, ARG(0), &ARG(first), call.count > first ? call.count - first : 0);
    THIS = js_new_object(vm, TYPE_TIMER, js_slot(vm, vm->roots.timers, PROTOTYPES + kind));
    js_set_slot(vm, THIS, TIMER_CALL, ARG(0));
    js_set_slot(vm, THIS, TIMER_DELAY, js_count(delay));
    js_set_slot(vm, THIS, TIMER_FLAGS, js_count(call.variant == INTERVAL ? REPEATS : 0));
    schedule(vm, &THIS);
    return THIS;
}

static gc_value clear_timer(js_vm *vm, js_call_site call) {
    if (vm->roots.timers != JS_ABSENT && (js_is_number(ARG(0)) || js_is_string(ARG(0)))) {
        gc_value id = js_to_numeric(vm, ARG(0));
        ARG(0) = js_collection_get(vm, hold_ids(vm), id);
    }
    if (js_has_type(ARG(0), TYPE_TIMER) && queue_of(vm, ARG(0)) == (timer_kind)call.variant)
        clear(vm, &ARG(0));
    return JS_UNDEFINED;
}

const js_builtin js_timer_functions[] = {METHOD("setTimeout", set_timer, 5, TIMEOUT),
                                         METHOD("setInterval", set_timer, 5, INTERVAL),
                                         METHOD("setImmediate", set_timer, 4, IMMEDIATE),
                                         METHOD("clearTimeout", clear_timer, 1, TIMEOUT),
                                         METHOD("clearInterval", clear_timer, 1, TIMEOUT),
                                         METHOD("clearImmediate", clear_timer, 1, IMMEDIATE),
                                         END_OF_LIST};
