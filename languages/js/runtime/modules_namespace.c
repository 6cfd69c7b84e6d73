/* Namespace objects (10.4.6). Each property is mapped to a variable, so it stays live. */
#include "languages/js/runtime/modules_records.h"

#include <stdlib.h>

/* These are gathered on the stack. Of two that have one name, the earlier counts. */
typedef struct {
    gc_value name, position, mapping;
} export_entry;

enum {
    ENTRY_VALUES = sizeof(export_entry) / sizeof(gc_value)
};

static void hold_entry(js_vm *vm, gc_value name, js_binding binding) {
    export_entry *entry = (export_entry *)js_hold(vm, name);
    js_hold(vm, js_count(vm->stack.count));
    js_hold(vm, JS_ABSENT);
    js_check_stack(vm, ENTRY_VALUES);
    size_t variable;
    gc_value environment = js_locate_binding(vm, binding, &variable);
    entry->mapping = gc_cons(vm->heap, environment, js_count(variable));
}

/* Each of these three gives false if it comes to a CommonJS file that has not yet run. */

static bool gather_synthetic(js_vm *vm, const js_module *whole, js_module *part) {
    if (js_module_value(vm, part, MODULE_ENVIRONMENT) == JS_ABSENT)
        return false;
    for (uint32_t i = part == whole ? 0 : 1;; i++) { /* the first is `default` */
        gc_value environment = js_module_value(vm, part, MODULE_ENVIRONMENT);
        gc_value names = js_slot(vm, environment, SYNTHETIC_NAMES);
        if (i == js_capacity(names))
            return true;
        hold_entry(vm, js_slot(vm, names, i), (js_binding){BINDING_FOUND, part, i});
    }
}

static bool gather_name(js_vm *vm, js_module *whole, uint32_t name) {
    js_binding binding = js_resolve_export(vm, whole, name);
    if (binding.kind == BINDING_FOUND)
        hold_entry(vm, js_string_from_text(vm, vm->unit->strings[name]), binding);
    return binding.kind != BINDING_UNKNOWN;
}

/* GetExportedNames, with their bindings. `part` is the whole, or what one of its stars leads to. */
static bool gather(js_vm *vm, js_module *whole, js_module *part, uint64_t walk) {
    if (part->walk == walk)
        return true;
    part->walk = walk;
    if (!js_is_es_module(part))
        return gather_synthetic(vm, whole, part);
    bool is_known = true;
    js_descend(vm, 0);
    for (uint32_t i = 0; is_known && i < part->compiled->export_count; i++) {
        js_export entry = part->exports[i].entry;
        is_known = entry.name == JS_NO_STRING
                       ? gather(vm, whole, js_requested(vm, part, entry.source.request), walk)
                       : gather_name(vm, whole, entry.name);
    }
    js_ascend(vm);
    return is_known;
}

/* The names are flat, so nothing is allocated. */
static int by_name(const void *a, const void *b, void *vm) {
    const export_entry *x = a, *y = b;
    int order = js_compare_strings(vm, x->name, y->name);
    return order ? order : (x->position > y->position) - (x->position < y->position);
}

/* Gives the object the module's exports, and any entries that are held above it already. */
static bool fill(js_vm *vm, js_module *module, gc_value *object) {
    if (!gather(vm, module, module, ++vm->modules->stamps))
        return false;
    export_entry *entries = (export_entry *)(object + 1);
    size_t count = (size_t)((export_entry *)js_top(vm) - entries);
    qsort_r(entries, count, sizeof *entries, by_name, vm);
    for (size_t i = 0; i < count; i++) {
        gc_value key = js_to_key(vm, entries[i].name);
        if (!js_find_own(vm, *object, key, &(js_property){0}))
            js_add_property(vm, *object, key, entries[i].mapping,
                            JS_MAPPED | JS_WRITABLE | JS_ENUMERABLE);
    }
    js_add_value(vm, object, "[Symbol.toStringTag]", js_string_from_utf8(vm, "Module"), 0);
    js_restrict(vm, *object, JS_NOT_EXTENSIBLE);
    return true;
}

void js_fill_namespace(js_vm *vm, js_module *module) {
    gc_value *object = js_hold(vm, js_module_value(vm, module, MODULE_NAMESPACE));
    module->namespace.module = module;
    if (!fill(vm, module, object))
        js_bind_later(vm, &module->namespace, js_is_es_module(module) ? NULL : module);
    js_release(vm, object);
}

gc_value js_namespace_of(js_vm *vm, js_module *module) {
    if (js_module_value(vm, module, MODULE_NAMESPACE) == JS_ABSENT) {
        js_set_module_value(vm, module, MODULE_NAMESPACE,
                            js_new_object(vm, TYPE_NAMESPACE, JS_NULL));
        js_fill_namespace(vm, module);
    }
    return js_module_value(vm, module, MODULE_NAMESPACE);
}

gc_value js_required_namespace(js_vm *vm, js_module *module) {
    gc_value *object = js_hold(vm, js_namespace_of(vm, module));
    export_entry *mark = (export_entry *)js_hold(vm, js_key(vm, "__esModule"));
    if (js_has(vm, *object, JS_NAME(vm, default)) && !js_has(vm, *object, mark->name)) {
        js_hold(vm, js_count(0));
        js_hold(vm, gc_cons(vm->heap, JS_TUPLE(vm, JS_UNDEFINED, JS_TRUE), js_count(0)));
        *object = js_new_object(vm, TYPE_NAMESPACE, JS_NULL);
        fill(vm, module, object);
    }
    return js_leave(vm, object, *object);
}
