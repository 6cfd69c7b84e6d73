/* What the VM knows of each of the program's files, for modules*.c alone.
 *
 * To an ES module, a CommonJS or JSON file is a module that imports nothing. Its names are known
 * only once it has run, so what is imported from it is bound then.
 */
#pragma once

#include "languages/files.h"
#include "languages/js/library/library.h"
#include "languages/js/runtime/environments.h"
#include "languages/js/runtime/modules.h"

typedef struct js_module js_module;

typedef struct js_request {
    const program_import *import;
    js_module *importer;
    struct js_request *next_waiting; /* for the same async module */
} js_request;

typedef struct {
    js_export entry;
    uint64_t search; /* the last that followed it */
} js_sorted_export;

/* A name that an `export *` may lead to. JS_NO_STRING stands for any. */
typedef struct {
    uint32_t name, request;
} js_starred_name;

/* An import or a namespace that waits for the names of a CommonJS file. */
typedef struct js_late_binding {
    js_module *module;
    const js_import *import; /* NULL for the module's namespace */
    bool is_listed, is_bound;
    struct js_late_binding *next;
} js_late_binding;

struct js_module {
    uint32_t number;
    const program_file *file;
    const js_file *compiled;
    const program_import **specifiers; /* the file's imports, sorted */
    js_request *requests;
    js_sorted_export *exports;      /* by name, so that each export * comes last */
    js_compile_error *syntax_error; /* of an optional file, which was then compiled as if empty */
    size_t json_fault;              /* the position at which a JSON file did not parse */
    enum {
        MODULE_UNLINKED,
        MODULE_LINKED,
        MODULE_EVALUATING,
        MODULE_EVALUATING_ASYNC,
        MODULE_EVALUATED
    } status;

    js_late_binding *imports, namespace;
    js_late_binding *awaited_by; /* of a CommonJS file */

    js_starred_name *starred; /* sorted, when it is first needed */
    size_t starred_count;
    uint64_t listing; /* the last walk to come here in making such a list */
    js_module *next_in_listing;

    /* The last walk of the graph to come here, and the last search for a name among its stars. */
    uint64_t walk, search;
    uint32_t sought;
    js_module *next_in_walk;

    /* As in a Cyclic Module Record. `async_order` is 0 unless it has yet to finish. */
    uint32_t index, ancestor_index, pending_dependencies;
    uint64_t async_order;
    js_module *cycle_root, *below_on_stack, *next_ready;
    js_request *first_waiting, *last_waiting;
};

typedef struct js_modules {
    uint64_t stamps;               /* for walks, searches and async_order */
    js_late_binding *awaiting_any; /* those that more than one CommonJS file might settle */
    js_module all[];
} js_modules;

/* roots.modules has these slots, and then the next for each file. */
enum {
    PROGRAM_STRINGS,
    PROGRAM_NOTHING, /* what an import holds until it is bound */
    PROGRAM_REQUIRE_CACHE,
    PROGRAM_MAIN,
    PROGRAM_SLOTS
};

typedef enum {
    MODULE_BODY, /* a script's closure or a module's coroutine, until it is started */
    MODULE_ENVIRONMENT,
    MODULE_NAMESPACE,
    MODULE_META,
    MODULE_FAILURE,    /* a pair of what it threw, and where */
    MODULE_COMPLETION, /* a promise, once something waits for it */
    MODULE_SLOTS
} js_module_slot;

/* The environment of a CommonJS file has no parent, so this holds its variables' names:
 * `default`, and then the others in order. */
enum {
    SYNTHETIC_NAMES = ENVIRONMENT_PARENT
};

GC_INLINE js_module *js_module_at(const js_vm *vm, size_t number) {
    return &vm->modules->all[number];
}

GC_INLINE js_module *js_requested(const js_vm *vm, const js_module *module, uint32_t request) {
    return js_module_at(vm, module->requests[request].import->file);
}

