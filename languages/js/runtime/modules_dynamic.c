/* import() and import.meta (13.3.10, 13.3.12). */
#include "languages/js/runtime/modules_records.h"
#include "languages/js/runtime/promises.h"

#include <stdio.h>

static js_module *current_module(const js_vm *vm) {
    return js_module_at(vm, js_count_value(js_current_place(vm)) >> 32);
}

static gc_value give_namespace(js_vm *vm, js_call_site call) {
    return js_namespace_of(vm, js_module_at(vm, js_count_value(CAPTURED)));
}

/* A new promise, for what the native gives once that one is fulfilled. */
static gc_value then_call(js_vm *vm, gc_value promise, const js_builtin *builtin,
                          const js_module *module) {
    gc_value *held = js_hold(vm, promise);
    js_hold(vm, js_new_native(vm, builtin, js_count(module->number)));
    js_hold(vm, js_new_promise(vm));
    js_then(vm, held[0], held[1], JS_UNDEFINED, held[2]);
    return js_leave(vm, held, held[2]);
}

static gc_value load_imported(js_vm *vm, js_call_site call) {
    static const js_builtin giver = {"", .function = give_namespace};
    js_module *module =
        js_find_module(vm, js_module_at(vm, js_count_value(CAPTURED)), ARG(0), false);
    js_link_module(vm, module);
    gc_value completion = js_evaluate_module(vm, module);
    return completion == JS_ABSENT ? js_namespace_of(vm, module)
                                   : then_call(vm, completion, &giver, module);
}

static gc_value convert_specifier(js_vm *vm, gc_value *specifier) {
    return js_to_string(vm, *specifier);
}

gc_value js_import_dynamically(js_vm *vm, gc_value specifier) {
    static const js_builtin loader = {"", .function = load_imported};
    gc_value *held = js_hold(vm, specifier), *asked = js_hold(vm, js_new_promise(vm));
    gc_value string = js_try(vm, convert_specifier, held);
    if (string == JS_ABSENT) {
        gc_value reason = js_caught(vm);
        js_reject_promise(vm, *asked, reason);
        return js_leave(vm, held, *asked);
    }
    js_resolve_promise(vm, *asked, string);
    return js_leave(vm, held, then_call(vm, *asked, &loader, current_module(vm)));
}

static gc_value url_of(js_vm *vm, const char *name) {
    gc_value *builder = js_new_builder(vm);
    js_append_ascii(vm, builder, "file://");
    for (const unsigned char *c = (const unsigned char *)name; *c; c++) {
        char spelt[4];
        bool is_plain = *c > ' ' && *c < 0x7F && !strchr("\"#%<>?\\`{}", *c);
        snprintf(spelt, sizeof spelt, is_plain ? "%c" : "%%%02X", *c);
        js_append_ascii(vm, builder, spelt);
    }
    return js_leave(vm, builder, js_finish_builder(vm, builder));
}

gc_value js_import_meta(js_vm *vm) {
    const js_module *module = current_module(vm);
    if (js_module_value(vm, module, MODULE_META) == JS_ABSENT) {
        const char *name = module->file->name;
        gc_value *meta = js_hold(vm, js_new_object(vm, TYPE_OBJECT, JS_NULL));
        js_add_value(vm, meta, "dirname", js_folder_name(vm, module), JS_PLAIN);
        js_add_value(vm, meta, "filename", js_string_from_utf8(vm, name), JS_PLAIN);
        js_add_value(vm, meta, "url", url_of(vm, name), JS_PLAIN);
        js_set_module_value(vm, module, MODULE_META, js_leave(vm, meta, *meta));
    }
    return js_module_value(vm, module, MODULE_META);
}
