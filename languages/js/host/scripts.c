/* Loads the parts of the host that are written in JavaScript.
 *
 * A script is one function, which returns its exports. Its parameters name what it needs: built-in
 * classes, the host's globals, and natives. So it does not matter what the program's globals are.
 */
#include "languages/js/host/host.h"
#include "languages/js/library/locales.h"

#include <string.h>

/* The build makes these from the files. */
#define X(name) extern const char js_script_##name[];
JS_HOST_SCRIPTS(X)
#undef X

gc_value js_host_slot(const js_vm *vm, size_t slot) {
    return vm->roots.host == JS_ABSENT ? JS_ABSENT : js_slot(vm, vm->roots.host, slot);
}

void js_set_host_slot(js_vm *vm, size_t slot, gc_value value) {
    gc_value *held = js_hold(vm, value);
    if (vm->roots.host == JS_ABSENT)
        vm->roots.host = js_new_vector(vm, TYPE_VECTOR, HOST_SLOTS);
    js_set_slot(vm, vm->roots.host, slot, js_leave(vm, held, *held));
}

gc_value js_native_among(js_vm *vm, const js_builtin *const *lists, size_t count,
                         const char *name) {
    for (size_t i = 0; i < count; i++)
        for (const js_builtin *builtin = lists[i]; builtin && builtin->name; builtin++)
            if (strcmp(builtin->name, name) == 0)
                return js_new_native(vm, builtin, JS_ABSENT);
    return JS_ABSENT;
}

gc_value js_object_with(js_vm *vm, const js_builtin *methods) {
    gc_value *object = js_hold(vm, js_new_plain_object(vm));
    for (; methods->name; methods++)
        js_add_value(vm, object, methods->name, js_new_native(vm, methods, JS_ABSENT), JS_PLAIN);
    return js_leave(vm, object, *object);
}

static gc_value find_dependency(js_vm *vm, const char *name) {
    static const js_builtin *const natives[] = {js_error_helpers, js_console_helpers,
                                                js_encoding_helpers, js_loop_helpers};
    static const struct {
        const char *name;
        js_script script;
    } shared[] = {{"bufferEncoding", SCRIPT_buffer_encodings},
                  {"addNumberMethods", SCRIPT_buffer_numbers},
                  {"parseHost", SCRIPT_url_hosts},
                  {"linkSearchParams", SCRIPT_url_search_params},
                  {"percentEncode", SCRIPT_url_search_params},
                  {"percentDecode", SCRIPT_url_search_params}};
    for (size_t i = 0; i < sizeof shared / sizeof *shared; i++)
        if (strcmp(shared[i].name, name) == 0)
            return js_script_export(vm, shared[i].script, name);
    gc_value native = js_native_among(vm, natives, sizeof natives / sizeof *natives, name);
    return native != JS_ABSENT ? native : js_make_global(vm, js_key(vm, name));
}

static gc_value run_script(js_vm *vm, const char *text) {
    gc_value source = js_string_from_utf8(vm, text);
    gc_value code = js_load_string(vm, source, (js_source){.kind = JS_INDIRECT_EVAL}, JS_UNDEFINED);
    gc_value *call = js_hold(vm, js_call(vm, code, vm->roots.global, 0, NULL));
    js_hold(vm, JS_UNDEFINED);
    for (const char *at = text + strlen("(function ("); *at != ')';) {
        char name[32] = {0};
        size_t length = strcspn(at, ",)");
        GC_INVARIANT(length < sizeof name);
        memcpy(name, at, length);
        js_hold(vm, find_dependency(vm, name));
        at += length + strspn(at + length, ", \n");
    }
    return js_finish_call(vm, call, false);
}

gc_value js_script_export(js_vm *vm, js_script script, const char *name) {
    static const char *const texts[] = {
#define X(name) js_script_##name,
        JS_HOST_SCRIPTS(X)
#undef X
    };
    if (js_host_slot(vm, script) == JS_ABSENT)
        js_set_host_slot(vm, script, run_script(vm, texts[script]));
    gc_value key = js_key(vm, name);
    return js_get(vm, js_host_slot(vm, script), key);
}

gc_value js_call_locales(js_vm *vm, const char *name, gc_value subject, const gc_value *locales) {
    gc_value *call = js_hold(vm, JS_UNDEFINED);
    js_hold(vm, JS_UNDEFINED);
    js_hold(vm, subject);
    js_hold(vm, locales[0]);
    js_hold(vm, locales[1]);
    *call = js_script_export(vm, SCRIPT_locales, name);
    return js_finish_call(vm, call, false);
}
