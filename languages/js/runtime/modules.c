/* The program's files: compiling them into one unit, finding one by a specifier, and starting the
 * first. Where each specifier leads was settled before the run (imports/). */
#include "languages/js/runtime/modules_records.h"
#include "languages/program.h"

#include <stdlib.h>

enum {
    MAX_SPECIFIER_BYTES = 4096
};

void *js_module_memory(js_vm *vm, size_t bytes) {
    void *memory = held_zeros(bytes);
    if (!memory)
        js_out_of_memory(vm, "the system has no memory to compile the program");
    return memory;
}

const char *js_file_name(const js_vm *vm, uint32_t file) {
    return vm->program->files[file].name;
}

void js_fail_at(js_vm *vm, gc_value place, const char *cause) {
    program *p = vm->program;
    size_t packed = gc_is_fixnum(place) ? js_count_value(place) : 1;
    program_fail(p, p->started ? PROGRAM_UNCAUGHT : PROGRAM_SYNTAX_ERROR, packed >> 32,
                 (uint32_t)packed, cause);
}

void js_throw_at(js_vm *vm, gc_value exception, gc_value place) {
    vm->thrown_at = place;
    js_rethrow(vm, exception);
}

void js_throw_unloadable(js_vm *vm, const char *code, const char *message) {
    gc_value *error = js_hold(vm, js_new_error(vm, JS_ERROR, js_string_from_utf8(vm, message)));
    js_add_value(vm, error, "code", js_string_from_utf8(vm, code), JS_PLAIN);
    js_throw(vm, *error);
}

static int by_specifier(const void *a, const void *b) {
    const program_import *x = *(const program_import *const *)a;
    const program_import *y = *(const program_import *const *)b;
    return x->is_require != y->is_require ? x->is_require - y->is_require
                                          : strcmp(x->specifier, y->specifier);
}

static const program_import *import_named(const js_module *importer, js_text text,
                                          bool is_require) {
    char specifier[MAX_SPECIFIER_BYTES];
    specifier[js_to_utf8(&text, specifier, sizeof specifier)] = '\0';
    const program_import *sought = &(program_import){specifier, .is_require = is_require};
    const program_import **found = bsearch(
        &sought, importer->specifiers, importer->file->import_count, sizeof(void *), by_specifier);
    return found ? *found : NULL;
}

js_module *js_follow_import(js_vm *vm, const program_import *import) {
    if (import->file == PROGRAM_NO_FILE)
        js_throw_unloadable(vm, import->code, import->cause);
    return js_module_at(vm, import->file);
}

JS_OWN_FRAME js_module *js_find_module(js_vm *vm, const js_module *importer, gc_value specifier,
                                       bool is_require) {
    js_text text = js_text_of(vm, js_flatten(vm, specifier));
    const program_import *import = import_named(importer, text, is_require);
    if (import)
        return js_follow_import(vm, import);
    char name[200], message[sizeof name + 100];
    name[js_to_utf8(&text, name, sizeof name)] = '\0';
    snprintf(message, sizeof message,
             "Cannot find module '%s': gclab finds only those that the file imports by name", name);
    js_throw_unloadable(vm, is_require ? "MODULE_NOT_FOUND" : "ERR_MODULE_NOT_FOUND", message);
}

void js_check_parsed(js_vm *vm, const js_module *module) {
    const js_compile_error *error = module->syntax_error;
    if (error)
        js_throw_at(vm, js_new_error(vm, JS_SYNTAX_ERROR, js_string_from_utf8(vm, error->cause)),
                    js_place(module->number, error->line));
}

/* JSON is parsed when it is asked for, and has only a place among the unit's files. */
static js_source source_of(const js_vm *vm, const js_module *module) {
    program_format format = module->file->format;
    js_source source = {.text = vm->sources[module->number],
                        .kind = format == FORMAT_MODULE     ? JS_MODULE
                                : format == FORMAT_COMMONJS ? JS_COMMONJS
                                                            : JS_SCRIPT};
    if (format == FORMAT_JSON || module->syntax_error)
        source.text.length = 0;
    return source;
}

static bool try_compiling(js_vm *vm, js_compile_error *error) {
    size_t count = vm->program->file_count;
    js_source *sources = js_module_memory(vm, count * sizeof *sources);
    for (size_t i = 0; i < count; i++)
        sources[i] = source_of(vm, js_module_at(vm, i));
    vm->unit = js_compile(sources, count, vm->stack_floor, error);
    held_free(sources);
    return vm->unit != NULL;
}

static void keep_or_report(js_vm *vm, const js_compile_error *error) {
    js_module *module = js_module_at(vm, error->file);
    if (error->kind == JS_NO_MEMORY)
        js_out_of_memory(vm, "the system has no memory to compile the program");
    if (module->file->is_optional && !module->syntax_error) {
        *(module->syntax_error = js_module_memory(vm, sizeof *error)) = *error;
        return;
    }
    char cause[sizeof error->cause + 20];
    snprintf(cause, sizeof cause, "SyntaxError: %s", error->cause);
    js_fail_at(vm, js_place(error->file, error->line), cause);
}

/* Or the whole unit would be compiled again for each of them. */
static void find_other_syntax_errors(js_vm *vm, uint32_t first) {
    for (uint32_t i = first; i < vm->program->file_count; i++) {
        js_source source = source_of(vm, js_module_at(vm, i));
        js_compile_error error;
        if (vm->program->files[i].is_optional &&
            !js_check_syntax(&source, vm->stack_floor, &error)) {
            error.file = i;
            keep_or_report(vm, &error);
        }
    }
}

static int by_name(const void *a, const void *b) {
    const js_export *x = a, *y = b;
    if (x->name != y->name)
        return x->name < y->name ? -1 : 1;
    return (x->source.request > y->source.request) - (x->source.request < y->source.request);
}

