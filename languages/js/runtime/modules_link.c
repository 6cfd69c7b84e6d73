/* Linking (16.2.1.5.1): each import is pointed at the variable that it stands for. A graph is
 * checked whole before any of it is changed, so a failure leaves nothing to undo. */
#include "languages/js/runtime/coroutines.h"
#include "languages/js/runtime/modules_records.h"
#include "languages/program.h"

static js_binding search_module(js_vm *vm, js_module *module, uint32_t name, uint64_t search);

/* The first of its exports whose name is not less. */
static uint32_t first_export_from(const js_module *module, uint32_t name) {
    uint32_t low = 0, high = module->compiled->export_count;
    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        if (module->exports[middle].entry.name < name)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static js_binding search_import(js_vm *vm, js_module *module, js_import import, uint64_t search) {
    if (import.request == JS_NO_REQUEST)
        return (js_binding){BINDING_FOUND, module, import.variable};
    js_module *source = js_requested(vm, module, import.request);
    if (import.name == JS_NO_STRING)
        return (js_binding){BINDING_FOUND, source, WHOLE_NAMESPACE};
    js_descend(vm, 0);
    js_binding binding = search_module(vm, source, import.name, search);
    js_ascend(vm);
    return binding;
}

static js_binding search_synthetic(const js_vm *vm, js_module *module, uint32_t name) {
    gc_value environment = js_module_value(vm, module, MODULE_ENVIRONMENT);
    if (environment == JS_ABSENT)
        return (js_binding){BINDING_UNKNOWN, .module = module};
    gc_value names = js_slot(vm, environment, SYNTHETIC_NAMES);
    js_text sought = vm->unit->strings[name];
    if (js_text_is(sought, "default"))
        return (js_binding){BINDING_FOUND, module, 0};
    for (size_t low = 1, high = js_capacity(names); low < high;) {
        size_t middle = low + (high - low) / 2;
        int order = js_compare_texts(js_text_of(vm, js_slot(vm, names, middle)), sought);
        if (order == 0)
            return (js_binding){BINDING_FOUND, module, (uint32_t)middle};
        if (order < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return (js_binding){.kind = BINDING_MISSING};
}

static js_binding search_stars(js_vm *vm, js_module *module, uint32_t name, uint64_t search) {
    js_binding found = {.kind = BINDING_MISSING};
    if (js_text_is(vm->unit->strings[name], "default") ||
        (module->search == search && module->sought == name))
        return found;
    module->search = search;
    module->sought = name;
    js_star_range ranges[] = {js_stars_under(vm, module, name),
                              js_stars_under(vm, module, JS_NO_STRING)};
    for (size_t i = 0; i < 2; i++)
        for (const js_starred_name *star = ranges[i].first; star < ranges[i].end; star++) {
            js_binding next =
                search_import(vm, module, (js_import){star->request, .name = name}, search);
            bool clashes = next.kind == BINDING_FOUND && found.kind == BINDING_FOUND &&
                           (next.module != found.module || next.variable != found.variable);
            if (clashes || next.kind == BINDING_AMBIGUOUS)
                return (js_binding){.kind = BINDING_AMBIGUOUS};
            found = next.kind > found.kind ? next : found;
        }
    return found.kind == BINDING_UNKNOWN ? (js_binding){.kind = BINDING_UNKNOWN} : found;
}

/* What one search comes to a second time gives nothing, which ends a cycle. */
static js_binding search_module(js_vm *vm, js_module *module, uint32_t name, uint64_t search) {
    if (!js_is_es_module(module))
        return search_synthetic(vm, module, name);
    uint32_t index = first_export_from(module, name);
    js_sorted_export *own = &module->exports[index];
    if (index == module->compiled->export_count || own->entry.name != name)
        return search_stars(vm, module, name, search);
    if (own->search == search)
        return (js_binding){.kind = BINDING_MISSING};
    own->search = search;
    return search_import(vm, module, own->entry.source, search);
}

js_binding js_resolve_export(js_vm *vm, js_module *module, uint32_t name) {
    return search_module(vm, module, name, ++vm->modules->stamps);
}

static js_binding resolve_import(js_vm *vm, js_module *module, js_import import) {
    return search_import(vm, module, import, ++vm->modules->stamps);
}

static void check_import(js_vm *vm, js_module *module, js_import import) {
    js_binding binding = resolve_import(vm, module, import);
    if (binding.kind != BINDING_MISSING && binding.kind != BINDING_AMBIGUOUS)
        return;
    gc_value *words = js_new_builder(vm);
    js_append_ascii(vm, words, "The requested module '");
    js_append_text(vm, words, vm->unit->strings[module->compiled->requests[import.request]]);
    js_append_ascii(vm, words,
                    binding.kind == BINDING_MISSING
                        ? "' does not provide an export named '"
                        : "' contains conflicting star exports for name '");
    js_append_text(vm, words, vm->unit->strings[import.name]);
    js_append_char(vm, words, '\'');
    js_throw_at(vm, js_new_error(vm, JS_SYNTAX_ERROR, js_finish_builder(vm, words)),
                js_place(module->number, import.line));
}

static void check_imports(js_vm *vm, js_module *module) {
    const js_file *compiled = module->compiled;
    for (uint32_t i = 0; i < compiled->export_count; i++)
        if (compiled->exports[i].name != JS_NO_STRING)
            check_import(vm, module, compiled->exports[i].source);
    for (uint32_t i = 0; i < compiled->import_count; i++)
        check_import(vm, module, compiled->imports[i]);
}

void js_check_late_imports(js_vm *vm, js_module *module) {
    for (uint32_t i = 0; i < module->compiled->import_count; i++)
        if (!module->imports[i].is_bound) {
            check_imports(vm, module);
            return;
        }
}

gc_value js_locate_binding(js_vm *vm, js_binding binding, size_t *variable) {
    size_t slot = PROGRAM_NOTHING;
    if (binding.kind == BINDING_FOUND && binding.variable != WHOLE_NAMESPACE) {
        *variable = binding.variable;
        return js_module_value(vm, binding.module, MODULE_ENVIRONMENT);
    }
    if (binding.kind == BINDING_FOUND) {
        js_namespace_of(vm, binding.module);
        slot = js_module_slot_index(binding.module, MODULE_NAMESPACE);
    }
    *variable = slot - ENVIRONMENT_VARIABLES;
    return vm->roots.modules;
}

void js_bind_later(js_vm *vm, js_late_binding *late, js_module *awaited) {
    js_late_binding **list = awaited ? &awaited->awaited_by : &vm->modules->awaiting_any;
    if (late->is_listed)
        return;
    late->is_listed = true;
    late->next = *list;
    *list = late;
}

static void bind_import(js_vm *vm, js_late_binding *late) {
    js_binding binding = resolve_import(vm, late->module, *late->import);
    late->is_bound = binding.kind == BINDING_FOUND;
    if (binding.kind == BINDING_UNKNOWN)
        js_bind_later(vm, late, binding.module);
    size_t variable, slot = ENVIRONMENT_VARIABLES + late->import->variable;
    gc_value source = js_locate_binding(vm, binding, &variable);
    gc_value environment = js_module_value(vm, late->module, MODULE_ENVIRONMENT);
    js_set_slot(vm, environment, slot, source);
    js_set_slot(vm, environment, slot + 1, js_count(variable));
}

/* Those that must wait longer are listed afresh. */
static void bind_listed(js_vm *vm, js_late_binding **list) {
    js_late_binding *late = *list;
    *list = NULL;
    for (js_late_binding *next; late; late = next) {
        next = late->next;
        late->is_listed = false;
        if (late->import)
            bind_import(vm, late);
        else
            js_fill_namespace(vm, late->module);
    }
}

void js_bind_late_imports(js_vm *vm, js_module *finished) {
    bind_listed(vm, &finished->awaited_by);
    bind_listed(vm, &vm->modules->awaiting_any);
}

void js_list_imported(js_vm *vm, js_module *module, unsigned status) {
    uint64_t walk = module->walk = ++vm->modules->stamps;
    module->next_in_walk = NULL;
    for (js_module *each = module, *last = module; each; each = each->next_in_walk) {
        js_check_parsed(vm, each);
        for (uint32_t i = 0; i < each->compiled->request_count; i++) {
            js_module *next = js_follow_import(vm, each->requests[i].import);
            if (next->walk == walk || next->status >= status)
                continue;
            next->walk = walk;
            next->next_in_walk = NULL;
            last = last->next_in_walk = next;
        }
    }
}

/* A module's code makes its environment and its functions, and then waits to be evaluated. */
static void instantiate(js_vm *vm, const js_module *module) {
    gc_value coroutine = js_call(vm, js_module_closure(vm, module), JS_UNDEFINED, 0, NULL);
    js_set_module_value(vm, module, MODULE_BODY, coroutine);
    js_set_module_value(vm, module, MODULE_ENVIRONMENT, js_module_environment(vm, coroutine));
}

void js_link_module(js_vm *vm, js_module *module) {
    if (module->status != MODULE_UNLINKED)
        return;
    js_list_imported(vm, module, MODULE_LINKED);
    for (js_module *each = module; each; each = each->next_in_walk)
        check_imports(vm, each);
    for (js_module *each = module; each; each = each->next_in_walk)
        if (js_is_es_module(each) && js_module_value(vm, each, MODULE_BODY) == JS_ABSENT)
            instantiate(vm, each);
    for (js_module *each = module; each; each = each->next_in_walk)
        for (uint32_t i = 0; i < each->compiled->import_count; i++)
            bind_import(vm, &each->imports[i]);
    for (js_module *each = module; each; each = each->next_in_walk)
        each->status = MODULE_LINKED;
}