GC_INLINE bool js_is_es_module(const js_module *module) {
    return module->file->format == FORMAT_MODULE;
}

GC_INLINE size_t js_module_slot_index(const js_module *module, js_module_slot slot) {
    return PROGRAM_SLOTS + (size_t)module->number * MODULE_SLOTS + slot;
}

GC_INLINE gc_value js_module_value(const js_vm *vm, const js_module *module, js_module_slot slot) {
    return js_slot(vm, vm->roots.modules, js_module_slot_index(module, slot));
}

GC_INLINE void js_set_module_value(js_vm *vm, const js_module *module, js_module_slot slot,
                                   gc_value value) {
    js_set_slot(vm, vm->roots.modules, js_module_slot_index(module, slot), value);
}

/* modules.c */

void *js_module_memory(js_vm *vm, size_t bytes); /* zeroed, for held_free */
gc_value js_module_closure(js_vm *vm, const js_module *module);
gc_value js_folder_name(js_vm *vm, const js_module *module);
/* These throw what a file that is missing, or that does not parse, has been saving up. */
js_module *js_follow_import(js_vm *vm, const program_import *import);
void js_check_parsed(js_vm *vm, const js_module *module);
/* For require and import(). */
js_module *js_find_module(js_vm *vm, const js_module *importer, gc_value specifier,
                          bool is_require);
_Noreturn void js_throw_unloadable(js_vm *vm, const char *code, const char *message);
_Noreturn void js_throw_at(js_vm *vm, gc_value exception, gc_value place);

/* modules_link.c */

typedef struct {
    enum {
        BINDING_MISSING,
        BINDING_AMBIGUOUS,
        BINDING_UNKNOWN, /* until a CommonJS file has run */
        BINDING_FOUND
    } kind;
    js_module *module; /* of an unknown one: the CommonJS file, or NULL if there may be several */
    uint32_t variable; /* or WHOLE_NAMESPACE */
} js_binding;

#define WHOLE_NAMESPACE UINT32_MAX

/* ResolveExport. */
js_binding js_resolve_export(js_vm *vm, js_module *module, uint32_t name);
/* An environment, or a vector like one, and the variable's index there. */
gc_value js_locate_binding(js_vm *vm, js_binding binding, size_t *variable);
/* Lists, through next_in_walk, the module and all that it imports, short of those that have got as
 * far as `status`. */
void js_list_imported(js_vm *vm, js_module *module, unsigned status);
void js_link_module(js_vm *vm, js_module *module);
/* Before a module runs: throws if a CommonJS file has turned out to lack a name that it imports. */
void js_check_late_imports(js_vm *vm, js_module *module);
/* `awaited` is as in js_binding. */
void js_bind_later(js_vm *vm, js_late_binding *late, js_module *awaited);
/* After a CommonJS file has run. */
void js_bind_late_imports(js_vm *vm, js_module *finished);

/* modules_stars.c */

typedef struct {
    const js_starred_name *first, *end;
} js_star_range;

/* The module's stars that are listed under this name. */
js_star_range js_stars_under(js_vm *vm, js_module *module, uint32_t name);

/* modules_namespace.c */

gc_value js_namespace_of(js_vm *vm, js_module *module);
void js_fill_namespace(js_vm *vm, js_module *module);
/* With a default export, it is a copy that has `__esModule`, for which transpiled code looks. */
gc_value js_required_namespace(js_vm *vm, js_module *module);

/* modules_evaluate.c */

/* Runs as much as needs no waiting. Gives a promise if more remains, and otherwise JS_ABSENT. */
gc_value js_evaluate_module(js_vm *vm, js_module *module);

/* modules_commonjs.c */

/* `parent` is the `module` of the file that asks, or else null or undefined. */
gc_value js_require(js_vm *vm, js_module *module, gc_value parent);
/* Runs a CommonJS or JSON file, and gives it an environment. */
void js_evaluate_synthetic(js_vm *vm, js_module *module);