static void index_module(js_vm *vm, js_module *module) {
    static const program_import unknown = {.file = PROGRAM_NO_FILE,
                                           .code = "ERR_MODULE_NOT_FOUND",
                                           .cause = "Cannot find module: no file has such a name"};
    const js_file *compiled = module->compiled = &vm->unit->files[module->number];
    module->specifiers = js_module_memory(vm, module->file->import_count * sizeof(void *));
    for (size_t i = 0; i < module->file->import_count; i++)
        module->specifiers[i] = &module->file->imports[i];
    qsort(module->specifiers, module->file->import_count, sizeof(void *), by_specifier);
    if (!js_is_es_module(module))
        return;
    module->imports = js_module_memory(vm, compiled->import_count * sizeof *module->imports);
    for (uint32_t i = 0; i < compiled->import_count; i++)
        module->imports[i] = (js_late_binding){module, .import = &compiled->imports[i]};
    module->requests = js_module_memory(vm, compiled->request_count * sizeof *module->requests);
    for (uint32_t i = 0; i < compiled->request_count; i++) {
        const program_import *import =
            import_named(module, vm->unit->strings[compiled->requests[i]], false);
        module->requests[i] = (js_request){import ? import : &unknown, .importer = module};
    }
    module->exports = js_module_memory(vm, compiled->export_count * sizeof *module->exports);
    for (uint32_t i = 0; i < compiled->export_count; i++)
        module->exports[i].entry = compiled->exports[i];
    qsort(module->exports, compiled->export_count, sizeof *module->exports, by_name);
}

void js_compile_program(js_vm *vm) {
    size_t count = vm->program->file_count;
    vm->sources = js_module_memory(vm, count * sizeof *vm->sources);
    vm->modules = js_module_memory(vm, sizeof *vm->modules + count * sizeof(js_module));
    for (uint32_t i = 0; i < count; i++) {
        const program_file *file = &vm->program->files[i];
        js_char *chars = js_module_memory(vm, (file->length + 1) * sizeof *chars);
        vm->sources[i] = (js_text){chars, js_from_utf8(file->text, file->length, chars)};
        *js_module_at(vm, i) = (js_module){.number = i, .file = file};
    }
    js_compile_error error;
    for (size_t failures = 0; !try_compiling(vm, &error); failures++) {
        keep_or_report(vm, &error);
        if (failures == 0)
            find_other_syntax_errors(vm, error.file + 1);
    }
    for (size_t i = 0; i < count; i++)
        index_module(vm, js_module_at(vm, i));
}

void js_free_program(js_vm *vm) {
    for (size_t i = 0; vm->modules && i < vm->program->file_count; i++) {
        const js_module *module = js_module_at(vm, i);
        held_free(module->specifiers);
        held_free(module->imports);
        held_free(module->starred);
        held_free(module->requests);
        held_free(module->exports);
        held_free(module->syntax_error);
        held_free((void *)vm->sources[i].chars);
    }
    held_free(vm->modules);
    held_free(vm->sources);
    if (vm->unit)
        js_free_unit(vm->unit);
}

gc_value js_module_closure(js_vm *vm, const js_module *module) {
    gc_value strings = js_slot(vm, vm->roots.modules, PROGRAM_STRINGS);
    return js_new_closure(vm, js_new_template(vm, module->compiled->code, strings), JS_UNDEFINED);
}

static gc_value link_first(js_vm *vm, gc_value *unused) {
    (void)unused;
    js_module *first = js_module_at(vm, 0);
    if (first->file->format == FORMAT_SCRIPT)
        js_set_module_value(vm, first, MODULE_BODY, js_module_closure(vm, first));
    else if (js_is_es_module(first))
        js_link_module(vm, first);
    return JS_UNDEFINED;
}

void js_link_program(js_vm *vm) {
    size_t slots = PROGRAM_SLOTS + vm->program->file_count * MODULE_SLOTS;
    vm->roots.modules = js_new_vector(vm, TYPE_VECTOR, slots);
    gc_value strings = js_new_strings(vm, vm->unit);
    js_set_slot(vm, vm->roots.modules, PROGRAM_STRINGS, strings);
    if (js_try(vm, link_first, NULL) == JS_ABSENT)
        js_report_uncaught(vm, js_caught(vm));
}

/* If the first module fails later, nothing handles its promise, and that ends the run. */
void js_start_program(js_vm *vm) {
    js_module *first = js_module_at(vm, 0);
    if (js_is_es_module(first)) {
        js_evaluate_module(vm, first);
    } else if (first->file->format == FORMAT_SCRIPT) {
        gc_value script = js_module_value(vm, first, MODULE_BODY);
        js_set_module_value(vm, first, MODULE_BODY, JS_ABSENT);
        js_call(vm, script, vm->roots.global, 0, NULL);
    } else {
        js_require(vm, first, JS_NULL);
    }
}

void js_end_program(js_vm *vm) {
    if (js_module_at(vm, 0)->status != MODULE_EVALUATING_ASYNC)
        return;
    const js_module *waiting = js_module_at(vm, 0);
    for (size_t i = 0; waiting->pending_dependencies && i < vm->program->file_count; i++)
        if (js_module_at(vm, i)->async_order)
            waiting = js_module_at(vm, i);
    js_fail_at(vm, js_place(waiting->number, 1),
               "this module's top-level await waits for a promise that nothing can settle");
}

gc_value js_folder_name(js_vm *vm, const js_module *module) {
    gc_value name = js_string_from_utf8(vm, module->file->name);
    size_t slash = js_length(name) - 1;
    while (js_text_of(vm, name).chars[slash] != '/')
        slash--;
    return js_substring(vm, name, 0, slash ? slash : 1);
}
