/* A module's imports and exports, as the linker takes them (16.2.1.6). */
#include "languages/js/compiler/scopes.h"

/* While the module's scope is bound. */
void js_resolve_exports(js_compilation *c, js_module *module) {
    js_module_entry *imports = module->imports.items, *exports = module->exports.items;
    uint64_t stamp = js_new_stamp(c);
    for (size_t i = 0; i < module->imports.count; i++)
        imports[i].variable->is_captured = true;
    for (size_t i = 0; i < module->exports.count; i++) {
        js_module_entry *entry = &exports[i];
        if (entry->name && entry->name->stamp == stamp)
            JS_REJECT_AT(c, entry->position, "Duplicate export of '%s'",
                         js_spell(c, entry->name->text));
        if (entry->name)
            entry->name->stamp = stamp;
        if (entry->request != JS_NO_REQUEST)
            continue;
        js_variable *variable = entry->foreign->binding;
        if (!variable)
            JS_REJECT_AT(c, entry->position, "Export '%s' is not defined in module",
                         js_spell(c, entry->foreign->text));
        if (variable->role == ROLE_IMPORT) {
            entry->request = imports[variable->number].request;
            entry->foreign = imports[variable->number].foreign;
        } else {
            entry->variable = variable;
            variable->is_captured = true;
        }
    }
}

static js_import describe(js_compilation *c, const js_module_entry *entry) {
    return (js_import){.request = entry->request,
                       .name = js_string_number(c, entry->foreign),
                       .line = js_line_of(c, entry->position),
                       .variable = entry->variable ? (uint32_t)entry->variable->index : 0};
}

void js_describe_module(js_compilation *c, const js_module *module, js_file *file) {
    uint32_t *requests = js_allocate_kept(c, module->requests.count * sizeof *requests);
    js_import *imports = js_allocate_kept(c, module->imports.count * sizeof *imports);
    js_export *exports = js_allocate_kept(c, module->exports.count * sizeof *exports);
    *file = (js_file){.requests = requests,
                      .imports = imports,
                      .exports = exports,
                      .request_count = (uint32_t)module->requests.count,
                      .import_count = (uint32_t)module->imports.count,
                      .export_count = (uint32_t)module->exports.count};
    for (size_t i = 0; i < file->request_count; i++)
        requests[i] = js_string_number(c, ((js_atom **)module->requests.items)[i]);
    for (size_t i = 0; i < file->import_count; i++)
        imports[i] = describe(c, (js_module_entry *)module->imports.items + i);
    for (size_t i = 0; i < file->export_count; i++) {
        const js_module_entry *entry = (js_module_entry *)module->exports.items + i;
        exports[i] = (js_export){js_string_number(c, entry->name), describe(c, entry)};
    }
}
