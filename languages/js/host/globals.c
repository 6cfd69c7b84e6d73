/* The host's globals. Each is made when it is first read. */
#include "languages/js/host/host.h"

/* With the script that exports each. */
#define SCRIPTED_GLOBALS(X)                                                                        \
    X(process, process)                                                                            \
    X(Buffer, buffer)                                                                              \
    X(DOMException, dom_exception)                                                                 \
    X(TextEncoder, encoding)                                                                       \
    X(TextDecoder, encoding)                                                                       \
    X(Event, events)                                                                               \
    X(CustomEvent, events)                                                                         \
    X(EventTarget, events)                                                                         \
    X(AbortController, events)                                                                     \
    X(AbortSignal, events)                                                                         \
    X(URL, url)                                                                                    \
    X(URLSearchParams, url_search_params)

// clang-format off
const char *const js_host_globals[] = {
#define X(name, script) #name,
    SCRIPTED_GLOBALS(X)
#undef X
    "global", "console", "crypto", "performance",
    "print", "markRequest", "queueMicrotask", "structuredClone", "atob", "btoa",
    "setTimeout", "setInterval", "setImmediate", "clearTimeout", "clearInterval", "clearImmediate",
    NULL};
// clang-format on

static gc_value mark_request(js_vm *vm, js_call_site call) {
    (void)call;
    gc_mark_request(vm->heap);
    return JS_UNDEFINED;
}

static gc_value global_object(js_vm *vm) {
    return vm->roots.global;
}

gc_value js_make_host_global(js_vm *vm, size_t number) {
    static const js_script scripts[] = {
#define X(name, script) SCRIPT_##script,
        SCRIPTED_GLOBALS(X)
#undef X
    };
    static gc_value (*const makers[])(js_vm *) = {global_object, js_make_console, js_make_crypto,
                                                  js_make_performance};
    static const js_builtin functions[] = {
        METHOD("print", js_print, 0), METHOD("markRequest", mark_request, 0),
        METHOD("queueMicrotask", js_queue_microtask, 1),
        METHOD("structuredClone", js_structured_clone, 1), END_OF_LIST};
    static const js_builtin *const lists[] = {functions, js_timer_functions, js_base64_functions};

    const char *name = js_host_globals[number];
    size_t scripted = sizeof scripts / sizeof *scripts;
    if (number < scripted)
        return js_script_export(vm, scripts[number], name);
    if (number - scripted < sizeof makers / sizeof *makers)
        return makers[number - scripted](vm);
    return js_native_among(vm, lists, sizeof lists / sizeof *lists, name);
}
