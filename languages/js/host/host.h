/* The host: what Node gives a program beyond the language, as far as that needs no file or network.
 */
#pragma once

#include "languages/js/library/library.h"

/* The parts that are written in JavaScript. Each is host/NAME.js, and is compiled when first used.
 */
// clang-format off
#define JS_HOST_SCRIPTS(X)                                                                         \
    X(buffer) X(buffer_encodings) X(buffer_numbers) X(console_extras) X(dom_exception) X(encoding) \
    X(events) X(locales) X(process) X(url) X(url_hosts) X(url_search_params)
// clang-format on

typedef enum {
#define X(name) SCRIPT_##name,
    JS_HOST_SCRIPTS(X)
#undef X
    SCRIPT_COUNT
} js_script;

/* The slots of roots.host. The first are what each script has exported. */
enum {
    HOST_INDENTATION = SCRIPT_COUNT, /* of the console's groups */
    HOST_PERFORMANCE,
    HOST_SLOTS
};

/* scripts.c */
gc_value js_host_slot(const js_vm *vm, size_t slot); /* JS_ABSENT until it is set */
void js_set_host_slot(js_vm *vm, size_t slot, gc_value value);
gc_value js_script_export(js_vm *vm, js_script script, const char *name);
/* A new native for an entry of the lists, which may be NULL. JS_ABSENT if none has the name. */
gc_value js_native_among(js_vm *vm, const js_builtin *const *lists, size_t count, const char *name);
gc_value js_object_with(js_vm *vm, const js_builtin *methods);

/* coded_errors.c. `expected` is such as "of type function". */
_Noreturn void js_throw_coded(js_vm *vm, js_error_kind kind, const char *code, gc_value message);
_Noreturn void js_refuse_argument(js_vm *vm, const char *name, const char *expected,
                                  gc_value given);
_Noreturn void js_throw_dom_exception(js_vm *vm, const char *name, gc_value message);
void js_need_callback(js_vm *vm, gc_value value);

/* The natives that are globals, and those that only scripts see. */
extern const js_builtin js_timer_functions[], js_base64_functions[];
extern const js_builtin js_console_helpers[], js_encoding_helpers[], js_error_helpers[],
    js_loop_helpers[];
js_native js_print, js_queue_microtask, js_structured_clone;
gc_value js_make_console(js_vm *vm);
gc_value js_make_crypto(js_vm *vm);
gc_value js_make_performance(js_vm *vm);

/* loop.c. A call is a vector of a function and its arguments. */
gc_value js_new_call(js_vm *vm, gc_value function, const gc_value *rooted, size_t count);
void js_make_call(js_vm *vm, gc_value call, gc_value receiver);
/* Runs the ticks and the jobs that a task has left. */
void js_end_task(js_vm *vm);

/* timers.c: one turn of the loop. False if no timer keeps the program running. */
bool js_run_timers(js_vm *vm);
bool js_has_timers(const js_vm *vm);
