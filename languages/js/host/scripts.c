/* Loads the parts of the host that are written in JavaScript.
 *
 * A script is one function, which returns its exports. Its parameters name what it needs: built-in
 * classes, the host's globals, and natives. So it does not matter what the program's globals are.
 */
#include "languages/js/host/host.h"

#include "languages/js/host/inspect.h"
#include "languages/js/runtime/operators.h"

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

static gc_value new_coded_error(js_vm *vm, js_error_kind kind, gc_value code, gc_value message) {
    gc_value *held = js_hold(vm, code), *error = js_hold(vm, js_new_error(vm, kind, message));
    js_add_value(vm, error, "code", *held, JS_PLAIN);
    return js_leave(vm, held, *error);
}

void js_throw_coded(js_vm *vm, js_error_kind kind, const char *code, gc_value message) {
    gc_value *held = js_hold(vm, message), key = js_key(vm, code);
    js_throw(vm, new_coded_error(vm, kind, key, *held));
}

static gc_value describe_argument(js_vm *vm, gc_value *value) {
    if (js_is_nullish(*value))
        return js_to_string(vm, *value);
    if (js_is_callable(*value)) {
        *value = js_to_string(vm, js_get(vm, *value, JS_NAME(vm, name)));
        return js_sprint(vm, "function %v", value);
    }
    js_inspector in = js_new_inspector(vm);
    if (js_is_object(*value)) {
        *value = js_to_string(vm, js_class_name_of(&in, value));
        return js_sprint(vm, "an instance of %v", value);
    }
    const gc_value *type = &vm->roots.names[NAME_undefined + (int)js_typeof(*value)];
    *value = js_inspect(&in, *value);
    return js_sprint(vm, "type %v (%v)", type, value);
}

static _Noreturn void refuse(js_vm *vm, const gc_value *name, const gc_value *expected,
                             gc_value *given) {
    *given = describe_argument(vm, given);
    js_throw_coded(
        vm, JS_TYPE_ERROR, "ERR_INVALID_ARG_TYPE",
        js_sprint(vm, "The \"%v\" argument must be %v. Received %v", name, expected, given));
}

void js_refuse_argument(js_vm *vm, const char *name, const char *expected, gc_value given) {
    gc_value *held = js_hold(vm, given);
    js_hold(vm, js_string_from_utf8(vm, name));
    js_hold(vm, js_string_from_utf8(vm, expected));
    refuse(vm, held + 1, held + 2, held);
}

void js_need_callback(js_vm *vm, gc_value value) {
    if (!js_is_callable(value))
        js_refuse_argument(vm, "callback", "of type function", value);
}

void js_throw_dom_exception(js_vm *vm, const char *name, gc_value message) {
    gc_value *arguments = js_hold(vm, message);
    js_hold(vm, js_key(vm, name));
    gc_value constructor = js_script_export(vm, SCRIPT_dom_exception, "DOMException");
    js_throw(vm, js_construct(vm, constructor, constructor, 2, arguments));
}

/* refuseArgument(name, expected, given) */
static gc_value refuse_argument(js_vm *vm, js_call_site call) {
    refuse(vm, &ARG(0), &ARG(1), &ARG(2));
}

/* codedTypeError(code, message), and the same for a RangeError. */
static gc_value coded_error(js_vm *vm, js_call_site call) {
    return new_coded_error(vm, (js_error_kind)call.variant, ARG(0), ARG(1));
}

static gc_value find_dependency(js_vm *vm, const char *name) {
    static const js_builtin errors[] = {METHOD("refuseArgument", refuse_argument, 3),
                                        METHOD("codedTypeError", coded_error, 2, JS_TYPE_ERROR),
                                        METHOD("codedRangeError", coded_error, 2, JS_RANGE_ERROR),
                                        END_OF_LIST};
    static const js_builtin *const natives[] = {errors, js_console_helpers, js_encoding_helpers,
                                                js_loop_helpers};
    static const struct {
        const char *name;
        js_script script;
    } shared[] = {{"parseHost", SCRIPT_url_hosts},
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
